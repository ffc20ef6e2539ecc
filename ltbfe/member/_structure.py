"""The unloaded beam, in N and mm."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ltbfe.job import Supports, ends_of
from ltbfe.member._copes import Cope, coped
from ltbfe.member._corrugation import Corrugation, corrugated
from ltbfe.member._plates import Plates
from ltbfe.member._profile import Height, Profile
from ltbfe.member._stiffeners import Longitudinal, Stiffener, with_longitudinals, with_stiffener_edges
from ltbfe.member._web_lines import with_web_lines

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
    given_bearing: Height | None = None

    @property
    def continuous(self) -> bool:
        return self.end > self.start

    def stiffness(self, movement: str) -> float:
        return dict(self.holds).get(movement, 0.0)

    @property
    def bearing(self) -> Height:
        """Where the vertical reaction acts. By default, if the section cannot twist, the web takes it evenly."""
        if self.given_bearing is not None:
            return self.given_bearing
        if self.on != "section":
            return self.on
        return "web" if self.stiffness("twist") == RIGID else "shear_centre"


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
    copes: tuple[Cope, ...] = ()
    longitudinals: tuple[Longitudinal, ...] = ()
    corrugation: Corrugation | None = None
    hangs: bool = False  # whether nothing but its loads keeps it from rolling over

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash((self.profile, self.restraints, self.stiffeners, self.openings))

    @property
    def length(self) -> float:
        return self.profile.length

    @cached_property
    def plates(self) -> Plates:
        """The plates that run along the beam. Stiffeners across it and openings are added as it is meshed."""
        profile, count = self.profile, len(self.copes)
        wanted = [cope.cut(profile, f"copes.{n}.depth") for n, cope in enumerate(self.copes)]
        wanted += [rib.weld(profile, f"longitudinal_stiffeners.{n}.height") for n, rib in enumerate(self.longitudinals)]
        plates, lines = with_web_lines(Plates.of(profile), wanted)
        plates = with_longitudinals(coped(plates, self.copes, lines[:count]), self.longitudinals, lines[count:])
        if self.corrugation:
            return corrugated(plates, self.corrugation)
        return with_stiffener_edges(plates, self.stiffeners)

    @property
    def beyond_beam_theory(self) -> list[str]:
        """What the member has that beam theory and the formulas leave out."""
        features = {
            "the openings": self.openings,
            "the copes": self.copes,
            "the longitudinal stiffeners": self.longitudinals,
            "the corrugation": self.corrugation,
        }
        return [name for name, present in features.items() if present]

    @cached_property
    def landmarks(self) -> tuple[float, ...]:
        """Where a restraint, a stiffener or a change of section is."""
        return tuple(sorted({*self.profile.knots, *(x for r in self.restraints for x in r[:2]), *self.plate_ends}))

    @property
    def plate_ends(self) -> set[float]:
        """Where a plate begins or ends, or stands across the web."""
        stretches = [cope[:2] for cope in self.copes] + [rib[:2] for rib in self.longitudinals]
        return {0.0, self.length, *(x for ends in stretches for x in ends), *(s.x for s in self.stiffeners)}

    @cached_property
    def determinate(self) -> bool:
        """Whether statics alone gives the reactions in the plane of bending."""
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
