"""A sweep's report, as one HTML page."""

from typing import Any

import pandas as pd

from ltbfe._version import VERSION
from ltbfe.batch import Overview
from ltbfe.job import ProjectSpec, figure, lookup
from ltbfe.output.report import image, job_keys, render, title_block
from ltbfe.output.summary import TextTable
from ltbfe.output.sweep_plots import RESULTS, plot_of, results_in, shown_column

_ROWS = 5000
_RESULTS = (
    "status", "load_factor", "mcr_kNm", "c1", "kind", "beam_theory.mcr_kNm", "design.mb_rd_kNm", "design.utilisation",
    "nonlinear.mu_kNm", "nonlinear.ended_by",
    "error", "warnings",
)  # fmt: skip
_NOT_OF_A_SCHEDULE = ("c1", "beam_theory.mcr_kNm", "error")
_SOLVED = ("section", "length", "supports", "restraints", "loads", "details", "material")


def _plots(sweep: Overview, keys: list[str], results: list[str]) -> list[tuple[str, str]]:
    """By default the two keys with the most values, and a map over them; numbers come before names.

    A schedule of unrelated beams has none.
    """
    done = sweep.table[sweep.table["status"] == "ok"]
    if not keys and (results or not sweep.reading):
        varied = [key for key in sweep.swept if done[key].nunique() > 1]
        keys = sorted(varied, key=lambda key: (done[key].dtype.kind not in "if", -done[key].nunique()))[:2]
        keys += [",".join(keys)] * (len(keys) == 2)
    if keys and not results:
        results = [name for name in results_in(done) if "." in name] or results_in(done)[:1]
    return [
        (
            f"{RESULTS.get(y, y)[0].upper()}{RESULTS.get(y, y)[1:]} against {key.replace(',', ' and ')}",
            image(plot_of(sweep, key, y)),
        )
        for y in results
        for key in keys
    ]


def _schedule(sweep: Overview) -> TextTable | None:
    if not (verdicts := sweep.verdicts):
        return None
    rows = [
        (str(number), mark, beam, figure(moment), figure(resistance), f"{used:.3f}" if used else "-", word)
        + ("see below" * bool(remarks),)
        for number, mark, beam, moment, resistance, used, word, remarks in verdicts.rows[:_ROWS]
    ]
    return TextTable("Design check, worst first", verdicts.header, rows, " ".join(verdicts.notes))


def sweep_page(sweep: Overview, keys: list[str] | None = None, results: list[str] | None = None) -> str:
    """`keys` and `results` choose the plots."""
    table, good = sweep.table, sweep.table["status"] == "ok"
    # A table's own columns are said back as the beam that was solved, but for those that are only carried.
    inputs = [
        name for name in table if name in sweep.carried or (name in sweep.swept and name not in dict(sweep.reading))
    ]
    columns = {name: table[name] for name in inputs}
    wanted = [name for name in _RESULTS if not (sweep.reading and name in _NOT_OF_A_SCHEDULE)]
    for name in (name for name in wanted if name in table and table[name].dropna().ne("").any()):
        label, values = shown_column(sweep, name)
        columns[label] = values.head(_ROWS).map(
            lambda value: figure(value) if isinstance(value, float) else value, "ignore"
        )
    solved = table.head(_ROWS)[[f"solved.{part}" for part in _SOLVED if f"solved.{part}" in table]]
    if sweep.reading and not solved.empty:
        columns["the beam that was solved"] = solved.apply(lambda row: "; ".join(filter(None, row.dropna())), axis=1)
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
        plots=_plots(sweep, keys or [], results or []),
        schedule=_schedule(sweep),
        project=title_block(ProjectSpec.model_validate(lookup(sweep.job, "project") or {})),
        header=["row", *columns],
        rows=rows,
    )
