"""Symbols for loads and restraints, where they act on the straight beam."""

from collections.abc import Iterator

import numpy as np

from ltbfe.member import RIGID, Beam, Loading, Profile, Restraint
from ltbfe.output._scene import Glyph


def glyphs(beam: Beam) -> list[Glyph]:
    profile = beam.structure.profile
    size = max(0.6 * profile.depth, profile.length / 60)
    found = [glyph for restraint in beam.structure.restraints for glyph in _restraint(profile, restraint, size)]
    for role, loading in (("load", beam.loading), ("constant load", beam.constant)):
        found += _loads(profile, loading, role, size)
    return found


def _arrow(role: str, tip: list[float], direction: list[float], length: float, head: float) -> Glyph:
    end = np.array(tip, dtype=float)
    return Glyph(role, np.array([end - length * np.array(direction), end]), min(head, length))


def _frame(role: str, x: float, reach: float, low: float, high: float, margin: float) -> Glyph:
    y, bottom, top = reach + margin, low - margin, high + margin
    return Glyph(role, np.array([(x, -y, top), (x, -y, bottom), (x, y, bottom), (x, y, top), (x, -y, top)]))


def _loads(profile: Profile, loading: Loading, role: str, size: float) -> Iterator[Glyph]:
    y = profile.start.ys
    for x, value, height in (force for force in loading.forces if force.value):
        tip = [x, y, float(profile.level(height, np.array(x)))]
        yield _arrow(role, tip, [0, 0, -np.sign(value)], 1.6 * size, 0.4 * size)
    largest = max((abs(value) for line in loading.lines for value in line[2:4]), default=0) or 1.0
    for start, end, first, last, height in loading.lines:
        places = np.linspace(start, end, 2 + int(16 * (end - start) / profile.length))
        tips, lengths = profile.level(height, places), np.linspace(first, last, len(places)) / largest * size
        yield Glyph(role, np.column_stack([places, 0 * places + y, tips + lengths]))
        for x, z, length in zip(places, tips, lengths, strict=True):
            if abs(length) > 0.02 * size:
                yield _arrow(role, [x, y, z], [0, 0, -np.sign(length)], abs(length), 0.25 * size)
    for x, value in (couple for couple in loading.couples if couple.value):
        angle = np.linspace(-1.1, 1.1, 15) * -np.sign(value) + (np.pi if x < profile.length / 2 else 0)
        z, radius = float(profile.level("centroid", np.array(x))), max(0.7 * profile.depth, size)
        yield Glyph(
            role, np.column_stack([x + radius * np.cos(angle), 0 * angle, z + radius * np.sin(angle)]), 0.35 * size
        )
    for x, inward in ((0.0, 1), (profile.length, -1)) if loading.axial else ():
        tip = [
            x - inward * 2 * size * (loading.axial < 0),
            profile.start.yc,
            float(profile.level("centroid", np.array(x))),
        ]
        yield _arrow(role, tip, [inward * np.sign(loading.axial), 0, 0], 2 * size, 0.5 * size)


def _restraint(profile: Profile, restraint: Restraint, size: float) -> Iterator[Glyph]:
    count = 2 + int(12 * (restraint.end - restraint.start) / profile.length) if restraint.continuous else 1
    cone = size * (0.3 if restraint.continuous else 0.5)
    for x in np.linspace(restraint.start, restraint.end, count):
        d = profile.dimensions(np.array(x))
        low, high = float(d.middle - d.h / 2), float(d.middle + d.h / 2)
        reach = max(float(max(d.b_top, d.b_bottom)) / profile.sections[0].sides, 0.1 * float(d.h))

        for word, stiffness in restraint.holds:
            roles = {"vertical": "vertical support", "lateral": "lateral support", "twist": "twist held"}
            role = roles.get(word, "end fixity") if stiffness == RIGID else "spring"
            if word == "vertical":
                yield _arrow(role, [x, 0, low], [0, 0, 1], cone, cone)
            elif word == "lateral":
                z = float(profile.level(restraint.height, np.array(x)))
                for side in (-1, 1):
                    yield _arrow(
                        role,
                        [x, side * reach * (abs(2 * z - low - high) > 0.9 * (high - low)), z],
                        [0, -side, 0],
                        cone,
                        cone,
                    )
            elif word == "twist" and restraint.on != "section":
                level = high if restraint.on == "top_flange" else low
                yield _frame(role, x, reach, level, level, 0.08 * size)
            elif word != "axial":
                yield _frame(role, x, reach, low, high, size * (0.06 if word == "twist" else 0.2))
