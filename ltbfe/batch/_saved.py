"""Reading a finished sweep's folder."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from ltbfe._errors import InputError, choices
from ltbfe.batch._store import STORE, Store, opened
from ltbfe.batch._tables import data_frame, input_names, table
from ltbfe.batch._verdicts import COLUMNS, Verdicts, verdicts
from ltbfe.job import lookup, with_changes

_MOST_KINDS = 200  # of warnings that are told apart
_MOST_ROWS = 6  # that are named for each


class Remark(NamedTuple):
    """Rows whose warning or error differs in its numbers alone."""

    text: str  # as the first of them has it
    rows: int
    first_rows: tuple[int, ...]  # from 1
    varies: bool = False

    def __str__(self) -> str:
        if self.rows == 1:
            return f"Row {self.first_rows[0]}: {self.text}"
        more = f" and {self.rows - len(self.first_rows):,} more" * (self.rows > len(self.first_rows))
        which = f" (The figures are those of row {self.first_rows[0]}.)" * self.varies
        return f"Rows {', '.join(map(str, self.first_rows))}{more}: {self.text}{which}"


class Overview(NamedTuple):
    title: str
    table: Any  # a DataFrame of the columns that plots and reports use, with a line for each warning
    swept: list[str]
    carried: list[str]
    job: dict[str, Any]  # the base job's keys
    reading: list[tuple[str, str]]  # how each column of the table of cases was read
    warnings: list[Remark]
    errors: list[Remark]
    verdicts: Verdicts | None = None


def swept_keys(text: str, swept: list[str]) -> list[str]:
    """The one swept key that the text names, or the two that it has with a comma between them."""
    names = [text] if text in swept else [name.strip() for name in text.split(",")]
    for name in names:
        if name not in swept:
            raise InputError(f"--plot: {name!r} is not swept. {choices(name, swept)}")
    if len(names) > 2 or len(set(names)) < len(names):
        raise InputError(f"--plot: {text!r} must be one key, or two different ones for a map.")
    return names


def verdicts_of(store: Store) -> Verdicts | None:
    mark = input_names(store.description).get(store.description["mark"], "")
    return verdicts(records(store, mark, *COLUMNS), store.description, mark)


def sweep_folder(path: Path) -> Path | None:
    """The sweep's folder, if `path` is that or its table."""
    folder = path.parent if path.name in ("results.csv", "results.parquet", STORE) else path
    return folder if (folder / STORE).is_file() else None


def row_job(folder: Path, row: int) -> dict[str, Any]:
    """The job of a row of results.csv, counted from 1."""
    with opened(folder) as store:
        return with_changes(store.description["job"], store.changes(row))


def row_warnings(folder: Path, row: int) -> list[str]:
    """The warnings about how a row was read."""
    with opened(folder) as store:
        return [*store.description["warnings"], *next(islice(store.rows(), row - 1, None))[-1]]


def records(store: Store, *names: str) -> Iterator[dict[str, Any]]:
    """These columns of each row, with a line for each warning."""
    header, rows = table(store, "\n")
    places = {name: header.index(name) for name in names if name in header}
    return ({name: row[place] for name, place in places.items()} for row in rows)


def remarks(store: Store) -> tuple[list[Remark], list[Remark]]:
    """The sweep's warnings and its errors, each grouped by cause, in order of first appearance."""
    groups: tuple[dict[str, Remark], ...] = {}, {}
    for number, row in enumerate(records(store, "warnings", "error"), 1):
        for found, texts in zip(groups, (row["warnings"], row["error"]), strict=True):
            for text in texts.splitlines():
                cause = re.sub(r"[-+]?\d[\d.,e+-]*", "#", text)
                cause = cause if cause in found or len(found) < _MOST_KINDS else ""
                first = found.get(cause) or Remark(text if cause else "Others: see results.csv.", 0, ())
                rows = (*first.first_rows, number)[:_MOST_ROWS]
                found[cause] = Remark(first.text, first.rows + 1, rows, first.varies or text != first.text)
    return list(groups[0].values()), list(groups[1].values())


def overview(folder: Path, wanted: Sequence[str] = ()) -> Overview:
    """The `wanted` columns are kept, however bulky their kind."""
    with opened(folder) as store:
        description = store.description
        names = input_names(description)
        bulky = ("methods.", "modes.", "section.")
        frame = data_frame(
            store,
            lambda n: n in (*names.values(), *wanted) or n.endswith("ratio_to_shell") or not n.startswith(bulky),
            "\n",
        )
        (warnings, errors), checked = remarks(store), verdicts_of(store)
    carried = [names[name] for name in description["carried"]]
    title = str(lookup(description["job"], "title") or folder.resolve().name)
    swept = [name for name in names.values() if name not in carried]
    return Overview(title, frame, swept, carried, description["job"], description["reading"], warnings, errors, checked)
