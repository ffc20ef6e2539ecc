"""L S Lᵀ of a symmetric matrix that need not be positive definite, by a frontal method (Irons, 1970).

S is diagonal, with entries of ±1. The unknowns are eliminated in their own order, a block at a time, and the front
holds only those that are coupled to a block so far. So a stiffener or an opening widens it only where it stands.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import blas, lapack

from ltbfe._arrays import Array
from ltbfe._errors import AnalysisError
from ltbfe.solver._symmetric import Symmetric


class _Block(NamedTuple):
    """Columns of L whose entries in S have one sign."""

    own: slice  # its unknowns
    coupled: slice  # the rest of the front
    sign: float
    inverse: Array  # of its triangle on L's diagonal
    below: Array  # L under that triangle


class Frontal:
    """Attributes:
    negative: how many of the matrix's eigenvalues are, by Sylvester's law of inertia.
    """

    def __init__(self, matrix: Symmetric) -> None:
        self._blocks, self.negative, first = list[_Block](), 0, 0
        rest = np.zeros((0, 0))  # the front beyond the columns that are done; here and below, the lower triangle
        for panel in matrix.panels():
            size, count = panel.shape
            front = np.zeros((size, size), order="F")
            front[: len(rest), : len(rest)] = rest
            front[:, :count] += panel
            last = first + count
            while first < last:
                front = self._eliminate(front, first, last - first)
                first = self._blocks[-1].own.stop
            rest = front

    def _eliminate(self, front: Array, first: int, most: int) -> Array:
        """Take out the leading unknowns, as far as their pivots keep one sign, and return the Schur complement."""
        if not abs(front[0, 0]) > 0:
            raise AnalysisError("The tangent stiffness is singular.")
        sign, count = float(np.sign(front[0, 0])), most
        triangle, failed_at = lapack.dpotrf(sign * front[:count, :count], lower=1)
        while failed_at:
            count = failed_at - 1
            triangle, failed_at = lapack.dpotrf(sign * front[:count, :count], lower=1)
        inverse = lapack.dtrtri(triangle, lower=1, overwrite_c=1)[0]
        below, rest = front[count:, :count], front[count:, count:]
        if len(rest):
            below = blas.dtrmm(sign, inverse, below, side=1, lower=1, trans_a=1)
            rest = blas.dsyrk(-sign, below, 1.0, rest, lower=1)
        own, coupled = slice(first, first + count), slice(first + count, first + len(front))
        self._blocks.append(_Block(own, coupled, sign, inverse, below))
        self.negative += count * (sign < 0)
        return rest

    def solve(self, load: Array) -> Array:
        x = np.array(load, dtype=float)
        for own, coupled, sign, inverse, below in self._blocks:
            forward = inverse @ x[own]
            x[coupled] -= below @ forward
            x[own] = sign * forward
        for own, coupled, _, inverse, below in reversed(self._blocks):
            x[own] = inverse.T @ (x[own] - below.T @ x[coupled])
        return x
