"""The keys that change a member's plates: `copes`, `cover_plates`, `longitudinal_stiffeners` and `corrugation`."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, model_validator

from ltbfe.job._fields import READING, BadKey, Height, Position, Size, Table, chooser, one_of
from ltbfe.job._fittings import Sides
from ltbfe.job._loads import Stretch

Flange = Annotated[
    str, BeforeValidator(chooser("top_flange", "bottom_flange", top="top_flange", bottom="bottom_flange"))
]
_CORRUGATION_SIZES = {"trapezoid": ("flat", "run"), "sine": ("wavelength",)}


class CopeSpec(Table):
    at: Position
    length: Size
    depth: Size
    on: Flange = "top_flange"

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.at not in (0, READING.get().length):
            raise BadKey("at", f'a cope is at an end of the beam, 0 or "100%", and not at {self.at:g} m')
        return self


class CoverPlateSpec(Stretch):
    on: Flange
    b: Size
    t: Size


class LongitudinalStiffenerSpec(Stretch):
    height: Height
    t: Size
    width: Size | None = None
    sides: Sides = "both"


class CorrugationSpec(Table):
    shape: Annotated[str, one_of(*_CORRUGATION_SIZES, trapezoidal="trapezoid", sinusoidal="sine")]
    flat: Size | None = None
    run: Size | None = None
    wavelength: Size | None = None
    depth: Size

    @classmethod
    def _complete(cls, data: dict[str, Any]) -> dict[str, Any]:
        return {"shape": "sine" if "wavelength" in data else "trapezoid"} | data

    @model_validator(mode="after")
    def _check(self) -> Self:
        for key in ("flat", "run", "wavelength"):
            if (getattr(self, key) is not None) != (belongs := key in _CORRUGATION_SIZES[self.shape]):
                raise BadKey(key, "is missing" if belongs else f"does not apply to the shape {self.shape}")
        return self
