"""Array types and the small numerical helpers that several packages share."""

from functools import cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Array: TypeAlias = NDArray[Any]
Sparse: TypeAlias = Any  # a SciPy sparse matrix; SciPy ships no types for them

_CUBICS = np.array([[1.0, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]]).T
_HERMITE = [np.polynomial.polynomial.polyder(_CUBICS, order) for order in range(3)]


@cache
def gauss(count: int) -> tuple[Array, Array]:
    """Gauss-Legendre points and weights on [0, 1]."""
    points, weights = np.polynomial.legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


def gauss_on(breaks: Array, count: int) -> tuple[Array, Array]:
    """Gauss points and weights in every interval between `breaks`, each of shape (intervals, count)."""
    points, weights = gauss(count)
    sizes = (breaks[1:] - breaks[:-1])[:, None]
    return breaks[:-1, None] + sizes * points, sizes * weights


def locate(breaks: Array, x: Array) -> tuple[Array, Array]:
    """The interval that holds each x, and the share of that interval at which it lies."""
    index = breaks[1:-1].searchsorted(x, side="right")
    return index, (x - breaks[index]) / (breaks[index + 1] - breaks[index])


def with_midpoints(values: Array) -> Array:
    """`values` with the mean of each neighbouring pair put between them, along the last axis."""
    out = np.empty((*values.shape[:-1], 2 * values.shape[-1] - 1))
    out[..., ::2] = values
    out[..., 1::2] = (values[..., 1:] + values[..., :-1]) / 2
    return out


def simpson(nodes: Array) -> Array:
    """Integration weights for the nodes of a row of three-node elements, along the last axis."""
    sizes = np.abs(nodes[..., 2::2] - nodes[..., :-2:2])
    weights = np.zeros(nodes.shape)
    weights[..., :-2:2] += sizes / 6
    weights[..., 2::2] += sizes / 6
    weights[..., 1::2] = 2 * sizes / 3
    return weights


def quadratic(share: Array) -> Array:
    """Shape functions of the nodes at 0, 1/2 and 1, along a new last axis."""
    s = share
    return np.stack([(1 - s) * (1 - 2 * s), 4 * s * (1 - s), s * (2 * s - 1)], axis=-1)


def along(stations: Array, x: Array) -> tuple[Array, Array]:
    """In a row of three-node elements, the three nodes of the element that holds each x, and their shape functions."""
    element, share = locate(stations[::2], x)
    return 2 * element[..., None] + np.arange(3), quadratic(share)


def hermite(share: Array, size: Array, order: int) -> Array:
    """A derivative of the cubic shape functions for the value and slope at each end, along a new last axis."""
    return share[..., None] ** np.arange(4 - order) @ _HERMITE[order] * size[..., None] ** (np.arange(4) % 2 - order)


def sparse_rows(columns: Array, values: Array, width: int) -> Sparse:
    """A CSR matrix with one row for each row of `columns`, which may repeat a column."""
    count, each = int(np.prod(columns.shape[:-1])), columns.shape[-1]
    data = np.array(np.broadcast_to(values, columns.shape), dtype=float).ravel()
    pointers = np.arange(count + 1, dtype=np.int32) * each
    return sparse.csr_array((data, columns.astype(np.int32).ravel(), pointers), shape=(count, width))
