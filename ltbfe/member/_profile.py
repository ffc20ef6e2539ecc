"""How the cross-section varies along the beam.

z is measured from the beam's straight line: mid-depth, the top face or the underside.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ltbfe._arrays import Array, locate
from ltbfe.sections import Constants, Section, constants

Height = str | float  # a name, or a distance above the shear centre

# Along a taper the constants are interpolated between five exact ones, after taking the root that
# makes each nearly linear.
_SAMPLES = (1 - np.cos(np.linspace(0, np.pi, 5))) / 2
_ROOTS = np.array(Constants(A=1, Iy=3, Iz=3, It=3, Iw=5, zj=1, zs=1, zc=1, ys=1, yc=1))


class Dimensions(NamedTuple):
    """A `Section`'s numbers as arrays along the beam, and the level of mid-depth."""

    h: Array
    tw: Array
    b_top: Array
    tf_top: Array
    b_bottom: Array
    tf_bottom: Array
    r: Array
    middle: Array

    @property
    def z_top(self) -> Array:
        """The top flange's mid-surface, or the top edge where there is no flange."""
        return self.middle + (self.h - self.tf_top) / 2

    @property
    def z_bottom(self) -> Array:
        return self.middle - (self.h - self.tf_bottom) / 2


@dataclass(frozen=True)
class Profile:
    """Sections at `knots` from 0 to the length, varying linearly between them."""

    knots: tuple[float, ...]
    sections: tuple[Section, ...]
    align: str = "centre"
    given: Constants | None = None  # in place of the section's own, for tables in dimensionless terms

    @property
    def length(self) -> float:
        return self.knots[-1]

    @cached_property
    def prismatic(self) -> bool:
        return len(set(self.sections)) == 1

    @property
    def shape(self) -> str:
        return self.sections[0].shape

    @cached_property
    def depth(self) -> float:
        """The greatest depth."""
        return max(section.h for section in self.sections)

    @cached_property
    def start(self) -> Constants:
        """The constants at x = 0."""
        return self.given or constants(self.sections[0])

    def dimensions(self, x: Array) -> Dimensions:
        if self.prismatic:
            return Dimensions(*np.multiply.outer(self._table[:, 0], np.ones(np.shape(x))))
        return Dimensions(*(np.interp(x, self.knots, column) for column in self._table))

    def constants(self, x: Array) -> Constants:
        """The constants at each x, with zc the level of the centroid. Numbers if the beam is prismatic."""
        if self.prismatic:
            return self._uniform
        index, share = locate(np.array(self.knots), x)
        values = np.einsum("...p,...pc->c...", share[..., None] ** np.arange(5), self._polynomials[index])
        c = Constants(*(value**root for value, root in zip(values, _ROOTS, strict=True)))
        return c._replace(zc=c.zc + np.interp(x, self.knots, self._table[-1]))

    def level(self, height: Height, x: Array) -> Array:
        """The z of a height at each x."""
        if height in ("top", "bottom"):
            half = self._table[0] / (2 if height == "top" else -2)
            return np.interp(x, self.knots, self._table[-1] + half)
        if height in ("top_flange", "bottom_flange", "web"):
            d = self.dimensions(x)
            return {"top_flange": d.z_top, "bottom_flange": d.z_bottom}.get(height, (d.z_top + d.z_bottom) / 2)
        c = self.constants(x)
        above = -c.zs if height == "centroid" else 0.0 if isinstance(height, str) else height
        return np.zeros(np.shape(x)) + (c.zc + c.zs + above)

    @cached_property
    def _uniform(self) -> Constants:
        return self.start._replace(zc=self.start.zc + self._table[-1, 0])

    @cached_property
    def _table(self) -> Array:
        return np.array([(*section[:7], _middle(section, self.align)) for section in self.sections]).T

    @cached_property
    def _polynomials(self) -> Array:
        samples = [[constants(_between(a, b, s)) for s in _SAMPLES] for a, b in pairwise(self.sections)]
        return np.linalg.solve(np.vander(_SAMPLES, increasing=True), np.array(samples) ** (1 / _ROOTS))


def _middle(section: Section, align: str) -> float:
    return {"centre": 0.0, "top": -0.5, "bottom": 0.5}[align] * section.h


def _between(a: Section, b: Section, share: float) -> Section:
    if share in (0, 1):
        return b if share else a
    h, tw, bt, tt, bb, tb, r = (float(p + share * (q - p)) for p, q in zip(a[:7], b[:7], strict=True))
    return Section(h, tw, bt, tt, bb, tb, r, a.shape)


def make_profile(length: float, places: list[float], sections: list[Section], align: str) -> Profile:
    """The profile through the given sections, constant before the first and after the last.

    Plates cannot jump, so a step becomes a short transition cut from its larger side: flanges
    slope at no more than 1 in 2, and their edges at 1 in 2.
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
        run = _transition(left, right, align)
        if left == right:
            knots.append((x, left))
        elif constants(left).Iy > constants(right).Iy:
            run = min(run, 0.45 * (x - before))
            knots += [(x - run, _between(left, behind, run / (x - before))), (x, right)]
        else:
            run = min(run, 0.45 * (after - x))
            knots += [(x, left), (x + run, _between(right, ahead, run / (after - x)))]
    knots.append((length, groups[-1][1]))
    return Profile(tuple(x for x, _ in knots), tuple(section for _, section in knots), align)


def _transition(left: Section, right: Section, align: str) -> float:
    rise, growth = _middle(left, align) - _middle(right, align), (left.h - right.h) / 2
    widening = max(abs(left.b_top - right.b_top), abs(left.b_bottom - right.b_bottom))
    return max(2 * (abs(rise) + abs(growth)), widening, max(left.h, right.h) / 20)


def snap_distance(depth: float) -> float:
    """Positions nearer to each other than this share one row of nodes."""
    return depth / 100
