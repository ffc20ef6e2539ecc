"""The beam's mesh, numbered station by station."""

from typing import NamedTuple

import numpy as np

from ltbfe._arrays import Array
from ltbfe._errors import AnalysisError
from ltbfe.member import Structure
from ltbfe.meshing._body import regular_mesh
from ltbfe.meshing._panels import panel_mesh
from ltbfe.meshing._plates import BOTTOM, STIFFENER, TOP, WEB, Grid, Plates


class BeamMesh(NamedTuple):
    plates: Plates
    points: Array
    cells: Array
    part: Array  # of each cell: WEB, BOTTOM, TOP or STIFFENER
    thickness: Array
    node: Array  # by (station, column, row), with negative columns counted from the end; -1 where none


def mesh_beam(structure: Structure, grid: Grid) -> BeamMesh:
    plates = Plates(structure, grid)
    index, cells = regular_mesh(plates)
    station, column, row = index[:, cells[:, 8]]
    part = np.select([column == 0, row == 0, row == plates.rows], [WEB, BOTTOM, TOP], STIFFENER)
    keep = np.ones(len(cells), dtype=bool)
    for start, end in grid.panels:
        keep &= (part != WEB) | (plates.x[station] < start) | (plates.x[station] > end)
    part, thickness = part[keep], plates.thickness(part, station, np.sign(column))[keep]

    # Within a station, in along the bottom flange, up the web and out along the top one: the narrowest band.
    station, column, row = index[:, cells[keep].ravel()]
    outward = np.where(row == 0, -1, 1) * (2 * np.abs(column) - (column < 0))
    keys = (station * (plates.rows + 1) + row) * (4 * plates.columns + 1) + outward
    _, first, cells = np.unique(keys, return_index=True, return_inverse=True)
    where = station[first], column[first], row[first]
    node = np.full((len(plates.x), 2 * plates.columns + 1, plates.rows + 1), -1)
    node[where] = np.arange(len(first))
    mesh = BeamMesh(plates, plates.place(*where), cells.reshape(-1, 9), part, thickness, node)
    return _with_panels(mesh) if grid.panels else mesh


def _with_panels(mesh: BeamMesh) -> BeamMesh:
    plates, structure = mesh.plates, mesh.plates.structure
    points, cells, node = [mesh.points], [mesh.cells], mesh.node
    count, rows = len(mesh.points), np.arange(plates.rows + 1)
    for opening, limits in zip(structure.openings, plates.grid.panels, strict=True):
        first, last = plates.x.searchsorted(limits)
        along, up = np.arange(first, last + 1), rows
        stations = np.concatenate([along[:-1], 0 * up[1:] + last, along[:0:-1], 0 * up[1:] + first])
        levels = np.concatenate([0 * along[1:], up[:-1], 0 * along[1:] + up[-1], up[:0:-1]])
        outline = plates.place(stations, np.array(0), levels)
        missing = node[stations, 0, levels] < 0  # where the panel meets another, or the beam's end
        node[stations[missing], 0, levels[missing]] = count + np.arange(missing.sum())
        points.append(outline[missing])
        count += missing.sum()

        size = np.linalg.norm(np.diff(outline[::2], axis=0), axis=1).mean().round(6)
        flat, local = panel_mesh(opening, outline[::2, ::2], float(size))
        distances = np.linalg.norm(flat[:, None] - outline[:, ::2], axis=-1)
        if distances.min(axis=0).max() > 1e-6 * structure.profile.depth:
            raise AnalysisError("The mesh around an opening does not join the rest of the web.")
        number = np.full(len(flat), -1)
        number[distances.argmin(axis=0)] = node[stations, 0, levels]
        inner = number < 0
        number[inner] = count + np.arange(inner.sum())
        points.append(np.insert(flat[inner], 1, 0.0, axis=1))
        cells.append(number[local])
        count += inner.sum()
    every, added = np.concatenate(points), np.concatenate(cells[1:])
    order = np.argsort(every[:, 0], kind="stable")
    renumber = np.append(np.argsort(order), -1)
    web = structure.profile.dimensions(every[added[:, 8], 0]).tw
    part, thickness = np.r_[mesh.part, np.full(len(added), WEB)], np.r_[mesh.thickness, web]
    return BeamMesh(plates, every[order], renumber[np.concatenate(cells)], part, thickness, renumber[node])
