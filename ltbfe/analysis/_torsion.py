"""Giving the meshed plates the real section's torsion constant.

Bare plates miss the fillets, and how much of each free edge's boundary layer they see depends on the
mesh. So the mesh's own It is worked out and the difference is made up: where there are fillets, by
torsion bars along the junctions; otherwise by a factor on the plates' twisting stiffness. A closed
section is left as it is, because its stiffness is that of the shear flow round its cells.
"""

from typing import NamedTuple

import numpy as np

from ltbfe._arrays import Array
from ltbfe.analysis._cuts import RX, Cuts
from ltbfe.sections import BOTTOM_FLANGE, CORNER, TOP_FLANGE
from ltbfe.shell import SHEAR_CORRECTION

_SLOPES = np.array([[7, -8, 1], [-8, 16, -8], [1, -8, 7]]) / 3  # ∫ N' N' of a three-node element of unit length
_VALUES = np.array([[4, 2, -1], [2, 16, 2], [-1, 2, 4]]) / 30  # ∫ N N


class Calibration(NamedTuple):
    """For each element along the beam."""

    factor: Array  # on the plates' twisting stiffness
    spare: Array  # the It that is left to the bars
    on_flanges: Array  # the same, as a share of the flanges' own


def calibrate(cuts: Cuts) -> Calibration:
    x, section = cuts.x[1::2], cuts.profile.sections[0]
    if section.skeleton.cells:
        return Calibration(np.ones(len(x)), *np.zeros((2, len(x))))
    of_runs = {run: _meshed_constant(cuts, run) for run in section.skeleton.runs}
    exact, meshed = cuts.profile.constants(x).It + 0 * x, sum(of_runs.values())
    flanges = sum(it for run, it in of_runs.items() if section.plates[run[0]].name in (TOP_FLANGE, BOTTOM_FLANGE))
    filleted = np.interp(x, cuts.profile.knots, [s.rounded and not s.has(CORNER) for s in cuts.profile.sections]) > 0
    by_bars = filleted & (exact > meshed)
    spare = np.where(by_bars, exact - meshed, 0.0)
    return Calibration(np.where(by_bars, 1.0, exact / meshed), spare, spare / np.maximum(flanges, 1e-300))


def _meshed_constant(cuts: Cuts, run: tuple[int, ...]) -> Array:
    """It = min ∫ t³/12 (2 - ψ')² + κ t ψ² across a straight run of plates, with ψ its transverse shear strain."""
    middles, chain = slice(1, None, 2) if len(cuts.t) > 1 else slice(None), cuts.structure.plates.chain(run)
    strips = np.concatenate([np.flatnonzero(cuts.section.plate_of_strip == plate) for plate in chain])
    width, t = cuts.full_width[middles, strips], cuts.t[middles, strips]
    rigidity, size = t**3 / 12, 2 * len(strips) + 1
    blocks = np.multiply.outer(rigidity / width, _SLOPES) + np.multiply.outer(SHEAR_CORRECTION * t * width, _VALUES)
    matrix, load = np.zeros((len(t), size, size)), np.zeros((len(t), size))
    for strip in range(len(strips)):
        matrix[:, 2 * strip : 2 * strip + 3, 2 * strip : 2 * strip + 3] += blocks[:, strip]
    load[:, :-2:2] -= 2 * rigidity
    load[:, 2::2] += 2 * rigidity
    relief = np.sum(np.linalg.solve(matrix, load[..., None])[..., 0] * load, axis=1)
    return np.sum(4 * rigidity * width, axis=1) - relief


def junction_bars(cuts: Cuts, rigidity: Array) -> tuple[Array, Array]:
    """The bars' unknowns (bar, 3) and matrices (bar, 3, 3). The junctions share each element's G It equally."""
    junctions = cuts.section.of_line[cuts.profile.sections[0].skeleton.junctions]
    stations = np.arange(0, len(cuts.x) - 1, 2)[:, None] + np.arange(3)
    there = np.broadcast_to(cuts.node_width[:, junctions] > 0, (len(cuts.x), len(junctions)))[1::2]
    element, junction = np.nonzero(there & (rigidity > 0)[:, None])
    stiffness = rigidity / (max(len(junctions), 1) * np.diff(cuts.x[::2]))
    return cuts.first[stations[element], junctions[junction, None]] + RX, stiffness[element, None, None] * _SLOPES
