"""All that depends on a model's topology alone, planned once: the halves, the elimination of the constraints,
the sparsity, and each entry's place in the band. Another beam or load case only fills in the numbers.
"""

from collections.abc import Hashable, Sequence
from functools import cached_property

import numpy as np

from ltbfe._arrays import Array, Sparse
from ltbfe._cache import kept
from ltbfe._quad9 import CENTRE_NODE
from ltbfe.analysis._cuts import RX
from ltbfe.analysis._symmetry import Mirror
from ltbfe.shell import Shell
from ltbfe.solver import Assembly, Family, Symmetric, eliminate

_OBLIQUE = 3  # in place of the axis that an element's normal lies along


def _couples(normal_axis: int) -> Array | None:
    """In a plate that is normal to an axis, stretching and bending share no unknown. That halves its entries."""
    unknown = np.tile(np.arange(6), 9)
    bends = (unknown % 3 == normal_axis) != (unknown >= 3)
    return None if normal_axis == _OBLIQUE else np.equal.outer(bends, bends)


def _key(*arrays: Array) -> tuple[bytes, ...]:
    return tuple(array.tobytes() for array in arrays)


class Basis:
    """T: the movements that the constraints allow, or those of them with one symmetry, as columns."""

    def __init__(self, constraints: Sparse, mirror: Mirror | None, parity: int) -> None:
        self.matrix = eliminate(constraints, mirror and mirror.half(parity))
        self.transposed = self.matrix.T.tocsr()
        self.pattern = _key(self.matrix.indptr, self.matrix.indices)
        self.nbytes = 40 * self.matrix.nnz

    @cached_property
    def squares(self) -> Array:
        """Each column's sum of squares."""
        return np.bincount(self.matrix.indices, self.matrix.data**2)


class Topology:
    """The plan for K and Kg in one space of movements.

    With a mirror, the two halves of the beam hold the same energy, so the one at y > 0 counts twice.

    Args:
        shell: the elements.
        basis: T.
        mirror: the mesh's symmetry, if the space has one.
        extras: the unknowns (element, n) of each further family of elements: bars and springs.
    """

    def __init__(self, shell: Shell, basis: Basis, mirror: Mirror | None, extras: Sequence[Array]) -> None:
        weights = np.ones(len(shell.cells)) if mirror is None else 1.0 + mirror.side[shell.cells[:, CENTRE_NODE]]
        self.counted = np.flatnonzero(weights)
        axes = _normal_axes(shell)
        groups = [(axis, self.counted[axes[self.counted] == axis]) for axis in range(_OBLIQUE + 1)]
        plates = [Family(shell.element_unknowns[e], shell.kinds[e], weights[e], _couples(axis)) for axis, e in groups]
        self._stiffness = Assembly(basis.matrix, [*plates, *map(_each_once, extras)])

        translations = (6 * shell.cells[self.counted] + np.arange(3)[:, None, None]).reshape(-1, 9)
        scalar = Family(translations, np.tile(np.arange(len(self.counted)), 3), np.tile(weights[self.counted], 3))
        twists = _each_once(np.arange(RX, shell.size, 6)[:, None])
        self._geometric = Assembly(basis.matrix, [scalar, twists], self._stiffness.sparsity.height)
        self._stiffness.widen(self._geometric.sparsity.height)
        self.nbytes = self._stiffness.nbytes + self._geometric.nbytes

    @staticmethod
    def of(
        shell: Shell, constraints: Sparse, mirror: Mirror | None, parity: int, extras: Sequence[Array]
    ) -> tuple["Topology", Basis]:
        """The plan and T, from the cache if a like model has been there."""
        symmetry: Hashable = mirror and (*_key(*mirror), parity)
        held = shell.size, _key(constraints.indptr, constraints.indices, constraints.data), symmetry
        basis = kept((Basis, *held), lambda: Basis(constraints, mirror, parity))
        elements = _key(shell.cells, shell.kinds, _normal_axes(shell), *extras), tuple(extra.shape for extra in extras)
        return kept(
            (Topology, *elements, basis.pattern, symmetry), lambda: Topology(shell, basis, mirror, extras)
        ), basis

    def stiffness(self, basis: Basis, plates: Array, extras: Sequence[Array]) -> Symmetric:
        """Tᵀ K T, from the matrices of the shell's kinds of element and of the extras."""
        return self._stiffness.matrix(basis.matrix, [*[plates] * (_OBLIQUE + 1), *extras])

    def geometric(self, basis: Basis, plates: Array, load_stiffness: Array) -> Symmetric:
        """Tᵀ Kg T, from the `counted` elements' matrices for one translation, and a diagonal for each node's twist."""
        return self._geometric.matrix(basis.matrix, [plates, load_stiffness[:, None, None]])


def _each_once(unknowns: Array) -> Family:
    return Family(unknowns, np.arange(len(unknowns)), np.ones(len(unknowns)))


def _normal_axes(shell: Shell) -> Array:
    normal = np.abs(shell.frames[:, 2])
    square = (np.sum(normal, axis=1) < 1 + 1e-12) & (np.abs(shell.warp).max(axis=1) < 1e-9 * shell.thickness)
    return np.where(square, normal.argmax(axis=1), _OBLIQUE).astype(np.int8)
