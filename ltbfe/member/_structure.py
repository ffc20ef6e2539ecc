"""The unloaded beam, in N and mm."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ltbfe.job import Supports, ends_of
from ltbfe.member._profile import Height, Profile

RIGID = np.inf
IN_PLANE = ("axial", "vertical", "rotation")


class Restraint(NamedTuple):
    """Holds movements at `start`, or from there to `end`. Each has its spring stiffness, or RIGID."""

    start: float
    end: float
    holds: tuple[tuple[str, float], ...]
    height: Height = "shear_centre"
    on: str = "section"
    entry: int | None = None  # its number in the job's `restraints`; None for one of `supports`

    @property
    def continuous(self) -> bool:
        return self.end > self.start

    def stiffness(self, movement: str) -> float:
        return dict(self.holds).get(movement, 0.0)

    @property
    def bearing(self) -> Height:
        """Where the vertical reaction acts. If the section cannot twist, the web takes it evenly."""
        if self.on != "section":
            return self.on
        return "web" if self.stiffness("twist") == RIGID else "shear_centre"


class Stiffener(NamedTuple):
    x: float
    t: float
    width: float | None  # from the face of the web; None is out to the flange tips
    sides: tuple[int, ...]  # signs of y


class Opening(NamedTuple):
    shape: str
    x: float
    z: float
    length: float
    depth: float
    radius: float


@dataclass(frozen=True)
class Structure:
    """Everything that K depends on. Load cases on equal structures share their matrices."""

    profile: Profile
    restraints: tuple[Restraint, ...]
    E: float
    G: float
    nu: float = 0.3
    stiffeners: tuple[Stiffener, ...] = ()
    openings: tuple[Opening, ...] = ()
    distortion: bool = True

    @property
    def length(self) -> float:
        return self.profile.length

    @cached_property
    def landmarks(self) -> tuple[float, ...]:
        """The positions that a mesh must have nodes at."""
        held = [x for restraint in self.restraints for x in restraint[:2]]
        return tuple(sorted({*self.profile.knots, *held, *(stiffener.x for stiffener in self.stiffeners)}))

    @cached_property
    def determinate(self) -> bool:
        """Whether statics alone gives the reactions."""
        held = [(r, word) for r in self.restraints for word, _ in r.holds if word in IN_PLANE]
        return len(held) == 3 and not any(r.continuous for r, _ in held)


_FORK = ("lateral", "vertical", "twist")
_HELD_AT_END = {
    "fork": _FORK,
    "warping-fixed": (*_FORK, "warping"),
    "lateral-fixed": (*_FORK, "lateral_rotation"),
    "lateral-warping-fixed": (*_FORK, "lateral_rotation", "warping"),
    "clamped": (*_FORK, "rotation", "lateral_rotation", "warping"),
}


def supports(name: Supports, length: float) -> list[Restraint]:
    """The restraints that `supports` stands for. The first end that is held is also held along x."""
    held = [(x, _HELD_AT_END[end]) for x, end in zip((0.0, length), ends_of(name), strict=True) if end != "free"]
    return [
        Restraint(x, x, tuple((word, RIGID) for word in ("axial",) * (index == 0) + words))
        for index, (x, words) in enumerate(held)
    ]
