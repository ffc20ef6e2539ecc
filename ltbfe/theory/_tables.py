"""C factors that were published for particular load cases."""

import math
from typing import NamedTuple

import numpy as np

from ltbfe.theory._diagram import Diagram
from ltbfe.theory._formulas import salvadori
from ltbfe.theory._patterns import CLOSE, OutOfRange, linear_ratio, listed, recognise

UNIFORM, QUARTER_POINTS = ("end_moments", 1.0), ("two_points", 0.25)
UDL, UDL_FIXED = ("udl_two_moments", 0.0), ("udl_two_moments", 1.0)
CENTRAL, CENTRAL_FIXED = ("point_two_moments", 0.0), ("point_two_moments", 1.0)


class Factors(NamedTuple):
    """C1 for the moment diagram, C2 for load height and C3 for monosymmetry."""

    c1: float
    c2: float = 0.0
    c3: float = 0.0


def _look_up(diagram: Diagram, table: dict[tuple[str, float], float]) -> float:
    return table[listed(diagram, table, "its listed cases")]


def clark_hill(diagram: Diagram) -> float:
    """Clark and Hill (1960), as corrected in Wong and Driver (2010), Table 3."""
    linear = {("end_moments", psi): c1 for psi, c1 in {1: 1.0, 0.5: 1.31, 0: 1.77, -0.5: 2.33, -1: 2.56}.items()}
    return _look_up(
        diagram, linear | {UDL: 1.13, UDL_FIXED: 2.52, CENTRAL: 1.35, CENTRAL_FIXED: 1.7, QUARTER_POINTS: 1.04}
    )


def nethercot_trahair(diagram: Diagram) -> float:
    """Nethercot and Trahair (1976); Wong and Driver (2010), Table 3."""
    linear = {UNIFORM: 1.0, ("end_moments", 0.0): 1.75, ("end_moments", -1.0): 2.56}
    points = {CENTRAL: 1.35, CENTRAL_FIXED: 1.7, ("point_at", 0.25): 1.44, QUARTER_POINTS: 1.04}
    return _look_up(diagram, linear | points | {UDL: 1.13, UDL_FIXED: 2.58})


def trahair(diagram: Diagram) -> float:
    """The equations of Trahair (1993) for seven load patterns; Wong and Driver (2010), Table 3."""
    equations = {
        "end_moments": lambda _: salvadori(diagram),
        "udl_two_moments": lambda beta: 1.13 + 0.12 * beta if beta <= 0.75 else -2.38 + 4.8 * beta,
        "udl_one_moment": lambda beta: 1.13 + 0.1 * beta if beta <= 0.7 else -1.25 + 3.5 * beta,
        "point_two_moments": lambda beta: 1.35 + 0.36 * beta,
        "point_one_moment": lambda beta: 1.35 + 0.15 * beta if beta <= 0.89 else -1.2 + 3 * beta,
        "point_at": lambda a: 1.35 + 0.4 * (1 - 2 * a) ** 2,
        "two_points": lambda a: 1 + 0.35 * (2 * a) ** 2,
    }
    for name, ratio in recognise(diagram).items():
        if name in equations and (name == "end_moments" or -CLOSE < ratio < 1 + CLOSE):
            return equations[name](ratio)
    raise OutOfRange("for its seven load patterns only, with end moments from none to the fixed-end ones")


def nethercot_rockey(diagram: Diagram, k: float = 1.0, torsion: float = 1.0) -> float:
    """Nethercot and Rockey (1972), as a factor on the moment of the beam on forks, even for k = kw = 0.5.

    On forks it is 1 + (a/L)² for two point loads (Wong and Driver, 2010, Table 3). With k = kw = 0.5
    it is Eq. 6 (central load) or 7 (uniform load) of Nayak et al., in `torsion` = π/L √(EIw/GIt).
    """
    if k == 1:
        if "two_points" not in recognise(diagram):
            raise OutOfRange("on forks, for two equal point loads only")
        return 1 + recognise(diagram)["two_points"] ** 2
    table = {CENTRAL: (1.916, 1.851, -0.426), UDL: (2.093, 3.117, -0.947), UDL_FIXED: (2.093, 3.117, -0.947)}
    a, b, c = table[listed(diagram, table, "its cases for fixed ends")]
    if torsion > -b / (2 * c):
        raise OutOfRange("the beam is so short that the fitted parabola has passed its peak")
    return a + b * torsion + c * torsion**2


def nayak(diagram: Diagram, k: float = 1.0) -> float:
    """The Rayleigh-Ritz results of Nayak, Anilkumar and Subramanian, with k = kw. They are upper bounds."""
    if k != 1:
        return _look_up(diagram, {UNIFORM: 1.0, CENTRAL_FIXED: 1.078, UDL_FIXED: 1.775})
    if (psi := recognise(diagram).get("end_moments")) is not None:
        return 1 / math.hypot(0.5 * (1 + psi), 0.18 * (1 - psi))
    return _look_up(diagram, {CENTRAL: 1.423, UDL: 1.15})


def ec5(diagram: Diagram) -> float:
    """L over the effective length of EN 1995-1-1, on π/L √(EIz GIt). Bresser et al. (2020), Eq. 4."""
    return 1 / _look_up(diagram, {UNIFORM: 1.0, UDL: 0.9, CENTRAL: 0.8})


def eccs(diagram: Diagram) -> Factors:
    """ECCS (2006) for k = 1: C1 = 1.77 - 1.04ψ + 0.27ψ² ≤ 2.6 and C3 = (1 + ψ) C1 / 2, or a listed case.

    Mathew et al., Eqs. 22 and 23; the latter is printed without the half.
    """
    if (psi := recognise(diagram).get("end_moments")) is not None:
        c1 = min(1.77 - 1.04 * psi + 0.27 * psi**2, 2.6)
        return Factors(c1, 0.0, (1 + psi) * c1 / 2)
    table = {UDL: (1.12, 0.45, 0.525), CENTRAL: (1.35, 0.59, 0.411), QUARTER_POINTS: (1.04, 0.42, 0.562)}
    return Factors(*table[listed(diagram, table, "its listed cases")])


# C1 and C3 for ψ = -1, -0.75, ... 1, by k.
_IS800_LINEAR = {
    1.0: (
        (2.752, 2.927, 2.704, 2.281, 1.879, 1.563, 1.323, 1.141, 1.0),
        (0.0, 0.366, 0.676, 0.855, 0.939, 0.977, 0.992, 0.998, 1.0),
    ),
    0.5: (
        (3.149, 3.093, 3.093, 2.609, 2.15, 1.788, 1.514, 1.305, 1.0),
        (0.0, 0.837, 1.546, 1.957, 2.15, 2.235, 2.271, 2.283, 1.144),
    ),
}
# For k = 1 and k = 0.5.
_IS800_LOADS = {
    UDL: ((1.132, 0.459, 0.525), (0.972, 0.304, 0.98)),
    UDL_FIXED: ((1.285, 1.562, 0.753), (0.712, 0.652, 1.07)),
    CENTRAL: ((1.365, 0.553, 1.73), (1.07, 0.432, 3.05)),
    CENTRAL_FIXED: ((1.565, 1.267, 2.64), (0.938, 0.715, 4.8)),
    QUARTER_POINTS: ((1.046, 0.43, 1.12), (1.01, 0.41, 1.89)),
}


def is800(diagram: Diagram, k: float = 1.0) -> Factors:
    """IS 800:2007 Annex E, which is also ENV 1993-1-1 Annex F. Between listed ψ it is interpolated."""
    if k not in _IS800_LINEAR:
        raise OutOfRange("for k = 1 and k = 0.5 only")
    if "end_moments" in recognise(diagram):
        c1, c3 = (np.interp(4 + 4 * linear_ratio(diagram), range(9), row) for row in _IS800_LINEAR[k])
        return Factors(float(c1), 0.0, float(c3))
    return Factors(*_IS800_LOADS[listed(diagram, _IS800_LOADS, "its listed cases")][k != 1])
