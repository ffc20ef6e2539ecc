"""Loads on the mesh."""

from typing import NamedTuple

import numpy as np

from ltbfe._arrays import Array, gauss_on
from ltbfe.analysis._cuts import Cuts
from ltbfe.analysis._restraints import along
from ltbfe.member import Height, Loading


class NodalLoads(NamedTuple):
    forces: Array
    # Kg's diagonal for each node's twist, from loads beyond a junction: as it twists, they drop.
    lever: Array


def nodal_loads(cuts: Cuts, loading: Loading) -> NodalLoads:
    """Consistent nodal forces. A load need not stand on a station."""
    forces, lever = np.zeros(cuts.size), np.zeros(cuts.size // 6)
    for height, amounts in downward_loads(cuts, loading).items():
        forces -= cuts.load(cuts.vertical(height), amounts)
        beyond = cuts.spread(height)[1]
        lever[cuts.junction_twist(beyond) // 6] -= amounts * beyond
    if loading.couples:
        forces += cuts.load(cuts.lengthwise["rotation"], _shared(cuts.x, *np.array(loading.couples).T))
    if loading.axial:
        squeeze = _shared(cuts.x, cuts.x[[0, -1]], np.array([loading.axial, -loading.axial]))
        forces += cuts.load(cuts.lengthwise["axial"], squeeze)
    return NodalLoads(forces, lever)


def downward_loads(cuts: Cuts, loading: Loading) -> dict[Height, Array]:
    """The transverse load on each station, by the height at which it acts."""
    downward: dict[Height, Array] = {}
    for force in loading.forces:
        amounts = _shared(cuts.x, np.array([force.x]), np.array([force.value]))
        downward[force.height] = downward.get(force.height, 0) + amounts
    for start, end, first, last, height in loading.lines:
        ends = cuts.x[::2]
        x, dx = gauss_on(np.concatenate([[start], ends[(ends > start) & (ends < end)], [end]]), 2)
        amounts = _shared(cuts.x, x, np.interp(x, [start, end], [first, last]) * dx)
        downward[height] = downward.get(height, 0) + amounts
    return downward


def _shared(stations: Array, x: Array, values: Array) -> Array:
    nearby, weights = along(stations, x)
    return np.bincount(nearby.ravel(), (weights * values[..., None]).ravel(), len(stations))
