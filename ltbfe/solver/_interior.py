"""Modes in the interior of the spectrum, found by their likeness to a given shape."""

from collections.abc import Iterator

import numpy as np
from scipy import linalg as dense
from scipy.sparse import linalg

from ltbfe._arrays import Array, Sparse
from ltbfe._errors import AnalysisError
from ltbfe.solver._factor import Stiffness, symmetric_lu

_STEPS = 30
_CONVERGED = 1e-5


class Spectrum:
    """Where among the buckling modes the strain energy of `shape` lies, by Lanczos from that shape."""

    def __init__(self, k: Stiffness, kg: Sparse, shape: Array, estimate: float) -> None:
        self._k, self._kg = k.matrix, kg
        self._shape = shape / np.sqrt(shape @ (k.matrix @ shape))
        self._ritz = _ritz(self._k, kg, self._shape, 0.85 * estimate)

    def quantile(self, share: float) -> float:
        """Roughly the lowest factor such that the modes up to it hold this share of the energy."""
        factors, weights = self._ritz[:2]
        reached = np.cumsum(weights * (factors > 0)) >= share
        return float(factors[np.argmax(reached)]) if reached.any() else np.inf

    def modes(self, least: float, limit: float) -> Iterator[tuple[float, Array]]:
        """The modes below `limit` that each hold at least the share `least`, in rising order.

        A peak may be one mode or a crowd of them, so the shift moves to it until it converges or
        falls apart. A mode's weight may be split between the Ritz values on either side of it.
        """
        factors, weights = self._ritz[:2]
        for peak in np.flatnonzero((factors > 0) & (factors < 1.1 * limit) & (weights > least / 2)):
            factor, weight, error, vector = (column[..., peak] for column in self._ritz)
            for _ in range(5):
                if error < _CONVERGED or weight < least / 2:
                    break
                near = _ritz(self._k, self._kg, self._shape, 0.999 * factor)
                best = int(np.argmax(near[1] * (np.abs(near[0] / factor - 1) < 0.1)))
                factor, weight, error, vector = (column[..., best] for column in near)
            if error < _CONVERGED and weight >= least and 0 < factor < limit:
                if abs(1 + factor * (vector @ (self._kg @ vector)) / (vector @ (self._k @ vector))) > 1e-3:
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
