"""One walk along a beam's load path, and what is noted on the way."""

import logging
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ltbfe._arrays import Array
from ltbfe._quad9 import VALUES
from ltbfe.analysis.nonlinear._real_beam import RealBeam
from ltbfe.shell import Equilibrium, State, von_mises
from ltbfe.solver import BIFURCATION, PEAK, UP_TO, PathError, Step, balance, follow

STRAIN_LIMIT = 0.05  # the principal membrane strain: EN 1993-1-5, C.8
TWIST_LIMIT = 0.3  # rad: a slender beam has no peak, and past this it only gains by lying down
DEFLECTION_LIMIT = 0.2  # of the length
_STEPS_PAST_THE_PEAK = 2
_HANGING_START = 0.05  # of the expected load factor: a hanging beam has no stiffness before it has a load
_TO_NODES = np.linalg.inv(VALUES)
_LOG = logging.getLogger("ltbfe.progress")


class Station(NamedTuple):
    """One step of the path. The movements are the shear centre's largest, without the imperfection."""

    factor: float
    sideways: float
    vertical: float
    twist: float
    stress: float  # von Mises', on the plates' faces
    trial: float  # the same at the integration points, had nothing yielded in the step
    translations: Array  # (node, 3)
    plastic_strain: Array  # the largest at each node


class Walk:
    """Attributes:
    stations: from the start, which has the constant loads, to a little past the end.
    end, ended_by: the station that gives the result, and why. Both are None if the path failed.
    failure: why it did.
    critical: at a bifurcation, the shape of the branch that opens.
    """

    def __init__(self, beam: RealBeam, imperfection: Array, step: float = 1.0) -> None:
        self.beam, self.imperfection, self._step, self.stations = beam, imperfection, step, list[Station]()
        self.end: Station | None = None
        self.ended_by, self.failure, self.critical = "", "", np.zeros(0)
        problem, first = beam.equations(imperfection)
        try:
            self._follow(problem, self._start(problem, first))
        except PathError as error:
            self.failure = "" if self.end else str(error)

    def _start(self, problem: Equilibrium, first: Equilibrium | None) -> object:
        if first is None:
            return self._lifted(problem, _HANGING_START * self.beam.expected, False)
        steps = follow(first, 1.0, start=self._lifted(first, _HANGING_START, True), up_to=1, limits=self._limits)
        last = next(step for step in steps if step.reached)
        if last.reached != UP_TO:
            raise PathError(
                f"the constant loads alone reach the {last.reached}, at {last.state.factor:.3g} times their size"
            )
        return problem.state(last.state.unknowns, 0.0, last.state)

    def _lifted(self, problem: Equilibrium, factor: float, constant: bool) -> object:
        linear = self.beam.buckling
        if not linear.model.structure.hangs:
            return None
        solved = linear.constant_state if constant and linear.constant_state else linear.state
        guess = problem.nearest(factor * solved.displacements)
        if (found := balance(problem, None, guess, factor)) is None:
            raise PathError("the hanging beam finds no position of rest")
        return found.state

    def _follow(self, problem: Equilibrium, start: object) -> None:
        beam, past = self.beam, 0
        steps: Iterator[Step] = follow(
            problem, beam.expected, start=start, up_to=beam.settings.up_to, limits=self._limits, step=self._step
        )
        for step in steps:
            if self.end and step.state.factor > self.end.factor:
                return
            self.stations.append(station := self._station(step))
            _LOG.debug(f"load path, step {len(self.stations) - 1}: load factor {station.factor:.4g}")
            if step.reached and not self.end:
                self.end, self.ended_by = station, step.reached
                if step.reached == BIFURCATION:
                    self.critical = problem.free @ step.critical
            past += self.ended_by == PEAK
            if past > _STEPS_PAST_THE_PEAK:
                return

    def _movements(self, displacements: Array) -> tuple[float, float, float]:
        sideways, sine, rise = np.abs(self.beam.model.motion.along_span(displacements)).max(axis=1).tolist()
        return sideways, rise, float(np.arcsin(min(sine, 1)))

    def _limits(self, state: State) -> dict[str, float]:
        sideways, rise, twist = self._movements(state.displacements)
        xx, yy, xy = state.deformed.strains[..., :3].T
        return {
            "strain limit": float(np.max(np.abs(xx + yy) + np.hypot(xx - yy, xy))) / 2 / STRAIN_LIMIT,
            "twist limit": twist / TWIST_LIMIT,
            "deflection limit": max(sideways, rise) / (DEFLECTION_LIMIT * self.beam.model.structure.length),
        }

    def _station(self, step: Step) -> Station:
        state, mesh = step.state, self.beam.model.mesh
        stressed, hardening = state.deformed.stressed, state.deformed.history.hardening
        on_faces = stressed.stress[:, :, [0, -1]]
        if not hardening.any():  # while it is elastic, the stress is smooth enough to be carried out to the edges
            on_faces = (_TO_NODES @ on_faces.reshape(-1, 9, 6)).reshape(on_faces.shape)
        plastic = np.zeros(len(mesh.points), dtype=np.float32)
        nearest = hardening.max(axis=-1)[:, VALUES.argmax(axis=0)]
        np.maximum.at(plastic, mesh.cells, nearest.astype(np.float32))
        translations = state.displacements.reshape(-1, 6)[:, :3].astype(np.float32)
        stress = float(von_mises(on_faces).max())
        return Station(
            state.factor, *self._movements(state.displacements), stress, stressed.largest_trial, translations, plastic
        )
