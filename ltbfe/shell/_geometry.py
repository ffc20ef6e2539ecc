"""Each element's own plane, and the grouping of equal elements."""

import numpy as np

from ltbfe._arrays import Array

_SAME_DIGITS = 9  # elements that agree to this many digits share their matrices


def _cross(a: Array, b: Array) -> Array:
    """`np.cross` for rows of three, at a fifth of its overhead."""
    return a[:, [1, 2, 0]] * b[:, [2, 0, 1]] - a[:, [2, 0, 1]] * b[:, [1, 2, 0]]


def flatten(points: Array, cells: Array) -> tuple[Array, Array]:
    """Each element's frame (element, axis, 3), and its nodes' coordinates in that frame (element, 9, 3).

    The first axis follows the element's first edge, and the third is the normal to its diagonals.
    The third coordinate is a node's distance from the element's mean plane, and is zero if it is flat.
    """
    nodes = points[cells]
    nodes = nodes - nodes[:, :1]
    normal = _cross(nodes[:, 2], nodes[:, 3] - nodes[:, 1])
    normal /= np.linalg.norm(normal, axis=1, keepdims=True)
    across = _cross(normal, nodes[:, 1] + nodes[:, 2] - nodes[:, 3])
    across /= np.linalg.norm(across, axis=1, keepdims=True)
    frames = np.stack([_cross(across, normal), across, normal], axis=1)
    local = nodes @ frames.transpose(0, 2, 1)
    local[..., 2] -= local[..., 2] @ np.repeat([1 / 36, 1 / 9, 4 / 9], [4, 4, 1])[:, None]  # Simpson's mean
    return frames, local


def distinct(frames: Array, local: Array, properties: Array) -> tuple[Array, Array]:
    """One element of each kind, and every element's kind. Elements of a kind share their matrices."""
    count = len(frames)
    smallest = np.abs(local[:, 2]).max(axis=1).min()
    key = np.hstack([frames.reshape(count, -1), local.reshape(count, -1) / smallest]).round(_SAME_DIGITS) + 0.0
    key = np.ascontiguousarray(np.hstack([key, properties]))
    _, first, kinds = np.unique(key.view(f"V{key.shape[1] * 8}").ravel(), True, True)
    order = np.argsort(first)  # numbered as they first appear, so that like meshes have the same kinds
    return first[order], np.argsort(order)[kinds]
