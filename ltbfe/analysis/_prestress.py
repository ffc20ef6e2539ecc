"""The static solution of a loading, and its Kg."""

import operator
from collections.abc import Iterator
from functools import reduce

import numpy as np

from ltbfe._arrays import Array, Sparse
from ltbfe.analysis._loads import nodal_loads
from ltbfe.analysis._model import Model, Space
from ltbfe.member import IN_PLANE, Loading

_MOST_PARTS = 4


class _Solved:
    """One loading, solved."""

    def __init__(self, model: Model, loading: Loading) -> None:
        self.loads, lever = nodal_loads(model.cuts, loading)
        self.displacements = bending = model.spaces[-1].displacements(self.loads)
        if loading.axial:
            squeeze = nodal_loads(model.cuts, Loading(axial=loading.axial)).forces
            bending = bending - model.spaces[-1].displacements(squeeze)
        self.membrane = model.shell.membrane_forces(self.displacements + model.own_bending * bending)
        self._kg, self._reduced = model.geometric(self.membrane, lever), dict[Space, Sparse]()

    def kg(self, space: Space) -> Sparse:
        if space not in self._reduced:
            self._reduced[space] = space.reduce(self._kg)
        return self._reduced[space]


class Prestress:
    """All of it is linear in the loads. So a `shared` loading is summed from unit loads that the model keeps."""

    def __init__(self, model: Model, loading: Loading, shared: bool) -> None:
        self._model, units = model, list(_unit_loads(loading))
        if not shared or not 0 < len(units) <= _MOST_PARTS:
            self._parts = [(1.0, _Solved(model, loading))]
            return
        known = model.solved if len(model.solved) <= 4 * _MOST_PARTS else {}
        model.solved = known = known | {unit: _Solved(model, unit) for _, unit in units if unit not in known}
        self._parts = [(size, known[unit]) for size, unit in units]

    def _sum(self, name: str) -> Array:
        return reduce(operator.add, (size * getattr(part, name) for size, part in self._parts))

    @property
    def displacements(self) -> Array:
        return self._sum("displacements")

    @property
    def membrane(self) -> Array:
        return self._sum("membrane")

    def kg(self, space: Space) -> Sparse:
        return reduce(
            operator.add, (part.kg(space) if size == 1 else size * part.kg(space) for size, part in self._parts)
        )

    def reactions(self) -> Array:
        """What the supports and springs do at each station: x, force along x, force up, moment about z = 0."""
        model = self._model
        u, _, w, _, ry, _ = (model.plates @ self.displacements - self._sum("loads")).reshape(-1, 6).T
        stations, held = model.cuts.x, np.zeros(len(model.cuts.x), dtype=bool)
        for restraint in model.structure.restraints:
            if any(word in IN_PLANE for word, _ in restraint.holds):
                held |= (stations >= restraint.start) & (stations <= restraint.end)
        places, (x, _, z) = stations[held], model.mesh.points.T
        nearest = ((places[1:] + places[:-1]) / 2).searchsorted(x)  # beside an opening a reaction is spread
        turning = ry + u * z - w * (x - places[nearest])
        return np.column_stack([places, *(np.bincount(nearest, part) for part in (u, w, turning))])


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
