"""`solve` and its result."""

import copy
import os
from pathlib import Path
from typing import Any, NoReturn

from ltbfe._arrays import Array
from ltbfe.analysis import Solution, solution
from ltbfe.job import JobLike, read_job


class _Record(dict[str, Any]):
    """A read-only table whose keys are attributes too."""

    def __getattr__(self, key: str) -> Any:
        if key not in self:
            raise AttributeError(key)
        return self[key]

    def __reduce__(self) -> tuple[Any, ...]:
        return _Record, (dict(self),)

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("A result is read-only. Result.to_dict() gives a copy to change.")

    __setitem__ = __delitem__ = __setattr__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse


def _view(value: Any) -> Any:
    if isinstance(value, dict):
        return _Record({key: _view(item) for key, item in value.items()})
    return [_view(item) for item in value] if isinstance(value, list) else value


class Result(Solution):
    """The immutable result of `solve`. Each top-level key of `to_dict()` is an attribute too."""

    def __getattr__(self, key: str) -> Any:
        if key.startswith("_") or key not in self._figures:
            raise AttributeError(f"A result has no {key!r}.")
        return _view(self._figures[key])

    def __setattr__(self, key: str, value: Any) -> NoReturn:
        raise AttributeError("A result is read-only.")

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._figures]

    def __repr__(self) -> str:
        warnings = "".join(f"\nWarning: {warning}" for warning in self.warnings)
        return f"<Result: Mcr = {self.mcr_kNm:.5g} kN·m, load factor {self.load_factor:.5g}, {self.kind}{warnings}>"

    def to_dict(self) -> dict[str, Any]:
        """What `ltbfe solve --json` prints."""
        return copy.deepcopy(self._figures)

    @property
    def points(self) -> Array:
        """The nodes' coordinates in mm."""
        return self._fields.points

    @property
    def cells(self) -> Array:
        """The nine nodes of each element."""
        return self._fields.cells

    def shape(self, mode: int | None = None) -> Array:
        """The nodes' translations in the member mode, or in `modes[mode - 1]`. The largest is 1."""
        return self._mode(mode)[0]

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Write result.json and modes.vtu, which `Result.load` reads."""
        from ltbfe.output._stored import save

        save(self, Path(folder))

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Result":
        """Read a saved result, from its folder or its result.json, without solving."""
        from ltbfe.output._stored import load

        return cls(*load(Path(path)))

    def plot(self, to: str | os.PathLike[str] | None = None, mode: int | None = None, show: str = "mode") -> None:
        """Open the interactive window, or with `to` write a picture (.png) or an animation (.gif).

        `show` is "mode", "modes" (all on one sheet), "stress" or "diagrams".
        """
        from ltbfe.output._render import plot

        plot(self, None if to is None else Path(to), mode, show)

    def _with_warnings(self, more: list[str]) -> "Result":
        return Result(self._figures | {"warnings": [*self.warnings, *more]}, self._fields)

    def _repr_html_(self) -> str:
        from ltbfe.output._report import notebook_view

        return notebook_view(self)


def solve(job: JobLike) -> Result:
    """Find the elastic critical moment of the beam in a job file, a dict or a `Job`. Writes nothing.

    >>> result = solve({"section": "IPE500", "length": 8, "loads": [{"type": "udl", "value": 10, "height": "top"}]})
    >>> round(result.mcr_kNm), result.kind
    (235, 'lateral-torsional')
    """
    return Result(*solution(read_job(job)))
