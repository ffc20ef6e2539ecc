"""How finely to mesh, and whether local buckling calls for a finer mesh."""

import math
from functools import lru_cache
from itertools import pairwise

import numpy as np

from ltbfe._arrays import Array, gauss_on, with_midpoints
from ltbfe.job._settings import ModelSpec
from ltbfe.member import Beam, Structure, divide, keypoints, member_zones
from ltbfe.meshing import Grid, panel_limits
from ltbfe.sections import Section
from ltbfe.theory._statics import Forces

_ALONG = {"coarse": 10, "normal": 16, "fine": 16}


def grid_for(beam: Beam, settings: ModelSpec, local: bool, scale: int = 1) -> Grid:
    """A grid for the member mode or, with `local`, for local modes too. `scale` divides every size."""
    points = keypoints(beam.structure, beam.loading.positions + beam.constant.positions)
    return _grid(beam.structure, points, settings, local, scale * (2 if settings.mesh == "fine" else 1))


@lru_cache(maxsize=8)
def _grid(structure: Structure, points: tuple[float, ...], settings: ModelSpec, local: bool, scale: int) -> Grid:
    sections, coarse = structure.profile.sections, settings.mesh == "coarse"
    count = scale * max(_ALONG[settings.mesh], 4 * settings.modes)
    zones = member_zones(structure, points, count)
    if settings.elements:
        zones[0] = (0.0, structure.length, structure.length / (scale * settings.elements))
    web, outstand = 2, 1
    if local or structure.openings:
        web = 4 if coarse else 6
        size = 1 / web if structure.openings else 1.5 / web  # the shortest half-waves are about 0.6 of the depth
        outstand += local and not coarse and any(map(_flanges_buckle_first, sections))
        for (a, b), pair in zip(pairwise(structure.profile.knots), pairwise(sections), strict=True):
            zones.append((a, b, size * min(s.h for s in pair) / scale))
    if not structure.openings:
        return Grid(tuple(divide(points, zones).tolist()), web * scale, outstand * scale)
    panels = panel_limits(structure, points)
    # A panel's sides must not be far coarser than the strip of web between them and the opening.
    strip = min(
        abs(side - o.x) - o.length / 2 for o, panel in zip(structure.openings, panels, strict=True) for side in panel
    )
    web = min(max(web, 2 * math.ceil(structure.profile.depth / (6 * strip))), 3 * web)
    points = tuple(sorted({*points, *(x for panel in panels for x in panel)}))
    ends = with_midpoints(divide(points, [(a, b, 2 * size) for a, b, size in zones]))
    return Grid(tuple(ends.tolist()), web * scale, outstand * scale, tuple(panels))


def _flanges_buckle_first(s: Section) -> bool:
    """Whether an outstand (k = 0.425) is clearly more slender than the web in bending (k = 23.9)."""
    flanges = [(s.b_top, s.tf_top), (s.b_bottom, s.tf_bottom)]
    return any(0.425 * (s.sides * tf / b) ** 2 < 0.6 * 23.9 * (s.tw / s.h) ** 2 for b, tf in flanges if b)


def unknowns(structure: Structure, grid: Grid) -> int:
    """How many unknowns the grid will have, near enough, without meshing it."""
    section = structure.profile.sections[0]
    flanges = (bool(section.b_top) + bool(section.b_bottom)) * section.sides
    outstand = max(grid.outstand, 1 + any(stiffener.width for stiffener in structure.stiffeners))
    stiffeners = sum(len(s.sides) for s in structure.stiffeners) * 2 * outstand * (2 * grid.web - 1)
    return 6 * ((2 * len(grid.ends) - 1) * (2 * grid.web + 1 + 2 * outstand * flanges) + stiffeners)


def local_risk(structure: Structure, forces: Forces, factor: float, constant: Forces | None) -> float:
    """The largest ratio of a plate's stress to its buckling stress with hinged edges.

    Neighbouring plates clamp each other and stresses fall off from their peak, so no plate buckles
    while this is below 1.
    """
    loaded = [(forces, factor)] + ([(constant, 1.0)] if constant else [])
    breaks = np.array(sorted({x for part, _ in loaded for x in part.breaks}))
    x = gauss_on(breaks, 12)[0].ravel()
    axial, shear, moment = sum(np.array(part.at(x)) * times for part, times in loaded)
    profile = structure.profile
    c, d = profile.constants(x), profile.dimensions(x)
    gradient = (moment - axial * c.zc) / c.Iy
    top, bottom = (axial / c.A + gradient * (z - c.zc) for z in (d.z_top, d.z_bottom))  # compression
    rigidity = math.pi**2 * structure.E / (12 * (1 - structure.nu**2))
    rigidity *= min(1.0, 2 * (1 + structure.nu) * structure.G / structure.E)
    depth, most, least = d.z_top - d.z_bottom, np.maximum(top, bottom), np.minimum(top, bottom)
    web = rigidity * (d.tw / depth) ** 2
    psi = np.maximum(least / np.maximum(most, 1e-30), -3)
    k = np.where(
        psi > 0,
        8.2 / (1.05 + np.abs(psi)),
        np.where(psi > -1, 7.81 - 6.29 * psi + 9.78 * psi**2, 5.98 * (1 - psi) ** 2),
    )
    bending = np.maximum(most, 0) / (k * web)
    sides, outstands = profile.sections[0].sides, [np.zeros(1)]
    for stress, b, tf in ((top, d.b_top, d.tf_top), (bottom, d.b_bottom, d.tf_bottom)):
        if b[0]:
            outstands.append(stress / (0.425 * rigidity * (sides * tf / b) ** 2))
        elif profile.shape == "tee":
            # The flange's torsional stiffness holds the stem's edge, until that is as good as clamped.
            outstands.append(stress / (np.minimum(0.57 * 3 * c.It / (depth * d.tw**3), 1.2) * web))
    patch = _patch_stress(structure, loaded, x, depth) / d.tw / web
    return float(max(np.max(np.hypot(bending, shear / (depth * d.tw * 5.34 * web)) + patch), *map(np.max, outstands)))


def _patch_stress(structure: Structure, loaded: list[tuple[Forces, float]], x: Array, depth: Array) -> Array:
    """Loads that bear on the web's edge, as the line load on both edges that is as dangerous."""
    total = np.zeros(len(x))
    seats = [r for r in structure.restraints if r.on != "section" and r.stiffness("vertical")]
    for forces, times in loaded:
        points = [(force.x, force.value) for force in forces.loading.forces if force.height != "shear_centre"]
        points += [(at, 4 * up) for at, _, up, _ in forces.reactions if any(r.start <= at <= r.end for r in seats)]
        for at, value in points:
            total += abs(times * value) / (2.5 * depth) * (np.abs(x - at) < depth)
        for start, end, first, last, height in forces.loading.lines:
            if height != "shear_centre":
                total += times * max(abs(first), abs(last)) / 1.8 * ((x >= start) & (x <= end))
    return total
