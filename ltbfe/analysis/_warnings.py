"""Sentences about a result that the user should read."""

from collections.abc import Iterator
from itertools import pairwise

from ltbfe.analysis._buckling import Buckling
from ltbfe.job import Job, _loads
from ltbfe.member import RIGID, Structure
from ltbfe.sections import moduli

_LARGE_GAP = 0.05


def about_input(job: Job, structure: Structure) -> Iterator[str]:
    young, fy, depth = job.material.E, job.material.fy, structure.profile.depth
    if young < 1000:
        yield f'E = {young:g} MPa is very low. If you meant GPa, write "{young:g} GPa".'
    if young > 1e6:
        yield f'E = {young:g} MPa is very high. If you meant Pa or psi, give the unit, as in "210e9 Pa".'
    if fy and fy > young / 20:
        yield f"fy = {fy:g} MPa is more than a twentieth of E. Check the units of both."
    if depth < 5:
        yield f"The section is only {depth:g} mm deep. If you meant metres, give its dimensions in mm."
    if structure.length < 2 * depth:
        yield (
            "The span is shorter than twice the depth. Check the length's unit: "
            "such a member acts as a plate, and beam formulas do not apply."
        )
    heights = [getattr(entry, "height", None) for entry in (*job.loads, *job.restraints)]
    if depth >= 50 and any(isinstance(height, float) and 0.01 < abs(height) < 1 for height in heights):
        yield "A height is under 1 mm from the shear centre. If you meant metres, give it in mm."
    if job.sweep:
        yield "The job's sweep was left aside, and only its base case solved. `ltbfe sweep` runs it all."
    fixed = any(r.start in (0, structure.length) and r.stiffness("rotation") == RIGID for r in structure.restraints)
    if fixed and any(isinstance(load, _loads.EndMoments | _loads.Pattern) for load in job.loads):
        yield "An end moment at an end that cannot rotate goes straight into the support. Check the moment diagram."
    for a, b in pairwise(job.section):
        if a.at == b.at and abs(a.plates().h - b.plates().h) > depth / 20:
            yield (
                f"The step in depth at {a.at:g} m is modelled as a short taper. "
                "Its kinked flanges bend the web, unless stiffeners hold the kinks."
            )


def about_modes(job: Job, buckling: Buckling, mcr: float, by_beam: float | None) -> Iterator[str]:
    first, member, structure = buckling.modes[0], buckling.member, buckling.model.structure
    if first.factor < 0.999 * member.factor:
        yield (
            f"Local buckling comes first, at a load factor of {first.factor:.4g}: "
            f"{first.factor / member.factor:.0%} of the member mode's. Mcr is that of the member mode."
        )
    if member.mixed:
        yield (
            "The member mode is mixed with local buckling and has no clean shape of its own, so Mcr is an "
            "estimate. It holds only if the plates' own buckling is checked, or prevented by stiffeners."
        )
    if job.material.fy and structure.profile.prismatic:
        plastic = moduli(structure.profile.sections[0])[1] * job.material.fy
        if mcr > plastic:
            yield f"Mcr is above the plastic moment of {plastic / 1e6:.4g} kNm: the beam yields before it buckles."
    if structure.openings:
        yield "Beam theory and the formulas ignore the openings."
    if by_beam and abs(gap := member.factor / by_beam - 1) > _LARGE_GAP:
        side = "below" if gap < 0 else "above"
        yield f"The shell's load factor is {abs(gap):.0%} {side} beam theory's, because {_reason(structure, gap)}."


def _reason(structure: Structure, gap: float) -> str:
    if gap > 0:
        return "beam theory only approximates tapers, stiffeners and the stresses in a short span"
    if structure.openings:
        return "the openings weaken the web in torsion and let it bend"
    if any(restraint.on != "section" for restraint in structure.restraints):
        return "one flange is held and the web bends, where beam theory holds the whole section"
    if structure.distortion:
        return "the web bends and the plates deform in shear, which beam theory leaves out"
    return "the plates deform in shear, which beam theory leaves out"
