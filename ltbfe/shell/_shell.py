"""K, stresses and Kg of a mesh of flat plates."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from ltbfe._arrays import Array, Sparse
from ltbfe._errors import InputError
from ltbfe._quad9 import VALUES
from ltbfe.shell import _forms as forms
from ltbfe.shell._element import ShellElement
from ltbfe.shell._geometry import distinct, flatten

_TENSOR = np.array([[0, 2], [2, 1]])  # (xx, yy, xy) as a 2 x 2 matrix
_TO_NODES = np.linalg.inv(VALUES)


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

    `cells` has gmsh's and VTK's node order: corners, mid-sides, centre. Node n has the unknowns
    6 n to 6 n + 5, which are its translations and rotations along the global axes.

    `thickness` is one value, or one for each element. So is `twisting`, a factor on the plates'
    twisting and transverse shear stiffness. `anticlastic=False` takes Poisson's ratio out of plate
    bending, for a model whose cross-sections are held straight.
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
        table = np.empty((len(self.cells), 6))
        table[:] = 0, material.E, material.nu, material.shear_modulus, material.nu * anticlastic, 0
        table[:, forms.THICKNESS] = thickness
        table[:, forms.BENDING_SHEAR] = material.shear_modulus * np.asarray(twisting)
        self.thickness = table[:, forms.THICKNESS]
        self.frames, flat = flatten(self.points, self.cells)
        first, self._kinds = distinct(self.frames, flat, table)
        self._element = ShellElement(flat[first, :, :2])
        self._properties, self._frames = table[first], self.frames[first]

    @cached_property
    def stiffness(self) -> Sparse:
        """K, as a CSR matrix."""
        return self._assemble(np.ones(len(self.cells)))

    def _assemble(self, weights: Array, extra: tuple[Array, Array, Array] | None = None) -> Sparse:
        """K with each element counted `weights` times. Equal elements share one matrix.

        `extra` has further entries, as rows, columns and values, each between nodes of one element.
        """
        blocks = forms.stiffness_blocks(self._element, self._properties, self._frames).reshape(-1, 36)
        nodes, used = len(self.points), np.flatnonzero(weights)
        cells = self.cells[used].astype(np.int64)
        keys = (cells[:, :, None] * nodes + cells[:, None, :]).ravel()
        order = keys.argsort(kind="stable")
        starts = np.flatnonzero(np.diff(keys[order], prepend=-1, append=-1)).astype(np.int32)
        pairs, sources = keys[order[starts[:-1]]], (81 * self._kinds[used, None] + np.arange(81)).astype(np.int32)
        gather = weights[used].repeat(81)[order], sources.ravel()[order], starts
        data = (sparse.csr_array(gather, shape=(len(pairs), len(blocks))) @ blocks).reshape(-1, 6, 6)
        if extra:
            rows, columns, values = extra
            np.add.at(data, (pairs.searchsorted(rows // 6 * nodes + columns // 6), rows % 6, columns % 6), values)
        pointers = pairs.searchsorted(np.arange(nodes + 1) * nodes).astype(np.int32)
        matrix = sparse.bsr_array((data, (pairs % nodes).astype(np.int32), pointers), shape=(self.size,) * 2).tocsr()
        matrix.eliminate_zeros()
        return matrix

    def membrane_forces(self, displacements: Array) -> Array:
        """(Nxx, Nyy, Nxy) in each element's frame, at its 3 x 3 Gauss points: shape (element, 9, 3)."""
        moved = displacements.reshape(-1, 6)[self.cells, :3] @ self.frames[:, :2].transpose(0, 2, 1)
        return (self._force_operator @ moved.reshape(-1, 18, 1)).reshape(-1, 9, 3)

    def bending_moments(self, displacements: Array) -> Array:
        """(Mxx, Myy, Mxy), laid out as the membrane forces. Positive stretches the normal's side."""
        slopes = forms.local_unknowns(self.frames)[:, 4:, 3:]
        turned = displacements.reshape(-1, 6)[self.cells, 3:] @ slopes.transpose(0, 2, 1)
        operator = forms.bending_rigidity(self._properties)[:, None] @ self._element.stretch
        return (operator[self._kinds] @ turned.reshape(-1, 1, 18, 1))[..., 0]

    def stresses(self, displacements: Array) -> Array:
        """Mid-surface stress tensors in global axes, at each element's nodes: shape (element, 9, 3, 3)."""
        local = (_TO_NODES @ self.membrane_forces(displacements))[..., _TENSOR]
        axes = self.frames[:, None, :2]
        return axes.transpose(0, 1, 3, 2) @ local @ axes / self.thickness[:, None, None, None]

    def geometric_stiffness(self, forces: Array) -> Sparse:
        """Kg of the given membrane forces, as a CSR matrix of the size of K."""
        translations = sparse.coo_array(np.diag([1.0, 1, 1, 0, 0, 0]))
        return sparse.csr_array(sparse.kron(self._scalar_geometric(forces), translations, format="csr"))

    def _scalar_geometric(self, forces: Array, used: Array | slice = slice(None)) -> Sparse:
        """The node-by-node matrix that Kg repeats for each of the three translations, from the `used` elements."""
        gradients, dx = self._quadrature
        parameters = {"forces": forces[used][..., _TENSOR], "dx": dx[used], "numbering": self.cells[used]}
        return forms.geometric.assemble(gradients[used], size=len(self.points), **parameters)

    @staticmethod
    def translations(mode: Array) -> Array:
        """A mode's translations (node, 3), scaled so that the longest is 1."""
        moved = mode.reshape(-1, 6)[:, :3]
        # Mirrored peaks tie but for rounding, so the sign goes by the first entry that nearly reaches the peak.
        size = np.abs(moved).ravel()
        sign = np.sign(moved.flat[np.argmax(size >= 0.999 * size.max())])
        return moved / (sign * np.linalg.norm(moved, axis=1).max())

    @property
    def nodal_areas(self) -> Array:
        """The share of each element's area that goes to each of its nodes: shape (element, 9)."""
        return self._quadrature[1] @ VALUES

    @cached_property
    def _quadrature(self) -> tuple[Array, Array]:
        return self._element.gradients[self._kinds], self._element.dx[self._kinds]

    @cached_property
    def _force_operator(self) -> Array:
        operator = forms.membrane_rigidity(self._properties)[:, None] @ self._element.stretch
        return operator.reshape(-1, 27, 18)[self._kinds]
