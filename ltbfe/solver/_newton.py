"""One step along an equilibrium path: Newton's method, on a plane across the path (Riks, 1979).

A factorisation costs as much as several residuals. So the tangent is kept while it serves, and the
corrections are mixed with the earlier ones by least squares (Anderson, 1965).
"""

from typing import Any, NamedTuple, Protocol

import numpy as np

from ltbfe._arrays import Array
from ltbfe._errors import AnalysisError
from ltbfe.solver._factor import Stiffness

_BALANCED = 3e-4  # the out-of-balance forces' energy norm, over that of the loads
_FAR, _SLOW = 0.02, 0.6  # an error above the first, or one that shrinks by less than the second, asks for a new tangent
# The last tangent serves for the balanced state if its first correction got this near, and the load factor has
# since moved by less than this share of the step's.
_FRESH, _SAME_LOAD = 3e-3, 0.03
_MOST_WITH_ONE_TANGENT, _MOST_TANGENTS = 6, 12


class State(Protocol):
    """Attributes:
    residual: the loads less the internal forces.
    load: its slope by the load factor.
    mismatch: twice the energy of any other error that must vanish with the residual.
    """

    unknowns: Array
    factor: float
    residual: Array
    load: Array
    mismatch: float

    def tangent(self) -> Stiffness: ...


class Problem(Protocol):
    """`metric` weighs each unknown's square in the path's length."""

    metric: Array

    def state(self, unknowns: Array, factor: float, before: Any, near: Any = None) -> Any:
        """The state that is reached in one step from `before`. `near` is the iteration's last."""


class Linearised(NamedTuple):
    """A state's tangent, factorised."""

    factors: Any
    stable: bool  # whether it is positive definite
    rate: Array  # the unknowns' slope by the load factor

    @staticmethod
    def of(state: State) -> "Linearised":
        factors, stable = state.tangent().indefinite()
        return Linearised(factors, stable, factors.solve(state.load))


class Balanced(NamedTuple):
    state: Any
    tangent: Linearised


def balance(
    problem: Problem,
    before: State | None,
    guess: Array,
    factor: float,
    across: Array | None = None,
    typical: float = 0.0,
) -> Balanced | None:
    """The state in equilibrium near a guess, or None if none is found.

    The corrections are normal to `across`. Without it they keep the load factor. Without load, the
    error is measured against the `typical` load factor.
    """
    try:
        with np.errstate(all="ignore"):
            return _iterate(problem, before, problem.state(guess, factor, before, before), across, typical)
    except (AnalysisError, np.linalg.LinAlgError):  # a tangent that is singular, or not finite
        return None


def _iterate(
    problem: Problem, before: State | None, state: State, across: Array | None, typical: float
) -> Balanced | None:
    errors = [np.inf] * 4
    for _ in range(_MOST_TANGENTS):
        tangent = Linearised.of(state)
        ends, residuals, corrections = list[Array](), list[Array](), list[Array]()
        trail, formed_at = list[float](), state.factor
        while len(ends) < _MOST_WITH_ONE_TANGENT:
            correction = tangent.factors.solve(state.residual)
            more = 0.0 if across is None else -(across @ correction) / (across @ tangent.rate)
            correction, residual = correction + more * tangent.rate, state.residual + more * state.load
            work, energy = abs(state.load @ state.unknowns), abs(correction @ residual) + state.mismatch
            scale = max(abs(state.factor) * work, typical**2 * abs(state.load @ tangent.rate), 1e-300)
            trail.append(error := np.sqrt(energy / scale) + abs(more) * work / scale)
            if not np.isfinite(error):
                return None
            if error <= _BALANCED:
                rise = state.factor - before.factor if before else 0.0
                fresh = trail[:2][-1] < _FRESH and abs(state.factor - formed_at) <= _SAME_LOAD * abs(rise)
                return Balanced(state, tangent if fresh or len(trail) == 1 else Linearised.of(state))
            if len(trail) > 1 and error > min(_FAR, _SLOW * trail[-2]):
                break
            ends.append(np.append(state.unknowns + correction, state.factor + more))
            residuals.append(residual)
            corrections.append(correction)
            point = _mixed(np.array(ends), np.array(residuals), np.array(corrections))
            state = problem.state(point[:-1], float(point[-1]), before, state)
        errors.append(trail[0])
        if errors[-1] > max(errors[-4:-1]):  # it wanders
            return None
    return None


def _mixed(ends: Array, residuals: Array, corrections: Array) -> Array:
    """The mix of the corrected points whose mixed residual has the least energy."""
    if len(ends) == 1:
        return ends[0]
    gaps, moves = residuals[:-1] - residuals[-1], corrections[:-1] - corrections[-1]
    shares = np.linalg.lstsq(moves @ gaps.T, -moves @ residuals[-1], rcond=1e-12)[0]
    return ends[-1] + shares @ (ends[:-1] - ends[-1])
