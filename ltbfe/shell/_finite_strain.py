"""The strains of the shell element at finite rotations: total Lagrangian, and geometrically exact.

With the surface's tangents aα = ∂x/∂α, and the element's axes turned with each node to t1, t2 and the
director d (Simo and Fox, 1989, Comput. Meth. Appl. Mech. Engng 72, 267-304):

    membrane strain   εαβ = aα·aβ / 2
    curvature         καβ = (aα·∂d/∂β + aβ·∂d/∂α) / 2
    shear strain      γα = aα·d
    drilling strain   (a2·t1 - a1·t2) / 2

each less its value in the unloaded state. They take the linear element's assumed strains as they are.
So each is a weighted sum of scalar products, Σ A_ij x_i·v_j, of the nodes' positions x_i and one of
their vectors v_j. No rigid movement changes a scalar product.
"""

from typing import NamedTuple

import numpy as np

from ltbfe._arrays import Array
from ltbfe._quad9 import SLOPES, VALUES, PlaneElements
from ltbfe.shell._element import CURVATURE, DRILLING, MEMBRANE, SHEAR, TYING, assumed_in_plane

FIRST_AXIS, SECOND_AXIS, DIRECTOR, POSITION = range(4)  # a node's vectors


class Term(NamedTuple):
    strains: slice  # which of the generalised strains it adds to
    vector: int  # v
    weights: Array  # A for each kind of element: shape (kind, point × strain, i, j)


def terms(elements: PlaneElements) -> list[Term]:
    count, (by_x, by_y) = len(elements.dA), elements.gradients.transpose(2, 0, 1, 3)

    def outer(a: Array, b: Array) -> Array:
        return a[..., :, None] * b[..., None, :]

    tangents = np.stack([outer(by_x, by_x), outer(by_y, by_y), outer(by_x, by_y) + outer(by_y, by_x)], axis=2)
    in_plane = assumed_in_plane(elements, tangents.reshape(count, len(SLOPES), 3, 81)).reshape(count, 27, 9, 9)
    tied = np.stack([t.to_gauss_points @ outer(t.slopes, t.values).reshape(6, 81) for t in TYING], axis=1)
    return [
        Term(MEMBRANE, POSITION, in_plane / 2),
        Term(CURVATURE, DIRECTOR, in_plane),
        Term(SHEAR, DIRECTOR, (elements.inverse_jacobian @ tied).reshape(count, 18, 9, 9)),
        Term(DRILLING, FIRST_AXIS, outer(by_y, VALUES) / 2),
        Term(DRILLING, SECOND_AXIS, -outer(by_x, VALUES) / 2),
    ]
