"""How finely to mesh."""

import math
from collections import Counter
from itertools import pairwise

import numpy as np

from ltbfe._arrays import Array, with_midpoints
from ltbfe._cache import cached
from ltbfe.analysis._local import Local
from ltbfe.job import ModelSpec
from ltbfe.member import ATTACHED, Beam, Structure, Zone, divide, keypoints, member_zones
from ltbfe.meshing import Grid, panel_limits
from ltbfe.sections import CORNER, WEB, Section

_ALONG = {"coarse": 10, "normal": 16, "fine": 16}  # elements to a plain span; "fine" then halves every size
_OVER_BUCKLING_WEB = {"coarse": 4, "normal": 6, "fine": 6}
_OVER_PLAIN_WEB, _OVER_CORRUGATED_WEB = 2, 4
_OVER_YIELDING_WEB = 4  # where it yields in shear too, or the plastic axis is not at its middle
_TO_A_HALF_WAVE = 2.5  # elements, where 6 are over the web
_WEB_HALF_WAVE = 0.625  # over the depth, for a web in bending
_MOST_BETWEEN_FOLDS = 6  # elements across a flange that has no free edge


def grid_for(
    beam: Beam, settings: ModelSpec, local: Local | None, scale: int = 1, hinges: tuple[Zone, ...] | None = None
) -> Grid:
    """A grid for the member mode, and for the `local` ones. `scale` divides every size.

    With `hinges` it is a grid for yielding, and is finer in those zones.
    """
    points = keypoints(beam.structure, beam.all_loads.positions)
    return _grid(beam.structure, points, settings, local, scale * (2 if settings.mesh == "fine" else 1), hinges)


@cached
def _grid(
    structure: Structure,
    points: tuple[float, ...],
    settings: ModelSpec,
    local: Local | None,
    scale: int,
    hinges: tuple[Zone, ...] | None,
) -> Grid:
    profile, rows = structure.profile, _OVER_BUCKLING_WEB[settings.mesh]
    # Four elements to a mode; but member modes end where their half-waves are as short as the depth.
    for_modes = min(4 * settings.modes, math.ceil(4 * structure.length / profile.depth))
    zones = member_zones(structure, points, scale * max(_ALONG[settings.mesh], for_modes))
    if settings.elements:
        zones[0] = (0.0, structure.length, structure.length / (scale * settings.elements))
    zones += [(start, end, size / scale) for start, end, size in hinges or ()]
    outstand = 1 + (hinges is not None and settings.mesh != "coarse")  # its tips yield before its middle
    pieces = [(*span, pair) for span, pair in zip(pairwise(profile.knots), pairwise(profile.sections), strict=True)]
    if structure.openings:
        zones += [(a, b, min(s.h for s in pair) / (rows * scale)) for a, b, pair in pieces]
        return _with_panels(structure, points, zones, rows, outstand, scale)
    size = None
    for start, end in local.stretches if local else ():
        for a, b, pair in pieces:
            if local and a < end and b > start:
                size = min(_half_wave(structure, section, local) for section in pair) / _TO_A_HALF_WAVE * 6 / rows
                zones.append((max(a, start), min(b, end), size / scale))
    if wave := structure.corrugation:
        points = _with_folds(structure, points)
        zones.append((0.0, structure.length, wave.widest_fold / scale))
        rows = (
            max(rows, min(math.ceil(profile.depth / (2 * size)), 4 * rows))
            if local and local.web and size
            else _OVER_CORRUGATED_WEB
        )
    elif not structure.copes and not (local and local.web):
        rows = _OVER_PLAIN_WEB
        if hinges or (hinges is not None and (profile.start.zj or not profile.sections[0].skeleton.junctions)):
            rows = _OVER_YIELDING_WEB
    slender = bool(local) and settings.mesh != "coarse" and any(map(_slender_outstands, profile.sections))
    return Grid(
        tuple(divide(points, zones).tolist()), _across(structure, rows, max(outstand, 1 + slender), size, scale)
    )


def _with_folds(structure: Structure, points: tuple[float, ...]) -> tuple[float, ...]:
    """Every fold is an element's end. A load very near to one shares its row of nodes."""
    folds = structure.plates.knots
    apart = [x for x in points if x in structure.landmarks or np.abs(folds - x).min() > 0.1 * np.diff(folds).max()]
    return tuple(np.union1d(folds, apart).tolist())


def _with_panels(
    structure: Structure, points: tuple[float, ...], zones: list[Zone], rows: int, outstand: int, scale: int
) -> Grid:
    """Elements come in equal pairs, so that a panel can be meshed at twice the size and subdivided."""
    panels = panel_limits(structure, points)
    # A panel's sides must not be far coarser than the strip of web between them and the opening.
    strip = min(abs(x - o.x) - o.length / 2 for o, panel in zip(structure.openings, panels, strict=True) for x in panel)
    rows = min(max(rows, 2 * math.ceil(structure.profile.depth / (6 * strip))), 3 * rows)
    points = tuple(sorted({*points, *(x for panel in panels for x in panel)}))
    ends = with_midpoints(divide(points, [(a, b, 2 * size) for a, b, size in zones]))
    return Grid(tuple(ends.tolist()), _across(structure, rows, outstand, None, scale), tuple(panels))


def _widths(structure: Structure) -> Array:
    """Each plate's greatest width."""
    plates = structure.plates
    edges = plates.lines[:, [strake.lines for strake in plates.strakes]]
    return np.linalg.norm(edges[:, :, 1] - edges[:, :, 0], axis=-1).max(axis=0)


def _across(structure: Structure, rows: int, outstand: int, size: float | None, scale: int) -> tuple[int, ...]:
    """The elements across each plate, from those over a web and across an outstand, and their `size` along the beam."""
    strakes, widths, skeleton = structure.plates.strakes, _widths(structure), structure.profile.sections[0].skeleton
    panel_of = {plate: panel for panel in skeleton.panels for plate in panel.plates}
    pieces = Counter(panel_of.get(strake.origin) for strake in strakes)
    depth = sum(width for strake, width in zip(strakes, widths, strict=True) if strake.name == WEB) / len(skeleton.webs)
    counts = []
    for strake, width in zip(strakes, widths, strict=True):
        if strake.name == WEB:
            least = 3 if structure.longitudinals and rows > _OVER_PLAIN_WEB and width > 0.1 * depth else 1
            count = max(math.ceil(rows * width / depth - 0.05), least)
            count = scale * (count + count % 2 * bool(structure.openings))
        elif strake.name == CORNER:
            count = 1
        elif strake.origin == ATTACHED:
            count = outstand * scale
        elif all(panel_of[strake.origin].joined):
            for_waves = min(math.ceil(width / (1.2 * size)), _MOST_BETWEEN_FOLDS) if size else 1
            count = scale * max(1 + (width > 0.15 * depth), round(2 * width / depth), for_waves)
        else:
            count = math.ceil(outstand * scale / pieces[panel_of[strake.origin]])
        counts.append(int(count))
    return tuple(counts)


def _outstands(section: Section) -> list[tuple[float, float]]:
    """The width and thickness of each panel with one free edge."""
    panels = [panel for panel in section.skeleton.panels if sum(panel.joined) == 1]
    return [
        (sum(section.plates[p].width for p in panel.plates), min(section.plates[p].t for p in panel.plates))
        for panel in panels
    ]


def _half_wave(structure: Structure, section: Section, local: Local) -> float:
    """The shortest that the mesh has to resolve."""
    skeleton, of_web = section.skeleton, _WEB_HALF_WAVE * section.h
    if structure.longitudinals:  # the narrowest part of the web buckles in waves of nearly its width
        widths = [
            w for strake, w in zip(structure.plates.strakes, _widths(structure), strict=True) if strake.name == WEB
        ]
        of_web = min(of_web, max(0.9 * min(widths), 0.2 * section.h))
    if structure.corrugation:
        of_web = max(structure.corrugation.widest_fold, 0.15 * section.h) if local.web else of_web
    between_folds = [
        p for p in skeleton.panels if all(p.joined) and section.plates[p.plates[0]].name not in (WEB, CORNER)
    ]
    if between_folds:
        widest = max(sum(section.plates[plate].width for plate in panel.plates) for panel in between_folds)
        return min(local.half_wave or max(0.8 * widest, 0.2 * section.h), of_web if local.web else np.inf)
    # A clamped outstand buckles in half-waves of 1.64 times its width, and a web lengthens them.
    return of_web if local.web else max(2 * min((width for width, _ in _outstands(section)), default=0), of_web)


def _slender_outstands(section: Section) -> bool:
    """Whether an outstand is so thin beside the web that it bends across its own width as it buckles."""
    web = section.plates[section.skeleton.webs[0][0]].t
    return (
        any(t < 1.3 * web and width > 10 * t for width, t in _outstands(section))
        or len(section.skeleton.junctions) == 1
    )


def unknowns(structure: Structure, grid: Grid) -> int:
    """How many unknowns the grid will have, near enough, without meshing it."""
    section = 1 + 2 * sum(grid.across)
    rows = 2 * sum(
        count for strake, count in zip(structure.plates.strakes, grid.across, strict=True) if strake.name == WEB
    )
    stiffeners = sum(len(s.sides) for s in structure.stiffeners) * (rows - 1) * (section - rows) // 4
    return 6 * ((2 * len(grid.ends) - 1) * section + stiffeners)
