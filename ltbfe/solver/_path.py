"""An equilibrium path by arc length, through its peak and to a named end. It knows only vectors and matrices."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from ltbfe._arrays import Array
from ltbfe._errors import AnalysisError
from ltbfe.solver._newton import Balanced, Linearised, Problem, balance

PEAK, UP_TO, BIFURCATION = "peak", "up_to", "bifurcation"
_FIRST_STEP = 0.35  # of the expected load factor; no later step aims higher
# A step should end this near to where its tangent pointed: in the load factor, and in the unknowns over its length.
_LOAD_MISS, _TURN = 0.025, 0.3
_BLUR = 3e-3  # of the unknowns: a shorter step mostly mends what the last one left out of balance, and has no direction
_PEAK_GAP = 1e-3  # of the load factor: how far above the steps beside it the peak may lie
_BIFURCATION_GAP = 3e-3
_PAST_A_LIMIT = 1.03  # a limit counts as met between 1 and this,
_LIMIT_GAP = 2e-3  # if the load factor has risen by less than this share since
_SHORTEST = 1e-4  # of the longest step
_MOST_TRIES = 300


class PathError(AnalysisError):
    """The path stopped short of any named end. Its last load factor is no capacity.

    From `ltbfe.solve`, `path` has the steps so far, as a result's `nonlinear.path` would.
    """

    path: Mapping[str, list[float]] | None = None


class Step(NamedTuple):
    """A state in equilibrium.

    Attributes:
        state: as the problem gives it.
        slope: the load factor's, by the length of the path.
        stable: whether its tangent is positive definite.
        reached: PEAK, UP_TO, BIFURCATION or the name of a limit, if it is such a state.
        critical: at a bifurcation, the unknowns of the branch that opens.
    """

    state: Any
    slope: float
    stable: bool
    reached: str = ""
    critical: Array | None = None


class _Point(NamedTuple):
    state: Any
    tangent: Linearised
    slope: float
    way: Array  # the unknowns' slope by the length of the path

    def step(self, reached: str = "", critical: Array | None = None) -> Step:
        return Step(self.state, self.slope, self.tangent.stable, reached, critical)


def follow(
    problem: Problem,
    expected: float,
    *,
    start: Any = None,
    up_to: float | None = None,
    limits: Callable[[Any], Mapping[str, float]] = lambda _: {},
    step: float = 1.0,
) -> Iterator[Step]:
    """Yield the start and each step of the path. It goes on past a peak, and ends at anything else that it reaches.

    Args:
        problem: the equations, such as `ltbfe.shell.Equilibrium`.
        expected: about the largest load factor. It sizes the steps.
        start: a state in equilibrium. By default it is the one without load.
        up_to: the load factor at which to end.
        limits: gives, by name, measures of a state that end the path where one reaches 1.
        step: a factor on the length of the steps.

    Raises:
        PathError: if no equilibrium is found, however short the step.
    """
    first = (
        Balanced(start, Linearised.of(start))
        if start
        else balance(problem, None, 0 * problem.metric, 0.0, None, expected)
    )
    if first is None:
        raise PathError("no equilibrium was found without load: some part may be free to move")
    here, start = _point(problem, first, None), first.state
    if not here.tangent.stable:
        raise PathError(f"the start, at a load factor of {start.factor:.4g}, is not stable")
    yield here.step()
    length = longest = step * _FIRST_STEP * expected / here.slope
    # The latest step is held back until the next shows whether it was the peak.
    held: _Point | None = None
    for _ in range(_MOST_TRIES):
        if length < _SHORTEST * longest:
            break
        there, miss, lands = _advance(problem, here, length, up_to, expected, step)
        if there is None or miss > 4:
            length /= 3 if there is None else min(np.sqrt(miss), 4)
            continue
        if lands:
            length = _norm(problem, there.state.unknowns - here.state.unknowns)
        measures = limits(there.state)
        name = max(measures, key=measures.__getitem__, default="")
        rise, to_limit = there.state.factor - here.state.factor, np.inf
        if name:
            met, missed = _share_to_limit(limits(here.state)[name], measures[name], rise / there.state.factor)
            if missed < 1 and length > 10 * _SHORTEST * longest:
                length *= np.clip((met + missed) / 2, 0.02, 0.98)
                continue
            to_limit = length * ((met + missed) / 2 - 1)
        if there.slope > 0 > rise:  # a sharp peak, with a new rise behind it
            there = there._replace(slope=rise / length)
        peaks = bool(here.slope > 0 >= there.slope)
        branches = here.tangent.stable and not there.tangent.stable and there.slope > 0
        if share := _closer(here, there, length, peaks, branches):
            length *= share
            continue
        peak_is_here = bool(peaks and held and here.state.factor >= there.state.factor)
        if branches:
            yield here.step(BIFURCATION, _softest(there.tangent))
            return
        if held:
            yield held.step(PEAK * peak_is_here)
        held = None
        if lands or (name and measures[name] >= 1):
            yield there.step(UP_TO if lands else PEAK if peaks and not peak_is_here else name)
            return
        if there.slope <= 0:
            yield there.step(PEAK * (peaks and not peak_is_here))
        else:
            held = there
        length = min(
            length * np.clip(1 / np.sqrt(miss + 1e-9), 0.5, 2.5), step * _FIRST_STEP * expected / abs(there.slope)
        )
        length = min(length, max(to_limit, 10 * _SHORTEST * longest))
        here, longest = there, max(longest, length)
    if held:
        yield held.step()
    raise PathError(f"no equilibrium was found beyond a load factor of {here.state.factor:.4g}")


def _norm(problem: Problem, unknowns: Array) -> float:
    return float(np.sqrt(problem.metric @ unknowns**2))


def _point(problem: Problem, balanced: Balanced, came_from: Array | None) -> _Point:
    """The path goes on the way that it came."""
    state, tangent = balanced
    onward = came_from is None or (problem.metric * (state.unknowns - came_from)) @ tangent.rate > 0
    slope = (1 if onward else -1) / _norm(problem, tangent.rate)
    return _Point(state, tangent, slope, slope * tangent.rate)


def _advance(
    problem: Problem, here: _Point, length: float, up_to: float | None, expected: float, step: float
) -> tuple[_Point | None, float, bool]:
    """The next point, how far it misses the tangent over what is wanted, and whether it lies at `up_to`."""
    start, rise = here.state, length * here.slope
    lands = up_to is not None and start.factor + rise >= up_to
    if up_to is not None and lands:
        rise = up_to - start.factor
    move = rise / here.slope * here.way
    across = None if lands else problem.metric * move
    found = balance(problem, start, start.unknowns + move, start.factor + rise, across)
    if found is None or (up_to is not None and not lands and found.state.factor > up_to):
        return None, np.inf, False
    state = found.state
    load_miss = abs(state.factor - start.factor - rise) / (_LOAD_MISS * max(expected, abs(state.factor)))
    stride, so_far = _norm(problem, move), _norm(problem, start.unknowns)
    stride = stride if stride > _BLUR * so_far else 10 * _BLUR * so_far
    turn = _norm(problem, state.unknowns - start.unknowns - move) / (_TURN * stride)
    there = _point(problem, found, start.unknowns)
    if here.tangent.stable and not there.tangent.stable:  # that ends the rise, so a kept tangent is not trusted with it
        there = _point(problem, Balanced(state, Linearised.of(state)), start.unknowns)
    return there, max(load_miss, turn**2) / step**2, lands


def _share_to_limit(before: float, after: float, rise: float) -> tuple[float, float]:
    """The shares of a step at which a limit's measure is 1, and at which it has been passed by too much.

    The measure goes from `before` to `after` along the step, and the load factor changes by the share `rise`.
    """
    if after <= before:
        return np.inf, np.inf
    met = (1 - before) / (after - before)
    return met, met + min((_PAST_A_LIMIT - 1) / (after - before), _LIMIT_GAP / max(abs(rise), 1e-300))


def _closer(here: _Point, there: _Point, length: float, peaks: bool, branches: bool) -> float | None:
    """The share of a step to take instead, if it has leapt over a peak or a bifurcation."""
    low, high = here.state.factor, there.state.factor
    if branches and high - low > _BIFURCATION_GAP * high:
        return 0.5
    if peaks:  # a concave path lies below both its tangents
        meet = np.clip((high - low - there.slope * length) / (here.slope - there.slope), 0, length)
        if low + here.slope * meet - max(low, high) > _PEAK_GAP * high:
            return float(np.clip(meet / length, 0.25, 0.75))
    return None


def _softest(tangent: Linearised) -> Array:
    """The mode of the tangent's eigenvalue nearest to zero, by inverse iteration."""
    mode = np.random.default_rng(0).normal(size=len(tangent.rate))
    for _ in range(20):
        mode = tangent.factors.solve(mode / np.linalg.norm(mode))
    return mode
