"""The steel's stress-strain curve."""

import numpy as np

from ltbfe.job import Job
from ltbfe.shell import Plasticity

_PLATEAU_SLOPE = 1e-4  # of E: EN 1993-1-5, C.6 (2) b
_LAST_STRAIN = 1.0


def plasticity(job: Job) -> Plasticity | None:
    assert job.nonlinear
    young, fy, fu = job.material.E, job.material.fy, job.material.fu
    if job.nonlinear.steel == "elastic" or fy is None:
        return None
    strains, stresses = np.array([fy / young, _LAST_STRAIN]), np.array([fy, fy + _PLATEAU_SLOPE * young])
    if job.nonlinear.steel == "hardening" and fu:
        strains, stresses = yun_gardner(young, fy, fu)
    plastic = strains - stresses / young
    return Plasticity((0.0, *plastic[1:].tolist()), tuple(stresses.tolist()))


def yun_gardner(young: float, fy: float, fu: float) -> tuple[np.ndarray, np.ndarray]:
    """The corners of the quad-linear curve of hot-rolled steel: Yun and Gardner (2017), J. Constr. Steel Res. 133."""
    hardens = np.clip(0.1 * fy / fu - 0.055, 0.015, 0.03)  # εsh
    ultimate = max(0.6 * (1 - fy / fu), 0.06)  # εu
    modulus = (fu - fy) / (0.4 * (ultimate - hardens))  # Esh
    knee = hardens + 0.25 * (ultimate - hardens)
    plateau = fy + _PLATEAU_SLOPE * young * (hardens - fy / young)
    at_knee = max(fy + modulus * (knee - hardens), plateau)
    return np.array([fy / young, hardens, knee, ultimate]), np.array([fy, plateau, at_knee, max(fu, at_knee)])
