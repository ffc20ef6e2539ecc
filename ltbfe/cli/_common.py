"""Options and printing that several commands share."""

import shutil
import sys
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from ltbfe._errors import InputError

JobFile = Annotated[Path, typer.Argument(help="A job file, TOML or JSON.", show_default=False)]
Changes = Annotated[
    list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Change a job key, as in loads.0.value=12.")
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


def job_keys(job: Path, changes: list[str] | None) -> dict[str, Any]:
    from ltbfe.job import read_keys, with_changes

    return with_changes(read_keys(job), pairs("--set", changes))


def default_folder(name: Path) -> Path:
    return Path("results", name.stem)


def paragraph(text: str) -> None:
    print(textwrap.fill(text, min(shutil.get_terminal_size((110, 24)).columns, 110), subsequent_indent="  "))


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """Columns of numbers are set to the right. Cells are plain text, never markup."""
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=None, show_header=any(header), pad_edge=False, header_style="dim")
    for index in range(len(header or rows[0])):
        numeric = index and all(row[index].strip("+-%.,0123456789e") == "" for row in rows)
        table.add_column(header[index] if header else "", justify="right" if numeric else "left", overflow="fold")
    for row in rows:
        table.add_row(*map(Text, row), style="red" if {"UNSAFE", "NEW"} & set(row) else None)
    console = Console(width=None if sys.stdout.isatty() else 160)
    with console.capture() as captured:
        console.print(table)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))
