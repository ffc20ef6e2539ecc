"""Elastic lateral-torsional buckling moments of beams, by shell finite elements.

Public: the names below, and those in `ltbfe.shell`, `ltbfe.solver` and `ltbfe.theory`. The other
packages, and every name with a leading underscore, are private.
"""

import importlib
from typing import TYPE_CHECKING, Any

from ltbfe._errors import AnalysisError, InputError, LtbfeError, SetupError
from ltbfe._version import VERSION as __version__

if TYPE_CHECKING:
    from ltbfe._result import Result, solve
    from ltbfe.batch import sweep
    from ltbfe.job import Job
    from ltbfe.output.render import draw

__all__ = [
    "AnalysisError", "InputError", "Job", "LtbfeError", "Result", "SetupError", "__version__", "draw", "solve",
    "sweep",
]  # fmt: skip

# Loaded on first use, so that a program pays only for the libraries that it needs.
_HOMES = {"Job": "job", "Result": "_result", "solve": "_result", "sweep": "batch", "draw": "output.render"}


def __getattr__(name: str) -> Any:
    if name in ("shell", "solver", "theory"):
        return importlib.import_module(f"ltbfe.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module 'ltbfe' has no attribute {name!r}")
    globals()[name] = getattr(importlib.import_module(f"ltbfe.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return __all__
