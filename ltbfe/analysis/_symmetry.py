"""Symmetry about the plane y = 0. It splits the problem in two of half the size, and changes no answer."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ltbfe._arrays import Array, Sparse
from ltbfe._quad9 import CENTRE_NODE
from ltbfe.meshing import BeamMesh

ANTISYMMETRIC, SYMMETRIC = -1, 1  # the sideways movements, and those in the plane of bending
_REFLECTED = np.array([1, -1, 1, -1, 1, -1])  # what reflection does to u, v, w, θx, θy and θz
_DIGITS = 6  # of a millimetre, to which mirrored nodes agree


class Mirror(NamedTuple):
    twin: Array  # each node's mirror image
    side: Array  # the sign of its y

    def half(self, parity: int) -> Sparse:
        """Columns that span the movements which reflection multiplies by `parity`.

        Their unknowns are those of the nodes at y > 0, and those on the axis that have this parity.
        """
        side, signs = self.side[:, None], parity * _REFLECTED
        own = (side > 0) | ((side == 0) & (signs > 0))
        column = (np.cumsum(own, dtype=np.int32) - 1).reshape(own.shape)
        moves = own | (side < 0)
        columns, values = np.where(side < 0, column[self.twin], column)[moves], np.where(side < 0, signs, 1.0)[moves]
        pointers = np.concatenate([[0], np.cumsum(moves)], dtype=np.int32)
        return sparse.csr_array((values, columns, pointers), shape=(own.size, own.sum()))


def mirror_of(mesh: BeamMesh) -> Mirror | None:
    """The mesh's mirror symmetry, if its nodes, elements and thicknesses all have one."""
    x, y, z = mesh.points.round(_DIGITS).T
    ours, theirs = np.lexsort((y, z, x)), np.lexsort((-y, z, x))
    if np.any(y[ours] != -y[theirs]):
        return None
    twin = np.empty(len(x), dtype=np.int32)
    twin[ours] = theirs
    element = np.full(len(x), -1)
    element[mesh.cells[:, CENTRE_NODE]] = np.arange(len(mesh.cells))
    image = element[twin[mesh.cells[:, CENTRE_NODE]]]
    alike = np.array_equal(np.sort(twin[mesh.cells]), np.sort(mesh.cells[image]))
    return (
        Mirror(twin, np.sign(y).astype(np.int8))
        if alike and np.allclose(mesh.thickness, mesh.thickness[image], 1e-9, 0)
        else None
    )
