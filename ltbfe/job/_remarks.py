"""Warnings about a job that need no analysis: likely slips, and keys that have no effect where they stand."""

from collections.abc import Iterator

from ltbfe.job import _loads
from ltbfe.job._fittings import FACE_OF, SHEAR_PANEL, RestraintSpec
from ltbfe.job._grades import GRADES
from ltbfe.job._job import Job
from ltbfe.job._settings import STEEL_DENSITY

_STIFFEST_TIMBER = 25_000  # MPa. Concrete and metals are stiffer, and their G does follow from E


def likely_slips(job: Job) -> Iterator[str]:
    material, depth = job.material, max(entry.section().h for entry in job.section)
    young, fy = material.E, material.fy
    if young < 1000:
        yield f'E = {young:g} MPa is very low. If you meant GPa, write "{young:g} GPa".'
    elif young < _STIFFEST_TIMBER and material.isotropic:
        yield (
            f"material.G is not given, so it follows from E as {material.G:.0f} MPa. If this is timber, G is near "
            f'E/16 = {young / 16:.0f} MPa and Mcr is far too high: give G, or a grade such as "GL24h".'
        )
    if young > 1e6:
        yield f'E = {young:g} MPa is very high. If you meant Pa or psi, give the unit, as in "210e9 Pa".'
    if fy and fy > young / 20:
        yield f"fy = {fy:g} MPa is more than a twentieth of E. Check the units of both."
    if fy and young > 1e5 and fy < 110:
        yield f'fy = {fy:g} MPa is very low for steel. If you meant ksi, write "{fy:g} ksi".'
    if depth < 5:
        yield f"The section is only {depth:g} mm deep. If you meant metres, give its dimensions in mm."
    if 1e3 * job.length < 2 * depth:
        yield (
            "The span is shorter than twice the depth. Check the length's unit: "
            "such a member acts as a plate, and beam formulas do not apply."
        )
    heights = [getattr(entry, "height", None) for entry in (*job.loads, *job.restraints)]
    if depth >= 50 and any(isinstance(height, float) and 0.01 < abs(height) < 1 for height in heights):
        yield "A height is under 1 mm from the shear centre. If you meant metres, give it in mm."


def idle_keys(job: Job) -> Iterator[str]:
    if job.sweep:
        yield "The job's sweep was left aside, and only its base case solved. `ltbfe sweep` runs it all."
    for key, reason in _idle(job):
        yield f"{key} has no effect: {reason}."


def _idle(job: Job) -> Iterator[tuple[str, str]]:
    sections, material = [entry.section() for entry in job.section], job.material
    grade = GRADES[material.grade] if material.grade else None
    if job.columns:
        yield "columns", "it is for a table of cases, and none was given"
    varying = {section if job.align == "centroid" else round(section.h, 9) for section in sections}
    if job.align != "centre" and len(varying) == 1:
        yield "align", "the depth does not vary along the beam"
    if not job.model.symmetry and not sections[0].skeleton.symmetric:
        yield "model.symmetry", "the section is not symmetric about its web"
    if len(sections) == 1 and job.section[0].at is not None:
        yield "section.at", "there is only one section, which runs the whole length"
    if not job.model.fillets and all(section == section.without_fillets() for section in sections):
        yield "model.fillets", "the section has no root radius"
    weighed = any(isinstance(load, _loads.SelfWeight) for load in job.loads)
    if not weighed and material.density != (grade.density if grade else STEEL_DENSITY):
        yield "material.density", 'the loads do not include {type = "self_weight"}'
    if material.fu != (grade and grade.fu) and not (job.nonlinear and job.nonlinear.steel == "hardening"):
        yield "material.fu", 'only nonlinear.steel = "hardening" uses it'
    if job.nonlinear and job.nonlinear.shape != "mode" and not job.nonlinear.imperfection:
        yield "nonlinear.shape", "the imperfection is zero"
    if job.design and job.design.fabrication and not job.nonlinear:
        if job.design.code in ("CSA-S16", "EC5"):
            yield "design.fabrication", f"{job.design.code} does not ask how the beam is made"
        elif job.design.code == "EC3" and sections[0].shape != "I":
            yield "design.fabrication", "this shape takes curve d however it is made"
    for index, opening in enumerate(job.openings):
        if opening.count == 1 and opening.spacing:
            yield f"openings.{index}.spacing", "`count` is 1"
    for index, load in enumerate(job.loads):
        if isinstance(load, _loads.Pattern) and load.name == "end_moments" and load.height != "shear_centre":
            yield f"loads.{index}.height", "end moments have no height"
        sizes = [value for key, value in load if key in ("value", "left", "right")] or list(getattr(load, "values", ()))
        if sizes and all(size in (0, (0, 0)) for size in sizes):
            yield f"loads.{index}", "it is zero"
    for index, restraint in enumerate(job.restraints):
        yield from ((f"restraints.{index}.{key}", reason) for key, reason in _idle_in_restraint(restraint))


def _idle_in_restraint(restraint: RestraintSpec) -> Iterator[tuple[str, str]]:
    words = restraint.words
    for word, stiffness in restraint.springs:
        if not stiffness:
            yield f"springs.{word}", "its stiffness is zero"
    if restraint.bearing is not None and "vertical" not in words:
        yield "bearing", "it says where `vertical` acts, which this restraint does not hold"
    turns_flange = "lateral_rotation" in words and restraint.on != "section"
    if restraint.height != FACE_OF[restraint.on] and not turns_flange:
        if SHEAR_PANEL not in words and "lateral" not in words:
            hint = ". `on` puts `lateral_rotation` on a flange" if "lateral_rotation" in words else ""
            yield "height", f"it says where `lateral` acts, which this restraint does not hold{hint}"
        elif "twist" in restraint.fix and restraint.on == "section":
            yield "height", "the section cannot twist there, so it is held sideways at every height"
    if restraint.on != "section":
        moved = words & {"twist", "lateral_rotation", *("vertical",) * (restraint.bearing is None)}
        if words & {"lateral", SHEAR_PANEL} and restraint.height == FACE_OF[restraint.on]:
            moved.add("lateral")
        if unmoved := sorted(words & {"rotation", "warping"} if moved else words):
            yield "on", f"{' and '.join(unmoved)} cannot be moved to a flange by it"
