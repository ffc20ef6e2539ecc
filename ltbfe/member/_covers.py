"""Cover plates: the section steps up to a built-up one where each begins."""

from collections.abc import Sequence
from typing import NamedTuple

from ltbfe._errors import InputError
from ltbfe.member._profile import Profile, make_profile, snap_distance
from ltbfe.sections import Section, can_be_covered, covered


class Cover(NamedTuple):
    start: float
    end: float
    on: str
    b: float
    t: float


def with_covers(profile: Profile, covers: Sequence[Cover]) -> Profile:
    if not covers:
        return profile
    _check(profile, covers)

    def section_at(x: float, side: int) -> Section:
        """Just to the left or the right of x."""
        section = profile.section(x)
        for flange in sorted({cover.on for cover in covers}):
            own = [cover for cover in covers if cover.on == flange]
            here = [c for c in own if c.start <= x <= c.end and x != (c.start if side < 0 else c.end)]
            section = covered(section, flange, *((here[0].b, here[0].t) if here else (own[0].b, 0.0)))
        return section

    places = sorted({*profile.knots, *(x for cover in covers for x in cover[:2])})
    sides = [(x, side) for x in places for side in (-1, 1)][1:-1]
    return make_profile(profile.length, [x for x, _ in sides], [section_at(*place) for place in sides])


def _check(profile: Profile, covers: Sequence[Cover]) -> None:
    for index, cover in enumerate(covers):
        key = f"cover_plates.{index}"
        if not can_be_covered(profile.sections[0], cover.on):
            raise InputError(
                f"{key}.on: a cover plate needs a plain {cover.on.replace('_', ' ')} on both sides of one web."
            )
        if cover.end - cover.start < 10 * snap_distance(profile.depth):
            raise InputError(f"{key}.to: the plate is shorter than a tenth of the beam's depth.")
        if not 2 * cover.t <= cover.b <= 5 * profile.depth or cover.t > profile.depth / 2:
            raise InputError(f"{key}.b: {cover.b:g} x {cover.t:g} mm is no plate for this beam. Are the units mixed?")
        if any(
            other.on == cover.on and other.start < cover.end and cover.start < other.end for other in covers[:index]
        ):
            raise InputError(
                f"{key}: it lies on an earlier cover plate. Give one plate of their joint thickness there."
            )
