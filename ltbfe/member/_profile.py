"""How the cross-section varies along the beam.

z is measured from the beam's straight line: mid-depth, the top face, the underside or the centroid.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from ltbfe._arrays import Array, locate
from ltbfe.sections import BOTTOM_FLANGE, TOP_FLANGE, Constants, Section, constants

Height = str | float  # a name, or a distance above the shear centre

# Along a taper the constants are interpolated between five exact ones, after taking the root that
# makes each nearly linear.
_SAMPLES = (1 - np.cos(np.linspace(0, np.pi, 5))) / 2
_ROOTS = np.array(Constants(A=1, Iy=3, Iz=3, It=3, Iw=5, zj=1, zs=1, zc=1, ys=1, yc=1, Iyz=1, yj=1))
_STEEPEST_STEP = 2  # a step's plates run at least this far along the beam for each unit that they move
_SHORTEST_STEP = 1 / 20  # of the depth


@dataclass(frozen=True)
class Profile:
    """Sections at `knots` from 0 to the length, varying linearly between them. All have the same plates."""

    knots: tuple[float, ...]
    sections: tuple[Section, ...]
    given: Constants | None = None  # in place of the section's own, for tables in dimensionless terms

    @property
    def length(self) -> float:
        return self.knots[-1]

    @cached_property
    def prismatic(self) -> bool:
        return len(set(self.sections)) == 1

    @cached_property
    def depth(self) -> float:
        """The greatest depth."""
        return max(section.h for section in self.sections)

    @cached_property
    def start(self) -> Constants:
        """The constants at x = 0."""
        return self.given or constants(self.sections[0])

    def section(self, x: float) -> Section:
        index, share = locate(np.array(self.knots), np.array(x))
        return self.sections[index].towards(self.sections[index + 1], float(share))

    def constants(self, x: Array) -> Constants:
        """The constants at each x. They are numbers if the beam is prismatic."""
        if self.prismatic:
            return self.start
        index, share = locate(np.array(self.knots), x)
        values = np.einsum("...p,...pc->c...", share[..., None] ** np.arange(5), self._polynomials[index])
        return Constants(*(value**root for value, root in zip(values, _ROOTS, strict=True)))

    def level(self, height: Height, x: Array) -> Array:
        """The z of a height at each x. Beside a job's heights it takes a flange's name, and "web" for mid-web."""
        if height in self._levels:
            return np.interp(x, self.knots, self._levels[height])
        c = self.constants(x)
        above = -c.zs if height == "centroid" else 0.0 if isinstance(height, str) else height
        return np.zeros(np.shape(x)) + (c.zc + c.zs + above)

    @cached_property
    def _levels(self) -> dict[Height, Array]:
        def of(section: Section) -> tuple[float, ...]:
            web, named = section.skeleton.webs[0], {plate.name: plate.start[1] for plate in section.plates}
            low, high = section.plates[web[0]].start[1], section.plates[web[-1]].end[1]
            return (
                *section.faces,
                named.get(BOTTOM_FLANGE, low),
                named.get(TOP_FLANGE, high),
                low,
                high,
                (low + high) / 2,
            )

        names = "bottom", "top", BOTTOM_FLANGE, TOP_FLANGE, "web_bottom", "web_top", "web"
        return dict(zip(names, np.array(list(map(of, self.sections))).T, strict=True))

    @cached_property
    def _polynomials(self) -> Array:
        def sampled(a: Section, b: Section, length: float) -> Array:
            if length < self.depth / 2:  # a step, which is too short for more than its ends to matter
                return np.outer(1 - _SAMPLES, rooted(a)) + np.outer(_SAMPLES, rooted(b))
            return np.array([rooted(a.towards(b, share)) for share in _SAMPLES])

        def rooted(section: Section) -> Array:
            return np.array(constants(section)) ** (1 / _ROOTS)

        samples = [
            sampled(*pair, length) for pair, length in zip(pairwise(self.sections), np.diff(self.knots), strict=True)
        ]
        return np.linalg.solve(np.vander(_SAMPLES, increasing=True), np.array(samples))


def aligned(sections: list[Section], align: str) -> list[Section]:
    """The sections, moved so that the line named by `align` is at z = 0."""
    if len(set(sections)) == 1:
        return sections
    if align == "centroid":
        return [section.raised(-constants(section).zc) for section in sections]
    return [section.raised({"centre": 0.0, "top": -0.5, "bottom": 0.5}[align] * section.h) for section in sections]


def make_profile(length: float, places: list[float], sections: list[Section]) -> Profile:
    """The profile through the given sections, constant before the first and after the last.

    Plates cannot jump, so a step becomes a short transition, cut from its larger side.
    """
    if len(set(sections)) == 1:
        return Profile((0.0, length), (sections[0],) * 2)
    near = snap_distance(max(section.h for section in sections))
    knots = [(0.0, sections[0]), *zip(places, sections, strict=True), (length, sections[-1])]
    groups: list[tuple[float, Section, Section]] = []  # position, section to its left, section to its right
    for x, section in knots:
        x = length if length - x <= near else x
        if groups and x - groups[-1][0] <= near:
            groups[-1] = (groups[-1][0], groups[-1][1], section)
        else:
            groups.append((x, section, section))
    knots = [(0.0, groups[0][2])]
    for (before, _, behind), (x, left, right), (after, ahead, _) in zip(groups, groups[1:], groups[2:], strict=False):
        if left == right:
            knots.append((x, left))
        elif constants(left).Iy > constants(right).Iy:
            run = min(_transition(left, right), 0.45 * (x - before))
            knots += [(x - run, left.towards(behind, run / (x - before))), (x, right)]
        else:
            run = min(_transition(left, right), 0.45 * (after - x))
            knots += [(x, left), (x + run, right.towards(ahead, run / (after - x)))]
    knots.append((length, groups[-1][1]))
    return Profile(tuple(x for x, _ in knots), tuple(section for _, section in knots))


def _transition(left: Section, right: Section) -> float:
    rise = max(abs(a - b) for a, b in zip(left.faces, right.faces, strict=True))
    widening = max(abs(a[0] - b[0]) for a, b in zip(left.skeleton.vertices, right.skeleton.vertices, strict=True))
    return max(_STEEPEST_STEP * max(rise, widening), _SHORTEST_STEP * max(left.h, right.h))


def snap_distance(depth: float) -> float:
    """Positions nearer to each other than this share one row of nodes."""
    return depth / 100
