"""Finding a table's header, and what each heading means."""

import difflib
import logging
import re
from pathlib import Path
from typing import Any, NamedTuple

from ltbfe._errors import InputError, shown
from ltbfe.job import _units
from ltbfe.job._fields import fold
from ltbfe.job._job import Job

_KEYS = sorted(set(Job.model_fields) - {"sweep"})
_MAX_COLUMNS, HEADER_WITHIN = 1000, 50
# Names that look like input but are no job key, with the key that was probably meant.
_LOOKALIKES = {"span": "length", "l": "length", "profile": "section", "e": "material.E", "fy": "material.fy"}
_LOOKALIKES |= {name: f"loads.0.{name}" for name in ("value", "height", "ratio")}

Row = tuple[int, list[Any]]  # its number in the file, and its cells


class Column(NamedTuple):
    name: str  # as in the results
    key: str | None  # None if it is only carried through
    unit: str = ""


def find_header(rows: list[Row]) -> tuple[int, tuple[int, int]]:
    """The index of the row that names most job keys, and how many keys and cells it has."""
    scores = [(0, 0)]
    for _, cells in rows[:HEADER_WITHIN]:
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


def columns_of(header: list[Any], body: list[Row], path: Path) -> dict[int, Column]:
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


def take_units(columns: dict[int, Column], body: list[Row]) -> list[Row]:
    """If the first row holds only units, give them to the columns, and return the other rows."""
    cells = {
        index: str(cell).strip("[]() ") for index, cell in enumerate(body[0][1] if body else ()) if cell is not None
    }
    units = {i: text for i, text in cells.items() if i in columns and columns[i].key and text not in ("", "-", "–")}
    if not units or not all(_units.is_unit(unit) and columns[i].unit in ("", unit) for i, unit in units.items()):
        return body
    columns.update({i: Column(f"{columns[i].key} [{unit}]", columns[i].key, unit) for i, unit in units.items()})
    return body[1:]
