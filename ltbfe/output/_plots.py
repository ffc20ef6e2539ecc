"""Flat plots of one result, with matplotlib."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from ltbfe._arrays import Array, quadratic
from ltbfe._errors import InputError
from ltbfe._files import replacing
from ltbfe.analysis import Solution
from ltbfe.job import Display, read_job
from ltbfe.member import Profile, beam_of
from ltbfe.output._scene import COLOURS, WARNING_COLOUR, warning_lines
from ltbfe.output._staging import beam_scene

BLUE, RED = "#1565c0", "#c62828"


def save_figure(figure: Figure, path: Path) -> None:
    if path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise InputError(f"{path}: a plot must be a .png, .svg or .pdf.")
    with replacing(path) as scratch:
        figure.savefig(scratch, dpi=130)


def literal(text: object) -> str:
    """Text that matplotlib will not read as mathematics."""
    return str(text).replace("$", r"\$")


def add_warnings(figure: Figure, warnings: Sequence[str]) -> None:
    """Make a figure taller by a strip at its foot, and write the warnings there."""
    width, height = figure.get_size_inches()
    if lines := warning_lines(warnings, int(13.5 * width)):
        strip = 0.17 * len(lines) + 0.1
        figure.set_size_inches(width, height + strip)
        figure.set_layout_engine("constrained", rect=(0, strip / (height + strip), 1, height / (height + strip)))
        figure.text(0.01, 0.05 / height, literal("\n".join(lines)), color=WARNING_COLOUR, fontsize=9, va="bottom")


def _junctions(points: Array, profile: Profile) -> tuple[Array, Array]:
    """The nodes along the bottom and the top of the web, from left to right."""
    x, y, z = points.T
    d = profile.dimensions(x)
    bottom, top = (np.flatnonzero((y == 0) & (np.abs(z - level) < 1e-6 * d.h)) for level in (d.z_bottom, d.z_top))
    return bottom[np.argsort(x[bottom])], top[np.argsort(x[top])]


def diagrams(solution: Solution, mode: int | None = None, warnings: bool = True) -> Figure:
    """The moment diagram, the mode along the span, and the cross-section where it moves most."""
    figures, points, shape = solution._figures, solution._fields.points, solution._mode(mode)[0]
    job = read_job(figures["job"])
    show, (bottom, top) = Display(job.display_units), _junctions(points, beam_of(job).structure.profile)
    x, depth = points[top, 0], points[top, 2] - points[bottom, 2]
    figure = Figure((10, 5.6), layout="constrained")
    axes = figure.subplot_mosaic("MS;VS;TS", width_ratios=(2.2, 1))
    per_metre, diagram = show.number(1, "span"), figures["moment_diagram"]
    along, moment = per_metre * np.array(diagram["x_m"]), show.number(1, "moment") * np.array(diagram["moment_kNm"])
    axes["M"].fill_between(along, moment, color=RED, alpha=0.2)
    axes["M"].plot(along, moment, color=RED)
    axes["M"].set(ylabel=f"moment ({show.unit('moment')})\nsagging positive", title="At the member's buckling load")
    axes["V"].plot(per_metre * x / 1e3, shape[top, 1], color=BLUE, label="top of web")
    axes["V"].plot(per_metre * x / 1e3, shape[bottom, 1], "--", color=BLUE, label="bottom of web")
    axes["V"].set(
        ylabel=f"sideways ({show.unit('size')})",
        title=f"The mode, scaled to a largest movement of 1 {show.unit('size')}",
    )
    axes["V"].legend(fontsize="small")
    axes["T"].plot(
        per_metre * x / 1e3, 1e3 * (shape[bottom, 1] - shape[top, 1]) / show.number(depth, "size"), color=BLUE
    )
    axes["T"].set(ylabel="twist (mrad)", xlabel=f"x ({show.unit('span')})")
    for name in "MVT":
        axes[name].axhline(0, color="grey", linewidth=0.8)
        axes[name].set_xlim(0, per_metre * x[-1] / 1e3)
        axes[name].grid(alpha=0.25)
    _cross_section(axes["S"], points, shape, x, show)
    add_warnings(figure, figures["warnings"] if warnings else ())
    return figure


def _cross_section(axes: Any, points: Array, shape: Array, stations: Array, show: Display) -> None:
    """The station that moves most, among those with a whole line of nodes up the web."""
    on_web = [np.flatnonzero((points[:, 0] == x) & (points[:, 1] == 0)) for x in stations]
    whole = max(map(len, on_web))
    movement = [
        np.abs(shape[points[:, 0] == x, 1:]).max() * (len(web) == whole)
        for x, web in zip(stations, on_web, strict=True)
    ]
    station = int(np.argmax(movement))
    web = on_web[station][np.argsort(points[on_web[station], 2])]
    here = np.flatnonzero(points[:, 0] == stations[station])
    flanges = [here[np.isclose(points[here, 2], points[end, 2])] for end in web[[0, -1]]]
    plates = [web] + [nodes[np.argsort(points[nodes, 1])] for nodes in flanges if len(nodes) > 1]
    curve, scale = quadratic(np.linspace(0, 1, 9)), 0.25 * np.ptp(points[web, 2]) / (max(movement) or 1)
    straight, moved = (show.number(1, "size") * (points[:, 1:] + size * shape[:, 1:]) for size in (0, scale))
    for nodes in plates:
        axes.plot(*straight[nodes].T, color="#aaaaaa", linewidth=2)
        elements = nodes[np.arange(0, len(nodes) - 2, 2)[:, None] + np.arange(3)]
        axes.plot(*(curve @ moved[elements]).reshape(-1, 2).T, color=BLUE, linewidth=2.5)
    axes.plot(*moved[web[[0, -1]]].T, ":", color=RED, label="a straight web")
    axes.set(
        title=f"Section at x = {show.result(stations[station] / 1e3, 'span')}",
        xlabel=f"y ({show.unit('size')})",
        ylabel=f"z ({show.unit('size')})",
    )
    axes.set_aspect("equal", adjustable="datalim")
    axes.legend(fontsize="small", loc="lower center")


def sketch(solution: Solution) -> Figure:
    """The beam from the side with its loads and restraints, and its first cross-section."""
    job = read_job(solution._figures["job"])
    scene, profile, show = (
        beam_scene(solution, "mode", budget=0),
        beam_of(job).structure.profile,
        Display(job.display_units),
    )
    per_span, per_size = show.number(1e-3, "span"), show.number(1, "size")
    figure = Figure((10, 2.8), layout="constrained")
    side, end = figure.subplots(1, 2, width_ratios=(5, 1))
    side.add_collection(
        LineCollection(list(scene.points[scene.outline][..., ::2] * per_span), colors="#202020", linewidths=0.9)
    )
    labelled = set()
    for role, points, head in scene.glyphs:
        flat, style = points[:, ::2] * per_span, {"color": COLOURS[role], "label": None if role in labelled else role}
        labelled.add(role)
        side.plot(*flat.T, "o" if np.ptp(flat, axis=0).max() == 0 else "-", linewidth=1.2, markersize=4, **style)
        if head and np.any(flat[-1] != flat[-2]):
            arrow = {"arrowstyle": "-|>", "color": COLOURS[role], "shrinkA": 0, "shrinkB": 0}
            side.annotate("", flat[-1], flat[-2], arrowprops=arrow)
    side.set(xlabel=f"x ({show.unit('span')})", yticks=[])
    side.set_aspect("equal", adjustable="datalim")
    side.spines[["left", "right", "top"]].set_visible(False)
    side.legend(ncols=7, fontsize="small", loc="upper center", bbox_to_anchor=(0.5, 1.15), frameon=False)
    section = profile.sections[0]
    levels, widths = (per_size * sizes for sizes in section.slices())
    left = -widths / 2 if section.sides == 2 else 0 * widths
    end.fill_betweenx(levels.repeat(2)[1:-1], left.repeat(2), (left + widths).repeat(2), color="#607d8b", linewidth=0.3)
    end.set(aspect="equal", xlabel=show.unit("size"))
    end.spines[["right", "top"]].set_visible(False)
    return figure
