"""A section's exact outline as polygons, and integrals over its area by Green's theorem."""

import math

import numpy as np

from ltbfe._arrays import Array, gauss
from ltbfe.sections._section import Loop, Section

_CHORDS = 8  # to a rounded corner
_GRID = 1e-7  # of the depth: edges nearer to each other than this are one


def polygon(loop: Loop) -> Array:
    """The points (n, 2) round a loop. Those on an arc stand just outside it, so that the area is exact."""
    points = []
    for (y0, z0, _), (y, z, radius), (y1, z1, _) in zip(loop[-1:] + loop[:-1], loop, loop[1:] + loop[:1], strict=True):
        arriving = math.atan2(z - z0, y - y0)
        turn = math.remainder(math.atan2(z1 - z, y1 - y) - arriving, math.tau)
        if not radius or abs(turn) < 1e-9:
            points.append((y, z))
            continue
        signed, tangent = math.copysign(radius, turn), radius * math.tan(abs(turn) / 2)
        centre_y = y - tangent * math.cos(arriving) - signed * math.sin(arriving)
        centre_z = z - tangent * math.sin(arriving) + signed * math.cos(arriving)
        outside = 1 + (turn / _CHORDS) ** 2 / 12
        for share in (0, *((n + 0.5) / _CHORDS for n in range(_CHORDS)), 1):
            angle, reach = arriving + share * turn, signed * (outside if 0 < share < 1 else 1)
            points.append((centre_y + reach * math.sin(angle), centre_z - reach * math.cos(angle)))
    distinct = [
        point for point, before in zip(points, points[-1:] + points, strict=False) if math.dist(point, before) > 1e-9
    ]
    return np.array(distinct)


def boundary(section: Section) -> list[Array]:
    """The outer polygon, anticlockwise, and then those of the holes, clockwise."""
    outlines = [points for points in map(polygon, section.solids) if len(points) > 2]
    if len(outlines) == 1:
        return [outlines[0], *(polygon(hole)[::-1] for hole in section.holes)]
    import shapely

    grid = _GRID * section.h
    solids = [shapely.Polygon(points) for points in outlines]
    whole = shapely.union_all([solid.buffer(grid, join_style="mitre") for solid in solids if solid.area > 0])
    whole = shapely.geometry.polygon.orient(whole.simplify(10 * grid))
    rings = [whole.exterior, *(ring for ring in whole.interiors if shapely.Polygon(ring).area > 1e3 * grid * section.h)]
    return [np.array(ring.coords)[:-1] for ring in rings]


class Area:
    """Integrals over the inside of polygons: ∫ ∂F/∂y dA = ∮ F dz."""

    def __init__(self, polygons: list[Array]) -> None:
        self._start = np.concatenate(polygons)
        self._step = np.concatenate([np.roll(points, -1, axis=0) for points in polygons]) - self._start

    def moments(self, about: tuple[float, float] = (0.0, 0.0)) -> Array:
        """The table of ∫ yⁱ zʲ dA, exact for i + j up to 4, with y and z measured from `about`."""
        shares, weights = gauss(3)
        y, z = (self._start - about + shares[:, None, None] * self._step).reshape(-1, 2).T
        dz, powers = np.outer(weights, self._step[:, 1]).ravel(), np.arange(4)[:, None]
        return (y ** (powers + 1) / (powers + 1) * dz) @ (z**powers).T

    def above(self, level: float) -> tuple[float, float]:
        """The area above a level, and its first moment about that level."""
        (y0, z0), (dy, dz) = self._start.T, self._step.T
        low, high = np.maximum(z0, level), np.maximum(z0 + dz, level)
        shares, weights = gauss(2)
        z = low + shares[:, None] * (high - low)
        strips = weights[:, None] * (high - low) * (y0 + dy * (z - z0) / np.where(dz, dz, 1))
        return float(strips.sum()), float(np.sum(strips * (z - level)))
