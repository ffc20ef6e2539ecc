"""Private. Cases from a sweep, the result store, and running them. The only importer of dask."""

from ltbfe.batch._cases import Plan
from ltbfe.batch._cluster import Where
from ltbfe.batch._saved import Overview, Remark, overview, records, row_job, row_warnings, sweep_folder, swept_keys
from ltbfe.batch._store import opened
from ltbfe.batch._sweep import check, forecast, run, sweep

__all__ = [
    "Overview", "Plan", "Remark", "Where", "check", "forecast", "opened", "overview", "records", "row_job",
    "row_warnings", "run", "sweep", "sweep_folder", "swept_keys",
]  # fmt: skip
