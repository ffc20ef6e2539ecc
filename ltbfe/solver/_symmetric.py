"""Symmetric matrices as lists of entries, with each entry's place in the band worked out beforehand."""

import copy
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from ltbfe._arrays import Array, Sparse

_PANEL = 64  # columns: wide enough for fast matrix products, and narrow enough to follow the envelope


class Sparsity:
    """Where the entries of a lower triangle L stand. A place may have several, which add up.

    `slots` are their places in LAPACK's band storage: column * height + (row - column).
    """

    def __init__(self, size: int, height: int, slots: Array) -> None:
        self.size, self.height, self.slots = size, height, slots

    def slots_in(self, height: int) -> Array:
        """The same places in a band that is at least as high."""
        return self.slots if height == self.height else self.slots // self.height * height + self.slots % self.height

    @cached_property
    def both_triangles(self) -> Sparse:
        """A COO matrix with the places of L and then of Lᵀ, and no values of its own."""
        columns, below = (part.astype(np.int32) for part in np.divmod(self.slots, self.height))
        places = np.concatenate([columns + below, columns]), np.concatenate([columns, columns + below])
        return sparse.coo_array((np.broadcast_to(0.0, 2 * len(below)), places), shape=(self.size, self.size))

    @cached_property
    def envelope(self) -> tuple[Array, Array]:
        """L as panels of columns, each from its diagonal down to the last row that it or an earlier one reaches.

        This gives each panel's (columns, rows), and each entry's place when they are laid end to end.
        """
        columns, below = np.divmod(self.slots, self.height)
        panel, within = np.divmod(columns, _PANEL)
        starts = np.arange(0, self.size, _PANEL)
        widths = np.minimum(_PANEL, self.size - starts)
        reach = starts + widths
        np.maximum.at(reach, panel, columns + below + 1)
        rows = np.maximum.accumulate(reach) - starts
        offsets = np.cumsum(widths * rows) - widths * rows
        return np.column_stack([widths, rows]), offsets[panel] + within * (rows[panel] + 1) + below


class Symmetric:
    """The matrix L + Lᵀ, so L holds half of each diagonal entry."""

    __array_ufunc__ = None  # so that a NumPy number times this comes here

    def __init__(self, sparsity: Sparsity, values: Array) -> None:
        self.sparsity, self.values = sparsity, values

    @staticmethod
    def of(matrix: "Sparse | Symmetric") -> "Symmetric":
        if isinstance(matrix, Symmetric):
            return matrix
        entries = sparse.coo_array(matrix)
        lower = np.flatnonzero(entries.row >= entries.col)
        columns = entries.col[lower].astype(np.intp)
        below = entries.row[lower] - columns
        height = int(below.max(initial=0)) + 1
        values = entries.data[lower] * np.where(below, 1.0, 0.5)
        return Symmetric(Sparsity(entries.shape[0], height, columns * height + below), values)

    @cached_property
    def entries(self) -> Sparse:
        """As a SciPy COO matrix."""
        matrix = copy.copy(self.sparsity.both_triangles)  # a new one would check every place again
        matrix.data = np.concatenate([self.values, self.values])
        return matrix

    def __matmul__(self, vectors: Array) -> Array:
        return self.entries @ vectors

    def __rmul__(self, factor: Any) -> "Symmetric":
        return Symmetric(self.sparsity, factor * self.values)

    def __add__(self, other: "Symmetric") -> "Symmetric":
        assert other.sparsity is self.sparsity
        return Symmetric(self.sparsity, self.values + other.values)

    def band(self, height: int) -> Array:
        """The lower band, shape (size, height): row j has column j from its diagonal down."""
        band = np.bincount(self.sparsity.slots_in(height), self.values, self.sparsity.size * height).reshape(-1, height)
        band[:, 0] *= 2
        return band

    def panels(self) -> Iterator[Array]:
        """The lower triangle as the dense panels of `Sparsity.envelope`, each of shape (row, column)."""
        shapes, places = self.sparsity.envelope
        sizes = shapes.prod(axis=1)
        flat = np.bincount(places, self.values, sizes.sum())
        for part, (columns, rows) in zip(np.split(flat, np.cumsum(sizes)[:-1]), shapes.tolist(), strict=True):
            part[:: rows + 1] *= 2
            yield part.reshape(columns, rows).T

    def add_to(self, band: Array, scale: float) -> None:
        diagonal = band[:, 0].copy()
        np.add.at(band.reshape(-1), self.sparsity.slots_in(band.shape[1]), scale * self.values)
        band[:, 0] += band[:, 0] - diagonal
