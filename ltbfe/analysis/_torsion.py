"""Giving the meshed plates the real section's torsion constant.

Bare plates miss the fillets, and how much of each free edge's boundary layer they see depends on the
mesh. So the mesh's own It is worked out and the difference is made up: where there are fillets, by
torsion bars along the junctions; otherwise by a factor on the plates' twisting stiffness.
"""

import numpy as np

from ltbfe._arrays import Array
from ltbfe.analysis._cuts import RX, Cuts, Strip
from ltbfe.meshing import BOTTOM
from ltbfe.shell._forms import SHEAR_FACTOR

_SLOPES = np.array([[7, -8, 1], [-8, 16, -8], [1, -8, 7]]) / 3  # ∫ N' N' over a unit length
_VALUES = np.array([[4, 2, -1], [2, 16, 2], [-1, 2, 4]]) / 30  # ∫ N N


def calibrate(cuts: Cuts) -> tuple[Array, Array]:
    """For each element along the beam: the factor on the plates' twisting, and the It left to the bars."""
    x = cuts.x[1::2]
    meshed = sum(_plate_constant(strip, len(x) if not _uniform(strip) else 1) for strip in cuts.strips)
    exact = cuts.profile.constants(x).It + 0 * x
    factor = np.where((cuts.profile.dimensions(x).r > 0) & (exact > meshed), 1.0, exact / meshed)
    return factor, np.maximum(exact - factor * meshed, 0) * (factor == 1)


def _uniform(strip: Strip) -> bool:
    return bool(np.all(strip.width == strip.width[0]) and np.all(strip.t == strip.t[0]))


def _plate_constant(strip: Strip, count: int) -> Array:
    """It = min ∫ t³/12 (2 - ψ')² + κ t ψ² over the plate's width, with ψ its transverse shear strain."""
    across, t = strip.across[1::2][:count], strip.t[1::2][:count, :, None]
    size = across.shape[1]
    matrix = np.zeros((count, size, size))
    for i in range(0, size - 1, 2):
        width = (across[:, i + 2] - across[:, i])[:, None, None]
        matrix[:, i : i + 3, i : i + 3] += _SLOPES / width + 12 * SHEAR_FACTOR * _VALUES * width / t**2
    edges = np.zeros(size)
    edges[[0, -1]] = -2, 2
    loss = np.linalg.solve(matrix, edges[:, None])[..., 0] @ edges
    return t[:, 0, 0] ** 3 / 12 * (4 * (across[:, -1] - across[:, 0]) - loss)


def junction_bars(cuts: Cuts, rigidity: Array) -> tuple[Array, Array, Array]:
    """Rows, columns and values of the bars' stiffness. They share each element's torsional `rigidity` equally."""
    twist = cuts.web.first[:, [0 if strip.part == BOTTOM else -1 for strip in cuts.strips[1:]]].T + RX
    unknowns = np.stack([twist[:, :-2:2], twist[:, 1::2], twist[:, 2::2]], axis=-1)
    matrices = (rigidity / (len(twist) * np.diff(cuts.x[::2])))[:, None, None] * _SLOPES
    return unknowns[..., None], unknowns[..., None, :], matrices
