"""The value in a cell, read by the decimal mark that its table uses."""

import re
from collections.abc import Iterable
from typing import Any

from ltbfe._errors import shown
from ltbfe.job import parse_value, units
from ltbfe.schedule._rows import UNSOLVED

_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}(?![\d.,])")
_DECIMAL = re.compile(r"[+-]?\d*([.,])\d+(?![\d.,])")
_DITTO = ('"', "''", "〃", "″", "”", "ditto", "do", "do.", "-do-", "as above", "same")
_NOTHING = ("-", "--", "–", "—", "n/a", "na", "nil")


def is_ditto(cell: Any) -> bool:
    return isinstance(cell, str) and cell.casefold() in _DITTO


def is_dash(cell: Any) -> bool:
    return isinstance(cell, str) and cell.casefold() in _NOTHING


def decimal_mark(cells: Iterable[Any], delimiter: str) -> str:
    """The mark that these cells use where it cannot be a thousands separator, or "" if they use both."""
    marks = {m[1] for t in cells if isinstance(t, str) and not _GROUPED.match(t) and (m := _DECIMAL.match(t))}
    return "" if len(marks) > 1 else marks.pop() if marks else "," if delimiter == ";" else "."


def as_text(cell: Any) -> Any:
    """A cell that is only carried through."""
    return None if cell is None or cell is UNSOLVED else cell if isinstance(cell, int | float) else str(cell)


def as_value(cell: Any, mark: str) -> Any:
    """A number, a TOML list or table, or else the text. Raises ValueError where the cell is ambiguous."""
    if cell is UNSOLVED:
        raise ValueError("the formula has no stored value. Open the file in a spreadsheet and save it")
    if cell is None or isinstance(cell, int | float):
        return cell
    if not isinstance(cell, str):
        raise ValueError(f"{cell} is a date. Format the cell as a number, and type it again")
    text = cell.removeprefix("'")
    if text.startswith(("[", "{")):
        return parse_value(text)
    if grouped := _GROUPED.match(text):
        if grouped[1] != mark:
            whole, decimal = grouped[0].replace(grouped[1], ""), grouped[0].replace(grouped[1], mark or ".") + "0"
            raise ValueError(f"{shown(text)} is ambiguous: write {whole} or {decimal}")
        text = text.replace(",", ".", 1)
    try:
        number, unit = units.split(text)
    except ValueError:
        return text
    if unit or not re.fullmatch(r"[^/⁄¼½¾⅓⅔⅛⅜⅝⅞]*", text):
        return text
    return int(number) if number.is_integer() and abs(number) < 1e15 else number


def as_places(cell: Any, mark: str) -> Any:
    """A cell that lists places, such as "3; 6" or "2.5 m, 5 m", as those places with semicolons between them."""
    if not isinstance(cell, str):
        return as_value(cell, mark)
    parts = re.split(r"\s*(?:;|&|\+|,\s|\band\b)\s*", cell.strip("[] "))
    if mark != "," and any(re.search(r"\d,\d", part) for part in parts):
        if not all(part.count(",") != 1 or "." in part for part in parts):
            raise ValueError(f"{shown(cell)} may be one place or two. Part places by semicolons")
        parts = [place for part in parts for place in part.split(",")]
    parts = [
        p
        for part in parts
        for p in (part.split() if re.fullmatch(r"[\d.,]+( [\d.,]{1,2}| \d+[.,]\d+)+", part) else [part])
    ]
    places = [as_value(part, mark) for part in parts if part]
    return places[0] if len(places) == 1 else "; ".join(map(str, places))
