"""The `section` key."""

from collections.abc import Mapping
from functools import cached_property
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from ltbfe import sections
from ltbfe._errors import shown
from ltbfe.job import _proportions, units
from ltbfe.job._fields import BadKey, Position, Radius, Size, Table, chooser, listed, number, one_of, quantity

_FLANGES = ("b_top", "tf_top", "b_bottom", "tf_bottom")
_ROLLED = ("r", "slope", "r_toe")
_KEYS = {  # those that a shape needs, and those that it may have
    "I": (("h", "tw", *_FLANGES), _ROLLED),
    "tee": (("h", "b", "tf", "tw"), (*_ROLLED, "flange")),
    "channel": (("h", "b", "tf", "tw"), _ROLLED),
    "rectangle": (("h", "b"), ()),
    "box": (("h", "b", "tf", "tw"), ("r",)),
    "lipped_channel": (("h", "b", "lip", "t"), ("r",)),
    "zed": (("h", "b", "lip", "t"), ("r",)),
    "plates": (("lines",), ()),
}
# A key that stands for two.
_SHORT = {"I": {"b": ("b_top", "b_bottom"), "tf": ("tf_top", "tf_bottom")}, "box": {"t": ("tf", "tw")}}
_shape = chooser(*_KEYS, t="tee", z="zed", zee="zed", rhs="box", shs="box")


def _point(value: object) -> tuple[float, float]:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise ValueError(f"needs a point [y, z], not {shown(value)}")
    y, z = (quantity(coordinate, units.SIZE) for coordinate in value)
    if max(abs(y), abs(z)) > 1e5:
        raise ValueError(f"{shown(value)} is past the limit of 100 m")
    return y, z


class MidLineSpec(Table):
    start: Annotated[tuple[float, float], BeforeValidator(_point)] = Field(alias="from")
    to: Annotated[tuple[float, float], BeforeValidator(_point)]
    t: Size


class SectionSpec(Table):
    """One cross-section: a catalogue name, or a shape and its dimensions."""

    at: Position | None = None
    name: str | None = None
    shape: Annotated[str, BeforeValidator(_shape)] | None = None
    h: Size | None = None
    b: Size | None = None
    tf: Size | None = None
    tw: Size | None = None
    b_top: Size | None = None
    tf_top: Size | None = None
    b_bottom: Size | None = None
    tf_bottom: Size | None = None
    t: Size | None = None
    lip: Radius | None = None
    r: Radius | None = None
    r_toe: Radius | None = None
    slope: Annotated[float, number(units.PLAIN, 0, 0.3)] | None = None
    flange: Annotated[str, one_of("top", "bottom")] | None = None
    lines: Annotated[tuple[MidLineSpec, ...], listed(100)] | None = Field(None, alias="plates")

    @classmethod
    def _complete(cls, data: dict[str, Any]) -> dict[str, Any]:
        if "name" in data:
            if extra := sorted(set(data) - {"name", "at"}):
                raise BadKey(extra[0], "cannot be given beside a catalogue name")
            return data | {"name": sections.find(str(data["name"]))}
        try:
            shape = _shape(data.setdefault("shape", "plates" if "plates" in data else "I"))
        except ValueError as error:
            raise BadKey("shape", str(error)) from None
        return {"r": 0.0} | data if "r" in _KEYS[shape][1] else data

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.name:
            return self
        shape = self.shape or "I"
        needed, allowed = _KEYS[shape]
        given = {key for key, value in self if value is not None and value != ()} - {"at", "shape"}
        for short, pair in _SHORT.get(shape, {}).items():
            if short in given and given.issuperset(pair):
                raise BadKey(short, f"cannot be given beside {pair[0]} and {pair[1]}")
            if short not in given and given.isdisjoint(pair):
                needed = (*needed[: needed.index(pair[0])], short, *needed[needed.index(pair[0]) :])
            given = given - {short} | set(pair) if short in given else given
        if missing := [key for key in needed if key not in given]:
            raise BadKey(missing[0].replace("lines", "plates"), "is missing")
        if extra := sorted(given - {*needed, *allowed}):
            raise BadKey(extra[0].replace("lines", "plates"), f"does not apply to the shape {shape}")
        self.section()
        return self

    def section(self) -> sections.Section:
        return self._section

    @cached_property
    def _section(self) -> sections.Section:
        if self.name:
            return sections.named(self.name)
        h, b, t, r = (value or 0.0 for value in (self.h, self.b, self.t, self.r))
        tf, tw = self.tf or t, self.tw or t
        if self.shape == "plates":
            try:
                return _proportions.of_plates(sections.from_midlines([(p.start, p.to, p.t) for p in self.lines or ()]))
            except ValueError as error:
                raise BadKey("plates", str(error)) from None
        if self.shape == "box":
            _proportions.check_box(h, b, tf, tw, r)
            return sections.box(h, b, tf, tw, r)
        if self.shape in ("lipped_channel", "zed"):
            _proportions.check_lipped(h, b, self.lip or 0.0, t, r)
            return sections.lipped(self.shape, h, b, self.lip or 0.0, t, r)
        flanges = self.b_top or b, self.tf_top or tf, self.b_bottom or b, self.tf_bottom or tf
        sizes = sections.Sizes(
            h, tw, *flanges, r, self.slope or 0.0, self.r_toe or 0.0, 1 if self.shape == "channel" else 2
        )
        if self.shape == "rectangle":
            sizes = sections.Sizes(h, b)
        elif self.shape == "tee":
            sizes = sizes._replace(b_bottom=0.0, tf_bottom=0.0)
            sizes = sizes.flipped() if self.flange == "bottom" else sizes
        _proportions.check_flanged(sizes, "b_top" if self.b_top else "b", "b_bottom" if self.b_bottom else "b")
        return sections.flanged(sizes)


def as_list(value: object) -> list[Any]:
    """Every form of the key as a list of tables."""
    entries = value if isinstance(value, list | tuple) else [value]
    if not 1 <= len(entries) <= 100:
        raise ValueError(f"has {len(entries):,} entries: it needs from 1 to the limit of 100")
    if not all(isinstance(entry, str | Mapping) for entry in entries):
        raise ValueError(f"needs a catalogue name, a table of dimensions or a list of them, not {shown(value)}")
    return [{"name": entry} if isinstance(entry, str) else entry for entry in entries]


def check_list(entries: tuple[SectionSpec, ...]) -> tuple[SectionSpec, ...]:
    if len(entries) == 1:
        return entries
    places: list[float] = []
    for index, entry in enumerate(entries):
        if entry.at is None:
            raise BadKey(f"{index}.at", "is missing: each section of a varying beam needs its position")
        if not entries[0].section().can_become(entry.section()):
            raise BadKey(
                f"{index}.shape",
                "the sections of a varying beam must have one shape, with the same plates. So all or none have "
                "sloping flanges, lips or bent corners",
            )
        if places and entry.at < places[-1]:
            raise BadKey(f"{index}.at", "sections must be listed from left to right")
        if places[-2:] == [entry.at] * 2:
            raise BadKey(f"{index}.at", "three sections stand at one position; a step takes two")
        places.append(entry.at)
    return entries
