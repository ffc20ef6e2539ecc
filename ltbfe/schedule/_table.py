"""A user's table of beams, CSV or xlsx: a row for each case, with columns named by job keys."""

import logging
import re
from pathlib import Path
from typing import Any, NamedTuple

from ltbfe._errors import InputError, shown
from ltbfe.job import _units
from ltbfe.job._fields import fold
from ltbfe.job._headings import Column, Row, columns_of, find_header, take_units
from ltbfe.job._read import parse_value
from ltbfe.job._rows import UNSOLVED, sheet_rows, text_rows
from ltbfe.job._text import decode, read_bytes

_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}(?![\d.,])")
_DECIMAL = re.compile(r"[+-]?\d*([.,])\d+(?![\d.,])")


class CaseTable(NamedTuple):
    columns: list[Column]
    rows: list[Row]


def read_table(path: Path) -> CaseTable:
    """Empty cells are None. Numbers in job columns are numbers, in the header's unit if it has one."""
    data = read_bytes(path, limit_mb=100)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path}: this is an old or protected Excel file. Save it as .xlsx or .csv.")
    rows, delimiter = (sheet_rows(data, path), "") if data.startswith(b"PK") else text_rows(decode(data, path), path)
    rows = [(number, cells) for number, cells in rows if any(cell is not None for cell in cells)]
    start, matches = find_header(rows)
    if not matches[0]:
        raise InputError(f"{path}: no header row names a job key, such as section, length or loads.0.value.")
    header = rows[start][1]
    body = [row for row in rows[start + 1 :] if row[1] != header and not _is_comment(row[1])]
    columns = columns_of(header, body, path)
    body = _cases_only(take_units(columns, body), columns, path)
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


def _is_comment(cells: list[Any]) -> bool:
    return str(cells[0]).startswith("#") and all(cell is None for cell in cells[1:])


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
        return None if value is None or value is UNSOLVED else value if isinstance(value, int | float) else str(value)
    where = f"{row}, column {shown(column.name)}"
    if value is UNSOLVED:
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
