"""Sentences about a result that the user should read."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from ltbfe.analysis._buckling import Buckling
from ltbfe.job import Display, Job, figure, idle_keys
from ltbfe.member import Structure, idle_loads, idle_restraints
from ltbfe.sections import moduli

_LARGE_GAP = 0.05
FAILS = "The beam fails"  # how a warning begins that says so


def failures(job: Job, buckling: Buckling, design: dict[str, Any] | None) -> Iterator[str]:
    show, first, member = Display(job.display_units), buckling.modes[0], buckling.member
    if member.factor < 1:
        yield f"{FAILS}: it buckles under the loads as given, at a load factor of {figure(member.factor, 3)}."
    elif first.factor < 1:
        yield f"Its plates buckle locally under the loads as given, at a load factor of {figure(first.factor, 3)}."
    if design and design["passes"] is False:
        yield (
            f"{FAILS} {design['code']}: the moment of {show.result(design['med_kNm'], 'moment')} exceeds the "
            f"resistance of {show.result(design['mb_rd_kNm'], 'moment')} (utilisation {design['utilisation']:.3f})."
        )
    if design and not design["applicable"]:
        yield f"There is no design check: {design['note']}."


def about_input(job: Job, structure: Structure) -> Iterator[str]:
    yield from idle_keys(job)
    yield from idle_restraints(job, structure)
    yield from idle_loads(job, structure)
    for a, b in pairwise(job.section):
        if a.at == b.at and abs(a.plates().h - b.plates().h) > structure.profile.depth / 20:
            yield (
                f"The step in depth at {Display(job.display_units).given(a.at or 0, 'span')} is modelled as a short "
                "taper. Its kinked flanges bend the web, unless stiffeners hold the kinks."
            )


def about_modes(job: Job, buckling: Buckling, by_beam: float | None) -> Iterator[str]:
    first, member, structure = buckling.modes[0], buckling.member, buckling.model.structure
    show = Display(job.display_units)
    if first.factor < 0.999 * member.factor:
        moment = buckling.moment(first.factor) / 1e6
        yield (
            f"Local buckling comes first, at a load factor of {first.factor:.4g}"
            + f" ({show.result(moment, 'moment')})" * bool(moment)
            + f": {first.factor / member.factor:.0%} of the member mode's. Mcr is that of the member mode."
        )
    if member.mixed:
        yield (
            "The member mode is mixed with local buckling and has no clean shape of its own, so Mcr is an "
            "estimate. It holds only if the plates' own buckling is checked, or prevented by stiffeners."
        )
    if job.material.fy:
        profile, diagram = structure.profile, buckling.forces.diagram_with(member.factor, buckling.constant)
        x, moments = diagram.outline(32)
        plastic = job.material.fy * np.interp(x, profile.knots, [moduli(section)[1] for section in profile.sections])
        if abs(moments[worst := np.argmax(np.abs(moments) / plastic)]) > plastic[worst]:
            limit = show.result(plastic[worst] / 1e6, "moment")
            yield f"Mcr is above the plastic moment of {limit}: the beam yields before it buckles."
    if structure.openings:
        yield "Beam theory and the formulas ignore the openings."
    if by_beam and abs(gap := member.factor / by_beam - 1) > _LARGE_GAP:
        side = "below" if gap < 0 else "above"
        yield f"The shell's load factor is {abs(gap):.0%} {side} beam theory's. {_cause(buckling, gap)}."


def _cause(buckling: Buckling, gap: float) -> str:
    """Only the mode's kind is a diagnosis. The rest is what beam theory is known to leave out of this beam."""
    structure = buckling.model.structure
    if gap < 0 and buckling.member.kind == "lateral-distortional":
        return "The web bends in this mode, which beam theory leaves out"
    if gap > 0:
        return "The cause was not traced. Beam theory only approximates tapers, stiffeners and a short span's stresses"
    candidates = {
        "openings that weaken the web": structure.openings,
        "a restraint on one flange": any(restraint.on != "section" for restraint in structure.restraints),
        "mixing with local modes": buckling.member.mixed,
        "bending of the web": structure.distortion,
        "shear deformation": True,
    }
    return f"Possible causes, not traced: {', '.join(cause for cause, present in candidates.items() if present)}"
