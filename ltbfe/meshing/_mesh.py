"""The beam's mesh, numbered station by station. A station is a cross-section with nodes: two to each element."""

from typing import NamedTuple

import numpy as np

from ltbfe._arrays import Array, with_midpoints
from ltbfe._cache import kept
from ltbfe._errors import AnalysisError
from ltbfe._quad9 import CENTRE_NODE
from ltbfe.member import LONGITUDINAL, Opening, Plates, Structure
from ltbfe.meshing._body import Hole, Layout, regular_mesh
from ltbfe.meshing._panels import panel_mesh
from ltbfe.meshing._patches import patch_of, patch_points
from ltbfe.meshing._section_mesh import SectionMesh
from ltbfe.sections import BOTTOM_FLANGE, TOP_FLANGE, WEB

STIFFENERS = "stiffeners"
PARTS = (WEB, BOTTOM_FLANGE, TOP_FLANGE, STIFFENERS, LONGITUDINAL, "other_plates")  # by a cell's `part`


class Grid(NamedTuple):
    """How finely to mesh."""

    ends: tuple[float, ...]  # of the elements along the beam
    across: tuple[int, ...]  # the number of elements across each plate
    panels: tuple[tuple[float, float], ...] = ()  # the stretch of web around each opening


class BeamMesh(NamedTuple):
    """Arrays by station have a single row if every cross-section is the same."""

    points: Array
    cells: Array
    part: Array  # of each cell
    thickness: Array
    section: SectionMesh
    x: Array  # of each station
    node: Array  # by (station, section's node); -1 where there is none
    yz: Array  # by (station, section's node, 2)
    t: Array  # by (station, strip)
    present: Array  # by (station, strip)


def mesh_beam(structure: Structure, grid: Grid) -> BeamMesh:
    plates, x = structure.plates, with_midpoints(np.array(grid.ends))
    names, lines, _, starts, ends = zip(*plates.strakes, strict=True)
    section = kept((SectionMesh, names, lines, grid.across), lambda: SectionMesh(names, lines, grid.across))
    distinct = x[:1] if plates.uniform else x
    at_lines, t = plates.at(distinct)
    yz = section.from_lines @ at_lines
    everywhere = np.broadcast_to(yz, (len(x), *yz.shape[1:]))

    stiffeners = [(stiffener, side) for stiffener in structure.stiffeners for side in stiffener.sides]
    stations = x.searchsorted([stiffener.x for stiffener, _ in stiffeners]).tolist()
    patches = [
        patch_of(plates, section, *each, n, everywhere[n, :, 0]) for each, n in zip(stiffeners, stations, strict=True)
    ]
    holes = [_hole(plates, section, x, *pair) for pair in zip(structure.openings, grid.panels, strict=True)]
    extents = zip(x.searchsorted(starts).tolist(), x.searchsorted(ends).tolist(), strict=True)
    body = regular_mesh(Layout(section, len(x), tuple(extents), tuple(patches), tuple(holes)))

    points = np.empty((body.cells.max() + 1, 3))
    for (stiffener, side), patch, nodes in zip(stiffeners, patches, body.patch_nodes, strict=True):
        widest = max(plates.reaches(stiffener.x, side))
        points[nodes, 0], points[nodes, 1:] = (
            stiffener.x,
            patch_points(patch, stiffener, everywhere[patch.station], widest),
        )
    station, on_section = np.nonzero(body.node >= 0)
    points[body.node[station, on_section]] = np.column_stack([x[station], everywhere[station, on_section]])

    by_surface = np.hstack([t, np.tile([stiffener.t for stiffener, _ in stiffeners], (len(t), 1))])
    thickness = by_surface[x.searchsorted(points[body.cells[:, CENTRE_NODE], 0]) % len(t), body.surface]
    parts = [PARTS.index(name) if name in PARTS else len(PARTS) - 1 for name in (*names, *[STIFFENERS] * len(patches))]
    present = ((distinct[:, None] >= starts) & (distinct[:, None] <= ends))[:, section.plate_of_strip]
    mesh = BeamMesh(
        points, body.cells, np.array(parts)[body.surface], thickness, section, x, body.node, yz,
        t[:, section.plate_of_strip], present,
    )  # fmt: skip
    return _with_panels(mesh, structure, holes) if holes else mesh


def _hole(plates: Plates, section: SectionMesh, x: Array, opening: Opening, panel: tuple[float, float]) -> Hole:
    """The web round an opening, up and down to the nearest lines at which other plates join it."""
    web, z = plates.web, plates.at(np.array([opening.x]))[0][0, :, 1]
    joined = {
        line for s in plates.strakes if s.name != WEB and s.start < panel[1] and s.end > panel[0] for line in s.lines
    }
    below = max(
        (z[line] for plate in web for line in plates.strakes[plate].lines if line in joined and z[line] < opening.z),
        default=-np.inf,
    )
    above = min(
        (z[line] for plate in web for line in plates.strakes[plate].lines if line in joined and z[line] > opening.z),
        default=np.inf,
    )
    if not below < opening.z - opening.depth / 2 < opening.z + opening.depth / 2 < above:
        raise AnalysisError(
            f"openings: the one at {opening.x / 1e3:g} m is too near to the end of a longitudinal stiffener."
        )
    around = [plate for plate in web if below <= z[plates.strakes[plate].lines[0]] < above]
    first, last = x.searchsorted(panel).tolist()
    return Hole(first, last, tuple(section.along(around).tolist()))


def _with_panels(mesh: BeamMesh, structure: Structure, holes: list[Hole]) -> BeamMesh:
    points, cells, node, count = [mesh.points], [mesh.cells], mesh.node.copy(), len(mesh.points)
    yz = np.broadcast_to(mesh.yz, (*node.shape, 2))
    for opening, (first, last, web) in zip(structure.openings, holes, strict=True):
        along, up = np.arange(first, last + 1), np.array(web)
        rim = (  # anticlockwise from the lower left corner
            np.concatenate([along[:-1], 0 * up[1:] + last, along[:0:-1], 0 * up[1:] + first]),
            np.concatenate([0 * along[1:] + up[0], up[:-1], 0 * along[1:] + up[-1], up[:0:-1]]),
        )
        outline = np.column_stack([mesh.x[rim[0]], yz[rim]])
        missing = node[rim] < 0  # where the panel meets another, or the beam's end
        node[rim[0][missing], rim[1][missing]] = count + np.arange(missing.sum())
        points.append(outline[missing])
        count += missing.sum()

        size = np.linalg.norm(np.diff(outline[::2], axis=0), axis=1).mean().round(6)
        flat, local = panel_mesh(opening, outline[::2, ::2], float(size))
        distances = np.linalg.norm(flat[:, None] - outline[:, ::2], axis=-1)
        if distances.min(axis=0).max() > 1e-6 * structure.profile.depth:
            raise AnalysisError("The mesh around an opening does not join the rest of the web.")
        number = np.full(len(flat), -1)
        number[distances.argmin(axis=0)] = node[rim]
        inner = number < 0
        number[inner] = count + np.arange(inner.sum())
        points.append(np.insert(flat[inner], 1, outline[0, 1], axis=1))
        cells.append(number[local])
        count += inner.sum()
    every, added = np.concatenate(points), np.concatenate(cells[1:])
    order = np.argsort(every[:, 0], kind="stable")
    renumber = np.append(np.argsort(order), -1)
    web_thickness = structure.plates.at(every[added[:, CENTRE_NODE], 0])[1][:, structure.plates.web[0]]
    return mesh._replace(
        points=every[order],
        cells=renumber[np.concatenate(cells)],
        part=np.r_[mesh.part, np.full(len(added), PARTS.index(WEB))],
        thickness=np.r_[mesh.thickness, web_thickness],
        node=renumber[node],
    )
