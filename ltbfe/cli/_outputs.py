"""ltbfe view, report and export"""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from ltbfe._errors import InputError, LtbfeError
from ltbfe.cli._common import Changes, JobFile, job_keys, pairs

if TYPE_CHECKING:
    from ltbfe._result import Result

Source = Annotated[Path, Argument(help="A job file, a saved result, or a sweep's folder.", show_default=False)]
Row = Annotated[int | None, Option(help="Of a sweep: the row of results.csv, counted from 1.")]
Mode = Annotated[int | None, Option(help="A listed mode, counted from 1. Default: the member mode.")]


def _open(source: Path, row: int | None, changes: list[str] | None) -> "Result | dict[str, Any]":
    """A saved result as it is, or the keys of the job to solve."""
    from ltbfe._result import Result
    from ltbfe.batch._saved import row_job, sweep_folder
    from ltbfe.job import with_changes
    from ltbfe.output._stored import is_result

    folder = sweep_folder(source)
    if row is not None:
        if folder is None:
            raise InputError(f"--row: {source} is not a sweep's folder.")
        return with_changes(row_job(folder, row), pairs("--set", changes))
    if folder:
        raise InputError(f"--row: {source} is a sweep. Say which of its rows.")
    if not is_result(source):
        return job_keys(source, changes)
    saved = Result.load(source)
    return with_changes(saved.to_dict()["job"], pairs("--set", changes)) if changes else saved


def view(
    source: Source,
    to: Annotated[Path | None, Option(help="Write a .png, or an animated .gif, and open no window.")] = None,
    show: Annotated[str, Option(help="With --to: mode, modes (one sheet), stress or diagrams.")] = "mode",
    mode: Mode = None,
    row: Row = None,
    changes: Changes = None,
) -> None:
    """Look at the buckling modes, in a window or as pictures."""
    from ltbfe._result import solve

    opened = _open(source, row, changes)
    (solve(opened) if isinstance(opened, dict) else opened).plot(to, mode, show)
    if to:
        print(f"Saved {to}")


def report(
    source: Source,
    to: Annotated[Path, Option(metavar="FILE.html", help="The page to write.", show_default=False)],
    row: Row = None,
    changes: Changes = None,
) -> None:
    """Write a calculation report, or a sweep's plots and table, as one HTML file."""
    from ltbfe._files import write_text
    from ltbfe._result import solve
    from ltbfe.batch._saved import overview, sweep_folder
    from ltbfe.output._report import result_page, sweep_page

    if to.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"--to: {to.name} must end in .html.")
    if row is None and (folder := sweep_folder(source)):
        page = sweep_page(*overview(folder))
    elif isinstance(opened := _open(source, row, changes), dict):
        result = solve(opened)
        page = result_page(result, _finer(result))
    else:
        page = result_page(opened, None)
    write_text(to, page)
    print(f"Saved {to}")


def _finer(result: "Result") -> dict[str, Any] | None:
    """The figures after one refinement, unless the job was refined already or it cannot be."""
    from ltbfe._result import solve
    from ltbfe.job import with_changes

    if result.mesh["estimated_error"] is not None:
        return None
    try:
        return solve(with_changes(result.to_dict()["job"], [("model.tolerance", 0.2)])).to_dict()
    except LtbfeError:
        return None


def export(
    job: JobFile,
    to: Annotated[
        Path, Option(metavar="FILE", help="A mesh (.msh, .vtu) or a CalculiX deck (.inp).", show_default=False)
    ],
    imperfection: Annotated[str | None, Option(help="Move the nodes by the mode, this far: L/1000, or mm.")] = None,
    mode: Mode = None,
    changes: Changes = None,
) -> None:
    """Write the model for other programs."""
    from ltbfe.job import read_job
    from ltbfe.output import _export

    for warning in _export.export(read_job(job_keys(job, changes)), to, imperfection, mode):
        print(f"Warning: {warning}", file=sys.stderr)
    print(f"Saved {to}")
