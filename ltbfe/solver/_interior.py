"""Modes in the interior of the spectrum: a shape to look for, and where its strain energy lies among the true modes."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from scipy import linalg as dense

from ltbfe._arrays import Array
from ltbfe.solver._buckling import Modes, dense_modes
from ltbfe.solver._factor import Stiffness, symmetric_lu
from ltbfe.solver._symmetric import Symmetric

_IDLE_LOAD = 1e-7  # of the largest deflection: a load that goes straight into the restraints
_REPEATED = 1e-8  # of the largest flexibility: a load that only repeats others


def static_shapes(k: Stiffness, loads: Array) -> Array:
    """Columns that span the deflections under the columns of `loads`, orthonormal in strain energy."""
    shapes = k.solve(loads)
    flexibility = loads.T @ shapes
    size = np.sqrt(np.maximum(flexibility.diagonal(), 0))
    moves = size > _IDLE_LOAD * size.max()
    if not moves.any():
        return shapes[:, :0]
    values, mixes = dense.eigh(flexibility[moves][:, moves] / np.outer(size[moves], size[moves]))
    kept = values > _REPEATED * values[-1]
    return shapes[:, moves] @ (mixes[:, kept] / np.sqrt(values[kept]) / size[moves, None])


def krylov_shapes(k: Stiffness, first_load: Array, next_load: Callable[[Array], Array], count: int) -> Array:
    """The same for a chain of loads, each of which `next_load` makes from the deflection before it."""
    shapes, loads = np.zeros((2, count, k.size))
    load = first_load
    for step in range(count):
        shape = k.solve(load)
        energy = shape @ load
        for _ in range(2):  # twice is enough to stay orthogonal
            overlap = loads[:step] @ shape
            shape, load = shape - overlap @ shapes[:step], load - overlap @ loads[:step]
        if not shape @ load > _REPEATED * energy:
            return shapes[:step].T
        shapes[step], loads[step] = np.array([shape, load]) / np.sqrt(shape @ load)
        load = next_load(shapes[step])
    return shapes.T


def lowest_within(shapes: Array, kg: Symmetric, count: int, limit: float) -> Modes:
    """The lowest Ritz modes among shapes that are orthonormal in strain energy. Their factors are upper bounds."""
    if not shapes.size:
        return Modes(np.zeros(0), shapes)
    factors, vectors = dense_modes(np.eye(shapes.shape[1]), shapes.T @ (kg @ shapes), count, limit)
    return Modes(factors, shapes @ vectors)


class Spectrum(NamedTuple):
    """Ritz modes, in falling order of 1/λ, and the fraction of a shape's strain energy in each."""

    inverse_factors: Array
    weights: Array
    residuals: Array  # how far each is from a true mode, as a share
    basis: Array  # (step, unknown)
    mixes: Array  # (step, mode)

    def mode(self, index: int) -> Array:
        return self.mixes[:, index] @ self.basis


def spectra_of(
    k: Stiffness, kg: Symmetric, shape: Array, shift: float, steps: int, every: int, below_all: bool
) -> Iterator[Spectrum]:
    """Lanczos on (K + shift Kg)⁻¹ K from `shape`, which resolves the modes near the shift best.

    That operator's eigenvalues are ν = λ / (λ - shift). The squared first components of the
    projected matrix's eigenvectors are the weights (Golub and Welsch, 1969). A spectrum is yielded
    after `every` so many steps, and after the last. `below_all` says that the shift lies below every factor.
    """
    matrix = k.matrix
    factor = (below_all and k.shifted(kg, shift)) or symmetric_lu(matrix + shift * kg.entries.tocsr(), pivoting=1e-4)
    steps = min(steps, k.size - 1)
    basis, forces = np.empty((2, steps, k.size))
    diagonal, beside = np.zeros(steps), np.zeros(steps + 1)
    vector, force = shape, matrix @ shape
    beside[0] = np.sqrt(vector @ force)
    for step, done in enumerate(range(1, steps + 1)):
        basis[step], forces[step] = vector / beside[step], force / beside[step]
        vector = factor.solve(forces[step])
        diagonal[step] = forces[step] @ vector
        for _ in range(2):
            vector = vector - (forces[:done] @ vector) @ basis[:done]
        force = matrix @ vector
        beside[done] = np.sqrt(max(vector @ force, 0))
        whole = beside[done] < 1e-9 * abs(diagonal[step])  # the shape is made of these modes alone
        if whole or done == steps or done % every == 0:
            nu, mixes = dense.eigh_tridiagonal(diagonal[:done], beside[1:done])
            inverse_factors, errors = (nu - 1) / (shift * nu), beside[done] * np.abs(mixes[-1] / nu)
            order = np.argsort(-inverse_factors)
            yield Spectrum(inverse_factors[order], mixes[0, order] ** 2, errors[order], basis[:done], mixes[:, order])
        if whole:
            return
