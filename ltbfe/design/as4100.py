"""AS 4100, 5.2 and 5.6.4: design by buckling analysis, of I-sections and channels."""

import math

from ltbfe.design._steps import MODULUS, MOMENT, STRESS, Bending, Steps
from ltbfe.sections import constants, moduli
from ltbfe.theory import Segment, c1

VERIFIED = (
    "The clauses were read in programs that quote them, not in the standard. They are tested against an "
    "example of Gorenc, Tinyou and Syam, and against the program steelas."
)
# Table 5.2: the plasticity and yield limits. A welded section is taken as heavily welded.
_FLANGE, _WEB = {"rolled": (9, 16), "welded": (8, 14)}, (82, 115)


def moment_factor(segment: Segment) -> float:
    return c1.as4100(segment.diagram)


def _effective_modulus(b: Bending, steps: Steps) -> float:
    s, grade = b.sizes, math.sqrt(b.fy / 250)
    # The table is for a neutral axis at mid-depth, so a lower one counts as a web of twice the compressed depth.
    web = max(s.h - s.tf_top - s.tf_bottom, 2 * (b.section.faces[1] - s.tf_top - constants(b.section).zc))
    plates = [
        ("flange", (s.b_top - s.tw) / s.sides / s.tf_top * grade, *_FLANGE["rolled" if b.rolled else "welded"]),
        ("web", web / s.tw * grade, *_WEB),
    ]
    name, slenderness, plastic, yielding = max(plates, key=lambda plate: plate[1] / plate[3])
    steps("λs", slenderness, "", "5.2.2", f"of the {name}")
    steps("λsp", plastic, "", "Table 5.2")
    steps("λsy", yielding, "", "Table 5.2")
    elastic = steps("Z", moduli(b.section).elastic, MODULUS, "5.2.3")
    if slenderness > yielding:
        return steps("Ze", elastic * yielding / slenderness, MODULUS, "5.2.5", "Z × λsy / λs")
    compact = min(steps("S", moduli(b.section).plastic, MODULUS, "5.2.3"), 1.5 * elastic)
    if slenderness <= plastic:
        return steps("Ze", compact, MODULUS, "5.2.3", "min(S, 1.5 × Z)")
    between = elastic + (yielding - slenderness) / (yielding - plastic) * (compact - elastic)
    return steps("Ze", between, MODULUS, "5.2.4", "Z + (λsy − λs) / (λsy − λsp) × (min(S, 1.5 × Z) − Z)")


def resistance(b: Bending, alpha_m: float, mcr: float | None = None, segment: Segment | None = None) -> Steps:
    """From a shell's `mcr`, or else from the code's own for a `segment`. With neither, the beam is braced."""
    b.require("AS4100", "I", "channel")
    steps = Steps()
    steps("fy", b.fy, STRESS, "2.1.1")
    strength = steps("Ms", b.fy * _effective_modulus(b, steps), MOMENT, "5.2.1", "fy × Ze")
    phi = steps("φ", 1 / b.gamma, "", "Table 3.4")
    if not mcr and segment:
        # Table 5.6.3(2): kl = 1.4 for a load on the top flange. βx of 5.6.1.2 is twice zj.
        height = steps("kl", 1.4 if segment.zg > 1e-6 else 1.0, "", "Table 5.6.3(2)")
        longer = segment._replace(k=height, kw=height)
        mcr = alpha_m * longer.moment(-constants(b.section).zj)
    if not mcr:
        return steps.end("φMs", phi * strength, "5.1", "φ × Ms")
    steps.critical("Mob", mcr)
    steps("αm", alpha_m, "", "5.6.1.1 (a)", "for the moment diagram alone")
    ratio = strength / steps("Moa", mcr / alpha_m, MOMENT, "5.6.4", "Mob / αm")
    alpha_s = 0.6 * 3 / (math.sqrt(ratio**2 + 3) + ratio)
    steps("αs", alpha_s, "", "5.6.1.1 (a)", "0.6 × (√((Ms / Moa)² + 3) − Ms / Moa)")
    return steps.end("φMb", phi * min(alpha_m * alpha_s, 1) * strength, "5.6.1.1 (a)", "φ × min(αm × αs, 1) × Ms")
