"""The mid-surfaces of a beam's plates, and the lines of nodes on them.

A node is known by its station along the beam, its column across a flange (0 on the web) and its row
up the web.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ltbfe._arrays import Array, with_midpoints
from ltbfe.member import Dimensions, Stiffener, Structure

WEB, BOTTOM, TOP, STIFFENER = range(4)
_FULL_WIDTH = 0.95  # a stiffener that reaches this share of the way is taken out to the flange tips


class Grid(NamedTuple):
    """How finely to mesh."""

    ends: tuple[float, ...]  # of the elements along the beam
    web: int  # elements over the web
    outstand: int  # elements from the web to a flange tip
    panels: tuple[tuple[float, float], ...] = ()  # the stretch of web around each opening


class Layout(NamedTuple):
    """The plates with their sizes counted in gaps between nodes, of which an element spans two."""

    stations: int
    columns: int
    rows: int
    flanges: tuple[int, ...]
    sides: tuple[int, ...]
    stiffeners: tuple[tuple[int, int], ...]  # each plate's station, and the column of its free edge
    panels: tuple[tuple[int, int], ...]  # first and last station


class Plates:
    def __init__(self, structure: Structure, grid: Grid) -> None:
        self.structure, self.grid = structure, grid
        self.x = with_midpoints(np.array(grid.ends))
        section = structure.profile.sections[0]
        self.flanges = [part for part, b in ((BOTTOM, section.b_bottom), (TOP, section.b_top)) if b]
        self.sides = (1,) if section.sides == 1 else (-1, 1)
        self.dimensions = structure.profile.dimensions(self.x)
        self.tips = self._tips(self.dimensions)
        self._narrow = sorted(
            (s for s in structure.stiffeners if self._reach(s).min() < _FULL_WIDTH), key=lambda s: s.x
        )
        self.columns = 2 * max(grid.outstand, 1 + bool(self._narrow))
        self.rows = 2 * grid.web

    def _tips(self, d: Dimensions) -> Array:
        """The y of the bottom and the top flange's tip. A missing flange takes the other's."""
        tips = np.array([d.b_bottom, d.b_top])
        tips = np.where(tips > 0, tips, np.maximum(tips[::-1], 1.0))
        return tips / 2 if len(self.sides) == 2 else tips - d.tw / 2

    def _reach(self, stiffener: Stiffener) -> Array:
        if stiffener.width is None:
            return np.ones(2)
        d = self.structure.profile.dimensions(np.array(stiffener.x))
        return (stiffener.width + d.tw / 2) / self._tips(d)

    @property
    def layout(self) -> Layout:
        stiffeners = tuple(
            (int(self.x.searchsorted(s.x)), side * (self._inner if s in self._narrow else self.columns))
            for s in self.structure.stiffeners
            for side in s.sides
        )
        panels = tuple((int(a), int(b)) for a, b in map(self.x.searchsorted, self.grid.panels))
        return Layout(len(self.x) - 1, self.columns, self.rows, tuple(self.flanges), self.sides, stiffeners, panels)

    @property
    def _inner(self) -> int:
        """The column that follows the edges of the stiffeners that stop short of the flange tips."""
        return 2 * ((self.columns + 2) // 4)

    @cached_property
    def _offsets(self) -> Array:
        """The y of every column, as (bottom or top, station, column)."""
        shares = np.linspace(0, 1, self.columns + 1)
        if self._narrow:
            reach = np.minimum([self._reach(stiffener) for stiffener in self._narrow], _FULL_WIDTH).T
            edge = np.array([np.interp(self.x, [s.x for s in self._narrow], r) for r in reach])[..., None]
            inner = self._inner / self.columns
            shares = np.where(shares <= inner, edge * shares / inner, 1 - (1 - edge) * (1 - shares) / (1 - inner))
        return self.tips[..., None] * shares

    def place(self, station: Array, column: Array, row: Array) -> Array:
        """The coordinates of nodes, along a new last axis."""
        up, d = row / self.rows, self.dimensions
        bottom, top = (offsets[station, np.abs(column)] for offsets in self._offsets)
        y = np.sign(column) * (bottom + up * (top - bottom))
        points = np.empty((*y.shape, 3))
        points[..., 0], points[..., 1] = self.x[station], y
        points[..., 2] = d.z_bottom[station] * (1 - up) + d.z_top[station] * up
        return points

    def thickness(self, part: Array, station: Array, side: Array) -> Array:
        d = self.dimensions
        thickness = np.array([d.tw, d.tf_bottom, d.tf_top, 0 * d.h])[part, station]
        for stiffener in self.structure.stiffeners:
            here = (part == STIFFENER) & (self.x[station] == stiffener.x) & np.isin(side, stiffener.sides)
            thickness[here] = stiffener.t
        return thickness
