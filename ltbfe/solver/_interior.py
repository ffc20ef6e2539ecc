"""Modes in the interior of the spectrum: a shape to look for, and the true modes that are like it."""

from collections.abc import Iterator

import numpy as np
from scipy import linalg as dense
from scipy.sparse import linalg

from ltbfe._arrays import Array, Sparse
from ltbfe._errors import AnalysisError
from ltbfe.solver._buckling import Modes, dense_modes
from ltbfe.solver._factor import Stiffness, symmetric_lu

_STEPS = 30
_CONVERGED = 1e-5


def static_shapes(k: Stiffness, loads: Array) -> Array:
    """Columns that span the deflections under the columns of `loads`, orthonormal in strain energy."""
    shapes = k.solve(loads)
    flexibility = loads.T @ shapes
    size = np.sqrt(np.maximum(flexibility.diagonal(), 0))
    moves = size > 1e-7 * size.max()  # some loads go straight into restraints, and some repeat others
    if not moves.any():
        return shapes[:, :0]
    values, mixes = dense.eigh(flexibility[moves][:, moves] / np.outer(size[moves], size[moves]))
    kept = values > 1e-8 * values[-1]
    return shapes[:, moves] @ (mixes[:, kept] / np.sqrt(values[kept]) / size[moves, None])


def lowest_within(shapes: Array, constant: Sparse | None, kg: Sparse, count: int, limit: float) -> Modes:
    """The lowest Ritz modes among `static_shapes`, with a `constant` Kg added to K. They are upper bounds."""
    if not shapes.size:
        return Modes(np.zeros(0), shapes)
    k = np.eye(shapes.shape[1]) + (0 if constant is None else shapes.T @ (constant @ shapes))
    factors, vectors = dense_modes(k, shapes.T @ (kg @ shapes), count, limit)
    return Modes(factors, shapes @ vectors)


def modes_like(k: Stiffness, kg: Sparse, shape: Array, estimate: float, least: float) -> Iterator[tuple[float, Array]]:
    """The modes up to a little above `estimate` that hold the share `least` of `shape`'s strain energy, rising.

    Lanczos from `shape` shows where in the spectrum its energy lies. A peak may be one mode or a
    crowd of them, so the shift moves to each peak until it converges or falls apart.
    """
    shape, limit = shape / np.sqrt(shape @ (k.matrix @ shape)), 1.1 * estimate
    first = _ritz(k.matrix, kg, shape, 0.8 * estimate)
    for peak in np.flatnonzero((first[0] > 0) & (first[0] < 1.1 * limit) & (first[1] > least)):
        factor, weight, error, vector = (column[..., peak] for column in first)
        for _ in range(4):
            if error < _CONVERGED or weight < least:
                break
            near = _ritz(k.matrix, kg, shape, 0.999 * float(factor))
            best = int(np.argmax(near[1] * (np.abs(near[0] / factor - 1) < 0.2)))
            factor, weight, error, vector = (column[..., best] for column in near)
        if error < _CONVERGED and 0 < factor < limit:
            if abs(1 + factor * (vector @ (kg @ vector)) / (vector @ (k.matrix @ vector))) > 1e-3:
                raise AnalysisError("The search for the member mode gave a mode that fails its residual check.")
            yield float(factor), vector


def _ritz(k: Sparse, kg: Sparse, shape: Array, shift: float) -> tuple[Array, Array, Array, Array]:
    """Ritz factors of (K + shift Kg)⁻¹ K in rising order, their weights in `shape`, residuals and vectors."""
    lu: linalg.SuperLU = symmetric_lu(k + shift * kg, pivoting=1e-4)
    steps = min(_STEPS, len(shape) - 1)
    basis, forces = np.zeros((2, steps, len(shape)))
    projected = np.zeros((steps, steps))
    vector, force, norm = shape, k @ shape, 1.0
    for step in range(steps):
        basis[step], forces[step] = vector / norm, force / norm
        vector = lu.solve(forces[step])
        projected[step] = forces @ vector
        for _ in range(2):  # twice is enough to stay orthogonal
            vector = vector - (forces @ vector) @ basis
        force = k @ vector
        norm = np.sqrt(vector @ force)
    nu, mixes = dense.eigh(projected, lower=True)
    factors = shift * nu / (nu - 1)
    order = np.argsort(factors)
    mixes = mixes[:, order]
    return factors[order], mixes[0] ** 2, np.abs(norm * mixes[-1] / nu[order]), basis.T @ mixes
