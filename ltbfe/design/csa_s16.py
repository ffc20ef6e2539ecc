"""CSA S16, 13.5 and 13.6: doubly symmetric I-sections of classes 1 to 3, and channels."""

import math

from ltbfe.design._classes import Part
from ltbfe.design._steps import MODULUS, MOMENT, STRESS, Bending, Steps
from ltbfe.design.en1993 import note_class
from ltbfe.sections import moduli
from ltbfe.theory import OutOfRange, Segment, c1

VERIFIED = (
    "The clauses were read in programs that quote them, not in the standard, and the rule for class 3 and "
    "channels was not confirmed. They are tested against one example from STAAD's verification manual."
)
_FLANGE, _WEB = (145, 170, 200), (1100, 1700, 1900)  # Table 2: the limits of classes 1 to 3, times √Fy
# The code rounds this to 0.67, where its two curves miss each other by 0.1 %. Here they meet.
_ELASTIC_UP_TO = (1.15 + math.sqrt(1.15**2 - 4 * 1.15 * 0.28)) / 2


def moment_factor(segment: Segment) -> float:
    return min(c1.wong_driver(segment.diagram), 2.5)


def resistance(b: Bending, omega: float, mcr: float | None = None, segment: Segment | None = None) -> Steps:
    """From a shell's `mcr`, or else from the code's own for a `segment`. With neither, the beam is braced."""
    b.require("CSA-S16", "I", "channel")
    s, steps = b.sizes, Steps()
    if s != s.flipped():
        raise OutOfRange("CSA-S16 is not applied to singly symmetric I-sections")
    ratios = {"flange": (s.b_top / s.sides / s.tf_top, _FLANGE), "web": ((s.h - 2 * s.tf_top) / s.tw, _WEB)}
    parts = [Part(name, ratio, tuple(n / math.sqrt(b.fy) for n in limits)) for name, (ratio, limits) in ratios.items()]
    part = max(parts, key=lambda each: (each.section_class, each.ratio / each.limits[2]))
    if part.section_class == 4:
        raise OutOfRange(f"its {part.name} is class 4, and CSA-S16 is applied to classes 1 to 3")
    steps("Fy", b.fy, STRESS, "5.1.2")
    note_class(steps, part, "Table 2")
    if part.section_class <= 2 and b.section.shape == "I":
        full, modulus = "Mp", steps("Z", moduli(b.section).plastic, MODULUS, "13.5 (a)")
    else:
        full, modulus = "My", steps("S", moduli(b.section).elastic, MODULUS, "13.5 (b)")
    strength = steps(full, modulus * b.fy, MOMENT, "13.5", f"{steps.rows[-1].symbol} × Fy")
    phi = steps("φ", 1 / b.gamma, "", "13.1")
    if not mcr and segment:
        mcr = steps("ω2", omega, "", "13.6 (a)") * segment.moment()
    if not mcr:
        return steps.end("Mr", phi * strength, "13.5", f"φ × {full}")
    if steps.critical("Mu", mcr) <= _ELASTIC_UP_TO * strength:
        return steps.end("Mr", phi * mcr, "13.6", "φ × Mu")
    inelastic = min(1.15 * (1 - 0.28 * strength / mcr), 1) * phi * strength
    return steps.end("Mr", inelastic, "13.6", f"min(1.15 × (1 − 0.28 × {full} / Mu), 1) × φ × {full}")
