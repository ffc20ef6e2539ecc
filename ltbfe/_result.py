"""`solve` and its result."""

import os
import threading
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

from ltbfe import _records as records
from ltbfe._arrays import Array
from ltbfe._cache import Cache
from ltbfe.analysis import Solution, solution
from ltbfe.job import JobLike, read_job

_CACHE_BYTES = 100_000_000


class _Session(threading.local):
    """`solve` runs the cases of a script, so it owns their cache: one for each thread."""

    def __init__(self) -> None:
        self.cache = Cache(_CACHE_BYTES)


_SESSION = _Session()


class Result(Solution):
    """The immutable result of `solve`. Each top-level key of `to_dict()` is an attribute too.

    Attributes:
        load_factor: on the loads that are not constant, at which the member buckles.
        mcr_kNm: the largest absolute moment at that factor.
        c1: Mcr over that under uniform moment, or None unless the beam is one prismatic segment.
        kind: of the member mode.
        modes: the lowest modes of any kind.
        unmixed: the member's mode if its plates are kept from buckling, or None unless they buckle first.
        methods: the published formulas, by their ids.
        nonlinear: None unless the job has that key.
        deflection: None unless the loads bend the beam sideways or twist it.
        job: the job's keys in SI units, with its defaults.
        warnings: sentences that the user should read.
    """

    format: int
    version: str
    job: Mapping[str, Any]
    load_factor: float
    mcr_kNm: float
    c1: float | None
    kind: str
    modes: list[records.Mode]
    unmixed: records.Factor | None
    section: records.SectionConstants
    beam_theory: records.BeamTheory | None
    methods: Mapping[str, records.Formula]
    design: records.Design | None
    nonlinear: records.Nonlinear | None
    deflection: records.Deflection | None
    mesh: records.Mesh
    moment_diagram: records.MomentDiagram
    warnings: list[str]

    if not TYPE_CHECKING:  # so that a type checker knows the attributes above alone

        def __getattr__(self, key):
            if key not in Result.__annotations__:
                raise AttributeError(f"A result has no {key!r}.")
            return records.part(self._figures, key)

    def __getitem__(self, key: str) -> Any:
        if key not in Result.__annotations__:
            raise KeyError(key)
        return getattr(self, key)

    def __setattr__(self, key: str, value: Any) -> NoReturn:
        raise AttributeError("A result is read-only.")

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *Result.__annotations__]

    def __repr__(self) -> str:
        warnings = "".join(f"\nWarning: {warning}" for warning in self.warnings)
        return f"<Result: Mcr = {self.mcr_kNm:.5g} kN·m, load factor {self.load_factor:.5g}, {self.kind}{warnings}>"

    def to_dict(self) -> dict[str, Any]:
        """What `ltbfe solve --json` prints, as plain dicts and lists."""
        return records.plain(self._figures)

    @property
    def points(self) -> Array:
        """The nodes' coordinates in mm, shape (node, 3)."""
        return self._fields.points

    @property
    def cells(self) -> Array:
        """The nine nodes of each element, shape (element, 9)."""
        return self._fields.cells

    def shape(self, mode: int | None = None) -> Array:
        """The nodes' translations (node, 3) in the member mode, or in `modes[mode - 1]`. The largest is 1."""
        return self._mode(mode)[0]

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Write result.json and modes.vtu, which `Result.load` reads."""
        from ltbfe.output.stored import save

        save(self, Path(folder))

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Result":
        """Read a saved result, from its folder or its result.json, without solving."""
        from ltbfe.output.stored import load

        return cls(*load(Path(path)))

    def plot(self, to: str | os.PathLike[str] | None = None, mode: int | None = None, show: str = "mode") -> None:
        """Open the interactive window, or with `to` write a picture (.png) or an animation (.gif).

        `show` is "mode", "modes" (all on one sheet), "stress" or "diagrams"; and of a nonlinear analysis
        "collapse" (the yielded zones, or their growth as a .gif) or "path".
        """
        from ltbfe.output.render import plot

        plot(self, None if to is None else Path(to), mode, show)

    def _with_warnings(self, more: list[str]) -> "Result":
        return Result(self._figures | {"warnings": [*self.warnings, *more]}, self._fields)

    def _repr_html_(self) -> str:
        from ltbfe.output.report import notebook_view

        return notebook_view(self)


def solve(job: JobLike) -> Result:
    """Find the elastic critical moment of the beam in a job file, a dict or a `Job`. Writes nothing.

    >>> result = solve({"section": "IPE500", "length": 8, "loads": [{"type": "udl", "value": 10, "height": "top"}]})
    >>> round(result.mcr_kNm), result.kind
    (235, 'lateral-torsional')
    """
    with _SESSION.cache.in_use():
        return Result(*solution(read_job(job)))
