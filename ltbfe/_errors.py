"""The errors that ltbfe raises on purpose, and help in wording them."""

import re
from collections.abc import Iterable
from itertools import product

_MOST_LISTED = 30


class LtbfeError(Exception):
    """Base of every error whose message is meant for the user."""


class InputError(LtbfeError, ValueError):
    """The input is wrong. The message names the key and the cause."""


class AnalysisError(LtbfeError, RuntimeError):
    """The input is valid, but no trustworthy answer came of it."""


class SetupError(LtbfeError, RuntimeError):
    """Something is missing from the machine. The message says what to install."""


def choices(word: str, valid: Iterable[str]) -> str:
    """Suggest the valid word that `word` is a slip of the fingers for, and list them all if they are few."""
    names = list(dict.fromkeys(valid))
    parts = [f'Did you mean "{meant}"?'] if (meant := mistyped(word, names)) else []
    if len(names) <= _MOST_LISTED:
        parts.append(f"Valid: {', '.join(names)}.")
    return " ".join(parts)


def mistyped(word: str, valid: Iterable[str]) -> str | None:
    """The one valid word within a keystroke of `word`, or two if it is long.

    A word that is merely alike may name another structure, as "rotation" does beside "torsion". So
    may one with other digits.
    """
    word = word[:100].casefold()
    allowed, digits = 1 if len(word) <= 7 else 2, re.findall(r"\d", word)
    near = [
        name for name in valid if re.findall(r"\d", name) == digits and _keystrokes(word, name.casefold()) <= allowed
    ]
    return near[0] if len(near) == 1 else None


def _keystrokes(a: str, b: str) -> int:
    """The Damerau-Levenshtein distance: letters added, dropped, changed or swapped."""
    cost = [[max(i, j) for j in range(len(b) + 1)] for i in range(len(a) + 1)]
    for i, j in product(range(1, len(a) + 1), range(1, len(b) + 1)):
        cost[i][j] = min(cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]))
        if i > 1 and j > 1 and (a[i - 1], a[i - 2]) == (b[j - 2], b[j - 1]):
            cost[i][j] = min(cost[i][j], cost[i - 2][j - 2] + 1)
    return cost[-1][-1]


def shown(value: object) -> str:
    """A user's value as it is quoted in a message: short, on one line."""
    if isinstance(value, int) and abs(value) > 10**30:
        return "a huge number"
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."
