"""The regular mesh of a beam's plates.

gmsh meshes a reference beam whose nodes are one unit apart, and `Plates.place` gives it the real
beam's shape. Beams with as many elements each way share that mesh, whatever their sizes.
"""

from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ltbfe._arrays import Array
from ltbfe._errors import AnalysisError
from ltbfe.meshing import _gmsh
from ltbfe.meshing._plates import BOTTOM, STIFFENER, TOP, WEB, Layout


class Body(NamedTuple):
    places: Array  # the station, column and row of each node
    cells: Array
    part: Array
    node: Array  # by (station, column, row), with negative columns counted from the end; -1 where none


@lru_cache(maxsize=8)
def regular_mesh(layout: Layout) -> Body:
    index, cells = _by_gmsh(layout)
    station, column, row = index[:, cells[:, 8]]
    part = np.select([column == 0, row == 0, row == layout.rows], [WEB, BOTTOM, TOP], STIFFENER)
    keep = np.ones(len(cells), dtype=bool)
    for first, last in layout.panels:
        keep &= (part != WEB) | (station < first) | (station > last)
    # Within a station, in along the bottom flange, up the web and out along the top one: the narrowest band.
    station, column, row = index = index[:, cells[keep].ravel()]
    outward = np.where(row == 0, -1, 1) * (2 * np.abs(column) - (column < 0))
    keys = (station * (layout.rows + 1) + row) * (4 * layout.columns + 1) + outward
    _, each, cells = np.unique(keys, return_index=True, return_inverse=True)
    node = np.full((layout.stations + 1, 2 * layout.columns + 1, layout.rows + 1), -1)
    node[tuple(index[:, each])] = np.arange(len(each))
    return Body(index[:, each], cells.reshape(-1, 9), part[keep], node)


def _by_gmsh(layout: Layout) -> tuple[Array, Array]:
    """Extrude the cross-section and fill in the stiffeners. Stiffeners do not share their nodes yet."""
    with _gmsh.model() as model:
        geo = model.geo
        junctions = {row: geo.addPoint(0, 0, row) for row in (0, layout.rows)}
        lines = [_line(geo, junctions[0], junctions[layout.rows], layout.rows)]
        for row in (0 if part == BOTTOM else layout.rows for part in layout.flanges):
            for side in layout.sides:
                start, end = (junctions[row], geo.addPoint(0, side * layout.columns, row))[::side]
                lines.append(_line(geo, start, end, layout.columns))
        geo.extrude([(1, line) for line in lines], layout.stations, 0, 0, [layout.stations // 2], recombine=True)
        for station, edge in layout.stiffeners:
            left, right = sorted((0, edge))
            corners = (left, 0), (right, 0), (right, layout.rows), (left, layout.rows)
            points = [geo.addPoint(station, *corner) for corner in corners]
            sides = zip(pairwise(points + points[:1]), (abs(edge), layout.rows) * 2, strict=True)
            surface = geo.addPlaneSurface([geo.addCurveLoop([_line(geo, *ends, length) for ends, length in sides])])
            geo.mesh.setTransfiniteSurface(surface)
            geo.mesh.setRecombine(2, surface)
        meshed = _gmsh.quadrilaterals(model)
    if meshed is None:
        raise AnalysisError("gmsh could not mesh the plates with quadrilaterals.")
    return np.rint(meshed[0].T).astype(int), meshed[1]


def _line(geo: Any, start: int, end: int, length: int) -> int:
    line = geo.addLine(start, end)
    geo.mesh.setTransfiniteCurve(line, length // 2 + 1)
    return line
