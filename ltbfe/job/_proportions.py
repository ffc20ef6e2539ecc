"""Proportions that make no section, or one that shells cannot model."""

from ltbfe.job._fields import BadKey
from ltbfe.sections import Section, Sizes

_MOST_SLENDER = 2000  # a plate's width over its thickness
_MIXED_UNITS = "Are the units mixed?"


def check_flanged(s: Sizes, top_key: str, bottom_key: str) -> None:
    flanges = [flange for flange in ((top_key, s.b_top, s.tf_top), (bottom_key, s.b_bottom, s.tf_bottom)) if flange[1]]
    if not flanges and s.h <= s.tw:
        raise BadKey(
            "b", f"a {s.h:g} x {s.tw:g} mm rectangle is no deeper than it is wide, so it cannot buckle sideways"
        )
    clear = s.h - s.tf_top - s.tf_bottom
    if clear <= s.tw:
        raise BadKey("h", f"{s.h:g} mm leaves no web deeper than tw = {s.tw:g} mm beside the flanges (tf)")
    rises = [s.slope * (b - s.tw) / s.sides / 2 for _, b, _ in flanges]
    if clear - s.r * len(flanges) - sum(rises) <= 1e-3 * s.h:
        raise BadKey("r", f"fillets of {s.r:g} mm do not fit between the flanges")
    for (key, b, tf), rise in zip(flanges, rises, strict=True):
        if b <= 1.001 * s.tw:
            raise BadKey(key, f"the flange ({b:g} mm) must be wider than the web (tw = {s.tw:g} mm)")
        if b <= 1.001 * s.tw + s.sides * (s.r + s.r_toe):
            raise BadKey("r", f"fillets of {s.r:g} mm do not fit on a flange {b:g} mm wide")
        if b < 2 * tf:
            raise BadKey(key, f"a {b:g} x {tf:g} mm flange is too stocky for shells: b must be at least 2 tf")
        if b > _MOST_SLENDER * tf or b > 20 * s.h:
            raise BadKey(key, f"{b:g} mm is past the limit of 2,000 tf or 20 h. {_MIXED_UNITS}")
        if rise > 0.7 * tf:
            raise BadKey("slope", f"{s.slope:.1%} leaves too little of a {tf:g} mm flange at its tip")
        if s.r_toe > 1.5 * tf:
            raise BadKey("r_toe", f"{s.r_toe:g} mm does not fit on a flange {tf:g} mm thick")
    _check_slenderness("tw", s.h, s.tw)


def _check_slenderness(key: str, width: float, t: float) -> None:
    if width > _MOST_SLENDER * t:
        raise BadKey(key, f"a width over thickness of {width / t:,.0f} is past the limit of 2,000. {_MIXED_UNITS}")


def check_box(h: float, b: float, tf: float, tw: float, r: float) -> None:
    for key, size, wall in (("h", h, tf), ("b", b, tw)):
        if size < 4 * wall:
            raise BadKey(key, f"{size:g} mm is less than four walls of {wall:g} mm, which is too stocky for shells")
        if 2 * (wall + r) >= 0.95 * size:
            raise BadKey("r", f"corners of {r:g} mm do not fit in {key} = {size:g} mm")
    if b > 20 * h:
        raise BadKey("b", f"{b:g} mm is past the limit of 20 h. {_MIXED_UNITS}")
    _check_slenderness("t", max(h / tw, b / tf), 1)


def check_lipped(h: float, b: float, lip: float, t: float, r: float) -> None:
    for key, size in (("h", h), ("b", b)):
        if size < 4 * t or 2 * (t + r) >= 0.95 * size:
            raise BadKey(key, f"{size:g} mm leaves no flat plate between bends of t = {t:g} mm and r = {r:g} mm")
    if lip and not 1.2 * (t + r) < lip < 0.49 * h:
        raise BadKey(
            "lip", f"{lip:g} mm must be 0, or lie between {1.2 * (t + r):g} mm, to clear its bend, and half the depth"
        )
    if b > 20 * h:
        raise BadKey("b", f"{b:g} mm is past the limit of 20 h. {_MIXED_UNITS}")
    _check_slenderness("t", max(h, b), t)


def of_plates(section: Section) -> Section:
    for plate in section.plates:
        if plate.width > _MOST_SLENDER * plate.t or plate.width > 20 * section.h:
            raise ValueError(
                f"a plate of {plate.width:g} x {plate.t:g} mm is past the limit of 2,000 t or 20 h. {_MIXED_UNITS}"
            )
    return section
