"""The rows of a CSV or xlsx file."""

import csv
import io
import itertools
import logging
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ltbfe._errors import InputError
from ltbfe.schedule._headings import HEADER_WITHIN, Headings, Row

UNSOLVED = object()  # a formula whose value was never stored


def _tidy(cell: Any) -> Any:
    if not isinstance(cell, str):
        return cell
    text = cell.replace("\u200b", "").strip()
    return (text[2:-1] if re.fullmatch(r'="[^"]*"', text) else text) or None


def text_rows(text: str, path: Path, headings: Headings) -> tuple[list[Row], str]:
    def rows(delimiter: str) -> Iterator[Row]:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t")
        return ((number, [_tidy(cell) for cell in cells]) for number, cells in enumerate(reader, 1))

    try:
        delimiter = max(",;\t|", key=lambda d: headings.find(list(itertools.islice(rows(d), HEADER_WITHIN)))[1])
        found = list(rows(delimiter))
    except csv.Error as error:
        raise InputError(f"{path}: not valid CSV: {error}.") from None
    # Inch and ditto marks make the count of quotation marks no guide, so a cell of several lines is judged by itself.
    width = max((len(cells) for _, cells in found), default=0)
    for number, cells in found:
        for cell in (cell for cell in cells if isinstance(cell, str) and "\n" in cell):
            if text.count('"') % 2 or cell.count(delimiter) >= width - 1 > 0:
                raise InputError(f"{path}, row {number}: a quotation mark is opened and never closed in its row.")
    return found, delimiter


def sheet_rows(data: bytes, path: Path, headings: Headings) -> list[Row]:
    """The rows of the visible sheet whose header has most known headings."""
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
        # `iter_rows` would make every empty cell up to a stray one far away. pyproject.toml pins openpyxl for this.
        cells = {place: cell for place, cell in formulas[sheet.title]._cells.items() if cell.value is not None}
        sources = {place: place for place in cells}
        for merged in sheet.merged_cells.ranges:  # a cell merged downwards holds for all its rows
            if (corner := (merged.min_row, merged.min_col)) in cells and merged.max_row - merged.min_row < 10**4:
                sources |= {(row, merged.min_col): corner for row in range(merged.min_row, merged.max_row + 1)}
        for (row, column), source in sorted(sources.items()):
            cell = sheet.cell(*source)
            value = UNSOLVED if cell.value is None and cell.data_type == "n" else _tidy(cell.value)
            if isinstance(value, int | float) and "%" in re.sub(r'".*?"|\\.', "", cell.number_format):
                value = f"{100 * value:.12g}%"
            rows.setdefault(row, []).extend([None] * (column - 1 - len(rows[row])) + [value])
        sheets[sheet.title] = list(rows.items())
    title = max(sheets, key=lambda name: headings.find(sheets[name])[1][0], default="")
    if sum(headings.find(rows)[1][0] > 0 for rows in sheets.values()) > 1:
        logging.getLogger("ltbfe").warning(f"{path}: several sheets hold cases, and only {title!r} was read.")
    return sheets.get(title, [])
