"""What a case leaves in the store."""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

from ltbfe.job import Job, in_words

_TABLES = ("design", "beam_theory", "unmixed", "deflection", "by_code_factors", "nonlinear")  # that may be null
_NOT_IN_A_ROW = ("steps", "path", "not_checked", "verified")  # `ltbfe report --row` shows those


class Outcome(NamedTuple):
    error: str = ""
    columns: str = "[]"  # JSON, the same for most cases of a sweep
    values: str = "[]"  # JSON

    @staticmethod
    def of(job: Job, figures: dict[str, Any]) -> "Outcome":
        solved = {part: "; ".join(phrases) for part, phrases in in_words(job).items()}
        flat = dict(_flatten(figures | {"warnings": "\n".join(figures["warnings"]), "solved": solved}, ""))
        return Outcome(
            "", json.dumps(list(flat)), json.dumps(list(flat.values()), allow_nan=False, separators=(",", ":"))
        )


def _flatten(table: dict[Any, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        if key in _NOT_IN_A_ROW:
            continue
        if isinstance(value, dict | list):
            yield from _flatten(value if isinstance(value, dict) else dict(enumerate(value)), f"{prefix}{key}.")
        elif value is not None or key not in _TABLES:
            yield f"{prefix}{key}", value
