"""The named shapes, each a small function that returns a `Section`. Sizes are outer ones, in mm."""

import math
from itertools import pairwise

import numpy as np

from ltbfe.sections._outline import Area, polygon
from ltbfe.sections._section import Corner, Loop, Section, Sizes
from ltbfe.sections._skeleton import BOTTOM_FLANGE, CORNER, LIP, TOP_FLANGE, WEB, Plate, Point

_FACETS = 2  # to a bend of 90°


def flanged(sizes: Sizes) -> Section:
    """A web with a flange at both ends, one or neither: an I-section, a channel, a tee or a rectangle."""
    s = sizes
    bottom, top = (s.tf_bottom - s.h) / 2, (s.h - s.tf_top) / 2
    right = [*_up_from_the_underside(s), *((y, -z, r) for y, z, r in reversed(_up_from_the_underside(s.flipped())))]
    back = [(-s.tw / 2, s.h / 2, 0.0), (-s.tw / 2, -s.h / 2, 0.0)]
    outline = (*right, *(back if s.sides == 1 else ((-y, z, r) for y, z, r in reversed(right))))
    plates = [Plate(WEB, (0.0, bottom), (0.0, top), s.tw)]
    for name, z, b, t in ((BOTTOM_FLANGE, bottom, s.b_bottom, s.tf_bottom), (TOP_FLANGE, top, s.b_top, s.tf_top)):
        tip = b / 2 if s.sides == 2 else b - s.tw / 2
        thicknesses = [t * factor for factor in _taper(s, outline)] if s.slope or s.r_toe else [t]
        plates += (
            flange_plates(
                name, z, [tip * n / len(thicknesses) for n in range(len(thicknesses) + 1)], thicknesses, s.sides
            )
            if b
            else []
        )
    flanges = bool(s.b_top) + bool(s.b_bottom)
    return Section(tuple(plates), (outline,), (), "channel" if s.sides == 1 else ("rectangle", "tee", "I")[flanges], s)


def flange_plates(name: str, z: float, breaks: list[float], thicknesses: list[float], sides: int = 2) -> list[Plate]:
    """A flange whose thickness steps at these distances from the web."""
    steps = list(zip(pairwise(breaks), thicknesses, strict=True))
    mirrored = [((0.0 - far, 0.0 - near), t) for (near, far), t in reversed(steps)] if sides == 2 else []
    return [Plate(name, (a, z), (b, z), t) for (a, b), t in mirrored + steps]


def _up_from_the_underside(s: Sizes) -> list[Corner]:
    """The outline's corners on the side +y, from the bottom flange's tip to the web."""
    face, underside = s.tw / 2, -s.h / 2
    if not s.b_bottom:
        return [(face, underside, 0.0)]
    tip = s.b_bottom / 2 if s.sides == 2 else s.b_bottom - face
    rise = s.slope * (tip - face) / 2
    at_tip = s.tf_bottom - rise
    toe = min(
        s.r_toe, 0.999 * at_tip / math.tan(math.pi / 4 - math.atan(s.slope) / 2)
    )  # as much as the tip has room for
    return [(tip, underside, 0.0), (tip, underside + at_tip, toe), (face, underside + s.tf_bottom + rise, s.r)]


def _taper(s: Sizes, outline: Loop) -> list[float]:
    """Factors on the thickness of an outstand's inner and outer half that give the plates the outline's A and Iz."""
    exact = Area([polygon(outline)]).moments()
    depth = s.h - (s.tf_top + s.tf_bottom) / 2
    wanted = [exact[0, 0] - s.tw * depth, exact[2, 0] - s.tw**3 * depth / 12]
    halves = np.zeros((2, 2))
    for b, t in ((s.b_top, s.tf_top), (s.b_bottom, s.tf_bottom)):
        edges = np.array([0, 0.5, 1]) * (b / 2 if s.sides == 2 else b - s.tw / 2) * bool(b)
        halves += s.sides * t * np.array([np.diff(edges), np.diff(edges**3) / 3])
    return np.linalg.solve(halves, wanted).tolist()


def box(h: float, b: float, tf: float, tw: float, r: float) -> Section:
    """A hollow rectangle with the inner radius r. If that is not zero, the outer one is r plus the thinner wall."""
    y, z = (b - tw) / 2, (h - tf) / 2
    walls = [(BOTTOM_FLANGE, tf), (WEB, tw), (TOP_FLANGE, tf), (WEB, tw)]
    plates = _bent([(-y, -z), (y, -z), (y, z), (-y, z), (-y, -z)], walls, r and r + min(tf, tw) / 2)

    def loop(half_width: float, half_depth: float, radius: float) -> Loop:
        return tuple((i * half_width, j * half_depth, radius) for i, j in ((-1, -1), (1, -1), (1, 1), (-1, 1)))

    outer, inner = loop(b / 2, h / 2, r and r + min(tf, tw)), loop(b / 2 - tw, h / 2 - tf, r)
    return Section(plates, (outer,), (inner,), "box", Sizes(h, tw, b, tf, b, tf, r))


def lipped(shape: str, h: float, b: float, lip: float, t: float, r: float) -> Section:
    """A "lipped_channel" or a "zed", bent from one sheet with the inner radius r. Its top flange points to +y."""
    side = -1 if shape == "zed" else 1
    y, z = b - (t if lip else t / 2), (h - t) / 2
    line = [(side * y, lip - h / 2), (side * y, -z), (0.0, -z), (0.0, z), (y, z), (y, h / 2 - lip)]
    names = [LIP, BOTTOM_FLANGE, WEB, TOP_FLANGE, LIP]
    if not lip:
        line, names = line[1:-1], names[1:-1]
    ways = np.sign(np.diff(line, axis=0))
    normals = ways[:, ::-1] * [1, -1]  # to the right of the way along the line
    offsets = t / 2 * np.vstack([normals[:1], normals[:-1] + normals[1:], normals[-1:]])
    turns_left = [False, *(np.sum(normals[:-1] * ways[1:], axis=1) < 0), False]
    faces: list[Corner] = []
    for sign in (1, -1):
        radii = [r and (r + t if left == (sign > 0) else r) for left in turns_left]
        radii[0] = radii[-1] = 0.0
        faces += [(y, z, radius) for (y, z), radius in zip((line + sign * offsets).tolist(), radii, strict=True)][
            ::sign
        ]
    return Section(_bent(line, [(name, t) for name in names], r and r + t / 2), (tuple(faces),), (), shape)


def _bent(line: list[Point], walls: list[tuple[str, float]], radius: float) -> tuple[Plate, ...]:
    """Plates along a line that turns by right angles, with facets round each bend of this mid-line radius."""
    points, ways = np.array(line), np.sign(np.diff(line, axis=0))
    closed, last = line[0] == line[-1], len(walls) - 1
    pieces = []
    for index, (name, t) in enumerate(walls):
        way, bends = ways[index], closed or index < last
        end = points[index + 1] - radius * way * bends
        pieces.append((name, points[index] + radius * way * (closed or index > 0), end, t))
        if radius and bends:
            onward, next_t = ways[(index + 1) % len(walls)], walls[(index + 1) % len(walls)][1]
            angles = np.linspace(0, np.pi / 2, _FACETS + 1)[:, None]
            # Chords cut inside an arc, so the facets' middle corners stand out until they have its length.
            arc = end + radius * (np.sin(angles) * way + (1 - np.cos(angles)) * onward)
            arc[1:-1] += (arc[1:-1] - end - radius * onward) * (np.pi / 2 / _FACETS) ** 2 / 12
            pieces += [(CORNER, a, b, (t + next_t) / 2) for a, b in pairwise(arc)]
    return tuple(oriented(name, a.round(9).tolist(), b.round(9).tolist(), t) for name, a, b, t in pieces)


def oriented(name: str, a: Point, b: Point, t: float) -> Plate:
    """The plate between two points, running upward or, if it is level, towards +y."""
    a, b = ((y + 0.0, z + 0.0) for y, z in (a, b))
    level = abs(b[1] - a[1]) < 1e-7 * abs(b[0] - a[0])
    return Plate(name, a, b, t) if (a < b if level else a[1] < b[1]) else Plate(name, b, a, t)
