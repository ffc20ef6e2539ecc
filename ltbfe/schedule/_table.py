"""A user's table of beams: a row for each case, under job keys or engineers' own headings."""

import logging
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ltbfe import sections
from ltbfe._errors import InputError, shown
from ltbfe.job import (
    accepts,
    decode,
    display_of,
    find_grade,
    fold,
    lookup,
    named_height,
    read_bytes,
    read_supports,
    units,
)
from ltbfe.schedule import _cells, _columns
from ltbfe.schedule._headings import KEEP, MAX_COLUMNS, Column, Headings, Row, as_unit
from ltbfe.schedule._rows import sheet_rows, text_rows
from ltbfe.schedule._vocabulary import MEANINGS

_LOG = logging.getLogger("ltbfe")
_TOTALS = ("total", "totals", "sum", "subtotal", "sub_total", "grand_total")
_PLAIN_KEYS = ("section", "length", "supports", "material")  # headings that are both job keys and engineers' words
_LOADS = ("udl", "point_load")


class CaseTable(NamedTuple):
    columns: list[Column]
    rows: list[Row]  # empty cells are None; numbers in columns that are read are numbers
    system: str = "si"  # of the bare numbers under engineers' headings that state no unit
    warnings: tuple[str, ...] = ()  # they hold for every row

    def reading(self) -> Iterator[tuple[str, str]]:
        """Each heading, and how its column was read."""
        for column in self.columns:
            said, unit = column.key or "", column.unit
            if column.meaning in MEANINGS and not column.key:
                meaning = MEANINGS[column.meaning]
                said, unit = meaning.said, meaning.kind and (unit or getattr(meaning.kind, self.system)) or ""
            if column.meaning == "load_height":
                unit = ""
            yield column.heading, said + f", in {unit}" * bool(unit) if said else "carried through unread"


def is_table(source: object) -> bool:
    """Whether this is the path of a table of cases, and not of a job."""
    suffixes = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls")
    return isinstance(source, str | os.PathLike) and Path(source).suffix.lower() in suffixes


def read_table(path: Path, job: Mapping[str, Any]) -> CaseTable:
    """Read the table that goes with these keys of a job, which may be none."""
    headings, data = Headings(lookup(job, "columns")), read_bytes(path, limit_mb=100)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path}: this is an old or protected Excel file. Save it as .xlsx or .csv.")
    if data.startswith(b"PK"):
        rows, delimiter = sheet_rows(data, path, headings), ""
    else:
        rows, delimiter = text_rows(decode(data, path), path, headings)
    rows = [(number, cells) for number, cells in rows if any(cell is not None for cell in cells)]
    start, matches = headings.find(rows)
    if not matches[0]:
        raise InputError(
            f"{path}: no header row has a known heading, such as section, span or loads.0.value. "
            "The job's `columns` can map other headings."
        )
    header = rows[start][1]
    body = [row for row in rows[start + 1 :] if row[1] != header and not _is_comment(row[1])]
    try:
        return _table(headings, header, body, delimiter, job, path)
    except ValueError as error:
        raise InputError(f"{path}{', ' if str(error).startswith(('row', 'column')) else ': '}{error}.") from None


def _table(
    headings: Headings, header: list[Any], body: list[Row], delimiter: str, job: Mapping[str, Any], path: Path
) -> CaseTable:
    columns = {index: headings.column(str(name)) for index, name in enumerate(header) if name is not None}
    _check_layout(headings, columns, body)
    body = _take_units(columns, [(number, cells + [None] * (len(header) - len(cells))) for number, cells in body])
    cases = [cells for _, cells in body if sum(cell is not None for cell in cells) > 1 or len(columns) == 1]
    values = {
        i: [c[i] for c in cases if c[i] is not None and not _cells.is_dash(c[i]) and not _cells.is_ditto(c[i])]
        for i in columns
    }
    columns = _columns.settle(columns, values, has_plates=isinstance(lookup(job, "section"), Mapping))
    # A table of job keys alone is no schedule: its empty cells leave the job's values, in the job's units.
    schedule = any(c.read and not c.key for c in columns.values()) or not lookup(job, "section")
    for index, column in columns.items():
        if column.key:
            plain = schedule and column.key in _PLAIN_KEYS and column.meaning
            columns[index] = column._replace(key=None) if plain else column._replace(meaning=None)
    _columns.check(columns)
    body = _cases_only(body, columns, path)
    if not body:
        raise ValueError("there is no row of cases below the header")
    body = _fill_blanks(body, columns, schedule, path)
    numeric = [index for index, column in columns.items() if column.read and column.meaning != "braces_at"]
    mark = _cells.decimal_mark((cells[index] for index in numeric for _, cells in body), delimiter)
    rows = [
        (number, [_value(cells[i], column, mark, number) for i, column in columns.items()]) for number, cells in body
    ]
    system, doubts = _system(columns, values, job) if schedule else ("si", [])
    return CaseTable(list(columns.values()), rows, system, (*_columns.unread_input(columns, values), *doubts))


def _is_comment(cells: list[Any]) -> bool:
    return str(cells[0]).startswith("#") and all(cell is None for cell in cells[1:])


def _check_layout(headings: Headings, columns: dict[int, Column], body: list[Row]) -> None:
    if len(columns) > MAX_COLUMNS:
        raise ValueError(f"there are more columns than the limit of {MAX_COLUMNS:,}")
    for target in headings.mapped.values():
        alone = Headings({target.heading: KEEP})
        if not any(alone.column(column.heading).mapped for column in columns.values()):
            raise ValueError(f"the job's `columns` maps {shown(target.heading)}, and no column has that heading")
    for number, cells in body:
        stray = [i for i, cell in enumerate(cells) if cell is not None and i > min(columns) and i not in columns]
        if stray:
            raise ValueError(
                f"row {number}, column {stray[0] + 1}: {shown(cells[stray[0]])} has no heading. "
                "Decimal commas need quotes around them, or semicolons between the cells"
            )


def _take_units(columns: dict[int, Column], body: list[Row]) -> list[Row]:
    """If the first row holds only units, give them to the columns, and return the other rows."""
    first = {i: as_unit(str(body[0][1][i])) for i in columns if body and body[0][1][i] is not None}
    known = {
        i: text for i, text in first.items() if text and (columns[i].key or columns[i].meaning not in (None, "mark"))
    }
    if not known or not all(units.is_unit(unit) and columns[i].unit in ("", unit) for i, unit in known.items()):
        return body
    for index, unit in first.items():
        if units.is_unit(unit):
            column = columns[index]
            columns[index] = column._replace(unit=unit, title=column.title and f"{column.key} [{unit}]")
    return body[1:]


def _is_subheading(cells: list[Any], columns: dict[int, Column]) -> bool:
    """Whether a row is only words such as "Level 1", which are no value of the column they stand in."""
    filled = [index for index, cell in enumerate(cells) if cell is not None]
    if filled != [min(columns)] or len(columns) == 1 or _columns.unit_in(text := cells[filled[0]]) is not None:
        return False
    column = columns[filled[0]]
    tests = {"supports": read_supports, "grade": find_grade, "load_height": named_height}
    if (test := tests.get(column.meaning or column.key or "")) is not None:
        return not accepts(test, text)
    if "section" in (column.meaning, column.key):
        return not sections.names_a_family(str(text)) and not str(text).startswith(("[", "{"))
    return column.key in (None, "length")


def _cases_only(body: list[Row], columns: dict[int, Column], path: Path) -> list[Row]:
    """Leave out sub-headings, totals and remarks, and say so."""
    read = [index for index, column in columns.items() if column.read and column.key != "title"]
    kept, skipped = [], []
    for number, cells in body:
        label = fold(str(next(cell for cell in cells if cell is not None))).rstrip(":")
        if (
            (read and all(cells[index] is None or _cells.is_dash(cells[index]) for index in read))
            or label in _TOTALS
            or _is_subheading(cells, columns)
        ):
            skipped.append(f"{number} ({shown(next(cell for cell in cells if cell is not None))})")
        else:
            kept.append((number, cells))
    if skipped:
        rows = ", ".join(skipped[:8]) + f" and {len(skipped) - 8} more" * (len(skipped) > 8)
        _LOG.warning(f"{path}: these rows are sub-headings, totals or remarks, not cases: {rows}.")
    return kept


def _fill_blanks(body: list[Row], columns: dict[int, Column], schedule: bool, path: Path) -> list[Row]:
    """In a schedule a blank repeats the cell above. But a blank brace is none, and so is one load beside another."""
    meanings = {index: column.meaning for index, column in columns.items() if column.meaning in MEANINGS}
    loads = [index for index, meaning in meanings.items() if meaning in _LOADS]
    shape = [
        index
        for index, meaning in meanings.items()
        if meaning == "section" or MEANINGS[meaning].said.startswith("the section")
    ]
    strength = [index for index, meaning in meanings.items() if meaning in ("grade", "fy")]
    filled: list[Row] = []
    repeated, left = [], []
    for number, given in body:
        cells, above = list(given), filled[-1][1] if filled else [None] * len(given)
        repeats = {index for index, meaning in meanings.items() if MEANINGS[meaning].repeats}
        if loads and all(given[index] is None for index in loads):
            repeats |= {*loads, *(index for index, meaning in meanings.items() if meaning == "point_at")}
        # A row that names its section does not take the plates above it, nor a grade the fy above it; nor the reverse.
        named = [index for index in shape if meanings[index] == "section"]
        for one, other in ((named, [i for i in shape if i not in named]), (strength[:1], strength[1:])):
            repeats -= set(other) if any(given[index] is not None for index in one) else set()
            repeats -= set(one) if any(given[index] is not None for index in other) else set()
        for index, column in columns.items():
            blank = given[index] is None
            if schedule and column.read and (_cells.is_ditto(given[index]) or (blank and index in repeats)):
                cells[index] = above[index]
                repeated += [(number, column.name)] * (blank and above[index] is not None)
            if cells[index] is None and column.read and column.key != "title" and (column.key or index in repeats):
                left.append((number, column.name))
        filled.append((number, cells))
    for places, what in ((repeated, "repeat the cell above"), (left, "take the job's value")):
        if places:
            _LOG.warning(
                f"{path}: {len(places)} empty cell(s) {what}. The first is row {places[0][0]}, {places[0][1]}."
            )
    return filled


def _value(cell: Any, column: Column, mark: str, row: int) -> Any:
    if not column.read or column.key == "title":
        return _cells.as_text(cell)
    if column.meaning and _cells.is_dash(cell):
        return None
    try:
        return (_cells.as_places if column.meaning == "braces_at" else _cells.as_value)(cell, mark)
    except ValueError as error:
        raise ValueError(f"row {row}, column {shown(column.name)}: {error}") from None


def _system(columns: dict[int, Column], values: _columns.Cells, job: Mapping[str, Any]) -> tuple[str, list[str]]:
    """The system of a schedule's bare numbers: that of the units which it states, or else the job's."""
    stated, bare = set(), []
    for index, column in columns.items():
        if column.meaning in MEANINGS and MEANINGS[column.meaning].kind:
            found = {_columns.unit_in(cell) for cell in values[index]}
            stated |= {units.system_of(u) for u in (column.unit, *found) if u and u != "%" and units.is_unit(u)}
            bare += [shown(column.heading)] * ("" in found and not column.unit)
    typed = lookup(job, "units")
    own = display_of({"units": typed}).system
    system = next(iter(stated)) if len(stated) == 1 else own
    names = [str(cell) for i, column in columns.items() if column.meaning == "section" for cell in values[i]]
    american = not stated and any(map(sections.is_american, names))
    if bare and (typed is None and (len(stated) > 1 or american) or (typed is not None and system != own)):
        words = "SI units (m, mm, kN)" if system == "si" else "US units (ft, in, kip)"
        return system, [
            f"The numbers under {', '.join(bare)} state no unit and were read in {words}. Put it in the heading."
        ]
    return system, []
