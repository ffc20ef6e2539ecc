"""The web around an opening: a free quadrilateral mesh that joins the regular one."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ltbfe import _gmsh
from ltbfe._arrays import Array
from ltbfe._cache import cached
from ltbfe._errors import AnalysisError
from ltbfe._quad9 import squareness
from ltbfe.member import Opening, Structure

_MARGIN = 0.35  # a panel reaches this share of the depth beyond its opening, if there is room
_REVERSED = [0, 3, 2, 1, 7, 6, 5, 4, 8]
# Ways to mesh, best first, as (subdivide, recombine, size of the hole's edges, curved). Subdividing a
# mesh of twice the size always gives quadrilaterals, and with straight edges they are always valid.
_ATTEMPTS = [
    *((False, True, size, True) for size in (1, 0.85, 0.7, 0.5)),
    *((True, recombine, size, True) for size in (1, 0.7, 0.3) for recombine in (True, False)),
    (True, False, 0.3, False),
]
_GOOD = 0.25  # the least squareness with which a mesh is taken at once


def panel_limits(structure: Structure, points: Sequence[float]) -> list[tuple[float, float]]:
    """Where the panel of each opening begins and ends. Panels stop at stiffeners, and at other keypoints."""
    depth, walls = structure.profile.depth, structure.plate_ends
    margin = _MARGIN * depth
    edges = [-np.inf, *(o.x + sign * o.length / 2 for o in structure.openings for sign in (-1, 1)), np.inf]
    limits = []
    for a, b in zip(edges[::2], edges[1::2], strict=True):
        stops = [x for x in points if a < x < b and (x in walls or min(x - a, b - x) >= 0.1 * depth)]
        left = stops[0] if stops and stops[0] - a <= 1.5 * margin else a + margin
        right = stops[-1] if stops and b - stops[-1] <= 1.5 * margin else b - margin
        if right - left < margin / 2 and not (left in stops and right in stops):
            middle = left if left in stops else right if right in stops else (a + b) / 2
            left = right = next((x for x in points if abs(x - middle) < depth / 400), middle)
        limits += [left, right]
    return list(zip(limits[1:-1:2], limits[2:-1:2], strict=True))


def panel_mesh(opening: Opening, outline: Array, size: float) -> tuple[Array, Array]:
    """Points (x, z) and anticlockwise cells between an opening and the element corners in `outline`.

    Each side of the outline must have its elements in equal pairs.
    """
    centre = np.array([opening.x, opening.z])
    around = tuple(map(tuple, (outline - centre).round(7).tolist()))
    points, cells = _centred_mesh(opening._replace(x=0.0, z=0.0), around, size)
    return points + centre, cells


@cached  # the panels of a row of openings are alike
def _centred_mesh(opening: Opening, outline: tuple[tuple[float, float], ...], size: float) -> tuple[Array, Array]:
    best: tuple[float, Array, Array] | None = None
    for subdivide, recombine, share, curved in _ATTEMPTS:
        if not curved and best and best[0] > 0.01:
            break
        options = {"SubdivisionAlgorithm": subdivide, "SecondOrderLinear": not curved, "Smoothing": 5}
        with _gmsh.model(**options) as model:
            geo, step = model.geo, 1 + subdivide
            corners = [geo.addPoint(x, z, 0) for x, z in outline[::step]]
            sides = [geo.addLine(a, b) for a, b in pairwise(corners + corners[:1])]
            for side in sides:
                geo.mesh.setTransfiniteCurve(side, 2)
            hole = _hole(geo, opening, share * size, step)
            surface = geo.addPlaneSurface([geo.addCurveLoop(sides), geo.addCurveLoop(hole)])
            if recombine:
                geo.mesh.setRecombine(2, surface)
            try:
                meshed = _gmsh.surface_mesh(model)
            except Exception:  # gmsh raises nothing more specific
                meshed = None
        if meshed is None:
            continue
        points, cells = meshed[0][:, :2], meshed[1]
        if np.sum(squareness(points[cells])) < 0:
            cells = cells[:, _REVERSED]
        worst = float(squareness(points[cells]).min())
        if best is None or worst > best[0]:
            best = worst, points, cells
        if worst >= _GOOD:
            break
    if best is None or best[0] <= 0:
        raise AnalysisError("gmsh could not mesh the web around an opening.")
    return best[1:]


def _hole(geo: Any, opening: Opening, size: float, step: int) -> list[int]:
    """The opening's edges. `step` is how many elements each of gmsh's will become."""
    a, b, r = opening.length / 2, opening.depth / 2, opening.radius
    r = r if r > 1e-3 * min(a, b) else 0.0
    size = min(size, (a + b) / 3)
    corners: list[tuple[float, float, tuple[float, float] | None]]  # each with the centre of an arc from it
    if opening.shape == "hexagon":
        flat = a - b / math.sqrt(3)
        corners = [(x, z, None) for x, z in [(a, 0), (flat, b), (-flat, b), (-a, 0), (-flat, -b), (flat, -b)]]
    else:
        corners = []
        for sx, sz in ((1, 1), (-1, 1), (-1, -1), (1, -1)):
            pair = [(sx * a, sz * (b - r)), (sx * (a - r), sz * b)][:: sx * sz]
            corners += [(*pair[0], (sx * (a - r), sz * (b - r))), (*pair[1], None)]
    gaps = [math.dist(p[:2], q[:2]) for p, q in pairwise(corners + corners[:1])]
    kept = [(corner, gap) for corner, gap in zip(corners, gaps, strict=True) if gap > 1e-6 * (a + b)]
    points = [geo.addPoint(x, z, 0) for (x, z, _), _ in kept]
    curves = []
    for ((_, _, centre), gap), start, end in zip(kept, points, points[1:] + points[:1], strict=True):
        if centre:
            curves.append(geo.addCircleArc(start, geo.addPoint(*centre, 0), end))
        else:
            curves.append(geo.addLine(start, end))
        count = max(r * math.pi / 2 / size, 2) if centre else gap / size
        geo.mesh.setTransfiniteCurve(curves[-1], math.ceil(count / step - 1e-9) + 1)
    return curves
