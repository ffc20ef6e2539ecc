"""Symbols for loads and restraints, where they act on the straight beam."""

from collections.abc import Iterator

import numpy as np

from ltbfe._arrays import Array
from ltbfe.job import SHEAR_PANEL
from ltbfe.member import RIGID, STEADYING, Beam, Force, Height, Line, Loading, Offset, Profile, Restraint
from ltbfe.output._scene import Glyph

_DOWN, _SIDEWAYS = np.array([0, 0, -1.0]), np.array([0, 1.0, 0])


def glyphs(beam: Beam) -> list[Glyph]:
    profile = beam.structure.profile
    size = max(0.6 * profile.depth, profile.length / 60)
    real = [restraint for restraint in beam.structure.restraints if restraint.entry != STEADYING]
    found = [glyph for restraint in real for glyph in _restraint(profile, restraint, size, beam.structure.hangs)]
    for role, loading in (("load", beam.loading), ("constant load", beam.constant)):
        found += _transverse(profile, loading.forces, loading.lines, _DOWN, role, size)
        found += _transverse(profile, loading.side_forces, loading.side_lines, _SIDEWAYS, role, size)
        found += _others(profile, loading, role, size)
    return found


def _arrow(role: str, tip: Array | list[float], direction: Array | list[float], length: float, head: float) -> Glyph:
    end = np.array(tip, dtype=float)
    return Glyph(role, np.array([end - length * np.array(direction), end]), min(head, length))


def _frame(role: str, x: float, across: tuple[float, float], low: float, high: float, margin: float) -> Glyph:
    left, right, bottom, top = across[0] - margin, across[1] + margin, low - margin, high + margin
    return Glyph(
        role, np.array([(x, left, top), (x, left, bottom), (x, right, bottom), (x, right, top), (x, left, top)])
    )


def _points(profile: Profile, x: Array, height: Height, offset: Offset) -> Array:
    """Where a load acts, shape (x, 3)."""
    c, section = profile.constants(x), profile.sections[0]
    flange = [y for plate in section.plates if plate.name == f"{height}_flange" for y in (plate.start[0], plate.end[0])]
    named = {
        "centroid": c.yc,
        "web": section.plates[section.skeleton.webs[0][0]].start[0],
        "flange": np.mean(flange or 0),
    }
    y = named[offset] if isinstance(offset, str) else c.yc + c.ys + offset
    return np.column_stack([x, y + 0 * x, profile.level(height, x)])


def _transverse(
    profile: Profile, forces: tuple[Force, ...], lines: tuple[Line, ...], way: Array, role: str, size: float
) -> Iterator[Glyph]:
    largest = max((abs(force.value) for force in forces), default=0)
    for x, value, height, offset in (force for force in forces if force.value):
        length = size * (0.6 + abs(value) / largest)
        yield _arrow(role, _points(profile, np.array([x]), height, offset)[0], np.sign(value) * way, length, 0.4 * size)
    largest = max((abs(value) for line in lines for value in line[2:4]), default=0) or 1.0
    for start, end, first, last, height, offset in lines:
        places = np.linspace(start, end, 2 + int(16 * (end - start) / profile.length))
        tips, lengths = _points(profile, places, height, offset), np.linspace(first, last, len(places)) / largest * size
        yield Glyph(role, tips - np.outer(lengths, way))
        for tip, length in zip(tips, lengths, strict=True):
            if abs(length) > 0.02 * size:
                yield _arrow(role, tip, np.sign(length) * way, abs(length), 0.25 * size)


def _others(profile: Profile, loading: Loading, role: str, size: float) -> Iterator[Glyph]:
    radius, sweep = max(0.7 * profile.depth, size), np.linspace(-1.1, 1.1, 15)
    for x, value in (couple for couple in loading.couples if couple.value):
        angle = sweep * -np.sign(value) + (np.pi if x < profile.length / 2 else 0)
        arc = radius * np.column_stack([np.cos(angle), 0 * angle, np.sin(angle)])
        yield Glyph(role, _points(profile, np.array([x]), "centroid", "centroid") + arc, 0.35 * size)
    for x, value in (torque for torque in loading.torques if torque.value):
        angle = 2 * sweep * np.sign(value) + np.pi / 2
        arc = radius * np.column_stack([0 * angle, np.cos(angle), np.sin(angle)])
        yield Glyph(role, _points(profile, np.array([x]), "shear_centre", 0.0) + arc, 0.35 * size)
    for x, inward in ((0.0, 1), (profile.length, -1)) if loading.axial else ():
        tip = _points(profile, np.array([x]), "centroid", "centroid")[0] - [
            inward * 2 * size * (loading.axial < 0),
            0,
            0,
        ]
        yield _arrow(role, tip, [inward * np.sign(loading.axial), 0, 0], 2 * size, 0.5 * size)


def _restraint(profile: Profile, restraint: Restraint, size: float, hangs: bool) -> Iterator[Glyph]:
    count = 2 + int(12 * (restraint.end - restraint.start) / profile.length) if restraint.continuous else 1
    cone = size * (0.3 if restraint.continuous else 0.5)
    for x in np.linspace(restraint.start, restraint.end, count).tolist():
        section = profile.section(x)
        (low, high), y = section.faces, [y for y, _ in section.skeleton.vertices]
        across = min(*y, -0.1 * section.h), max(*y, 0.1 * section.h)
        for word, stiffness in restraint.holds:
            roles = {"vertical": "vertical support", "lateral": "lateral support", "twist": "twist held"}
            role = roles.get(word, "end fixity") if stiffness == RIGID else "spring"
            if word == "vertical" and (hangs or restraint.given_bearing is not None):
                z = float(profile.level(restraint.bearing, np.array(x)))
                yield _arrow(role, [x, 0, z + 3 * cone * hangs], [0, 0, 1], cone * (3 if hangs else 1), cone)
            elif word == "vertical":
                yield _arrow(role, [x, 0, low], [0, 0, 1], cone, cone)
            elif word in ("lateral", SHEAR_PANEL):
                z = float(profile.level(restraint.height, np.array(x)))
                at_flange = abs(abs(2 * z - low - high) / (high - low) - 1) < 0.1
                for side, edge in zip((-1, 1), across, strict=True):
                    yield _arrow(role, [x, edge * at_flange, z], [0, -side, 0], cone, cone)
            elif word in ("twist", "lateral_rotation") and restraint.on != "section":
                level = high if restraint.on == "top_flange" else low
                yield _frame(role, x, across, level, level, 0.08 * size)
            elif word != "axial":
                yield _frame(role, x, across, low, high, size * (0.06 if word == "twist" else 0.2))
