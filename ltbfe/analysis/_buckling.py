"""The buckling modes of a loaded model, and the member mode among them."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ltbfe._arrays import Array, Sparse
from ltbfe._errors import AnalysisError, InputError
from ltbfe.analysis._case import Case
from ltbfe.analysis._cuts import RX, V, W
from ltbfe.analysis._model import Model, Space
from ltbfe.analysis._motion import MEMBER_SHARE
from ltbfe.analysis._prestress import Prestress
from ltbfe.solver import NotPositiveDefinite, Stiffness, lowest_modes
from ltbfe.solver._interior import lowest_within, modes_like
from ltbfe.theory._statics import Forces

_LIKENESS = 0.06  # true modes with this share of the member shape's strain energy are examined
_ROUNDING = 0.03  # the worst case of rounding error in a factor; the real one is some ten times smaller


class Mode(NamedTuple):
    factor: float
    shape: Array  # of all the shell's unknowns
    kind: str
    mixed: bool = False  # a member mode that local buckling has broken up


class _Problem(NamedTuple):
    space: Space
    k: Stiffness  # with the constant loads' Kg in it
    kg: Sparse
    constant: Sparse | None


class Buckling:
    """One load case on one model."""

    constant_state: Prestress | None
    constant: Forces | None

    def __init__(self, model: Model, case: Case, count: int) -> None:
        self.model, self.beam, self._guide = model, case.beam, case.mode
        self.state, self.forces = self._static(case.forces, case.shared)
        if not self.forces.stress:
            raise InputError("loads: they are zero, cancel, or go straight into the supports, and bend nothing.")
        self.constant_state, self.constant = self._static(case.constant, case.shared) if case.constant else (None, None)
        self._limit = self.forces.factor_limit * min(model.structure.E, 2.6 * model.structure.G)
        self.modes = self._lowest(count)

    def _static(self, by_beam: Forces, shared: bool) -> tuple[Prestress, Forces]:
        state = Prestress(self.model, by_beam.loading, shared)
        if self.model.structure.determinate:
            return state, by_beam
        return state, Forces(by_beam.profile, by_beam.loading, state.reactions())

    def _guess(self, space: Space) -> Array | None:
        """Beam theory's mode in the sideways space."""
        if self._guide is None or space is not self.model.spaces[0]:
            return None
        x, y, z = self.model.mesh.points.T
        sway, twist = (np.interp(x, self._guide.x, values) for values in (self._guide.sway, self._guide.twist))
        shape = np.zeros((len(x), 6))
        shape[:, V], shape[:, W], shape[:, RX] = sway - z * twist, y * twist, twist
        return space.nearest(shape.ravel())

    def _problem(self, space: Space) -> _Problem:
        k, constant = space.k, None
        if self.constant_state is not None:
            constant = self.constant_state.kg(space)
            k = Stiffness(k.matrix + constant)
            try:
                k.factor  # noqa: B018
            except NotPositiveDefinite:
                factors = lowest_modes(space.k, constant).factors
                share = f"at {factors[0]:.3g} times their size" if len(factors) else "by themselves"
                raise AnalysisError(f"loads: the constant loads already buckle the beam, {share}.") from None
        return _Problem(space, k, self.state.kg(space), constant)

    def _lowest(self, count: int) -> list[Mode]:
        modes: list[Mode] = []
        for space in self.model.spaces:
            limit = modes[-1].factor if len(modes) == count else self._limit
            if modes and not self.constant and self.model.stable_in_plane(limit * self.state.membrane):
                continue
            problem = self._problem(space)
            if modes and problem.k.shifted(problem.kg, limit) is not None:
                continue
            found = lowest_modes(problem.k, problem.kg, count, limit, self._guess(space))
            modes += [self._mode(problem, *pair) for pair in zip(found.factors, found.vectors.T, strict=True)]
            modes = sorted(modes, key=lambda mode: mode.factor)[:count]
        if not modes:
            raise AnalysisError(
                "loads: they never buckle this beam, however large they grow. "
                "It is in tension, or is held wherever it is in compression."
            )
        return modes

    def _mode(self, problem: _Problem, factor: float, vector: Array) -> Mode:
        matrix = problem.space.k.matrix
        if np.finfo(float).eps * (problem.space.k.diagonal @ vector**2) > _ROUNDING * (vector @ (matrix @ vector)):
            raise AnalysisError("The beam is too slender, or a spring too soft, for the arithmetic to be trusted.")
        shape, motion = problem.space.basis @ vector, self.model.motion
        kind = motion.member_kind(shape, self.moment(factor) > 0) if motion.share(shape) >= MEMBER_SHARE else "local"
        return Mode(float(factor), shape, kind)

    def moment(self, factor: float) -> float:
        """The largest absolute bending moment at a load factor."""
        return self.forces.largest_with(factor, self.constant)

    @cached_property
    def member(self) -> Mode:
        """The lowest member mode.

        If a local mode comes first, the beam is made to buckle in shapes that smooth loads on its
        junctions would give it. Those hold distortion but no local buckling, and the lowest shows
        what to look for among the true modes.
        """
        if self.modes[0].kind != "local":
            return self.modes[0]
        candidates = [mode for mode in self.modes if mode.kind != "local"]
        for problem, shapes in zip(map(self._problem, self.model.spaces), self.model.member_shapes, strict=True):
            limit = 1.5 * min(mode.factor for mode in candidates) if candidates else self._limit
            guesses = lowest_within(shapes, problem.constant, problem.kg, 12, limit)
            for estimate, shape in zip(guesses.factors, guesses.vectors.T, strict=True):
                if self.model.motion.share(problem.space.basis @ shape) >= MEMBER_SHARE:
                    candidates += self._candidates(problem, estimate, shape)
                    break
        if not candidates:
            raise AnalysisError(
                "loads: they never buckle this beam as a member, because the restraints hold it. "
                f"Its plates buckle locally at a load factor of {self.modes[0].factor:.4g}."
            )
        return min([*candidates, self._as_member(self.modes[0])], key=lambda mode: mode.factor)

    def _candidates(self, problem: _Problem, estimate: float, shape: Array) -> list[Mode]:
        """The true modes that are like `shape`. If none is a member mode, the shape itself stands in for one."""
        found = []
        for pair in modes_like(problem.k, problem.kg, shape, estimate, _LIKENESS):
            found.append(self._as_member(self._mode(problem, *pair)))
            if not found[-1].mixed:
                return found
        return [*found, self._mixed(estimate, problem.space.basis @ shape)]

    def _as_member(self, mode: Mode) -> Mode:
        """A local mode counts at a factor that falls to its own as its member's share rises to a half.

        So Mcr does not jump where a mode passes from one kind to the other.
        """
        if mode.kind != "local":
            return mode
        return self._mixed(mode.factor * MEMBER_SHARE / max(self.model.motion.share(mode.shape), 1e-9), mode.shape)

    def _mixed(self, factor: float, shape: Array) -> Mode:
        return Mode(float(factor), shape, self.model.motion.member_kind(shape, self.moment(factor) > 0), mixed=True)
