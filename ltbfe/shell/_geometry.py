"""Each element's own plane, and the grouping of equal elements."""

import numpy as np

from ltbfe._arrays import Array


def _cross(a: Array, b: Array) -> Array:
    """`np.cross` for rows of three, at a fifth of its overhead."""
    return a[:, [1, 2, 0]] * b[:, [2, 0, 1]] - a[:, [2, 0, 1]] * b[:, [1, 2, 0]]


def flatten(points: Array, cells: Array) -> tuple[Array, Array]:
    """Frames (element, axis, 3) and the nodes' coordinates in them (element, 9, 3).

    The first axis follows the element's first edge, and the third is its normal.
    """
    nodes = points[cells]
    nodes = nodes - nodes[:, :1]
    normal = _cross(nodes[:, 2], nodes[:, 3] - nodes[:, 1])
    normal /= np.linalg.norm(normal, axis=1, keepdims=True)
    across = _cross(normal, nodes[:, 1] + nodes[:, 2] - nodes[:, 3])
    across /= np.linalg.norm(across, axis=1, keepdims=True)
    frames = np.stack([_cross(across, normal), across, normal], axis=1)
    return frames, nodes @ frames.transpose(0, 2, 1)


def distinct(frames: Array, flat: Array, properties: Array) -> tuple[Array, Array]:
    """One element of each kind, and every element's kind. Elements of a kind share their matrices."""
    count = len(frames)
    smallest = np.abs(flat[:, 2]).max(axis=1).min()
    key = np.hstack([frames.reshape(count, -1), flat.reshape(count, -1) / smallest]).round(9) + 0.0
    key = np.ascontiguousarray(np.hstack([key, properties]))
    _, first, kinds = np.unique(key.view(f"V{key.shape[1] * 8}").ravel(), True, True)
    return first, kinds
