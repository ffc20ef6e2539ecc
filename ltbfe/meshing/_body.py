"""The regular mesh of a beam's plates, without coordinates.

gmsh meshes each plate laid flat, with its nodes one unit apart. Beams with as many elements each way
share that mesh, whatever their sizes.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ltbfe import _gmsh
from ltbfe._arrays import Array
from ltbfe._cache import cached
from ltbfe._errors import AnalysisError
from ltbfe._quad9 import CENTRE_NODE
from ltbfe.meshing._section_mesh import SectionMesh


class Patch(NamedTuple):
    """A stiffener's plate, by the section's nodes along its edges. A free edge has none."""

    station: int
    web: tuple[int, ...]  # from the bottom up
    bottom: tuple[int, ...]  # from the web outward, without the web's own
    top: tuple[int, ...]
    columns: int
    side: int


class Hole(NamedTuple):
    """A part of the web that is left out, to be meshed freely round an opening."""

    first: int  # stations
    last: int
    web: tuple[int, ...]  # the section's nodes, from the bottom up


class Layout(NamedTuple):
    section: SectionMesh
    stations: int
    extents: tuple[tuple[int, int], ...]  # each plate's first and last station
    patches: tuple[Patch, ...]
    holes: tuple[Hole, ...]


class Body(NamedTuple):
    """Nodes are numbered station by station."""

    cells: Array
    surface: Array  # of each cell: its plate, or the number of plates plus its patch
    node: Array  # by (station, section's node); -1 where there is none
    patch_nodes: list[Array]  # for each patch, by (column, row)

    @property
    def nbytes(self) -> int:
        return self.cells.nbytes + self.node.nbytes


@cached
def regular_mesh(layout: Layout) -> Body:
    size = layout.section.size
    # Each node's place in the order: a whole number for the section's nodes, with a stiffener's between them.
    places = [
        np.add.outer(size * np.arange(first, last + 1.0), nodes)
        for nodes, (first, last) in zip(layout.section.of_plate, layout.extents, strict=True)
    ]
    places += [_patch_places(patch, size) for patch in layout.patches]
    (along, across, surface), cells = _by_gmsh([grid.shape for grid in places])
    offsets, widths = np.cumsum([0, *(grid.size for grid in places)]), np.array([grid.shape[1] for grid in places])
    place = np.concatenate([grid.ravel() for grid in places])[offsets[surface] + along * widths[surface] + across]
    centres, kept = place[cells[:, CENTRE_NODE]], np.ones(len(cells), dtype=bool)
    for first, last, web in layout.holes:
        kept &= ~(np.isin(centres % size, web) & (centres > size * first) & (centres < size * last))
    order = np.flatnonzero(kept)[np.argsort(centres[kept])]
    used, numbered = np.unique(place[cells[order]], return_inverse=True)
    node = np.full(layout.stations * size, -1)
    node[used[used % 1 == 0].astype(int)] = np.flatnonzero(used % 1 == 0)
    patch_nodes = [used.searchsorted(grid) for grid in places[len(layout.extents) :]]
    return Body(numbered.reshape(-1, 9), surface[cells[order, CENTRE_NODE]], node.reshape(-1, size), patch_nodes)


def _patch_places(patch: Patch, size: int) -> Array:
    outward = (2 * np.arange(patch.columns + 1.0) - (patch.side < 0)).clip(0) / 4096
    places = np.add.outer(outward, patch.web)
    for row, flange in ((0, patch.bottom), (-1, patch.top)):
        if flange:
            places[1:, row] = flange
    return size * patch.station + places


def _by_gmsh(shapes: list[tuple[int, ...]]) -> tuple[Array, Array]:
    """Mesh rectangles with these numbers of nodes: each node's two indices and its rectangle, and the cells."""
    with _gmsh.model() as model:
        geo = model.geo
        for number, (rows, columns) in enumerate(shapes):
            corners = (0, 0), (rows - 1, 0), (rows - 1, columns - 1), (0, columns - 1)
            points = [geo.addPoint(*corner, number) for corner in corners]
            sides = [geo.addLine(*ends) for ends in pairwise(points + points[:1])]
            for side, nodes in zip(sides, (rows, columns) * 2, strict=True):
                geo.mesh.setTransfiniteCurve(side, nodes // 2 + 1)
            surface = geo.addPlaneSurface([geo.addCurveLoop(sides)])
            geo.mesh.setTransfiniteSurface(surface)
            geo.mesh.setRecombine(2, surface)
        meshed = _gmsh.surface_mesh(model)
    if meshed is None:
        raise AnalysisError("gmsh could not mesh the plates with quadrilaterals.")
    return np.rint(meshed[0].T).astype(int), meshed[1]
