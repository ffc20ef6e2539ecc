"""From a row of a schedule to the job keys of its beam."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from ltbfe import sections
from ltbfe._errors import InputError, shown
from ltbfe.job import accepts, display_of, ends_of, fold, lookup, read_supports, share_of_length, units
from ltbfe.schedule._columns import unit_in
from ltbfe.schedule._headings import Column
from ltbfe.schedule._table import CaseTable
from ltbfe.schedule._vocabulary import MEANINGS, PLATE_SIZES

Change = tuple[str, Any]  # a dotted job key, and its value

_KEYS = {"span": "length", "supports": "supports", "fy": "material.fy", "E": "material.E", "G": "material.G"}
_NO_BRACES = ("none", "no", "unbraced", "unrestrained", "ends", "ends_only")
_EVEN_BAYS = {
    **dict.fromkeys(("thirds", "third_points", "1/3_points", "1/3_pts"), 3),
    **dict.fromkeys(("quarters", "quarter_points", "1/4_points", "1/4_pts"), 4),
}
_ROUNDED = 0.02  # of a bay: a shorter last one comes of a rounded spacing, and would clamp the end
_LEAST_MPA = 200  # a bare grade below this is a name, such as "50", and no strength


def key_set_by(column: Column) -> str:
    """The job key that a column changes, or "" for none."""
    if column.key or not column.read:
        return column.key or ""
    if column.meaning in ("udl", "point_load", "point_at", "load_height"):
        return "loads"
    if column.meaning in ("braces_at", "brace_count", "unbraced_length"):
        return "restraints"
    return (_KEYS | {"grade": "material"}).get(column.meaning or "", "section")


class ScheduledBeam:
    """What one row changes in the job, and what its user should be told."""

    def __init__(self, table: CaseTable, cells: list[Any], job: Mapping[str, Any]) -> None:
        self._job, self._table = job, table
        self._cells = [(column, cell) for column, cell in zip(table.columns, cells, strict=True) if column.meaning]
        self.warnings: list[str] = []

    def _all(self, meaning: str) -> list[tuple[Column, Any]]:
        return [(column, self._with_unit(column, cell)) for column, cell in self._cells if column.meaning == meaning]

    def _one(self, meaning: str, default: Any = None) -> Any:
        return next((value for _, value in self._all(meaning) if value is not None), default)

    def _with_unit(self, column: Column, cell: Any) -> Any:
        kind = MEANINGS[column.meaning or ""].kind
        if kind is None or cell is None or unit_in(cell) != "" or ";" in str(cell):
            return cell
        if kind is units.SPAN and isinstance(cell, str) and column.meaning != "span":
            return cell  # a bare fraction may be a share of the span, so the job's own check asks
        return f"{cell} {column.unit or getattr(kind, self._table.system)}"

    def changes(self) -> list[Change]:
        for meaning in ("section", "span"):
            if self._all(meaning) and self._one(meaning, self._one("h") if meaning == "section" else None) is None:
                self.warnings.append(f"The row gives no {meaning}, so it is the job's.")
        found = [(key, self._one(meaning)) for meaning, key in _KEYS.items()]
        found += [*self._section(), *self._grade(), *self._loads(), *self._braces()]
        if not any(column.key == "title" for column in self._table.columns):
            found.append(("title", self._one("mark")))
        return [(key, value) for key, value in found if value is not None]

    def _section(self) -> Iterator[Change]:
        name, sizes = self._one("section"), {key: size for key in PLATE_SIZES if (size := self._one(key)) is not None}
        own = lookup(self._job, "section")
        if name is not None and (not sizes or accepts(sections.find, str(name))):
            if sizes:
                _check_sizes(str(name), sizes)
            yield "section", name
        elif {"h", "b"} == set(sizes) and not isinstance(own, Mapping):
            yield "section", sizes | {"shape": "rectangle"}
        elif isinstance(own, Mapping) and lookup(own, "name") is None:
            yield "section", {key: size for key, size in own.items() if not _replaced(fold(str(key)), sizes)} | sizes
        elif sizes:
            yield "section", sizes

    def _grade(self) -> Iterator[Change]:
        """A grade replaces the job's material, whose fy or E would otherwise override it."""
        if isinstance(grade := self._one("grade"), int | float) and grade >= _LEAST_MPA:
            yield "material.fy", self._one("fy", f"{grade} MPa")
        elif grade is not None:
            yield "material", {"grade": grade}

    def _loads(self) -> Iterator[Change]:
        own = lookup(self._job, "loads") or []
        own = [load for load in (own if isinstance(own, list | tuple) else [own]) if isinstance(load, Mapping)]
        height = self._one("load_height")
        if not self._all("udl") and not self._all("point_load"):
            if height is not None and not any(map(_has_height, own)):
                self.warnings.append("The load position has no effect: none of the job's loads has a height.")
            elif height is not None:
                yield (
                    "loads",
                    [_without(load, "height") | {"height": height} if _has_height(load) else load for load in own],
                )
            return
        loads = [{"type": "udl", "value": value} for _, value in self._all("udl") if not _is_zero(value)]
        places = self._all("point_at")
        for order, (column, value) in enumerate(self._all("point_load")):
            numbered = [at for place, at in places if place.number == column.number]
            at = numbered[0] if len(numbered) == 1 else places[order][1] if order < len(places) else None
            if not _is_zero(value):
                loads.append({"type": "point", "value": value, "at": self._place(at)})
        for load in loads:
            alike = sorted(filter(_has_height, own), key=lambda other: fold(str(lookup(other, "type"))) != load["type"])
            load["height"] = height if height is not None else lookup(alike[0], "height") if alike else None
        if any(load["height"] is None for load in loads):
            self.warnings.append(
                "No load position is given, so the loads act at the shear centre. On the top flange, Mcr is lower."
            )
        yield "loads", loads

    def _place(self, at: Any) -> Any:
        if at is not None and fold(str(at)) not in ("tip", "end", "free_end"):
            return at
        supports = self._one("supports", lookup(self._job, "supports") or "fork")
        left, right = ends_of(read_supports(supports)) if accepts(read_supports, supports) else ("", "")
        share = "50%" if (left == "free") == (right == "free") else "0%" if left == "free" else "100%"
        if at is None:
            self.warnings.append(f"The point load has no place, and was put at {share} of the length.")
        return at if at is not None and share == "50%" else share

    def _braces(self) -> Iterator[Change]:
        places: list[Any] = []
        for column, cell in self._all("braces_at"):
            if fold(str(cell)) in _EVEN_BAYS:
                places += _evenly(_EVEN_BAYS[fold(str(cell))])
            elif cell is not None and fold(str(cell)) not in _NO_BRACES and not _is_zero(cell):
                places += [self._with_unit(column, _number(place)) for place in str(cell).split("; ")]
        for column, count in self._all("brace_count"):
            if count is not None and count not in range(201):
                raise InputError(f"column {shown(column.name)}: needs a whole number up to 200, not {shown(count)}.")
            places += _evenly(int(count or 0) + 1)
        for column, spacing in self._all("unbraced_length"):
            if spacing is not None and not places:
                places = self._spaced(column, spacing)
            elif spacing is not None:
                self.warnings.append(
                    f"The column {shown(column.name)} is not used in this row, which places its braces."
                )
        if places:
            own = lookup(self._job, "restraints") or []
            braces = [{"at": place, "fix": ["lateral", "twist"]} for place in places]
            yield "restraints", [*(own if isinstance(own, list | tuple) else [own]), *braces]

    def _spaced(self, column: Column, spacing: Any) -> list[str]:
        system = display_of({"units": lookup(self._job, "units")}).system
        try:
            length = units.convert(self._one("span", lookup(self._job, "length")), units.SPAN, system)
        except ValueError:
            return []  # the job's own check names the fault in the length
        try:
            share = 1.0 if fold(str(spacing)) in ("span", "full", *_NO_BRACES) else share_of_length(spacing)
            share = units.convert(spacing, units.SPAN) / length if share is None else share
            if share > 1 + _ROUNDED:
                raise ValueError(f"{shown(spacing)} is longer than the beam")
            if share < 1 / 201:
                raise ValueError(f"{shown(spacing)} means a beam held all along, which does not buckle sideways")
        except (ValueError, ZeroDivisionError) as error:
            raise InputError(f"column {shown(column.name)}: {error}.") from None
        return [f"{n * share * length:.12g} m" for n in range(1, math.ceil(1 / share * (1 - _ROUNDED * share)))]


def _number(text: str) -> Any:
    try:
        return float(text)
    except ValueError:
        return text


def _evenly(bays: int) -> list[str]:
    return [f"{n}L/{bays}" for n in range(1, bays)]


def _is_zero(value: Any) -> bool:
    return value is None or (unit_in(value) is not None and units.split(str(value))[0] == 0)


def _has_height(load: Mapping[str, Any]) -> bool:
    kind = fold(str(lookup(load, "type")))
    return kind in ("udl", "point") or (kind == "pattern" and fold(str(lookup(load, "name"))) != "end_moments")


def _without(table: Mapping[str, Any], key: str) -> dict[str, Any]:
    return {name: value for name, value in table.items() if fold(str(name)) != key}


def _replaced(key: str, sizes: Mapping[str, Any]) -> bool:
    """Whether the row's sizes take the place of this key of the job's section."""
    both = f"{key}_top" in sizes and f"{key}_bottom" in sizes
    return key in sizes or key.split("_")[0] in sizes or both


def _check_sizes(name: str, sizes: Mapping[str, Any]) -> None:
    """Sizes beside a catalogue name must be that section's."""
    section = sections.entry(sections.find(name).split("+")[0]).sizes
    for key, size in sizes.items():
        own = getattr(section, f"{key}_top" if key in ("b", "tf") else key)
        if key != "r" and not (
            accepts(lambda v: units.convert(v, units.SIZE), size)
            and math.isclose(units.convert(size, units.SIZE), own, rel_tol=0.05)
        ):
            raise InputError(
                f"section.{key}: {shown(size)} is not the {own:g} mm of {name}. Give the name or the sizes."
            )
