"""The `restraints`, `stiffeners` and `openings` keys."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from ltbfe.job import units
from ltbfe.job._fields import (
    BadKey,
    Height,
    Position,
    Radius,
    Size,
    Table,
    accepts,
    chooser,
    listed,
    one_of,
    quantity,
    whole,
)
from ltbfe.job._loads import check_stretch

# Each movement, with the power of length in its spring's stiffness: kN/m, kN·m/rad, kN·m³/rad.
MOVEMENTS = {"axial": -1, "lateral": -1, "vertical": -1, "twist": 1, "rotation": 1, "lateral_rotation": 1, "warping": 3}
MAX_OPENINGS = 200
SHEAR_PANEL = "shear_panel"  # sheeting: a continuous spring against turning on plan, at the restraint's height
_SYNONYMS = {"torsion": "twist", "torsional": "twist", "sideways": "lateral", "warp": "warping"}
_movement, _sprung = chooser(*MOVEMENTS, **_SYNONYMS), chooser(*MOVEMENTS, SHEAR_PANEL, **_SYNONYMS)
_on = chooser("section", "top_flange", "bottom_flange", top="top_flange", bottom="bottom_flange")
FACE_OF = {"section": "shear_centre", "top_flange": "top", "bottom_flange": "bottom"}  # the default height, by `on`


def spring_power(movement: str, continuous: bool) -> int:
    """A spring's stiffness is a force times this power of length."""
    return 0 if movement == SHEAR_PANEL else MOVEMENTS[movement] - continuous


def spring_kind(movement: str, continuous: bool) -> units.Kind:
    power = spring_power(movement, continuous)

    def unit(force: str, length: str) -> str:
        return force if power == 0 else f"{force}{'*' if power > 0 else '/'}{length}{abs(power)}".rstrip("1")

    return units.Kind("a stiffness", unit("kN", "m"), unit("kip", "ft"))


class RestraintSpec(Table):
    at: Position | None = None
    start: Position | None = Field(None, alias="from")
    to: Position | None = None
    fix: Annotated[
        tuple[Annotated[str, BeforeValidator(_movement)], ...],
        listed(20),
        AfterValidator(lambda words: tuple(word for word in MOVEMENTS if word in words)),
    ] = ()
    springs: tuple[tuple[str, float], ...] = ()
    on: Annotated[str, BeforeValidator(_on)] = "section"
    height: Height
    bearing: Height | None = None

    @classmethod
    def _complete(cls, data: dict[str, Any]) -> dict[str, Any]:
        if "at" in data and ("from" in data or "to" in data):
            raise BadKey("at", "cannot be given beside `from` and `to`")
        if "at" not in data and not ("from" in data and "to" in data):
            raise BadKey("at", "is missing: give `at`, or both `from` and `to`")
        given, springs = data.get("springs", {}), {}
        if not isinstance(given, Mapping):
            raise BadKey("springs", "needs a table of stiffnesses, such as {lateral = 500}")
        for word, value in given.items():
            try:
                name = _sprung(word)
                if name == SHEAR_PANEL and "at" in data:
                    raise ValueError("sheeting runs along the beam, so it needs `from` and `to`")
                if name in springs:
                    raise ValueError("is given twice")
                springs[name] = quantity(value, spring_kind(name, "at" not in data))
                if springs[name] < 0:
                    raise ValueError("a stiffness cannot be negative")
            except ValueError as error:
                raise BadKey(f"springs.{word}", str(error)) from None
        on = _on(data["on"]) if accepts(_on, data.get("on")) else "section"
        return {"height": FACE_OF[on]} | data | {"springs": sorted(springs.items())}

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.start is not None and self.to is not None:
            check_stretch(self.start, self.to)
        if not self.fix and not self.springs:
            raise BadKey("fix", f"is missing: give `fix` or `springs`, out of {', '.join(MOVEMENTS)}")
        for word, _ in self.springs:
            if word in self.fix:
                raise BadKey(f"springs.{word}", "is in `fix` too: a movement is either rigid or on a spring")
        return self

    @property
    def words(self) -> set[str]:
        """The movements that it holds, rigidly or by a spring."""
        return {*self.fix, *dict(self.springs)}


_side = chooser("both", "left", "right", one="left", **{"1": "left", "2": "both"})
Sides = Annotated[str, BeforeValidator(lambda value: _side(str(value) if value in (1, 2) else value))]


class StiffenerSpec(Table):
    at: Position
    t: Size
    width: Size | None = None
    sides: Sides = "both"


_OPENING_SIZES = {"circle": {"diameter"}, "rectangle": {"length", "depth", "radius"}, "hexagon": {"length", "depth"}}


class OpeningSpec(Table):
    shape: Annotated[str, one_of(*_OPENING_SIZES)]
    at: Position
    diameter: Size | None = None
    length: Size | None = None
    depth: Size | None = None
    radius: Radius | None = None
    count: Annotated[int, whole(1, MAX_OPENINGS)] = 1
    spacing: Size | None = None
    height: Height | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        for key in ("diameter", "length", "depth", "radius"):
            given, belongs = getattr(self, key) is not None, key in _OPENING_SIZES[self.shape]
            if given and not belongs:
                raise BadKey(key, f"does not apply to a {self.shape}")
            if belongs and not given and key != "radius":
                raise BadKey(key, "is missing")
        length, depth = self.size
        if 2 * (self.radius or 0) > min(length, depth):
            raise BadKey("radius", f"{self.radius:g} mm is more than half the opening's length or depth")
        if self.shape == "hexagon" and length < 1.05 * depth / math.sqrt(3):
            raise BadKey("length", f"a hexagon with sides at 60° needs at least {0.61 * depth:.4g} mm")
        if self.count > 1 and self.spacing is None:
            raise BadKey("spacing", "is missing: a row of openings needs their distance, centre to centre")
        return self

    @property
    def size(self) -> tuple[float, float]:
        """Overall length and depth."""
        return self.diameter or self.length or 0.0, self.diameter or self.depth or 0.0
