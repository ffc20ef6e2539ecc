"""A sweep's report, as one HTML page."""

from typing import Any

import pandas as pd

from ltbfe._version import VERSION
from ltbfe.batch import Overview
from ltbfe.job import figure
from ltbfe.output.report import image, job_keys, render
from ltbfe.output.sweep_plots import against, shown_column

_ROWS = 5000
_RESULTS = (
    "status", "load_factor", "mcr_kNm", "c1", "kind", "beam_theory.mcr_kNm", "design.mb_rd_kNm", "design.utilisation",
    "error", "warnings",
)  # fmt: skip
_SOLVED = ("section", "length", "supports", "restraints", "loads", "details", "material")


def sweep_page(sweep: Overview) -> str:
    table, good = sweep.table, sweep.table["status"] == "ok"
    # The key with the most values draws the best curves; numbers come before names.
    keys = sorted(sweep.swept, key=lambda key: (table[key].dtype.kind not in "if", -table[key].nunique()))
    plots = [(key, image(against(sweep, key))) for key in keys[:2] if table.loc[good, key].nunique() > 1]
    inputs = [name for name in table if name in (*sweep.swept, *sweep.carried)]
    columns = {name: table[name] for name in inputs}
    for name in (name for name in _RESULTS if name in table and table[name].dropna().ne("").any()):
        label, values = shown_column(sweep, name)
        columns[label] = values.head(_ROWS).map(
            lambda value: figure(value) if isinstance(value, float) else value, "ignore"
        )
    solved = table.head(_ROWS)[[f"solved.{part}" for part in _SOLVED if f"solved.{part}" in table]]
    if sweep.reading and not solved.empty:
        columns["the beam that was solved"] = solved.apply(lambda row: "\n".join(filter(None, row.dropna())), axis=1)
    shown = pd.DataFrame(columns).head(_ROWS).astype(object)
    rows: list[list[Any]] = [[number, *row] for number, row in enumerate(shown.where(shown.notna(), "").to_numpy(), 1)]
    summary = f"{len(table):,} cases, of which {(~good).sum():,} could not be solved."
    summary += f" The table shows the first {_ROWS:,}." * (len(table) > _ROWS)
    return render(
        "sweep.html",
        title=sweep.title,
        version=VERSION,
        summary=summary,
        sweep=sweep,
        base=job_keys(sweep.job),
        plots=plots,
        header=["row", *columns],
        rows=rows,
    )
