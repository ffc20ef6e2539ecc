"""The flat nine-node Reissner-Mindlin shell element with assumed strains, in its own plane.

A node has the unknowns u, v, w, θx, θy, θz. A fibre at ζ above the mid-surface moves by ζ β, with
β = (θy, -θx). On a parallelogram the element is MITC9 (Bucalem and Bathe, 1993).
"""

from functools import cached_property

import numpy as np

from ltbfe._arrays import Array, gauss, quadratic
from ltbfe._quad9 import CENTRE, POINTS, VALUES, Quad9Basis, reference

_r, _s = POINTS - 0.5
_LINEAR_IN_R = np.array([_r**i * _s**j for i in range(2) for j in range(3)]).T
_LINEAR_IN_S = np.array([_r**i * _s**j for i in range(3) for j in range(2)]).T
_BILINEAR = np.array([_r**i * _s**j for i in range(2) for j in range(2)]).T


def _tying(direction: int) -> tuple[Array, Array, Array]:
    """Shape functions and slopes where the shear along `direction` is sampled, and its interpolation.

    Two of the three lines of tying points lie on the edges. Neighbours then share their tangential
    shear, which keeps distorted meshes free of locking.
    """
    along, (low, high) = POINTS[direction], gauss(2)[0]
    points = np.array([np.repeat([low, high], 3), np.tile([0.0, 0.5, 1.0], 2)])
    values, slopes = reference(points if direction == 0 else points[::-1])
    linear = np.column_stack([high - along, along - low]) / (high - low)
    spread = linear[:, :, None] * quadratic(POINTS[1 - direction])[:, None, :]
    return values, slopes[:, direction], spread.reshape(9, 6)


_TYING = [_tying(0), _tying(1)]


class ShellElement(Quad9Basis):
    """Strains of every basis function, each of shape (element, point, component, function)."""

    def __init__(self, coordinates: Array) -> None:
        super().__init__(coordinates)
        self._coordinates = coordinates

    @cached_property
    def stretch(self) -> Array:
        """(εxx, εyy, γxy) of an in-plane field: the membrane strain of (u, v), or the curvature of β.

        Each component, taken along the element's own axes at its centre, loses the terms that cause
        locking. They go by least squares, so the mean strain is kept and the patch test is passed
        whatever the element's shape.
        """
        count = len(self.dx)
        plain = np.zeros((count, 9, 3, 9, 2))
        plain[:, :, 0, :, 0] = plain[:, :, 2, :, 1] = self.gradients[:, :, 0]
        plain[:, :, 1, :, 1] = plain[:, :, 2, :, 0] = self.gradients[:, :, 1]
        (a, b), (c, d) = self.mapping.tangents[:, CENTRE].transpose(1, 2, 0)
        turn = np.array([[a * a, b * b, a * b], [c * c, d * d, c * d], [2 * a * c, 2 * b * d, a * d + b * c]])
        turn = turn.transpose(2, 0, 1)[:, None]
        natural = turn @ plain.reshape(count, 9, 3, 18)
        for component, space in enumerate((_LINEAR_IN_R, _LINEAR_IN_S, _BILINEAR)):
            weighted = space.T * self.dx[:, None, :]
            fit = np.linalg.solve(weighted @ space, weighted)
            natural[:, :, component] = space @ fit @ natural[:, :, component]
        return np.linalg.inv(turn) @ natural

    @property
    def shear(self) -> Array:
        """Transverse shear γ = ∇w + β, of the functions (w, βx, βy) of each node."""
        count = len(self.dx)
        natural = np.empty((count, 9, 2, 27))
        for direction, (values, slopes, spread) in enumerate(_TYING):
            sampled = np.empty((count, 6, 9, 3))
            sampled[..., 0] = slopes
            sampled[..., 1:] = values[:, :, None] * (slopes @ self._coordinates)[:, :, None, :]
            natural[:, :, direction] = spread @ sampled.reshape(count, 6, 27)
        return self.mapping.invDF(POINTS).transpose(2, 3, 1, 0) @ natural

    @property
    def drill(self) -> Array:
        """θz less the in-plane rotation, of the functions (u, v, θz) of each node."""
        slip = np.empty((len(self.dx), 9, 1, 9, 3))
        slip[:, :, 0, :, 0] = self.gradients[:, :, 1] / 2
        slip[:, :, 0, :, 1] = -self.gradients[:, :, 0] / 2
        slip[:, :, 0, :, 2] = VALUES
        return slip.reshape(-1, 9, 1, 27)
