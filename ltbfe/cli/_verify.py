"""ltbfe verify"""

import json
from pathlib import Path
from typing import Annotated

import typer

from ltbfe.cli._common import AsJson
from ltbfe.cli._printing import paragraph, print_table


def verify(
    name: Annotated[str | None, typer.Argument(help="One set, printed in full. Default: a summary of all.")] = None,
    as_json: AsJson = False,
    out: Annotated[Path | None, typer.Option(help="Write each set's table to this folder.")] = None,
) -> None:
    """Recompute the published values that ship with ltbfe. Exits 1 on any new disagreement."""
    from ltbfe import verification

    reports = verification.run(name)
    if out:
        for report in reports:
            report.write(out)
    passed = not any(report.tally("NEW") for report in reports)
    if as_json:
        print(json.dumps({"passed": passed, "sets": [report.to_dict() for report in reports]}, indent=2))
    else:
        for report in reports:
            print(f"\n{report.name}: {report.source}")
            rows = [row for row in report.rows if name or row.status != "ok"]
            if rows:
                print_table(("case", "published", "computed", "deviation", "", "why"), [row.cells() for row in rows])
            for label, reason in report.reasons().items():
                paragraph(f"{label}: {reason}")
        print()
        print_table(verification.SUMMARY, [report.summary() for report in reports])
        print("\nPassed: no new disagreement." if passed else "\nFAILED: there are new disagreements, marked NEW.")
    if not passed:
        raise typer.Exit(1)
