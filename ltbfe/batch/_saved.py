"""Reading a finished sweep's folder."""

from pathlib import Path
from typing import Any

from ltbfe.batch._store import STORE, opened
from ltbfe.batch._tables import data_frame, input_names
from ltbfe.job import with_changes
from ltbfe.job._fields import lookup


def sweep_folder(path: Path) -> Path | None:
    """The sweep's folder, if `path` is that or its table."""
    folder = path.parent if path.name in ("results.csv", "results.parquet", STORE) else path
    return folder if (folder / STORE).is_file() else None


def row_job(folder: Path, row: int) -> dict[str, Any]:
    """The job of a row of results.csv, counted from 1."""
    with opened(folder) as store:
        return with_changes(store.description["job"], store.changes(row))


def overview(folder: Path) -> tuple[str, Any, list[str], list[str]]:
    """The title, the columns that plots and reports use, and the names of the swept and the carried ones."""
    with opened(folder) as store:
        description = store.description
        names = input_names(description)
        bulky = ("methods.", "modes.", "section.", "warnings")
        table = data_frame(
            store, lambda n: n in names.values() or n.endswith("ratio_to_shell") or not n.startswith(bulky)
        )
    carried = [names[name] for name in description["carried"]]
    title = str(lookup(description["job"], "title") or folder.resolve().name)
    return title, table, [name for name in names.values() if name not in carried], carried
