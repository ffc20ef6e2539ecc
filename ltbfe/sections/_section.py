"""A cross-section as data: plates on their mid-lines for the shell, and its exact outline for the constants.

Sizes are in mm. y is sideways, from the middle of the web, and z is up, from mid-depth.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from ltbfe.sections._skeleton import CORNER, Plate, Skeleton

Corner = tuple[float, float, float]  # y, z, and the radius to which it is rounded
Loop = tuple[Corner, ...]  # anticlockwise


class Sizes(NamedTuple):
    """The sizes that design rules and formulas are written in. A missing flange has zero width and thickness.

    A channel's flanges reach out to +y only, and their width includes the web. A sloping flange's
    thickness is that at the middle of its outstand.
    """

    h: float
    tw: float
    b_top: float = 0.0
    tf_top: float = 0.0
    b_bottom: float = 0.0
    tf_bottom: float = 0.0
    r: float = 0.0
    slope: float = 0.0
    r_toe: float = 0.0
    sides: int = 2  # of the web, on which the flanges stand out

    def flipped(self) -> "Sizes":
        return self._replace(b_top=self.b_bottom, tf_top=self.tf_bottom, b_bottom=self.b_top, tf_bottom=self.tf_top)


@dataclass(frozen=True)
class Section:
    """Attributes:
    plates: they meet only at their ends.
    solids: the outline is their union, less the `holes`.
    shape: its name, for design rules and for messages. The analysis does not ask for it.
    sizes: those of an I-section, tee, channel, rectangle or box.
    """

    plates: tuple[Plate, ...]
    solids: tuple[Loop, ...]
    holes: tuple[Loop, ...] = ()
    shape: str = "plates"
    sizes: Sizes | None = None

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash((self.plates, self.solids))

    @cached_property
    def skeleton(self) -> Skeleton:
        return Skeleton(self.plates)

    @cached_property
    def faces(self) -> tuple[float, float]:
        """The z of the underside and of the top."""
        levels = [z for loop in self.solids for _, z, _ in loop]
        return min(levels), max(levels)

    @property
    def h(self) -> float:
        return self.faces[1] - self.faces[0]

    @property
    def thickest(self) -> float:
        return (
            max(self.sizes.tw, self.sizes.tf_top, self.sizes.tf_bottom) if self.sizes else max(p.t for p in self.plates)
        )

    @property
    def rounded(self) -> bool:
        """Whether it has fillets or rounded corners."""
        return any(radius for loop in self.solids for _, _, radius in loop)

    def has(self, name: str) -> bool:
        return any(plate.name == name for plate in self.plates)

    def without_fillets(self) -> "Section":
        """With sharp corners between its plates. Bends that the plates themselves follow stay."""
        if self.has(CORNER):
            return self
        solids = tuple(tuple((y, z, 0.0) for y, z, _ in loop) for loop in self.solids)
        return replace(self, solids=solids, sizes=self.sizes and self.sizes._replace(r=0.0, r_toe=0.0))

    def raised(self, rise: float) -> "Section":
        if not rise:
            return self
        plates = [
            p._replace(start=(p.start[0], p.start[1] + rise), end=(p.end[0], p.end[1] + rise)) for p in self.plates
        ]
        solids, holes = (
            tuple(tuple((y, z + rise, radius) for y, z, radius in loop) for loop in loops)
            for loops in (self.solids, self.holes)
        )
        return replace(self, plates=tuple(plates), solids=solids, holes=holes)

    def can_become(self, other: "Section") -> bool:
        """Whether the two have the same plates, joined alike, so that one can taper into the other."""

        def build(section: Section) -> object:
            return section.shape, [plate.name for plate in section.plates], section.skeleton.ends

        return build(self) == build(other)

    def towards(self, other: "Section", share: float) -> "Section":
        """The section at this share of a straight taper to the `other`."""
        if share in (0, 1) or self == other:
            return other if share else self

        def mixed(mine: tuple[float, ...], theirs: tuple[float, ...]) -> tuple:
            return tuple(float(a + share * (b - a)) for a, b in zip(mine, theirs, strict=True))

        plates = tuple(
            Plate(a.name, mixed(a.start, b.start), mixed(a.end, b.end), *mixed((a.t,), (b.t,)))
            for a, b in zip(self.plates, other.plates, strict=True)
        )
        if self.shape == "plates":
            return Section(plates, solids_of(plates))
        solids, holes = (
            tuple(tuple(map(mixed, mine, theirs)) for mine, theirs in zip(*loops, strict=True))
            for loops in ((self.solids, other.solids), (self.holes, other.holes))
        )
        sizes = None
        if self.sizes and other.sizes:
            sizes = Sizes(*mixed(self.sizes, other.sizes))._replace(sides=self.sizes.sides)
        return Section(plates, solids, holes, self.shape, sizes)


_LONGEST_MITRE = 3.0  # over the thickness; a sharper corner is cut off square


def solids_of(plates: tuple[Plate, ...]) -> tuple[Loop, ...]:
    """A rectangle for each plate, and a mitre that fills the gap outside each corner."""
    skeleton, solids = Skeleton(plates), []
    for plate in plates:
        (y0, z0), (y1, z1), half = plate.start, plate.end, plate.t / 2 / plate.width
        ny, nz = -(z1 - z0) * half, (y1 - y0) * half
        solids.append([(y0 - ny, z0 - nz), (y1 - ny, z1 - nz), (y1 + ny, z1 + nz), (y0 + ny, z0 + nz)])
    for vertex, (y, z) in enumerate(skeleton.vertices):
        around = sorted(
            (math.atan2(skeleton.vertices[far][1] - z, skeleton.vertices[far][0] - y), plates[index].t / 2)
            for index, far in skeleton.meeting[vertex]
        )
        for (first, a), (second, b) in zip(around, around[1:] + around[:1], strict=True):
            gap = (second - first) % math.tau
            if gap > math.pi + 1e-3:
                # Along the first plate's face to where it meets the second's.
                reach = (b + a * math.cos(gap)) / math.sin(gap)
                face = y - a * math.sin(first), z + a * math.cos(first)
                tip = face[0] + reach * math.cos(first), face[1] + reach * math.sin(first)
                tips = [tip] if -2 * _LONGEST_MITRE * max(a, b) < reach < 0 else []
                solids.append([(y, z), face, *tips, (y + b * math.sin(second), z - b * math.cos(second))])
    return tuple(tuple((y, z, 0.0) for y, z in loop) for loop in solids)
