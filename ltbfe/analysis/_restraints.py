"""Restraints on the mesh, as constraints and springs."""

from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ltbfe._arrays import Array, Sparse, along, gauss, simpson, sparse_rows
from ltbfe.analysis._cuts import RX, Cuts, Rows, V
from ltbfe.analysis._lengthwise import Lengthwise
from ltbfe.analysis._points import Points
from ltbfe.job import SHEAR_PANEL
from ltbfe.member import RIGID, Restraint
from ltbfe.meshing import BeamMesh


class Holds(NamedTuple):
    constraints: Sparse  # rows that must be zero
    springs: Sparse  # rows that springs act on
    stiffness: Array  # of each spring


def restrain(mesh: BeamMesh, cuts: Cuts, lengthwise: Lengthwise, points: Points) -> Holds:
    structure = cuts.structure
    rigid, elastic, stiffness = [], [], [np.zeros(0)]
    for restraint in structure.restraints:
        stations = np.flatnonzero((cuts.x >= restraint.start) & (cuts.x <= restraint.end))
        lengths = simpson(cuts.x[stations]) if restraint.continuous else np.ones(1)
        for word, k in restraint.holds:
            if word == SHEAR_PANEL:
                rows, shares = _slopes(cuts.x[stations], points.lateral(restraint.height).at(stations))
            else:
                name = word, restraint.on, restraint.height, restraint.bearing
                rows, shares = cuts.recall(name, partial(_movement, cuts, lengthwise, points, restraint, word))
                rows, shares = rows.at(stations), lengths[:, None] * shares[stations]
            if k == RIGID:
                rigid.append(rows)
            else:
                elastic.append(rows)
                stiffness.append(k * shares.ravel())
    if not structure.distortion:
        rigid.insert(0, _distortion(cuts, points))
    constraints = cuts.matrix(*rigid)
    if structure.openings and not structure.distortion:
        constraints = sparse.vstack([constraints, _straight_panels(mesh, cuts, points)], "csr")
    return Holds(constraints, cuts.matrix(*elastic), np.concatenate(stiffness))


def _movement(
    cuts: Cuts, lengthwise: Lengthwise, points: Points, restraint: Restraint, word: str
) -> tuple[Rows, Array]:
    """The rows that measure a movement, and their shares of its spring."""
    if word == "twist":
        return cuts.twist(restraint.on)
    if word == "lateral":
        rows = points.lateral(restraint.height)
    elif word == "vertical":
        rows = points.vertical(restraint.bearing)
    elif word == "lateral_rotation" and restraint.on != "section":
        rows = lengthwise.flange_rotation(restraint.on, cuts.profile.level(restraint.height, cuts.x))
    else:
        rows = lengthwise.rows(word)
    return rows, np.ones((len(cuts.x), 1))


def _slopes(x: Array, sideways: Rows) -> tuple[Rows, Array]:
    """dv/dx at two Gauss points of each element, and the lengths they stand for. A shear panel stores S/2 ∫ v'² dx."""
    s, weights = gauss(2)
    sizes = np.diff(x[::2])[:, None]
    stations = np.arange(0, len(x) - 1, 2)[:, None] + np.arange(3)
    slopes = np.column_stack([4 * s - 3, 4 - 8 * s, 4 * s - 1]) / sizes[..., None]  # (element, point, station)
    values = (slopes[..., None] * sideways.values[stations][:, None]).reshape(len(sizes), 2, -1)
    return Rows(sideways.unknowns[stations].reshape(len(sizes), 1, -1).repeat(2, axis=1), values), sizes * weights


def _distortion(cuts: Cuts, points: Points) -> Rows:
    """Every measure of twist less one of them: all zero if the section keeps its shape."""
    measures, shares = cuts.twist("section")
    reference = cuts.pick(points.web_ends[0])[0][:, None, :1].repeat(shares.shape[1], axis=1) + RX
    return Rows.of(measures, (reference, -1.0 * (shares > 0)[..., None]))


def _straight_panels(mesh: BeamMesh, cuts: Cuts, points: Points) -> Sparse:
    """Rows that keep the free-meshed web around openings on the line between the flanges."""
    nodes = np.setdiff1d(np.arange(len(mesh.points)), mesh.node)
    x, _, z = mesh.points[nodes].T
    stations, weights = along(cuts.x, x)
    low, high = (cuts.profile.level(edge, x) for edge in ("web_bottom", "web_top"))
    up, edges = ((z - low) / (high - low))[:, None], cuts.first[:, points.webs[0][[0, -1]]]
    first = np.hstack([6 * nodes[:, None], edges[stations, 0], edges[stations, 1]])
    values = np.hstack([0 * up - 1, (1 - up) * weights, up * weights])
    return sparse_rows(np.vstack([first + V, first + RX]), np.vstack([values, values]), cuts.size)
