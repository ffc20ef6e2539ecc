"""The `section` key."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import model_validator

from ltbfe import sections
from ltbfe._errors import shown
from ltbfe.job._fields import BadKey, Position, Radius, Size, Table, fold, one_of

_FLANGES = ("b_top", "tf_top", "b_bottom", "tf_bottom")
_NEEDS = {
    "I": ("h", "tw", *_FLANGES),
    "tee": ("h", "b", "tf", "tw"),
    "channel": ("h", "b", "tf", "tw"),
    "rectangle": ("h", "b"),
}
_MAY_HAVE = {"I": ("r",), "tee": ("r", "flange"), "channel": ("r",), "rectangle": ()}


class SectionSpec(Table):
    """One cross-section: a catalogue name, or a shape and its dimensions."""

    at: Position | None = None
    name: str | None = None
    shape: Annotated[str, one_of(*_NEEDS, t="tee")] | None = None
    h: Size | None = None
    b: Size | None = None
    tf: Size | None = None
    tw: Size | None = None
    b_top: Size | None = None
    tf_top: Size | None = None
    b_bottom: Size | None = None
    tf_bottom: Size | None = None
    r: Radius | None = None
    flange: Annotated[str, one_of("top", "bottom")] | None = None

    @classmethod
    def _complete(cls, data: dict[str, Any]) -> dict[str, Any]:
        if "name" in data:
            if extra := sorted(set(data) - {"name", "at"}):
                raise BadKey(extra[0], "cannot be given beside a catalogue name")
            return data | {"name": sections.find(str(data["name"]))}
        shape = fold(str(data.setdefault("shape", "I")))
        return data if shape == "rectangle" else {"r": 0.0} | data

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.name:
            return self
        shape = self.shape or "I"
        given = {key for key, value in self if value is not None} - {"at", "shape"}
        if shape == "I":
            for short in given & {"b", "tf"}:
                if {f"{short}_top", f"{short}_bottom"} <= given:
                    raise BadKey(short, f"cannot be given beside {short}_top and {short}_bottom")
                given = given - {short} | {f"{short}_top", f"{short}_bottom"}
        for key in _NEEDS[shape]:
            if key not in given:
                short = key.split("_")[0]
                raise BadKey(key if {f"{short}_top", f"{short}_bottom"} & given else short, "is missing")
        if extra := sorted(given - {*_NEEDS[shape], *_MAY_HAVE[shape]}):
            raise BadKey(extra[0], f"does not apply to the shape {shape}")
        _check_proportions(self.plates(), "b_top" if self.b_top else "b", "b_bottom" if self.b_bottom else "b")
        return self

    def plates(self) -> sections.Section:
        if self.name:
            return sections.catalogue()[self.name]
        h, b, tf, tw, r = (value or 0.0 for value in (self.h, self.b, self.tf, self.tw, self.r))
        if self.shape == "rectangle":
            return sections.Section(h, b, shape="rectangle")
        if self.shape == "tee":
            tee = sections.Section(h, tw, b, tf, 0.0, 0.0, r, "tee")
            return tee.flipped() if self.flange == "bottom" else tee
        flanges = self.b_top or b, self.tf_top or tf, self.b_bottom or b, self.tf_bottom or tf
        return sections.Section(h, tw, *flanges, r, self.shape or "I")


def _check_proportions(s: sections.Section, top_key: str, bottom_key: str) -> None:
    if s.shape == "rectangle" and s.h < 2 * s.tw:
        raise BadKey("b", f"a {s.h:g} x {s.tw:g} mm rectangle is too stocky for shells: h must be at least 2 b")
    clear = s.h - s.tf_top - s.tf_bottom
    if clear <= s.tw:
        raise BadKey("h", f"{s.h:g} mm leaves no web deeper than tw = {s.tw:g} mm beside the flanges (tf)")
    flanges = [(top_key, s.b_top, s.tf_top), (bottom_key, s.b_bottom, s.tf_bottom)]
    flanges = [flange for flange in flanges if flange[1]]
    if clear - s.r * len(flanges) <= 1e-3 * s.h:
        raise BadKey("r", f"fillets of {s.r:g} mm do not fit between the flanges")
    for key, b, tf in flanges:
        if b <= 1.001 * s.tw:
            raise BadKey(key, f"the flange ({b:g} mm) must be wider than the web (tw = {s.tw:g} mm)")
        if b <= 1.001 * s.tw + s.sides * s.r:
            raise BadKey("r", f"fillets of {s.r:g} mm do not fit on a flange {b:g} mm wide")
        if b < 2 * tf:
            raise BadKey(key, f"a {b:g} x {tf:g} mm flange is too stocky for shells: b must be at least 2 tf")
        if b > 2000 * tf or b > 20 * s.h:
            raise BadKey(key, f"{b:g} mm is past the limit of 2,000 tf or 20 h. Are the units mixed?")
    if s.h > 2000 * s.tw:
        raise BadKey("tw", f"h/tw = {s.h / s.tw:,.0f} is past the limit of 2,000. Are the units mixed?")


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
        if entry.plates().shape != "I":
            raise BadKey(f"{index}.shape", "only I-sections can vary along the beam")
        if places and entry.at < places[-1]:
            raise BadKey(f"{index}.at", "sections must be listed from left to right")
        if places[-2:] == [entry.at] * 2:
            raise BadKey(f"{index}.at", "three sections stand at one position; a step takes two")
        places.append(entry.at)
    return entries
