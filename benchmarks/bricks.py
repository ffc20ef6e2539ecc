"""An I-beam on forks as 20-node bricks with its real fillets, for CalculiX. It shares no mesh or load with ltbfe."""

from itertools import pairwise

import numpy as np

from ltbfe.sections import Sizes

# Each node's place along x, along the strip of section, and across it, in CalculiX's order.
_SQUARE = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1)]
_BRICK = np.array(
    [
        (i, *_SQUARE[n])
        for first, layers in ((0, (0, 2)), (4, (0, 2)), (0, (1,)))
        for i in layers
        for n in range(first, first + 4)
    ]
)
ALONG, ACROSS = 24, 2  # elements along the beam, and through each half of the web


def _quarter(h: float, tw: float, b: float, tf: float, r: float) -> np.ndarray:
    """Rows of nodes from a flange's tip, round its fillet, to mid-depth: (row, outer or inner end, y and z)."""
    top, face = h / 2, h / 2 - tf

    def line(first: list, last: list, count: int) -> np.ndarray:
        return np.linspace(first, last, 2 * count + 1)[1:]

    tip, root, side = (
        [(b / 2, top), (b / 2, face)],
        [(tw / 2 + r, top), (tw / 2 + r, face)],
        [(0, face - r), (tw / 2, face - r)],
    )
    if not r:
        corner = [(0, top), (tw / 2, face)]
        near = [(tw / 2 + tf, top), (tw / 2 + tf, face)], [(0, face - tf), (tw / 2, face - tf)]
        legs = pairwise([tip, near[0], corner, near[1], [(0, 0), (tw / 2, 0)]])
        return np.concatenate([[tip], *(line(*ends, 3) for ends in legs)])
    angles = np.linspace(0, np.pi / 2, 9)[1:]
    arc = np.column_stack([tw / 2 + r - r * np.sin(angles), face - r + r * np.cos(angles)])
    back = np.concatenate([line(root[0], (0, top), 2), line((0, top), side[0], 2)])
    return np.concatenate(
        [[tip], line(tip, root, 3), np.stack([back, arc], axis=1), line(side, [(0, 0), (tw / 2, 0)], 3)]
    )


class Bricks:
    def __init__(self, s: Sizes, length: float) -> None:
        upper = _quarter(s.h, s.tw, s.b_top, s.tf_top, s.r)
        rows = np.concatenate([upper, _quarter(s.h, s.tw, s.b_bottom, s.tf_bottom, s.r)[-2::-1] * [1, -1]])
        half = np.linspace(rows[:, 0], rows[:, 1], 2 * ACROSS + 1, axis=1)
        x = np.linspace(0, length, 2 * ALONG + 1)[:, None, None, None] + 0 * half[..., :1]
        right = np.concatenate([x, half + 0 * x], axis=-1)
        starts = 2 * np.indices((ALONG, len(rows) // 2, ACROSS)).reshape(3, -1, 1)
        corners = right[tuple(starts + _BRICK.T[:, None])]
        every = np.concatenate([corners, corners * [1, -1, 1]]).round(6) + 0.0
        self.points, cells = np.unique(every.reshape(-1, 3), axis=0, return_inverse=True)
        self.cells = cells.reshape(-1, 20)
        edges = self.points[self.cells[:, [1, 3, 4]]] - self.points[self.cells[:, :1]]
        inverted = np.linalg.det(edges) < 0
        self.cells[inverted] = self.cells[inverted][
            :, [0, 3, 2, 1, 4, 7, 6, 5, 11, 10, 9, 8, 15, 14, 13, 12, 16, 19, 18, 17]
        ]

    def end_face(self) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        """At x = 0: each face's nodes (face, 8), N at its 2 x 2 Gauss points (4, 8), their y and z, and their areas."""
        nodes = self.cells[self.points[self.cells[:, 0], 0] == 0][:, [0, 1, 2, 3, 8, 9, 10, 11]]
        r, s = np.array([(-1, -1), (1, -1), (-1, 1), (1, 1)]).T / 3**0.5

        def values(r: np.ndarray, s: np.ndarray) -> np.ndarray:
            terms = [
                np.array([r**0, r, s, r * r, r * s, s * s, r * r * s, r * s * s]).T
                for r, s in ((r, s), np.transpose(_SQUARE) - 1.0)
            ]
            return terms[0] @ np.linalg.inv(terms[1])

        yz = self.points[nodes][..., 1:]
        by_r, by_s = ((values(r + a, s + b) - values(r - a, s - b)) / 2 @ yz for a, b in ((1, 0), (0, 1)))
        return nodes, values(r, s), values(r, s) @ yz, np.abs(by_r[..., 0] * by_s[..., 1] - by_r[..., 1] * by_s[..., 0])

    def supports(self) -> list[str]:
        """The web's middle plane is held, and the flanges cannot twist. They stay free to warp and stretch."""
        x, y, z = self.points.T
        number = {tuple(point): n for n, point in enumerate(self.points.tolist(), 1)}
        ends, middle = (x == 0) | (x == x.max()), np.argmin(np.abs(x - x.max() / 2) + np.abs(y) + np.abs(z))
        lines = ["*BOUNDARY", f"{middle + 1}, 1, 1", *(f"{n + 1}, 2, 3" for n in np.flatnonzero(ends & (y == 0)))]
        for n in np.flatnonzero(ends & (y > 0)):
            lines += ["*EQUATION", "2", f"{n + 1}, 3, 1, {number[x[n], -y[n] + 0.0, z[n]]}, 3, -1"]
        return lines
