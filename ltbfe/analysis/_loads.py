"""Loads on the mesh: each is a point of the section and a vector."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ltbfe._arrays import Array, along, gauss_on
from ltbfe.analysis._lengthwise import ROTATION
from ltbfe.member import Couple, Force, Height, Line, Loading, Offset

if TYPE_CHECKING:
    from ltbfe.analysis._model import Model


class Arms(NamedTuple):
    """Forces that stand on rigid arms from nodes. Each node has the force's y and z, and the arm's."""

    node: Array
    force: Array  # (arm, 2)
    reach: Array  # (arm, 2)

    def load_stiffness(self, nodes: int) -> Array:
        """Kg's diagonal for each node's twist, F · r: as the node turns, a force on its arm gives way."""
        return np.bincount(self.node, np.sum(self.force * self.reach, axis=1), nodes)


class NodalLoads(NamedTuple):
    forces: Array  # on every unknown, with the arms' moments
    arms: Arms


def nodal_loads(model: "Model", loading: Loading) -> NodalLoads:
    """Consistent nodal forces. A load need not stand on a station."""
    cuts, points = model.cuts, model.points
    forces, arms = np.zeros(cuts.size), [Arms(np.zeros(0, dtype=int), np.zeros((0, 2)), np.zeros((0, 2)))]
    for (height, offset), amounts in _by_place(cuts.x, loading.forces, loading.lines):
        forces -= cuts.load(points.vertical(height, offset), amounts)
        arms.append(vertical_arms(model, height, -amounts))
    for (height, offset), amounts in _by_place(cuts.x, loading.side_forces, loading.side_lines):
        forces += cuts.load(points.lateral(height), amounts)
        junction = points.spread(height).junction
        each = np.outer(amounts / junction.shape[1], [1, 0]).repeat(junction.shape[1], axis=0)
        arms.append(
            Arms(junction.ravel() // 6, each, np.outer(points.aside(height, offset).repeat(junction.shape[1]), [1, 0]))
        )
    if loading.couples:
        forces += cuts.load(model.lengthwise.rows(ROTATION), _on_stations(cuts.x, loading.couples))
    if loading.torques:
        forces += cuts.load(points.twist, _on_stations(cuts.x, loading.torques))
    if loading.axial:
        squeeze = _on_stations(cuts.x, (Couple(0.0, loading.axial), Couple(cuts.x[-1], -loading.axial)))
        forces += cuts.load(model.lengthwise.on_axis(), squeeze)
    return NodalLoads(forces, Arms(*map(np.concatenate, zip(*arms, strict=True))))


def vertical_arms(model: "Model", height: Height, upward: Array) -> Arms:
    """The arms of upward forces at each station, as far as their height lies beyond the webs."""
    spread = model.points.spread(height)
    webs, (station, web) = spread.arm.shape[1], np.nonzero(spread.arm * upward[:, None])
    force, reach = np.outer(upward[station] / webs, [0, 1]), np.outer(spread.arm[station, web] * webs, [0, 1])
    return Arms(spread.junction[station, web] // 6, force, reach)


def _by_place(
    stations: Array, forces: tuple[Force, ...], lines: tuple[Line, ...]
) -> Iterator[tuple[tuple[Height, Offset], Array]]:
    """The load on each station, by the point of the section at which it acts."""
    totals: dict[tuple[Height, Offset], Array] = {}
    for force in forces:
        amounts = _shared(stations, np.array([force.x]), np.array([force.value]))
        totals[force.height, force.y] = totals.get((force.height, force.y), 0) + amounts
    for start, end, first, last, height, y in lines:
        ends = stations[::2]
        x, dx = gauss_on(np.concatenate([[start], ends[(ends > start) & (ends < end)], [end]]), 2)
        totals[height, y] = totals.get((height, y), 0) + _shared(
            stations, x, np.interp(x, [start, end], [first, last]) * dx
        )
    return iter(totals.items())


def _on_stations(stations: Array, actions: tuple[Couple, ...]) -> Array:
    return _shared(stations, *np.array(actions).T)


def _shared(stations: Array, x: Array, values: Array) -> Array:
    nearby, weights = along(stations, x)
    return np.bincount(nearby.ravel(), (weights * values[..., None]).ravel(), len(stations))
