"""What a case leaves in the store."""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple


class Outcome(NamedTuple):
    error: str = ""
    columns: str = "[]"  # JSON, the same for most cases of a sweep
    values: str = "[]"  # JSON

    @staticmethod
    def of(figures: dict[str, Any]) -> "Outcome":
        flat = dict(_flatten(figures | {"warnings": " ".join(figures["warnings"])}, ""))
        return Outcome(
            "", json.dumps(list(flat)), json.dumps(list(flat.values()), allow_nan=False, separators=(",", ":"))
        )


def _flatten(table: dict[Any, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        if isinstance(value, dict | list):
            yield from _flatten(value if isinstance(value, dict) else dict(enumerate(value)), f"{prefix}{key}.")
        elif value is not None or key not in ("design", "beam_theory", "by_code_factors"):
            yield f"{prefix}{key}", value
