"""Von Mises plasticity with isotropic hardening, in plane stress and in a bar.

The plane-stress return and its consistent tangent are those of Simo and Taylor (1986), Int. J. Numer.
Meth. Engng 22, 649-670. Stresses are (σxx, σyy, τxy), along the last axis.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ltbfe._arrays import Array
from ltbfe._errors import InputError

# Elasticity and the yield function are both diagonal in (σxx + σyy)/√2, (σxx - σyy)/√2 and τxy.
_AXES = np.array([[1, 1, 0], [1, -1, 0], [0, 0, 2**0.5]]) / 2**0.5
_MISES = np.array([0.5, 1.5, 3.0])  # σe² is the sum of these times the squares of those three
_ON_SURFACE = 1e-11  # of the yield stress
_MOST_ITERATIONS = 50


@dataclass(frozen=True)
class Plasticity:
    """The yield stress as straight lines between `stresses` at rising `plastic_strains`, and level beyond.

    >>> Plasticity(plastic_strains=(0.0, 0.1), stresses=(355.0, 455.0)).strength(np.array(0.05)).item()
    405.0
    """

    plastic_strains: tuple[float, ...]
    stresses: tuple[float, ...]

    def __post_init__(self) -> None:
        strains, stresses = np.array(self.plastic_strains), np.array(self.stresses)
        if not (len(strains) == len(stresses) > 0 and strains[0] == 0 and np.all(np.diff(strains) > 0)):
            raise InputError("plasticity: it needs one stress for each plastic strain, and strains that rise from 0.")
        if not (stresses[0] > 0 and np.all(np.diff(stresses) >= 0)):
            raise InputError("plasticity: the stresses must be positive, and never fall.")

    def strength(self, hardening: Array) -> Array:
        """The yield stress at an equivalent plastic strain."""
        return np.interp(hardening, self.plastic_strains, self.stresses)

    def slope(self, hardening: Array) -> Array:
        slopes = np.append(np.diff(self.stresses) / np.diff(self.plastic_strains), 0.0)
        return slopes[np.searchsorted(self.plastic_strains, hardening, side="right") - 1]


class Returned(NamedTuple):
    stress: Array
    hardening: Array  # the equivalent plastic strain
    tangent: Array


def von_mises(stress: Array) -> Array:
    """σe = √(σxx² - σxx σyy + σyy² + 3 τxy²)."""
    xx, yy, xy = np.moveaxis(stress, -1, 0)
    return np.sqrt(xx * (xx - yy) + yy * yy + 3 * xy * xy)


def plane_stress_return(trial: Array, hardening: Array, elasticity: Array, steel: Plasticity) -> Returned:
    """Bring trial stresses (point, 3) that lie beyond the yield surface back onto it. `elasticity` is C, (3, 3).

    With the plastic strain growing by Δγ P σ, each diagonal component is its trial value over 1 + Δγ C P.
    """
    moduli, trial = np.diag(_AXES @ elasticity @ _AXES)[:, None], _AXES @ trial.T
    rates, gamma = moduli * _MISES[:, None], np.zeros(len(hardening))
    for _ in range(_MOST_ITERATIONS):  # Newton's method on σy/σe - 1, which is nearly straight in Δγ
        relief = 1 / (1 + gamma * rates)
        stress = trial * relief
        squares = _MISES[:, None] * stress**2
        equivalent = np.sqrt(squares.sum(axis=0))
        hardened = hardening + gamma * equivalent
        strength, slope = steel.strength(hardened), steel.slope(hardened)
        if np.all(np.abs(equivalent - strength) <= _ON_SURFACE * strength):
            break
        falls = np.sum(squares * rates * relief, axis=0) / equivalent
        rises = slope * (equivalent - gamma * falls)
        gamma = np.maximum(gamma + (equivalent - strength) / (rises + strength * falls / equivalent), 0)
    softened, normal = moduli * relief, _MISES[:, None] * stress / equivalent
    flow = softened * normal
    resistance = np.sum(flow * normal, axis=0) + slope / (1 - slope * gamma)
    flow = (_AXES @ flow).T
    tangent = (softened.T @ (_AXES[:, :, None] * _AXES[:, None]).reshape(3, 9)).reshape(-1, 3, 3)
    return Returned((_AXES @ stress).T, hardened, tangent - flow[:, :, None] * (flow / resistance[:, None])[:, None])


def uniaxial_return(trial: Array, hardening: Array, young: float, steel: Plasticity) -> Returned:
    """The same for bars, whether they yield or not. |σ| + E εp is the same before and after the return."""
    strains, reach = np.array(steel.plastic_strains), np.abs(trial) + young * hardening
    strength = np.interp(reach, steel.stresses + young * strains, steel.stresses)
    yields = np.abs(trial) > strength
    hardened = np.where(yields, (reach - strength) / young, hardening)
    slope = steel.slope(hardened)
    tangent = np.where(yields, young * slope / (young + slope), young)
    return Returned(np.where(yields, np.sign(trial) * strength, trial), hardened, tangent)
