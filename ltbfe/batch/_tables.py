"""A sweep's table, as CSV, Parquet or a DataFrame."""

import csv
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from ltbfe._errors import SetupError
from ltbfe._files import replacing
from ltbfe.batch._cases import plain_json
from ltbfe.batch._store import Store

_ALWAYS = ("load_factor", "mcr_kNm", "c1", "kind")
_ORDER = (*_ALWAYS, "beam_theory", "design", "mesh", "warnings", "modes", "section", "methods")
_TEXT = (
    "status",
    "error",
    "kind",
    "warnings",
    "note",
    "code",
    "fabrication",
    "class_by",
    "curve",
    "method",
    "ended_by",
    "shape",
    "residual_stress",
    "steel",
)
_FLAGS = ("applicable", "passes")
# Columns that the first release did not have come last, so that the others keep their places.
_LAST = (
    "design.med_kNm",
    "design.utilisation",
    "design.passes",
    "design.applicable",
    "design.note",
    "section.Iyz",
    "section.y",
    "unmixed",
    "deflection",
    "solved",
    "design.from_m",
    "design.to_m",
    "design.by_code_factors.utilisation",
    "nonlinear",
)


def input_names(description: dict[str, Any]) -> dict[str, str]:
    """The name in the table of each input column. One that a result would clash with gets a prefix."""
    taken = {"status", "error", *_ORDER, "nonlinear"}
    carried = description["carried"]
    return {
        name: f"input.{name}" if name in carried and name.split(".")[0] in taken else name
        for name in description["labels"]
    }


def _rank(name: str) -> int:
    late = next((index for index, start in enumerate(_LAST) if name.startswith(start)), None)
    return _ORDER.index(name.split(".")[0]) if late is None else len(_ORDER) + late


def table(store: Store, between_warnings: str = " ") -> tuple[list[str], Iterator[list[Any]]]:
    """The header and the rows."""
    description, layouts = store.description, store.layouts()
    labels = list(input_names(description).values())
    # Longest first, so that the order does not depend on which case happened to finish first.
    found = [name for layout in sorted(layouts.values(), key=lambda names: (-len(names), names)) for name in layout]
    figures = [name for name in sorted(dict.fromkeys([*_ALWAYS, *found, "warnings"]), key=_rank) if name not in labels]
    places = {n: [names.index(name) if name in names else -1 for name in figures] for n, names in layouts.items()}
    warned = figures.index("warnings")

    def rows() -> Iterator[list[Any]]:
        for inputs, error, layout, values, own in store.rows():
            values.append(None)
            cells = [plain_json(cell, ensure_ascii=False) if isinstance(cell, list | dict) else cell for cell in inputs]
            results = [values[place] for place in places[layout]]
            warnings = [*(results[warned] or "").splitlines(), *description["warnings"], *own]
            results[warned] = between_warnings.join(warnings)
            yield [*cells, "failed" if error else "ok", error, *results]

    return [*labels, "status", "error", *figures], rows()


def _harmless(cell: Any) -> Any:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    if type(cell) is str and cell.lstrip()[:1] in ("=", "+", "-", "@"):
        try:
            float(cell)
        except ValueError:
            return "'" + cell
    return cell


def write_csv(store: Store, path: Path) -> None:
    header, rows = table(store)
    inputs = header.index("error") + 1  # the figures' own text is ltbfe's
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8", errors="replace", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(map(_harmless, header))
        writer.writerows([*map(_harmless, row[:inputs]), *row[inputs:]] for row in rows)


def data_frame(store: Store, only: Any = None, between_warnings: str = " ") -> Any:
    """The table, or the columns whose names pass the test `only`."""
    import pandas as pd

    header, rows = table(store, between_warnings)
    kept = [index for index, name in enumerate(header) if only is None or only(name)]
    frame = pd.DataFrame.from_records(([row[i] for i in kept] for row in rows), columns=[header[i] for i in kept])
    figures = header[header.index("error") + 1 :]
    return frame.astype({name: float for name in frame if name in figures and _kind(name) is float}).copy()


def _kind(name: str) -> type:
    last = name.rsplit(".")[-1]
    return str if last in _TEXT or name.startswith("solved.") else bool if last in _FLAGS else float


def require_parquet() -> Any:
    try:
        import pyarrow.parquet
    except ImportError:
        raise SetupError("Parquet needs pyarrow. Install it with: pip install pyarrow") from None
    return pyarrow


def write_parquet(store: Store, path: Path) -> None:
    arrow = require_parquet()
    header, rows = table(store)
    count = header.index("status")
    seen: list[set[type]] = [set() for _ in range(count)]
    for row in rows:
        for found, cell in zip(seen, row, strict=False):
            found.add(type(cell))
    kinds: list[type] = [float if t <= {int, float, type(None)} else bool if t == {bool} else str for t in seen]
    kinds += map(_kind, header[count:])
    types = {float: arrow.float64(), bool: arrow.bool_(), str: arrow.string()}
    schema, rows = (
        arrow.schema([(name, types[kind]) for name, kind in zip(header, kinds, strict=True)]),
        table(store)[1],
    )
    with replacing(path) as scratch, arrow.parquet.ParquetWriter(scratch, schema) as writer:
        while batch := list(islice(rows, 5000)):
            columns = zip(kinds, zip(*batch, strict=True), strict=True)
            writer.write_table(
                arrow.table([[c if c is None else kind(c) for c in cells] for kind, cells in columns], schema=schema)
            )
