"""The class of a cross-section in bending."""

import math
from typing import NamedTuple

from ltbfe.design._steps import Bending
from ltbfe.sections import constants, moduli

# EN 1993-1-1, Table 5.2: the largest width over thickness in classes 1, 2 and 3, over ε, in uniform compression.
_OUTSTAND, _INTERNAL = (9.0, 10.0, 14.0), (33.0, 38.0, 42.0)
# IS 800:2007, Table 2: the largest width over thickness in classes 1, 2 and 3, over ε.
_IS800_OUTSTAND = {"rolled": (9.4, 10.5, 15.7), "welded": (8.4, 9.4, 13.6)}
_IS800_STEM, _IS800_CHANNEL_WEB = (8.4, 9.4, 18.9), (42.0, 42.0, 42.0)


class Part(NamedTuple):
    """A compressed plate: its width over thickness, and the largest allowed in classes 1, 2 and 3."""

    name: str
    ratio: float
    limits: tuple[float, ...]

    @property
    def section_class(self) -> int:
        return 1 + sum(self.ratio > limit for limit in self.limits)


def worst_part(b: Bending, axial: float = 0.0, moment: float = 0.0, indian: bool = False) -> Part:
    """The plate that decides the class. The `moment` matters only beside an `axial` compression.

    EN 1993-1-1 Table 5.2, or IS 800:2007 Table 2. A tee's stem counts as an outstand in uniform
    compression, which is on the safe side.
    """
    s, section = b.sizes, b.section
    outstand = _IS800_OUTSTAND["rolled" if b.rolled else "welded"] if indian else _OUTSTAND
    bottom, top = section.faces
    low, high = bottom + s.tf_bottom + s.r * bool(s.tf_bottom), top - s.tf_top - s.r * bool(s.tf_top)
    if not s.tf_top:
        parts = [Part("stem", s.h / s.tw, _IS800_STEM) if indian else Part("stem", (high - low) / s.tw, outstand)]
    else:
        width = (s.b_top - s.tw) / s.sides - s.r
        if indian:
            width = s.b_top / s.sides if b.rolled else width + s.r
        parts = [Part("flange", width / s.tf_top, outstand)]
        if section.shape == "box":
            parts = [Part("flange", (s.b_top - 2 * s.tw - 2 * s.r) / s.tf_top, _INTERNAL)]
        # The shares of the web that are in compression, when it is plastic and when it is elastic.
        c = constants(section)
        plastic = min((high - moduli(section).plastic_axis + axial / (2 * s.tw * b.fy)) / (high - low), 1.0)
        elastic = (high - c.zc + (axial / c.A * c.Iy / max(moment, 1e-9) if axial else 0)) / (high - low)
        if indian and section.shape == "channel":
            parts.append(Part("web", (high - low) / s.tw, _IS800_CHANNEL_WEB))
        elif elastic > 0:
            parts.append(Part("web", (high - low) / s.tw, _web_limits(max(plastic, 1e-6), elastic, indian)))
    epsilon = math.sqrt((250 if indian else 235) / b.fy)
    scaled = [part._replace(limits=tuple(epsilon * limit for limit in part.limits)) for part in parts]
    return max(scaled, key=lambda part: (part.section_class, part.ratio / part.limits[2]))


def _web_limits(plastic: float, elastic: float, indian: bool) -> tuple[float, ...]:
    if indian:  # the table is for a neutral axis at mid-depth; a lower one counts as a web twice its depth
        first, second, third = 42 / max(plastic, 0.5), 52.5 / max(plastic, 0.5), 63 / max(elastic, 0.5)
    else:
        psi = round(1 - 1 / elastic, 9)
        third = 42 / (0.67 + 0.33 * psi) if psi > -1 else 62 * (1 - psi) * math.sqrt(-psi)
        deep = plastic > 0.5 + 1e-9
        first, second = (396 / (13 * plastic - 1), 456 / (13 * plastic - 1)) if deep else (36 / plastic, 41.5 / plastic)
    return min(first, third), min(second, third), third
