"""Adding element matrices straight into Tᵀ K T, by a plan that depends on the topology alone.

T takes the free unknowns to all of them. It holds the constraints and any symmetry. The plan needs
only where its entries stand, so another beam or load case just fills in the numbers.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ltbfe._arrays import Array, Sparse
from ltbfe.solver._symmetric import Sparsity, Symmetric


class Family(NamedTuple):
    """Elements whose matrices have the same size and the same zeros."""

    unknowns: Array  # (element, n)
    sources: Array  # (element,): which of the family's matrices each has
    weights: Array  # (element,): how many times each counts
    couples: Array | None = None  # (n, n): which entries can be other than zero; None is all


class _Batch(NamedTuple):
    """Elements of one family whose unknowns each depend on as many free ones. They have m terms in all."""

    family: int
    sources: Array
    weights: Array
    terms: Array  # (element, m): places in T's data
    first: Array  # of each pair of terms
    second: Array
    entries: Array  # each pair's place in the element's matrix
    halves: Array  # 1/2 for a term paired with itself, and else 1
    plain: bool  # whether every unknown is a free one itself


class Assembly:
    """The plan for a sum of families of elements.

    Args:
        basis: T, as a CSR matrix. Only its pattern is used.
        families: the elements.
        height: the least height of the band, so that several plans can share one.
    """

    def __init__(self, basis: Sparse, families: Sequence[Family], height: int = 1) -> None:
        self._batches = [batch for index, family in enumerate(families) for batch in _batches(basis, index, family)]
        columns, below = [], []
        for batch in self._batches:
            free = basis.indices[batch.terms]
            one, other = free[:, batch.first], free[:, batch.second]
            columns.append(np.minimum(one, other).ravel())
            below.append(np.abs(one - other).ravel())
        height = max(height, 1 + max((int(part.max(initial=0)) for part in below), default=0))
        slots = np.concatenate(
            [np.zeros(0, dtype=np.intp), *(c.astype(np.intp) * height + b for c, b in zip(columns, below, strict=True))]
        )
        self.sparsity = Sparsity(basis.shape[1], height, slots)
        self.nbytes = 3 * slots.nbytes  # with the rows and columns that products need

    def widen(self, height: int) -> None:
        """Make the band at least this high."""
        if height > self.sparsity.height:
            self.sparsity = Sparsity(self.sparsity.size, height, self.sparsity.slots_in(height))

    def matrix(self, basis: Sparse, matrices: Sequence[Array]) -> Symmetric:
        """Tᵀ A T, from T and each family's matrices, of shape (source, n, n)."""
        values, start = np.empty(len(self.sparsity.slots)), 0
        for batch in self._batches:
            given = matrices[batch.family]
            given, count = given.reshape(len(given), -1), len(batch.sources) * len(batch.entries)
            part = values[start : start + count].reshape(len(batch.sources), -1)
            if len(given) <= len(batch.sources):
                np.multiply((given[:, batch.entries] * batch.halves)[batch.sources], batch.weights, out=part)
            else:
                np.multiply(given[batch.sources][:, batch.entries] * batch.halves, batch.weights, out=part)
            shares = basis.data[batch.terms]
            if not batch.plain or np.any(shares != 1):
                part *= shares[:, batch.first] * shares[:, batch.second]
            start += count
        return Symmetric(self.sparsity, values)


def _batches(basis: Sparse, index: int, family: Family) -> Iterator[_Batch]:
    count, size = family.unknowns.shape
    if not count:
        return
    starts = basis.indptr[family.unknowns]
    lengths = np.ascontiguousarray(basis.indptr[family.unknowns + 1] - starts)
    patterns = np.unique(lengths.view(f"V{size * lengths.itemsize}").ravel(), return_inverse=True)[1]
    for pattern in range(patterns.max() + 1):
        elements = np.flatnonzero(patterns == pattern)
        length = lengths[elements[0]]
        local = np.arange(size).repeat(length)  # the element's own unknown that each term belongs to
        terms = starts[elements][:, local] + np.arange(len(local)) - (np.cumsum(length) - length)[local]
        paired = np.tri(len(local), dtype=bool)
        first, second = np.nonzero(paired if family.couples is None else paired & family.couples[local][:, local])
        if len(first):
            entries, halves = local[first] * size + local[second], np.where(first == second, 0.5, 1.0)
            sources, weights = family.sources[elements], family.weights[elements, None]
            yield _Batch(index, sources, weights, terms, first, second, entries, halves, bool(length.max() == 1))
