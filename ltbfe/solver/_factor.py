"""Factorisations of K + s Kg: banded Cholesky for long meshes, SuperLU for wide ones."""

from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack
from scipy.sparse import linalg

from ltbfe._arrays import Array, Sparse
from ltbfe._errors import AnalysisError

# The band wins until it is about this many times wider than a row of K is full.
_BAND_OVER_ROW = 12
# Kg joins the same nodes as K, but may reach other unknowns of those nodes.
_SPARE_WIDTH = 3


class NotPositiveDefinite(AnalysisError):
    """A stiffness matrix has a movement that it does not resist."""


class BandFactor:
    """L Lᵀ in LAPACK's band storage."""

    def __init__(self, band: Array) -> None:
        self._band, self._width = band, len(band) - 1

    def forward(self, vector: Array) -> Array:
        return blas.dtbsv(self._width, self._band, vector, lower=1)

    def backward(self, vector: Array) -> Array:
        return blas.dtbsv(self._width, self._band, vector, lower=1, trans=1)

    def solve(self, load: Array) -> Array:
        return lapack.dpbtrs(self._band, load, lower=1)[0]


def symmetric_lu(matrix: Sparse, pivoting: float = 0.0) -> Any:
    """SuperLU with a symmetric ordering. Without pivoting, U's diagonal has the signs of L D Lᵀ."""
    options = {"SymmetricMode": True}
    return linalg.splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=pivoting, options=options)


def _lower(matrix: Sparse) -> tuple[Array, Array, Array]:
    """The lower triangle of a symmetric CSR matrix, as columns, distances below the diagonal and values."""
    columns = np.arange(matrix.shape[0], dtype=matrix.indices.dtype).repeat(np.diff(matrix.indptr))
    below = matrix.indices - columns
    keep = np.flatnonzero(below >= 0)
    return columns.take(keep).astype(np.intp), below.take(keep), matrix.data.take(keep)


class Stiffness:
    """A sparse positive definite matrix K, factorised once for every solution that needs it.

    The unknowns are taken in the order given. If that makes a narrow band, as numbering a beam
    station by station does, the band is used; otherwise a sparse factorisation.
    """

    def __init__(self, matrix: Sparse) -> None:
        self.matrix = sparse.csr_array(matrix)
        if not np.isfinite(self.matrix.data).all():
            raise AnalysisError("The stiffness matrix holds a value that is not finite.")
        self.size = self.matrix.shape[0]
        columns, below, values = _lower(self.matrix)
        self._height = min(int(below.max(initial=0)) + _SPARE_WIDTH + 1, self.size)
        self.banded = self._height <= _BAND_OVER_ROW * self.matrix.nnz / self.size
        if self.banded:
            self._slots, self._values = columns * self._height + below, values

    @cached_property
    def diagonal(self) -> Array:
        return self.matrix.diagonal()

    @cached_property
    def factor(self) -> Any:
        factor = self.shifted(None, 0.0)
        if factor is None:
            raise NotPositiveDefinite("The stiffness matrix is singular: some part is free to move.")
        return factor

    def solve(self, load: Array) -> Array:
        """The displacements under `load`."""
        return self.factor.solve(load)

    def shifted(self, geometric: Sparse | None, scale: float) -> Any:
        """The factor of K + scale * Kg, or None if that matrix is not positive definite."""
        if not self.banded:
            lu, negative = self._inertia(geometric, scale)
            return lu if negative == 0 else None
        band = np.bincount(self._slots, self._values, self.size * self._height)
        if geometric is not None:
            columns, below, values = _lower(geometric)
            if below.max(initial=0) >= self._height:
                return Stiffness(self.matrix + scale * geometric).shifted(None, 0.0)
            np.add.at(band, columns * self._height + below, scale * values)
        lower, info = lapack.dpbtrf(band.reshape(self.size, -1).T, lower=1, overwrite_ab=1)
        return BandFactor(lower) if info == 0 else None

    def count_below(self, geometric: Sparse, scale: float) -> int:
        """How many buckling factors lie between 0 and `scale`, by Sylvester's law of inertia."""
        for nudge in (1.0, 1 - 1e-7, 1 - 1e-5):
            lu, negative = self._inertia(geometric, scale * nudge)
            if lu is not None:
                return negative
        raise AnalysisError("The buckling modes could not be counted: the matrix is singular.")

    def _inertia(self, geometric: Sparse | None, scale: float) -> tuple[Any, int]:
        try:
            lu = symmetric_lu(self.matrix if geometric is None else self.matrix + scale * geometric)
        except RuntimeError:  # SuperLU met a pivot of exactly zero
            return None, -1
        if not np.array_equal(lu.perm_r, lu.perm_c):
            return None, -1
        return lu, int(np.count_nonzero(~(lu.U.diagonal() > 0)))
