"""The buckling modes of a loaded model, and the member mode among them."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ltbfe._arrays import Array
from ltbfe._errors import AnalysisError, InputError
from ltbfe.analysis._case import Case
from ltbfe.analysis._cuts import RX, V, W
from ltbfe.analysis._member_mode import Problem, Smooth, blended, smooth_mode
from ltbfe.analysis._model import Model, Space
from ltbfe.analysis._motion import PLATE_KINDS
from ltbfe.analysis._prestress import Prestress
from ltbfe.solver import NotPositiveDefinite, Stiffness, lowest_modes
from ltbfe.theory import LARGEST_STRAIN, Forces, preloads

_FAR_ABOVE = 3.0
_ROUNDING = 0.03  # the worst case of rounding error in a factor; the real one is some ten times smaller


class Mode(NamedTuple):
    factor: float
    shape: Array  # of all the shell's unknowns
    kind: str
    mixed: bool = False  # a member mode that local buckling has broken up

    @property
    def of_plates(self) -> bool:
        return self.kind in PLATE_KINDS


class NoMemberMode(AnalysisError):
    """The restraints keep the beam from buckling as a member."""


class Buckling:
    """One load case on one model.

    Attributes:
        state, forces: the static solution at a load factor of 1, by the shell and as internal forces.
        constant_state, constant: the same of the constant loads, or None.
        modes: the lowest of any kind.
        limit: the load factor past which no mode is sought.
    """

    constant_state: Prestress | None
    constant: Forces | None

    def __init__(self, model: Model, case: Case, count: int, plates_first: bool = False) -> None:
        """`plates_first` says that a coarser mesh had a plate mode first, so that beam theory is no help."""
        self.model, self.beam, self._guide, self._plates_first = model, case.beam, case.mode, plates_first
        self._may_be_held = case.may_be_held
        self.state, self.forces = self._static(case.forces, case.shared)
        stress = self.forces.stress
        if self.beam.loading.sideways:
            stress = max(stress, float(np.abs(self.state.membrane / model.shell.thickness[:, None, None]).max()))
        if not stress:
            raise InputError("loads: they are zero, cancel, or go straight into the supports, and bend nothing.")
        self.constant_state, self.constant = self._static(case.constant, case.shared) if case.constant else (None, None)
        self.limit = LARGEST_STRAIN * min(model.structure.E, 2.6 * model.structure.G) / stress
        self._problems: dict[Space, Problem] = {}
        self.modes = self._lowest(count)

    def _static(self, by_beam: Forces, shared: bool) -> tuple[Prestress, Forces]:
        state = Prestress(self.model, by_beam.loading, shared)
        if self.model.structure.determinate:
            return state, by_beam
        return state, Forces(by_beam.profile, by_beam.loading, state.reactions())

    def _guess(self, space: Space) -> Array | None:
        """Beam theory's mode, as a start for the search."""
        if self._guide is None or self._plates_first or space is not self.model.spaces[0]:
            return None
        x, y, z = self.model.mesh.points.T
        sway, twist, rise = (np.interp(x, self._guide.x, values) for values in self._guide[2:])
        shape = np.zeros((len(x), 6))
        shape[:, V], shape[:, W], shape[:, RX] = sway - z * twist, rise + y * twist, twist
        return space.nearest(shape.ravel())

    def _problem(self, space: Space) -> Problem:
        if space not in self._problems:
            k = space.k if self.constant_state is None else space.k.plus(self.constant_state.kg(space))
            self._problems[space] = self._stable(Problem(space, k, self.state.kg(space)))
        return self._problems[space]

    def _stable(self, problem: Problem) -> Problem:
        """The problem with a positive definite K. A hanging beam has one only under some of its load."""
        space, k, kg, _ = problem
        hangs = self.model.structure.hangs and space is self.model.spaces[0]
        if k is space.k and not hangs:
            return problem
        for preload in preloads(self.limit, k is not space.k) if hangs else [0.0]:
            if _positive_definite(loaded := k.plus(kg, preload) if preload else k):
                return Problem(space, loaded, kg, preload)
        if hangs or self.constant_state is None:
            raise AnalysisError(
                "loads: the hanging beam rolls over or buckles under next to no load, or its constant ones."
            )
        factors = lowest_modes(space.k, self.constant_state.kg(space)).factors
        share = f"at {factors[0]:.3g} times their size" if len(factors) else "by themselves"
        raise AnalysisError(f"loads: the constant loads already buckle the beam, {share}.")

    def _lowest(self, count: int) -> list[Mode]:
        modes: list[Mode] = []
        for space in self.model.spaces:
            limit = modes[-1].factor if len(modes) == count else self.limit
            if modes and not self.constant and self.state.known_stable_in_plane(limit):
                continue
            problem = self._problem(space)
            if modes and problem.k.shifted(problem.kg, limit) is not None:
                continue
            near = self._guide.factor - problem.preload if self._guide else None
            found = lowest_modes(problem.k, problem.kg, count, limit, self._guess(space), near)
            modes += [self._mode(problem, *pair) for pair in zip(found.factors, found.vectors.T, strict=True)]
            modes = sorted(modes, key=lambda mode: mode.factor)[:count]
        if not modes:
            raise NoMemberMode(
                "loads: they never buckle this beam, however large they grow. "
                "It is in tension, or is held wherever it is in compression."
            )
        return modes

    def _mode(self, problem: Problem, factor: float, vector: Array) -> Mode:
        energy = -factor * (vector @ (problem.kg @ vector))
        if np.finfo(float).eps * (problem.k.diagonal @ vector**2) > _ROUNDING * energy:
            raise AnalysisError("The beam is too slender, or a spring too soft, for the arithmetic to be trusted.")
        shape, factor = problem.space.basis @ vector, float(problem.preload + factor)
        return Mode(factor, shape, self.model.motion.kind(shape, self.moment(factor) > 0))

    def moment(self, factor: float) -> float:
        """The largest absolute bending moment at a load factor."""
        return self.forces.largest_with(factor, self.constant)

    def displacements(self, factor: float) -> Array:
        """The static ones at a load factor, with the constant loads."""
        return factor * self.state.displacements + (self.constant_state.displacements if self.constant_state else 0)

    @cached_property
    def _smooth(self) -> Smooth:
        thrust = self.beam.all_loads.axial or self.forces.reactions[:, 1].any()
        found: list[Smooth] = []
        for space in self.model.spaces[: 2 if thrust else 1]:  # only a thrust buckles a member in its own plane
            found += filter(
                None, [smooth_mode(self.model, self._problem(space), found[0].factor if found else self.limit)]
            )
        if not found:
            raise NoMemberMode(
                "loads: they never buckle this beam as a member, because the restraints hold it. "
                f"Its plates buckle locally at a load factor of {self.modes[0].factor:.4g}."
            )
        return found[-1]

    @cached_property
    def held(self) -> bool:
        """Whether only its plates can buckle. Their first mode then stands in for the member's."""
        try:
            return self._may_be_held and self.modes[0].of_plates and self._smooth is None
        except NoMemberMode:  # beam theory must agree, because a held beam gets its full resistance
            return self._guide is None or self._guide.factor > _FAR_ABOVE * self.modes[0].factor

    @property
    def unmixed(self) -> float | None:
        """The member's factor if its plates are kept from buckling, or None unless they buckle first."""
        if self.held or not self.modes[0].of_plates:
            return None
        return self._smooth.problem.preload + self._smooth.factor

    @cached_property
    def member(self) -> Mode:
        """The lowest member mode."""
        if self.held or not self.modes[0].of_plates:
            return self.modes[0]
        problem = self._smooth.problem
        blend = blended(
            self.model, self._smooth, max(self.modes[0].factor - problem.preload, 1e-12 * self._smooth.factor)
        )
        shape, factor = problem.space.basis @ blend.shape, problem.preload + blend.factor
        return Mode(factor, shape, self.model.motion.member_kind(shape, self.moment(factor) > 0), blend.mixed)


def _positive_definite(k: Stiffness) -> bool:
    try:
        return k.factor is not None
    except NotPositiveDefinite:
        return False
