"""Elastoplastic bars along the edges of a nonlinear shell's elements."""

import numpy as np

from ltbfe._arrays import Array, gauss
from ltbfe.shell._layers import History
from ltbfe.shell._nonlinear import NonlinearShell
from ltbfe.shell._plasticity import Returned, uniaxial_return

_POINTS, _WEIGHTS = gauss(2)
_SLOPES = np.column_stack([4 * _POINTS - 3, 4 - 8 * _POINTS, 4 * _POINTS - 1])  # (point, node), on a unit length


class Bars:
    """Three-node bars of the shell's material, with Green's strain (a·a - 1) / 2 of their tangent a.

    Args:
        element: the shell that they lie in.
        nodes: each bar's first, middle and last node, shape (bar, 3).
        areas: a negative one takes away material that the plates count twice.
        initial_stress: in each bar.
    """

    def __init__(self, element: NonlinearShell, nodes: Array, areas: Array, initial_stress: Array) -> None:
        shell = element.shell
        self.unknowns = (6 * nodes[..., None] + np.arange(3)).reshape(-1, 9)
        self.young, self.steel, self.size = float(shell.rigidities[0, 1]), element.layers.steel, shell.size
        lengths = np.linalg.norm(shell.points[nodes[:, 2]] - shell.points[nodes[:, 0]], axis=1)
        self.slopes, self.volumes = _SLOPES / lengths[:, None, None], (areas * lengths)[:, None] * _WEIGHTS
        self.positions = shell.points[nodes] + element.imperfection[self.unknowns].reshape(-1, 3, 3)
        self.initial_strains = np.sum((self.slopes @ self.positions) ** 2, axis=-1) / 2
        self.unloaded = History(-np.outer(initial_stress, [1, 1]) / self.young, np.zeros(self.volumes.shape))


class Stretched:
    """Bars in one state, with their internal `forces` and `history`."""

    tangents: Array

    def __init__(self, bars: Bars, displacements: Array, history: History, near: "Stretched | None") -> None:
        self.tangents = tangents = bars.slopes @ (bars.positions + displacements[bars.unknowns].reshape(-1, 3, 3))
        unforetold = np.sum((tangents - near.tangents) ** 2, axis=-1) / 2 if near else 0.0  # as in `Deformed`
        strain = np.sum(tangents**2, axis=-1) / 2 - bars.initial_strains - unforetold
        slope, strain = 1 - strain, strain - strain**2 / 2  # to the engineering strain, as in the plates
        trial = bars.young * (strain - history.plastic_strain)
        state = Returned(trial, history.hardening, np.full(trial.shape, bars.young))
        if bars.steel:
            state = uniaxial_return(trial, history.hardening, bars.young, bars.steel)
        self._bars, self.history = bars, History(strain - state.stress / bars.young, state.hardening)
        self._state = state = state._replace(
            stress=slope * state.stress, tangent=slope**2 * state.tangent - state.stress
        )
        self._b_matrix = (bars.slopes[..., None] * tangents[:, :, None]).reshape(-1, 2, 9)
        forces = np.sum(
            ((state.stress + state.tangent * unforetold) * bars.volumes)[..., None] * self._b_matrix, axis=1
        )
        self.forces = np.bincount(bars.unknowns.ravel(), forces.ravel(), bars.size)

    def element_tangents(self) -> Array:
        """Shape (bar, 9, 9)."""
        bars, b_matrix = self._bars, self._b_matrix
        material = b_matrix.transpose(0, 2, 1) @ ((self._state.tangent * bars.volumes)[..., None] * b_matrix)
        by_node = bars.slopes.transpose(0, 2, 1) @ ((self._state.stress * bars.volumes)[..., None] * bars.slopes)
        return material + np.kron(by_node, np.eye(3))
