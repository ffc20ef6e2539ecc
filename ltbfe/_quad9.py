"""scikit-fem bases and forms for nine-node quadrilaterals, evaluated for all basis functions at once.

scikit-fem calls a form once per pair of basis functions, which is 2,916 calls for a shell element.
The classes here give the form every function in one array, so that it runs once.
"""

from functools import lru_cache
from typing import Any

import numpy as np
import skfem
from skfem.assembly.form.form import FormExtraParams

from ltbfe._arrays import Array, gauss

ELEMENT = skfem.ElementQuad2()
_points, _weights = gauss(3)
POINTS = np.array([np.tile(_points, 3), np.repeat(_points, 3)])
WEIGHTS = np.outer(_weights, _weights).ravel()


def reference(points: Array) -> tuple[Array, Array]:
    """Shape functions (point, node) and their slopes (point, direction, node) on the unit square."""
    values, slopes = zip(*(ELEMENT.lbasis(points, i) for i in range(9)), strict=True)
    return np.array(values).T, np.array(slopes).T.copy()


VALUES, SLOPES = reference(POINTS)
CENTRE = 4  # the quadrature point in the middle


class _Mapping(skfem.mapping.Mapping):
    """The isoparametric map of each element, at the quadrature points only."""

    def __init__(self, coordinates: Array) -> None:
        self.tangents = SLOPES @ coordinates[:, None]  # (element, point, reference direction, axis)
        (a, c), (b, d) = self.tangents.transpose(2, 3, 0, 1)
        self._det = a * d - b * c
        self._inverse = np.array([[d, -b], [-c, a]]) / self._det

    def invDF(self, X: Array, tind: Any = None) -> Array:
        assert X is POINTS and tind is None
        return self._inverse

    def detDF(self, X: Array, tind: Any = None) -> Array:
        assert X is POINTS and tind is None
        return self._det


@lru_cache(maxsize=32)
def _separate(count: int) -> tuple[Any, Any]:
    """The topology and numbering of this many elements that share no node. The mapping has their shapes."""
    mesh = skfem.MeshQuad(np.tile(ELEMENT.doflocs[:4].T, count).copy(), np.arange(4 * count).reshape(count, 4).T.copy())
    return mesh, skfem.assembly.Dofs(mesh, ELEMENT)


class Quad9Basis(skfem.CellBasis):
    """A basis on separate elements, given as coordinates of shape (element, 9, 2).

    `gradients` has shape (element, point, axis, node).
    """

    def __init__(self, coordinates: Array) -> None:
        mesh, dofs = _separate(len(coordinates))
        rule = POINTS, WEIGHTS
        super().__init__(mesh, ELEMENT, _Mapping(coordinates), quadrature=rule, dofs=dofs, disable_doflocs=True)
        self.gradients = np.array([field[0].grad for field in self.basis]).transpose(2, 3, 1, 0).copy()


class BatchedForm(skfem.BilinearForm):
    """A bilinear form whose function returns whole element matrices, of shape (element, n, n).

    It is called as ``form.assemble(fields, numbering=..., size=..., **parameters)``, where `fields`
    stands for both u and v, and `numbering` (element, n) gives the unknowns of each element.
    """

    def _assemble(self, ubasis: Any, vbasis: Any = None, **kwargs: Any) -> tuple[Any, ...]:
        local = self.form(ubasis, ubasis, FormExtraParams(kwargs))
        count, n, _ = local.shape
        numbering = kwargs["numbering"].T if "numbering" in kwargs else np.zeros((n, 1))
        indices = np.empty((2, n, n, numbering.shape[1]), dtype=np.int32)
        indices[0], indices[1] = numbering[None], numbering[:, None]
        size = kwargs.get("size", 0)
        return indices.reshape(2, -1), local.T.ravel(), (size, size), (n, n)

    def matrices(self, fields: Any, **parameters: Any) -> Array:
        """The element matrices, unassembled."""
        return self.elemental(fields, **parameters).tolocal()


def integral(stress: Array, strain: Array, dx: Array) -> Array:
    """Integrate stress : strain, both (element, point, component, function), over each element."""
    count, n = len(stress), stress.shape[-1]
    weighted = (stress * dx[:, :, None, None]).reshape(count, -1, n)
    return strain.reshape(count, -1, n).transpose(0, 2, 1) @ weighted
