"""Self-contained HTML: a calculation report, and the notebook's view."""

import base64
import html
import io
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Any

import jinja2
import numpy as np

from ltbfe._errors import SetupError
from ltbfe.analysis import Solution
from ltbfe.job import figure
from ltbfe.output._scene import COLOURS, RAMP, WARNING_COLOUR
from ltbfe.output._staging import beam_scene
from ltbfe.output.design_tables import design_tables, nonlinear_rows, verdict
from ltbfe.output.formula_tables import code_formula, formula_tables
from ltbfe.output.summary import Summary, beam_rows

_PAGES = jinja2.Environment(loader=jinja2.PackageLoader("ltbfe.output"), autoescape=True, trim_blocks=True)
_CONSTANTS = {
    "A_mm2": 2,
    "Iy_mm4": 4,
    "Iz_mm4": 4,
    "It_mm4": 4,
    "Iw_mm6": 6,
    "zj_mm": 1,
    "zs_mm": 1,
}  # powers of length
_WHERE_NOT_ZERO = {"Iyz_mm4": 4, "ys_mm": 1, "yj_mm": 1}
_VIEWS = 12


def render(template: str, **values: Any) -> str:
    return _PAGES.get_template(template).render(**values)


def result_page(solution: Solution, finer: dict[str, Any] | None, remarks: Sequence[str] = ()) -> str:
    """The report of one result. `finer` has the figures of the same job on a finer mesh, if that was solved."""
    from ltbfe.output.load_path import path_plot
    from ltbfe.output.plots import diagrams
    from ltbfe.output.sketch import sketch

    summary, figures = Summary(solution._figures), solution._figures
    constants = [
        (key.split("_")[0], " ".join(summary.show.section_constant(figures["section"][key], power)))
        for key, power in (_CONSTANTS | _WHERE_NOT_ZERO).items()
        if key in _CONSTANTS or figures["section"].get(key)
    ]
    return render(
        "result.html",
        title=summary.title,
        version=figures["version"],
        summary=summary,
        remarks=remarks,
        beam=beam_rows(summary.job),
        inputs=job_keys(figures["job"]),
        constants=constants,
        project=title_block(summary.job.project),
        verdict=verdict(summary),
        modes=summary.modes(),
        design=design_tables(summary),
        own_formula=code_formula(summary),
        appendix=formula_tables(summary, full=True),
        nonlinear=nonlinear_rows(summary),
        path=figures.get("nonlinear") and image(path_plot(solution, warnings=False)),
        yielded=figures.get("nonlinear") and _yielded_zones(solution),
        convergence=_convergence(figures, finer),
        sketch=image(sketch(solution)),
        diagrams=image(diagrams(solution, warnings=False)),
        scene=_scene(solution),
    )


def title_block(project: Any) -> dict[str, str]:
    """The date is today's unless the job gives one. The boxes for names stay empty to be signed."""
    given = dict(project or ())
    labels = {"name": "Project", "number": "Number", "by": "By", "checked": "Checked"}
    return {label: given.get(key, "") for key, label in labels.items()} | {
        "Date": given.get("date") or str(date.today())
    }


def _yielded_zones(solution: Solution) -> str | None:
    """None where VTK cannot draw."""
    from ltbfe.output.load_path import collapse_scene
    from ltbfe.output.render import paint

    with tempfile.TemporaryDirectory() as folder, suppress(SetupError):
        paint(collapse_scene(solution)._replace(title="", warnings=()), picture := Path(folder, "yielded.png"))
        return "data:image/png;base64," + base64.b64encode(picture.read_bytes()).decode()
    return None


def notebook_view(solution: Solution) -> str:
    page = render("viewer.html", scene=_scene(solution))
    frame = 'sandbox="allow-scripts" style="width: 800px; max-width: 100%; height: 500px; border: 0; background: white"'
    warnings = "".join(
        f'<p style="color: {WARNING_COLOUR}">Warning: {html.escape(text)}</p>' for text in solution._figures["warnings"]
    )
    return f'{warnings}<iframe {frame} srcdoc="{html.escape(page)}"></iframe>'


def image(plot: Any) -> str:
    buffer = io.BytesIO()
    plot.savefig(buffer, format="png", dpi=150)
    return "data:image/png;base64," + base64.b64encode(buffer.getvalue()).decode()


def _scene(solution: Solution) -> dict[str, Any]:
    scene = beam_scene(solution, budget=3000)
    kept, number = np.unique(scene.points.round(6), axis=0, return_index=True, return_inverse=True)[1:]
    size = np.ptp(scene.points, axis=0).max() / 1000

    def scaled(lengths: Any) -> Any:
        return np.round(lengths / size, 2).tolist()

    return {
        "points": scaled(scene.points[kept]),
        "quads": number[scene.quads].tolist(),
        "outline": number[scene.outline].tolist(),
        "ramp": RAMP,
        "eye": scene.eye.tolist(),
        "glyphs": [
            {"colour": COLOURS[g.role], "points": scaled(g.points), "head": scaled(g.head)} for g in scene.glyphs
        ],
        "views": [
            {
                "caption": v.caption,
                "displacement": scaled(v.displacement[kept]),
                "values": v.values[kept].round(2).tolist(),
            }
            for v in scene.views[:_VIEWS]
        ],
    }


def job_keys(job: dict[str, Any]) -> list[tuple[str, str]]:
    """A job's keys as rows of a table."""

    def words(value: Any) -> str:
        if isinstance(value, dict):
            return ", ".join(f"{key} = {words(item)}" for key, item in value.items() if item not in ({}, []))
        if isinstance(value, list):
            return "[" + ", ".join(map(words, value)) + "]"
        return (
            f"{value:.6g}"
            if isinstance(value, float)
            else str(value).lower()
            if isinstance(value, bool)
            else str(value)
        )

    hidden = {"format", "title", "display_units", "project"} | (
        set() if isinstance(job.get("section"), list) else {"align"}
    )
    rows = [(key, entry) for key, value in job.items() for entry in (value if isinstance(value, list) else [value])]
    return [(key, words(entry)) for key, entry in rows if key not in hidden]


def _convergence(figures: dict[str, Any], finer: dict[str, Any] | None) -> str:
    mesh = figures["mesh"]
    text = f"The mesh has {mesh['elements']:,} elements and {mesh['dofs']:,} unknowns. "
    if mesh["estimated_error"] is not None:
        return text + f"It was refined until the last step changed the load factor by {mesh['estimated_error']:.3%}."
    if finer and finer["mesh"]["estimated_error"] is not None:
        change = finer["load_factor"] / figures["load_factor"] - 1
        return text + (
            f"With elements of half the size ({finer['mesh']['dofs']:,} unknowns) the load factor is "
            f"{figure(finer['load_factor'], 5)}, a change of {change:+.3%}."
        )
    return text + "Convergence was not checked for this result. The job key model.tolerance does that."
