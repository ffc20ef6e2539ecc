"""How finely to mesh."""

import math
from functools import lru_cache
from itertools import pairwise

from ltbfe._arrays import with_midpoints
from ltbfe.analysis._local import Local
from ltbfe.job._settings import ModelSpec
from ltbfe.member import Beam, Structure, Zone, divide, keypoints, member_zones
from ltbfe.meshing import Grid, panel_limits
from ltbfe.sections import Section

_ALONG = {"coarse": 10, "normal": 16, "fine": 16}


def grid_for(beam: Beam, settings: ModelSpec, local: Local | None, scale: int = 1) -> Grid:
    """A grid for the member mode, and for the `local` ones. `scale` divides every size."""
    points = keypoints(beam.structure, beam.loading.positions + beam.constant.positions)
    return _grid(beam.structure, points, settings, local, scale * (2 if settings.mesh == "fine" else 1))


@lru_cache(maxsize=8)
def _grid(
    structure: Structure, points: tuple[float, ...], settings: ModelSpec, local: Local | None, scale: int
) -> Grid:
    # Four elements to a mode; but member modes end where their half-waves are as short as the depth.
    for_modes = min(4 * settings.modes, math.ceil(4 * structure.length / structure.profile.depth))
    zones = member_zones(structure, points, scale * max(_ALONG[settings.mesh], for_modes))
    if settings.elements:
        zones[0] = (0.0, structure.length, structure.length / (scale * settings.elements))
    rows = 4 if settings.mesh == "coarse" else 6  # over a web that buckles
    profile = structure.profile
    pieces = [(*span, pair) for span, pair in zip(pairwise(profile.knots), pairwise(profile.sections), strict=True)]
    if structure.openings:
        zones += [(a, b, min(s.h for s in pair) / (rows * scale)) for a, b, pair in pieces]
        return _with_panels(structure, points, zones, rows, scale)
    if local is None:
        return Grid(tuple(divide(points, zones).tolist()), 2 * scale, scale)
    for start, end in local.stretches:
        for a, b, pair in pieces:
            if a < end and b > start:  # two and a half elements to the shortest half-wave
                wave = min(0.625 * s.h if local.web else _flange_half_wave(s) for s in pair)
                zones.append((max(a, start), min(b, end), 2.4 * wave / (rows * scale)))
    outstand = 1 + (rows > 4 and any(map(_slender_flanges, profile.sections)))
    return Grid(tuple(divide(points, zones).tolist()), (rows if local.web else 2) * scale, outstand * scale)


def _with_panels(structure: Structure, points: tuple[float, ...], zones: list[Zone], rows: int, scale: int) -> Grid:
    """Elements come in equal pairs, so that a panel can be meshed at twice the size and subdivided."""
    panels = panel_limits(structure, points)
    # A panel's sides must not be far coarser than the strip of web between them and the opening.
    strip = min(abs(x - o.x) - o.length / 2 for o, panel in zip(structure.openings, panels, strict=True) for x in panel)
    rows = min(max(rows, 2 * math.ceil(structure.profile.depth / (6 * strip))), 3 * rows)
    points = tuple(sorted({*points, *(x for panel in panels for x in panel)}))
    ends = with_midpoints(divide(points, [(a, b, 2 * size) for a, b, size in zones]))
    return Grid(tuple(ends.tolist()), rows * scale, scale, tuple(panels))


def _outstands(s: Section) -> list[tuple[float, float]]:
    return [(b / s.sides, tf) for b, tf in ((s.b_top, s.tf_top), (s.b_bottom, s.tf_bottom)) if b]


def _flange_half_wave(s: Section) -> float:
    """A clamped outstand buckles in half-waves of 1.64 times its width, and a web lengthens them."""
    return max(2 * min((width for width, _ in _outstands(s)), default=0), 0.625 * s.h)


def _slender_flanges(s: Section) -> bool:
    """Whether an outstand is so thin beside the web that it bends across its own width as it buckles."""
    return s.shape == "tee" or any(tf < 1.3 * s.tw and width > 10 * tf for width, tf in _outstands(s))


def unknowns(structure: Structure, grid: Grid) -> int:
    """How many unknowns the grid will have, near enough, without meshing it."""
    section = structure.profile.sections[0]
    flanges = len(_outstands(section)) * section.sides
    outstand = max(grid.outstand, 1 + any(stiffener.width for stiffener in structure.stiffeners))
    stiffeners = sum(len(s.sides) for s in structure.stiffeners) * 2 * outstand * (2 * grid.web - 1)
    return 6 * ((2 * len(grid.ends) - 1) * (2 * grid.web + 1 + 2 * outstand * flanges) + stiffeners)
