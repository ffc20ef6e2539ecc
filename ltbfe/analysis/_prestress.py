"""The static solution of a loading, and its Kg."""

import operator
from collections.abc import Iterator
from functools import cached_property, reduce

import numpy as np

from ltbfe._arrays import Array
from ltbfe.analysis._in_plane import SafeSize, proven_stable
from ltbfe.analysis._loads import nodal_loads, vertical_arms
from ltbfe.analysis._model import Model, Space
from ltbfe.member import IN_PLANE, Loading
from ltbfe.solver import Symmetric

_MOST_UNITS = 4  # in a loading that is summed from unit loads
_MOST_KEPT = 16  # unit loads with one model


class _Solved:
    """One loading, solved."""

    def __init__(self, model: Model, loading: Loading) -> None:
        self.loads, arms = nodal_loads(model, loading)
        self.displacements = bending = model.displacements(self.loads)
        if loading.axial:
            bending = bending - model.displacements(nodal_loads(model, Loading(axial=loading.axial)).forces)
        self.membrane = model.shell.membrane_forces(self.displacements + model.lengthwise.own_bending * bending)
        nodes = len(model.mesh.points)
        self._load_stiffness = arms.load_stiffness(nodes)
        for height, upward in raised_reactions(model, self.displacements, self.loads):
            self._load_stiffness = self._load_stiffness + vertical_arms(model, height, upward).load_stiffness(nodes)
        self._plates, self._kg = model.geometric_matrices(self.membrane), dict[Space, Symmetric]()
        self.safe = SafeSize(), SafeSize()  # in the plane of bending: against its direction, and in it

    def kg(self, space: Space) -> Symmetric:
        if space not in self._kg:
            self._kg[space] = space.geometric(self._plates, self._load_stiffness)
        return self._kg[space]


class Prestress:
    """All of it is linear in the loads. So a `shared` loading is summed from unit loads that the model keeps."""

    def __init__(self, model: Model, loading: Loading, shared: bool) -> None:
        self._model, units = model, list(_unit_loads(loading)) if shared else []
        if not 0 < len(units) <= _MOST_UNITS or loading.sideways or model.structure.hangs:
            self._parts = [(1.0, _Solved(model, loading))]
            return
        known = model.kept.setdefault(_Solved, {})
        if len(known) > _MOST_KEPT:
            known.clear()
        known.update({unit: _Solved(model, unit) for _, unit in units if unit not in known})
        self._parts = [(size, known[unit]) for size, unit in units]

    def _sum(self, name: str) -> Array:
        return reduce(operator.add, (size * getattr(part, name) for size, part in self._parts))

    @cached_property
    def displacements(self) -> Array:
        return self._sum("displacements")

    @cached_property
    def membrane(self) -> Array:
        """The membrane forces that Kg is made of."""
        return self._sum("membrane")

    def kg(self, space: Space) -> Symmetric:
        return reduce(
            operator.add, (part.kg(space) if size == 1 else size * part.kg(space) for size, part in self._parts)
        )

    def known_stable_in_plane(self, factor: float) -> bool:
        """Whether the unit loads' proofs cover this load factor. If not, nothing is known."""
        space = self._model.spaces[-1]
        loads = [(factor * size, part.kg(space), part.safe[size > 0]) for size, part in self._parts if size]
        return proven_stable(space.k, loads)

    def reactions(self) -> Array:
        return reactions(self._model, self.displacements, self._sum("loads"))


def reactions(model: Model, displacements: Array, loads: Array) -> Array:
    """What the supports and springs do at each station that has any: x, force along x, force up, moment about z = 0."""
    u, _, w, _, ry, _ = (model.shell.nodal_forces(displacements) - loads).reshape(-1, 6).T
    stations, held = model.cuts.x, np.zeros(len(model.cuts.x), dtype=bool)
    for restraint in model.structure.restraints:
        if any(word in IN_PLANE for word, _ in restraint.holds):
            held |= (stations >= restraint.start) & (stations <= restraint.end)
    places, (x, _, z) = stations[held], model.mesh.points.T
    nearest = ((places[1:] + places[:-1]) / 2).searchsorted(x)  # beside an opening a reaction is spread
    turning = ry + u * z - w * (x - places[nearest])
    return np.column_stack([places, *(np.bincount(nearest, part) for part in (u, w, turning))])


def raised_reactions(model: Model, displacements: Array, loads: Array) -> Iterator[tuple[str | float, Array]]:
    """Each bearing that lies beyond the web, and its upward reaction at each station."""
    x, upward = model.cuts.x, None
    for restraint in model.structure.restraints:
        if restraint.stiffness("vertical") and model.points.spread(restraint.bearing).arm.any():
            if upward is None:
                found, upward = reactions(model, displacements, loads), np.zeros(len(x))
                upward[x.searchsorted(found[:, 0])] = found[:, 2]
            own = (x >= restraint.start) & (x <= restraint.end)
            yield restraint.bearing, upward * own
            upward = upward * ~own


def _unit_loads(loading: Loading) -> Iterator[tuple[float, Loading]]:
    for force in loading.forces:
        yield force.value, Loading(forces=(force._replace(value=1.0),))
    for line in loading.lines:
        size = max(line.first, line.last, key=abs) or 1.0
        yield size, Loading(lines=(line._replace(first=line.first / size, last=line.last / size),))
    for couple in loading.couples:
        yield couple.value, Loading(couples=(couple._replace(value=1.0),))
    if loading.axial:
        yield loading.axial, Loading(axial=1.0)
