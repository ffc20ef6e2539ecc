"""What every code works with, in N and mm: a section in bending, and a list of steps."""

from typing import Any, NamedTuple

from ltbfe._records import Step
from ltbfe.sections import Section, Sizes, constants
from ltbfe.theory import OutOfRange

MOMENT, FORCE, STRESS, LENGTH, MODULUS, AREA = "kN·m", "kN", "MPa", "mm", "mm³", "mm²"
_SCALES = {MOMENT: 1e6, FORCE: 1e3}


class Bending(NamedTuple):
    """A section with its top in compression, and its material. For timber, `fy` is fm,k."""

    section: Section
    E: float
    fy: float
    rolled: bool
    gamma: float  # the partial factor, or 1/φ

    @property
    def sizes(self) -> Sizes:
        assert self.section.sizes
        return self.section.sizes

    @property
    def elastic_moduli(self) -> tuple[float, float]:
        """To the face in compression, and to that in tension."""
        c, (low, high) = constants(self.section), self.section.faces
        return c.Iy / (high - c.zc), c.Iy / (c.zc - low)

    def require(self, code: str, *shapes: str) -> None:
        if self.section.shape not in shapes:
            raise OutOfRange(f"{code} is not applied to a {self.section.shape.replace('_', ' ')}")


class Steps:
    """A calculation. A formula names earlier steps by their symbols, so that a report can put their numbers in.

    Attributes:
        rows: the steps, in the units that they name.
        keys: figures that a result has under names of their own.
        resistance: the design moment of resistance, in N·mm.
    """

    def __init__(self, **keys: Any) -> None:
        self.rows, self.keys, self.resistance = list[Step](), keys, 0.0

    def __call__(self, symbol: str, value: float, unit: str, clause: str, formula: str = "") -> float:
        """Note a step, and hand its value back."""
        shown = float(value) / _SCALES.get(unit, 1)
        self.rows.append(Step(symbol=symbol, value=shown, unit=unit, clause=clause, formula=formula))
        return float(value)

    def critical(self, symbol: str, mcr: float) -> float:
        self.keys["mcr_kNm"] = mcr / 1e6
        return self(symbol, mcr, MOMENT, "", "the elastic critical moment")

    def end(self, symbol: str, value: float, clause: str, formula: str) -> "Steps":
        self.resistance = self(symbol, value, MOMENT, clause, formula)
        return self
