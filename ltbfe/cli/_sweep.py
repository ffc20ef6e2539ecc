"""ltbfe sweep"""

import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from ltbfe._errors import InputError, choices
from ltbfe.cli._common import Changes, JobFile, default_folder, job_keys, pairs
from ltbfe.cli._progress import progress

if TYPE_CHECKING:
    from ltbfe.batch._cases import Plan


def sweep(
    job: JobFile,
    cases: Annotated[Path | None, Option(help="A table of beams, CSV or xlsx, with job keys as headings.")] = None,
    out: Annotated[Path | None, Option(help="The sweep's folder. Default: results/ and the job's name.")] = None,
    workers: Annotated[int | None, Option(help="How many worker processes. Default: one for each core.")] = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Join a running dask scheduler.")] = None,
    cluster: Annotated[str | None, Option(metavar="slurm|pbs", help="Start the workers through a batch queue.")] = None,
    cluster_option: Annotated[list[str] | None, Option(metavar="KEY=VALUE", help="A dask-jobqueue setting.")] = None,
    dry_run: Annotated[bool, Option("--dry-run", help="Validate and count the cases, and write nothing.")] = False,
    retry_failed: Annotated[bool, Option("--retry-failed", help="Try the failed cases again.")] = False,
    parquet: Annotated[bool, Option("--parquet", help="Write results.parquet too.")] = False,
    plot: Annotated[list[str] | None, Option(metavar="KEY", help="Plot C1 and Mcr against this swept key.")] = None,
    changes: Changes = None,
) -> None:
    """Solve a job for many values of its keys. Running it again resumes it."""
    from ltbfe.batch import _sweep
    from ltbfe.batch._cases import Plan
    from ltbfe.batch._cluster import Where

    plan, folder = Plan(job_keys(job, changes), cases), out or default_folder(job)
    where = Where(None, workers, scheduler, cluster, dict(pairs("--cluster-option", cluster_option)))
    where.check()
    for key in plot or ():
        if key not in plan.labels or key in plan.carried:
            raise InputError(f"--plot: {key!r} is not swept. {choices(key, plan.labels)}")
    _sweep.check(plan)
    print(
        f"{plan.total} cases" + f"; carried through unread: {', '.join(plan.carried)}" * bool(plan.carried), flush=True
    )
    if dry_run:
        _forecast(plan, folder)
        return
    try:
        with progress(plan.total) as update:
            tally = _sweep.run(plan, folder, where, retry_failed=retry_failed, parquet=parquet, progress=update)
    except KeyboardInterrupt:
        print("Interrupted. The finished cases are stored: run the same command to resume.", file=sys.stderr)
        raise typer.Exit(130) from None
    print(
        f"{plan.total - tally.failed} ok, {tally.failed} failed; {tally.computed} computed now. "
        f"See {folder / 'results.csv'}"
    )
    if plot and tally.failed < plan.total:
        _plot(folder, plot)
    if tally.failed:
        print(f"The first failure: {tally.first_error}", file=sys.stderr)
        raise typer.Exit(1)


def _forecast(plan: "Plan", folder: Path) -> None:
    from ltbfe.batch._sweep import forecast

    with progress(plan.total) as update:
        counts, checked, error = forecast(plan, folder, update)
    print(f"{counts['ok']} done, {counts['failed']} failed, {counts['to do']} to do, {counts['invalid']} invalid")
    if checked < plan.total:
        print(f"A sample of {checked} cases was validated.")
    if error:
        raise InputError(error)


def _plot(folder: Path, keys: list[str]) -> None:
    from ltbfe.batch._saved import overview
    from ltbfe.output._plots import save_figure
    from ltbfe.output._sweep_plots import against

    _, table, swept, _ = overview(folder)
    for key in keys:
        for y in (name for name in ("c1", "mcr_kNm") if table[name].notna().any()):
            path = folder / (re.sub(r"\W+", "_", f"{y} by {key}").strip("_") + ".png")
            save_figure(against(table, swept, key, y), path)
            print(f"Saved {path}")
