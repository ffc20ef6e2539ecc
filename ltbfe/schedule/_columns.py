"""Settling what each column is, from its heading, its cells and the columns beside it."""

import difflib
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

from ltbfe import sections
from ltbfe._errors import InputError, shown
from ltbfe.job import accepts, design_code, find_grade, fold, named_height, read_supports, share_of_length, units
from ltbfe.schedule._headings import JOB_KEYS, KEEP, Column
from ltbfe.schedule._vocabulary import BOOKKEEPING, INPUT_WORDS, MEANINGS, PLATE_SIZES, words_of

Cells = dict[int, list[Any]]  # by column, those that hold a value
_CODE_HEADINGS = ("code", "design code", "standard", "design standard", "norm")
_TABLES = ("design", "model", "loads", "restraints")  # job keys that are everyday words too
_ADDED_UP = ("udl", "point_load", "point_at", "braces_at")


def unit_in(cell: Any) -> str | None:
    """The unit that a cell states: empty for a bare number, and None for anything but a quantity."""
    try:
        return "" if isinstance(cell, int | float) else units.split(str(cell))[1]
    except ValueError:
        return None


def _most(cells: list[Any], test: Callable[[Any], bool]) -> bool:
    return 2 * sum(map(test, cells)) >= len(cells) > 0


def _is_height(cell: Any) -> bool:
    return accepts(named_height, cell)


def _is_section(cell: Any) -> bool:
    return sections.names_a_family(str(cell))


def _measures(column: Column, cells: list[Any], kind: units.Kind) -> bool:
    if column.unit:
        return units.measures(column.unit, kind)
    return _most(cells, lambda cell: units.measures(unit_in(cell) or "", kind))


def settle(columns: dict[int, Column], cells: Cells, has_plates: bool) -> dict[int, Column]:
    """Give each open heading its meaning, or none. `has_plates` says that the job's own section is of plate sizes."""
    columns = {index: _key_or_word(column, cells[index]) for index, column in columns.items()}
    for stage in ("position?", "load?", "height?", "name?", "braces?"):
        for index, column in columns.items():
            if column.meaning == stage:
                beside = {other.meaning for other in columns.values()}
                columns[index] = column._replace(meaning=_explained(column, cells[index], beside))
    beside = {column.meaning for column in columns.values()}
    plates = has_plates or ("h" in beside and bool({"b", "b_top"} & beside))
    for index, column in columns.items():
        lonely = (
            (column.meaning in PLATE_SIZES and not plates)
            or (column.meaning == "point_at" and "point_load" not in beside)
            or (column.meaning in ("E", "G") and not _measures(column, cells[index], units.STRESS))
        )
        if lonely and not column.mapped:
            columns[index] = column._replace(meaning=None)
    return columns


def _key_or_word(column: Column, cells: list[Any]) -> Column:
    """A heading such as "Design" is the job's key only if its cells could be that key's."""
    if column.key in _TABLES and not column.mapped:
        typed = any(str(cell).startswith(("[", "{")) or accepts(design_code, cell) for cell in cells)
        return column._replace(meaning=None) if typed else column._replace(key=None, title="")
    if not column.read and not column.mapped and words_of(column.heading) in _CODE_HEADINGS:
        named = _most(cells, lambda cell: accepts(design_code, cell))
        return column._replace(key="design", meaning=None) if named else column
    if column.key == "material" and any(str(cell).startswith("{") for cell in cells):
        return column._replace(meaning=None)
    return column


def _explained(column: Column, cells: list[Any], beside: set[str | None]) -> str | None:
    match column.meaning:
        case "load?":
            if _measures(column, cells, units.LINE_LOAD):
                return "udl"
            # "Load (kN)" may be the total of a uniform load, and "P" an axial force, unless it has a place.
            placed = "point_at" in beside and not _measures(column, cells, units.MOMENT)
            return (
                "point_load"
                if placed and (_measures(column, cells, units.FORCE) or column.heading[0] in "PF")
                else None
            )
        case "position?":
            if any(map(_is_height, cells)):
                return "load_height"
            along = _most(cells, lambda cell: unit_in(cell) is not None or share_of_length(cell) is not None)
            if along and {"point_load", "load?"} & beside and "point_at" not in beside - {column.number and "point_at"}:
                return "point_at"
        case "height?":
            if _most(cells, _is_height):
                return "load_height"
            if words_of(column.heading).startswith(("height", "overall")) and "h" not in beside and "b" in beside:
                return "h"
        case "name?":
            for meaning, test in (
                ("section", _is_section),
                ("grade", lambda cell: accepts(find_grade, cell)),
                ("supports", lambda cell: accepts(read_supports, cell)),
            ):
                if _most(cells, test):
                    return None if meaning in beside else meaning
            return None if "mark" in beside else "mark"
        case "braces?":
            if not column.unit and cells and all(str(cell).removesuffix(".0").isdecimal() for cell in cells):
                raise ValueError(
                    f'column {shown(column.heading)}: whole numbers may be places or counts. Head it "Braces at (m)", '
                    'or "Number of braces"'
                )
            return "braces_at"
    return None


def check(columns: dict[int, Column]) -> None:
    """Refuse a repeated column, a wrong unit, or a heading that is nearly a job key."""

    def identity(column: Column) -> object:
        if column.meaning in _ADDED_UP and (column.mapped or column.meaning == "braces_at"):
            return column.name
        return (column.meaning or column.key, column.number) if column.read else column.name

    counts, names = Counter(map(identity, columns.values())), Counter(column.name for column in columns.values())
    given = {column.key for column in columns.values()} | {"units"}
    given |= {"length"} if any(column.meaning == "span" for column in columns.values()) else set()
    for column in columns.values():
        where, kind = (
            f"column {shown(column.name)}",
            MEANINGS[column.meaning].kind if column.meaning in MEANINGS else None,
        )
        if counts[identity(column)] > 1 or names[column.name] > 1:
            raise InputError(
                f'{where}: what it says is given twice. To leave one unread, map it to "keep" in `columns`'
            )
        if column.unit and (kind or column.key) and not units.is_unit(column.unit):
            raise InputError(f"{where}: unknown unit {shown(column.unit)}")
        if column.unit and kind and not units.measures(column.unit, kind) and (column.unit, kind) != ("%", units.SPAN):
            raise InputError(
                f"{where}: wrong unit {shown(column.unit)}. It needs {kind.name}, such as {kind.si} or {kind.us}"
            )
        word = fold(column.heading.replace("[", "(").replace(".", "(").split("(")[0])
        near = [key for key in difflib.get_close_matches(word, JOB_KEYS, 1, 0.8) if key not in given and key != word]
        if near and not column.key and not column.meaning and not INPUT_WORDS.fullmatch(word):
            raise InputError(
                f'{where}: did you mean "{near[0]}"? To carry it through unread, map it to "keep" in `columns`'
            )


def unread_input(columns: dict[int, Column], cells: Cells) -> Iterator[str]:
    """A warning for each column that is not read, and looks as if it describes the beam."""
    for index, column in columns.items():
        if column.read or column.meaning in ("mark", KEEP) or not cells[index]:
            continue
        words = words_of(column.heading)
        telling = _most(
            cells[index], lambda cell: _is_height(cell) or accepts(read_supports, cell) or accepts(find_grade, cell)
        )
        numeric = _most(cells[index], lambda cell: unit_in(cell) is not None and units.is_unit(unit_in(cell) or "m"))
        described = column.unit or numeric or _most(cells[index], _is_section)
        if telling or INPUT_WORDS.search(words) or (described and not BOOKKEEPING.fullmatch(words)):
            yield (
                f"The column {shown(column.heading)} looks like input but was not read, so the beam is solved without "
                'it. Say what it is in the job\'s `columns`, or map it to "keep".'
            )
