"""ltbfe view, report and export"""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from ltbfe._errors import InputError, LtbfeError
from ltbfe._folders import protect
from ltbfe.cli._common import Changes, JobFile, Results, job_keys, settings, top_face_remark, warn
from ltbfe.cli._progress import heartbeat

if TYPE_CHECKING:
    from ltbfe import Result

Source = Annotated[Path, Argument(help="A job file, a saved result, or a sweep's folder.", show_default=False)]
Row = Annotated[int | None, Option(help="Of a sweep: the row of results.csv, counted from 1.")]
Mode = Annotated[int | None, Option(help="A listed mode, counted from 1. Default: the member mode.")]


def _open(source: Path, row: int | None, changes: list[str] | None) -> "tuple[Result, dict[str, Any] | None]":
    """The result, and the keys of its job if it was solved now. Its warnings are printed."""
    from ltbfe import Result, solve
    from ltbfe.batch import row_job, row_warnings, sweep_folder
    from ltbfe.job import read_job, read_keys, with_changes
    from ltbfe.output.stored import is_result

    folder, keys, of_row = sweep_folder(source), None, []
    if row is not None:
        if folder is None:
            raise InputError(f"--row: {source} is not a sweep's folder.")
        keys, of_row = with_changes(row_job(folder, row), settings(changes)), row_warnings(folder, row)
    elif folder:
        raise InputError(f"--row: {source} is a sweep. Say which of its rows.")
    elif not is_result(source):
        keys = job_keys(source, changes)
    elif changes:
        keys = with_changes(read_keys(read_job(Result.load(source).to_dict()["job"])), settings(changes))
    result = Result.load(source) if keys is None else solve(keys)._with_warnings(of_row)
    for warning in result.warnings:
        warn(warning)
    return result, keys


@contextmanager
def _writing(source: Path, to: Path | None) -> Iterator[None]:
    protect([source], [to] if to else [])
    existed = bool(to and to.exists())
    with heartbeat() if to else nullcontext():
        yield
    if to:
        print(f"Saved {to}" + ", in place of the file that was there" * existed)


def view(
    source: Source,
    to: Annotated[Path | None, Option(help="Write a .png, or an animated .gif, and open no window.")] = None,
    show: Annotated[str, Option(help="mode, modes (one sheet), stress or diagrams; collapse or path.")] = "mode",
    mode: Mode = None,
    row: Row = None,
    changes: Changes = None,
) -> None:
    """Look at the buckling modes, in a window or as pictures."""
    with _writing(source, to):
        _open(source, row, changes)[0].plot(to, mode, show)


def report(
    source: Source,
    to: Annotated[Path, Option(metavar="FILE.html", help="The page to write.", show_default=False)],
    row: Row = None,
    changes: Changes = None,
    plot: Annotated[
        list[str] | None, Option(metavar="KEY", help="Of a sweep: a key to plot against, or KEY,KEY.")
    ] = None,
    results: Results = None,
) -> None:
    """Write a calculation report, or a sweep's plots and table, as one HTML file."""
    from ltbfe._files import write_text
    from ltbfe.batch import overview, sweep_folder
    from ltbfe.output.report import result_page

    if to.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"--to: {to.name} must end in .html.")
    with _writing(source, to):
        if row is None and (folder := sweep_folder(source)):
            from ltbfe.output.sweep_report import sweep_page

            if changes:
                raise InputError("--set: a sweep's report solves nothing. Add --row, or run the sweep with --set.")
            page = sweep_page(overview(folder, results or ()), plot, results)
        elif plot or results:
            raise InputError("--plot and --result: they are for the report of a whole sweep.")
        else:
            result, keys = _open(source, row, changes)
            page = (
                result_page(result, _finer(result), top_face_remark(keys, result))
                if keys
                else result_page(result, None)
            )
        write_text(to, page)


def _finer(result: "Result") -> dict[str, Any] | None:
    """The figures after one refinement, unless the job was refined already or it cannot be."""
    from ltbfe import solve
    from ltbfe.job import with_changes

    if result.mesh["estimated_error"] is not None:
        return None
    try:
        return solve(with_changes(result.to_dict()["job"], [("model.tolerance", 0.2), ("nonlinear", False)])).to_dict()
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
    abaqus: Annotated[bool, Option("--abaqus", help="Write the deck for Abaqus, which was not tried.")] = False,
) -> None:
    """Write the model for other programs."""
    from ltbfe.job import read_job
    from ltbfe.output import export as exporting

    with _writing(job, to):
        for warning in exporting.export(read_job(job_keys(job, changes)), to, imperfection, mode, abaqus):
            warn(warning)
