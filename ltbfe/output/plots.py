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
from ltbfe.analysis import Fields, Solution
from ltbfe.job import Display, read_job
from ltbfe.member import Plates, Profile
from ltbfe.meshing import PARTS, STIFFENERS
from ltbfe.output._scene import WARNING_COLOUR, warning_lines

BLUE, RED = "#1565c0", "#c62828"
_LINES_OF_NODES = [[0, 7, 3], [4, 8, 6], [1, 5, 2], [0, 4, 1], [7, 8, 5], [3, 6, 2]]  # through an element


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


def _web_edges(fields: Fields, profile: Profile) -> Array:
    """The nodes at the bottom and the top of the first web at each station of the flanges, shape (2, station)."""
    points, skeleton = fields.points, profile.sections[0].skeleton
    on_web, flanges = (np.unique(fields.cells[chosen]) for chosen in (fields.part == 0, fields.part != 0))
    stations = np.unique(points[flanges if len(flanges) else on_web, 0])  # not those of nodes round openings alone
    lines, edges = Plates.of(profile).at(stations)[0][:, skeleton.edges_of(skeleton.webs[0])], []
    for x, wanted in zip(stations, lines, strict=True):
        here = on_web[points[on_web, 0] == x]
        edges.append(here[np.linalg.norm(points[here, None, 1:] - wanted, axis=-1).argmin(axis=0)])
    return np.array(edges).T


def diagrams(solution: Solution, mode: int | None = None, warnings: bool = True) -> Figure:
    """The moment diagram, the mode along the span, and the cross-section where it moves most."""
    figures, points, shape = solution._figures, solution._fields.points, solution._mode(mode)[0]
    job = read_job(figures["job"])
    show, (bottom, top) = Display(job.display_units), _web_edges(solution._fields, solution._member.structure.profile)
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
    _cross_section(axes["S"], solution._fields, shape, np.array([bottom, top]), show)
    add_warnings(figure, figures["warnings"] if warnings else ())
    return figure


def _cross_section(axes: Any, fields: Fields, shape: Array, edges: Array, show: Display) -> None:
    """The station that moves most, among those that no opening cuts."""
    points = fields.points
    lines = fields.cells[fields.part != PARTS.index(STIFFENERS)][:, _LINES_OF_NODES].reshape(-1, 3)
    lines = lines[np.ptp(points[lines, 0], axis=1) == 0]
    lines = lines[np.unique(lines[:, 1], return_index=True)[1]]
    stations = points[edges[0], 0]
    cuts = [lines[points[lines[:, 0], 0] == x] for x in stations]
    whole = np.quantile(list(map(len, cuts)), 0.9, method="lower")
    movement = [np.abs(shape[cut, 1:]).max(initial=0) * (len(cut) >= whole) for cut in cuts]
    station = int(np.argmax(movement))
    curve, scale = quadratic(np.linspace(0, 1, 9)), 0.25 * np.ptp(points[cuts[station], 2]) / (max(movement) or 1)
    straight, moved = (show.number(1, "size") * (points[:, 1:] + size * shape[:, 1:]) for size in (0, scale))
    axes.add_collection(LineCollection(list(straight[cuts[station]]), colors="#aaaaaa", linewidths=2))
    axes.add_collection(LineCollection(list(curve @ moved[cuts[station]]), colors=BLUE, linewidths=2.5))
    axes.plot(*moved[edges[:, station]].T, ":", color=RED, label="a straight web")
    axes.set(
        title=f"Section at x = {show.result(stations[station] / 1e3, 'span')}",
        xlabel=f"y ({show.unit('size')})",
        ylabel=f"z ({show.unit('size')})",
    )
    axes.set_aspect("equal", adjustable="datalim")
    axes.legend(fontsize="small", loc="lower center")
