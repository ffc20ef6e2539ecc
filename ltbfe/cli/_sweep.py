"""ltbfe sweep"""

import re
import signal
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from ltbfe._errors import InputError
from ltbfe.cli._common import Changes, Results, default_folder, pairs, settings, warn
from ltbfe.cli._printing import paragraph, print_table
from ltbfe.cli._progress import progress

if TYPE_CHECKING:
    from ltbfe.batch import Plan

_MOST_LISTED, _MOST_REMARKS = 60, 12


def sweep(
    job: Annotated[Path, typer.Argument(help="A job file; or a schedule of beams, CSV or xlsx, that needs none.")],
    cases: Annotated[
        Path | None, Option(help="A table of beams, CSV or xlsx. The job gives what it leaves out.")
    ] = None,
    out: Annotated[Path | None, Option(help="The sweep's folder. Default: results/ and the job's name.")] = None,
    workers: Annotated[int | None, Option(help="How many worker processes. Default: one for each core.")] = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS|FILE", help="Join a running dask scheduler.")] = None,
    cluster: Annotated[str | None, Option(metavar="slurm|pbs", help="Start the workers through a batch queue.")] = None,
    cluster_option: Annotated[list[str] | None, Option(metavar="KEY=VALUE", help="A dask-jobqueue setting.")] = None,
    dry_run: Annotated[bool, Option("--dry-run", help="Validate and count the cases, and write nothing.")] = False,
    retry_failed: Annotated[bool, Option("--retry-failed", help="Try the failed cases again.")] = False,
    parquet: Annotated[bool, Option("--parquet", help="Write results.parquet too.")] = False,
    plot: Annotated[
        list[str] | None, Option(metavar="KEY", help="Plot against a swept key, or KEY,KEY for a map.")
    ] = None,
    result: Results = None,
    changes: Changes = None,
) -> None:
    """Solve a job for many values of its keys. Running it again resumes it."""
    from ltbfe import batch

    plan, folder = batch.Plan(job, cases, settings(changes)), out or default_folder(job)
    where = batch.Where(None, workers, scheduler, cluster, dict(pairs("--cluster-option", cluster_option)))
    where.check()
    for key in plot or ():
        batch.swept_keys(key, [name for name in plan.labels if name not in plan.carried])
    if result and not plot:
        raise InputError("--result: it says what --plot draws, so it needs --plot.")
    if plan.table.columns:
        print_table(("column", "read as"), list(plan.table.reading()))
    batch.check(plan)
    print(
        f"{plan.total} cases" + f"; carried through unread: {', '.join(plan.carried)}" * bool(plan.carried), flush=True
    )
    for warning in plan.warnings:
        warn(warning)
    if dry_run:
        _forecast(plan, folder)
        return
    if (folder / "result.json").exists():
        print(f"Note: {folder} also holds one beam's result, which is left as it is.", file=sys.stderr)
    try:
        with progress(plan.total) as update:
            tally = batch.run(plan, folder, where, retry_failed=retry_failed, parquet=parquet, progress=update)
    except KeyboardInterrupt as stop:
        print("Interrupted. The finished cases are stored: run the same command to resume.", file=sys.stderr)
        raise typer.Exit(128 + getattr(stop, "number", signal.SIGINT)) from None
    if plan.table.columns and plan.total <= _MOST_LISTED:
        _list_beams(plan, folder)
    for remark in tally.warnings[:_MOST_REMARKS]:
        paragraph(f"Warning: {remark}")
    if len(tally.warnings) > _MOST_REMARKS:
        print(
            f"There are {len(tally.warnings) - _MOST_REMARKS} more kinds of warning in the table's `warnings` column."
        )
    print(
        f"{plan.total - tally.failed} ok, {tally.failed} failed; {tally.computed} computed now. "
        f"See {folder / 'results.csv'}" + " and results.xlsx" * (folder / "results.xlsx").exists()
    )
    if plot and tally.failed < plan.total:
        _plot(folder, plot, result or [])
    if tally.failed:
        for remark in tally.errors[:_MOST_REMARKS]:
            print(f"Not solved. {remark}", file=sys.stderr)
        raise typer.Exit(1)


def _list_beams(plan: "Plan", folder: Path) -> None:
    from ltbfe.analysis import FAILS
    from ltbfe.batch import opened, records
    from ltbfe.job import display_of, figure

    show, rows = display_of(plan.base), []
    mark = next((column.name for column in plan.table.columns if column.meaning == "mark"), "")
    solved = [f"solved.{part}" for part in ("section", "length", "loads", "restraints")]
    solved += ["solved.supports"] * any("supports" in (column.key, column.meaning) for column in plan.table.columns)
    with opened(folder) as store:
        for number, row in enumerate(
            records(store, mark, *solved, "design.utilisation", "mcr_kNm", "load_factor", "warnings", "error"), 1
        ):
            moment = figure(row["mcr_kNm"] and show.number(row["mcr_kNm"], "moment"))
            state = (
                "not solved"
                if row["error"]
                else "FAILS"
                if FAILS in row["warnings"]
                else "warning" * bool(row["warnings"])
            )
            used = f"{row['design.utilisation']:.3f}" if row.get("design.utilisation") else ""
            beam = "; ".join(filter(None, map(row.get, solved)))
            rows.append([str(number), str(row.get(mark) or ""), moment, figure(row["load_factor"]), used, state, beam])
    print()
    print_table(
        (
            "row",
            mark,
            f"Mcr ({show.unit('moment')})",
            "factor",
            "utilisation" * any(row[4] for row in rows),
            "",
            "the beam that was solved",
        ),
        rows,
    )
    print()


def _forecast(plan: "Plan", folder: Path) -> None:
    from ltbfe.batch import forecast

    with progress(plan.total) as update:
        counts, checked, error = forecast(plan, folder, update)
    print(f"{counts['ok']} done, {counts['failed']} failed, {counts['to do']} to do, {counts['invalid']} invalid")
    if checked < plan.total:
        print(f"A sample of {checked} cases was validated.")
    if error:
        raise InputError(error)


def _plot(folder: Path, keys: list[str], results: list[str]) -> None:
    from ltbfe.batch import overview
    from ltbfe.output.plots import save_figure
    from ltbfe.output.sweep_plots import plot_of, results_in

    found = overview(folder, results)
    usual = [name for name in results_in(found.table) if name != "load_factor" or not found.table["mcr_kNm"].any()]
    for key in keys:
        for y in results or usual:
            path = folder / (re.sub(r"\W+", "_", f"{y} by {key}").strip("_") + ".png")
            save_figure(plot_of(found, key, y), path)
            print(f"Saved {path}")
