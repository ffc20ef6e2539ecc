"""Numbers as the user is shown them: rounded, and in the job's own system of units."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from ltbfe.job._fields import fold, lookup
from ltbfe.job.units import DENSITY, FORCE, LINE_LOAD, MOMENT, SIZE, SPAN, STRESS, Kind, in_system

_KINDS = {
    "size": SIZE, "span": SPAN, "force": FORCE, "line load": LINE_LOAD, "moment": MOMENT, "stress": STRESS,
    "density": DENSITY,
}  # fmt: skip


def figure(value: float | None, digits: int = 4) -> str:
    """A number to `digits` significant digits, without an exponent unless it is extreme."""
    if value is None:
        return "-"
    if not 1e-4 <= abs(value) < 1e7:
        return f"{value:.{digits}g}"
    return f"{value:.{max(digits - 1 - math.floor(math.log10(abs(value))), 0)}f}"


class Display(NamedTuple):
    """Shows values that are held in the SI units of a job's bare numbers: mm, m, kN, kN·m and MPa.

    >>> Display("us").given(6.096, "span"), Display("si").result(235.249, "moment")
    ('20 ft', '235.2 kN·m')
    """

    system: str = "si"

    def unit(self, kind: str | Kind) -> str:
        return getattr(_kind(kind), self.system).replace("*", "·").replace("3", "³")

    def number(self, value: float, kind: str | Kind) -> float:
        return in_system(value, _kind(kind), self.system)

    def given(self, value: float, kind: str | Kind) -> str:
        """An input, with no trailing zeros."""
        return f"{self.bare(value, kind)} {self.unit(kind)}"

    def bare(self, value: float, kind: str | Kind) -> str:
        text = figure(self.number(value, kind), 5 if self.system == "si" else 4)
        return text.rstrip("0").rstrip(".") if "." in text and "e" not in text else text

    def result(self, value: float, kind: str | Kind) -> str:
        """A result, to four digits."""
        return f"{figure(self.number(value, kind))} {self.unit(kind)}"

    def section_constant(self, value: float, power: int) -> tuple[str, str]:
        """A constant in mm to this power, as the number and the unit that section tables use."""
        size, unit = (25.4, "in") if self.system == "us" else (1, "mm") if power == 1 else (10, "cm")
        return figure(value / size**power), unit + ("", "²", "³", "⁴", "⁵", "⁶")[power - 1]


def _kind(kind: str | Kind) -> Kind:
    return _KINDS[kind] if isinstance(kind, str) else kind


def display_of(keys: Mapping[str, Any]) -> Display:
    """The display that a job's keys ask for, before they are validated."""
    return Display(
        "us" if fold(str(lookup(keys, "display_units") or lookup(keys, "units"))) in ("us", "imperial") else "si"
    )
