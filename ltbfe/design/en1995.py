"""EN 1995-1-1, 6.3.3: timber beams of rectangular section. Mcr must come of the 5 % values of E and G."""

import math

from ltbfe.design._steps import MODULUS, STRESS, Bending, Steps
from ltbfe.sections import moduli
from ltbfe.theory import Segment, c1

VERIFIED = (
    "The clauses were read in programs that quote them, not in the standard. They are tested against one "
    "example of Benoit, Legrand and Tastet."
)
_STOCKY, _SLENDER = 0.75, 1.4
_ON_TOP, _BELOW = 2.0, -0.5  # Table 6.1: depths that are added to the effective length, for a load on an edge


def own_mcr(segment: Segment) -> float:
    """Eq. 6.31, with the effective length of Table 6.1. Raises `OutOfRange` for a diagram that it does not list."""
    s, c = segment.structure, segment.structure.profile.start
    added = _ON_TOP if segment.zg > 1e-6 else _BELOW if segment.zg < -0.499 * s.profile.depth else 0.0
    length = segment.diagram.length / c1.ec5(segment.diagram) + added * s.profile.depth
    return math.pi / max(length, s.profile.depth / 2) * math.sqrt(s.E * c.Iz * s.G * c.It)


def resistance(b: Bending, kmod: float, mcr: float | None) -> Steps:
    """Without `mcr`, the cross-section's resistance. The size factor kh is left out, which is on the safe side."""
    b.require("EC5", "rectangle")
    steps = Steps(W_mm3=moduli(b.section).elastic)
    steps("fm,k", b.fy, STRESS, "3.1")
    steps("kmod", kmod, "", "Table 3.1", "design.kmod")
    steps("γM", b.gamma, "", "Table 2.3")
    strength = steps("fm,d", kmod * b.fy / b.gamma, STRESS, "Eq. 2.14", "kmod × fm,k / γM")
    modulus = steps("Wy", moduli(b.section).elastic, MODULUS, "")
    if mcr is None:
        return steps.end("MRd", strength * modulus, "6.1.6", "fm,d × Wy")
    slenderness = math.sqrt(b.fy * modulus / steps.critical("Mcr", mcr))
    steps("λrel", slenderness, "", "Eq. 6.30", "√(fm,k × Wy / Mcr)")
    if slenderness <= _STOCKY:
        factor, formula = 1.0, "1"
    elif slenderness <= _SLENDER:
        factor, formula = 1.56 - 0.75 * slenderness, "1.56 − 0.75 × λrel"
    else:  # the two curves miss each other by 0.04 %
        factor, formula = min(1 / slenderness**2, 1.56 - 0.75 * _SLENDER), "1 / λrel²"
    steps.keys |= {"slenderness": slenderness, "reduction_factor": steps("kcrit", factor, "", "Eq. 6.34", formula)}
    return steps.end("MRd", factor * strength * modulus, "Eq. 6.33", "kcrit × fm,d × Wy")
