"""A nonlinear analysis for the eye: its load path and its yielded zones."""

import numpy as np
from matplotlib.figure import Figure

from ltbfe._errors import InputError
from ltbfe.analysis import Collapse, Solution
from ltbfe.job import figure
from ltbfe.output._scene import Scene, View
from ltbfe.output._staging import Surface, beam_scene
from ltbfe.output.plots import BLUE, RED, add_warnings
from ltbfe.output.summary import Summary

_VISIBLE = 0.3  # of the depth: smaller movements are drawn larger
_FRAMES = 24


def _collapse(solution: Solution) -> Collapse:
    if solution._fields.collapse is None:
        raise InputError("show: this result has no nonlinear analysis. Add `nonlinear = {}` to its job.")
    return solution._fields.collapse


def path_plot(solution: Solution, warnings: bool = True) -> Figure:
    """The load factor against the shear centre's largest movements."""
    _collapse(solution)
    figures, show = solution._figures, Summary(solution._figures).show
    result, plot = figures["nonlinear"], Figure((10, 3.6), layout="constrained")
    per_mm, unit = show.number(1, "size"), show.unit("size")
    panels = {"vertical_mm": f"vertical ({unit})", "sideways_mm": f"sideways ({unit})", "twist_rad": "twist (rad)"}
    for axes, (key, label) in zip(plot.subplots(1, 3, sharey=True), panels.items(), strict=True):
        scale = per_mm if key.endswith("mm") else 1.0
        axes.plot(scale * np.array(result["path"][key]), result["path"]["load_factor"], ".-", color=BLUE)
        end = f"{result['ended_by']}: {figure(result['load_factor'])}"
        axes.plot(scale * result[key], result["load_factor"], "o", color=RED, label=end)
        if figures["load_factor"] < 1.6 * result["load_factor"]:
            axes.axhline(figures["load_factor"], color="grey", linestyle="--", label="elastic buckling")
        if result["first_yield"]:
            axes.axhline(result["first_yield"], color="#ef6c00", linestyle=":", label="first yield")
        axes.set(xlabel=label, xlim=(0, None), ylim=(0, None))
        axes.grid(alpha=0.25)
    plot.axes[0].set_ylabel("load factor")
    plot.legend(*plot.axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=3, frameon=False)
    add_warnings(plot, figures["warnings"] if warnings else ())
    return plot


def collapse_scene(solution: Solution, growing: bool = False, budget: int = 60_000) -> Scene:
    """The deformed beam at the end, coloured by its plastic strain; or, `growing`, at even steps of its path."""
    steps, result = _collapse(solution), solution._figures["nonlinear"]
    surface, factors = Surface(steps.points, steps.cells, budget), result["path"]["load_factor"]
    last = len(factors) - 1 if growing else factors.index(result["load_factor"])
    moved = np.linalg.norm(steps.displacements[last], axis=1).max()
    times = max(int(_VISIBLE * solution._member.structure.profile.depth / max(moved, 1e-300)), 1)
    most, views = float(steps.plastic_strain[last].max()), []
    legend = f"plastic strain: 1 is {most:.2%}, blue is none" if most else "nothing has yielded"
    for place in np.linspace(0, last, _FRAMES) if growing else [float(last)]:
        shares = np.maximum(1 - np.abs(np.arange(len(factors)) - place), 0)  # between two steps
        shape, strain = np.tensordot(shares, steps.displacements, 1), shares @ steps.plastic_strain
        caption = f"Load factor {figure(shares @ factors)}" + f" ({result['ended_by']})" * (not growing)
        values = np.clip(surface.sample(strain) / (most or 1), 0, 1)
        caption += f", movements × {times}" * (times > 1)
        views.append(View(caption, surface.sample(times * shape + steps.imperfection), values, legend, yielding=True))
    linear = beam_scene(solution, "mode", budget=0)
    # The flange that yields most shows its face from above or below, on the side towards which it leans.
    worst = steps.plastic_strain[last].argmax() if most else steps.points[:, 2].argmax()
    side, level = steps.displacements[last, worst, 1], steps.points[worst, 2] - steps.points[:, 2].mean()
    eye = np.append(linear.eye[:2] * (-1 if side > 0 else 1), np.copysign(0.7, level))
    return surface.scene(linear.title, linear.glyphs, views, eye)._replace(warnings=linear.warnings)
