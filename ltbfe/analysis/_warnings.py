"""Sentences about a result that the user should read."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from ltbfe._records import Deflection
from ltbfe.analysis._buckling import Buckling
from ltbfe.job import Display, Job, figure, idle_keys
from ltbfe.member import Beam, idle_loads, idle_restraints
from ltbfe.sections import moduli

_LARGE_GAP = 0.05
_STOCKY = 0.5  # Iz/Iy. Deflection before buckling raises Mcr by about 1 / √(1 - Iz/Iy): Trahair and Woolcock (1973)
_IN_PLANE = 1e-3  # of the vertical deflection: a beam that moves less than this otherwise stays in its plane
FAILS = "The beam fails"  # how a warning begins that says so


def failures(job: Job, buckling: Buckling, design: dict[str, Any] | None) -> Iterator[str]:
    show, first, member = Display(job.display_units), buckling.modes[0], buckling.member
    if member.factor < 1 and not buckling.held:
        yield f"{FAILS}: it buckles under the loads as given, at a load factor of {figure(member.factor, 3)}."
    elif first.factor < 1:
        yield f"Its plates buckle locally under the loads as given, at a load factor of {figure(first.factor, 3)}."
    if design and design["passes"] is False and not design["med_kNm"]:
        yield f"{FAILS} {design['code']}: its utilisation is {design['utilisation']:.3f}."
    elif design and design["passes"] is False:
        yield (
            f"{FAILS} {design['code']}: the moment of {show.result(design['med_kNm'], 'moment')} exceeds the "
            f"resistance of {show.result(design['mb_rd_kNm'], 'moment')} (utilisation {design['utilisation']:.3f})."
        )
    if design and not design["applicable"]:
        yield f"There is no design check: {design['note']}."


def about_input(job: Job, beam: Beam, deflection: Deflection | None) -> Iterator[str]:
    structure, show = beam.structure, Display(job.display_units)
    if (
        deflection
        and max(deflection.sideways_mm, deflection.twist_rad * structure.profile.depth)
        > _IN_PLANE * deflection.vertical_mm
    ):
        yield (
            f"The beam moves {show.result(deflection.sideways_mm, 'size')} sideways and twists by "
            f"{figure(deflection.twist_rad, 3)} rad under the loads as given, before it buckles at all. So the load "
            "factor is not its capacity"
            + (": see the nonlinear result." if job.nonlinear else ". `nonlinear = {}` gives that.")
        )
    yield from idle_keys(job)
    yield from idle_restraints(job, structure)
    yield from idle_loads(job, structure)
    for a, b in pairwise(job.section):
        if a.at == b.at and abs(a.section().h - b.section().h) > structure.profile.depth / 20:
            yield (
                f"The step in depth at {show.given(a.at or 0, 'span')} is modelled as a short "
                "taper. Its kinked flanges bend the web, unless stiffeners hold the kinks."
            )


def about_modes(job: Job, buckling: Buckling, by_beam: float | None) -> Iterator[str]:
    first, member, structure = buckling.modes[0], buckling.member, buckling.model.structure
    show = Display(job.display_units)
    if buckling.held:
        yield (
            "The restraints keep the beam from buckling as a member. The load factor and Mcr are those of its "
            f"first {first.kind} mode."
        )
        return
    if first.factor < 0.999 * member.factor:
        moment = buckling.moment(first.factor) / 1e6
        yield (
            f"{first.kind.capitalize()} buckling comes first, at a load factor of {first.factor:.4g}"
            + f" ({show.result(moment, 'moment')})" * bool(moment)
            + f": {first.factor / member.factor:.0%} of the member mode's. Mcr is that of the member mode."
        )
    if member.mixed:
        yield (
            "The member mode is mixed with local buckling and has no clean shape of its own, so Mcr is an estimate. "
            f"With the plates kept from buckling, the load factor is {figure(buckling.unmixed)}."
        )
    if job.material.fy:
        profile, diagram = structure.profile, buckling.forces.diagram_with(member.factor, buckling.constant)
        x, moments = diagram.outline(32)
        plastic = job.material.fy * np.interp(x, profile.knots, [moduli(section)[1] for section in profile.sections])
        if abs(moments[worst := np.argmax(np.abs(moments) / plastic)]) > plastic[worst]:
            limit = show.result(plastic[worst] / 1e6, "moment")
            yield f"Mcr is above the plastic moment of {limit}: the beam yields before it buckles."
    if (share := structure.profile.start.Iz / structure.profile.start.Iy) > _STOCKY and buckling.moment(member.factor):
        effect = f"raises Mcr by about {(1 - share) ** -0.5 - 1:.0%}" if share < 0.9 else "may prevent this buckling"
        yield f"Iz is {share:.0%} of Iy. The deflection before buckling, which is left out, {effect}."
    if ignored := structure.beyond_beam_theory:
        yield f"Beam theory and the formulas ignore {' and '.join(ignored)}."
    if by_beam and abs(gap := member.factor / by_beam - 1) > _LARGE_GAP:
        side = "below" if gap < 0 else "above"
        yield f"The shell's load factor is {abs(gap):.0%} {side} beam theory's. {_cause(buckling, gap)}."


def _cause(buckling: Buckling, gap: float) -> str:
    """Only the mode's kind is a diagnosis. The rest is what beam theory is known to leave out of this beam."""
    structure = buckling.model.structure
    if gap < 0 and buckling.member.kind == "lateral-distortional":
        return "The web bends in this mode, which beam theory leaves out"
    if gap > 0:
        features = [*structure.beyond_beam_theory, *["the twist before buckling"] * buckling.beam.out_of_plane]
        ignored = "".join(f", and leaves out {feature}" for feature in features)
        return f"The cause was not traced. Beam theory only approximates tapers, stiffeners and short spans{ignored}"
    candidates = {
        **dict.fromkeys(structure.beyond_beam_theory, True),
        "loads out of the plane of bending": buckling.beam.out_of_plane,
        "a restraint on one flange": any(restraint.on != "section" for restraint in structure.restraints),
        "mixing with local modes": buckling.member.mixed,
        "bending of the web": structure.distortion,
        "shear deformation": True,
    }
    return f"Possible causes, not traced: {', '.join(cause for cause, present in candidates.items() if present)}"
