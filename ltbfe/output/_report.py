"""Self-contained HTML: a calculation report, a sweep's report, and the notebook's view."""

import base64
import html
import io
from typing import Any

import jinja2
import numpy as np

from ltbfe._version import VERSION
from ltbfe.analysis import Solution
from ltbfe.output import _summary
from ltbfe.output._scene import COLOURS, RAMP
from ltbfe.output._staging import beam_scene
from ltbfe.output._summary import figure

_PAGES = jinja2.Environment(loader=jinja2.PackageLoader("ltbfe.output"), autoescape=True, trim_blocks=True)
_CONSTANTS = {
    "A_mm2": (1e2, "cm²"), "Iy_mm4": (1e4, "cm⁴"), "Iz_mm4": (1e4, "cm⁴"), "It_mm4": (1e4, "cm⁴"),
    "Iw_mm6": (1e6, "cm⁶"), "zj_mm": (1, "mm"), "zs_mm": (1, "mm above the centroid"),
}  # fmt: skip
_ROWS, _VIEWS = 5000, 12
_SWEEP_COLUMNS = ("status", "load_factor", "mcr_kNm", "c1", "kind", "beam_theory.mcr_kNm", "design.mb_rd_kNm", "error")


def result_page(solution: Solution, finer: dict[str, Any] | None) -> str:
    """The report of one result. `finer` has the figures of the same job on a finer mesh, if that was solved."""
    from ltbfe.output._plots import diagrams, sketch

    figures, job = solution._figures, solution._figures["job"]
    constants = [
        (key.split("_")[0], f"{figure(figures['section'][key] / size)} {unit}")
        for key, (size, unit) in _CONSTANTS.items()
    ]
    return _PAGES.get_template("result.html").render(
        title=job["title"] or _summary.describe(job),
        version=figures["version"],
        headline=_summary.headline(figures),
        warnings=figures["warnings"],
        inputs=_inputs(job),
        constants=constants,
        varying=isinstance(job["section"], list),
        model=job["model"],
        tables=_summary.tables(figures),
        convergence=_convergence(figures, finer),
        sketch=_image(sketch(solution)),
        diagrams=_image(diagrams(solution)),
        scene=_scene(solution),
    )


def notebook_view(solution: Solution) -> str:
    page = _PAGES.get_template("viewer.html").render(scene=_scene(solution))
    frame = 'sandbox="allow-scripts" style="width: 800px; max-width: 100%; height: 500px; border: 0; background: white"'
    return f'<iframe {frame} srcdoc="{html.escape(page)}"></iframe>'


def sweep_page(title: str, table: Any, swept: list[str], carried: list[str]) -> str:
    from ltbfe.output._sweep_plots import against

    good = table["status"] == "ok"
    # The key with the most values draws the best curves; numbers come before names.
    keys = sorted(swept, key=lambda key: (table[key].dtype.kind not in "if", -table[key].nunique()))
    plots = [(key, _image(against(table, swept, key))) for key in keys[:2] if table.loc[good, key].nunique() > 1]
    inputs = [*swept, *carried]
    columns = inputs + [name for name in _SWEEP_COLUMNS if name in table and table[name].fillna("").ne("").any()]
    shown = table[columns].head(_ROWS)
    rows = [
        [
            number,
            *(
                "" if gap else figure(v) if isinstance(v, float) and name not in inputs else v
                for name, v, gap in zip(columns, row, gaps, strict=True)
            ),
        ]
        for number, (row, gaps) in enumerate(
            zip(shown.itertuples(index=False), shown.isna().to_numpy(), strict=True), 1
        )
    ]
    summary = f"{len(table):,} cases, of which {(~good).sum():,} failed."
    summary += f" The table shows the first {_ROWS:,}." * (len(table) > _ROWS)
    page = _PAGES.get_template("sweep.html")
    return page.render(title=title, version=VERSION, summary=summary, plots=plots, header=["row", *columns], rows=rows)


def _image(plot: Any) -> str:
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


def _inputs(job: dict[str, Any]) -> list[tuple[str, str]]:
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

    hidden = {"format", "title", "units"} | (set() if isinstance(job["section"], list) else {"align"})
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
