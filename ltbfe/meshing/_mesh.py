"""The beam's mesh, numbered station by station."""

from typing import NamedTuple

import numpy as np

from ltbfe._arrays import Array
from ltbfe._errors import AnalysisError
from ltbfe.member import Structure
from ltbfe.meshing._body import regular_mesh
from ltbfe.meshing._panels import panel_mesh
from ltbfe.meshing._plates import WEB, Grid, Plates


class BeamMesh(NamedTuple):
    plates: Plates
    points: Array
    cells: Array
    part: Array  # of each cell: WEB, BOTTOM, TOP or STIFFENER
    thickness: Array
    node: Array  # as in `Body`


def mesh_beam(structure: Structure, grid: Grid) -> BeamMesh:
    plates = Plates(structure, grid)
    index, cells, part, node = regular_mesh(plates.layout)
    station, column, _ = index[:, cells[:, 8]]
    mesh = BeamMesh(plates, plates.place(*index), cells, part, plates.thickness(part, station, np.sign(column)), node)
    return _with_panels(mesh) if grid.panels else mesh


def _with_panels(mesh: BeamMesh) -> BeamMesh:
    plates, structure = mesh.plates, mesh.plates.structure
    points, cells, node = [mesh.points], [mesh.cells], mesh.node.copy()
    count, rows = len(mesh.points), np.arange(plates.rows + 1)
    for opening, (first, last) in zip(structure.openings, plates.layout.panels, strict=True):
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
