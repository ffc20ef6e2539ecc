"""A dimensioned sketch of the beam and its cross-section, with the loads and restraints."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from ltbfe.analysis import Solution
from ltbfe.job import Display, read_job
from ltbfe.member import Beam
from ltbfe.output._scene import COLOURS
from ltbfe.output._staging import beam_scene
from ltbfe.sections import Section, boundary

_NARROWEST = 0.06  # of the length: a shorter stretch has no room for its dimension
_MOST_LABELS = 8


def sketch(solution: Solution) -> Figure:
    show, beam = Display(read_job(solution._figures["job"]).display_units), solution._member
    scene, length = beam_scene(solution, "mode", budget=0), beam.structure.length
    figure = Figure((10, 2.9), layout="constrained")
    side, end = figure.subplots(1, 2, width_ratios=(4.2, 1))
    side.add_collection(LineCollection(list(scene.points[scene.outline][..., ::2]), colors="#202020", linewidths=0.9))
    labelled = set()
    for role, points, head in scene.glyphs:
        flat, style = points[:, ::2], {"color": COLOURS[role], "label": None if role in labelled else role}
        labelled.add(role)
        side.plot(*flat.T, "o" if np.ptp(flat, axis=0).max() == 0 else "-", linewidth=1.2, markersize=4, **style)
        if head and np.any(flat[-1] != flat[-2]):
            arrow = {"arrowstyle": "-|>", "color": COLOURS[role], "shrinkA": 0, "shrinkB": 0}
            side.annotate("", flat[-1], flat[-2], arrowprops=arrow)
    levels = np.concatenate([scene.points[:, 2], *(glyph.points[:, 2] for glyph in scene.glyphs)])
    gap = max(length, 3 * np.ptp(levels)) / 28
    _chains(side, beam, show, levels.min() - 1.3 * gap, gap)
    rows: list[float] = []  # where each row's last label stands
    for x, text, role in sorted(_load_labels(beam, show))[:_MOST_LABELS]:
        row = next((n for n, last in enumerate(rows) if x - last > 0.16 * length), len(rows))
        rows[row : row + 1] = [x]
        side.text(x, levels.max() + (0.3 + 0.8 * row) * gap, text, color=COLOURS[role], ha="center", fontsize=9)
    side.plot([-length / 25, 1.04 * length], [levels.max() + (0.3 + 0.8 * len(rows)) * gap] * 2, alpha=0)
    side.set_aspect("equal", adjustable="datalim")
    side.axis("off")
    figure.legend(ncols=7, fontsize="small", loc="outside lower center", frameon=False)
    _section(end, beam.structure.profile.sections[0], show)
    if not beam.structure.profile.prismatic:
        end.set_title("at the left end", fontsize=9)
    return figure


def _dimension(axes: Any, start: tuple[float, float], end: tuple[float, float], text: str) -> None:
    line = {"arrowstyle": "|-|,widthA=0.3,widthB=0.3", "color": "#555555", "shrinkA": 0, "shrinkB": 0, "lw": 0.7}
    axes.annotate("", start, end, arrowprops=line, annotation_clip=False)
    axes.plot(*zip(start, end, strict=True), alpha=0)
    upright = start[0] == end[0]
    place = {"xytext": (-2, 0), "ha": "right", "va": "center"} if upright else {"xytext": (0, 2), "ha": "center"}
    middle = np.mean([start, end], axis=0)
    axes.annotate(text, middle, textcoords="offset points", rotation=90 * upright, fontsize=9, **place)


def _chains(axes: Any, beam: Beam, show: Display, level: float, gap: float) -> None:
    """The distances between restraints and loads, and below them the whole length."""
    length = beam.structure.length
    places = {0.0, length, *(x for r in beam.structure.restraints for x in r[:2]), *beam.all_loads.positions}
    for chain in dict.fromkeys([tuple(sorted(places)), (0.0, length)]):
        for a, b in pairwise(chain):
            _dimension(axes, (a, level), (b, level), show.given((b - a) / 1e3, "span") * (b - a > _NARROWEST * length))
        level -= gap


def _load_labels(beam: Beam, show: Display) -> Iterator[tuple[float, str, str]]:
    for role, loading in (("load", beam.loading), ("constant load", beam.constant)):
        for words, forces, lines in (("", *loading[:2]), (" sideways", loading.side_forces, loading.side_lines)):
            for force in forces:
                yield force.x, show.given(abs(force.value) / 1e3, "force") + words, role
            for line in lines:
                first = f"{show.bare(abs(line.first), 'line load')} to " * (line.first != line.last)
                yield (line.start + line.end) / 2, first + show.given(abs(line.last), "line load") + words, role
        for words, couples in (("", loading.couples), (" torque", loading.torques)):
            yield from ((c.x, show.given(abs(c.value) / 1e6, "moment") + words, role) for c in couples)
        if loading.axial:
            yield 0.0, f"N = {show.given(loading.axial / 1e3, 'force')}", role


def _section(axes: Any, section: Section, show: Display) -> None:
    polygons, s = boundary(section), section.sizes
    for index, polygon in enumerate(polygons):
        axes.fill(*polygon.T, color="white" if index else "#607d8b", linewidth=0.3 * (index == 0))
    (left, low), (right, high), gap = polygons[0].min(axis=0), polygons[0].max(axis=0), 0.1 * section.h
    _dimension(axes, (left - gap, low), (left - gap, high), show.bare(high - low, "size"))
    _dimension(axes, (left, high + gap), (right, high + gap), show.bare(right - left, "size"))
    sizes = {"t": max(plate.t for plate in section.plates)} if len({p.t for p in section.plates}) == 1 else {}
    if s and (s.tf_top or s.tf_bottom):
        sizes = {"tf": s.tf_top, "tw": s.tw, "r": s.r}
        if (s.b_top, s.tf_top) != (s.b_bottom, s.tf_bottom):
            sizes |= {"bottom b": s.b_bottom, "bottom tf": s.tf_bottom}
    words = [f"{name} {show.bare(size, 'size')}" for name, size in sizes.items() if size]
    caption = "\n".join(filter(None, [", ".join(words[:3]), ", ".join(words[3:]), f"({show.unit('size')})"]))
    axes.annotate(
        caption, ((left + right) / 2, low), (0, -5), textcoords="offset points", ha="center", va="top", fontsize=9
    )
    axes.set_aspect("equal")
    axes.axis("off")
