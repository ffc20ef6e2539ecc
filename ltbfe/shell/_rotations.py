"""Finite rotations, by Rodrigues' formula.

A node's rotation vector θ turns its frame by R = I + a Θ + b Θ², where Θ v = θ × v, and
a = sin|θ| / |θ| and b = (1 - cos|θ|) / |θ|² are functions of s = θ·θ.
"""

from functools import cached_property
from math import factorial

import numpy as np
from numpy.polynomial import polynomial

from ltbfe._arrays import Array

_TERMS = 24  # of the power series in s: exact to rounding up to a full turn, and with no trouble at zero
_SERIES = np.array([[(-1) ** n / factorial(2 * n + first) for n in range(_TERMS)] for first in (1, 2)]).T
_WITH_DERIVATIVES = np.hstack([np.pad(polynomial.polyder(_SERIES, n), ((0, n), (0, 0))) for n in range(3)])
_SPIN = np.cross(np.eye(3)[:, None], np.eye(3)).transpose(0, 2, 1)  # ∂Θ/∂θk, shape (k, 3, 3)


class Rotations:
    """The rotations of nodes, from their vectors (node, 3). `matrices` is R, of shape (node, 3, 3)."""

    def __init__(self, vectors: Array) -> None:
        self._theta = vectors
        powers = np.vander(np.sum(vectors**2, axis=1), _TERMS, increasing=True)
        self._a, self._b, self._da, self._db, self._dda, self._ddb = (powers @ _WITH_DERIVATIVES).T[..., None, None]
        self._spin = (vectors @ _SPIN.reshape(3, 9)).reshape(-1, 3, 3)
        self._squared = self._spin @ self._spin
        self.matrices = np.eye(3) + self._a * self._spin + self._b * self._squared

    @cached_property
    def slopes(self) -> Array:
        """∂R/∂θk, shape (node, k, 3, 3)."""
        by_length = self._da * self._spin + self._db * self._squared
        product = _SPIN @ self._spin[:, None]
        of_square = product + product.transpose(0, 1, 3, 2)
        along = 2 * self._theta[:, :, None, None] * by_length[:, None]
        return along + self._a[:, None] * _SPIN + self._b[:, None] * of_square

    def _parts(self, pulls: Array) -> tuple[Array, ...]:
        """G : R = tr G + a g·θ + b θ·Hθ. This gives θ, g and Hθ as columns, and H, g·θ and θ·Hθ."""
        theta, g = self._theta[..., None], (pulls.reshape(-1, 9) @ _SPIN.reshape(3, 9).T)[..., None]
        h = (pulls + pulls.transpose(0, 2, 1)) / 2 - np.einsum("nii->n", pulls)[:, None, None] * np.eye(3)
        h_theta = h @ theta
        return theta, g, h_theta, h, *(np.sum(theta * each, axis=1, keepdims=True) for each in (g, h_theta))

    def moments(self, pulls: Array) -> Array:
        """∂(G : R)/∂θ, shape (node, 3). G = Σ F ⊗ r (node, 3, 3) holds forces F on vectors r that turn with a node."""
        theta, g, h_theta, _, linear, quadratic = self._parts(pulls)
        return (2 * theta * (self._da * linear + self._db * quadratic) + self._a * g + 2 * self._b * h_theta)[..., 0]

    def stiffness(self, pulls: Array) -> Array:
        """∂²(G : R)/∂θ², shape (node, 3, 3)."""
        theta, g, h_theta, h, linear, quadratic = self._parts(pulls)
        row = theta.transpose(0, 2, 1)
        mixed = (2 * self._da * g + 4 * self._db * h_theta) * row
        return (
            2 * (self._da * linear + self._db * quadratic) * np.eye(3)
            + 4 * (self._dda * linear + self._ddb * quadratic) * theta * row
            + mixed
            + mixed.transpose(0, 2, 1)
            + 2 * self._b * h
        )
