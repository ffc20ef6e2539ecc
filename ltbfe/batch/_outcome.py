"""What a case leaves in the store."""

import json
from collections.abc import Iterable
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
        flat = _flatten((figures | {"warnings": "\n".join(figures["warnings"]), "solved": solved}).items(), "", {})
        return Outcome(
            "", json.dumps(list(flat)), json.dumps(list(flat.values()), allow_nan=False, separators=(",", ":"))
        )


def _flatten(entries: Iterable[tuple[Any, Any]], prefix: str, flat: dict[str, Any]) -> dict[str, Any]:
    for key, value in entries:
        if key in _NOT_IN_A_ROW or (value is None and key in _TABLES):
            continue
        if isinstance(value, dict | list):
            _flatten(value.items() if isinstance(value, dict) else enumerate(value), f"{prefix}{key}.", flat)
        else:
            flat[f"{prefix}{key}"] = value
    return flat
