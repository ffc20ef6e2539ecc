"""A beam as a designer sees it: unbraced segments, each with its diagram and effective lengths."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ltbfe.member import IN_PLANE, RIGID, Beam, Restraint, Structure
from ltbfe.theory._diagram import Diagram
from ltbfe.theory._patterns import OutOfRange


class Segment(NamedTuple):
    structure: Structure
    diagram: Diagram
    k: float
    kw: float
    zg: float = 0.0  # the loads' height, positive where it destabilises; the worst if they differ

    @property
    def torsion(self) -> float:
        """π/L √(EIw/GIt)."""
        s, c = self.structure, self.structure.profile.start
        return math.pi / self.diagram.length * math.sqrt(s.E * c.Iw / (s.G * c.It))

    def moment(self, offset: float = 0.0) -> float:
        """Mcr for C1 = 1, with `offset` = C2 zg - C3 zj. Mathew et al., Eq. 14; with no offset, Serna's Eq. 1."""
        s, c = self.structure, self.structure.profile.start
        euler = math.pi**2 * s.E * c.Iz / (self.k * self.diagram.length) ** 2
        return euler * (math.sqrt((self.k / self.kw) ** 2 * c.Iw / c.Iz + s.G * c.It / euler + offset**2) - offset)

    @property
    def sign(self) -> float:
        """+1 if the top flange is the one that the codes take as compressed, or -1."""
        left, _, middle, _, right = self.diagram.quarters
        bulge = middle - (left + right) / 2
        return math.copysign(1, bulge if abs(bulge) > 1e-4 * self.diagram.largest else left + right)


def segments(beam: Beam, diagram: Diagram) -> list[Segment]:
    """The segments that carry moment. Raises `OutOfRange` if the beam cannot be seen that way."""
    structure = beam.structure
    if not structure.profile.prismatic:
        raise OutOfRange("the section varies along the beam")
    held: dict[float, set[str]] = {}
    for restraint in structure.restraints:
        if words := _out_of_plane(structure, restraint, diagram):
            held.setdefault(restraint.start, set()).update(words)
    if not all({"lateral", "twist"} <= held.get(x, set()) for x in (0.0, structure.length)):
        raise OutOfRange("an end of the beam is not held against moving sideways and twisting")
    if not all({"lateral", "twist"} <= words for words in held.values()):
        raise OutOfRange("a restraint is not a full brace")
    k = kw = 1.0
    if len(held) == 2:
        left, right = held.values()
        if left != right:
            raise OutOfRange("the two ends are held differently")
        k, kw = (0.5 if word in left else 1.0 for word in ("lateral_rotation", "warping"))
    parts = [diagram.between(a, b) for a, b in pairwise(sorted(held))]
    return [Segment(structure, p, k, kw, _height(beam, p)) for p in parts if p.largest > 1e-6 * diagram.largest]


def _out_of_plane(structure: Structure, restraint: Restraint, diagram: Diagram) -> set[str]:
    holds = {word: k for word, k in restraint.holds if word not in IN_PLANE}
    if holds and (restraint.continuous or min(holds.values()) < RIGID or restraint.on != "section"):
        raise OutOfRange("a restraint is continuous, elastic or on one flange")
    if set(holds) == {"lateral"}:  # holding the compression flange counts as a brace
        x, profile = np.array(restraint.start), structure.profile
        above = (profile.level(restraint.height, x) - profile.level("web", x)) / profile.depth
        if above * np.sign(diagram(x)) > 0.4 and abs(diagram(x)) > 1e-6 * diagram.largest:
            return {"lateral", "twist"}
    return set(holds)


def _height(beam: Beam, part: Diagram) -> float:
    loading = beam.loading.plus(beam.constant)
    loads = [(f.height, f.value) for f in loading.forces if part.start < f.x < part.end]
    loads += [(q.height, q.first + q.last) for q in loading.lines if q.start < part.end and q.end > part.start]
    level, x = beam.structure.profile.level, np.array(0.0)
    heights = {(height, math.copysign(1, value)) for height, value in loads if value}
    return max((sign * float(level(height, x) - level("shear_centre", x)) for height, sign in heights), default=0.0)
