"""EN 1993-1-1:2005, 6.3.2.2 (the general case) and 6.3.2.3 (rolled and equivalent welded sections)."""

import math

from ltbfe.design._classes import Part, worst_part
from ltbfe.design._effective import effective
from ltbfe.design._steps import MODULUS, STRESS, Bending, Steps
from ltbfe.sections import moduli
from ltbfe.theory import Diagram, OutOfRange, Segment, listed, recognise

VERIFIED = (
    "The clauses were read in programs that quote them, not in the standard. They are tested against "
    "calculations written out from them, and the effective widths against the program metku."
)
IMPERFECTION = {"a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}  # Table 6.3
# The buckling curves of I-sections, for (h/b <= 2, h/b > 2): Tables 6.4 and 6.5. Other shapes take curve d.
GENERAL_CURVES = {"rolled": ("a", "b"), "welded": ("c", "d")}
ROLLED_CASE_CURVES = {"rolled": ("b", "c"), "welded": ("c", "d")}
_KC = {  # Table 6.6
    ("udl_two_moments", 0.0): 0.94,
    ("udl_two_moments", 1.0): 0.90,
    ("udl_one_moment", 1.0): 0.91,
    ("point_two_moments", 0.0): 0.86,
    ("point_two_moments", 1.0): 0.77,
    ("point_one_moment", 1.0): 0.82,
}


def curve_of(ways: list[Bending], curves: dict[str, tuple[str, str]]) -> str:
    """`ways` is the section with each flange on top that is ever in compression."""
    section = ways[0].section
    if section.shape != "I":
        return "d"
    return curves["rolled" if ways[0].rolled else "welded"][section.h / min(way.sizes.b_top for way in ways) > 2]


def note_class(steps: Steps, part: Part, clause: str) -> None:
    steps.keys |= {"section_class": part.section_class, "class_by": part.name, "width_over_thickness": part.ratio}
    steps("c/t", part.ratio, "", clause, f"of the {part.name}")
    limits = ", ".join(f"{limit:.1f}" for limit in part.limits)
    steps("class", part.section_class, "", clause, f"the limits are {limits}")


def modulus_of(ways: list[Bending], steps: Steps, part: Part) -> float:
    """Wy of 6.3.2.1 (3)."""
    note_class(steps, part, "Table 5.2")
    if part.section_class < 4:
        elastic, plastic, _ = moduli(ways[0].section)
        modulus, kind = (plastic, "plastic") if part.section_class <= 2 else (elastic, "elastic")
        return steps("Wy", modulus, MODULUS, "6.3.2.1 (3)", f"the {kind} modulus")
    least = min(map(effective, ways), key=lambda each: each.modulus)
    steps("ρf", least.rho_flange, "", "EN 1993-1-5, 4.4", "the share of the flange that is effective")
    steps("ψ", least.psi, "", "EN 1993-1-5, 4.4 (3)", "the web's stress ratio")
    steps("ρw", least.rho_web, "", "EN 1993-1-5, Eq. 4.2", "the share of the compressed web that is effective")
    return steps("Wy", least.modulus, MODULUS, "EN 1993-1-5, 4.3", "the effective modulus")


def reduction(slenderness: float, alpha: float, plateau: float = 0.2, beta: float = 1.0) -> tuple[float, float]:
    """Φ and χ of Eqs. 6.49, 6.56 and 6.57."""
    phi = 0.5 * (1 + alpha * (slenderness - plateau) + beta * slenderness**2)
    return phi, min(1 / (phi + math.sqrt(phi**2 - beta * slenderness**2)), 1.0, 1 / slenderness**2)


def resistance(ways: list[Bending], mcr: float | None, kc: float | None = None) -> Steps:
    """The general case, or with a `kc` that of rolled sections. Without `mcr`, the cross-section's resistance."""
    b, code = ways[0], "EC3" if kc is None else "EC3-rolled"
    b.require(code, "I", *("tee", "channel", "box") * (kc is None))
    curve = curve_of(ways, GENERAL_CURVES if kc is None else ROLLED_CASE_CURVES)
    steps = Steps(curve=curve, alpha=IMPERFECTION[curve])
    steps("fy", b.fy, STRESS, "3.2.1")
    part = max((worst_part(way) for way in ways), key=lambda each: each.section_class)
    steps.keys["W_mm3"] = modulus = modulus_of(ways, steps, part)
    steps("γM", b.gamma, "", "6.1")
    if mcr is None:
        return steps.end("Mc,Rd", modulus * b.fy / b.gamma, "6.2.5", "Wy × fy / γM")
    slenderness = math.sqrt(modulus * b.fy / steps.critical("Mcr", mcr))
    steps("λLT", slenderness, "", "6.3.2.2 (1)", "√(Wy × fy / Mcr)")
    made = "rolled" if b.rolled else "welded"
    alpha = steps("αLT", IMPERFECTION[curve], "", f"Table 6.{4 if kc is None else 5}", f"curve {curve}, {made}")
    if kc is None:
        phi, chi = reduction(slenderness, alpha)
        steps("Φ", phi, "", "6.3.2.2 (1)", "0.5 × (1 + αLT × (λLT − 0.2) + λLT²)")
        steps("χLT", chi, "", "Eq. 6.56", "min(1 / (Φ + √(Φ² − λLT²)), 1)")
    else:
        phi, unmodified = reduction(slenderness, alpha, 0.4, 0.75)
        steps("Φ", phi, "", "6.3.2.3 (1)", "0.5 × (1 + αLT × (λLT − 0.4) + 0.75 × λLT²)")
        steps("χ", unmodified, "", "Eq. 6.57", "min(1 / (Φ + √(Φ² − 0.75 × λLT²)), 1, 1 / λLT²)")
        steps("kc", kc, "", "Table 6.6", "the largest of the segments', and 1 where the table has none")
        f = min(1 - 0.5 * (1 - kc) * (1 - 2 * (slenderness - 0.8) ** 2), 1.0)
        steps("f", f, "", "6.3.2.3 (2)", "min(1 − 0.5 × (1 − kc) × (1 − 2 × (λLT − 0.8)²), 1)")
        chi = steps("χLT", min(unmodified / f, 1, 1 / slenderness**2), "", "Eq. 6.58", "min(χ / f, 1, 1 / λLT²)")
        steps.keys |= {"chi_unmodified": unmodified, "kc": kc, "f": f}
    steps.keys |= {"slenderness": slenderness, "phi": phi, "reduction_factor": chi}
    return steps.end("Mb,Rd", chi * modulus * b.fy / b.gamma, "Eq. 6.55", "χLT × Wy × fy / γM")


def correction_factor(parts: list[Segment]) -> float:
    """kc: the largest of the segments', and 1 for whatever Table 6.6 does not list."""

    def of(diagram: Diagram) -> float:
        if "end_moments" in recognise(diagram):
            return 1 / (1.33 - 0.33 * recognise(diagram)["end_moments"])
        try:
            return _KC[listed(diagram, _KC, "the table")]
        except OutOfRange:
            return 1.0

    return max((of(part.diagram) for part in parts), default=1.0)
