"""The shell element's nonlinear sibling: finite rotations, small strains, and plasticity."""

import numpy as np
from numpy.typing import ArrayLike

from ltbfe._arrays import Array
from ltbfe._errors import InputError
from ltbfe.shell._finite_strain import POSITION, Term, terms
from ltbfe.shell._layers import History, Layers, Stressed
from ltbfe.shell._plasticity import Plasticity
from ltbfe.shell._rotations import Rotations
from ltbfe.shell._shell import Shell

_AT_ONCE = 16  # elements whose tangents are worked out together: few enough to stay in the processor's cache
_NUDGE = 1e-4  # of a move, for the strains' slope along it
_FEW_KINDS = 4  # elements to a kind, from which it pays to work kind by kind


class NonlinearShell:
    """A `Shell` that may turn by any amount and yield. Its unknowns are the same, with rotation vectors.

    Unloaded and without an imperfection, the tangent of flat elements is the shell's K.

    Args:
        shell: the mesh, the thicknesses and the elastic material.
        plasticity: None for a material that stays elastic.
        imperfection: displacements of all the unknowns, which the shell has without strain.
        initial_stress: (σxx, σyy, τxy) in each element's frame at its Gauss points, shape (element, 9, 3).

    Attributes:
        unloaded: the material's history before any load.
    """

    def __init__(
        self,
        shell: Shell,
        plasticity: Plasticity | None = None,
        imperfection: ArrayLike | None = None,
        initial_stress: ArrayLike | None = None,
    ) -> None:
        self.shell, self.layers = shell, Layers(shell.rigidities, plasticity)
        self.imperfection = np.zeros(shell.size) if imperfection is None else np.ravel(imperfection).astype(float)
        if len(self.imperfection) != shell.size:
            raise InputError(f"imperfection: it needs six values for each node, {shell.size} in all.")
        self.unloaded = self.layers.unloaded(None if initial_stress is None else np.asarray(initial_stress))
        self.terms = terms(shell.plane_elements)
        kinds = len(shell.plane_elements.dA)
        few = _FEW_KINDS * kinds <= len(shell.cells)
        self._by_kind = [np.flatnonzero(shell.kinds == kind) for kind in range(kinds)] if few else None
        self.parts = [
            group[start : start + _AT_ONCE]
            for group in self._by_kind or [np.arange(len(shell.cells))]
            for start in range(0, len(group), _AT_ONCE)
        ]
        self.initial_strains = self.strains(self.vectors(np.zeros(shell.size))[0])

    def deformed(
        self, displacements: Array, history: History | None = None, near: "Deformed | None" = None
    ) -> "Deformed":
        """The state at these displacements, reached in one step from a `history`. `Deformed` explains `near`."""
        return Deformed(self, np.ravel(displacements), history or self.unloaded, near)

    def vectors(self, displacements: Array) -> tuple[list[Array], Rotations]:
        """t1, t2, d and x at each element's nodes, each of shape (element, node, 3); and the nodes' rotations."""
        shell, moved = self.shell, (self.imperfection + displacements).reshape(-1, 6)
        rotations, positions = Rotations(moved[:, 3:]), (shell.points + moved[:, :3])[shell.cells]
        turned = shell.frames @ rotations.matrices[shell.cells].reshape(-1, 27, 3).transpose(0, 2, 1)
        return [*turned.reshape(-1, 3, 9, 3).transpose(1, 0, 2, 3), positions - positions[:, -1:]], rotations

    def strains(self, vectors: list[Array]) -> Array:
        """Shape (element, point, 9), before the unloaded state's are taken off."""
        strains = np.zeros((len(self.shell.cells), 9, 9))
        for term in self.terms:
            products = vectors[POSITION] @ vectors[term.vector].transpose(0, 2, 1)
            weights = term.weights.reshape(len(term.weights), -1, 81).transpose(0, 2, 1)
            strains[..., term.strains] += self.times_own(products, weights).reshape(len(strains), 9, -1)
        return strains

    def weights_of(self, term: Term, part: Array) -> Array:
        """A of some elements, shape (element or 1, point × strain, i, j)."""
        return term.weights[self.shell.kinds[part[:1] if self._by_kind else part]]

    def times_own(self, rows: Array, matrices: Array) -> Array:
        """Each element's row (element, ...) times the matrix of its kind (kind, n, m)."""
        rows = rows.reshape(len(rows), -1)
        if self._by_kind is None:
            return (rows[:, None] @ matrices[self.shell.kinds])[:, 0]
        products = np.empty((len(rows), matrices.shape[-1]))
        for elements, matrix in zip(self._by_kind, matrices, strict=True):
            products[elements] = rows[elements] @ matrix
        return products


class Deformed:
    """A nonlinear shell in one state.

    A straight move that should turn an element also stretches it, by the square of the angle. That would
    make it yield, and spoil the next iteration. So within an iteration the material is given the strains
    that the tangent of the last state, `near`, foretold, and the rest counts by the material's tangent
    (Magisano, Leonetti and Garcea, 2017, Comput. Meth. Appl. Mech. Engng 313, 986-1005).

    Attributes:
        forces: the internal forces on all the unknowns.
        history: what the material will remember if this state is kept.
        strains: membrane strains (3), curvatures (3), shear strains (2) and drilling strain: (element, point, 9).
        stressed: `stress` at five levels through the thickness, and the `resultants`.
        mismatch: twice the energy of the strains that were not foretold. It vanishes as the iteration ends.
        rotations: the nodes'.
    """

    strains: Array
    displacements: Array

    def __init__(
        self, element: NonlinearShell, displacements: Array, history: History, near: "Deformed | None"
    ) -> None:
        self._element, self.displacements, areas = element, displacements, element.shell.areas[..., None]
        self._vectors, self.rotations = element.vectors(displacements)
        self.strains = foretold = element.strains(self._vectors) - element.initial_strains
        if near:
            nudged = element.vectors(near.displacements + _NUDGE * (displacements - near.displacements))[0]
            foretold = near.strains + (element.strains(nudged) - element.initial_strains - near.strains) / _NUDGE
        self.stressed = Stressed(element.layers, foretold, history)
        self.history, rest = self.stressed.history, self.stressed.change(self.strains - foretold)
        self.mismatch = float(np.sum(rest * areas * (self.strains - foretold)))
        _, on_nodes, on_frames = self._virtual_work(self.stressed.resultants + rest)
        self.forces = np.hstack([on_nodes, self.rotations.moments(on_frames)]).ravel()

    def _virtual_work(self, resultants: Array) -> tuple[list[Array], Array, Array]:
        """It is Σ W_ij δ(x_i·v_j), with W = ∫ resultant × A dA.

        This gives each term's W, the forces on the nodes, and Σ F ⊗ r of the forces on their turning vectors.
        """
        element, shell = self._element, self._element.shell
        weighted, count = resultants * shell.areas[..., None], len(shell.cells)
        works, pulls = [], np.zeros((4, count, 9, 3))
        for term in element.terms:
            weights = term.weights.reshape(len(term.weights), -1, 81)
            works.append(work := element.times_own(weighted[..., term.strains], weights).reshape(count, 9, 9))
            pulls[POSITION] += work @ self._vectors[term.vector]
            pulls[term.vector] += work.transpose(0, 2, 1) @ self._vectors[POSITION]
        on_frames = pulls[:POSITION].reshape(3, count, 27).transpose(1, 2, 0) @ shell.frames
        return works, self._at_nodes(pulls[POSITION]), self._at_nodes(on_frames.reshape(count, 9, 9)).reshape(-1, 3, 3)

    def _at_nodes(self, values: Array) -> Array:
        """Values at the elements' nodes (element, 9, n), added up: shape (node, n)."""
        shell, size = self._element.shell, values.shape[-1]
        places = size * shell.cells[..., None] + np.arange(size)
        return np.bincount(places.ravel(), values.ravel(), size * len(shell.points)).reshape(-1, size)

    def tangent(self) -> tuple[Array, Array]:
        """∫ Bᵀ D B dA and the stresses' own stiffness.

        Returns:
            a matrix for each element (element, 54, 54), and one for each node's rotations (node, 3, 3).
        """
        element, shell = self._element, self._element.shell
        works, _, on_frames = self._virtual_work(self.stressed.resultants)
        moduli = self.stressed.tangent() * shell.areas[..., None, None]
        slopes = shell.frames @ self.rotations.slopes[shell.cells].reshape(-1, 81, 3).transpose(0, 2, 1)
        slopes = slopes.reshape(-1, 3, 9, 3, 3)  # ∂v/∂θk: element, vector, node, k, axis
        on_turning = np.zeros((len(shell.cells), 9, 9, 3))  # W by element, j, i, vector
        for term, work in zip(element.terms[1:], works[1:], strict=True):
            on_turning[..., term.vector] += work.transpose(0, 2, 1)
        tangents = np.empty((len(shell.cells), 54, 54))
        for part in element.parts:
            b_matrix = self._strain_operator(part, slopes[part])
            flat = b_matrix.reshape(-1, 81, 54)
            matrices = flat.transpose(0, 2, 1) @ (moduli[part] @ b_matrix).reshape(flat.shape)
            blocks = matrices.reshape(-1, 9, 6, 9, 6)
            for axis in range(3):
                blocks[:, :, axis, :, axis] += 2 * works[0][part]
            mixed = on_turning[part] @ slopes[part].reshape(-1, 3, 9, 9).transpose(0, 2, 1, 3)
            mixed = mixed.reshape(-1, 9, 9, 3, 3)  # element, j, i, k, axis
            blocks[:, :, :3, :, 3:] += mixed.transpose(0, 2, 4, 1, 3)
            blocks[:, :, 3:, :, :3] += mixed.transpose(0, 1, 3, 2, 4)
            tangents[part] = matrices
        return tangents, self.rotations.stiffness(on_frames)

    def _strain_operator(self, part: Array, slopes: Array) -> Array:
        """B = ∂strain/∂unknown, shape (element, point, 9, 54).

        ∂(x_i·v_j) is v_j by node i's translations, and x_i·∂v_j/∂θ by node j's rotations.
        """
        count, nodes, positions = len(part), np.arange(9), self._vectors[POSITION][part]
        b_matrix = np.zeros((count, 9, 9, 54))
        by_unknown = np.zeros((count, 9, 9, 9, 6))  # i, j, node, unknown
        for term in self._element.terms:
            weights = self._element.weights_of(term, part)
            # A is symmetric where v is x itself, so both factors of the product add the same.
            vectors = self._vectors[term.vector][part] * (2 if term.vector == POSITION else 1)
            by_unknown[:, nodes, :, nodes, :3] = vectors
            if term.vector != POSITION:
                turned = positions @ slopes[:, term.vector].reshape(count, 27, 3).transpose(0, 2, 1)
                by_unknown[:, :, nodes, nodes, 3:] = turned.reshape(count, 9, 9, 3)
            rows = weights.reshape(len(weights), -1, 81) @ by_unknown.reshape(count, 81, 54)
            b_matrix[:, :, term.strains] += rows.reshape(count, 9, -1, 54)
        return b_matrix
