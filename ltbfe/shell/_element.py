"""The strains of the flat nine-node Reissner-Mindlin shell element.

In the element's own frame a node has the translations u, v, w and the rotations θx, θy, θz. A fibre
at ζ above the mid-surface moves by ζ β, with β = (θy, -θx). The strains are

    membrane strain   ε = (∂u/∂x, ∂v/∂y, ∂u/∂y + ∂v/∂x)
    curvature         κ = the same of β
    shear strain      γ = ∇w + β
    drilling strain   θz - (∂v/∂x - ∂u/∂y) / 2

As they stand they would lock, so ε, κ and γ are replaced by assumed strains. On a parallelogram these
are those of MITC9: Bucalem and Bathe (1993), Int. J. Numer. Meth. Engng 36, 3729-3754.
"""

from typing import NamedTuple

import numpy as np

from ltbfe._arrays import Array, gauss, quadratic
from ltbfe._quad9 import CENTRE_POINT, POINTS, VALUES, PlaneElements, shape_functions

# The places of the strains in a generalised strain vector.
MEMBRANE, CURVATURE, SHEAR, DRILLING = slice(0, 3), slice(3, 6), slice(6, 8), slice(8, 9)
# A node's unknowns in the element's frame.
_IN_PLANE, _W, _BETA, _THETA_Z = slice(0, 2), 2, slice(3, 5), 5


def _polynomials(degree_in_r: int, degree_in_s: int) -> Array:
    r, s = POINTS - 0.5
    return np.array([r**i * s**j for i in range(degree_in_r + 1) for j in range(degree_in_s + 1)]).T


_ASSUMED_SPACES = _polynomials(1, 2), _polynomials(2, 1), _polynomials(1, 1)  # of εrr, εss and γrs


class Tying(NamedTuple):
    """Where the shear strain along one natural direction is sampled, and how it is spread from there."""

    values: Array  # the shape functions at the six tying points: (6, node)
    slopes: Array  # their derivatives along that direction
    to_gauss_points: Array  # (point, 6)


def _tying(direction: int) -> Tying:
    """Two of the three lines of tying points lie on the edges.

    Neighbours then share their tangential shear, which keeps distorted meshes free of locking.
    """
    along, (low, high) = POINTS[direction], gauss(2)[0]
    points = np.array([np.repeat([low, high], 3), np.tile([0.0, 0.5, 1.0], 2)])
    values, slopes = shape_functions(points if direction == 0 else points[::-1])
    linear = np.column_stack([high - along, along - low]) / (high - low)
    spread = linear[:, :, None] * quadratic(POINTS[1 - direction])[:, None, :]
    return Tying(values, slopes[:, direction], spread.reshape(9, 6))


TYING = _tying(0), _tying(1)


def assumed_in_plane(elements: PlaneElements, strains: Array) -> Array:
    """The assumed form of in-plane strains (element, point, 3, any), in the same shape.

    Each component, taken along the element's own axes at its centre, loses the terms that cause
    locking. They go by least squares, so the mean strain is kept and the patch test is passed
    whatever the element's shape.
    """
    (x_r, y_r), (x_s, y_s) = elements.jacobian[:, CENTRE_POINT].transpose(1, 2, 0)
    to_natural = np.array(
        [
            [x_r * x_r, y_r * y_r, x_r * y_r],
            [x_s * x_s, y_s * y_s, x_s * y_s],
            [2 * x_r * x_s, 2 * y_r * y_s, x_r * y_s + y_r * x_s],
        ]
    ).transpose(2, 0, 1)[:, None]
    natural = to_natural @ strains
    for component, space in enumerate(_ASSUMED_SPACES):
        weighted = space.T * elements.dA[:, None, :]
        natural[:, :, component] = space @ np.linalg.solve(weighted @ space, weighted) @ natural[:, :, component]
    return np.linalg.inv(to_natural) @ natural


def _in_plane_operator(elements: PlaneElements) -> Array:
    """ε of the nodes' (u, v), or κ of their β: shape (element, point, 3, node, 2)."""
    by_x, by_y = elements.gradients[:, :, 0], elements.gradients[:, :, 1]
    b_matrix = np.zeros((len(by_x), 9, 3, 9, 2))
    b_matrix[:, :, 0, :, 0] = b_matrix[:, :, 2, :, 1] = by_x
    b_matrix[:, :, 1, :, 1] = b_matrix[:, :, 2, :, 0] = by_y
    return assumed_in_plane(elements, b_matrix.reshape(-1, 9, 3, 18)).reshape(b_matrix.shape)


def _shear_operator(elements: PlaneElements) -> Array:
    """γ of the nodes' (w, βx, βy): shape (element, point, 2, node, 3)."""
    count = len(elements.dA)
    natural = np.empty((count, 9, 2, 27))
    for direction, tying in enumerate(TYING):
        tangents = tying.slopes @ elements.coordinates
        sampled = np.empty((count, 6, 9, 3))
        sampled[..., 0] = tying.slopes
        sampled[..., 1:] = tying.values[:, :, None] * tangents[:, :, None, :]
        natural[:, :, direction] = tying.to_gauss_points @ sampled.reshape(count, 6, 27)
    return (elements.inverse_jacobian @ natural).reshape(count, 9, 2, 9, 3)


def _to_local_unknowns(frames: Array, warp: Array) -> Array:
    """(u, v, w, βx, βy, θz) in the element's plane, from a node's six global unknowns: (element, node, 6, 6).

    A node that lies `warp` off that plane is joined to it by a rigid arm, so that a rigid movement of
    a warped or curved facet strains nothing.
    """
    turn = np.zeros((len(frames), 9, 6, 6))
    turn[:, :, :3, :3] = frames[:, None]
    turn[:, :, 3:, 3:] = (frames[:, [1, 0, 2]] * np.array([1, -1, 1])[:, None])[:, None]
    turn[:, :, _IN_PLANE] -= warp[:, :, None, None] * turn[:, :, _BETA]
    return turn


def strain_operator(elements: PlaneElements, frames: Array, warp: Array) -> Array:
    """B: the nine generalised strains of each global unknown, shape (element, 54, point, 9).

    Args:
        elements: the elements in their own planes.
        frames: their axes as rows, shape (element, 3, 3).
        warp: each node's distance from its element's plane, shape (element, 9).
    """
    count = len(frames)
    local = np.zeros((count, 9, 9, 9, 6))  # element, point, strain, node, local unknown
    local[:, :, MEMBRANE, :, _IN_PLANE] = local[:, :, CURVATURE, :, _BETA] = _in_plane_operator(elements)
    local[:, :, SHEAR, :, _W : _BETA.stop] = _shear_operator(elements)
    drilling = local[:, :, DRILLING.start]
    drilling[..., 0], drilling[..., 1] = elements.gradients[:, :, 1] / 2, -elements.gradients[:, :, 0] / 2
    drilling[..., _THETA_Z] = VALUES
    by_node = local.reshape(count, 81, 9, 6).transpose(0, 2, 3, 1)
    return (_to_local_unknowns(frames, warp).transpose(0, 1, 3, 2) @ by_node).reshape(count, 54, 9, 9)
