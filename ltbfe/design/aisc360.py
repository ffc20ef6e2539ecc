"""AISC 360-16 and -22, F2 to F5: I-sections and channels bent about their major axis, by LRFD.

The code interpolates on the unbraced length. So a shell's Mcr is turned into the length Lb at which the
code's own elastic moment, with its own Cb, would equal it. That is a rearrangement, and not a clause.
"""

import math
from typing import NamedTuple

from ltbfe.design._steps import LENGTH, MODULUS, MOMENT, STRESS, Bending, Steps
from ltbfe.sections import constants, moduli
from ltbfe.theory import OutOfRange, Segment, c1

VERIFIED = (
    "The clauses were read in programs that quote them, not in the specification. They are tested against "
    "AISC's design examples F.1 to F.3 and F.15, and against the program pyaisc360."
)
_SMALL_FLANGE = 0.23  # Iyc/Iy, up to which F4 takes neither J nor web plastification


class _Curve(NamedTuple):
    """What F2, F4 and F5 each give the one curve of lateral-torsional buckling."""

    clause: str
    plateau: float  # Mp, Rpc Myc or Rpg Fy Sxc
    limit: float  # FL
    radius: float  # rts or rt
    j: float  # J c / (Sxc ho)
    lp: float
    rpg: float = 1.0


def moment_factor(segment: Segment) -> float:
    return c1.aisc(segment.diagram)


def resistance(b: Bending, cb: float, mcr: float | None = None, segment: Segment | float | None = None) -> Steps:
    """From a shell's `mcr`, or else from the code's own for a `segment` or its length. With neither, it is braced."""
    b.require("AISC360", "I", "channel")
    steps = Steps()
    steps("E", b.E, STRESS, "")
    steps("Fy", b.fy, STRESS, "A3.1")
    sxc = steps("Sxc", b.elastic_moduli[0], MODULUS, "", "to the compression flange")
    curve, strengths = _cross_section(b, steps)
    strengths |= _flange_buckling(b, steps, curve)
    if mcr or segment:
        length = segment.diagram.length if isinstance(segment, Segment) else segment
        strengths["Mltb"] = _lateral_torsional(b, steps, curve, sxc, cb, mcr, length)
    nominal = steps("Mn", min(strengths.values()), MOMENT, curve.clause, f"min({', '.join(strengths)})")
    steps("φb", 1 / b.gamma, "", "F1")
    return steps.end("φMn", nominal / b.gamma, "F1", "φb × Mn")


def _cross_section(b: Bending, steps: Steps) -> tuple[_Curve, dict[str, float]]:
    s, c, (sxc, sxt), root = b.sizes, constants(b.section), b.elastic_moduli, math.sqrt(b.E / b.fy)
    plastic, inside = moduli(b.section), b.section.faces[1] - s.tf_top - s.r
    ho, hc, hp = s.h - (s.tf_top + s.tf_bottom) / 2, 2 * (inside - c.zc), 2 * (inside - plastic.plastic_axis)
    symmetric, share = s == s.flipped(), s.tf_top * s.b_top**3 / 12 / c.Iz
    if hc <= 0 or not (symmetric or 0.1 <= share <= 0.9):
        raise OutOfRange(f"its compression flange has {share:.0%} of Iy, outside the 10 % to 90 % of F13.2")
    mp = steps("Mp", b.fy * steps("Zx", plastic.plastic, MODULUS, ""), MOMENT, "Eq. F2-1", "Fy × Zx")
    slender = 5.7 * root
    compact = 3.76 * root if symmetric else hc / max(hp, 1e-9) * root / (0.54 * mp / (b.fy * min(sxc, sxt)) - 0.09) ** 2
    web = steps(
        "λw", hc / s.tw, "", "Table B4.1b", f"compact to {min(compact, slender):.1f}, slender from {slender:.1f}"
    )
    if symmetric and web <= compact:
        radius = steps("rts", math.sqrt(math.sqrt(c.Iz * c.Iw) / sxc), LENGTH, "Eq. F2-7")
        j = c.It * (1 if b.section.shape == "I" else ho / 2 * math.sqrt(c.Iz / c.Iw)) / (sxc * ho)
        steps("ry", math.sqrt(c.Iz / c.A), LENGTH, "")
        lp = steps("Lp", 1.76 * math.sqrt(c.Iz / c.A) * root, LENGTH, "Eq. F2-5", "1.76 × ry × √(E / Fy)")
        steps("Mmax", mp, MOMENT, "Eq. F2-1", "Mp")
        return _Curve("F2", mp, 0.7 * b.fy, radius, j, lp), {"Mmax": mp}
    if b.section.shape != "I":
        raise OutOfRange("F2 is for channels whose web is compact")

    aw = steps("aw", hc * s.tw / (s.b_top * s.tf_top), "", "Eq. F4-12")
    radius = steps("rt", s.b_top / math.sqrt(12 * (1 + aw / 6)), LENGTH, "Eq. F4-11")
    lp = steps("Lp", 1.1 * radius * root, LENGTH, "Eq. F4-7", "1.1 × rt × √(E / Fy)")
    if web > slender:
        if aw > 10 or (s.h - s.tf_top - s.tf_bottom) / s.tw > 260:
            raise OutOfRange("its web is past the limits of F13.2 for girders without close stiffeners")
        rpg = 1 - aw / (1200 + 300 * aw) * (web - slender)
        steps("Rpg", rpg, "", "Eq. F5-6", "1 − aw / (1200 + 300 × aw) × (λw − 5.7 × √(E / Fy))")
        plateau = steps("Mmax", rpg * b.fy * sxc, MOMENT, "Eq. F5-1", "Rpg × Fy × Sxc")
        curve, tension = _Curve("F5", plateau, 0.7 * b.fy, radius, 0.0, lp, rpg), 1.0
    else:
        softened = max(web - compact, 0) / (slender - compact) if compact < slender else 0.0

        def plastification(modulus: float) -> float:
            full = min(mp, 1.6 * b.fy * min(sxc, sxt)) / (b.fy * modulus)
            return min(full - (full - 1) * softened, full) if share > _SMALL_FLANGE else 1.0

        rpc = steps("Rpc", plastification(sxc), "", "Eq. F4-9")
        plateau = steps("Mmax", rpc * b.fy * sxc, MOMENT, "Eq. F4-1", "Rpc × Fy × Sxc")
        limit, j = b.fy * min(max(sxt / sxc, 0.5), 0.7), c.It / (sxc * ho) * (share > _SMALL_FLANGE)
        curve, tension = _Curve("F4", plateau, limit, radius, j, lp), plastification(sxt)
    if sxt >= sxc * (1 - 1e-9):
        return curve, {"Mmax": plateau}
    steps("Sxt", sxt, MODULUS, "", "to the tension flange")
    steps("Rpt", tension, "", f"{curve.clause}.4")
    return curve, {
        "Mmax": plateau,
        "Mtfy": steps("Mtfy", tension * b.fy * sxt, MOMENT, f"{curve.clause}.4", "Rpt × Fy × Sxt"),
    }


def _flange_buckling(b: Bending, steps: Steps, curve: _Curve) -> dict[str, float]:
    s, sxc = b.sizes, b.elastic_moduli[0]
    steps("FL", curve.limit, STRESS, "Eq. F4-6" if curve.clause == "F4" else curve.clause, "the elastic limit")
    kc = min(max(4 / math.sqrt((s.h - s.tf_top - s.tf_bottom - 2 * s.r) / s.tw), 0.35), 0.76)
    ratio = steps("λf", s.b_top / s.sides / s.tf_top, "", "Table B4.1b", "the flange's width over thickness")
    if ratio <= (compact := steps("λpf", 0.38 * math.sqrt(b.E / b.fy), "", "Table B4.1b", "0.38 × √(E / Fy)")):
        return {}
    if b.section.shape != "I":
        raise OutOfRange("F2 is for channels whose flanges are compact")
    slender = math.sqrt(b.E / b.fy) if b.rolled else 0.95 * math.sqrt(kc * b.E / curve.limit)
    steps("λrf", slender, "", "Table B4.1b", "rolled" if b.rolled else "built up")
    clause, rpg = "F3.2" if curve.clause == "F2" else f"{curve.clause}.3", "Rpg × " * (curve.clause == "F5")
    if ratio > slender:
        moment = curve.rpg * 0.9 * b.E * steps("kc", kc, "", "Table B4.1b") * sxc / ratio**2
        return {"Mflb": steps("Mflb", moment, MOMENT, clause, f"{rpg}0.9 × E × kc × Sxc / λf²")}
    moment = curve.plateau - (curve.plateau - curve.rpg * curve.limit * sxc) * (ratio - compact) / (slender - compact)
    return {"Mflb": steps("Mflb", moment, MOMENT, clause, f"Mmax − (Mmax − {rpg}FL × Sxc) × (λf − λpf) / (λrf − λpf)")}


def _lateral_torsional(
    b: Bending, steps: Steps, curve: _Curve, sxc: float, cb: float, mcr: float | None, length: float | None
) -> float:
    radius, j, r = curve.radius, steps("j", curve.j, "", "", "J c / (S ho), and 0 where the code leaves J out"), "rts"
    r, rpg = r if curve.clause == "F2" else "rt", "Rpg × " * (curve.clause == "F5")

    def length_at(stress: float) -> float:
        return 1.95 * radius * b.E / stress * math.sqrt(j + math.sqrt(j**2 + 6.76 * (stress / b.E) ** 2))

    written = f"1.95 × {r} × E / F × √(j + √(j² + 6.76 × (F / E)²))"
    clauses = {"F2": ("F2-6", "F2-4", "F2-2"), "F4": ("F4-8", "F4-5", "F4-2"), "F5": ("F5-5", "F5-4", "F5-3")}
    of_lr, of_elastic, of_inelastic = (f"Eq. {number}" for number in clauses[curve.clause])
    lr = steps("Lr", length_at(curve.limit), LENGTH, of_lr, written.replace("F", "FL"))
    steps("Cb", cb, "", "Eq. F1-1")
    if mcr:
        stress = steps("F", steps.critical("Mcr", mcr) / (cb * sxc), STRESS, "", "Mcr / (Cb × Sxc)")
        length = steps("Lb", length_at(stress), LENGTH, f"{of_elastic}, solved for the length", written)
    else:
        assert length
        ratio = steps("Lb", length, LENGTH, "", "the unbraced length") / radius
        mcr = cb * sxc * math.pi**2 * b.E / ratio**2 * math.sqrt(1 + 0.078 * j * ratio**2)
        steps("Mcr", mcr, MOMENT, of_elastic, f"Cb × Sxc × π² × E / (Lb / {r})² × √(1 + 0.078 × j × (Lb / {r})²)")
        steps.keys["mcr_kNm"] = mcr / 1e6
    if length <= curve.lp:
        return steps("Mltb", min(curve.plateau, mcr), MOMENT, f"{curve.clause}.2 (a)", "min(Mmax, Mcr)")
    if length > lr:
        return steps("Mltb", curve.rpg * mcr, MOMENT, of_elastic, f"{rpg}Mcr")
    line = curve.plateau - (curve.plateau - curve.rpg * curve.limit * sxc) * (length - curve.lp) / (lr - curve.lp)
    formula = f"min(Cb × (Mmax − (Mmax − {rpg}FL × Sxc) × (Lb − Lp) / (Lr − Lp)), Mcr)"
    return steps("Mltb", min(cb * line, mcr), MOMENT, of_inelastic, formula)
