"""scikit-fem's nine-node quadrilateral, tabulated at its 3 x 3 Gauss points.

The nodes are the four corners, the four mid-sides and the centre, as in gmsh and VTK. The natural
coordinates r and s run from 0 to 1.
"""

import numpy as np
import skfem

from ltbfe._arrays import Array, gauss

ELEMENT = skfem.ElementQuad2()
_points, _weights = gauss(3)
POINTS = np.array([np.tile(_points, 3), np.repeat(_points, 3)])
WEIGHTS = np.outer(_weights, _weights).ravel()
CENTRE_POINT = 4  # of the Gauss points
CENTRE_NODE = 8
NODE_PLACES = np.rint(2 * ELEMENT.doflocs).astype(int)  # each node's place along r and s, as 0, 1 or 2
SIDES = np.array([[0, 4, 1], [1, 5, 2], [2, 6, 3], [3, 7, 0]])  # the nodes along each


def shape_functions(points: Array) -> tuple[Array, Array]:
    """N of shape (point, node) and ∂N/∂(r, s) of shape (point, 2, node), at natural coordinates (2, point)."""
    values, slopes = zip(*(ELEMENT.lbasis(points, node) for node in range(9)), strict=True)
    return np.array(values).T, np.array(slopes).T.copy()


VALUES, SLOPES = shape_functions(POINTS)
_SLOPES_ALL_OVER = shape_functions(np.hstack([ELEMENT.doflocs.T, POINTS]))[1]


class PlaneElements:
    """The isoparametric map of elements in a plane, from their nodes' coordinates (element, 9, 2).

    Attributes:
        jacobian: J = ∂(x, y)/∂(r, s), with a row for r and one for s: shape (element, point, 2, 2).
        inverse_jacobian: its inverse, which takes natural slopes to Cartesian ones.
        gradients: ∂N/∂(x, y), shape (element, point, 2, node).
        dA: the area that each Gauss point stands for, shape (element, point).
    """

    def __init__(self, coordinates: Array) -> None:
        self.coordinates = coordinates
        self.jacobian = SLOPES @ coordinates[:, None]
        (x_r, y_r), (x_s, y_s) = self.jacobian.transpose(2, 3, 0, 1)
        determinant = x_r * y_s - x_s * y_r
        self.inverse_jacobian = (np.array([[y_s, -y_r], [-x_s, x_r]]) / determinant).transpose(2, 3, 0, 1)
        self.gradients = self.inverse_jacobian @ SLOPES
        self.dA = np.abs(determinant) * WEIGHTS


def squareness(coordinates: Array) -> Array:
    """The least sine of the angle between each element's two directions: 1 if square, negative if inverted."""
    (x_r, y_r), (x_s, y_s) = (_SLOPES_ALL_OVER @ coordinates[:, None]).transpose(2, 3, 0, 1)
    return ((x_r * y_s - x_s * y_r) / (np.hypot(x_r, y_r) * np.hypot(x_s, y_s))).min(axis=1)
