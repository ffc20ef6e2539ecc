"""The regular mesh of a beam's plates."""

from itertools import pairwise
from typing import Any

import numpy as np

from ltbfe._arrays import Array
from ltbfe._errors import AnalysisError
from ltbfe.meshing import _gmsh
from ltbfe.meshing._plates import BOTTOM, Plates


def regular_mesh(plates: Plates) -> tuple[Array, Array]:
    """The (station, column, row) of each node, and the cells. Plates do not share nodes yet.

    gmsh extrudes the first cross-section and fills in the stiffeners. `Plates.place` then gives a
    tapered beam its shape.
    """
    levels = plates.dimensions.z_bottom[0], plates.dimensions.z_top[0]
    tips, ends = plates.tips[:, 0], np.array(plates.grid.ends)
    with _gmsh.model() as model:
        geo = model.geo
        junctions = [geo.addPoint(0, 0, z) for z in levels]
        lines = [_line(geo, *junctions, plates.rows)]
        for flange in (0 if part == BOTTOM else 1 for part in plates.flanges):
            for side in plates.sides:
                tip = geo.addPoint(0, side * tips[flange], levels[flange])
                lines.append(_line(geo, *(junctions[flange], tip)[::side], plates.columns))
        layers = [1] * (len(ends) - 1), (ends[1:] / ends[-1]).tolist()
        geo.extrude([(1, line) for line in lines], ends[-1], 0, 0, *layers, recombine=True)
        for stiffener in plates.structure.stiffeners:
            columns = plates.stiffener_columns(stiffener)
            for side in stiffener.sides:
                bottom, top = side * tips * columns / plates.columns
                corners = [(0, levels[0]), (bottom, levels[0]), (top, levels[1]), (0, levels[1])]
                points = [geo.addPoint(stiffener.x, y, z) for y, z in corners]
                counts = (columns, plates.rows) * 2
                edges = [_line(geo, a, b, n) for (a, b), n in zip(pairwise(points + points[:1]), counts, strict=True)]
                surface = geo.addPlaneSurface([geo.addCurveLoop(edges if side > 0 else [-e for e in edges[::-1]])])
                geo.mesh.setTransfiniteSurface(surface)
                geo.mesh.setRecombine(2, surface)
        meshed = _gmsh.quadrilaterals(model)
    if meshed is None:
        raise AnalysisError("gmsh could not mesh the plates with quadrilaterals.")
    (x, y, z), cells = meshed[0].T, meshed[1]
    up = (z - levels[0]) / (levels[1] - levels[0])
    station = np.interp(x, plates.x, np.arange(len(plates.x)))
    column = y / (tips[0] + up * (tips[1] - tips[0])) * plates.columns
    return np.rint([station, column, up * plates.rows]).astype(int), cells


def _line(geo: Any, start: int, end: int, node_gaps: int) -> int:
    line = geo.addLine(start, end)
    geo.mesh.setTransfiniteCurve(line, node_gaps // 2 + 1)
    return line
