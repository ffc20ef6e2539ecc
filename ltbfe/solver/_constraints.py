"""Linear constraints, removed exactly by expressing some unknowns through the others."""

from collections import defaultdict

import numpy as np
from scipy import sparse

from ltbfe._arrays import Sparse

_NOISE = 1e-10  # what is left of a coefficient that cancels

Relations = dict[int, dict[int, float]]


def eliminate(constraints: Sparse, within: Sparse | None = None) -> Sparse:
    """A sparse T whose columns span all x with `constraints` @ x = 0, so that Tᵀ K T is the reduced K.

    Repeated constraints do no harm, and the unknowns that remain keep their order. With `within`,
    only the span of its columns is searched.
    """
    rows = constraints if getattr(constraints, "format", "") == "csr" else sparse.csr_array(constraints)
    scales = np.zeros(rows.shape[0])
    np.maximum.at(scales, np.repeat(np.arange(len(scales)), np.diff(rows.indptr)), np.abs(rows.data))
    if within is not None:
        rows = rows @ within
    bound = dict(sorted(relations(rows, scales.tolist()).items()))
    lengths, free = np.ones(rows.shape[1], dtype=np.int32), np.ones(rows.shape[1], dtype=bool)
    lengths[list(bound)], free[list(bound)] = [len(terms) for terms in bound.values()], False
    number = np.cumsum(free, dtype=np.int32) - 1
    columns, values, slaves = number.repeat(lengths), np.ones(lengths.sum()), ~free.repeat(lengths)
    columns[slaves] = number[[master for terms in bound.values() for master in terms]]
    values[slaves] = [value for terms in bound.values() for value in terms.values()]
    pointers = np.concatenate([[0], np.cumsum(lengths)], dtype=np.int32)
    basis = sparse.csr_array((values, columns, pointers), shape=(len(free), int(free.sum())))
    return basis if within is None else within @ basis


def relations(rows: Sparse, scales: list[float]) -> Relations:
    """Gaussian elimination on CSR rows: each bound unknown as a sum over free ones.

    `scales` holds the size of each row, against which a coefficient counts as noise.
    """
    bound: Relations = {}
    users: dict[int, set[int]] = defaultdict(set)
    pointers, indices, data = rows.indptr.tolist(), rows.indices.tolist(), rows.data.tolist()
    for start, end, scale in zip(pointers, pointers[1:], scales, strict=False):
        if start == end:
            continue
        terms: dict[int, float] = defaultdict(float)
        largest = scale
        for unknown, value in zip(indices[start:end], data[start:end], strict=True):
            if unknown not in bound:
                terms[unknown] += value
                continue
            for master, share in bound[unknown].items():
                terms[master] += value * share
                largest = max(largest, abs(value * share))
        terms = {unknown: value for unknown, value in terms.items() if abs(value) > _NOISE * largest}
        if not terms:
            continue
        # A fresh unknown of fair size as the pivot keeps the relations short and local.
        fresh = [i for i in indices[start:end] if abs(terms.get(i, 0)) >= 0.5 * scale and not users.get(i)]
        if fresh:  # the one nearer to its end of the numbering, which keeps the band narrow
            pivot = min(fresh) if 2 * fresh[0] < rows.shape[1] else max(fresh)
        else:
            pivot = max(terms, key=lambda i: abs(terms[i]))  # noqa: B023
        divisor = -terms.pop(pivot)
        bound[pivot] = {master: value / divisor for master, value in terms.items()}
        for slave in users.pop(pivot, ()):
            share = bound[slave].pop(pivot)
            for master, value in bound[pivot].items():
                bound[slave][master] = bound[slave].get(master, 0.0) + share * value
                users[master].add(slave)
        for master in terms:
            users[master].add(pivot)
    return bound
