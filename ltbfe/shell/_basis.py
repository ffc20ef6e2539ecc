"""The shell as a scikit-fem basis on a surface in 3D."""

from typing import Any

import numpy as np
import skfem
from skfem.element import DiscreteField

from ltbfe._arrays import Array
from ltbfe._quad9 import ELEMENT, POINTS, WEIGHTS, shape_functions
from ltbfe.shell._element import CURVATURE, DRILLING, MEMBRANE, SHEAR
from ltbfe.shell._forms import Rigidities

_ALL = slice(None)
_STRAINS = {"membrane_strain": MEMBRANE, "curvature": CURVATURE, "shear_strain": SHEAR, "drilling_strain": DRILLING}


class SurfaceMapping(skfem.mapping.Mapping):
    """From the unit square to elements in 3D. The Jacobian is 3 x 2, so its inverse is the pseudo-inverse."""

    def __init__(self, mesh: Any, nodes: Array) -> None:
        self.mesh, self._nodes = mesh, nodes  # (element, 9, 3)

    def F(self, X: Array, tind: Array | None = None) -> Array:
        return np.einsum("qn,eni->ieq", shape_functions(X)[0], self._nodes[_ALL if tind is None else tind])

    def DF(self, X: Array, tind: Array | None = None) -> Array:
        return np.einsum("qrn,eni->ireq", shape_functions(X)[1], self._nodes[_ALL if tind is None else tind])

    def invDF(self, X: Array, tind: Array | None = None) -> Array:
        tangents = self.DF(X, tind).transpose(2, 3, 1, 0)
        return np.linalg.solve(tangents @ tangents.swapaxes(2, 3), tangents).transpose(2, 3, 0, 1)

    def detDF(self, X: Array, tind: Array | None = None) -> Array:
        tangents = self.DF(X, tind)
        return np.linalg.norm(np.cross(tangents[:, 0], tangents[:, 1], axis=0), axis=0)


class ShellBasis(skfem.CellBasis):
    """A field has six components, the translations and then the rotations along the global axes.

    Beside its value and its `grad` along the surface, it has the element's `membrane_strain`,
    `curvature`, `shear_strain` and `drilling_strain`, and the `slopes` of its translations, all in
    the element's frame. A form's `w` has the unit normal `n`, the thickness `t`, and the `plates`.
    """

    def __init__(self, shell: Any, elements: Any = None) -> None:
        self._shell = shell
        mesh, element = skfem.MeshQuad2(shell.points.T.copy(), shell.cells.T.copy()), skfem.ElementVector(ELEMENT, 6)
        nodes, normals = shell.points[shell.cells], shell.frames[:, None, 2]
        mapping = SurfaceMapping(mesh, nodes - shell.warp[..., None] * normals)
        super().__init__(
            mesh,
            element,
            mapping,
            elements=elements,
            quadrature=(POINTS, WEIGHTS),
            dofs=_numbered(mesh, element, shell.cells),
        )
        self.doflocs = shell.points.repeat(6, axis=0).T
        self._chosen = _ALL if self.tind is None else self.tind
        self._strains = shell.strain_operator[shell.kinds[self._chosen]]
        for index, (field,) in enumerate(self.basis):
            self._add_strains(field, self._strains[:, index])

    def _add_strains(self, field: DiscreteField, strains: Array) -> DiscreteField:
        for name, components in _STRAINS.items():
            setattr(field, name, strains[..., components].transpose(2, 0, 1))
        field.slopes = np.einsum("eaj,ijeq->aieq", self._shell.frames[self._chosen, :2], field.grad[:3])
        return field

    def interpolate(self, w: Array) -> DiscreteField:
        return self._add_strains(super().interpolate(w), np.einsum("fe,efqs->eqs", w[self.element_dofs], self._strains))

    def with_elements(self, elements: Any = None) -> "ShellBasis":
        return ShellBasis(self._shell, elements)

    def default_parameters(self) -> dict[str, Any]:
        plates = Rigidities(*self._shell.rigidities[self._chosen].T[..., None])
        everywhere = np.ones(self.dx.shape)
        normal = self._shell.frames[self._chosen, 2].T[..., None] * everywhere
        own = {"plates": plates, "n": DiscreteField(normal), "t": DiscreteField(plates.t * everywhere)}
        return super().default_parameters() | own


def _numbered(mesh: Any, element: Any, cells: Array) -> Any:
    """scikit-fem's numbering of the unknowns, changed so that node n has 6 n to 6 n + 5."""
    dofs = skfem.assembly.Dofs(mesh, element)
    number = np.empty(dofs.N, dtype=np.int32)
    number[dofs.element_dofs] = (6 * cells[:, :, None] + np.arange(6)).reshape(-1, 54).T
    for name in ("nodal_dofs", "facet_dofs", "interior_dofs", "element_dofs"):
        setattr(dofs, name, number[getattr(dofs, name)])
    return dofs
