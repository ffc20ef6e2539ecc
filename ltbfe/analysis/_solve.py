"""From a job to its figures."""

from functools import cache
from typing import Any

import numpy as np
from threadpoolctl import ThreadpoolController

from ltbfe._errors import AnalysisError
from ltbfe._version import RESULT_FORMAT, VERSION
from ltbfe.analysis import _warnings
from ltbfe.analysis._buckling import Buckling
from ltbfe.analysis._case import Case, case_of
from ltbfe.analysis._refine import refine
from ltbfe.analysis._solution import Fields, fields_of
from ltbfe.job import Job, likely_slips
from ltbfe.member import beam_of
from ltbfe.theory._design import resistance
from ltbfe.theory._methods import compare

_threads = cache(ThreadpoolController)


def analyse(job: Job, shared: bool = False) -> tuple[dict[str, Any], Buckling]:
    """The result's figures, less the job and its diagram, and the analysis behind them.

    `shared` says that other load cases on this beam are likely to follow.
    """
    # On matrices this narrow more threads only cost time, and change the last digits.
    with _threads().limit(limits=1, user_api="blas"):
        try:
            return _analyse(job, shared)
        except MemoryError:
            raise AnalysisError("The model does not fit in memory. Use a coarser mesh.") from None


def _analyse(job: Job, shared: bool) -> tuple[dict[str, Any], Buckling]:
    beam = beam_of(job)
    case = case_of(beam, shared)
    buckling, error, warnings = refine(case, job.model)
    member, model = buckling.member, buckling.model
    diagram = buckling.forces.diagram_with(member.factor, buckling.constant)
    methods, segments = compare(beam, diagram)
    reference = segments[0].moment() if segments and segments[0].diagram is diagram else None
    by_beam = _beam_theory(case, reference)
    warnings += _warnings.about_modes(job, buckling, by_beam["load_factor"] if by_beam else None)
    design = resistance(job, beam, diagram, buckling.moment(1.0), segments, methods) if job.design else None
    c = beam.structure.profile.start
    figures = {
        "load_factor": member.factor,
        "mcr_kNm": buckling.moment(member.factor) / 1e6,
        "c1": reference and diagram.largest / reference,
        "kind": member.kind,
        "modes": [
            {"load_factor": mode.factor, "mcr_kNm": buckling.moment(mode.factor) / 1e6, "kind": mode.kind}
            for mode in (member if abs(m.factor / member.factor - 1) < 1e-7 else m for m in buckling.modes)
        ],
        "section": dict(zip(("A_mm2", "Iy_mm4", "Iz_mm4", "It_mm4", "Iw_mm6", "zj_mm", "zs_mm"), c[:7], strict=True)),
        "beam_theory": by_beam,
        "methods": methods,
        "design": design,
        "mesh": {"elements": len(model.mesh.cells), "dofs": model.shell.size, "estimated_error": error},
        "warnings": [
            *likely_slips(job),  # first, because a slip may explain all that follows
            *_warnings.failures(job, buckling, design),
            *_warnings.about_input(job, beam.structure),
            *warnings,
        ],
    }
    return figures, buckling


def _beam_theory(case: Case, reference: float | None) -> dict[str, Any] | None:
    if case.mode is None:
        return None
    moment = case.forces.largest_with(case.mode.factor, case.constant)
    return {"load_factor": case.mode.factor, "mcr_kNm": moment / 1e6, "c1": reference and moment / reference}


def solution(job: Job) -> tuple[dict[str, Any], Fields]:
    """Everything that a result holds."""
    figures, buckling = analyse(job)
    x, moment = buckling.forces.diagram_with(buckling.member.factor, buckling.constant).outline(32)
    moment = np.where(figures["mcr_kNm"] and np.abs(moment) > 1e-9 * np.abs(moment).max(), moment / 1e6, 0.0)
    diagram = {"x_m": (x / 1e3).tolist(), "moment_kNm": moment.tolist()}
    head = {"format": RESULT_FORMAT, "version": VERSION, "job": job.to_dict()}
    return head | figures | {"moment_diagram": diagram}, fields_of(buckling)
