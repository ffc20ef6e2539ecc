"""Options and steps that several commands share."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ltbfe._errors import InputError, LtbfeError

if TYPE_CHECKING:
    from ltbfe import Result

JobFile = Annotated[Path, typer.Argument(help="A job file, TOML or JSON.", show_default=False)]
Changes = Annotated[
    list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Change a job key, as in loads.0.value=12.")
]
Results = Annotated[
    list[str] | None, typer.Option("--result", metavar="COLUMN", help="The column of results.csv to plot.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print only JSON, and write files only where --out is given.")]


def pairs(option: str, texts: list[str] | None) -> list[tuple[str, Any]]:
    from ltbfe.job import parse_value

    found = []
    for text in texts or ():
        key, equals, value = text.partition("=")
        if not equals:
            raise InputError(f"{option}: {text!r} must have the form KEY=VALUE.")
        found.append((key.strip(), parse_value(value)))
    return found


def settings(changes: list[str] | None) -> list[tuple[str, Any]]:
    """What `--set` was given, with a warning for one that a later one undoes."""
    from ltbfe.job import overrides

    found = pairs("--set", changes)
    for index, (key, _) in enumerate(found):
        if later := next((other for other, _ in found[index + 1 :] if overrides(other, key)), None):
            warn(f"--set {key} has no effect: a later --set {later} overrides it.")
    return found


def job_keys(job: Path, changes: list[str] | None) -> dict[str, Any]:
    from ltbfe.job import read_keys, with_changes

    if job.suffix.lower() in (".csv", ".xlsx"):
        raise InputError(f"{job}: this is a table of beams, not a job. Run it with: ltbfe sweep {job}")
    return with_changes(read_keys(job), settings(changes))


def default_folder(name: Path) -> Path:
    return Path("results", name.stem)


def warn(text: str) -> None:
    print(f"Warning: {text}", file=sys.stderr)


def top_face_remark(keys: dict[str, Any], result: "Result") -> list[str]:
    """If a load's height was left to the default, a sentence on what the top face would give."""
    from ltbfe import solve
    from ltbfe.job import Display, figure, read_job, with_changes

    job = read_job(keys)
    if not (
        defaults := [
            n
            for n, load in enumerate(job.loads)
            if hasattr(load, "height")
            and "height" not in load.model_fields_set
            and getattr(load, "name", "") != "end_moments"
        ]
    ):
        return []
    try:
        on_top = solve(
            with_changes(keys, [("nonlinear", False), *((f"loads.{index}.height", "top") for index in defaults)])
        )
    except LtbfeError:
        return []
    moment = Display(job.display_units).result(on_top.mcr_kNm, "moment")
    return [
        f"A load with no `height` acts at the shear centre. On the top face it would give Mcr = {moment}, "
        f"and a load factor of {figure(on_top.load_factor)}."
    ]
