"""IS 800:2007, 8.2."""

import math

from ltbfe.design._classes import worst_part
from ltbfe.design._steps import MODULUS, STRESS, Bending, Steps
from ltbfe.design.en1993 import IMPERFECTION, note_class, reduction
from ltbfe.sections import moduli
from ltbfe.theory import OutOfRange

VERIFIED = (
    "The clauses were read in programs that quote them, not in the standard. They are tested against "
    "calculations written out from them, and against no other program."
)
# 8.2.1.2: the strength is at most this many times the elastic one, so that service loads do not yield.
_CAP, _CANTILEVER_CAP = 1.2, 1.5


def resistance(ways: list[Bending], mcr: float | None, cantilever: bool = False) -> Steps:
    """`ways` is the section with each flange on top that is ever in compression."""
    b = ways[0]
    b.require("IS800", "I", "tee", "channel")
    part = max((worst_part(way, indian=True) for way in ways), key=lambda each: each.section_class)
    if part.section_class == 4:
        raise OutOfRange(
            f"the section is class 4 (slender): its {part.name} has a width over thickness of {part.ratio:.1f}, "
            f"past the class 3 limit of {part.limits[2]:.1f}. IS800 is not applied to slender sections; EC3 is"
        )
    curve, cap = "a" if b.rolled else "c", _CANTILEVER_CAP if cantilever else _CAP
    steps = Steps(curve=curve, alpha=IMPERFECTION[curve])
    steps("fy", b.fy, STRESS, "2.2.4")
    note_class(steps, part, "Table 2")
    elastic = steps("Ze", moduli(b.section).elastic, MODULUS, "8.2.1.2")
    plastic = steps("Zp", moduli(b.section).plastic, MODULUS, "8.2.1.2")
    modulus, formula = (
        (min(plastic, cap * elastic), f"min(Zp, {cap} × Ze)") if part.section_class <= 2 else (elastic, "Ze")
    )
    steps.keys["W_mm3"] = steps("βbZp", modulus, MODULUS, "8.2.1.2", formula)
    steps("γm0", b.gamma, "", "Table 5")
    if mcr is None:
        return steps.end("Md", modulus * b.fy / b.gamma, "8.2.1.2", "βbZp × fy / γm0")
    slenderness = steps(
        "λLT", math.sqrt(modulus * b.fy / steps.critical("Mcr", mcr)), "", "8.2.2", "√(βbZp × fy / Mcr)"
    )
    phi, chi = reduction(
        slenderness, steps("αLT", IMPERFECTION[curve], "", "8.2.2", "rolled" if b.rolled else "welded")
    )
    steps("Φ", phi, "", "8.2.2", "0.5 × (1 + αLT × (λLT − 0.2) + λLT²)")
    steps("χLT", chi, "", "8.2.2", "min(1 / (Φ + √(Φ² − λLT²)), 1)")
    steps.keys |= {"slenderness": slenderness, "phi": phi, "reduction_factor": chi}
    return steps.end("Md", chi * modulus * b.fy / b.gamma, "8.2.2", "χLT × βbZp × fy / γm0")
