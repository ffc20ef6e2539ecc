"""How a point of the section moves, whether it lies in a plate or not. Loads and restraints act on such points.

A force on one node would dent the web, and lower Mcr by up to 15 %. So it is spread over the webs,
with its resultant as near to the point as they reach. What is left of the way is a rigid arm.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ltbfe._arrays import Array
from ltbfe.analysis._cuts import RX, Cuts, Rows, V, W
from ltbfe.analysis._lengthwise import Lengthwise
from ltbfe.member import Height, Offset
from ltbfe.sections import BOTTOM_FLANGE, TOP_FLANGE, WEB

_MOST_KEPT = 64  # heights: restraints and load cases ask for the same few again and again


class Spread(NamedTuple):
    """A unit force at some height, as the webs carry it."""

    first: Array  # the first unknown of each of the webs' nodes: (station, node)
    shares: Array  # which add up to 1
    y: Array  # of their resultant: (station,)
    junction: Array  # the first unknown at each web's nearer edge: (station, web)
    arm: Array  # how far the height lies above that edge, or 0 within the web; over the number of webs


class Points:
    def __init__(self, cuts: Cuts, lengthwise: Lengthwise) -> None:
        self._cuts, self._lengthwise = cuts, lengthwise
        self.webs = [cuts.along(run) for run in cuts.profile.sections[0].skeleton.webs]
        self.web_ends = [cuts.ends_of(nodes) for nodes in self.webs]
        self._spreads: dict[Height, Spread] = {}

    def spread(self, height: Height) -> Spread:
        if height not in self._spreads:
            if len(self._spreads) >= _MOST_KEPT:
                self._spreads.clear()
            level, count = self._cuts.profile.level(height, self._cuts.x), len(self.webs)
            first, shares, y, junction, arm = zip(
                *(self._on_web(web, level, height) for web in range(count)), strict=True
            )
            self._spreads[height] = Spread(
                np.hstack(first),
                np.hstack(shares) / count,
                np.mean(y, axis=0),
                np.column_stack(junction),
                np.column_stack(arm) / count,
            )
        return self._spreads[height]

    def _on_web(self, web: int, level: Array, height: Height) -> Spread:
        """The shares pass from even, for a force at mid-web, to a single node, for one at an edge."""
        cuts, nodes, ends = self._cuts, self.webs[web], self.web_ends[web]
        first, y, z = cuts.pick(ends)
        inside = np.clip(level, z[:, 0], z[:, 1])
        lean = (2 * (inside - z[:, 0]) / (z[:, 1] - z[:, 0]) - 1)[:, None]
        width = cuts.on_nodes((cuts.width * (cuts.names == WEB))[..., None] * [1, 4, 1])[:, nodes]
        shares = (1 - np.abs(lean)) * width / width.sum(axis=1, keepdims=True)
        shares += np.maximum(-lean, 0) * (nodes == ends[:, :1]) + np.maximum(lean, 0) * (nodes == ends[:, 1:])
        upper = lean[:, 0] > 0
        arm = level - inside
        if isinstance(height, str):  # where a face is coped, a force on it bears on what is left
            arm = arm * np.where(upper, ends[:, 1] == nodes[-1], ends[:, 0] == nodes[0])
        resultant = y[:, 0] + (lean[:, 0] + 1) / 2 * (y[:, 1] - y[:, 0])
        return Spread(cuts.first[:, nodes], shares, resultant, np.where(upper, first[:, 1], first[:, 0]), arm)

    def lateral(self, height: Height) -> Rows:
        """v at this height."""
        spread = self.spread(height)
        return Rows.of((spread.first + V, spread.shares), (spread.junction + RX, -spread.arm))

    def vertical(self, height: Height, offset: Offset = 0.0) -> Rows:
        """w at this height and offset. A force on a flange twists its junction, and any other the section."""
        spread, aside = self.spread(height), self.aside(height, offset)
        if not aside.any():
            return Rows.of((spread.first + W, spread.shares))
        turning = self.twist
        if len(self.webs) == 1 and self._on_flange(height, spread.y + aside) and offset:
            turning = Rows.of((spread.junction + RX, 1.0))
        return Rows.of((spread.first + W, spread.shares), turning.times(aside))

    def aside(self, height: Height, offset: Offset) -> Array:
        """How far the point lies towards +y of the webs' resultant."""
        shear_centre, centroid = self._lengthwise.axes
        resultant = self.spread(height).y
        if offset == "web":
            return 0 * resultant
        if offset == "flange":
            return np.mean(self._flange_edges(height), axis=0) - resultant
        aside = (centroid if offset == "centroid" else shear_centre + offset) - resultant
        return np.where(np.abs(aside) > 1e-9 * self._cuts.profile.depth, aside, 0.0)

    def _flange_edges(self, height: Height) -> Array:
        cuts = self._cuts
        y = cuts.y[:, cuts.strips[cuts.names == {"top": TOP_FLANGE, "bottom": BOTTOM_FLANGE}.get(str(height))].ravel()]
        return np.array([y.min(axis=1, initial=np.inf), y.max(axis=1, initial=-np.inf)])

    def _on_flange(self, height: Height, y: Array) -> bool:
        left, right = self._flange_edges(height)
        return not self._cuts.structure.copes and bool(np.all((left <= y) & (y <= right)))

    @cached_property
    def twist(self) -> Rows:
        """The section's rotation about x. Transposed, it is a unit torque.

        That is a couple across the web. In a box half of it is a couple between the webs, as in
        Bredt's shear flow, or it would distort the section.
        """
        cuts, count = self._cuts, len(self.webs)
        chords = [cuts.turning(ends).times((1 if count == 1 else 0.5) / count) for ends in self.web_ends]
        left, right = self.web_ends[0], self.web_ends[-1]
        if count > 1:
            across = [np.column_stack([left[:, edge], right[:, edge]]) for edge in (0, 1)]
            apart = [ends for ends in across if np.all(ends[:, 0] != ends[:, 1])]
            chords += [cuts.turning(ends).times(0.5 / len(apart)) for ends in apart] or chords
        return Rows.of(*chords)
