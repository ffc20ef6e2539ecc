"""Restraints on the mesh, as constraints and springs."""

import numpy as np
from scipy import sparse

from ltbfe._arrays import Array, Sparse, locate, quadratic, simpson, sparse_rows
from ltbfe.analysis._cuts import RX, Cuts, Rows, V
from ltbfe.member import RIGID, Restraint, Structure
from ltbfe.meshing import BeamMesh


def restrain(structure: Structure, mesh: BeamMesh, cuts: Cuts) -> tuple[Sparse, Sparse, Array]:
    """The rows that must be zero, and the rows that springs act on with the springs' stiffnesses."""
    rigid, elastic, stiffness = [], [], [np.zeros(0)]
    for restraint in structure.restraints:
        stations = np.flatnonzero((cuts.x >= restraint.start) & (cuts.x <= restraint.end))
        lengths = simpson(cuts.x[stations]) if restraint.continuous else np.ones(1)
        for word, k in restraint.holds:
            rows, shares = _movement(cuts, restraint, word)
            if k == RIGID:
                rigid.append(rows.at(stations))
            else:
                elastic.append(rows.at(stations))
                stiffness.append((k * lengths[:, None] * shares[stations]).ravel())
    if not structure.distortion:
        rigid.insert(0, cuts.distortion())
    nothing = sparse.csr_array((0, cuts.size))
    constraints = cuts.matrix(*rigid) if rigid else nothing
    if structure.openings and not structure.distortion:
        constraints = sparse.vstack([constraints, _straight_panels(mesh, cuts)], "csr")
    return constraints, cuts.matrix(*elastic) if elastic else nothing, np.concatenate(stiffness)


def _movement(cuts: Cuts, restraint: Restraint, word: str) -> tuple[Rows, Array]:
    if word == "twist":
        return cuts.twist(restraint.on)
    if word == "lateral":
        rows = cuts.lateral(restraint.height)
    elif word == "lateral_rotation" and restraint.on != "section":
        rows = cuts.flange_rotation(restraint.on, restraint.height)
    else:
        rows = cuts.vertical(restraint.bearing) if word == "vertical" else cuts.lengthwise[word]
    return rows, np.ones((len(cuts.x), 1))


def along(stations: Array, x: Array) -> tuple[Array, Array]:
    """The three stations of the element that holds each x, and their shape functions there."""
    element, share = locate(stations[::2], x)
    return 2 * element[..., None] + np.arange(3), quadratic(share)


def _straight_panels(mesh: BeamMesh, cuts: Cuts) -> Sparse:
    """Rows that keep the free-meshed web around openings on the line between the flanges."""
    nodes = np.setdiff1d(np.arange(len(mesh.points)), mesh.node)
    x, _, z = mesh.points[nodes].T
    stations, weights = along(cuts.x, x)
    d = cuts.profile.dimensions(x)
    up = ((z - d.z_bottom) / (d.z_top - d.z_bottom))[:, None]
    first = np.hstack([6 * nodes[:, None], cuts.web.first[stations, 0], cuts.web.first[stations, -1]])
    values = np.hstack([0 * up - 1, (1 - up) * weights, up * weights])
    return sparse_rows(np.vstack([first + V, first + RX]), np.vstack([values, values]), cuts.size)
