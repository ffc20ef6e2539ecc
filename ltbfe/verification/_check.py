"""One published value beside ltbfe's, and the cases' common parts."""

import csv
import json
from pathlib import Path
from typing import Any, NamedTuple

from ltbfe.analysis import analyse
from ltbfe.job import read_job
from ltbfe.member import Beam, beam_of
from ltbfe.theory import beam_mode, segments, statics

DATA = Path(__file__).with_name("data")
_SUPPORTS = {(1, 1): "fork", (1, 0.5): "warping-fixed", (0.5, 1): "lateral-fixed", (0.5, 0.5): "lateral-warping-fixed"}


class Check(NamedTuple):
    case: str
    published: float
    computed: float
    tolerance: float  # a share of the published value
    rounding: float = 0.0  # an absolute allowance that counts if it is the larger

    @property
    def deviation(self) -> float:
        return self.computed / self.published - 1

    @property
    def agrees(self) -> bool:
        return abs(self.computed - self.published) <= max(self.tolerance * abs(self.published), self.rounding)


def table(name: str) -> list[dict[str, str]]:
    with (DATA / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def rows_of(name: str) -> list[dict[str, Any]]:
    return [json.loads(line) for line in (DATA / name).read_text(encoding="utf-8").splitlines()]


def pattern_job(section: str, length: float, name: str, ratio: float, k: float = 1, kw: float = 1) -> dict[str, Any]:
    load = {"type": "pattern", "name": name, "ratio": ratio}
    return {"section": section, "length": length, "supports": _SUPPORTS[k, kw], "loads": [load]}


def by_shell(job: dict[str, Any], **model: Any) -> dict[str, Any]:
    return analyse(read_job(job | {"model": job.get("model", {}) | model}), shared=True)[0]


def by_beam(beam: Beam) -> tuple[float, float]:
    """Beam theory's load factor and largest moment."""
    forces = statics(beam.structure, beam.loading)
    factor = mode.factor if (mode := beam_mode(beam, forces)) else float("nan")
    return factor, factor * forces.diagram.largest


def beam_c1(job: dict[str, Any]) -> float:
    beam = beam_of(read_job(job))
    return by_beam(beam)[1] / segments(beam, statics(beam.structure, beam.loading).diagram)[0].moment()
