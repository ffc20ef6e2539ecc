"""ltbfe solve"""

import json
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from ltbfe._errors import SetupError
from ltbfe.cli._common import AsJson, Changes, JobFile, default_folder, job_keys, paragraph, print_table


def solve(
    job: JobFile,
    as_json: AsJson = False,
    out: Annotated[Path | None, typer.Option(help="The result's folder. Default: results/ and the job's name.")] = None,
    changes: Changes = None,
) -> None:
    """Find Mcr and the buckled shape of one beam."""
    from ltbfe import _result

    result = _result.solve(job_keys(job, changes))
    if as_json:
        print(json.dumps(result.to_dict(), indent=2, allow_nan=False))
    else:
        _summarise(result.to_dict())
    folder = out or (None if as_json else default_folder(job))
    if folder is None:
        return
    sys.stdout.flush()
    result.save(folder)
    written = "result.json, modes.vtu and mode.png"
    try:
        (folder / "mode.png").unlink(missing_ok=True)  # an old picture must not stand beside new numbers
        result.plot(folder / "mode.png")
    except SetupError as error:
        written = "result.json and modes.vtu"
        print(f"No picture was made. {error}", file=sys.stderr)
    if not as_json:
        print(f"\nSaved {written} in {folder}")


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
