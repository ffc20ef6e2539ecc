"""Cross-sections that stay plane, as behind an end plate.

A moment or an axial force is put on a cross-section as a linear stress. Above the first-yield moment
that would tear the flanges from the web, unless the section is kept plane.
"""

import numpy as np
from scipy import linalg, sparse

from ltbfe._arrays import Array, Sparse, along
from ltbfe.analysis._cuts import Rows, U
from ltbfe.analysis._lengthwise import sectorial_coordinate
from ltbfe.analysis._model import Model
from ltbfe.member import Loading
from ltbfe.sections import WEB

_FIXITIES = ("rotation", "lateral_rotation", "warping")


def plane_sections(model: Model, loading: Loading) -> Sparse:
    """Rows that leave u only its parts 1, y, z and ω, wherever a moment or an axial force is brought in."""
    cuts, restraints = model.cuts, [r for r in model.structure.restraints if not r.continuous]
    places = [couple.x for couple in loading.couples] + [0.0, model.structure.length] * bool(loading.axial)
    places += [r.start for r in restraints if r.on == "section" and any(map(r.stiffness, _FIXITIES))]
    anchors = [r.start for r in restraints if r.stiffness("axial")]
    nearby, weights = along(cuts.x, np.array(places + anchors * (len(anchors) > 1)))
    omega, blocks = sectorial_coordinate(cuts), [sparse.csr_array((0, cuts.size))]
    carries = cuts.width * ((cuts.names != WEB) | (model.structure.corrugation is None))
    for station in np.unique(nearby[np.abs(weights) > 1e-9]):
        row = min(station, len(cuts.y) - 1)
        nodes = np.unique(cuts.strips[carries[min(station, len(carries) - 1)] > 0])
        depth = model.structure.profile.depth
        shapes = np.array([depth + 0 * cuts.y[row], cuts.y[row], cuts.z[row], omega[row] / depth])[:, nodes]
        blocks.append(cuts.matrix(_within(shapes, cuts.first[station, nodes] + U)))
    return sparse.vstack(blocks, "csr")


def _within(shapes: Array, unknowns: Array) -> Rows:
    """Rows that are zero if the unknowns are a mix of the shapes: each of the rest follows a few masters."""
    _, triangle, order = linalg.qr(shapes, mode="economic", pivoting=True)
    rank = np.count_nonzero(np.abs(triangle.diagonal()) > 1e-6 * abs(triangle[0, 0]))
    shares = linalg.solve_triangular(triangle[:rank, :rank], triangle[:rank, rank:]).T
    masters = np.broadcast_to(unknowns[order[:rank]], shares.shape)
    return Rows.of((unknowns[order[rank:], None], 1.0), (masters, -np.where(np.abs(shares) > 1e-12, shares, 0)))
