"""A member as the codes see it: its sections in bending, segments, and buckling length in its own plane."""

import math
from collections.abc import Callable, Iterator, Mapping
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ltbfe._arrays import Array
from ltbfe.design._steps import Bending
from ltbfe.design.en1993_general import Place
from ltbfe.job import GRADES, Job
from ltbfe.member import RIGID, Beam
from ltbfe.sections import Section, flanged
from ltbfe.theory import Diagram, OutOfRange, Segment

_PLACES = 8  # intervals of a taper at which its cross-section is checked


class Member(NamedTuple):
    """Attributes:
    moments: under the loads as given.
    axial: the compression at places along the beam, under those loads.
    critical: the moments at buckling, or None if it cannot buckle as a member.
    factor: on all the loads, at buckling.
    segments: of `critical`, or none if the beam cannot be seen that way.
    methods: the published formulas.
    """

    job: Job
    beam: Beam
    moments: Diagram
    axial: Callable[[Array], Array]
    critical: Diagram | None
    factor: float | None
    segments: list[Segment]
    methods: Mapping[str, Any]

    def bending(self, section: Section, sign: float) -> Bending:
        """The section under a sagging (+1) or hogging (-1) moment."""
        assert self.job.design
        material, code = self.job.material, self.job.design.code
        if section.sizes is None:
            raise OutOfRange(
                f"{code} is not applied to a {section.shape.replace('_', ' ').replace('plates', 'section of plates')}"
            )
        if sign < 0 and section.sizes != section.sizes.flipped():
            section = flanged(section.sizes.flipped())
        strength = material.fy or GRADES[material.grade or ""].fm or 0.0
        return Bending(section, material.E, strength, self.job.fabrication == "rolled", self.job.design.gamma_m)

    def ways(self, diagram: Diagram) -> Iterator[tuple[Bending, float, float]]:
        """For hogging and for sagging, if the diagram has it: the section, that sign, and the largest moment."""
        for moment, sign in zip(diagram.extremes, (-1, 1), strict=True):
            if sign * moment > 1e-6 * diagram.largest:
                yield self.bending(self.beam.structure.profile.sections[0], sign), sign, abs(moment)

    def places(self) -> Iterator[Place]:
        """Along a taper, the ends of eight intervals each take the largest forces beside them."""
        profile, (x, moments) = self.beam.structure.profile, self.moments.outline(256)
        axial = self.axial(np.clip(x, 1e-6, profile.length - 1e-6))
        for (start, end), (first, last) in zip(pairwise(profile.knots), pairwise(profile.sections), strict=True):
            for share in np.linspace(0, 1, _PLACES + 1).tolist() if first != last else [0.5]:
                at, reach = start + share * (end - start), (end - start) / (2 if first == last else 4 * _PLACES**2)
                near = (np.abs(x - at) <= reach) | (np.abs(x - at) == np.abs(x - at).min())
                for index in {
                    np.flatnonzero(near)[pick(v[near])] for v in (moments, axial) for pick in (np.argmin, np.argmax)
                }:
                    bending = self.bending(first.towards(last, share), moments[index])
                    yield Place(float(x[index]), bending, float(axial[index]), abs(float(moments[index])))

    def euler_load(self) -> float:
        """Ncr in the plane of bending, on the safe side: the least Iy, hinges at the supports, and overhangs free."""
        structure = self.beam.structure
        held = [r for r in structure.restraints if r.stiffness("vertical") == RIGID]
        places = sorted({x for restraint in held for x in (restraint.start, restraint.end)})
        if not places:
            raise OutOfRange("a beam on springs alone has no buckling length in its own plane")
        span = max(np.diff(places), default=0.0)
        overhang = max(places[0], structure.length - places[-1])
        inertia = np.min(structure.profile.constants(np.array(structure.profile.knots)).Iy)
        return float(math.pi**2 * structure.E * inertia / (span + 2 * overhang) ** 2)
