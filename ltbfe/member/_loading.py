"""Loads in N and mm, reduced to a few kinds."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ltbfe.member._profile import Height

Offset = str | float  # a distance towards +y from the shear centre, or "centroid", "web" or "flange"


class Force(NamedTuple):
    x: float
    value: float
    height: Height = "shear_centre"
    y: Offset = 0.0


class Line(NamedTuple):
    """A line load that varies linearly."""

    start: float
    end: float
    first: float
    last: float
    height: Height = "shear_centre"
    y: Offset = 0.0


class Couple(NamedTuple):
    x: float
    value: float


class Loading(NamedTuple):
    forces: tuple[Force, ...] = ()  # positive downward
    lines: tuple[Line, ...] = ()
    couples: tuple[Couple, ...] = ()  # clockwise with x to the right and z up: the bending moment jumps up by each
    axial: float = 0.0  # compression, on the centroids of both ends
    side_forces: tuple[Force, ...] = ()  # positive towards +y
    side_lines: tuple[Line, ...] = ()
    torques: tuple[Couple, ...] = ()  # about +x, so turning +y upward

    def plus(self, other: "Loading") -> "Loading":
        return Loading(*(a + b for a, b in zip(self, other, strict=True)))  # type: ignore[operator]

    @property
    def empty(self) -> bool:
        return not any(self)

    @property
    def positions(self) -> list[float]:
        """Where a diagram of internal forces has a kink, a jump or a change of curvature."""
        points = [force.x for force in self.forces + self.side_forces] + [c.x for c in self.couples + self.torques]
        return [*points, *(x for line in self.lines + self.side_lines for x in line[:2])]

    @property
    def sideways(self) -> bool:
        """Whether it has a sideways load or a torque."""
        return bool(self.side_forces or self.side_lines or self.torques)

    @property
    def offsets(self) -> set[Offset]:
        """Those of the downward loads that do not act through the shear centre."""
        return ({force.y for force in self.forces} | {line.y for line in self.lines}) - {0.0}


def from_diagram(x: Sequence[float], moments: Sequence[float], height: Height, supported: Sequence[float]) -> Loading:
    """The loads that make a diagram of straight lines: a force at each kink, and a couple at each jump.

    The forces at the `supported` places are left to the reactions.
    """
    points = [(x[0], 0.0), *zip(x, moments, strict=True), (x[-1], 0.0)]
    couples, forces = [], dict.fromkeys(x, 0.0)
    for (a, left), (b, right) in pairwise(points):
        if a == b:
            couples += [Couple(a, right - left)] * (right != left)
        else:
            forces[a] -= (right - left) / (b - a)
            forces[b] += (right - left) / (b - a)
    noise = 1e-9 * max(map(abs, forces.values()))
    kept = [
        Force(place, value, height) for place, value in forces.items() if abs(value) > noise and place not in supported
    ]
    return Loading(forces=tuple(kept), couples=tuple(couples))


def end_moments(length: float, left: float, right: float) -> Loading:
    """Sagging moments at the ends."""
    return Loading(couples=tuple(c for c in (Couple(0.0, left), Couple(length, -right)) if c.value))


def pattern(name: str, ratio: float, length: float, height: Height = "shear_centre") -> Loading:
    """One of the nine patterns of Wong and Driver (2010), with M = 1 kN·m, w = 1 kN/m or P = 1 kN."""
    if name == "end_moments":
        return end_moments(length, 1e6, 1e6 * ratio)
    kind, _, ends = name.partition("_")
    if kind == "udl":
        loading, fixed = Loading(lines=(Line(0.0, length, 1.0, 1.0, height),)), length**2 / 12
    else:
        shares = {"point_at": [ratio], "two_points": [ratio, 1 - ratio]}.get(name)
        shares = shares or ([0.5] if kind == "point" else [1 / 3, 2 / 3])
        loading = Loading(forces=tuple(Force(share * length, 1e3, height) for share in shares))
        fixed = 1e3 * length * (1 / 8 if kind == "point" else 2 / 9)
    # Releasing one end of a symmetrically loaded span raises the other end's moment by half.
    left, right = {"two_moments": (1, 1), "one_moment": (0, 1.5)}.get(ends, (0, 0))
    return loading.plus(end_moments(length, -left * ratio * fixed, -right * ratio * fixed))
