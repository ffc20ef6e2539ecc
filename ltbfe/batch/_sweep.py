"""Running a sweep: skip what is stored, compute the rest, and write the table."""

import json
import logging
import os
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, closing
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from ltbfe._errors import InputError
from ltbfe._folders import protect, renewing
from ltbfe.batch._cases import Case, Plan, plain_json
from ltbfe.batch._cluster import Where, connected
from ltbfe.batch._outcome import Outcome
from ltbfe.batch._saved import Remark, remarks, verdicts_of
from ltbfe.batch._store import STORE, Store, opened
from ltbfe.batch._tables import data_frame, require_parquet, write_csv, write_parquet
from ltbfe.batch._verdicts import write_workbook
from ltbfe.job import JobLike

FULL_CHECK = 20_000  # a dry run of more cases than this, with nothing stored, validates a sample
_SAMPLE = 2000
_LONG_WAIT = 30.0  # seconds
_DERIVED = ("results.parquet", "results.xlsx", "*_by_*.png")  # the files that are made from the table
_LOG = logging.getLogger("ltbfe")

# Cases finished (stored before, or computed now), those of them computed now, and a remark.
Progress = Callable[[int, int, str], None]


class Tally(NamedTuple):
    computed: int
    failed: int
    warnings: list[Remark]
    errors: list[Remark]


class Forecast(NamedTuple):
    counts: Counter[str]  # of "ok", "failed", "invalid" and "to do"
    checked: int
    first_error: str


def _silent(finished: int, computed: int, remark: str) -> None:
    """The default `Progress`."""


def _logging_waits() -> Progress:
    """Logs what a sweep has been waiting for, whenever nothing has finished for a while."""
    last, since = -1, time.monotonic()

    def update(finished: int, _: int, remark: str) -> None:
        nonlocal last, since
        if finished == last and remark and time.monotonic() - since > _LONG_WAIT:
            _LOG.warning(f"The sweep stands at {finished:,} cases: {remark}.")
        elif finished == last:
            return
        last, since = finished, time.monotonic()

    return update


def check(plan: Plan) -> None:
    """Refuse a sweep in which nothing is valid: that is a fault of the job, not of its cases."""
    if all(case.error for case in plan.sample(_SAMPLE)):
        raise InputError(plan.case(0).error or next(plan.sample(_SAMPLE)).error)


def forecast(plan: Plan, folder: Path, progress: Progress = _silent) -> Forecast:
    counts: Counter[str] = Counter()
    error = ""
    with opened(folder) as store:
        for case in plan.sample(_SAMPLE) if plan.total > FULL_CHECK and store.empty else plan:
            counts["invalid" if case.error else store.status(case.key) or "to do"] += 1
            error = error or case.error
            progress(counts.total(), counts.total(), "")
    checked = counts.total()
    counts["to do"] += plan.total - checked
    return Forecast(counts, checked, error)


def run(
    plan: Plan,
    folder: Path,
    where: Where,
    *,
    retry_failed: bool = False,
    parquet: bool = False,
    progress: Progress = _silent,
) -> Tally:
    where.check()
    check(plan)
    if parquet:
        require_parquet()
    protect(plan.inputs, [folder / name for name in ("results.csv", "results.parquet", "results.xlsx", STORE)])
    with opened(folder, writing=True) as store:
        _announce_replacement(plan, store, folder)
        store.begin()
        computed = _compute(plan, store, where, retry_failed, progress)
        store.finish(plan)
        with renewing(folder / "results.csv", _DERIVED):
            write_csv(store, folder / "results.csv")
        if parquet:
            write_parquet(store, folder / "results.parquet")
        if checked := verdicts_of(store):
            write_workbook(checked, folder / "results.xlsx")
        warnings, errors = remarks(store)
        return Tally(computed, sum(error.rows for error in errors), warnings, errors)


def _announce_replacement(plan: Plan, store: Store, folder: Path) -> None:
    if not store.finished:
        if (folder / "results.csv").exists():
            _LOG.warning(f"{folder / 'results.csv'} is not from a sweep in this folder, and will be replaced.")
    elif store.description["job"] != json.loads(plain_json(plan.base)) or not store.lists(
        plan.sample(_SAMPLE), plan.total
    ):
        _LOG.warning(
            f"{folder} holds the table of other cases, which will be replaced. Their results stay stored: "
            "running that sweep again brings its table back."
        )


def _compute(plan: Plan, store: Store, where: Where, retry_failed: bool, progress: Progress) -> int:
    pending: set[bytes] = set()
    skipped = computed = 0

    def to_do() -> Iterator[Case]:
        nonlocal skipped
        for case in plan:
            store.list_row(case)
            status = store.status(case.key)
            if case.error:
                store.add(case.key, Outcome(case.error))
            elif case.key not in pending and (status is None or (status == "failed" and retry_failed)):
                pending.add(case.key)
                yield case
                continue
            skipped += 1
            progress(skipped + computed, computed, "")

    def tell() -> None:
        progress(skipped + computed, computed, watch.remark)

    cases = to_do()
    if (first := next(cases, None)) is None:
        return 0
    with connected(where, plan.total) as (client, queue):
        # These load dask, which `connected` does only after it has set the workers loading theirs.
        from ltbfe.batch._dispatch import dispatch
        from ltbfe.batch._watch import Watch

        watch = Watch(client, queue)
        with closing(dispatch(client, watch, chain([first], cases), plan.total - skipped, tell)) as batches:
            for outcomes in batches:
                for case, outcome in outcomes:
                    store.add(case.key, outcome)
                    pending.remove(case.key)
                store.commit()
                computed += len(outcomes)
                tell()
    return computed


def sweep(
    job: JobLike | None = None,
    *,
    cases: str | os.PathLike[str] | None = None,
    out: str | os.PathLike[str] | None = None,
    client: Any = None,
    workers: int | None = None,
    scheduler: str | None = None,
    cluster: str | None = None,
    cluster_options: Mapping[str, Any] | None = None,
    retry_failed: bool = False,
    parquet: bool = False,
) -> Any:
    """Solve every case of a job's `sweep`, or of the table `cases`, and return a pandas DataFrame.

    A schedule of beams needs no job: give its path as `job`, or as `cases`. Each row's warnings are
    in the column "warnings", and those that hold for all rows are logged too.

    With `out`, results are kept in that folder as they arrive, and a second call resumes. Cases run
    on the dask `client`, at the `scheduler`'s address or file, through the `cluster` queue ("slurm" or
    "pbs"), or else on `workers` local processes. A case that fails becomes a row with its reason.
    """
    plan = Plan(job, None if cases is None else Path(cases))
    for warning in plan.warnings:
        _LOG.warning(warning)
    if parquet and out is None:
        raise InputError("parquet: it needs `out`, the folder to write to.")
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()) if out is None else out)
        run(
            plan,
            folder,
            Where(client, workers, scheduler, cluster, cluster_options),
            retry_failed=retry_failed,
            parquet=parquet,
            progress=_logging_waits(),
        )
        with opened(folder) as store:
            return data_frame(store)
