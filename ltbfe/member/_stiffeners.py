"""Stiffeners across the web and along it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ltbfe.member._plates import ATTACHED, Plates, Strake
from ltbfe.member._profile import Height, Profile
from ltbfe.member._web_lines import WebLine

LONGITUDINAL = "longitudinal_stiffener"
FULL_WIDTH = 0.95  # a stiffener that reaches this share of the way is taken out to the flange tips


class Stiffener(NamedTuple):
    """A plate across the whole web, on each of these sides (signs of y)."""

    x: float
    t: float
    reach: float | None  # from the middle of the web; None is out to the flange tips
    sides: tuple[int, ...]


class Longitudinal(NamedTuple):
    """A flat plate along the web. It is not joined to the stiffeners that it crosses."""

    start: float
    end: float
    height: Height
    t: float
    reach: float  # from the middle of the web
    sides: tuple[int, ...]

    def weld(self, profile: Profile, key: str) -> WebLine:
        return WebLine(key, self.start, self.end, lambda x: profile.level(self.height, x))


def with_longitudinals(plates: Plates, stiffeners: Sequence[Longitudinal], welds: Sequence[int]) -> Plates:
    for stiffener, weld in zip(stiffeners, welds, strict=True):
        for side in stiffener.sides:
            plates = plates.with_line(plates.lines[:, weld] + [side * stiffener.reach, 0])
            lines = (weld, plates.lines.shape[1] - 1)
            strake = Strake(LONGITUDINAL, (lines[side < 0], lines[side > 0]), ATTACHED, stiffener.start, stiffener.end)
            plates = plates.with_strake(strake, stiffener.t)
    return plates


def with_stiffener_edges(plates: Plates, stiffeners: Sequence[Stiffener]) -> Plates:
    """With a line along each outstand that passes through the edges of the stiffeners which stop short of its tip.

    An outstand that is of several plates already keeps them, and a stiffener joins it at the nearest node.
    """
    narrow = sorted({s.x: s for s in stiffeners if s.reach is not None}.values())
    if not narrow:
        return plates
    plates = plates.with_knots([stiffener.x for stiffener in narrow])
    for end, junction in enumerate(plates.web_edges):
        for side in (-1, 1):
            if len(outstand := plates.outstand(junction, side)) == 1:
                shares = [min((s.reach or 0) / plates.reaches(s.x, side)[end], FULL_WIDTH) for s in narrow]
                share = np.interp(plates.knots, [stiffener.x for stiffener in narrow], shares)[:, None]
                (plate, tip), root = outstand[0], plates.lines[:, junction]
                plates = plates.split(plate, root + share * (plates.lines[:, tip] - root))
    return plates
