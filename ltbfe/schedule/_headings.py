"""Finding a table's header, and reading each heading by itself."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from ltbfe._errors import InputError, choices, shown
from ltbfe.job import Job, fold, units
from ltbfe.schedule._vocabulary import MEANINGS, recognise

JOB_KEYS = sorted(set(Job.model_fields) - {"sweep", "columns"})
MAX_COLUMNS, HEADER_WITHIN = 1000, 50
KEEP = "keep"

Row = tuple[int, list[Any]]  # its number in the file, and its cells


class Column(NamedTuple):
    """A column sets a job `key`, or has one of the schedule's `meaning`s, or else is only carried through."""

    heading: str
    key: str | None = None
    meaning: str | None = None
    unit: str = ""
    number: str = ""  # as in "Point load 2"
    mapped: bool = False  # whether the job's `columns` says what it is
    title: str = ""  # the heading in the results, if that is not the user's own

    @property
    def name(self) -> str:
        """Its heading in the results."""
        return self.title or self.heading

    @property
    def read(self) -> bool:
        return bool(self.key) or self.meaning not in (None, "mark", KEEP)


class Headings:
    """Reads headings by the job's `columns`, then as job keys, then as engineers' own words."""

    def __init__(self, columns: Any = None) -> None:
        if not isinstance(columns or {}, Mapping):
            raise InputError(f'columns: needs a table such as {{Spannweite = "length"}}, not {shown(columns)}.')
        self.mapped = {fold(str(heading)): _target(str(heading), to) for heading, to in (columns or {}).items()}

    def column(self, heading: str) -> Column:
        heading = " ".join(heading.split())
        text, unit, remark = _split_unit(heading[:200].translate(units.FULL_WIDTH))
        if target := self.mapped.get(fold(heading)) or self.mapped.get(fold(text)):
            return target._replace(heading=heading, unit=target.unit or unit)
        meaning, number = recognise(f"{text} {remark}")
        if meaning is None and remark:  # what stands in brackets is then a unit that is not known
            (meaning, number), unit = recognise(text), unit or remark
        if key := _job_key(text):
            unit = unit or ("" if meaning and recognise(f"{text} {remark}")[0] else remark)
            return Column(heading, key, meaning, unit, title=f"{key} [{unit}]" if unit else key)
        return Column(heading, None, meaning, unit if meaning or units.is_unit(unit) else "", number)

    def find(self, rows: list[Row]) -> tuple[int, tuple[int, int]]:
        """The index of the row with most known headings, and how many of those and of all cells it has."""
        scores = [(0, 0)]
        for _, cells in rows[:HEADER_WITHIN]:
            columns = [self.column(cell) for cell in cells[:MAX_COLUMNS] if isinstance(cell, str)]
            known = {column.key or column.meaning for column in columns} - {None}
            # A letter or two may be anything, and "Level 1" is no heading.
            telling = any(c.key or c.mapped or (c.meaning in MEANINGS and len(c.heading) > 1) for c in columns)
            scores.append((len(known), len(columns)) if telling else (0, 0))
        return scores.index(max(scores)) - 1, max(scores)


def _target(heading: str, to: object) -> Column:
    """What an entry of `columns` maps its heading to. A unit may follow, as in "span [mm]"."""
    text, unit, remark = _split_unit(str(to)[:200])
    meanings = {fold(name): name for name in (KEEP, *MEANINGS)}
    meaning, number = (meanings[fold(text)], "") if fold(text) in meanings else recognise(text)
    key = _job_key(text)
    if remark or not (key or meaning in meanings.values()):
        raise InputError(
            f"columns.{heading}: {shown(to)} is neither a job key, such as loads.0.value, nor a column's meaning. "
            + choices(text, meanings.values())
        )
    return Column(heading, key, meaning if meaning in meanings.values() else None, unit, number, mapped=True)


def _split_unit(heading: str) -> tuple[str, str, str]:
    """The words, the unit, and any other words in brackets, of "Length [mm]", "span_m" or "UDL (ULS, kN/m)"."""
    heading = re.sub(r"\[(\d+)\]", r".\1", heading)
    bracket = r"[\[(]([^\[\]()]*)[\])]"
    parts = [as_unit(part) for inside in re.findall(bracket, heading) for part in inside.split(",")]
    text = " ".join(re.sub(bracket, " ", heading).split()).strip("#:* ")
    unit = next(filter(units.is_unit, parts), "")
    suffixed = re.fullmatch(r"(.*?)(?: in |, | / |[ _])([^ _]+)", text) or re.fullmatch(r"([^/]*)/(.+)", text)
    if not unit and suffixed and units.is_unit(as_unit(suffixed[2])) and suffixed[2] not in ("lb", "Lb", "LB"):
        text, unit = suffixed[1], as_unit(suffixed[2])
    return text, unit, " ".join(part for part in parts if part and part != unit)


def as_unit(text: str) -> str:
    """A unit as it stands in a heading. A column of feet and inches has its bare numbers in feet."""
    text = re.sub(r"\b([kKM]) (N|Pa|Nm)\b", r"\1\2", text.strip("[]() "))
    return "" if text in ("-", "–") else "ft" if re.fullmatch(r"(ft|feet)[ .,&/-]+in\w*\.?", text.casefold()) else text


def _job_key(text: str) -> str | None:
    parts = [fold(part) for part in text.split(".")]
    if parts[0] in JOB_KEYS and all(re.fullmatch(r"\w+", part) for part in parts):
        return ".".join(part.upper() if part in ("e", "g") else part for part in parts)
    return None
