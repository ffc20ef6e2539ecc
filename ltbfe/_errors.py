"""The errors that ltbfe raises on purpose, and help in wording them."""

import difflib
from collections.abc import Iterable


class LtbfeError(Exception):
    """Base of every error whose message is meant for the user."""


class InputError(LtbfeError, ValueError):
    """The input is wrong. The message names the key and the cause."""


class AnalysisError(LtbfeError, RuntimeError):
    """The input is valid, but no trustworthy answer came of it."""


class SetupError(LtbfeError, RuntimeError):
    """Something is missing from the machine. The message says what to install."""


def choices(word: str, valid: Iterable[str]) -> str:
    """Suggest the valid word nearest to `word`, and list them all if they are few."""
    by_fold = {name.casefold(): name for name in valid}
    near = difflib.get_close_matches(word[:100].casefold(), by_fold, n=1, cutoff=0.5)
    parts = [f'Did you mean "{by_fold[near[0]]}"?'] if near else []
    if len(by_fold) <= 20:
        parts.append(f"Valid: {', '.join(by_fold.values())}.")
    return " ".join(parts)


def shown(value: object) -> str:
    """A user's value as it is quoted in a message: short, on one line."""
    if isinstance(value, int) and abs(value) > 10**30:
        return "a huge number"
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."
