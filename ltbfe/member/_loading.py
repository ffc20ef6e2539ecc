"""Loads in N and mm, reduced to four kinds."""

from typing import NamedTuple

from ltbfe.member._profile import Height


class Force(NamedTuple):
    """Positive downward."""

    x: float
    value: float
    height: Height = "shear_centre"


class Line(NamedTuple):
    """A downward line load that varies linearly."""

    start: float
    end: float
    first: float
    last: float
    height: Height = "shear_centre"


class Couple(NamedTuple):
    """Positive clockwise with x to the right and z up: the bending moment jumps up by its value."""

    x: float
    value: float


class Loading(NamedTuple):
    forces: tuple[Force, ...] = ()
    lines: tuple[Line, ...] = ()
    couples: tuple[Couple, ...] = ()
    axial: float = 0.0  # compression, on the centroids of both ends

    def plus(self, other: "Loading") -> "Loading":
        return Loading(*(a + b for a, b in zip(self, other, strict=True)))  # type: ignore[operator]

    @property
    def empty(self) -> bool:
        return not any(self)

    @property
    def positions(self) -> list[float]:
        """Where the moment diagram has a kink, a jump or a change of curvature."""
        ends = [x for line in self.lines for x in line[:2]]
        return [*(force.x for force in self.forces), *(couple.x for couple in self.couples), *ends]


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
