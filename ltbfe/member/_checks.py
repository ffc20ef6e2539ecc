"""Checks that need the whole beam: mechanisms, and stiffeners and openings that do not fit."""

from itertools import pairwise

import numpy as np

from ltbfe._errors import InputError
from ltbfe.member._profile import Profile
from ltbfe.member._structure import Opening, Stiffener, Structure


def check_stability(structure: Structure) -> None:
    """Refuse a beam that can move as a rigid body, naming the movement."""
    places: dict[str, set[float]] = {}
    lateral = []
    for restraint in structure.restraints:
        for word, _ in restraint.holds:
            places.setdefault(word, set()).update(restraint[:2])
        if restraint.stiffness("lateral"):
            for x in restraint[:2]:
                z = float(structure.profile.level(restraint.height, np.array(x)))
                lateral.append([1, x / structure.length, z / structure.profile.depth])
    lateral += [[0, 1, 0]] * ("lateral_rotation" in places)

    def pivots(word: str, rotation: str) -> bool:
        return len(places[word]) == 1 and rotation not in places

    if "vertical" not in places:
        free = "move up and down: fix `vertical` somewhere"
    elif pivots("vertical", "rotation"):
        x = min(places["vertical"]) / 1e3
        free = f"rotate in its plane about x = {x:g} m: fix `vertical` elsewhere too, or `rotation`"
    elif "lateral" not in places:
        free = "move sideways: fix `lateral` somewhere"
    elif pivots("lateral", "lateral_rotation"):
        x = min(places["lateral"]) / 1e3
        free = f"swing sideways about x = {x:g} m: fix `lateral` elsewhere too, or `lateral_rotation`"
    elif "twist" not in places and np.linalg.matrix_rank(np.array(lateral), tol=1e-6) < 3:
        free = "twist about its length: fix `twist` somewhere"
    elif "axial" not in places:
        free = "slide along its length: fix `axial` at one place"
    else:
        return
    raise InputError(f"restraints: the beam is a mechanism. It is free to {free}.")


def check_stiffeners(profile: Profile, stiffeners: list[Stiffener]) -> None:
    seen = set()
    for index, stiffener in enumerate(stiffeners):
        key = f"stiffeners.{index}"
        if profile.shape == "rectangle":
            raise InputError(f"{key}: a rectangle has no flange for a stiffener to join.")
        if not stiffener.sides:
            raise InputError(f"{key}.sides: a channel's stiffener stands between its flanges, on the left.")
        d = profile.dimensions(np.array(stiffener.x))
        reach = float(max(d.b_top, d.b_bottom) - d.tw) / profile.sections[0].sides
        if stiffener.width and stiffener.width > reach + d.tw / 2:
            raise InputError(
                f"{key}.width: {stiffener.width:g} mm reaches past the flange tips. "
                f"The width is that of one plate, from the face of the web: {reach:g} mm at most."
            )
        if stiffener.t > d.h / 2 or stiffener.t < d.h / 2000:
            raise InputError(f"{key}.t: {stiffener.t:g} mm must lie between h/2000 and h/2.")
        for side in stiffener.sides:
            if (stiffener.x, side) in seen:
                raise InputError(f"{key}.at: there is a stiffener at {stiffener.x / 1e3:g} m already.")
            seen.add((stiffener.x, side))


def check_openings(profile: Profile, stiffeners: list[Stiffener], openings: list[tuple[int, Opening]]) -> None:
    """`openings` are in order of x, each with its entry's number in the job."""
    post = profile.depth / 50
    for index, opening in openings:
        name = f"openings.{index}: the opening at {opening.x / 1e3:g} m"
        left, right = opening.x - opening.length / 2, opening.x + opening.length / 2
        if profile.shape not in ("I", "channel"):
            raise InputError(f"openings.{index}: only I-sections and channels can have openings.")
        if min(opening.length, opening.depth) < profile.depth / 1000:
            raise InputError(f"{name} is smaller than the limit of h/1000. Its sizes are in mm or inches.")
        if left < post or right > profile.length - post:
            raise InputError(f"{name} cuts the end of the beam, or comes within {post:g} mm of it.")
        d = profile.dimensions(np.clip([left, right, *profile.knots], left, right))
        if np.any(opening.z + opening.depth / 2 > d.z_top - d.tf_top / 2 - d.r):
            raise InputError(f"{name} cuts the top flange or its fillet.")
        if np.any(opening.z - opening.depth / 2 < d.z_bottom + d.tf_bottom / 2 + d.r):
            raise InputError(f"{name} cuts the bottom flange or its fillet.")
        for stiffener in stiffeners:
            if abs(stiffener.x - opening.x) < (opening.length + max(stiffener.t, post)) / 2:
                raise InputError(f"{name} cuts the stiffener at {stiffener.x / 1e3:g} m.")
    for (_, a), (index, b) in pairwise(openings):
        if b.x - a.x - (a.length + b.length) / 2 < post:
            raise InputError(
                f"openings.{index}: the openings at {a.x / 1e3:g} m and {b.x / 1e3:g} m overlap along the "
                f"beam, or leave a web post narrower than {post:g} mm."
            )
