"""Nodes that stand in for those which a cut lacks where the web is meshed freely round an opening."""

import numpy as np
from scipy import sparse

from ltbfe._arrays import Array, Sparse, sparse_rows
from ltbfe.meshing import PARTS, BeamMesh
from ltbfe.sections import WEB

_RISE = 2  # the unknown w


def stand_ins(mesh: BeamMesh, web: Array, wanted: Array) -> tuple[Array, Sparse]:
    """The mesh's table of nodes with its gaps filled, and the matrix that takes the real nodes' unknowns to all.

    A stand-in rises with the three web nodes around it, which inside a hole are on its edge: so
    loads go round the hole. In its other movements it stays on the line between the web's edges.

    Args:
        mesh: one with openings.
        web: the section's nodes up the web.
        wanted: where a cut should have a node, (station, node).
    """
    from scipy.spatial import Delaunay

    node = mesh.node.copy()
    station, on_section = np.nonzero((node < 0) & wanted)
    node[station, on_section] = len(mesh.points) + np.arange(len(station))
    z = np.broadcast_to(mesh.yz[..., 1], node.shape)
    points = np.column_stack([mesh.x[station], z[station, on_section]])
    in_web = np.unique(mesh.cells[mesh.part == PARTS.index(WEB)])
    triangles = Delaunay(mesh.points[in_web, ::2])
    found = triangles.find_simplex(points, tol=1e-9)
    shares = np.einsum("nij,nj->ni", triangles.transform[found, :2], points - triangles.transform[found, 2])

    up = (points[:, 1] - z[station, web[0]]) / (z[station, web[-1]] - z[station, web[0]])
    masters = mesh.node[station][:, None, web[[0, -1, -1]]].repeat(6, axis=1)  # (stand-in, unknown, 3)
    weights = np.column_stack([1 - up, up, 0 * up])[:, None].repeat(6, axis=1)
    masters[:, _RISE] = in_web[triangles.simplices[found]]
    weights[:, _RISE] = np.column_stack([shares, 1 - shares.sum(axis=1)])
    size = 6 * len(mesh.points)
    added = sparse_rows(6 * masters + np.arange(6)[:, None], weights, size)
    added.eliminate_zeros()
    return node, sparse.vstack([sparse.eye_array(size), added], "csr")
