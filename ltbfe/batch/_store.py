"""The sweep folder's one file of record: an SQLite database, written by the client alone.

`outcomes` holds every case ever finished, by its hash. `rows` lists the last completed sweep's cases
in order, and `next_rows` those of the one that is running. Format 1 had no warnings in `rows`.
"""

import json
import sqlite3
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Any

from ltbfe._errors import InputError, LtbfeError
from ltbfe._version import SWEEP_FORMAT
from ltbfe.batch._cases import Case, Plan, plain_json
from ltbfe.batch._locks import has_locks, sole_writer
from ltbfe.batch._outcome import Outcome

STORE = "cases.sqlite"
_ROWS = "(position INTEGER PRIMARY KEY, key BLOB, labels TEXT, changes TEXT, warnings TEXT)"
_SCHEMA = f"""
BEGIN;
CREATE TABLE outcomes (key BLOB PRIMARY KEY, error TEXT, layout INTEGER, figures BLOB);
CREATE TABLE layouts (id INTEGER PRIMARY KEY, columns TEXT UNIQUE);
CREATE TABLE sweep (description TEXT);
CREATE TABLE rows {_ROWS};
PRAGMA user_version = {SWEEP_FORMAT};
COMMIT;
"""
_JOINED = "FROM rows JOIN outcomes USING (key)"


class Store:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._db = database
        self._layouts: dict[str, int] = {}

    def status(self, key: bytes) -> str | None:
        """ "ok" or "failed", or None if the case has not been run."""
        found = self._db.execute("SELECT error FROM outcomes WHERE key = ?", (key,)).fetchone()
        return found and ("failed" if found[0] else "ok")

    @property
    def empty(self) -> bool:
        return self._db.execute("SELECT 1 FROM outcomes LIMIT 1").fetchone() is None

    def begin(self) -> None:
        self._db.executescript(f"DROP TABLE IF EXISTS next_rows; CREATE TABLE next_rows {_ROWS};")

    def list_row(self, case: Case) -> None:
        row = case.position, case.key, plain_json(case.labels), plain_json(case.changes), "\n".join(case.warnings)
        self._db.execute("INSERT INTO next_rows VALUES (?, ?, ?, ?, ?)", row)

    def add(self, key: bytes, outcome: Outcome) -> None:
        if outcome.columns not in self._layouts:
            self._db.execute("INSERT OR IGNORE INTO layouts (columns) VALUES (?)", (outcome.columns,))
            found = self._db.execute("SELECT id FROM layouts WHERE columns = ?", (outcome.columns,))
            self._layouts[outcome.columns] = found.fetchone()[0]
        error = outcome.error.encode(errors="replace").decode()
        row = key, error, self._layouts[outcome.columns], zlib.compress(outcome.values.encode(), 1)
        self._db.execute("INSERT OR REPLACE INTO outcomes VALUES (?, ?, ?, ?)", row)

    def commit(self) -> None:
        self._db.commit()

    def finish(self, plan: Plan) -> None:
        """Make the running sweep the folder's own."""
        description: dict[str, Any] = {
            "job": plan.base,
            "labels": plan.labels,
            "carried": plan.carried,
            "warnings": plan.warnings,
        }
        description["reading"] = list(plan.table.reading())
        description["mark"] = next((column.name for column in plan.table.columns if column.meaning == "mark"), "")
        self._db.execute("DELETE FROM sweep")
        self._db.execute("INSERT INTO sweep VALUES (?)", (plain_json(description),))
        self._db.execute(f"PRAGMA user_version = {SWEEP_FORMAT}")
        self._db.execute("DROP TABLE rows")
        self._db.execute("ALTER TABLE next_rows RENAME TO rows")
        self._db.commit()

    @property
    def description(self) -> dict[str, Any]:
        """The base `job`, the names of the input columns (`labels`), those of them only `carried`, how the table
        was read (`reading`), the column with each beam's `mark`, and the `warnings` that hold for every row.
        """
        found = self._db.execute("SELECT description FROM sweep").fetchone()
        if found is None:
            raise InputError("The sweep in this folder has not finished. Run it again to resume it.")
        return {"warnings": [], "reading": [], "mark": ""} | json.loads(found[0])

    @property
    def finished(self) -> bool:
        return self._db.execute("SELECT 1 FROM sweep").fetchone() is not None

    def lists(self, sample: Iterable[Case], total: int) -> bool:
        """Whether the last completed sweep had this many cases, and these among them."""
        if self._db.execute("SELECT COUNT(*) FROM rows").fetchone() != (total,):
            return False
        query = "SELECT key FROM rows WHERE position = ?"
        return all(self._db.execute(query, (case.position,)).fetchone() == (case.key,) for case in sample)

    def layouts(self) -> dict[int, list[str]]:
        """The lists of columns that the sweep's rows have."""
        found = self._db.execute(f"SELECT id, columns FROM layouts WHERE id IN (SELECT layout {_JOINED})")
        return {number: json.loads(columns) for number, columns in found}

    def rows(self) -> Iterable[tuple[list[Any], str, int, list[Any], list[str]]]:
        """Labels, error, layout, figures and the row's own warnings, in the order of the results."""
        has_warnings = self._db.execute("SELECT 1 FROM pragma_table_info('rows') WHERE name = 'warnings'").fetchone()
        columns = f"labels, error, layout, figures, {'warnings' if has_warnings else 'NULL'}"
        for labels, error, layout, figures, own in self._db.execute(f"SELECT {columns} {_JOINED} ORDER BY position"):
            yield json.loads(labels), error, layout, json.loads(zlib.decompress(figures)), (own or "").splitlines()

    def changes(self, row: int) -> list[tuple[str, Any]]:
        """What the row, counted from 1, changes in the base job."""
        (count,) = self._db.execute("SELECT COUNT(*) FROM rows").fetchone()
        if not 1 <= row <= count:
            raise InputError(f"row: the sweep has rows 1 to {count:,}, not {row}.")
        return json.loads(self._db.execute("SELECT changes FROM rows WHERE position = ?", (row - 1,)).fetchone()[0])


@contextmanager
def opened(folder: Path, writing: bool = False) -> Iterator[Store]:
    """The folder's store. To a reader, a folder without one is empty, and is left as it is."""
    path = folder / STORE
    try:
        with ExitStack() as stack:
            if writing:
                folder.mkdir(parents=True, exist_ok=True)
                stack.enter_context(sole_writer(folder))
            stored = writing or (path.exists() and path.stat().st_size > 0)
            address = path.absolute().as_uri() + "?vfs=unix-none" * (not has_locks(folder)) if stored else ":memory:"
            database = stack.enter_context(closing(sqlite3.connect(address, timeout=600, uri=True)))
            (version,) = database.execute("PRAGMA user_version").fetchone()
            if version > SWEEP_FORMAT:
                raise InputError(f"{path}: format {version} needs a newer ltbfe than this one.")
            if not version:
                database.executescript(_SCHEMA)
            yield Store(database)
    except sqlite3.OperationalError as error:
        raise LtbfeError(
            f"Cannot write {path}: {error}. Is the disk full? The cases stored so far are safe: run again to resume."
        ) from None
    except sqlite3.DatabaseError as error:
        raise InputError(f"{path}: this is not a whole sweep store ({error}).") from None
    except (NotADirectoryError, FileExistsError, PermissionError) as error:
        raise InputError(f"{folder}: cannot be used as the sweep's folder: {error.strerror}.") from None
