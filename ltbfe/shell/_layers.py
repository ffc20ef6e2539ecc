"""A plate's stress resultants, from the stresses at five levels through its thickness."""

from typing import NamedTuple

import numpy as np

from ltbfe._arrays import Array
from ltbfe.shell import _forms as forms
from ltbfe.shell._element import CURVATURE, DRILLING, MEMBRANE, SHEAR
from ltbfe.shell._plasticity import Plasticity, plane_stress_return, von_mises

# Simpson's rule, which is exact both for an elastic and for a fully plastic plate. In shares of the thickness.
_LEVELS, _WEIGHTS = np.linspace(-0.5, 0.5, 5), np.array([1, 4, 2, 4, 1]) / 12
_TWIST, _IN_PLANE = CURVATURE.stop - 1, slice(0, CURVATURE.stop)
_TO_LEVELS = np.vstack([np.tile(np.eye(3), len(_LEVELS)), np.kron(_LEVELS, np.eye(3))])  # (ε, t κ) to each level's
_TO_RESULTANTS = (_TO_LEVELS * _WEIGHTS.repeat(3)).T


class History(NamedTuple):
    """What the material remembers at each of its points."""

    plastic_strain: Array
    hardening: Array  # the equivalent plastic strain


# The engineering strain is Green's E less E·E / 2, to second order. These are ∂²(E·E / 2) of (xx, yy, xy).
_SQUARING = np.array([np.diag([1, 0, 0.25]), np.diag([0, 1, 0.25]), [[0, 0, 0.5], [0, 0, 0.5], [0.5, 0.5, 0]]])


class Layers:
    """Transverse shear, drilling, and any twisting stiffness above the bare plate's stay elastic.

    Args:
        rigidities: as `Shell.rigidities`.
        steel: None for an elastic material.
    """

    def __init__(self, rigidities: Array, steel: Plasticity | None) -> None:
        plates, self.steel = forms.Rigidities(*rigidities.T), steel
        self.elasticity = forms.plane_stress(np.eye(3), plates.E[0], plates.nu[0], plates.G[0])
        self.compliance = np.linalg.inv(self.elasticity)
        t, twisting = plates.t, plates.G_bending / plates.G
        # The strain at a level is ε + ζ κ, with ζ = level × t: so κ is scaled by t, and M by t again.
        self.scales = np.column_stack([np.ones((len(t), 3)), t, t, t * np.sqrt(np.minimum(twisting, 1))])[:, None]
        self.t = t[:, None, None]
        self.elastic = np.zeros((len(t), 1, 9))
        self.elastic[:, 0, _TWIST] = plates.G * np.maximum(twisting - 1, 0) * t**3 / 12
        self.elastic[:, 0, SHEAR] = (forms.SHEAR_CORRECTION * plates.G_bending * t)[:, None]
        self.elastic[:, 0, DRILLING] = (forms.DRILLING_PENALTY * plates.G * t)[:, None]

    def at_levels(self, strains: Array) -> Array:
        """The in-plane strains at every level of every point, shape (element × point × level, 3)."""
        return ((strains[..., _IN_PLANE] * self.scales).reshape(-1, 6) @ _TO_LEVELS).reshape(-1, 3)

    def resultants(self, strains: Array, stress: Array) -> Array:
        """N = ∫ σ dζ and M = ∫ σ ζ dζ of the stresses at the levels, and the elastic resultants of the strains."""
        resultants = self.elastic * strains
        integrals = (stress.reshape(-1, len(_TO_RESULTANTS)) @ _TO_RESULTANTS).reshape(-1, 9, 6)
        resultants[..., _IN_PLANE] += self.t * self.scales * integrals
        return resultants

    def unloaded(self, initial_stress: Array | None) -> History:
        """An initial membrane stress (element, point, 3) is that of a plastic strain left by the making."""
        strain = np.zeros((len(self.t), 9, len(_LEVELS), 3))
        if initial_stress is not None:
            strain -= (initial_stress @ self.compliance)[:, :, None]
        return History(strain, np.zeros(strain.shape[:-1]))


class Stressed:
    """The layers at given generalised strains (element, point, 9).

    A stress-strain curve is in engineering strain, so the membrane strain is turned into that. In Green's
    strain a yielded plate would soften in compression, and fail at one element.

    Attributes:
        resultants: N, M, Q and the drilling moment, laid out as the strains.
        stress: at each level, shape (element, point, level, 3).
        largest_trial: the largest von Mises stress, had nothing yielded in this step.
        history: what the material will remember if this state is kept.
    """

    def __init__(self, layers: Layers, strains: Array, history: History) -> None:
        self._layers, self.history = layers, history
        squared = (strains[..., MEMBRANE] @ _SQUARING.reshape(9, 3).T).reshape(-1, 9, 3, 3)
        self._slopes, strains = np.eye(3) - squared, strains.copy()  # of the engineering strain, by Green's
        strains[..., MEMBRANE] -= np.einsum("epij,epj->epi", squared, strains[..., MEMBRANE]) / 2
        stress = (layers.at_levels(strains) - history.plastic_strain.reshape(-1, 3)) @ layers.elasticity
        equivalent, hardening = von_mises(stress), history.hardening.ravel()
        self.largest_trial = float(equivalent.max())
        self._yielding = np.flatnonzero(layers.steel is not None and equivalent > layers.steel.strength(hardening))
        if layers.steel and len(points := self._yielding):
            returned = plane_stress_return(stress[points], hardening[points], layers.elasticity, layers.steel)
            self.history = History(history.plastic_strain.copy(), history.hardening.copy())
            self.history.plastic_strain.reshape(-1, 3)[points] += (stress[points] - returned.stress) @ layers.compliance
            self.history.hardening.ravel()[points] = returned.hardening
            stress[points], self._tangents = returned.stress, returned.tangent
        self.stress = stress.reshape(history.plastic_strain.shape)
        self.resultants = layers.resultants(strains, stress)
        self._softening = (self.resultants[..., MEMBRANE] @ _SQUARING.reshape(3, 9)).reshape(squared.shape)
        self.resultants[..., MEMBRANE] = np.einsum("epij,epi->epj", self._slopes, self.resultants[..., MEMBRANE])

    def change(self, strains: Array) -> Array:
        """That of the resultants for a small change of the strains."""
        green, strains = strains[..., MEMBRANE], strains.copy()
        strains[..., MEMBRANE] = np.einsum("epij,epj->epi", self._slopes, green)
        at_levels = self._layers.at_levels(strains)
        stress = at_levels @ self._layers.elasticity
        if len(self._yielding):
            stress[self._yielding] = np.einsum("pij,pj->pi", self._tangents, at_levels[self._yielding])
        change = self._layers.resultants(strains, stress)
        change[..., MEMBRANE] = np.einsum("epij,epi->epj", self._slopes, change[..., MEMBRANE])
        change[..., MEMBRANE] -= np.einsum("epij,epj->epi", self._softening, green)
        return change

    def tangent(self) -> Array:
        """The resultants' slopes by the strains, shape (element, point, 9, 9)."""
        layers, count = self._layers, len(self.resultants)
        at_levels = np.tile(layers.elasticity.ravel(), (9 * count * len(_LEVELS), 1))
        if len(self._yielding):
            at_levels[self._yielding] = self._tangents.reshape(-1, 9)
        moments = _WEIGHTS * _LEVELS ** np.arange(3)[:, None]
        stretching, coupling, bending = np.moveaxis(moments @ at_levels.reshape(-1, len(_LEVELS), 9), 1, 0).reshape(
            3, count, 9, 3, 3
        )
        by_green = self._slopes.transpose(0, 1, 3, 2)
        stretching = by_green @ stretching @ self._slopes - self._softening / layers.t[..., None]
        coupling, tangent = by_green @ coupling, np.zeros((count, 9, 9, 9))
        tangent[..., MEMBRANE, MEMBRANE], tangent[..., CURVATURE, CURVATURE] = stretching, bending
        tangent[..., MEMBRANE, CURVATURE], tangent[..., CURVATURE, MEMBRANE] = coupling, coupling.transpose(0, 1, 3, 2)
        tangent[..., :6, :6] *= layers.t[..., None] * layers.scales[..., None] * layers.scales[..., None, :]
        tangent.reshape(count, 9, 81)[..., ::10] += layers.elastic
        return tangent
