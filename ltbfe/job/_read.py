"""Jobs from files and dicts, and changes to them by dotted keys."""

import json
import os
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ltbfe._errors import InputError, shown
from ltbfe.job._fields import fold, lookup
from ltbfe.job._job import SHORTHANDS, Job
from ltbfe.job._text import decode, read_bytes

JobLike = Job | Mapping[str, Any] | str | os.PathLike[str]
_TYPOGRAPHY = str.maketrans({"“": '"', "”": '"', "„": '"', "\xa0": " ", "\u200b": None, "−": "-"})


def read_job(source: JobLike) -> Job:
    return source if isinstance(source, Job) else Job(**read_keys(source))


def read_keys(source: JobLike) -> dict[str, Any]:
    """The job's keys as the user gave them, not yet validated."""
    if isinstance(source, Job):
        return source._as_typed()
    if isinstance(source, str | os.PathLike):
        source = _parse(Path(source))
    if not isinstance(source, Mapping):
        raise InputError(f"job: needs a file's path or a table of keys and values, not {shown(source)}.")
    return {str(key): value for key, value in source.items()}


def _parse(path: Path) -> Any:
    text = decode(read_bytes(path, limit_mb=5), path)
    is_json = text.lstrip().startswith("{") or path.suffix.lower() == ".json"
    faults = []
    for attempt in (text, text.translate(_TYPOGRAPHY)):
        try:
            return json.loads(attempt, object_pairs_hook=_unique) if is_json else tomllib.loads(attempt)
        except (ValueError, RecursionError) as error:
            faults.append(error)
    hint = " Text needs quotes, and decimals a point." if "line" in str(faults[0]) else ""
    raise InputError(f"{path}: not valid {'JSON' if is_json else 'TOML'}: {faults[0]}.{hint}")


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for key, value in pairs:
        if key in table:
            raise ValueError(f"the key {shown(key)} is given twice")
        table[key] = value
    return table


def parse_value(text: str) -> Any:
    """A value typed on a command line or in a cell: a TOML value, or else the text itself."""
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        return text.strip()


def with_changes(keys: Mapping[str, Any], changes: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    """A copy of raw `keys` with each dotted key, such as "loads.0.ratio", set to its value."""
    changed = dict(keys)
    for key, value in changes:
        parts = [fold(part) for part in key.split(".")]
        if len(parts) > 5 or not all(parts):
            raise InputError(f"{shown(key)} is not a job key.")
        if len(parts) > 1 and parts[0] in SHORTHANDS and isinstance(word := lookup(changed, parts[0]), str):
            changed = _set(changed, parts[:1], {SHORTHANDS[parts[0]]: word}, key)
        changed = _set(changed, parts, value, key)
    return changed


def overrides(later: str, earlier: str) -> bool:
    """Whether setting the dotted key `later` undoes what was set for `earlier`."""
    outer, inner = ([fold(part) for part in key.split(".")] for key in (later, earlier))
    return inner[: len(outer)] == outer


def _set(node: Any, parts: list[str], value: Any, key: str) -> Any:
    if not parts:
        return value
    part, rest = parts[0], parts[1:]
    if part.isdecimal():
        items = list(node) if isinstance(node, list | tuple) else [node] if node else []
        if len(part) > 6 or int(part) > len(items):
            raise InputError(f"{key}: there is no entry {part}. Entries count from 0, and there are {len(items)}.")
        index = int(part)
        items[index : index + 1] = [_set(items[index] if index < len(items) else None, rest, value, key)]
        return items
    if isinstance(node, list | tuple):
        raise InputError(f"{key}: name the list's entry by its number, as in loads.0.value.")
    if node is not None and not isinstance(node, Mapping):
        raise InputError(f"{key}: {shown(node)} has no key {part}. Give a table, such as the section's dimensions.")
    table = dict(node or {})
    name = part if part in table else next((name for name in table if fold(str(name)) == part), part)
    table[name] = _set(table.get(name), rest, value, key)
    return table
