"""Factorisations of K + s Kg: banded Cholesky or a frontal method for long meshes, SuperLU for wide ones."""

import copy
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack
from scipy.sparse import linalg

from ltbfe._arrays import Array, Sparse
from ltbfe._errors import AnalysisError
from ltbfe.solver._frontal import Frontal
from ltbfe.solver._symmetric import Symmetric

_BAND_OVER_ENTRIES = 16  # the band wins until it holds about this many times as many numbers as the lower triangle
_SPRING = 1e-3  # of an unknown's own stiffness: far above a member's, and low enough to cost few digits

# glibc gives freed memory back to the system at once, until it has seen a larger block freed (mallopt(3),
# M_MMAP_THRESHOLD). Each band would then be paged in anew, which costs a small beam a tenth of its time.
np.empty(16_000_000, dtype=np.uint8)


class NotPositiveDefinite(AnalysisError):
    """A stiffness matrix has a movement that it does not resist."""


class BandFactor:
    """L Lᵀ in LAPACK's band storage."""

    def __init__(self, band: Array) -> None:
        self._band, self._width = band, len(band) - 1

    def forward(self, vector: Array) -> Array:
        """L⁻¹ times the vector."""
        return blas.dtbsv(self._width, self._band, vector, lower=1)

    def backward(self, vector: Array) -> Array:
        """L⁻ᵀ times the vector."""
        return blas.dtbsv(self._width, self._band, vector, lower=1, trans=1)

    def solve(self, load: Array) -> Array:
        return lapack.dpbtrs(self._band, load, lower=1)[0]


class Propped:
    """Solves with A by the Cholesky factor of A + k e eᵀ and the Sherman-Morrison formula: a spring k props it.

    Attributes:
        stable: whether A is positive definite without the spring.
    """

    def __init__(self, factor: BandFactor, unknown: int, spring: float, size: int) -> None:
        self._factor, self._unknown = factor, unknown
        self._give = factor.solve(spring * np.eye(1, size, unknown)[0])
        self._own_share = 1 - self._give[unknown]  # of a force on that unknown, which A carries
        self.stable = self._own_share >= 0

    def solve(self, load: Array) -> Array:
        propped = self._factor.solve(load)
        return propped + self._give * (propped[self._unknown] / self._own_share)


def symmetric_lu(matrix: Sparse, pivoting: float = 0.0) -> Any:
    """SuperLU with a symmetric ordering. Without pivoting, U's diagonal has the signs of L D Lᵀ."""
    options = {"SymmetricMode": True}
    return linalg.splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=pivoting, options=options)


class Stiffness:
    """A sparse positive definite matrix K, factorised once for every solution that needs it.

    The unknowns are taken in the order given. If that makes a narrow band, as numbering a beam
    station by station does, the band is used; otherwise a sparse factorisation.

    Args:
        matrix: K, as a SciPy sparse matrix or as `Assembly` gives it.
    """

    def __init__(self, matrix: Sparse | Symmetric) -> None:
        given = Symmetric.of(matrix)
        if not np.isfinite(given.values).all():
            raise AnalysisError("The stiffness matrix holds a value that is not finite.")
        self.size, height = given.sparsity.size, given.sparsity.height
        self.banded = height * self.size <= _BAND_OVER_ENTRIES * len(given.values)
        self.nbytes = 8 * (2 * height * self.size if self.banded else 10 * len(given.values))  # with its factor
        self._given: Symmetric | None = given

    @cached_property
    def _stored(self) -> Any:
        """The band, or a CSR matrix. The entries as they were given are then let go."""
        given, self._given = self._given, None
        assert given
        return given.band(given.sparsity.height) if self.banded else given.entries.tocsr()

    @cached_property
    def matrix(self) -> Sparse:
        """K, as a CSR matrix."""
        if not self.banded:
            return self._stored
        column, below = np.nonzero(self._stored)
        pointers = np.searchsorted(column, np.arange(self.size + 1))
        values = self._stored[column, below] * np.where(below, 1.0, 0.5)
        upper = sparse.csr_array(
            (values, (column + below).astype(np.int32), pointers.astype(np.int32)), (self.size,) * 2
        )
        return upper + upper.T

    @cached_property
    def diagonal(self) -> Array:
        return self._stored[:, 0].copy() if self.banded else self._stored.diagonal()

    @cached_property
    def factor(self) -> Any:
        """The factorisation of K, which has a method `solve`. Raises `NotPositiveDefinite`."""
        factor = self.shifted(None, 0.0)
        if factor is None:
            raise NotPositiveDefinite("The stiffness matrix is singular: some part is free to move.")
        return factor

    def solve(self, load: Array) -> Array:
        """The displacements under `load`, of shape (unknown,) or (unknown, case)."""
        return self.factor.solve(load)

    def plus(self, geometric: Sparse | Symmetric, scale: float = 1.0) -> "Stiffness":
        """K + scale * Kg, not yet factorised."""
        total = self._sum(geometric, scale)  # first, so that the copy does not inherit K's own entries as `_given`
        other = copy.copy(self)
        for name in ("matrix", "diagonal", "factor"):
            vars(other).pop(name, None)
        other._stored = total
        return other

    def _sum(self, geometric: Sparse | Symmetric | None, scale: float) -> Any:
        if geometric is None:
            return self._stored.copy()
        geometric = Symmetric.of(geometric)
        if not self.banded:
            return self._stored + scale * geometric.entries.tocsr()
        taller = geometric.sparsity.height - self._stored.shape[1]
        band = np.pad(self._stored, ((0, 0), (0, taller))) if taller > 0 else self._stored.copy()
        geometric.add_to(band, scale)
        return band

    def shifted(self, geometric: Sparse | Symmetric | None, scale: float) -> Any:
        """The factor of K + scale * Kg, or None if that matrix is not positive definite."""
        if not self.banded:
            lu, negative = _inertia(self._sum(geometric, scale))
            return lu if negative == 0 else None
        return _cholesky(self._sum(geometric, scale))

    def _propped(self, geometric: Sparse | Symmetric, scale: float, unknown: int) -> Propped | None:
        """A banded K + scale * Kg, factorised with a spring on one unknown; or None if that is not enough."""
        band, spring = self._sum(geometric, scale), _SPRING * float(self.diagonal[unknown])
        band[unknown, 0] += spring
        factor = _cholesky(band)
        return None if factor is None else Propped(factor, unknown, spring, self.size)

    def indefinite(self) -> tuple[Any, bool]:
        """A factorisation that does not need the matrix to be positive definite, and whether it is."""
        given = self._given or Symmetric.of(self.matrix)
        if given.sparsity.envelope[0].prod(axis=1).sum() <= _BAND_OVER_ENTRIES * len(given.values):
            frontal = Frontal(given)
            return frontal, frontal.negative == 0
        lu, negative = _inertia(self.matrix)
        if lu is None:
            raise AnalysisError("The tangent stiffness is singular.")
        return lu, negative == 0

    def count_below(self, geometric: Sparse | Symmetric, scale: float) -> int:
        """How many buckling factors lie between 0 and `scale`, by Sylvester's law of inertia."""
        for nudge in (1.0, 1 - 1e-7, 1 - 1e-5):
            lu, negative = _inertia(self.matrix + scale * nudge * Symmetric.of(geometric).entries.tocsr())
            if lu is not None:
                return negative
        raise AnalysisError("The buckling modes could not be counted: the matrix is singular.")


def _cholesky(band: Array) -> BandFactor | None:
    lower, failed = lapack.dpbtrf(band.T, lower=1, overwrite_ab=1)
    return None if failed else BandFactor(lower)


def _inertia(matrix: Sparse) -> tuple[Any, int]:
    """The matrix's factors and its number of negative pivots, or (None, -1) if that needs pivoting."""
    try:
        lu = symmetric_lu(matrix)
    except RuntimeError:  # SuperLU met a pivot of exactly zero
        return None, -1
    if not np.array_equal(lu.perm_r, lu.perm_c):
        return None, -1
    return lu, int(np.count_nonzero(~(lu.U.diagonal() > 0)))
