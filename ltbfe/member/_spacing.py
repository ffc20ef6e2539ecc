"""Where elements begin and end along a beam."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from ltbfe._arrays import Array
from ltbfe.member._profile import snap_distance
from ltbfe.member._structure import Structure

_GROWTH = 0.7  # an element may be longer than a fine spot's by this share of its distance from it

Zone = tuple[float, float, float]  # from, to, and the longest element allowed there


def keypoints(structure: Structure, positions: Iterable[float]) -> tuple[float, ...]:
    """The structure's landmarks, and those of the loads' `positions` that are not next to another."""
    points, near = list(structure.landmarks), snap_distance(structure.profile.depth)
    for position in sorted(set(positions)):
        if min(abs(position - x) for x in points) > near:
            points.append(position)
    return tuple(sorted(points))


def member_zones(structure: Structure, points: Sequence[float], count: float) -> list[Zone]:
    """Element sizes that resolve a member mode as well as `count` elements do on a plain span."""
    length, depth = structure.length, structure.profile.depth
    zones = [(0.0, length, length / count)]
    held = sorted({0.0, length, *(x for restraint in structure.restraints for x in restraint[:2])})
    zones += [(a, b, max(2 * (b - a), 4 * depth) / count) for a, b in pairwise(held) if 2 * (b - a) < length]
    zones += [(r.start, r.end, 12 * depth / count) for r in structure.restraints if r.continuous]
    # A disturbance of the twist dies out over √(EIw/GIt), which may be far shorter than an element.
    disturbed = {r.start for r in structure.restraints if r.stiffness("warping") or r.stiffness("lateral_rotation")}
    x = np.array(sorted({*points[1:-1], *disturbed, *(stiffener.x for stiffener in structure.stiffeners)}))
    c = structure.profile.constants(x)
    reach = np.maximum(np.sqrt(structure.E * c.Iw / (structure.G * c.It)), length / 400) + 0 * x
    zones += [(cope.start, cope.end, 2 * depth / count) for cope in structure.copes]
    return zones + [(a, a, size) for a, size in zip(x, 12 * reach / count, strict=True) if size < length / count]


def divide(points: Sequence[float], zones: Sequence[Zone]) -> Array:
    """Element ends that include `points`, with sizes that keep to the zones and grow away from them."""
    if len(zones) == 1:
        pieces = (
            np.linspace(a, b, max(math.ceil((b - a) / zones[0][2] - 0.02), 1) + 1)[1:] for a, b in pairwise(points)
        )
        return np.concatenate([points[:1], *pieces])
    start, end, size = np.array(zones).T[:, :, None]
    shares = (1 - np.cos(np.linspace(0, np.pi, 65))) / 2
    ends = [np.array(points[:1])]
    for a, b in pairwise(points):
        x = a + (b - a) * shares
        density = 1 / np.min(size + _GROWTH * np.maximum(np.maximum(start - x, x - end), 0), axis=0)
        total = np.concatenate([[0], np.cumsum((density[1:] + density[:-1]) / 2 * (x[1:] - x[:-1]))])
        count = max(int(np.ceil(total[-1] - 0.02)), 1)
        ends += [np.interp(np.arange(1, count) * (total[-1] / count), total, x), np.array([b])]
    return np.concatenate(ends)
