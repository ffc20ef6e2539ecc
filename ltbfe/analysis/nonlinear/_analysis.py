"""From a job to the `nonlinear` part of its result."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ltbfe import _records as records
from ltbfe._errors import InputError
from ltbfe.analysis._buckling import Buckling
from ltbfe.analysis._solution import Collapse
from ltbfe.analysis._warnings import FAILS
from ltbfe.analysis.nonlinear._real_beam import RealBeam
from ltbfe.analysis.nonlinear._residual_stress import has_pattern
from ltbfe.analysis.nonlinear._walk import DEFLECTION_LIMIT, STRAIN_LIMIT, TWIST_LIMIT, Walk
from ltbfe.job import Display, Job, figure
from ltbfe.solver import BIFURCATION, PEAK, UP_TO, PathError

_SCALES = (2, 3, 4)
# Factors on the steps. Where a whole section yields, a path can stall by where its steps happen to fall.
_TRIES = 1.0, 0.7, 0.4
_BRANCHES = 2  # that are followed, each by a further imperfection
_NUDGE = 0.02  # that imperfection, over the thinnest plate's thickness
_LIMITS = {
    "strain limit": f"a membrane strain of {STRAIN_LIMIT:.0%}",
    "twist limit": f"a twist of {TWIST_LIMIT} rad",
    "deflection limit": f"a deflection of L/{1 / DEFLECTION_LIMIT:g}",
}


class Ultimate(NamedTuple):
    figures: records.Nonlinear
    warnings: list[str]
    collapse: Collapse
    walk: Walk


class _Worst(NamedTuple):
    walk: Walk
    sign: int
    branches: list[float]  # the load factors of the bifurcations that were left by a further imperfection

    @property
    def factor(self) -> float:
        assert self.walk.end
        return self.walk.end.factor


def ultimate(job: Job, linear: Buckling, step: float = 1.0) -> Ultimate:
    """`step` is a factor on the length of the path's steps. Raises `PathError` if the path has no named end."""
    worst, error, warnings = _worst(RealBeam(job, linear), step), None, []
    for scale in _SCALES if job.model.tolerance else ():
        try:
            finer = _worst(RealBeam(job, linear, scale), step)
        except InputError:  # the mesh is too large
            break
        assert worst.walk.end and finer.walk.end and job.model.tolerance
        # At a given load it is the stress that the mesh changes.
        changes = [worst.factor / finer.factor]
        changes += [worst.walk.end.stress / finer.walk.end.stress] * (finer.walk.ended_by == UP_TO)
        worst, error = finer, max(abs(change - 1) for change in changes)
        if error < job.model.tolerance:
            break
    if job.model.tolerance and (error is None or error >= job.model.tolerance):
        change = "no refinement fits" if error is None else f"the last refinement changed it by {error:.2%}"
        warnings.append(f"The nonlinear result did not reach the tolerance: {change}.")
    figures = _figures(job, worst, error)
    return Ultimate(figures, [*_warnings(job, worst, figures), *warnings], _collapse(worst.walk), worst.walk)


def _worst(beam: RealBeam, step: float) -> _Worst:
    """Of the imperfection's signs, that with the lowest end, or at the same load the highest stress."""
    walks = [_walk(beam, sign, step) for sign in beam.signs]
    return min(walks, key=lambda each: (each.factor, -each.walk.end.stress if each.walk.end else 0))


def _walk(beam: RealBeam, sign: int, step: float) -> _Worst:
    imperfection, branches = sign * beam.member.shape + beam.local.shape, list[float]()
    while True:
        for share in _TRIES:
            if (walk := Walk(beam, imperfection, share * step)).end:
                break
        if walk.end is None:
            error = PathError(f"nonlinear: {walk.failure}. That is not the beam's capacity, and none is given.")
            error.path = _path(walk)
            raise error
        perfect = not beam.settings.imperfection
        if walk.ended_by != BIFURCATION or perfect or len(branches) == _BRANCHES:
            return _Worst(walk, sign, branches)
        branches.append(walk.end.factor)
        largest = np.abs(walk.critical.reshape(-1, 6)[:, :3]).max()
        imperfection = imperfection + walk.critical * _NUDGE * beam.model.mesh.thickness.min() / largest


def _path(walk: Walk) -> records.Path:
    factor, sideways, vertical, twist = np.reshape([station[:4] for station in walk.stations], (-1, 4)).T.tolist()
    return records.Path(load_factor=factor, sideways_mm=sideways, vertical_mm=vertical, twist_rad=twist)


def _figures(job: Job, worst: _Worst, error: float | None) -> records.Nonlinear:
    walk, beam, end = worst.walk, worst.walk.beam, worst.walk.end
    assert end
    return records.Nonlinear(
        load_factor=end.factor,
        mu_kNm=beam.buckling.moment(end.factor) / 1e6,
        ended_by=walk.ended_by,
        first_yield=_first_yield(walk, job.material.fy),
        sideways_mm=end.sideways,
        vertical_mm=end.vertical,
        twist_rad=end.twist,
        stress_MPa=end.stress,
        imperfection_mm=worst.sign * beam.member.size,
        shape=beam.settings.shape,
        local_imperfection_mm=beam.local.size,
        residual_stress=beam.pattern,
        steel=beam.settings.steel,
        mesh=records.Mesh(elements=len(beam.model.mesh.cells), dofs=beam.model.shell.size, estimated_error=error),
        path=_path(walk),
    )


def _first_yield(walk: Walk, fy: float | None) -> float | None:
    """The load factor at which a point first reaches fy, residual stress included, between the steps beside it."""
    if not fy:
        return None
    if walk.stations[0].trial >= fy:
        return walk.stations[0].factor
    for before, after in pairwise(walk.stations):
        if after.trial >= fy:
            return float(np.interp(fy, [before.trial, after.trial], [before.factor, after.factor]))
    return None


def _collapse(walk: Walk) -> Collapse:
    mesh, stations = walk.beam.model.mesh, walk.stations
    return Collapse(
        mesh.points.copy(),
        mesh.cells.copy(),
        walk.imperfection.reshape(-1, 6)[:, :3].copy(),
        np.array([station.translations for station in stations]),
        np.array([station.plastic_strain for station in stations]),
    )


def _warnings(job: Job, worst: _Worst, result: records.Nonlinear) -> Iterator[str]:
    settings, beam, at = worst.walk.beam.settings, worst.walk.beam, f"a load factor of {figure(result.load_factor, 3)}"
    if result.ended_by != UP_TO and result.load_factor < 1:
        yield f"{FAILS}: its load path ends at {at}, at the {result.ended_by}."
    elif result.ended_by != UP_TO and settings.up_to:
        yield f"The load path does not reach nonlinear.up_to: it ends at {at}, at the {result.ended_by}."
    if result.ended_by == BIFURCATION:
        yield (
            f"The load path meets a bifurcation at {at}, and was not followed further. That is a buckling load of "
            "a beam that is perfect in that mode, and a real one may carry less: give it an imperfection."
        )
    elif result.ended_by not in (PEAK, UP_TO):
        yield f"The load still rose at {_LIMITS[result.ended_by]}. The nonlinear result is the load at that limit."
    for factor in worst.branches:
        yield (
            f"The load path met a bifurcation at a load factor of {figure(factor, 3)}, in a mode that the "
            f"imperfections lack. That mode was added, {_NUDGE:g} times the thinnest plate's thickness in size."
        )
    if not beam.steel and job.material.fy and result.stress_MPa > job.material.fy:
        stress = Display(job.display_units).result(result.stress_MPa, "stress")
        yield f"The largest stress, {stress}, is above fy. The elastic analysis takes no account of that."
    if not has_pattern(job.section[0].section()) and beam.steel and settings.residual_stress != "none":
        yield "No residual stress is applied: ltbfe has patterns for I-sections alone. Allow for it by a larger bow."
    if beam.residual.share < 1:
        yield (
            f"A plate is too slender to hold the {beam.pattern} residual stress without buckling, so it has "
            f"{beam.residual.share:.0%} of that pattern."
        )
    if not job.model.distortion:
        yield "The nonlinear analysis lets the sections distort. model.distortion = false holds for Mcr alone."
    if beam.buckling.held and settings.imperfection:
        yield "The beam is held against buckling as a member, so it has no member imperfection."
