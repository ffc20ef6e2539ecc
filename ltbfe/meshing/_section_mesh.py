"""The nodes of one cross-section, and the strips of three nodes between them. It is the same at every station."""

from collections import deque
from itertools import pairwise

import numpy as np

from ltbfe._arrays import Array
from ltbfe.sections import BOTTOM_FLANGE


class SectionMesh:
    """Args:
        names, lines: each plate's name, and the two lines along the beam that it lies between.
        across: the number of elements across each plate.

    Attributes:
        of_plate: each plate's nodes, in order from its first line to its second.
        of_line: the node on each line.
        strips: the nodes of each element's edge in a cut, shape (strip, 3).
        plate_of_strip: shape (strip,).
        from_lines: the matrix (node, line) that takes the lines' coordinates to the nodes'.
    """

    def __init__(self, names: tuple[str, ...], lines: tuple[tuple[int, int], ...], across: tuple[int, ...]) -> None:
        line_count = 1 + max(map(max, lines))
        chains, weights = [], list(np.eye(line_count))
        for (first, last), count in zip(lines, across, strict=True):
            inner = range(len(weights), len(weights) + 2 * count - 1)
            weights += [
                weights[first] + step / (2 * count) * (weights[last] - weights[first]) for step in range(1, 2 * count)
            ]
            chains.append([first, *inner, last])
        order = _narrow_order(chains, names)
        number = np.argsort(order)
        self.from_lines = np.array(weights)[order]
        self.of_line, self.of_plate = number[:line_count], [number[chain] for chain in chains]
        self.strips = np.array([nodes[i : i + 3] for nodes in self.of_plate for i in range(0, len(nodes) - 1, 2)])
        self.plate_of_strip = np.arange(len(lines)).repeat(across)
        self.size = len(order)

    def along(self, plates: list[int]) -> Array:
        """The nodes of a chain of plates."""
        return np.concatenate([self.of_plate[plates[0]][:1], *(self.of_plate[plate][1:] for plate in plates)])


def _narrow_order(chains: list[list[int]], names: tuple[str, ...]) -> list[int]:
    """The nodes by their distance from one end of the section, which keeps the band of K narrow.

    That is in along the bottom flange, up the web and out along the top one.
    """
    neighbours: dict[int, list[int]] = {}
    for a, b in (pair for chain in chains for pair in pairwise(chain)):
        neighbours.setdefault(a, []).append(b)
        neighbours.setdefault(b, []).append(a)

    def outward_from(nodes: list[int]) -> list[int]:
        found, pending = dict.fromkeys(nodes), deque(nodes)
        while pending:
            fresh = [node for node in neighbours[pending.popleft()] if node not in found]
            found.update(dict.fromkeys(fresh))
            pending.extend(fresh)
        return list(found)

    flange = [chain for chain, name in zip(chains, names, strict=True) if name == BOTTOM_FLANGE]
    tips = [node for chain in flange for node in (chain[0], chain[-1]) if len(neighbours[node]) == 1]
    return outward_from(tips or outward_from([0])[-1:])
