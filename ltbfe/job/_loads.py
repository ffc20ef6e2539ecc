"""The `loads` key."""

import re
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from ltbfe._errors import shown
from ltbfe.job import units
from ltbfe.job._fields import (
    READING,
    BadKey,
    Flag,
    Height,
    Position,
    Table,
    by_key,
    chooser,
    listed,
    number,
    one_of,
    quantity,
)

PATTERNS = (
    "end_moments",
    "udl_two_moments",
    "udl_one_moment",
    "point_two_moments",
    "point_one_moment",
    "point_at",
    "two_points",
    "thirds_two_moments",
    "thirds_one_moment",
)

Force = Annotated[float, number(units.FORCE)]
Moment = Annotated[float, number(units.MOMENT)]


def _line_load(value: object) -> float | tuple[float, float]:
    if not isinstance(value, list | tuple):
        return quantity(value, units.LINE_LOAD)
    if len(value) != 2:
        raise ValueError("needs one value, or two for a load that varies linearly")
    return quantity(value[0], units.LINE_LOAD), quantity(value[1], units.LINE_LOAD)


class EndMoments(Table):
    type: Annotated[str, one_of("end_moments")]
    left: Moment = 0.0
    right: Moment = 0.0
    constant: Flag = False


def _offset(value: object) -> str | float:
    if isinstance(value, str) and not re.search(r"\d", value):
        return 0.0 if (name := _named_offset(value)) == "shear_centre" else name
    if abs(offset := quantity(value, units.SIZE)) > 1e5:
        raise ValueError(f"{shown(value)} is past the limit of 100 m from the shear centre")
    return offset


_named_offset = chooser("shear_centre", "centroid", "web", "flange", shear_center="shear_centre")
Offset = Annotated[str | float, BeforeValidator(_offset)]
Direction = Annotated[
    str, one_of("down", "sideways", downward="down", vertical="down", lateral="sideways", horizontal="sideways")
]


class Point(Table):
    type: Annotated[str, one_of("point")]
    value: Force
    at: Position
    height: Height = "shear_centre"
    y: Offset = 0.0
    direction: Direction = "down"
    constant: Flag = False


class Stretch(Table):
    """A table that holds from one place to another, and by default all along."""

    start: Position = Field(alias="from")
    to: Position

    @classmethod
    def _complete(cls, data: dict[str, Any]) -> dict[str, Any]:
        return {"from": 0, "to": "100%"} | data

    @model_validator(mode="after")
    def _check_stretch(self) -> Self:
        check_stretch(self.start, self.to)
        return self


class Udl(Stretch):
    type: Annotated[str, one_of("udl")]
    value: Annotated[float | tuple[float, float], BeforeValidator(_line_load)]
    height: Height = "shear_centre"
    y: Offset = 0.0
    direction: Direction = "down"
    constant: Flag = False


def check_stretch(start: float, end: float) -> None:
    if end - start <= 1e-7 * READING.get().length:
        raise BadKey("to", f"must lie beyond `from`, but the stretch runs from {start:g} m to {end:g} m")


class Torque(Table):
    type: Annotated[str, one_of("torque")]
    value: Moment
    at: Position
    constant: Flag = False


class MomentDiagram(Table):
    type: Annotated[str, one_of("moment_diagram")]
    x: Annotated[tuple[Position, ...], listed(500)]
    values: Annotated[tuple[Moment, ...], listed(500)]
    height: Height = "shear_centre"
    constant: Flag = False

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len(self.x) != len(self.values) or len(self.x) < 2:
            raise BadKey(
                "values",
                f"needs a moment for each of two or more positions, and has {len(self.values)} for {len(self.x)}",
            )
        if list(self.x) != sorted(self.x) or any(a == b for a, b in zip(self.x, self.x[2:], strict=False)):
            raise BadKey("x", "must run from left to right. A position may stand twice, for a jump")
        if (self.x[0], self.x[-1]) != (0, READING.get().length):
            raise BadKey("x", f"must cover the whole beam, from 0 to {READING.get().length:g} m")
        return self


class Couple(Table):
    type: Annotated[str, one_of("moment")]
    value: Moment
    at: Position
    constant: Flag = False


class Axial(Table):
    type: Annotated[str, one_of("axial")]
    value: Force
    constant: Flag = False


class SelfWeight(Table):
    type: Annotated[str, one_of("self_weight")]
    constant: Flag = False


class Pattern(Table):
    type: Annotated[str, one_of("pattern")]
    name: Annotated[str, one_of(*PATTERNS)]
    ratio: Annotated[float, number(units.PLAIN, -1e6, 1e6)]
    height: Height = "shear_centre"
    constant: Flag = False

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.name == "point_at" and not 0 < self.ratio < 1:
            raise BadKey("ratio", f"is a/L for point_at, and must lie between 0 and 1, not {self.ratio:g}")
        if self.name == "two_points" and not 0 < self.ratio <= 0.5:
            raise BadKey("ratio", f"is a/L for two_points: above 0 and at most 0.5, not {self.ratio:g}")
        return self


if TYPE_CHECKING:
    Load = EndMoments | Point | Udl | Couple | Axial | SelfWeight | Pattern | Torque | MomentDiagram
else:
    Load = by_key(
        "type",
        {
            "end_moments": EndMoments,
            "point": Point,
            "udl": Udl,
            "moment": Couple,
            "axial": Axial,
            "self_weight": SelfWeight,
            "pattern": Pattern,
            "torque": Torque,
            "moment_diagram": MomentDiagram,
        },
    )
