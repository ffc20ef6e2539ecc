"""The cases of a sweep, made one at a time."""

import hashlib
import itertools
import json
import logging
import math
import os
import random
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from ltbfe import sections
from ltbfe._errors import InputError, shown
from ltbfe._version import NUMERICS
from ltbfe.job import Job, JobLike, fold, lookup, overrides, read_keys, units, with_changes
from ltbfe.schedule import CaseTable, ScheduledBeam, is_table, key_set_by, read_table, unit_in

MAX_CASES, _MAX_VALUES = 10_000_000, 1_000_000


def plain_json(value: Any, **options: Any) -> str:
    """JSON of whatever a user may have put in a job: NumPy's numbers and arrays, TOML's dates."""
    return json.dumps(value, default=lambda v: v.tolist() if hasattr(v, "tolist") else str(v), **options)


def _changes_beam(key: str) -> bool:
    return not fold(key).startswith(("loads", "title"))


class Case(NamedTuple):
    position: int  # its row in the results, from 0
    labels: list[Any]
    changes: list[tuple[str, Any]]
    key: bytes = b""
    job: str = ""  # the normalised job as JSON
    error: str = ""
    warnings: tuple[str, ...] = ()  # about how its row of the table was read

    @property
    def beam(self) -> str:
        """The same for cases that differ only in their loads."""
        return repr([change for change in self.changes if _changes_beam(change[0])])


class Plan:
    """A base job, the rows of a table of cases, and the sweep's axes. The cases are their product.

    `settings` are changes to the job from the command line. `warnings` hold for every case.
    """

    def __init__(
        self, job: JobLike | None, table: Path | None = None, settings: Sequence[tuple[str, Any]] = ()
    ) -> None:
        self.inputs = [Path(path) for path in (job, table) if isinstance(path, str | os.PathLike)]
        if is_table(job):
            if table:
                raise InputError(f"cases: {job} is a table too. Give a job beside the table of cases, or none.")
            job, table = None, self.inputs[0]
        keys = with_changes({} if job is None else read_keys(job), settings)
        self.base = {key: value for key, value in keys.items() if fold(key) not in ("sweep", "columns")}
        self.table = read_table(table, keys) if table else CaseTable([], [(0, [])])
        self._axes = dict(_axes(lookup(keys, "sweep") or {}, ""))
        if not table and not self._axes:
            raise InputError("sweep: there is nothing to sweep. Give the job a [sweep] table, or a table of cases.")
        columns = self.table.columns
        self._scheduled = any(column.meaning and column.read for column in columns)
        if self.table.system == "us" and lookup(keys, "units") is None:
            self.base.setdefault("display_units" if job is not None else "units", "us")
            stiffness = {"material", "material.E"} & set(map(key_set_by, columns)) or lookup(keys, "material")
            if job is not None and not stiffness:
                logging.getLogger("ltbfe").warning(
                    "The table is in US units, and E is the job's 210,000 MPa. For 29,000 ksi, give a grade or E."
                )
        swept = [*self._axes, *(column.key for column in columns if column.key)]
        scheduled = {key_set_by(column) for column in columns if not column.key} - {"", "restraints"}
        names = [fold(key) for key in (*swept, *scheduled)]
        if twice := [name for name in names if names.count(name) > 1]:
            raise InputError(f"sweep.{twice[0]}: it is swept twice, or is a column of the table too.")
        self.warnings = [*self.table.warnings, *_overridden(settings, names)]
        if not table and lookup(keys, "columns"):
            self.warnings.append("columns has no effect: it is for a table of cases, and none was given.")
        self.labels = [column.name for column in columns] + list(self._axes)
        self.carried = [column.name for column in columns if not column.read]
        self._sizes = [len(self.table.rows), *map(len, self._axes.values())]
        self.total = math.prod(self._sizes)
        if self.total > MAX_CASES:
            raise InputError(f"sweep: {self.total:,} cases are past the limit of {MAX_CASES:,}.")

    def __iter__(self) -> Iterator[Case]:
        """Every case, with the loads changing fastest, so that cases on one beam follow each other."""
        loads = [False, *(not _changes_beam(key) for key in self._axes)]
        order = sorted(range(len(loads)), key=loads.__getitem__)
        beam = [i for i, column in enumerate(self.table.columns) if column.read and _changes_beam(key_set_by(column))]
        rows = sorted(range(self._sizes[0]), key=lambda row: repr([self.table.rows[row][1][i] for i in beam]))
        strides = [math.prod(self._sizes[axis + 1 :]) for axis in order]
        for indices in itertools.product(rows, *(range(self._sizes[axis]) for axis in order[1:])):
            yield self.case(sum(index * stride for index, stride in zip(indices, strides, strict=True)))

    def sample(self, count: int) -> Iterator[Case]:
        """Up to `count` cases, spread over the sweep."""
        positions = range(self.total) if self.total <= count else random.Random(0).sample(range(self.total), count)
        return map(self.case, positions)

    def case(self, position: int) -> Case:
        rest, swept = position, list[Any]()
        for values in reversed(self._axes.values()):
            rest, index = divmod(rest, len(values))
            swept.insert(0, values[index])
        number, cells = self.table.rows[rest]
        changes = [
            (column.key, f"{cell} {column.unit}" if column.unit and unit_in(cell) == "" else cell)
            for column, cell in zip(self.table.columns, cells, strict=True)
            if column.key and cell is not None
        ]
        case = Case(position, [*cells, *swept], _in_order([*changes, *zip(self._axes, swept, strict=True)]))
        try:
            if self._scheduled:
                outer = [change for change in case.changes if "." not in change[0]]
                row = ScheduledBeam(self.table, cells, with_changes(self.base, outer))
                case = case._replace(changes=_in_order(case.changes + row.changes()), warnings=tuple(row.warnings))
            job = Job(**with_changes(self.base, case.changes)).to_dict()
        except InputError as error:
            message = f"row {number}, {error}" if number else str(error)
            return case._replace(key=_digest(f"invalid {message}"), error=message)
        text = json.dumps(job | {"title": ""}, sort_keys=True)
        return case._replace(key=_digest(text), job=text)


def _overridden(settings: Sequence[tuple[str, Any]], swept: list[str]) -> Iterator[str]:
    for key, _ in settings:
        by = next((name for name in swept if overrides(name, key)), None)
        if by and not (by == "loads" and key.endswith("height")):  # load columns take the job's height
            yield f"--set {key} has no effect wherever the sweep or the table gives {by}."


def _in_order(changes: list[tuple[str, Any]]) -> list[tuple[str, Any]]:
    """Whole tables go in before the keys inside them, and a list's entries in order."""
    return sorted(changes, key=lambda change: _depth(change[0]))


def _depth(key: str) -> list[str]:
    return [part.strip().zfill(6) if part.strip().isdecimal() else fold(part) for part in key.split(".")]


def _digest(text: str) -> bytes:
    return hashlib.sha256(f"{NUMERICS} {text}".encode(errors="replace")).digest()[:16]


def _axes(sweep: Any, prefix: str) -> Iterator[tuple[str, Sequence[Any]]]:
    if not isinstance(sweep, Mapping) or prefix.count(".") > 5:
        raise InputError(f"sweep: needs a table of job keys, each with a list or a range, not {shown(sweep)}.")
    for name, spec in sweep.items():
        key = prefix + str(name).strip()
        spec = spec.tolist() if hasattr(spec, "tolist") else spec
        if isinstance(spec, Mapping) and not _is_range(spec):
            yield from _axes(spec, key + ".")  # TOML nests a dotted key that has no quotes
            continue
        values = (
            _range(key, spec)
            if isinstance(spec, Mapping)
            else spec
            if isinstance(spec, list | tuple | range)
            else [spec]
        )
        if fold(key) == "section":
            values = [name for value in values for name in _sections(value)]
        if not 0 < len(values) <= _MAX_VALUES:
            raise InputError(f"sweep.{key}: needs from 1 to the limit of {_MAX_VALUES:,} values, not {len(values):,}.")
        yield key, values


def _is_range(spec: Mapping[Any, Any]) -> bool:
    return any(
        fold(str(key)) in ("from", "to", "step") and not isinstance(value, list | Mapping)
        for key, value in spec.items()
    )


def _range(key: str, spec: Mapping[Any, Any]) -> list[Any]:
    if sorted(fold(str(name)) for name in spec) != ["from", "step", "to"]:
        raise InputError(f"sweep.{key}: a range needs `from`, `to` and `step`, and nothing else.")
    try:
        parts = [units.split(str(lookup(spec, name))) for name in ("from", "to", "step")]
        start, end, step = (Decimal(repr(units.convert(number, units.PLAIN))) for number, _ in parts)
    except ValueError as error:
        raise InputError(f"sweep.{key}: {error}.") from None
    if len({unit for _, unit in parts}) > 1:
        raise InputError(f"sweep.{key}: `from`, `to` and `step` must be in one unit.")
    if not step or (end - start) / step < 0:
        raise InputError(f"sweep.{key}: a step of {step} does not lead from {start} to {end}.")
    count = int((end - start) / step + Decimal("1e-9")) + 1
    if count > _MAX_VALUES:
        raise InputError(f"sweep.{key}: {count:,} values are past the limit of {_MAX_VALUES:,}.")
    kind = int if start == int(start) and step == int(step) else float
    values = [kind(start + index * step) for index in range(count)]
    return [f"{value} {parts[0][1]}" for value in values] if parts[0][1] else values


def _sections(value: Any) -> list[Any]:
    if not isinstance(value, str) or not set("*?") & set(value):
        return [value]
    if not (names := sections.matching(value)):
        raise InputError(f"sweep.section: no section matches {shown(value)}. `ltbfe sections` lists them.")
    return names
