"""Saint-Venant's torsion problem on the real cross-section, fillets included."""

from typing import Any

import numpy as np
from scipy.linalg import solveh_banded

from ltbfe._arrays import Array, with_midpoints
from ltbfe._quad9 import VALUES, BatchedForm, Quad9Basis, integral
from ltbfe.sections._shape import Section

_ACROSS = with_midpoints(np.array([0.0, 0.55, 0.88, 1.0]))  # finer towards the re-entrant corners
_NODE_ORDER = np.array([(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1), (1, 1)]).T


@BatchedForm
def _laplace(grad_u: Array, grad_v: Array, w: Any) -> Array:
    return integral(grad_u, grad_v, w.dx)


def torsion(section: Section) -> tuple[float, float, float, float]:
    """It, Iw, and the shear centre's y (from the middle of the web) and z (above the underside).

    The warping function ω minimises It = ∫ |∇ω + (-z, y)|² dA. The shear centre is Trefftz's: the
    pole about which ω holds no bending. A symmetric section is solved on its half, with ω = 0 on
    the axis; that half has the outline of a channel.
    """
    grid, number = _mesh(section)
    along, across = np.meshgrid(np.arange(0, len(grid) - 1, 2), np.arange(0, len(_ACROSS) - 1, 2))
    where = along.reshape(-1, 1) + _NODE_ORDER[0], across.reshape(-1, 1) + _NODE_ORDER[1]
    coordinates, cells, size = grid[where], number[where], number.max() + 1
    basis = Quad9Basis(coordinates)
    y, z = (VALUES @ coordinates).transpose(2, 0, 1)
    twist = np.stack([-z, y], axis=-1)
    matrix = _laplace.assemble(basis.gradients, dx=basis.dx, numbering=cells, size=size).tocoo()
    load = -np.bincount(cells.ravel(), np.einsum("eq,eqi,eqin->en", basis.dx, twist, basis.gradients).ravel())
    held = number[grid[..., 0] == 0] if section.sides == 2 else number[0, :1]
    omega = _solve(matrix, load, held)[cells]

    dx = section.sides * basis.dx
    strain = (basis.gradients @ omega[:, None, :, None])[..., 0] + twist
    it = float(np.sum(dx * np.sum(strain**2, axis=-1)))
    fields = np.array([y] if section.sides == 2 else [y, z, np.ones_like(y)]).reshape(-1, y.size)
    warping, dx = (omega @ VALUES.T).ravel(), dx.ravel()
    fit = np.linalg.solve((fields * dx) @ fields.T, (fields * dx) @ warping)
    iw = float(dx @ (warping - fit @ fields) ** 2)
    ys = 0.0 if section.sides == 2 else -fit[1] - section.tw / 2
    return it, iw, float(ys), float(fit[0]) + section.h / 2


def _solve(matrix: Any, load: Array, held: Array) -> Array:
    free = np.ones(len(load), dtype=bool)
    free[held] = False
    keep = free[matrix.row] & free[matrix.col] & (matrix.row >= matrix.col)
    below = (matrix.row - matrix.col)[keep]
    band = np.zeros((below.max() + 1, len(load)))
    band[below, matrix.col[keep]] = matrix.data[keep]
    band[0, held] = 1
    return solveh_banded(band, load * free, lower=True)


def _mesh(section: Section) -> tuple[Array, Array]:
    """Nodes (along, across, 2) about mid-depth, and their numbers, of one strip round the outline."""
    lower, upper = _half_strip(section), _half_strip(section.flipped())[::-1]
    upper[..., 1] = section.h - upper[..., 1]
    rungs = np.concatenate([lower, (lower[-1:] + upper[:1]) / 2, upper]) - [0, section.h / 2]
    grid = rungs[:, :1] + _ACROSS[:, None] * (rungs[:, 1:] - rungs[:, :1])
    fresh = np.ones(grid.shape[:2], dtype=bool)
    fresh[1:, -1] = np.any(rungs[1:, 1] != rungs[:-1, 1], axis=1)  # rungs fan out from a sharp corner
    number = np.cumsum(fresh).reshape(fresh.shape) - 1
    number[:, -1] = np.maximum.accumulate(np.where(fresh[:, -1], number[:, -1], 0))
    return grid, number


def _half_strip(s: Section) -> Array:
    """Rungs (n, 2, 2), each from the outer to the inner face, from the bottom flange's tip up the web."""
    a, b, t, r = s.tw / s.sides, s.b_bottom / s.sides, s.tf_bottom, s.r
    middle = (s.h - s.tf_top + t - r * (bool(s.tf_top) - bool(t))) / 2
    start = t + r if t else 0.0
    z = with_midpoints(start + _graded(middle - start, s.tw)[:-1])
    web = np.array([[0 * z, z], [0 * z + a, z]]).transpose(2, 0, 1)
    if not t:
        return web
    half = _graded((b - a - r) / 2, t)
    y = with_midpoints(a + r + np.r_[half, b - a - r - half[-2::-1]])[:0:-1]
    flange = np.array([[y, 0 * y], [y, 0 * y + t]]).transpose(2, 0, 1)
    share = np.linspace(0, 2, 9)[:-1]
    angle = share * np.pi / 4
    outer = [(a + r) * np.maximum(1 - share, 0), (t + r) * np.maximum(share - 1, 0)]
    inner = [a + r * (1 - np.sin(angle)), t + r * (1 - np.cos(angle))]
    return np.concatenate([flange, np.array([outer, inner]).transpose(2, 0, 1), web])


def _graded(length: float, thickness: float) -> Array:
    """Breaks from 0 to `length`, close together within the reach of a plate's end effect."""
    near = thickness * np.array([0.1, 0.3, 0.7, 1.5, 3.5])
    near = near[near < 0.75 * length]
    return np.r_[0, near if len(near) else length / 2, length]
