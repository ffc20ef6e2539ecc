"""ltbfe solve"""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ltbfe._errors import AnalysisError, SetupError
from ltbfe._files import replacing
from ltbfe._folders import protect
from ltbfe.cli._common import AsJson, Changes, JobFile, default_folder, job_keys, top_face_remark
from ltbfe.cli._printing import paragraph, print_table
from ltbfe.cli._progress import heartbeat

if TYPE_CHECKING:
    from ltbfe import Result

_FILES = ("result.json", "modes.vtu", "mode.png", "collapse.vtu", "path.png", "collapse.png")


def solve(
    job: JobFile,
    as_json: AsJson = False,
    out: Annotated[Path | None, typer.Option(help="The result's folder. Default: results/ and the job's name.")] = None,
    changes: Changes = None,
    formulas: Annotated[bool, typer.Option("--formulas", help="Print every formula and design step.")] = False,
) -> None:
    """Find Mcr and the buckled shape of one beam."""
    import ltbfe

    keys, folder = job_keys(job, changes), out or (None if as_json else default_folder(job))
    protect([job], [folder / name for name in _FILES] if folder else [])
    with heartbeat():
        try:
            result = ltbfe.solve(keys)
        except AnalysisError as error:
            _show_path(getattr(error, "path", None))
            raise
        remarks = [] if as_json else top_face_remark(keys, result)
    try:
        if as_json:
            print(json.dumps(result.to_dict(), indent=2, allow_nan=False))
        else:
            _summarise(result, remarks, formulas)
        sys.stdout.flush()
    finally:  # a reader that stops early, such as `head`, must not cost the files
        written = _save(result, folder, keep_other=out is None) if folder else ""
    if not as_json:
        print(f"\nSaved {written} in {folder}")


def _show_path(path: dict[str, list[float]] | None) -> None:
    if path and path["load_factor"]:
        lines = [",".join(f"{value:.6g}" for value in step) for step in zip(*path.values(), strict=True)]
        print("The load path so far:", ",".join(path), *lines, sep="\n", file=sys.stderr)


def _save(result: "Result", folder: Path, keep_other: bool) -> str:
    """Two jobs of one name share a default folder, so there the result that is replaced is kept."""
    from ltbfe.output.stored import other_job

    if (folder / "cases.sqlite").exists():
        print(f"Note: {folder} also holds a sweep, which is left as it is.", file=sys.stderr)
    if keep_other and (other := other_job(folder, result.to_dict()["job"])):
        previous = folder.with_name(f"{folder.name}.previous")
        for name in _FILES:
            (previous / name).unlink(missing_ok=True)
            if (folder / name).exists():
                with replacing(previous / name) as scratch:
                    (folder / name).replace(scratch)
        print(f"Note: {folder} held the result of another job ({other}). That is now in {previous}.", file=sys.stderr)
    result.save(folder)
    written = ["result.json", "modes.vtu", *("collapse.vtu", "steps.pvd") * bool(result.nonlinear)]
    try:
        for show in ("path", "collapse") * bool(result.nonlinear) + ("mode",):
            result.plot(folder / f"{show}.png", show=show)
            written.append(f"{show}.png")
    except SetupError as error:
        print(f"No picture was made. {error}", file=sys.stderr)
    return f"{', '.join(written[:-1])} and {written[-1]}"


def _summarise(result: "Result", remarks: list[str], full: bool) -> None:
    from ltbfe.output.design_tables import design_tables, nonlinear_rows, verdict
    from ltbfe.output.formula_tables import formula_tables
    from ltbfe.output.summary import Summary, beam_rows

    summary = Summary(result.to_dict())
    for failure in summary.failures:
        paragraph(failure, alarming=True)
    print(end="\n" * bool(summary.failures))
    if summary.job.title:
        print(summary.job.title)
    print_table((), beam_rows(summary.job, None if full else 4))
    print()
    print_table((), summary.headline())
    if rows := nonlinear_rows(summary):
        print("\nNonlinear analysis")
        print_table((), rows)
    if (checked := verdict(summary)) and checked.limits:
        print()
        paragraph(f"{checked.word}. {checked.sentence} {' '.join(checked.limits[: 1 + full])}", checked.word == "FAILS")
    for text in [*(f"Warning: {caution}" for caution in summary.cautions), *remarks]:
        paragraph(text)
    steps = [  # a terminal has no room for the numbers
        table._replace(header=("", "value", "clause", "formula"), rows=[(r[0], *r[3:], r[1]) for r in table.rows])
        for table in design_tables(summary) * full
    ]
    for table in filter(None, (summary.modes(), *steps, *formula_tables(summary, full))):
        print()
        if table.rows:
            print(table.title)
            print_table(table.header, table.rows)
        if table.footnote:
            paragraph(table.footnote if table.rows else f"{table.title}: {table.footnote}")
