"""The model of the beam as it is made: its mesh, imperfections, residual stress and steel."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from ltbfe._arrays import Array
from ltbfe._errors import InputError
from ltbfe._quad9 import CENTRE_NODE
from ltbfe.analysis._buckling import Buckling
from ltbfe.analysis._case import case_of
from ltbfe.analysis._grids import grid_for, unknowns
from ltbfe.analysis._loads import nodal_loads, vertical_arms
from ltbfe.analysis._local import Local, local_risk
from ltbfe.analysis._model import Model
from ltbfe.analysis._prestress import Prestress, raised_reactions
from ltbfe.analysis.nonlinear import _residual_stress
from ltbfe.analysis.nonlinear._imperfections import Imperfection, local_imperfection, member_imperfection
from ltbfe.analysis.nonlinear._junctions import junction_bars
from ltbfe.analysis.nonlinear._plane_sections import plane_sections
from ltbfe.analysis.nonlinear._steel import plasticity
from ltbfe.job import Job
from ltbfe.member import Loading, Zone
from ltbfe.meshing import PARTS
from ltbfe.sections import BOTTOM_FLANGE, TOP_FLANGE, moduli
from ltbfe.shell import Bars, Equilibrium, Loads, NonlinearShell
from ltbfe.solver import eliminate

# EN 1993-1-5, 4.4: a plate starts to lose strength at a slenderness of 0.67 to 0.75, where σcr is twice its stress.
_SLENDER = 2.0
_NEAR_A_HINGE = 0.7  # of the plastic moment, at the load that the beam is expected to carry
_STEEP = 0.02  # a moment that changes by this share over one depth makes a hinge short
_HINGE_ELEMENT = 0.02  # of the distance in which that moment would fall to zero
_MOST_UNKNOWNS = 120_000  # at about 20 kB each


class RealBeam:
    """Args:
        job: with its `nonlinear` key.
        linear: its buckling analysis.
        scale: divides every size of the mesh.

    Attributes:
        buckling: the linear analysis on this model's own mesh.
        expected: the least of the load factors for buckling, for a plastic hinge, and `up_to`.
        member, local: the imperfections, for a sign of +1.
        pattern, residual: the residual stress.
    """

    def __init__(self, job: Job, linear: Buckling, scale: int = 1) -> None:
        assert job.nonlinear
        self.settings, self.steel = job.nonlinear, plasticity(job)
        # Rigid sections are a linear constraint, which would lock at a finite twist.
        beam = linear.beam._replace(structure=replace(linear.beam.structure, distortion=True))
        fy = self.steel.stresses[0] if self.steel else None
        self.expected, hinges = _first_hinge(linear, fy, min(linear.member.factor, self.settings.up_to or np.inf))
        loaded = [(linear.forces, _SLENDER * self.expected)] + (
            [(linear.constant, _SLENDER)] if linear.constant else []
        )
        slender = local_risk(beam.structure, loaded)
        if self.settings.local_imperfection and not slender:
            slender = Local(((0.0, beam.structure.length),), web=True)
        grid = grid_for(beam, job.model, slender, scale, hinges)
        self.unknowns = unknowns(beam.structure, grid)
        if self.unknowns > (limit := min(job.model.max_dofs, _MOST_UNKNOWNS)):
            raise InputError(
                f"model.max_dofs: the nonlinear mesh needs {self.unknowns:,} unknowns, past the limit of {limit:,}. "
                'Try model.mesh = "coarse".'
            )
        self.model = model = Model(beam.structure, grid, not beam.out_of_plane)
        self.buckling = Buckling(model, case_of(beam, False, may_be_held=True), 1)
        self.member, self.local = member_imperfection(self.buckling, self.settings), Imperfection.none(model)
        if slender and self.settings.local_imperfection != 0:
            self.local = local_imperfection(self.buckling, self.settings.local_imperfection)
        self.pattern, (self.bars, self.bar_areas) = (
            _residual_stress.pattern_of(job),
            junction_bars(model, not linear.moment(1.0)),
        )
        self.residual = _residual_stress.residual_stress(
            model, self.pattern, job.material.fy or np.inf, self.bars, self.bar_areas
        )
        self.constraints = sparse.vstack([model.holds.constraints, plane_sections(model, beam.all_loads)], "csr")
        self._free = eliminate(self.constraints)

    @property
    def signs(self) -> tuple[int, ...]:
        """Those of the member imperfection that may differ in effect."""
        return (1, -1) if self.member.size and not self.model.mirror else (1,)

    def equations(self, imperfection: Array) -> tuple[Equilibrium, Equilibrium | None]:
        """Those of the loads that grow, with the constant ones in full; and those of the constant loads alone."""
        model, linear = self.model, self.buckling
        element = NonlinearShell(
            model.shell_with(self._twisting()),
            self.steel,
            imperfection,
            _residual_stress.in_element_frames(model, self.residual.plates),
        )
        bars = Bars(element, self.bars, self.bar_areas, self.residual.bars) if len(self.bars) else None
        loads, springs = self._loads(linear.beam.loading, linear.state), model.bars_and_springs[1:]
        constant = self._loads(linear.beam.constant, linear.constant_state) if linear.constant_state else None
        first = Equilibrium(element, self._free, constant, None, bars, springs) if constant else None
        return Equilibrium(element, self._free, loads, constant, bars, springs), first

    def _twisting(self) -> Array:
        """The fillets' torsional stiffness goes to the flanges. A bar on θx would be wrong at large rotations."""
        model, calibration = self.model, self.model.calibration
        along = model.slice_of(model.mesh.points[model.mesh.cells[:, CENTRE_NODE], 0])
        on_flange = np.isin(model.mesh.part, [PARTS.index(TOP_FLANGE), PARTS.index(BOTTOM_FLANGE)])
        return model.twisting + on_flange * calibration.on_flanges[along]

    def _loads(self, loading: Loading, solved: Prestress) -> Loads:
        model = self.model
        forces, arms = nodal_loads(model, loading)
        raised = [vertical_arms(model, *each) for each in raised_reactions(model, solved.displacements, forces)]
        on_arms = np.zeros((len(model.mesh.points), 3, 3))
        for each in (arms, *raised):
            np.add.at(on_arms[:, 1:, 1:], each.node, each.force[:, :, None] * each.reach[:, None])
        if not on_arms.any():
            return Loads(forces)
        # The forces have the arms' moments as they are before anything turns, and those must not count twice.
        forces = forces.copy()
        forces[3::6] -= on_arms[:, 2, 1] - on_arms[:, 1, 2]
        return Loads(forces, on_arms)


def _first_hinge(linear: Buckling, fy: float | None, highest: float) -> tuple[float, tuple[Zone, ...]]:
    """The load factor for the first plastic hinge, if that is below `highest`; and where short hinges may form."""
    if fy is None:
        return highest, ()
    profile, x = linear.beam.structure.profile, np.array(linear.forces.breaks)
    near = 1e-6 * profile.depth
    every = np.union1d(
        np.clip(np.concatenate([x - near, x + near]), near, x[-1] - near), np.linspace(near, x[-1] - near)
    )

    def strength(places: Array) -> Array:
        return fy * np.interp(places, profile.knots, [moduli(section).plastic for section in profile.sections])

    used = np.abs(linear.forces.moment(every)) / strength(every)
    used = used + np.abs(linear.forces.at(every)[0]) / (fy * profile.constants(every).A)
    factor = min(highest, 1 / max(used.max(), 1e-300))
    sides = np.array([x - near, x + near])
    moment, shear = np.abs(linear.forces.moment(sides)).max(axis=0), np.abs(linear.forces.at(sides)[1]).max(axis=0)
    zones = []
    for place, m, v in zip(x, moment, shear, strict=True):
        if factor * m > _NEAR_A_HINGE * strength(place) and v * profile.depth > _STEEP * m:
            size = max(_HINGE_ELEMENT * m / v, profile.depth / 4)
            zones.append((max(place - 2 * size, 0.0), min(place + 2 * size, x[-1]), size))
    return factor, tuple(zones)
