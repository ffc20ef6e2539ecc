"""A proof, shared by many load cases, that a symmetric beam does not buckle in its own plane."""

import numpy as np

from ltbfe._arrays import Array
from ltbfe.analysis._model import Model

_HEADROOM = 1.3  # the stresses that are tried, over those that are needed now


class InPlaneProof:
    """Even compressions along and across the plates are more severe than any stresses that they exceed everywhere.

    So one factorisation under such compressions serves for every load case that stays below them.
    """

    def __init__(self) -> None:
        self._cases = 0
        self._safe = np.zeros(2)  # the compressions along and across that are proven
        self._unsafe = np.inf  # the least sum of the two that has failed

    def covers(self, model: Model, membrane: Array) -> bool:
        """Whether the symmetric space is known not to buckle under these membrane forces (element, point, 3)."""
        self._cases += 1
        if self._cases == 1:  # for a single case the direct proof is the quicker
            return False
        thickness = model.shell.thickness[:, None]
        along, across, shear = membrane.transpose(2, 0, 1) / thickness
        needed = np.array([max((np.abs(shear) - stress).max(), 0) for stress in (along, across)])
        trial = np.maximum(self._safe, _HEADROOM * needed)
        if np.any(needed > self._safe) and trial.sum() < 0.9 * self._unsafe:
            even, space = -thickness[..., None] * np.tile([*trial, 0], (9, 1)), model.spaces[-1]
            kg = space.geometric(model.geometric_matrices(even), np.zeros(len(model.mesh.points)))
            if space.k.shifted(kg, 1.0) is None:
                self._unsafe = trial.sum()
            else:
                self._safe = trial
        return bool(np.all(needed <= self._safe))
