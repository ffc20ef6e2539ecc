"""The design check of a member, by the code that its job names. The loads as given are design loads."""

from collections.abc import Callable
from contextlib import suppress
from types import ModuleType
from typing import Any, NamedTuple

from ltbfe._records import Design
from ltbfe.design import aisc360, as4100, csa_s16, en1993, en1993_general, en1995, is800
from ltbfe.design._member import Member
from ltbfe.design._steps import MOMENT, Bending, Steps
from ltbfe.job import ends_of
from ltbfe.theory import OutOfRange, Segment

_MODULES: dict[str, ModuleType] = {
    "EC3": en1993, "EC3-rolled": en1993, "EC3-general": en1993_general, "IS800": is800, "AISC360": aisc360,
    "CSA-S16": csa_s16, "AS4100": as4100, "EC5": en1995,
}  # fmt: skip
_NOT_CHECKED = (
    "shear and its interaction with bending",
    "bearing",
    "deflection",
    "web posts",
    "braces and connections",
)
_BUCKLING_KEYS = ("mcr_kNm", "slenderness", "phi", "chi_unmodified", "kc", "f", "reduction_factor")
_KEY_ORDER = (  # which is that of a sweep's columns
    "fabrication", "section_class", "class_by", "width_over_thickness", "W_mm3", "fy_MPa", "gamma_m", "curve", "alpha",
    *_BUCKLING_KEYS, "mb_rd_kNm", "by_code_factors",
)  # fmt: skip


class _Answer(NamedTuple):
    steps: Steps
    utilisation: float
    stretch: tuple[float, float]  # that governs


def not_checked(code: str) -> list[str]:
    return [*_NOT_CHECKED, *["national annexes"] * code.startswith("EC")]


def verified(code: str) -> str:
    """How this code's rules were verified."""
    return _MODULES[code].VERIFIED


def check(member: Member) -> Design:
    """The `design` part of a result."""
    assert member.job.design
    code, moment = member.job.design.code, member.moments.largest
    head: dict[str, Any] = {"code": code, "med_kNm": moment / 1e6}
    try:
        _check_scope(member, code)
        answer = _answer(member, code, own=False)
    except OutOfRange as reason:
        nothing: dict[str, Any] = {"mb_rd_kNm": None, "utilisation": None, "passes": None, "applicable": False}
        return Design(**head, **nothing, note=str(reason), steps=[], not_checked=[], verified="")
    by_code = None
    with suppress(OutOfRange):
        own = _answer(member, code, own=True)
        by_code = {
            "method": {"EC3": "eccs", "EC3-rolled": "eccs", "IS800": "is800"}.get(code, code),
            **{key: own.steps.keys[key] for key in _BUCKLING_KEYS if key in own.steps.keys},
            "mb_rd_kNm": moment / own.utilisation / 1e6,
            "utilisation": own.utilisation,
            "steps": own.steps.rows,
        }
    material = member.bending(member.beam.structure.profile.sections[0], 1)
    keys: dict[str, Any] = {"fabrication": member.job.fabrication} if code != "EC5" else {}
    keys |= {"fy_MPa": material.fy, "gamma_m": material.gamma, **answer.steps.keys, "by_code_factors": by_code}
    keys |= {"from_m": answer.stretch[0] / 1e3, "to_m": answer.stretch[1] / 1e3}
    keys |= {"mb_rd_kNm": moment / answer.utilisation / 1e6, "utilisation": answer.utilisation}
    keys = dict.fromkeys(["code", *(key for key in _KEY_ORDER if key in keys)]) | keys | head
    return Design(
        **keys,
        passes=answer.utilisation <= 1,
        applicable=True,
        note="" if member.critical else "the beam cannot buckle as a member, so this is its cross-section's resistance",
        steps=answer.steps.rows,
        not_checked=not_checked(code),
        verified=verified(code),
    )


def _check_scope(member: Member, code: str) -> None:
    beam, structure, general = member.beam, member.beam.structure, code == "EC3-general"
    instead = ". EC3-general covers that" * (structure.profile.sections[0].shape == "I")
    outside = {
        f"a beam with axial force{instead}": (beam.loading.axial or beam.constant.axial) and not general,
        f"a beam whose section varies{instead}": not structure.profile.prismatic and not general,
        "a beam with openings, whose web posts and tees need checks of their own": structure.openings,
        "a beam with copes, longitudinal stiffeners or a corrugated web": structure.beyond_beam_theory,
        "a beam that bends sideways or twists from the start": beam.out_of_plane,
        "timber": member.job.material.timber and code != "EC5",
        "steel": member.job.material.E > 1e5 and code == "EC5",
        "loads that cancel, and leave no moment": not member.moments.largest and not general,
    }
    for what, present in outside.items():
        if present:
            raise OutOfRange(f"{code} is not applied to {what}")


def _answer(member: Member, code: str, own: bool) -> _Answer:
    """By the shell's Mcr, or by the code's `own`."""
    assert member.job.design
    whole, kmod = (0.0, member.beam.structure.length), member.job.design.kmod or 0.0
    if own and (code == "EC3-general" or (member.critical and not member.segments)):
        raise OutOfRange("the code has no formula for this beam")
    if code == "EC3-general":
        euler = member.euler_load() if member.beam.all_loads.axial else 0.0
        utilisation, steps = en1993_general.utilisation(list(member.places()), euler, member.factor)
        return _Answer(steps, utilisation, whole)
    if code in ("EC3", "EC3-rolled", "IS800"):
        return _whole_beam(member, code, own)

    def resistance(b: Bending, mcr: float | None, segment: Segment | None) -> Steps:
        if code == "EC5":
            return en1995.resistance(b, kmod, en1995.own_mcr(segment) if own and segment else mcr)
        factor = _MODULES[code].moment_factor(segment) if segment else 1.0
        return _MODULES[code].resistance(b, factor, *((None, segment) if own else (mcr,)))

    return _by_segments(member, resistance)


def _whole_beam(member: Member, code: str, own: bool) -> _Answer:
    """Where the rule has no factor for each segment, that with the largest moment governs."""
    mcr = member.critical.largest if member.critical else None
    if own and mcr:
        formula = member.methods["is800" if code == "IS800" else "eccs"]
        if not formula["applicable"]:
            raise OutOfRange(formula["note"])
        mcr = 1e6 * formula["mcr_kNm"]
    ways = [way for way, _, _ in member.ways(member.moments)]
    if code == "IS800":
        steps = is800.resistance(ways, mcr, "free" in ends_of(member.job.supports) and member.job.supports != "none")
    else:
        steps = en1993.resistance(ways, mcr, en1993.correction_factor(member.segments) if code != "EC3" else None)
    part = max((s.diagram for s in member.segments), key=lambda each: each.largest, default=member.moments)
    return _concluded(steps, member.moments.largest, (part.start, part.end))


def _by_segments(member: Member, resistance: Callable[[Bending, float | None, Segment | None], Steps]) -> _Answer:
    """Each segment and each flange in compression, with the moment that it has when the whole beam buckles."""
    answers, parts = [], list[Segment | None](member.segments) or [None]
    for segment in parts:
        critical = segment.diagram if segment else member.critical
        moments = member.moments.between(critical.start, critical.end) if critical else member.moments
        for bending, _, moment in member.ways(moments):
            mcr = critical.largest * moment / moments.largest if critical else None
            answers.append(_concluded(resistance(bending, mcr, segment), moment, (moments.start, moments.end)))
    return max(answers, key=lambda answer: round(answer.utilisation, 9))


def _concluded(steps: Steps, moment: float, stretch: tuple[float, float]) -> _Answer:
    symbol = steps.rows[-1].symbol
    steps("MEd", moment, MOMENT, "", "the design moment in the segment that governs")
    return _Answer(steps, steps("u", moment / steps.resistance, "", "", f"MEd / {symbol}"), stretch)
