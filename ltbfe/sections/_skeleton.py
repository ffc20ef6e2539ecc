"""How a section's plates are joined: vertices, straight runs, webs, folds and cells."""

import math
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

WEB, BOTTOM_FLANGE, TOP_FLANGE, LIP, CORNER, OTHER = "web", "bottom_flange", "top_flange", "lip", "corner", "plate"
_STRAIGHT = 1e-6  # the sine of a kink that is only rounding

Point = tuple[float, float]  # y and z


class Plate(NamedTuple):
    """A mid-line and its thickness. Webs run upward, and flanges towards +y."""

    name: str
    start: Point
    end: Point
    t: float

    @property
    def width(self) -> float:
        return math.dist(self.start, self.end)


class Panel(NamedTuple):
    """Plates in line from one fold or free edge to the next: what plate buckling formulas call a plate."""

    plates: tuple[int, ...]
    edges: tuple[int, int]  # its vertices
    joined: tuple[bool, bool]  # whether another plate meets each edge
    held: tuple[bool, bool]  # whether that plate is sure to keep the edge straight, as a lip is not


class Skeleton:
    """Attributes:
    vertices: the plates' ends, each once.
    ends: the two vertices of each plate.
    meeting: at each vertex, the plates that meet there, each with its far vertex.
    """

    def __init__(self, plates: tuple[Plate, ...]) -> None:
        self.plates = plates
        number: dict[Point, int] = {}
        self.ends = tuple(
            (number.setdefault(plate.start, len(number)), number.setdefault(plate.end, len(number))) for plate in plates
        )
        self.vertices = list(number)
        self.meeting: list[list[tuple[int, int]]] = [[] for _ in number]
        for index, (start, end) in enumerate(self.ends):
            self.meeting[start].append((index, end))
            self.meeting[end].append((index, start))

    def _in_line(self, first: int, second: int) -> bool:
        a, b = self.plates[first], self.plates[second]
        (ay, az), (by, bz) = ((p.end[0] - p.start[0], p.end[1] - p.start[1]) for p in (a, b))
        return self.ends[first][1] == self.ends[second][0] and abs(ay * bz - az * by) < _STRAIGHT * a.width * b.width

    @cached_property
    def runs(self) -> list[tuple[int, ...]]:
        """Chains of plates in one straight line, such as a whole flange."""
        following = {
            index: other
            for index, (_, end) in enumerate(self.ends)
            for other, _ in self.meeting[end]
            if other != index and self._in_line(index, other)
        }
        runs = [[index] for index in range(len(self.plates)) if index not in following.values()]
        for run in runs:
            while run[-1] in following:
                run.append(following[run[-1]])
        return [tuple(run) for run in runs]

    @cached_property
    def webs(self) -> list[tuple[int, ...]]:
        """The runs that carry the transverse loads, from -y to +y."""
        return sorted(
            (run for run in self.runs if self.plates[run[0]].name == WEB), key=lambda run: self.plates[run[0]].start
        )

    def edges_of(self, run: tuple[int, ...]) -> tuple[int, int]:
        return self.ends[run[0]][0], self.ends[run[-1]][1]

    @cached_property
    def folds(self) -> list[int]:
        """The vertices where plates meet at an angle."""
        return [
            vertex
            for vertex, around in enumerate(self.meeting)
            if len(around) > 2
            or (len(around) == 2 and not any(self._in_line(a, b) for (a, _), (b, _) in (around, around[::-1])))
        ]

    @cached_property
    def junctions(self) -> list[int]:
        """The outermost folds of each web. Local buckling leaves them straight, so they show the member's movement."""
        found: list[int] = []
        for run in self.webs:
            on_web = [v for v in (self.edges_of(run)[0], *(self.ends[plate][1] for plate in run)) if v in self.folds]
            found += dict.fromkeys(on_web[:1] + on_web[-1:])
        return list(dict.fromkeys(found))

    @property
    def cells(self) -> int:
        """How many closed cells it has."""
        return len(self.plates) - len(self.vertices) + 1

    def reached_from(self, vertex: int, without: Iterable[int] = ()) -> set[int]:
        """The plates that can be reached from a vertex without passing along these."""
        barred, reached, pending = set(without), set[int](), [vertex]
        while pending:
            for plate, far in self.meeting[pending.pop()]:
                if plate not in barred | reached:
                    reached.add(plate)
                    pending.append(far)
        return reached

    @cached_property
    def panels(self) -> list[Panel]:
        chains: list[list[int]] = []
        for run in self.runs:
            for plate in run:
                if plate == run[0] or self.ends[plate][0] in self.folds:
                    chains.append([])
                chains[-1].append(plate)
        return [self._panel(tuple(chain)) for chain in chains]

    def _panel(self, chain: tuple[int, ...]) -> Panel:
        def holds(vertex: int) -> bool:
            beyond = self.reached_from(vertex, without=chain)
            has_cell = len(beyond) >= len({v for plate in beyond for v in self.ends[plate]}) > 0
            return vertex in self.junctions or has_cell or any(self.plates[plate].name == WEB for plate in beyond)

        first, last = self.edges_of(chain)
        return Panel(chain, (first, last), (first in self.folds, last in self.folds), (holds(first), holds(last)))

    @cached_property
    def symmetric(self) -> bool:
        """Whether it is its own mirror image in y = 0."""

        def spelt(side: int) -> set[object]:
            return {
                (frozenset((round(side * y, 6), round(z, 6)) for y, z in (p.start, p.end)), round(p.t, 6))
                for p in self.plates
            }

        return spelt(1) == spelt(-1)
