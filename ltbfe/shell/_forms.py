"""The shell's weak forms, and the element stiffness matrix made of them."""

from typing import Any

import numpy as np

from ltbfe._arrays import Array
from ltbfe._quad9 import BatchedForm, integral
from ltbfe.shell._element import ShellElement

SHEAR_FACTOR = 5 / 6
DRILLING = 1e-4  # of G t: enough to make K regular, too little to stiffen a fold

# Columns of the table of properties, which has a row for each element.
THICKNESS, YOUNG, POISSON, SHEAR, BENDING_POISSON, BENDING_SHEAR = range(6)


@BatchedForm
def in_plane(u: ShellElement, v: ShellElement, w: Any) -> Array:
    return integral(w.rigidity[:, None] @ u.stretch, v.stretch, u.dx)


@BatchedForm
def proportional(u: Array, v: Array, w: Any) -> Array:
    return integral(w.rigidity[:, None, None, None] * u, v, w.dx)


@BatchedForm
def geometric(grad_u: Array, grad_v: Array, w: Any) -> Array:
    """∇v · N ∇u, the same for each of the three translations."""
    return integral(w.forces @ grad_u, grad_v, w.dx)


def plane_stress(young: Array, poisson: Array, shear: Array) -> Array:
    matrix = np.zeros((len(young), 3, 3))
    matrix[:, 0, 0] = matrix[:, 1, 1] = young / (1 - poisson**2)
    matrix[:, 0, 1] = matrix[:, 1, 0] = poisson * matrix[:, 0, 0]
    matrix[:, 2, 2] = shear
    return matrix


def membrane_rigidity(properties: Array) -> Array:
    p = properties.T
    return p[THICKNESS, :, None, None] * plane_stress(p[YOUNG], p[POISSON], p[SHEAR])


def bending_rigidity(properties: Array) -> Array:
    p = properties.T
    return p[THICKNESS, :, None, None] ** 3 / 12 * plane_stress(p[YOUNG], p[BENDING_POISSON], p[BENDING_SHEAR])


def local_unknowns(frames: Array) -> Array:
    """(u, v, θz, w, βx, βy) of a node from its six global unknowns, for frames with the axes as rows."""
    out = np.zeros((len(frames), 6, 6))
    out[:, [0, 1, 3], :3] = frames
    out[:, 2, 3:], out[:, 4, 3:], out[:, 5, 3:] = frames[:, 2], frames[:, 1], -frames[:, 0]
    return out


def stiffness_blocks(element: ShellElement, properties: Array, frames: Array) -> Array:
    """Element matrices in global axes, as 6 x 6 blocks: shape (element, node, node, 6, 6)."""
    count, p = len(frames), properties.T
    blocks = np.zeros((count, 9, 9, 6, 6))

    def add(first: int, matrices: Array) -> None:
        n = matrices.shape[-1] // 9
        part = slice(first, first + n)
        blocks[..., part, part] += matrices.reshape(count, 9, n, 9, n).transpose(0, 1, 3, 2, 4)

    drilling = DRILLING * p[SHEAR] * p[THICKNESS]
    shear = SHEAR_FACTOR * p[BENDING_SHEAR] * p[THICKNESS]
    add(0, in_plane.matrices(element, rigidity=membrane_rigidity(properties)))
    add(0, proportional.matrices(element.drill, rigidity=drilling, dx=element.dx))
    add(3, proportional.matrices(element.shear, rigidity=shear, dx=element.dx))
    add(4, in_plane.matrices(element, rigidity=bending_rigidity(properties)))
    turn = local_unknowns(frames)
    both = np.einsum("eia,ejb->eijab", turn, turn).reshape(count, 36, 36)
    return (blocks.reshape(count, 81, 36) @ both).reshape(blocks.shape)
