"""The `supports` key: a name for the beam, or a pair with a name for each end."""

import re

from ltbfe._errors import shown
from ltbfe.job._fields import accepts, chooser, fold, spellings

ENDS = ("fork", "warping-fixed", "lateral-fixed", "lateral-warping-fixed", "clamped")
_END_NAMES = spellings(
    {
        "fork": "forks, forked, fork supports, pin, pinned, pin ended, hinged, hinge, roller, simple, simple span,"
        "simply supported, simple support, simple supports, ss, s/s",
        "clamped": "fixed, fix, fixed ends, fixed ended, fully fixed, built in, encastre, encastré",
    }
)
_end = chooser(*ENDS, "free", **_END_NAMES)
_beam = chooser(
    *ENDS, "cantilever", "propped cantilever", "none", propped="propped cantilever", cant="cantilever", **_END_NAMES
)

Supports = str | tuple[str, str]


def read_supports(value: object) -> Supports:
    """A name where there is one for the beam, or else the pair of its ends.

    >>> read_supports("simply supported"), read_supports("fixed-pinned"), read_supports(["fixed", "free"])
    ('fork', ('clamped', 'fork'), 'cantilever')
    """
    if isinstance(value, str) and not accepts(_beam, value):
        words = re.split(r"[_/,;]+", fold(value[:100]))
        halves = [("_".join(words[:n]), "_".join(words[n:])) for n in range(1, len(words))]
        value = next((pair for pair in halves if all(accepts(_end, half) for half in pair)), value)
    if not isinstance(value, list | tuple):
        name = _beam(value)
        return ("clamped", "fork") if name == "propped cantilever" else name
    if len(value) != 2:
        raise ValueError(f"needs one name, or a pair for the left and the right end, not {shown(value)}")
    left, right = map(_end, value)
    if left == right:
        return "none" if left == "free" else left
    return "cantilever" if (left, right) == ("clamped", "free") else (left, right)


def ends_of(supports: Supports | list[str]) -> tuple[str, str]:
    """The names of the left and the right end."""
    if not isinstance(supports, str):
        return supports[0], supports[1]
    return {"cantilever": ("clamped", "free"), "none": ("free", "free")}.get(supports, (supports, supports))
