"""Buckling resistance from Mcr, by EN 1993-1-1 6.3.2.2 or 6.3.2.3, or IS 800:2007 8.2.2."""

import math
from collections.abc import Mapping
from typing import Any

from ltbfe.design._classes import worst_part
from ltbfe.job import Job, ends_of
from ltbfe.member import Beam
from ltbfe.sections import flanged, moduli
from ltbfe.theory import Diagram, OutOfRange, Segment, listed, recognise

_IMPERFECTION = {"a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}
# EN 1993-1-1 Table 6.6.
_KC = {
    ("udl_two_moments", 0.0): 0.94,
    ("udl_two_moments", 1.0): 0.90,
    ("udl_one_moment", 1.0): 0.91,
    ("point_two_moments", 0.0): 0.86,
    ("point_two_moments", 1.0): 0.77,
    ("point_one_moment", 1.0): 0.82,
}


# IS 800:2007, 8.2.1.2: the strength is at most this many times the elastic one, so that service loads do not yield.
_IS800_CAP, _IS800_CANTILEVER_CAP = 1.2, 1.5


def _check_scope(beam: Beam, code: str) -> None:
    structure, shape = beam.structure, beam.structure.profile.sections[0].shape
    outside = {
        "a beam with axial force, which needs the interaction check": beam.loading.axial or beam.constant.axial,
        "a beam whose section varies": not structure.profile.prismatic,
        "a beam with openings, copes, longitudinal stiffeners or a corrugated web": structure.beyond_beam_theory,
        "a beam that bends sideways or twists from the start": beam.out_of_plane,
        f"a {shape}": shape not in ("I", "tee", "channel"),
        "other shapes than I-sections": code == "EC3-rolled" and shape != "I",
    }
    for what, present in outside.items():
        if present:
            raise OutOfRange(f"{code} is not applied to {what}")


def resistance(
    job: Job,
    beam: Beam,
    diagram: Diagram,
    design_moment: float,
    parts: list[Segment],
    methods: Mapping[str, Any],
) -> dict[str, Any]:
    """The `design` part of a result, for the moment `diagram` at buckling and the largest moment under the loads."""
    assert job.design
    try:
        _check_scope(beam, job.design.code)
        if job.material.fy is None:
            raise OutOfRange(f"{job.design.code} is for steel")
        steps = _resistance(job, beam, diagram, parts, methods)
    except OutOfRange as reason:
        nothing = {"mb_rd_kNm": None, "med_kNm": design_moment / 1e6, "utilisation": None, "passes": None}
        return {"code": job.design.code, **nothing, "applicable": False, "note": str(reason)}
    utilisation = design_moment / 1e6 / steps["mb_rd_kNm"]
    verdict = {"med_kNm": design_moment / 1e6, "utilisation": utilisation, "passes": utilisation <= 1}
    return steps | verdict | {"applicable": True, "note": ""}


def _resistance(
    job: Job, beam: Beam, diagram: Diagram, parts: list[Segment], methods: Mapping[str, Any]
) -> dict[str, Any]:
    assert job.design and job.material.fy
    code, fy, gamma = job.design.code, job.material.fy, job.design.gamma_m
    section, spec = beam.structure.profile.sections[0], job.section[0]
    sizes = section.sizes
    assert sizes
    rolled = job.design.fabrication == "rolled" if job.design.fabrication else bool(spec.name or spec.r)
    ways = zip((flanged(sizes.flipped()), section), diagram.extremes, (-1, 1), strict=True)
    compressed = [way for way, moment, sign in ways if sign * moment > 1e-6 * diagram.largest]
    worst = max((worst_part(way, code, fy, rolled) for way in compressed), key=lambda part: part.section_class)
    if worst.section_class == 4:
        raise OutOfRange(
            f"the section is class 4 (slender): its {worst.name} has a width over thickness of "
            f"{worst.ratio:.1f}, past the class 3 limit of {worst.limits[2]:.1f}. It needs effective widths, "
            "which ltbfe does not work out"
        )
    elastic, plastic, _ = moduli(section)
    modulus = plastic if worst.section_class <= 2 else elastic
    if code == "IS800":
        curve = "a" if rolled else "c"
        modulus = min(
            modulus,
            elastic
            * (_IS800_CANTILEVER_CAP if "free" in ends_of(job.supports) and job.supports != "none" else _IS800_CAP),
        )
    elif section.shape != "I":
        curve = "d"
    else:
        deep = section.h / min(way.sizes.b_top for way in compressed if way.sizes) > 2
        curve = "abcd"[deep + (code == "EC3-rolled" if rolled else 2)]
    kc = _kc(parts) if code == "EC3-rolled" else None

    def steps(mcr: float) -> dict[str, Any]:
        slenderness = math.sqrt(modulus * fy / mcr)
        values = {"mcr_kNm": mcr / 1e6, "slenderness": slenderness, **_reduction(slenderness, _IMPERFECTION[curve], kc)}
        return values | {"mb_rd_kNm": values["reduction_factor"] * modulus * fy / gamma / 1e6}

    method = "is800" if code == "IS800" else "eccs"
    formula = methods[method]
    return {
        "code": code,
        "fabrication": "rolled" if rolled else "welded",
        "section_class": worst.section_class,
        "class_by": worst.name,
        "width_over_thickness": worst.ratio,
        "W_mm3": modulus,
        "fy_MPa": fy,
        "gamma_m": gamma,
        "curve": curve,
        "alpha": _IMPERFECTION[curve],
        **steps(diagram.largest),
        "by_code_factors": {"method": method, **steps(1e6 * formula["mcr_kNm"])} if formula["applicable"] else None,
    }


def _reduction(slenderness: float, alpha: float, kc: float | None) -> dict[str, float]:
    """The general case, or with a `kc` the case of rolled sections."""
    plateau, beta = (0.2, 1.0) if kc is None else (0.4, 0.75)
    phi = 0.5 * (1 + alpha * (slenderness - plateau) + beta * slenderness**2)
    ceiling = min(1.0, 1 / slenderness**2)
    chi = min(1 / (phi + math.sqrt(phi**2 - beta * slenderness**2)), ceiling)
    if kc is None:
        return {"phi": phi, "reduction_factor": chi}
    f = min(1 - 0.5 * (1 - kc) * (1 - 2 * (slenderness - 0.8) ** 2), 1.0)
    return {"phi": phi, "chi_unmodified": chi, "kc": kc, "f": f, "reduction_factor": min(chi / f, ceiling)}


def _kc(parts: list[Segment]) -> float:
    """The largest of the segments' factors, and 1 for whatever the table does not list."""

    def of(diagram: Diagram) -> float:
        if "end_moments" in recognise(diagram):
            return 1 / (1.33 - 0.33 * recognise(diagram)["end_moments"])
        try:
            return _KC[listed(diagram, _KC, "the table")]
        except OutOfRange:
            return 1.0

    return max((of(part.diagram) for part in parts), default=1.0)
