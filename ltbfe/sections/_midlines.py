"""Any section, from the mid-lines of its plates."""

import math
from collections.abc import Sequence
from itertools import combinations, pairwise

import numpy as np

from ltbfe.sections._section import Section, solids_of
from ltbfe.sections._shapes import oriented
from ltbfe.sections._skeleton import BOTTOM_FLANGE, OTHER, TOP_FLANGE, WEB, Plate, Point, Skeleton

_TOUCHING = 1e-4  # of the section's size: mid-lines nearer than this are joined
_AS_DEEP = 0.8  # a run with this share of the deepest one's rise is a web too

MidLine = tuple[Point, Point, float]  # its ends, and its thickness


def from_midlines(lines: Sequence[MidLine]) -> Section:
    """Plates are joined where their mid-lines touch or cross. Raises ValueError if they do not make one section."""
    plates = _named(_split(lines))
    skeleton = Skeleton(plates)
    if len(reached := skeleton.reached_from(0)) < len(plates):
        loose = next(plate for index, plate in enumerate(plates) if index not in reached)
        raise ValueError(
            f"the plate from {_place(loose.start)} to {_place(loose.end)} is not joined to the first one. "
            "Plates are joined where their mid-lines touch, so a web must run to the middle of its flange"
        )
    y = [y for y, _ in skeleton.vertices]
    if centre := (min(y) + max(y)) / 2:  # a symmetric section gets its axis at y = 0
        moved = tuple(
            p._replace(start=(p.start[0] - centre, p.start[1]), end=(p.end[0] - centre, p.end[1])) for p in plates
        )
        plates = moved if Skeleton(moved).symmetric else plates
    section = Section(plates, solids_of(plates))
    return section.raised(-sum(section.faces) / 2)


def _place(point: Point) -> str:
    return f"({point[0]:g}, {point[1]:g}) mm"


def _split(lines: Sequence[MidLine]) -> list[Plate]:
    """The pieces between the places where the lines meet."""
    ends = np.array([line[:2] for line in lines], dtype=float)
    near = _TOUCHING * np.ptp(ends.reshape(-1, 2), axis=0).max()
    vertices: list[Point] = []
    for point in [*ends.reshape(-1, 2), *(p for a, b in combinations(ends, 2) for p in _crossing(a, b))]:
        if all(math.dist(point, vertex) > near for vertex in vertices):
            vertices.append((float(point[0]), float(point[1])))
    pieces: dict[tuple[Point, Point], Plate] = {}
    for index, ((start, end), (*_, t)) in enumerate(zip(ends, lines, strict=True)):
        if (width := math.dist(start, end)) <= max(2 * near, t / 2):
            raise ValueError(f"plate {index} is {width:g} mm wide, which is no more than half its thickness")
        way = (end - start) / width
        along, aside = np.array([way, [-way[1], way[0]]]) @ (vertices - start).T
        on_line = [
            vertices[i] for i in np.argsort(along) if abs(aside[i]) <= near and -near <= along[i] <= width + near
        ]
        for plate in (oriented(OTHER, a, b, t) for a, b in pairwise(on_line)):
            if pieces.setdefault((plate.start, plate.end), plate) is not plate:
                raise ValueError(f"plate {index} lies along an earlier one. Give one plate of their joint thickness")
    return list(pieces.values())


def _crossing(a: np.ndarray, b: np.ndarray) -> list[np.ndarray]:
    ways = np.column_stack([a[1] - a[0], b[0] - b[1]])
    if abs(np.linalg.det(ways)) <= 1e-9 * np.prod(np.linalg.norm(ways, axis=0)):
        return []
    shares = np.linalg.solve(ways, b[0] - a[0])
    return [a[0] + shares[0] * ways[:, 0]] if np.all((shares > 0) & (shares < 1)) else []


def _named(plates: list[Plate]) -> tuple[Plate, ...]:
    """The runs that rise most are the webs, and level ones at the very top and bottom are the flanges."""
    skeleton = Skeleton(tuple(plates))
    rises = [plates[run[-1]].end[1] - plates[run[0]].start[1] for run in skeleton.runs]
    low, high = min(plate.start[1] for plate in plates), max(plate.end[1] for plate in plates)
    if max(rises) <= 0:
        raise ValueError("the plates are all level, so the section has no depth")
    for run, rise in zip(skeleton.runs, rises, strict=True):
        flange = {low: BOTTOM_FLANGE, high: TOP_FLANGE}.get(plates[run[0]].start[1]) if rise == 0 else None
        for index in run:
            plates[index] = plates[index]._replace(name=WEB if rise >= _AS_DEEP * max(rises) else flange or OTHER)
    return tuple(plates)
