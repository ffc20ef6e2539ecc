"""K, stresses and Kg of a mesh of plates."""

from dataclasses import dataclass
from functools import cached_property
from types import SimpleNamespace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from ltbfe._arrays import Array, Sparse
from ltbfe._errors import InputError
from ltbfe._quad9 import VALUES, PlaneElements
from ltbfe.shell import _forms as forms
from ltbfe.shell._element import CURVATURE, DRILLING, MEMBRANE, SHEAR, strain_operator
from ltbfe.shell._geometry import distinct, flatten

if TYPE_CHECKING:
    import skfem

_AS_TENSOR = np.array([[0, 2], [2, 1]])  # (xx, yy, xy) as a 2 x 2 matrix
_GAUSS_POINTS_TO_NODES = np.linalg.inv(VALUES)
_AT_ONCE = 64  # elements whose matrices are worked out together: few enough to stay in the processor's cache


@dataclass(frozen=True)
class Material:
    """A linear elastic material. G is E / (2 (1 + nu)) unless given."""

    E: float
    nu: float = 0.3
    G: float | None = None

    def __post_init__(self) -> None:
        if not (-1 < self.nu <= 0.5 and 0 < self.E < np.inf and 0 < self.shear_modulus < np.inf):
            raise InputError("material: E and G must be positive and finite, and nu between -1 and 0.5.")

    @property
    def shear_modulus(self) -> float:
        return self.E / (2 * (1 + self.nu)) if self.G is None else self.G


class Shell:
    """Shell elements on nine-node quadrilaterals, in any consistent units.

    Node n has the unknowns 6 n to 6 n + 5: its translations and rotations along the global axes.
    An element that is curved or warped is taken as a flat facet in its mean plane.

    Args:
        points: the nodes' coordinates, shape (node, 3).
        cells: each element's corners, mid-sides and centre, as gmsh and VTK order them: (element, 9).
        thickness: one value, or one for each element.
        material: the same for all elements.
        twisting: a factor on the plates' twisting and transverse shear stiffness; one, or one for each element.
        anticlastic: False takes Poisson's ratio out of plate bending, for cross-sections that are held straight.

    Attributes:
        size: the number of unknowns.
        frames: each element's axes as rows, with the normal last: shape (element, 3, 3).
        warp: each node's distance from its element's plane, shape (element, 9).
        kinds: a number for each element. Elements of one kind are equal, and share their matrices.
        plane_elements: the isoparametric map of each kind, in its own plane.
        rigidities: each element's t, E, nu and G, and its nu and G in bending: shape (element, 6).
    """

    def __init__(
        self,
        points: ArrayLike,
        cells: ArrayLike,
        thickness: ArrayLike,
        material: Material,
        *,
        twisting: ArrayLike = 1.0,
        anticlastic: bool = True,
    ) -> None:
        self.points, self.cells = np.asarray(points, dtype=float), np.asarray(cells)
        self.size = 6 * len(self.points)
        self.thickness = np.zeros(len(self.cells)) + np.asarray(thickness)
        shear = material.shear_modulus
        plates = forms.Rigidities(
            self.thickness, material.E, material.nu, shear, material.nu * anticlastic, shear * np.asarray(twisting)
        )
        self.rigidities = np.column_stack(np.broadcast_arrays(*plates))
        self.frames, self._local = flatten(self.points, self.cells)
        self.warp = self._local[..., 2]
        self._first, self.kinds = distinct(self.frames, self._local, self.rigidities)
        self.plane_elements = PlaneElements(self._local[self._first, :, :2])

    @cached_property
    def basis(self) -> "skfem.CellBasis":
        """A `skfem.Basis` on the surface, numbered as K is, for `skfem.asm` and forms of your own."""
        from ltbfe.shell._basis import ShellBasis

        return ShellBasis(self)

    @cached_property
    def strain_operator(self) -> Array:
        """B for each kind of element: membrane strains (3), curvatures (3), shear strains (2) and drilling strain
        of each of its unknowns, with the shape (kind, 54, Gauss point, 9).
        """
        return strain_operator(self.plane_elements, self.frames[self._first], self.warp[self._first])

    @cached_property
    def gradients(self) -> Array:
        """The shape functions' slopes along each element's own axes, shape (element, Gauss point, 2, node)."""
        return self.plane_elements.gradients[self.kinds]

    @cached_property
    def areas(self) -> Array:
        """The area that each Gauss point stands for, shape (element, 9)."""
        return self.plane_elements.dA[self.kinds]

    @property
    def nodal_areas(self) -> Array:
        """The share of each element's area that goes to each of its nodes, shape (element, 9)."""
        return self.areas @ VALUES

    @cached_property
    def element_unknowns(self) -> Array:
        """Each element's unknowns, shape (element, 54)."""
        return (6 * self.cells[:, :, None] + np.arange(6)).reshape(-1, 54)

    @cached_property
    def element_stiffness(self) -> Array:
        """The stiffness matrix of each kind of element, in global axes: shape (kind, 54, 54)."""
        matrices = np.empty((len(self._first), 54, 54))
        for start in range(0, len(matrices), _AT_ONCE):
            part = slice(start, start + _AT_ONCE)
            strains = np.ascontiguousarray(self.strain_operator[part].transpose(3, 1, 0, 2))
            functions = SimpleNamespace(
                membrane_strain=strains[MEMBRANE],
                curvature=strains[CURVATURE],
                shear_strain=strains[SHEAR],
                drilling_strain=strains[DRILLING],
            )
            w = SimpleNamespace(plates=self._plates(self._first[part]))
            matrices[part] = forms.element_matrices(forms.stiffness_form, functions, self.plane_elements.dA[part], w)
        return matrices

    def element_geometric_stiffness(self, forces: Array, elements: Array | slice = slice(None)) -> Array:
        """Kg of these elements for one translation, shape (element, 9, 9). It is the same for all three.

        Args:
            forces: the membrane forces of all elements, as `membrane_forces` gives them.
            elements: which elements.
        """
        functions = SimpleNamespace(slopes=self.gradients[elements].transpose(2, 3, 0, 1)[:, None])
        w = SimpleNamespace(forces=forces[elements])
        return forms.element_matrices(forms.geometric_form, functions, self.areas[elements], w)

    def _plates(self, elements: Array | slice = slice(None)) -> forms.Rigidities:
        return forms.Rigidities(*self.rigidities[elements].T[..., None])

    @cached_property
    def stiffness(self) -> Sparse:
        """K, as a CSR matrix."""
        return _assembled(self.element_stiffness[self.kinds], self.element_unknowns, self.size)

    def geometric_stiffness(self, forces: Array) -> Sparse:
        """Kg of the given membrane forces (element, 9, 3), as a CSR matrix of the size of K."""
        by_node = _assembled(self.element_geometric_stiffness(forces), self.cells, len(self.points))
        translations = sparse.coo_array(np.diag([1.0, 1, 1, 0, 0, 0]))
        return sparse.csr_array(sparse.kron(by_node, translations, format="csr"))

    def _by_kind(self, operators: Array, displacements: Array) -> Array:
        """Each element's displacements times its kind's operator (kind, 54, n): shape (element, n)."""
        own = displacements[self.element_unknowns]
        if 8 * len(operators) > len(own):
            return (own[:, None] @ operators[self.kinds])[:, 0]
        products = np.empty((len(own), operators.shape[-1]))
        for kind, operator in enumerate(operators):
            products[self.kinds == kind] = own[self.kinds == kind] @ operator
        return products

    def _strains(self, displacements: Array, which: slice) -> Array:
        """Shape (component, element, Gauss point)."""
        operators = self.strain_operator[..., which].reshape(-1, 54, 27)
        return self._by_kind(operators, np.ravel(displacements)).reshape(-1, 9, 3).transpose(2, 0, 1)

    def nodal_forces(self, displacements: Array) -> Array:
        """K times the displacements, without assembling K."""
        forces = self._by_kind(self.element_stiffness, displacements)
        return np.bincount(self.element_unknowns.ravel(), forces.ravel(), self.size)

    def membrane_forces(self, displacements: Array) -> Array:
        """(Nxx, Nyy, Nxy) in each element's frame, at its 3 x 3 Gauss points: shape (element, 9, 3)."""
        return forms.membrane_forces(self._strains(displacements, MEMBRANE), self._plates()).transpose(1, 2, 0)

    def bending_moments(self, displacements: Array) -> Array:
        """(Mxx, Myy, Mxy), laid out as the membrane forces. Positive stretches the normal's side."""
        return forms.bending_moments(self._strains(displacements, CURVATURE), self._plates()).transpose(1, 2, 0)

    def stresses(self, displacements: Array) -> Array:
        """Mid-surface stress tensors in global axes, at each element's nodes: shape (element, 9, 3, 3)."""
        return self.stress_tensors(self.membrane_forces(displacements))

    def stress_tensors(self, forces: Array) -> Array:
        """The same, of membrane forces (element, 9, 3) at the Gauss points."""
        axes = self.frames[:, :2]
        to_global = np.einsum("eai,ebj->eabij", axes, axes).reshape(-1, 4, 9) / self.thickness[:, None, None]
        return ((_GAUSS_POINTS_TO_NODES @ forces)[..., _AS_TENSOR.ravel()] @ to_global).reshape(-1, 9, 3, 3)

    @staticmethod
    def translations(mode: Array) -> Array:
        """A mode's translations (node, 3), scaled so that the longest is 1."""
        moved = mode.reshape(-1, 6)[:, :3]
        # Mirrored peaks tie but for rounding, so the sign goes by the first entry that nearly reaches the peak.
        size = np.abs(moved).ravel()
        sign = np.sign(moved.flat[np.argmax(size >= 0.999 * size.max())])
        return moved / (sign * np.linalg.norm(moved, axis=1).max())


def _assembled(matrices: Array, unknowns: Array, size: int) -> Sparse:
    element, row, column = np.nonzero(matrices)
    unknowns = unknowns.astype(np.int32)
    return sparse.csr_array(
        (matrices[element, row, column], (unknowns[element, row], unknowns[element, column])), (size, size)
    )
