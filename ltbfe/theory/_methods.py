"""Every published method applied to a beam, each with its own full formula for Mcr."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from ltbfe._records import Formula
from ltbfe.member import Beam
from ltbfe.theory import c1
from ltbfe.theory._diagram import Diagram
from ltbfe.theory._patterns import OutOfRange, recognise
from ltbfe.theory._segments import Segment, segments


class Answer(NamedTuple):
    c1: float
    mcr: float
    note: str = ""
    complete: bool = False  # whether it allows for load height and monosymmetry


Method = Callable[[Segment], Answer]
_ANY = ((1.0, 1.0), (0.5, 0.5), (1.0, 0.5), (0.5, 1.0))
_FORKS, _EQUAL, _LATERALLY_FREE = _ANY[:1], _ANY[:2], _ANY[::2]
_RANGES = {_FORKS: "k = kw = 1", _EQUAL: "k = kw", _LATERALLY_FREE: "k = 1"}


def _require(s: Segment, ends: tuple[tuple[float, float], ...]) -> None:
    if (s.k, s.kw) not in ends:
        raise OutOfRange(f"for {_RANGES[ends]} only")


def _on_equation_1(formula: Callable[..., float], *arguments: str, ends: Any = _ANY, note: str = "") -> Method:
    """A method that multiplies Serna's Eq. 1. `arguments` are what it needs of the segment beside the diagram."""

    def method(s: Segment) -> Answer:
        _require(s, ends)
        factor = formula(s.diagram, *(getattr(s, name) for name in arguments))
        return Answer(factor, factor * s.moment(), note)

    return method


def _nethercot_rockey(s: Segment) -> Answer:
    _require(s, _EQUAL)
    factor = c1.nethercot_rockey(s.diagram, s.k, s.torsion)
    note = "" if s.k == 1 else "its factor is on the moment of the beam on forks"
    if "udl_two_moments" in recognise(s.diagram):
        note += "; as printed, it agrees with beam theory for neither pinned nor fixed ends in the plane"
    return Answer(factor, factor * s._replace(k=1.0, kw=1.0).moment(), note)


def _ec5(s: Segment) -> Answer:
    if s.structure.profile.sections[0].shape != "rectangle":
        raise OutOfRange("for rectangles only")
    _require(s, _FORKS)
    factor, c = c1.ec5(s.diagram), s.structure.profile.start
    return Answer(factor, factor * math.pi / s.diagram.length * math.sqrt(s.structure.E * c.Iz * s.structure.G * c.It))


def _eccs(s: Segment) -> Answer:
    _require(s, _LATERALLY_FREE)
    f = c1.eccs(s.diagram)
    return Answer(f.c1, f.c1 * s.moment(f.c2 * s.zg - f.c3 * s.sign * s.structure.profile.start.zj), complete=True)


def _is800(s: Segment) -> Answer:
    f, section = c1.is800(s.diagram, s.k), s.structure.profile.sections[0].sizes
    if section is None:
        raise OutOfRange("its zj is written for a web with plain flanges")
    top, bottom = section.tf_top * section.b_top**3, section.tf_bottom * section.b_bottom**3
    excess = s.sign * (top - bottom) / (top + bottom or 1)  # 2 βf - 1, of Mathew's Eqs. 16 to 18
    zj = (0.8 if excess > 0 else 1.0) * excess * (section.h - (section.tf_top + section.tf_bottom) / 2) / 2
    fixed = abs(recognise(s.diagram).get("udl_two_moments", 0)) > 0.5
    note = "its C1 seems to refer to the mid-span moment, which is half the largest" if fixed else ""
    return Answer(f.c1, f.c1 * s.moment(f.c2 * s.zg - f.c3 * zj), note, complete=True)


METHODS: dict[str, Method] = {
    "salvadori": _on_equation_1(c1.salvadori),
    "austin": _on_equation_1(c1.austin, note="meant for beam-columns"),
    "csa_s16_01": _on_equation_1(c1.csa_s16_01),
    "aashto_2007": _on_equation_1(c1.aashto_2007),
    "kirby_nethercot": _on_equation_1(c1.kirby_nethercot, ends=_FORKS),
    "aisc": _on_equation_1(c1.aisc),
    "aisc_2005": _on_equation_1(c1.aisc_2005),
    "bs5950": _on_equation_1(c1.bs5950),
    "as4100": _on_equation_1(c1.as4100),
    "wong_driver": _on_equation_1(c1.wong_driver, ends=_FORKS),
    "serna": _on_equation_1(c1.serna, "k", ends=_EQUAL),
    "lim": _on_equation_1(c1.lim, "k", "kw"),
    "trahair": _on_equation_1(c1.trahair, ends=_FORKS),
    "clark_hill": _on_equation_1(c1.clark_hill, ends=_FORKS),
    "nethercot_trahair": _on_equation_1(c1.nethercot_trahair, ends=_FORKS),
    "nethercot_rockey": _nethercot_rockey,
    "nayak": _on_equation_1(c1.nayak, "k", ends=_EQUAL, note="an upper bound"),
    "ritz": _on_equation_1(c1.ritz, "k", "kw", "torsion"),
    "bresser": _on_equation_1(c1.bresser, "kw", ends=_LATERALLY_FREE),
    "ec5": _ec5,
    "eccs": _eccs,
    "is800": _is800,
}


def compare(beam: Beam, diagram: Diagram) -> tuple[dict[str, Formula], list[Segment]]:
    """Each method beside the shell, whose `diagram` at buckling is given; and the beam's segments, if it has any."""
    parts: list[Segment] = []
    try:
        if beam.loading.axial or beam.constant.axial:
            raise OutOfRange("the beam carries axial force")
        if beam.out_of_plane:
            raise OutOfRange("the beam bends sideways or twists from the start")
        parts = segments(beam, diagram)
    except OutOfRange as reason:
        return {name: _inapplicable(reason) for name in METHODS}, parts
    return {name: _governing(method, parts, diagram) for name, method in METHODS.items()}, parts


def _inapplicable(reason: OutOfRange) -> Formula:
    return Formula(c1=None, mcr_kNm=None, ratio_to_shell=None, applicable=False, note=str(reason))


def _governing(method: Method, parts: list[Segment], diagram: Diagram) -> Formula:
    try:
        answers = [(method(part), part) for part in parts]
    except OutOfRange as reason:
        return _inapplicable(reason)
    answer, part = min(answers, key=lambda pair: round(pair[0].mcr / pair[1].diagram.largest, 9))
    ratio, structure = answer.mcr / part.diagram.largest, part.structure
    ignored = {
        "load height": abs(part.zg) > 1e-6 and not answer.complete,
        "monosymmetry": structure.profile.start.zj and not answer.complete,
        **dict.fromkeys(structure.beyond_beam_theory, True),
    }
    notes = [answer.note] if answer.note else []
    if any(ignored.values()):
        notes.append("ignores " + " and ".join(what for what, present in ignored.items() if present))
    if part.diagram is not diagram:
        notes.append(f"segment {part.diagram.start / 1e3:g} to {part.diagram.end / 1e3:g} m governs, with k = kw = 1")
    mcr = ratio * diagram.largest / 1e6
    return Formula(c1=answer.c1, mcr_kNm=mcr, ratio_to_shell=ratio, applicable=True, note="; ".join(notes))
