"""A result's figures as lines and tables of text, for the terminal and the report."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ltbfe.analysis import FAILS
from ltbfe.job import Display, Job, figure, in_words, name_of, read_job


class TextTable(NamedTuple):
    title: str
    header: tuple[str, ...]
    rows: Sequence[tuple[str, ...]]
    footnote: str = ""


class Summary:
    """The words for one result, in the units of its job. `figures` is the result's `to_dict()`."""

    def __init__(self, figures: dict[str, Any]) -> None:
        self.figures, self.job = figures, read_job(figures["job"])
        self.show = Display(self.job.display_units)
        self.title = self.job.title or name_of(self.job)
        self.failures = [warning for warning in figures["warnings"] if warning.startswith(FAILS)]
        self.cautions = [warning for warning in figures["warnings"] if warning not in self.failures]

    def moment(self, value: float | None) -> str:
        """A moment in kN·m, as a bare number in the job's units."""
        return figure(value and self.show.number(value, "moment"))

    def headline(self) -> list[tuple[str, str]]:
        figures, show = self.figures, self.show
        rows = [("Mcr", show.result(figures["mcr_kNm"], "moment"))] if figures["mcr_kNm"] else []
        rows += [("load factor", figure(figures["load_factor"])), ("mode", figures["kind"])]
        if (design := figures["design"]) and design["mb_rd_kNm"]:
            used = f", utilisation {design['utilisation']:.3f}" if "utilisation" in design else ""
            rows.append(("resistance", f"{show.result(design['mb_rd_kNm'], 'moment')} by {design['code']}{used}"))
        if real := figures.get("nonlinear"):
            name, moment = "second order" if real["ended_by"] == "up_to" else "ultimate", real["mu_kNm"]
            value = f"{show.result(moment, 'moment')}, " * bool(moment) + f"load factor {figure(real['load_factor'])}"
            rows.append((name, f"{value} ({real['ended_by']}; no partial factor)"))
        if figures["c1"]:
            rows.append(("C1", f"{figure(figures['c1'])}, with load height, shape and distortion in it"))
        if beam := figures["beam_theory"]:
            gap = figures["load_factor"] / beam["load_factor"] - 1
            value = (
                f"Mcr {show.result(beam['mcr_kNm'], 'moment')}"
                if beam["mcr_kNm"]
                else f"load factor {figure(beam['load_factor'])}"
            )
            rows.append(("beam theory", f"{value}; the shell differs by {gap:+.1%}"))
        mesh = figures["mesh"]
        error = "" if mesh["estimated_error"] is None else f", estimated error {mesh['estimated_error']:.2%}"
        return [*rows, ("mesh", f"{mesh['elements']:,} elements, {mesh['dofs']:,} unknowns{error}")]

    def modes(self) -> TextTable | None:
        modes = self.figures["modes"]
        if len(modes) == 1:
            return None
        rows = [
            (str(n), figure(m["load_factor"]), self.moment(m["mcr_kNm"]), m["kind"]) for n, m in enumerate(modes, 1)
        ]
        return TextTable("Lowest modes", ("mode", "load factor", f"moment ({self.show.unit('moment')})", "kind"), rows)


def beam_rows(job: Job, most: int | None = None) -> list[tuple[str, str]]:
    """The beam in words, as rows of a table, with at most this many for one part."""
    rows = []
    for part, phrases in in_words(job).items():
        if most and len(phrases) > most:
            phrases = [*phrases[: most - 1], f"and {len(phrases) - most + 1} more"]
        rows += [(part if index == 0 else "", phrase) for index, phrase in enumerate(phrases)]
    return rows
