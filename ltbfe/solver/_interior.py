"""Modes in the interior of the spectrum, found by their likeness to a given shape."""

import numpy as np
from scipy import linalg as dense
from scipy.sparse import linalg

from ltbfe._arrays import Array, Sparse
from ltbfe._errors import AnalysisError
from ltbfe.solver._buckling import Modes
from ltbfe.solver._factor import Stiffness, symmetric_lu

_STEPS = 24
_NEIGHBOURS = 10


def modes_like(k: Stiffness, kg: Sparse, shape: Array, estimate: float) -> tuple[Modes, Array]:
    """The modes around the one that carries most of `shape`, and their shares of its strain energy.

    A short Krylov space about the estimate shows where in the spectrum the shape's energy lies.
    The shift moves there, and ARPACK converges the modes next to it.
    """
    shape = shape / np.sqrt(shape @ (k.matrix @ shape))
    shift = 0.97 * estimate
    for _ in range(4):
        lu = symmetric_lu(k.matrix + shift * kg, pivoting=0.01)
        peak = _peak(k.matrix, lu, shape, shift)
        if abs(peak / shift - 1) < 0.004:
            break
        shift = 0.999 * peak
    else:
        lu = symmetric_lu(k.matrix + shift * kg, pivoting=0.01)
    inverse = linalg.LinearOperator(kg.shape, matvec=lu.solve, dtype=float)
    try:
        factors, vectors = linalg.eigsh(
            k.matrix, _NEIGHBOURS, M=-kg, sigma=shift, mode="buckling", OPinv=inverse, v0=shape, tol=1e-7
        )
    except linalg.ArpackError as error:
        raise AnalysisError("The search for the member mode did not converge.") from error
    order = [i for i in np.argsort(factors) if factors[i] > 0]
    factors, vectors = factors[order], vectors[:, order]
    forces = k.matrix @ vectors
    energy = np.sum(vectors * forces, axis=0)
    if not order or np.any(np.abs(1 + factors * np.sum(vectors * (kg @ vectors), axis=0) / energy) > 1e-3):
        raise AnalysisError("The search for the member mode gave a mode that fails its residual check.")
    return Modes(factors, vectors), (shape @ forces) ** 2 / energy


def _peak(k: Sparse, lu: linalg.SuperLU, shape: Array, shift: float) -> float:
    """The Ritz factor on which `shape` has most weight, by Lanczos on (K + shift Kg)⁻¹ K."""
    basis, forces = np.zeros((2, _STEPS, len(shape)))
    projected = np.zeros((_STEPS, _STEPS))
    vector = shape
    for step in range(_STEPS):
        force = k @ vector
        norm = np.sqrt(vector @ force)
        basis[step], forces[step] = vector / norm, force / norm
        vector = lu.solve(forces[step])
        projected[step] = forces @ vector
        for _ in range(2):  # twice is enough to stay orthogonal
            vector = vector - (forces @ vector) @ basis
    nu, vectors = dense.eigh(projected, lower=True)
    factors = shift * nu / (nu - 1)
    return float(factors[np.argmax(np.where(factors > 0, vectors[0] ** 2, 0))])
