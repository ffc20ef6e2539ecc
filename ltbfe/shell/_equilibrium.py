"""A nonlinear shell with its supports and loads, as the path solver wants it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ltbfe._arrays import Array, Sparse
from ltbfe.shell._bars import Bars, Stretched
from ltbfe.shell._layers import History
from ltbfe.shell._nonlinear import Deformed, NonlinearShell
from ltbfe.solver import Assembly, Family, Stiffness


class Loads(NamedTuple):
    """Loads that keep their direction.

    Attributes:
        forces: on all the unknowns.
        on_arms: Σ F ⊗ r at each node (node, 3, 3), of those forces F that stand on arms r which turn with it.
    """

    forces: Array
    on_arms: Array | None = None


class Equilibrium:
    """The equations for `ltbfe.solver.follow`. Its unknowns are the free ones, q, and the shell's are T q.

    Args:
        element: the shell.
        free: T, as `ltbfe.solver.eliminate` gives it.
        loads: those that the load factor multiplies.
        constant: those that it does not.
        bars: along the elements' edges.
        springs: families of linear elements, each as its unknowns (element, n) and matrices (element, n, n).
    """

    def __init__(
        self,
        element: NonlinearShell,
        free: Sparse,
        loads: Loads,
        constant: Loads | None = None,
        bars: Bars | None = None,
        springs: Sequence[tuple[Array, Array]] = (),
    ) -> None:
        self.element, self.loads, self.constant, self.bars, self.springs = element, loads, constant, bars, springs
        self.free = sparse.csr_array(free)
        self.reduce, shell = self.free.T.tocsr(), element.shell
        rotations = np.arange(shell.size).reshape(-1, 6)[:, 3:]
        families = [shell.element_unknowns, rotations, *([bars.unknowns] if bars else []), *(s[0] for s in springs)]
        self.assembly = Assembly(self.free, [Family(u, np.arange(len(u)), np.ones(len(u))) for u in families])
        # The path's length is measured on the translations.
        self.metric = self.reduce.power(2) @ (np.arange(shell.size) % 6 < 3).astype(float)

    def nearest(self, displacements: Array) -> Array:
        """q for displacements that the constraints allow: each free unknown is one of the shell's own."""
        rows = np.flatnonzero(np.diff(self.free.indptr) == 1)
        rows = rows[self.free.data[self.free.indptr[rows]] == 1]
        unknowns = np.zeros(self.free.shape[1])
        unknowns[self.free.indices[self.free.indptr[rows]]] = displacements[rows]
        return unknowns

    def state(self, unknowns: Array, factor: float, before: "State | None", near: "State | None" = None) -> "State":
        """The state at these free unknowns and load factor, reached in one step from `before`.

        With the iteration's last state as `near`, the material is given the strains that its tangent foretold.
        """
        return State(self, unknowns, factor, before, near)


class State:
    """Attributes:
    factor, unknowns: the load factor and q.
    displacements: T q, without the imperfection.
    deformed: the shell's strains and stresses.
    load: the loads at a factor of 1, on the free unknowns.
    residual: the loads less the internal forces, on the free unknowns.
    """

    bar_history: History | None
    _bars: Stretched | None

    def __init__(
        self, problem: Equilibrium, unknowns: Array, factor: float, before: "State | None", near: "State | None"
    ) -> None:
        self._problem, self.unknowns, self.factor = problem, unknowns, factor
        self.displacements = moved = problem.free @ unknowns
        history = before.deformed.history if before else None
        self.deformed: Deformed = problem.element.deformed(moved, history, near.deformed if near else None)
        self.mismatch = self.deformed.mismatch
        internal, self._bars, self.bar_history = self.deformed.forces, None, None
        if problem.bars:
            self._bars = Stretched(
                problem.bars,
                moved,
                (before and before.bar_history) or problem.bars.unloaded,
                near._bars if near else None,
            )
            internal, self.bar_history = internal + self._bars.forces, self._bars.history
        for places, matrices in problem.springs:
            internal = internal + np.bincount(places.ravel(), (matrices @ moved[places][..., None]).ravel(), len(moved))
        if problem.constant:
            internal = internal - self._turned(problem.constant)
        self.load = problem.reduce @ self._turned(problem.loads)
        self.residual = factor * self.load - problem.reduce @ internal

    def _turned(self, loads: Loads) -> Array:
        if loads.on_arms is None:
            return np.ravel(loads.forces)
        return np.ravel(loads.forces) + np.pad(self.deformed.rotations.moments(loads.on_arms), ((0, 0), (3, 0))).ravel()

    def tangent(self) -> Stiffness:
        problem, (plates, turning) = self._problem, self.deformed.tangent()
        for size, loads in ((self.factor, problem.loads), (1.0, problem.constant)):
            if loads and loads.on_arms is not None:
                turning -= size * self.deformed.rotations.stiffness(loads.on_arms)
        bars = [self._bars.element_tangents()] if self._bars else []
        matrices = [plates, turning, *bars, *(s[1] for s in problem.springs)]
        return Stiffness(problem.assembly.matrix(problem.free, matrices))
