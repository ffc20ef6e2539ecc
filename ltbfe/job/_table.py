"""A user's table of beams, CSV or xlsx: a row for each case, with columns named by job keys."""

import csv
import difflib
import io
import itertools
import logging
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from ltbfe._errors import InputError, shown
from ltbfe.job import _units
from ltbfe.job._fields import fold
from ltbfe.job._job import Job
from ltbfe.job._read import parse_value
from ltbfe.job._text import decode, read_bytes

_KEYS = sorted(set(Job.model_fields) - {"sweep"})
_MAX_COLUMNS, _HEADER_WITHIN = 1000, 50
# Names that look like input but are no job key, with the key that was probably meant.
_LOOKALIKES = {"span": "length", "l": "length", "profile": "section", "e": "material.E", "fy": "material.fy"}
_LOOKALIKES |= {name: f"loads.0.{name}" for name in ("value", "height", "ratio")}
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}(?![\d.,])")
_DECIMAL = re.compile(r"[+-]?\d*([.,])\d+(?![\d.,])")
_UNSOLVED = object()  # a formula whose value was never stored

Row = tuple[int, list[Any]]  # its number in the file, and its cells


class Column(NamedTuple):
    name: str  # as in the results
    key: str | None  # None if it is only carried through
    unit: str = ""


class CaseTable(NamedTuple):
    columns: list[Column]
    rows: list[Row]


def read_table(path: Path) -> CaseTable:
    """Empty cells are None. Numbers in job columns are numbers, in the header's unit if it has one."""
    data = read_bytes(path, limit_mb=100)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path}: this is an old or protected Excel file. Save it as .xlsx or .csv.")
    rows, delimiter = (_sheet_rows(data, path), "") if data.startswith(b"PK") else _text_rows(decode(data, path), path)
    rows = [(number, cells) for number, cells in rows if any(cell is not None for cell in cells)]
    start, matches = _find_header(rows)
    if not matches[0]:
        raise InputError(f"{path}: no header row names a job key, such as section, length or loads.0.value.")
    header = rows[start][1]
    body = [row for row in rows[start + 1 :] if row[1] != header and not _is_comment(row[1])]
    columns = _columns(header, body, path)
    body = _cases_only(_take_units(columns, body), columns, path)
    if not body:
        raise InputError(f"{path}: there is no row of cases below the header.")
    texts = (cells[index] for index, column in columns.items() if column.key for _, cells in body if index < len(cells))
    marks = {m[1] for t in texts if isinstance(t, str) and not _GROUPED.match(t) and (m := _DECIMAL.match(t))}
    mark = "" if len(marks) > 1 else marks.pop() if marks else "," if delimiter == ";" else "."
    read = [
        (n, [_cell(cells, index, column, mark, f"{path}, row {n}") for index, column in columns.items()])
        for n, cells in body
    ]
    return CaseTable(list(columns.values()), read)


def _tidy(cell: Any) -> Any:
    if not isinstance(cell, str):
        return cell
    text = cell.replace("\u200b", "").strip()
    return (text[2:-1] if re.fullmatch(r'="[^"]*"', text) else text) or None


def _is_comment(cells: list[Any]) -> bool:
    return str(cells[0]).startswith("#") and all(cell is None for cell in cells[1:])


def _text_rows(text: str, path: Path) -> tuple[list[Row], str]:
    def rows(delimiter: str) -> Iterator[Row]:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t")
        return ((number, [_tidy(cell) for cell in cells]) for number, cells in enumerate(reader, 1))

    try:
        delimiter = max(",;\t|", key=lambda d: _find_header(list(itertools.islice(rows(d), _HEADER_WITHIN)))[1])
        found = list(rows(delimiter))
    except csv.Error as error:
        raise InputError(f"{path}: not valid CSV: {error}.") from None
    if text.count('"') % 2 and any(isinstance(cell, str) and "\n" in cell for _, cells in found for cell in cells):
        number = next(n for n, cells in found if any(isinstance(cell, str) and "\n" in cell for cell in cells))
        raise InputError(f"{path}, row {number}: a quotation mark is opened and never closed.")
    return found, delimiter


def _sheet_rows(data: bytes, path: Path) -> list[Row]:
    """The rows of the visible sheet whose header names most job keys."""
    import openpyxl

    try:
        if sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(data)).infolist()) > 10**8:
            raise InputError(f"{path}: unpacked, it is past the limit of 100 MB. Save it as .csv.")
        values, formulas = (openpyxl.load_workbook(io.BytesIO(data), data_only=flag) for flag in (True, False))
    except InputError:
        raise
    except Exception as error:  # damaged archives and XML raise many kinds
        raise InputError(f"{path}: not a readable .xlsx file ({type(error).__name__}).") from None
    sheets = {}
    for sheet in (sheet for sheet in values.worksheets if sheet.sheet_state == "visible"):
        rows: dict[int, list[Any]] = {}
        cells = {place: cell for place, cell in formulas[sheet.title]._cells.items() if cell.value is not None}
        sources = {place: place for place in cells}
        for merged in sheet.merged_cells.ranges:  # a cell merged downwards holds for all its rows
            if (corner := (merged.min_row, merged.min_col)) in cells and merged.max_row - merged.min_row < 10**4:
                sources |= {(row, merged.min_col): corner for row in range(merged.min_row, merged.max_row + 1)}
        for (row, column), source in sorted(sources.items()):
            cell = sheet.cell(*source)
            value = _UNSOLVED if cell.value is None and cell.data_type == "n" else _tidy(cell.value)
            if isinstance(value, int | float) and "%" in re.sub(r'".*?"|\\.', "", cell.number_format):
                value = f"{100 * value:.12g}%"
            rows.setdefault(row, []).extend([None] * (column - 1 - len(rows[row])) + [value])
        sheets[sheet.title] = list(rows.items())
    title = max(sheets, key=lambda name: _find_header(sheets[name])[1][0], default="")
    if sum(_find_header(rows)[1][0] > 0 for rows in sheets.values()) > 1:
        logging.getLogger("ltbfe").warning(f"{path}: several sheets hold cases, and only {title!r} was read.")
    return sheets.get(title, [])


def _find_header(rows: list[Row]) -> tuple[int, tuple[int, int]]:
    """The index of the row that names most job keys, and how many keys and cells it has."""
    scores = [(0, 0)]
    for _, cells in rows[:_HEADER_WITHIN]:
        names = [cell for cell in cells[:_MAX_COLUMNS] if isinstance(cell, str)]
        keys = {_column(name).key for name in names} - {None}
        scores.append((len(keys), len(names) if keys else 0))
    return scores.index(max(scores)) - 1, max(scores)


def _column(name: str) -> Column:
    """A header such as "Length [mm]", "length (m)", "length_mm" or "mark"."""
    name = " ".join(name.split())
    bracketed = re.fullmatch(r"(.*?) ?[\[(] ?(.*?) ?[\])]", name[:200])
    suffixed = re.fullmatch(r"(.*?)(?: in |, | / |[ _])([^ _]+)", name[:200])
    text, unit = name, ""
    if bracketed:
        text, unit = bracketed[1], "" if bracketed[2] in ("-", "–") else bracketed[2]
    elif suffixed and _units.is_unit(suffixed[2]):
        text, unit = suffixed[1], suffixed[2]
    parts = [fold(part) for part in re.sub(r"\[(\d+)\]", r".\1", text).lstrip("# ").split(".")]
    if parts[0] in _KEYS and all(re.fullmatch(r"\w+", part) for part in parts):
        key = ".".join(part.upper() if part in ("e", "g") else part for part in parts)
        return Column(f"{key} [{unit}]" if unit else key, key, unit)
    return Column(name, None)


def _columns(header: list[Any], body: list[Row], path: Path) -> dict[int, Column]:
    columns = {index: _column(str(name)) for index, name in enumerate(header) if name is not None}
    if len(columns) > _MAX_COLUMNS:
        raise InputError(f"{path}: there are more columns than the limit of {_MAX_COLUMNS:,}.")
    keys = [column.key for column in columns.values()]
    names = [column.key or column.name for column in columns.values()]
    for column in columns.values():
        where = f"{path}, column {shown(column.name)}"
        if names.count(column.key or column.name) > 1:
            raise InputError(f"{where}: it is given twice.")
        if column.unit and not _units.is_unit(column.unit):
            raise InputError(f"{where}: unknown unit {shown(column.unit)}.")
        if column.key is None:
            word = fold(re.split(r"[.\[(]", column.name)[0])
            near = [key for key in difflib.get_close_matches(word, _KEYS, 1, 0.8) if key not in keys and key != "units"]
            if near:
                raise InputError(f'{where}: did you mean "{near[0]}"? To carry it through unread, rename it.')
            if word in _LOOKALIKES and _LOOKALIKES[word] not in keys:
                logging.getLogger("ltbfe").warning(f'{where} is carried through unread. Is it "{_LOOKALIKES[word]}"?')
    first = min(columns)
    for number, cells in body:
        if stray := [
            index for index, cell in enumerate(cells) if cell is not None and index > first and index not in columns
        ]:
            raise InputError(
                f"{path}, row {number}, column {stray[0] + 1}: {shown(cells[stray[0]])} has no heading. "
                "Decimal commas need quotes around them, or semicolons between the cells."
            )
    return columns


def _take_units(columns: dict[int, Column], body: list[Row]) -> list[Row]:
    """If the first row holds only units, give them to the columns, and return the other rows."""
    cells = {
        index: str(cell).strip("[]() ") for index, cell in enumerate(body[0][1] if body else ()) if cell is not None
    }
    units = {i: text for i, text in cells.items() if i in columns and columns[i].key and text not in ("", "-", "–")}
    if not units or not all(_units.is_unit(unit) and columns[i].unit in ("", unit) for i, unit in units.items()):
        return body
    columns.update({i: Column(f"{columns[i].key} [{unit}]", columns[i].key, unit) for i, unit in units.items()})
    return body[1:]


def _cases_only(body: list[Row], columns: dict[int, Column], path: Path) -> list[Row]:
    """Leave out totals and remarks, and say so. Say too where an empty cell falls back on the job's value."""
    keyed = [index for index, column in columns.items() if column.key not in (None, "title")]
    kept, skipped, gaps = [], [], []
    for number, cells in body:
        empty = [index for index in keyed if index >= len(cells) or cells[index] is None]
        label = fold(str(next(cell for cell in cells if cell is not None))).rstrip(":")
        if len(empty) == len(keyed) > 0 or label in ("total", "totals", "sum", "subtotal", "grand_total"):
            skipped.append(number)
        else:
            kept.append((number, cells))
            gaps += [(number, columns[index].name) for index in empty]
    log = logging.getLogger("ltbfe")
    if skipped:
        log.warning(f"{path}: {len(skipped)} row(s) are totals or remarks, not cases. The first is row {skipped[0]}.")
    if gaps:
        log.warning(
            f"{path}: {len(gaps)} empty cell(s) take the job's value. The first is row {gaps[0][0]}, {gaps[0][1]}."
        )
    return kept


def _cell(cells: list[Any], index: int, column: Column, mark: str, row: str) -> Any:
    """`mark` is the table's decimal mark, or empty if it uses both."""
    value = cells[index] if index < len(cells) else None
    if value is None or column.key in (None, "title"):
        return None if value is None or value is _UNSOLVED else value if isinstance(value, int | float) else str(value)
    where = f"{row}, column {shown(column.name)}"
    if value is _UNSOLVED:
        raise InputError(f"{where}: the formula has no stored value. Open the file in a spreadsheet and save it.")
    if isinstance(value, int | float):
        return value
    if not isinstance(value, str):
        raise InputError(f"{where}: {value} is a date. Format the cell as a number, and type it again.")
    value = value.removeprefix("'")
    if value.startswith(("[", "{")):
        return parse_value(value)
    if grouped := _GROUPED.match(value):
        if grouped[1] != mark:
            whole, decimal = grouped[0].replace(grouped[1], ""), grouped[0].replace(grouped[1], mark or ".") + "0"
            raise InputError(f"{where}: {shown(value)} is ambiguous: write {whole} or {decimal}.")
        value = value.replace(",", ".", 1)
    try:
        number, unit = _units.split(value)
    except ValueError:
        return value
    return value if unit else int(number) if number.is_integer() and abs(number) < 1e15 else number
