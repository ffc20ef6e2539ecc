"""Rectangular plates of nine-node elements, for the tests of the element."""

import numpy as np
from scipy import sparse

from ltbfe.solver import eliminate

NODES = np.array([(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1), (1, 1)]).T


def rectangle(a, b, nx, ny, distortion=0.0, curved=0.0):
    """Points and cells. Inner corners move at random by `distortion` of an element, all inner nodes by `curved`."""
    rng, size = np.random.default_rng(7), np.array([a / nx, b / ny])
    grid = np.stack(np.meshgrid(np.linspace(0, a, 2 * nx + 1), np.linspace(0, b, 2 * ny + 1), indexing="ij"), axis=-1)
    grid[2:-2:2, 2:-2:2] += distortion * size * rng.uniform(-1, 1, (nx - 1, ny - 1, 2))
    grid[1::2, ::2] = (grid[:-1:2, ::2] + grid[2::2, ::2]) / 2
    grid[:, 1::2] = (grid[:, :-1:2] + grid[:, 2::2]) / 2
    grid[1:-1, 1:-1] += curved * size * rng.uniform(-1, 1, grid[1:-1, 1:-1].shape)
    i, j = (2 * index.reshape(-1, 1) for index in np.meshgrid(range(nx), range(ny), indexing="ij"))
    return np.pad(grid.reshape(-1, 2), ((0, 0), (0, 1))), (i + NODES[0]) * (2 * ny + 1) + j + NODES[1]


def edges(points):
    """Masks of the nodes on the edges x = constant, and y = constant."""
    return [np.isclose(c, c.min()) | np.isclose(c, c.max()) for c in points.T[:2]]


def free_of(held):
    """The basis that leaves out the unknowns marked in a (node, 6) mask."""
    return eliminate(sparse.eye_array(held.size, format="csr")[np.flatnonzero(held)])


def simply_supported(points):
    """Out-of-plane movement only, with each edge held along its whole length."""
    held = np.zeros((len(points), 6), dtype=bool)
    held[:, [0, 1, 5]] = True
    ends, sides = edges(points)
    held[ends | sides, 2] = held[ends, 3] = held[sides, 4] = True
    return free_of(held)


def random_rotation(seed):
    rotation = np.linalg.qr(np.random.default_rng(seed).normal(size=(3, 3)))[0]
    return rotation * np.linalg.det(rotation)
