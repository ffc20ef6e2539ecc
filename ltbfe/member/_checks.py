"""Checks that need the whole beam: stiffeners, openings, copes and corrugation that do not fit."""

from itertools import pairwise

import numpy as np

from ltbfe._errors import InputError
from ltbfe.member._profile import Profile
from ltbfe.member._structure import Opening, Structure
from ltbfe.sections import BOTTOM_FLANGE, TOP_FLANGE, can_be_covered

_NARROWEST_POST = 1 / 50  # of the depth: the web that is left beside an opening
_LEAST_LEFT = 0.2  # of the depth: what copes must leave
_MOST_FOLDS = 5000


def require_one_web(profile: Profile, key: str) -> None:
    section = profile.sections[0]
    webs = section.skeleton.webs
    if (
        len(webs) > 1
        or len({s.plates[webs[0][0]].start[0] for s in profile.sections} | {section.plates[webs[0][-1]].end[0]}) > 1
    ):
        raise InputError(
            f"{key}: it needs a section with one upright web, which a {section.shape} of this kind is not."
        )


def check_details(structure: Structure, openings: list[tuple[int, Opening]]) -> None:
    """`openings` are in order of x, each with its entry's number in the job."""
    _check_stiffeners(structure)
    _check_copes(structure)
    _check_corrugation(structure)
    structure.plates  # noqa: B018  (making them finds lines that cross)
    _check_openings(structure, openings)


def _check_stiffeners(structure: Structure) -> None:
    seen = set()
    for index, stiffener in enumerate(structure.stiffeners):
        key, depth = f"stiffeners.{index}", structure.profile.section(stiffener.x).h
        if stiffener.t > depth / 2 or stiffener.t < depth / 2000:
            raise InputError(f"{key}.t: {stiffener.t:g} mm must lie between h/2000 and h/2.")
        for side in stiffener.sides:
            if (stiffener.x, side) in seen:
                raise InputError(f"{key}.at: there is a stiffener at {stiffener.x / 1e3:g} m already.")
            seen.add((stiffener.x, side))
    for index, rib in enumerate(structure.longitudinals):
        key = f"longitudinal_stiffeners.{index}"
        if not 2 * rib.t <= rib.reach <= min(2000 * rib.t, 2 * structure.profile.depth):
            raise InputError(f"{key}.width: it must be at least 2 t, and at most 2,000 t and twice the depth.")
        for other in structure.longitudinals[:index]:
            if (
                other.height == rib.height
                and {*other.sides} & {*rib.sides}
                and other.start < rib.end
                and rib.start < other.end
            ):
                raise InputError(f"{key}: there is a stiffener there already.")


def _check_copes(structure: Structure) -> None:
    profile = structure.profile
    for index, cope in enumerate(structure.copes):
        key, x = f"copes.{index}", np.array([cope.start, cope.end])
        face, inward = ("top", -1) if cope.on == TOP_FLANGE else ("bottom", 1)
        beside = [other for other in structure.copes[:index] if other.start < cope.end and cope.start < other.end]
        if not profile.sections[0].has(cope.on):
            raise InputError(f"{key}.on: this section has no {cope.on.replace('_', ' ')}.")
        if not 0 < cope.end - cope.start < 0.45 * structure.length:
            raise InputError(f"{key}.length: it must lie between h/100 and 45 % of the span. It is in mm or inches.")
        if any(other.on == cope.on for other in beside):
            raise InputError(f"{key}: that flange is coped there already.")
        flange = 2 * np.abs(profile.level(face, x) - profile.level(cope.on, x)).max()
        if cope.depth < flange:
            raise InputError(
                f"{key}.depth: {cope.depth:g} mm does not clear the flange, which is {flange:.4g} mm thick."
            )
        if cope.depth + sum(other.depth for other in beside) > (1 - _LEAST_LEFT) * profile.section(cope.start).h:
            raise InputError(f"{key}.depth: less than a fifth of the depth is left.")
        cut = cope.cut(profile, key).level(x)
        for number, rib in enumerate(structure.longitudinals):
            if (
                rib.start < cope.end
                and cope.start < rib.end
                and np.any(inward * (profile.level(rib.height, x) - cut) < -1e-6)
            ):
                raise InputError(f"{key}: it cuts away longitudinal_stiffeners.{number}. Stop that short of the cope.")
        for restraint in (r for r in structure.restraints if r.on == cope.on and r.entry is not None):
            if (restraint.end < cope.end) if cope.start == 0 else (restraint.start > cope.start):
                raise InputError(f"restraints.{restraint.entry}.on: that flange is cut away there by {key}.")


def _check_corrugation(structure: Structure) -> None:
    if not (wave := structure.corrugation):
        return
    section = structure.profile.sections[0]
    if not all(can_be_covered(section, flange) for flange in (BOTTOM_FLANGE, TOP_FLANGE)):
        raise InputError("corrugation: it needs an I-section, whose two flanges carry the moment.")
    refused = {
        "openings": (structure.openings, "they are meshed in a flat web only"),
        "copes": (structure.copes, "it carries no moment where a flange is cut away"),
        "longitudinal_stiffeners": (structure.longitudinals, "a straight plate does not follow its folds"),
    }
    for key, (present, reason) in refused.items():
        if present:
            raise InputError(f"{key}: they cannot be combined with a corrugated web, because {reason}.")
    room = min(p.end[0] for s in structure.profile.sections for p in s.plates if p.start[0] == 0 < p.end[0])
    if max(wave.y) > 0.8 * room:
        raise InputError(
            f"corrugation.depth: the web leaves the flange, or its inner plate. It may be {1.6 * room:.4g} mm at most."
        )
    if structure.length / wave.x[-1] * (len(wave.x) - 1) > _MOST_FOLDS:
        raise InputError(
            f"corrugation: it has more folds than the limit of {_MOST_FOLDS:,}. Its sizes are in mm or inches."
        )


def _check_openings(structure: Structure, openings: list[tuple[int, Opening]]) -> None:
    profile = structure.profile
    post = _NARROWEST_POST * profile.depth
    for index, opening in openings:
        name = f"openings.{index}: the opening at {opening.x / 1e3:g} m"
        left, right = opening.x - opening.length / 2, opening.x + opening.length / 2
        if not (profile.sections[0].has(BOTTOM_FLANGE) and profile.sections[0].has(TOP_FLANGE)):
            raise InputError(f"openings.{index}: only a web between two flanges can have openings.")
        if min(opening.length, opening.depth) < profile.depth / 1000:
            raise InputError(f"{name} is smaller than the limit of h/1000. Its sizes are in mm or inches.")
        if left < post or right > profile.length - post:
            raise InputError(f"{name} cuts the end of the beam, or comes within {post:g} mm of it.")
        x = np.clip([left, right, *profile.knots], left, right)
        fillet = max(section.sizes.r if section.sizes else 0.0 for section in map(profile.section, x))
        for face, outward in (("top", 1), ("bottom", -1)):
            inner_face = 2 * profile.level(f"{face}_flange", x) - profile.level(face, x)
            room = np.minimum(outward * inner_face - fillet, outward * profile.level(f"web_{face}", x) - post / 4)
            if np.any(outward * opening.z + opening.depth / 2 > room):
                raise InputError(f"{name} cuts the {face} flange or its fillet.")
        for stiffener in structure.stiffeners:
            if abs(stiffener.x - opening.x) < (opening.length + max(stiffener.t, post)) / 2:
                raise InputError(f"{name} cuts the stiffener at {stiffener.x / 1e3:g} m.")
        for number, cope in enumerate(structure.copes):
            if cope.start - post < right and left < cope.end + post:
                raise InputError(f"{name} stands beside copes.{number}, or within {post:g} mm of it along the beam.")
        for number, rib in enumerate(structure.longitudinals):
            near = np.abs(profile.level(rib.height, x) - opening.z) < (opening.depth + max(rib.t, 2 * post)) / 2
            if rib.start - post < right and left < rib.end + post and near.any():
                raise InputError(f"{name} cuts longitudinal_stiffeners.{number}, or comes within {post:g} mm of it.")
    for (_, a), (index, b) in pairwise(openings):
        if b.x - a.x - (a.length + b.length) / 2 < post:
            raise InputError(
                f"openings.{index}: the openings at {a.x / 1e3:g} m and {b.x / 1e3:g} m overlap along the "
                f"beam, or leave a web post narrower than {post:g} mm."
            )
