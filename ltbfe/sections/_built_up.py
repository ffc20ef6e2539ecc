"""Sections with a plate or a channel welded to a flange.

The outline is the two parts, fully bonded. For the shell, the flange and what covers it are one plate
of their joint thickness, at the level of their joint centroid.
"""

from dataclasses import replace

from ltbfe.sections._section import Section
from ltbfe.sections._shapes import flange_plates, oriented
from ltbfe.sections._skeleton import BOTTOM_FLANGE, LIP, TOP_FLANGE, WEB

_SAME_EDGE = 0.03  # of the outstand: a cover's edge this near to a step of the flange needs no plate of its own


def can_be_covered(section: Section, flange: str) -> bool:
    """Whether it has one web, and this flange stands out to free edges on both sides of it."""
    skeleton = section.skeleton
    panels = [panel for panel in skeleton.panels if section.plates[panel.plates[0]].name == flange]
    return (
        skeleton.symmetric
        and len(skeleton.webs) == 1
        and [panel.joined for panel in panels] == [(False, True), (True, False)]
    )


def covered(section: Section, flange: str, b: float, t: float) -> Section:
    """With a plate b x t on the outer face of a flange. With t = 0 it has the same plates, and no cover."""
    outward = 1 if flange == TOP_FLANGE else -1
    outstand = sorted((p for p in section.plates if p.name == flange and p.end[0] > 0), key=lambda plate: plate.start)
    own_level, tip = outstand[0].start[1], outstand[-1].end[0]
    face = max((z for loop in section.solids for _, z, _ in loop), key=lambda z: outward * z)
    breaks, edge = [0.0, *(plate.end[0] for plate in outstand)], b / 2
    needs_a_step = min(abs(edge - y) for y in breaks) > _SAME_EDGE * tip and (t > 0 or edge < tip)
    breaks = sorted([*breaks, edge if needs_a_step else (breaks[-2] + tip) / 2])
    middles = [(near + far) / 2 for near, far in zip(breaks, breaks[1:], strict=False)]
    reach = max(far for far, middle in zip(breaks[1:], middles, strict=True) if middle < edge or middle == middles[0])
    thicknesses = [
        sum(plate.t for plate in outstand if plate.start[0] <= y < plate.end[0]) + t * edge / reach * (y < reach)
        for y in middles
    ]
    own_area, cover_area = sum(plate.t * plate.width for plate in outstand), edge * t
    level = (own_area * own_level + cover_area * (face + outward * t / 2)) / (own_area + cover_area)
    junction = {(0.0, own_level): (0.0, level)}
    others = [
        plate._replace(start=junction.get(plate.start, plate.start), end=junction.get(plate.end, plate.end))
        for plate in section.plates
        if plate.name != flange
    ]
    low, high = sorted((face, face + outward * t))
    solid = tuple((y, z, 0.0) for y, z in ((-edge, low), (edge, low), (edge, high), (-edge, high)))
    plates = (*others, *flange_plates(flange, level, breaks, thicknesses))
    return Section(plates, (*section.solids, solid), section.holes, "built-up section")


def capped(beam: Section, channel: Section) -> Section:
    """A crane girder: a channel, toes down, on the top flange of an I-section. Raises ValueError if it does not fit."""
    assert beam.sizes and channel.sizes
    cap = channel.sizes
    inside = cap.h - 2 * cap.tf_top - cap.slope * (cap.b_top - cap.tw)
    if beam.sizes.b_top >= inside:
        raise ValueError(
            f"the flange, {beam.sizes.b_top:.4g} mm wide, does not fit between the channel's, {inside:.4g} mm apart"
        )
    web_level = beam.faces[1] + cap.tw / 2  # a point (y, z) of the channel goes to (z, web_level - y)
    half = next(plate.end[1] for plate in channel.plates if plate.name == WEB)
    plates = covered(beam, TOP_FLANGE, 2 * half, cap.tw).plates
    tip, level = max(plate.end for plate in plates if plate.name == TOP_FLANGE)
    toe = [
        (level if p.start[0] == 0 else web_level - p.start[0], web_level - p.end[0], p.t)
        for p in channel.plates
        if p.name == BOTTOM_FLANGE
    ]
    lips = [oriented(LIP, (side * tip, upper), (side * tip, lower), t) for side in (-1, 1) for upper, lower, t in toe]
    solid = tuple((z, web_level - y, radius) for y, z, radius in channel.solids[0])
    section = replace(beam, plates=(*plates, *lips), solids=(*beam.solids, solid), shape="capped girder", sizes=None)
    return section.raised(-cap.tw / 2)
