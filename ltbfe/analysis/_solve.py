"""From a job to its figures."""

from functools import cache
from typing import Any, NamedTuple

import numpy as np
from threadpoolctl import ThreadpoolController

from ltbfe import _records as records
from ltbfe._arrays import Array
from ltbfe._errors import AnalysisError
from ltbfe._version import RESULT_FORMAT, VERSION
from ltbfe.analysis import _warnings
from ltbfe.analysis._buckling import Buckling, Mode
from ltbfe.analysis._case import Case, case_of
from ltbfe.analysis._refine import refine
from ltbfe.analysis._solution import Fields, fields_of
from ltbfe.analysis.nonlinear import Ultimate, ultimate
from ltbfe.design import Member, check
from ltbfe.job import Job, likely_slips
from ltbfe.member import Beam, beam_of
from ltbfe.sections import Constants
from ltbfe.theory import Diagram, Segment, compare

_threads = cache(ThreadpoolController)
_SAME_MODE = 1e-5  # a listed mode whose factor is this near to the member mode's is that mode


class Analysis(NamedTuple):
    """A result's figures, less the job and its diagram, and the analyses behind them."""

    figures: dict[str, Any]
    buckling: Buckling
    ultimate: Ultimate | None


def analyse(job: Job, shared: bool = False) -> Analysis:
    """`shared` says that other load cases on this beam are likely to follow."""
    # On matrices this narrow more threads only cost time, and change the last digits.
    with _threads().limit(limits=1, user_api="blas"):
        try:
            return _analyse(job, shared)
        except MemoryError:
            raise AnalysisError("The model does not fit in memory. Use a coarser mesh.") from None


def _analyse(job: Job, shared: bool) -> Analysis:
    beam = beam_of(job)
    case = case_of(beam, shared, may_be_held=bool(job.design or job.nonlinear))
    buckling, error, about_mesh = refine(case, job.model)
    member, model, unmixed = buckling.member, buckling.model, buckling.unmixed
    diagram = buckling.forces.diagram_with(member.factor, buckling.constant)
    methods, segments = compare(beam, diagram)
    uniform_moment = segments[0].moment() if segments and segments[0].diagram is diagram else None
    by_beam, deflection = _beam_theory(case, uniform_moment), _deflection(buckling)
    design = _design(job, buckling, diagram, segments, methods) if job.design else None
    real = ultimate(job, buckling) if job.nonlinear else None
    about_path = real.warnings if real else []

    def listed(mode: Mode) -> records.Mode:
        mode = member if not mode.of_plates and abs(mode.factor / member.factor - 1) < _SAME_MODE else mode
        return records.Mode(load_factor=mode.factor, mcr_kNm=buckling.moment(mode.factor) / 1e6, kind=mode.kind)

    figures = {
        "load_factor": member.factor,
        "mcr_kNm": buckling.moment(member.factor) / 1e6,
        "c1": uniform_moment and diagram.largest / uniform_moment,
        "kind": member.kind,
        "modes": list(map(listed, buckling.modes)),
        "unmixed": unmixed and records.Factor(load_factor=unmixed, mcr_kNm=buckling.moment(unmixed) / 1e6),
        "section": _section(beam.structure.profile.start),
        "beam_theory": by_beam,
        "methods": methods,
        "design": design,
        "nonlinear": real and real.figures,
        "deflection": deflection,
        "mesh": records.Mesh(elements=len(model.mesh.cells), dofs=model.shell.size, estimated_error=error),
        "warnings": [
            *likely_slips(job),  # first, because a slip may explain all that follows
            *_warnings.failures(job, buckling, design),
            *about_path,
            *_warnings.about_input(job, beam, deflection),
            *about_mesh,
            *_warnings.about_modes(job, buckling, by_beam.load_factor if by_beam else None),
        ],
    }
    return Analysis(figures, buckling, real)


def _design(
    job: Job, buckling: Buckling, diagram: Diagram, segments: list[Segment], methods: dict[str, records.Formula]
) -> records.Design:
    assert job.design
    beam, loadings = buckling.beam, list(filter(None, (buckling.forces, buckling.constant)))
    moments, factor = buckling.forces.diagram_with(1.0, buckling.constant), buckling.member.factor
    if not buckling.moment(1.0):
        moments = Diagram(np.zeros_like, moments.breaks)
    if buckling.constant and job.design.code == "EC3-general":  # its αcr is a factor on all the loads
        factor = Buckling(buckling.model, case_of(Beam(beam.structure, beam.all_loads), False, True), 1).member.factor

    def axial(x: Array) -> Array:
        forces = sum(each.at(x)[0] for each in loadings) + 0 * x
        return np.where(np.abs(forces) * beam.structure.profile.depth > 1e-6 * moments.largest, forces, 0.0)

    if buckling.held:
        return check(Member(job, beam, moments, axial, None, None, [], methods))
    return check(Member(job, beam, moments, axial, diagram, factor, segments, methods))


def _section(c: Constants) -> records.SectionConstants:
    return records.SectionConstants(
        A_mm2=c.A, Iy_mm4=c.Iy, Iz_mm4=c.Iz, It_mm4=c.It, Iw_mm6=c.Iw, zj_mm=c.zj, zs_mm=c.zs, Iyz_mm4=c.Iyz,
        ys_mm=c.ys, yj_mm=c.yj,
    )  # fmt: skip


def _beam_theory(case: Case, uniform_moment: float | None) -> records.BeamTheory | None:
    if case.mode is None:
        return None
    moment = case.forces.largest_with(case.mode.factor, case.constant)
    return records.BeamTheory(
        load_factor=case.mode.factor, mcr_kNm=moment / 1e6, c1=uniform_moment and moment / uniform_moment
    )


def _deflection(buckling: Buckling) -> records.Deflection | None:
    if not buckling.beam.out_of_plane:
        return None
    sideways, twist, rise = np.abs(buckling.model.motion.along_span(buckling.displacements(1.0))).max(axis=1).tolist()
    return records.Deflection(sideways_mm=sideways, vertical_mm=rise, twist_rad=twist)


def solution(job: Job) -> tuple[dict[str, Any], Fields]:
    """Everything that a result holds."""
    figures, buckling, real = analyse(job)
    x, moment = buckling.forces.diagram_with(buckling.member.factor, buckling.constant).outline(32)
    moment = np.where(figures["mcr_kNm"] and np.abs(moment) > 1e-9 * np.abs(moment).max(), moment / 1e6, 0.0)
    diagram = records.MomentDiagram(x_m=(x / 1e3).tolist(), moment_kNm=moment.tolist())
    head = {"format": RESULT_FORMAT, "version": VERSION, "job": job.to_dict()}
    return head | figures | {"moment_diagram": diagram}, fields_of(buckling, real and real.collapse)
