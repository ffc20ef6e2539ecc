"""ltbfe solve"""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ltbfe._errors import SetupError
from ltbfe.cli._common import AsJson, Changes, JobFile, default_folder, job_keys, paragraph, print_table

if TYPE_CHECKING:
    from ltbfe._result import Result


def solve(
    job: JobFile,
    as_json: AsJson = False,
    out: Annotated[Path | None, typer.Option(help="The result's folder. Default: results/ and the job's name.")] = None,
    changes: Changes = None,
) -> None:
    """Find Mcr and the buckled shape of one beam."""
    from ltbfe import _result

    result = _result.solve(job_keys(job, changes))
    folder = out or (None if as_json else default_folder(job))
    try:
        if as_json:
            print(json.dumps(result.to_dict(), indent=2, allow_nan=False))
        else:
            _summarise(result.to_dict())
        sys.stdout.flush()
    finally:  # a reader that stops early, such as `head`, must not cost the files
        written = _save(result, folder) if folder else ""
    if not as_json:
        print(f"\nSaved {written} in {folder}")


def _save(result: "Result", folder: Path) -> str:
    result.save(folder)
    try:
        (folder / "mode.png").unlink(missing_ok=True)  # an old picture must not stand beside new numbers
        result.plot(folder / "mode.png")
    except SetupError as error:
        print(f"No picture was made. {error}", file=sys.stderr)
        return "result.json and modes.vtu"
    return "result.json, modes.vtu and mode.png"


def _summarise(figures: dict[str, Any]) -> None:
    from ltbfe.output import _summary

    print("\n".join(filter(None, [figures["job"]["title"], _summary.describe(figures["job"])])) + "\n")
    print_table((), _summary.headline(figures))
    for warning in figures["warnings"]:
        print()
        paragraph(f"Warning: {warning}")
    for table in _summary.tables(figures):
        print(f"\n{table.title}")
        if table.rows:
            print_table(table.header, table.rows)
        if table.footnote:
            paragraph(table.footnote)
