"""A member as plates along x. Stiffeners, copes and corrugation each make new `Plates` from old."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ltbfe._arrays import Array, locate
from ltbfe.member._profile import Profile
from ltbfe.sections import BOTTOM_FLANGE, CORNER, TOP_FLANGE, WEB

ATTACHED = -1  # the origin of a plate that is no part of the section


class Strake(NamedTuple):
    """One plate, between two lines along the beam."""

    name: str
    lines: tuple[int, int]
    origin: int  # the section's plate that it is, or is a part of
    start: float  # the x from which it is there
    end: float


@dataclass(frozen=True, eq=False)
class Plates:
    """All varies linearly between the knots. The first lines are the vertices of the section's skeleton."""

    knots: Array
    lines: Array  # the y and z of each plate's edges: (knot, line, 2)
    thickness: Array  # (knot, plate)
    strakes: tuple[Strake, ...]

    @staticmethod
    def of(profile: Profile) -> "Plates":
        first = profile.sections[0]
        strakes = [
            Strake(plate.name, ends, index, 0.0, profile.length)
            for index, (plate, ends) in enumerate(zip(first.plates, first.skeleton.ends, strict=True))
        ]
        lines = np.array([section.skeleton.vertices for section in profile.sections])
        thickness = np.array([[plate.t for plate in section.plates] for section in profile.sections])
        return Plates(np.array(profile.knots), lines, thickness, tuple(strakes))

    @property
    def uniform(self) -> bool:
        """Whether every cross-section is the same."""
        whole = all((strake.start, strake.end) == (0, self.knots[-1]) for strake in self.strakes)
        return whole and bool(np.all(self.lines == self.lines[0]) and np.all(self.thickness == self.thickness[0]))

    def at(self, x: Array) -> tuple[Array, Array]:
        """The lines (x, line, 2) and the thicknesses (x, plate)."""
        index, share = locate(self.knots, x)
        lines = self.lines[index] + share[:, None, None] * (self.lines[index + 1] - self.lines[index])
        return lines, self.thickness[index] + share[:, None] * (self.thickness[index + 1] - self.thickness[index])

    def with_knots(self, x: Array | list[float]) -> "Plates":
        knots = np.union1d(self.knots, x)
        return Plates(knots, *self.at(knots), self.strakes)

    def with_line(self, line: Array) -> "Plates":
        """With one more line (knot, 2), which is then the last."""
        return replace(self, lines=np.concatenate([self.lines, line[:, None]], axis=1))

    def with_strake(self, strake: Strake, thickness: Array | float) -> "Plates":
        added = np.column_stack([self.thickness, np.zeros(len(self.knots)) + thickness])
        return replace(self, thickness=added, strakes=(*self.strakes, strake))

    def split(self, plate: int, line: Array) -> "Plates":
        """With a plate cut in two along a new line that lies in it."""
        whole, new = self.strakes[plate], self.lines.shape[1]
        strakes = (*self.strakes[:plate], whole._replace(lines=(whole.lines[0], new)), *self.strakes[plate + 1 :])
        halved = replace(self.with_line(line), strakes=strakes)
        return halved.with_strake(whole._replace(lines=(new, whole.lines[1])), self.thickness[:, plate])

    def chain(self, origins: tuple[int, ...]) -> list[int]:
        """The plates that have come of a straight run of the section, in its order."""
        by_start = {s.lines[0]: index for index, s in enumerate(self.strakes) if s.origin in origins}
        line = next(iter(by_start.keys() - {self.strakes[index].lines[1] for index in by_start.values()}))
        chain = []
        while line in by_start:
            chain.append(by_start[line])
            line = self.strakes[chain[-1]].lines[1]
        return chain

    @property
    def web(self) -> list[int]:
        """The plates of the only web, from the bottom up."""
        return self.chain(tuple(strake.origin for strake in self.strakes if strake.name == WEB))

    @property
    def web_edges(self) -> tuple[int, int]:
        """The lines at the bottom and the top of the only web."""
        web = self.web
        return self.strakes[web[0]].lines[0], self.strakes[web[-1]].lines[1]

    def outstand(self, line: int, side: int) -> list[tuple[int, int]]:
        """The plates of the flange that leaves an edge of the web towards one side, each with its far line."""
        found: list[tuple[int, int]] = []
        for names in ((CORNER,), (BOTTOM_FLANGE, TOP_FLANGE)):
            while onward := [
                (index, far)
                for index, strake in enumerate(self.strakes)
                for near, far in (strake.lines, strake.lines[::-1])
                if strake.name in names and near == line and side * (self.lines[0, far, 0] - self.lines[0, near, 0]) > 0
            ]:
                found.append(onward[0])
                line = onward[0][1]
        return found

    def reaches(self, x: float, side: int) -> list[float]:
        """How far the bottom and the top flange stand out from the middle of the web, or 0 where there is none."""
        y = self.at(np.array([x]))[0][0, :, 0]
        outstands = [(line, self.outstand(line, side)) for line in self.web_edges]
        return [float(abs(y[plates[-1][1]] - y[line])) if plates else 0.0 for line, plates in outstands]
