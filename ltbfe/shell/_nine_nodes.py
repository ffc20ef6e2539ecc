"""Making nine-node quadrilaterals of any triangles and quadrilaterals, with their groups.

A quadrilateral gains the nodes that it lacks. If the mesh has triangles, every element is first cut
into a quadrilateral at each of its corners, so that the pieces still match along their sides.
"""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from ltbfe._arrays import Array
from ltbfe._errors import InputError
from ltbfe.shell._source import CORNERS, SourceMesh

# The quadratic shape functions of a corner and of a mid-side node, at the element's centre.
_AT_CENTRE = {3: (-1 / 9, 4 / 9), 4: (-1 / 4, 1 / 2)}

Side = frozenset[int]


def _sides(nodes: list[int]) -> Iterator[Side]:
    corners = nodes[: CORNERS[len(nodes)]]
    return (frozenset(ends) for ends in zip(corners, corners[1:] + corners[:1], strict=True))


class NineNodeMesh:
    def __init__(self, source: SourceMesh) -> None:
        self._points, self._middles = list(source.points), dict[Side, int]()
        self._added: list[tuple[int, Side]] = []  # each new node, and those that it lies between
        # One element may stand twice in a file, once for each of its groups.
        distinct: dict[Side, int] = {}
        self._same = [distinct.setdefault(frozenset(nodes), index) for index, nodes in enumerate(source.elements)]
        elements = {index: _without_repeats(source.elements[index]) for index in distinct.values()}
        for nodes in elements.values():
            self._middles |= zip(_sides(nodes), nodes[CORNERS[len(nodes)] :], strict=False)
        shared = Counter(side for nodes in elements.values() for side in _sides(nodes))
        self._inner = {side for side, count in shared.items() if count == 2}
        self._edges = set(shared) - self._inner
        self._original = {node for nodes in elements.values() for node in nodes}
        self._cut = any(CORNERS[len(nodes)] == 3 for nodes in elements.values())
        whole = [(index, self._completed(nodes)) for index, nodes in elements.items()]
        if self._cut:
            whole = [(index, self._completed(piece)) for index, nodes in whole for piece in _pieces(nodes)]
        self.parents = np.array([index for index, _ in whole])  # the file's element that each cell is part of
        self.points, self.cells = np.array(self._points), np.array([nodes for _, nodes in whole])

    def _node(self, point: Array, between: Side) -> int:
        self._points.append(point)
        self._added.append((len(self._points) - 1, between))
        return len(self._points) - 1

    def _completed(self, nodes: list[int]) -> list[int]:
        count = CORNERS[len(nodes)]
        for side in _sides(nodes):
            if side not in self._middles:
                self._middles[side] = self._node(np.mean([self._points[end] for end in side], axis=0), side)
        rim = nodes[:count] + [self._middles[side] for side in _sides(nodes)]
        if len(nodes) > len(rim):
            return nodes
        centre = np.repeat(_AT_CENTRE[count], count) @ np.array([self._points[node] for node in rim])
        return [*rim, self._node(centre, frozenset(rim))]

    def elements(self, members: list[int]) -> Array:
        return self.cells[np.isin(self.parents, [self._same[member] for member in members])]

    def lines(self, name: str, ends: list[tuple[int, int]]) -> Array:
        """Each piece's ends, and then its middle."""
        try:
            if self._cut:
                ends = [(end, self._middles[frozenset(pair)]) for pair in ends for end in pair]
            return np.array([(*pair, self._middles[frozenset(pair)]) for pair in dict.fromkeys(ends)])
        except KeyError:
            raise InputError(f"mesh: the group {name!r} has a line that is no element's side.") from None

    def nodes(self, members: list[int]) -> Array:
        """A node set, with the new nodes between its own. One that follows the plates' edges stays on them."""
        inside = set(members)
        along_edges = {node for side in self._edges if side <= inside for node in side}
        corners = {node for side in self._inner | self._edges for node in side}
        only_edges = inside & corners <= along_edges and not self._original <= inside
        for node, between in self._added:
            if between <= inside and not (only_edges and between in self._inner):
                inside.add(node)
        return np.array(sorted(inside))[:, None]


def _without_repeats(nodes: list[int]) -> list[int]:
    """Some programs write a triangle as a quadrilateral that repeats a node."""
    return list(dict.fromkeys(nodes)) if len(nodes) == 4 and len(set(nodes)) == 3 else nodes


def _pieces(nodes: list[int]) -> Iterator[list[int]]:
    count = CORNERS[len(nodes)]
    for corner in range(count):
        yield [nodes[corner], nodes[count + corner], nodes[-1], nodes[count + (corner - 1) % count]]
