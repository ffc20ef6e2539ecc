"""Running the sets, and telling known disagreements from new ones."""

import csv
import statistics
from pathlib import Path
from typing import Any, NamedTuple

from ltbfe._cache import Cache
from ltbfe._errors import InputError, choices
from ltbfe._files import replacing
from ltbfe.verification import _beams, _nonlinear, _papers, _sections, _shells
from ltbfe.verification._check import Check, table

_SETS = (
    _shells.solid, _shells.serna_shell, _beams.serna_beam, _papers.wong_driver, _papers.nayak, _papers.bresser,
    _beams.sn006, _beams.anderson_trahair, _shells.members, _shells.girder, _shells.plate_members,
    _sections.sections, _nonlinear.ultimate, _nonlinear.sze, _nonlinear.second_order,
)  # fmt: skip
_CACHE_BYTES = 100_000_000
_DRIFT = 0.005  # a known disagreement that moves by more than this is a new one
SUMMARY = ("set", "values", "agree", "known", "new", "median deviation", "largest")


class Row(NamedTuple):
    check: Check
    status: str  # "ok", "known" or "NEW"
    reason: str = ""

    def cells(self) -> tuple[str, ...]:
        c = self.check
        return (
            c.case,
            f"{c.published:.6g}",
            f"{c.computed:.5g}",
            f"{round(c.deviation, 4) + 0:+.2%}",
            self.status,
            self.reason,
        )


class Report(NamedTuple):
    name: str
    source: str
    rows: list[Row]

    def tally(self, status: str) -> int:
        return sum(row.status == status for row in self.rows)

    def reasons(self) -> dict[str, str]:
        used = {row.reason for row in self.rows}
        return {row["reason"]: row["explanation"] for row in table("reasons.csv") if row["reason"] in used}

    def summary(self) -> tuple[str, ...]:
        sizes = [abs(row.check.deviation) for row in self.rows]
        counts = (str(n) for n in (len(sizes), *map(self.tally, ("ok", "known", "NEW"))))
        return self.name, *counts, f"{statistics.median(sizes):.2%}", f"{max(sizes):.2%}"

    def to_dict(self) -> dict[str, Any]:
        rows = [
            {
                **row.check._asdict(),
                "deviation": row.check.deviation,
                "status": row.status.lower(),
                "reason": row.reason,
            }
            for row in self.rows
        ]
        return {"name": self.name, "source": self.source, "rows": rows, "reasons": self.reasons()}

    def write(self, folder: Path) -> None:
        with replacing(folder / f"{self.name}.csv") as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
            header = ("case", "published", "computed", "deviation", "status", "reason")
            csv.writer(file, lineterminator="\n").writerows([header, *(row.cells() for row in self.rows)])


def run(name: str | None = None) -> list[Report]:
    """Recompute one set, those whose names start with `name`, or all."""
    sets = {function.__name__: function for function in _SETS}
    chosen = [key for key in sets if key.startswith((name or "").strip().lower().replace("-", "_"))]
    if not chosen:
        raise InputError(f"unknown set {name!r}. {choices(name or '', sets)}")
    known = {(row["set"], row["case"]): row for row in table("known.csv")}

    def judge(key: str, check: Check) -> Row:
        if check.agrees:
            return Row(check, "ok")
        entry = known.get((key, check.case))
        if entry and abs(check.deviation - float(entry["deviation"])) <= _DRIFT:
            return Row(check, "known", entry["reason"])
        return Row(check, "NEW")

    with Cache(_CACHE_BYTES).in_use():
        return [
            Report(key, (sets[key].__doc__ or "").splitlines()[0], [judge(key, c) for c in sets[key]()])
            for key in chosen
        ]
