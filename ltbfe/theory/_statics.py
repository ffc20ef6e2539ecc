"""Reactions and internal forces in the plane of bending."""

from functools import cached_property

import numpy as np

from ltbfe._arrays import Array, gauss_on
from ltbfe.member import IN_PLANE, Loading, Profile, Structure, divide, keypoints, member_zones
from ltbfe.theory._diagram import Diagram

LARGEST_STRAIN = 0.2  # buckling is not sought past the load factor that gives this

# A point action is a row (x, force along x, force up, clockwise moment about z = 0).
_NO_ACTIONS = np.zeros((0, 4))


class Forces:
    """The internal forces of a loading and its `reactions`, by equilibrium of the part to the left."""

    def __init__(self, profile: Profile, loading: Loading, reactions: Array = _NO_ACTIONS) -> None:
        self.profile, self.loading, self.reactions = profile, loading, reactions
        actions: list[tuple[float, ...]] = [(f.x, 0, -f.value, 0) for f in loading.forces]
        actions += [(c.x, 0, 0, c.value) for c in loading.couples]
        if n := loading.axial:
            left, right = profile.level("centroid", np.array([0, profile.length]))
            actions += [(0, n, 0, n * left), (profile.length, -n, 0, -n * right)]
        self._actions = np.concatenate([np.array(actions).reshape(-1, 4), reactions])

    def at(self, x: Array) -> tuple[Array, Array, Array]:
        """Compression, shear (upward on the left part), and the sagging moment about z = 0."""
        place, along, up, clockwise = self._actions.T
        arm = x[..., None] - place
        passed = arm > 0
        shear, moment = passed @ up, (arm * passed) @ up + passed @ clockwise
        for start, end, first, last, *_ in self.loading.lines:
            reach = np.minimum(np.maximum(x - start, 0), end - start)
            growth = (last - first) / (end - start) * reach
            load = (first + growth / 2) * reach
            shear = shear - load
            moment = moment - load * (x - start) + (first / 2 + growth / 3) * reach**2
        return passed @ along, shear, moment

    def moment(self, x: Array) -> Array:
        """The bending moment, about the centroid."""
        axial, _, moment = self.at(x)
        return moment - axial * self.profile.constants(x).zc

    @cached_property
    def breaks(self) -> list[float]:
        return sorted({*self.profile.knots, *self.loading.positions, *self.reactions[:, 0].tolist()})

    @cached_property
    def diagram(self) -> Diagram:
        return Diagram(self.moment, self.breaks)

    def diagram_with(self, factor: float, constant: "Forces | None") -> Diagram:
        """The diagram of `factor` times these forces, and the constant ones."""
        if constant is None:
            return Diagram(lambda x: factor * self.diagram(x), self.breaks)
        return Diagram(lambda x: factor * self.moment(x) + constant.moment(x), self.breaks + constant.breaks)

    def largest_with(self, factor: float, constant: "Forces | None") -> float:
        """The largest absolute moment of `diagram_with`, or 0 if it is only the rounding of an axial force."""
        largest = self.diagram_with(factor, constant).largest if constant else factor * self.diagram.largest
        axial = abs(factor * self.loading.axial) + abs(constant.loading.axial if constant else 0)
        return largest if largest > 1e-6 * axial * self.profile.depth else 0.0

    @cached_property
    def stress(self) -> float:
        """The size of the largest normal stress, or 0 if the loads go straight into the supports."""
        x = gauss_on(np.array(self.breaks), 4)[0]
        axial, _, moment = self.at(x)
        c, depth = self.profile.constants(x), self.profile.depth
        stress = np.max(np.abs(moment - axial * c.zc) * depth / (2 * c.Iy) + np.abs(axial) / c.A)
        applied = np.abs(self._actions[:, 1:]).max(axis=0, initial=0) @ [depth, self.profile.length, 1]
        return float(stress) if stress * np.max(c.Iy) / depth > 1e-9 * applied else 0.0


def statics(structure: Structure, loading: Loading) -> Forces:
    """The forces by Euler-Bernoulli theory: the reactions in equilibrium with least complementary energy."""
    profile, length = structure.profile, structure.length
    loads = Forces(profile, loading)
    points = () if structure.determinate else keypoints(structure, [])
    nodes = divide(points, member_zones(structure, points, 16)) if points else np.zeros(0)
    units, stiffness = _unit_reactions(structure, nodes)
    place, along, up, clockwise = units.T
    beyond = np.array(2 * length)
    balance = np.array([along, up, (up * (beyond - place) + clockwise) / length])
    applied = np.array(loads.at(beyond)) / [1, 1, length]
    if len(units) == 3:
        amounts = np.linalg.solve(balance, -applied)
    else:
        x, dx = (a.ravel() for a in gauss_on(np.union1d(nodes, loading.positions), 3))
        c, passed = profile.constants(x), x > place[:, None]
        axial = passed * along[:, None]
        moment = passed * ((x - place[:, None]) * up[:, None] + clockwise[:, None]) - axial * c.zc
        turn, shorten = moment * (dx / (structure.E * c.Iy)), axial * (dx / (structure.E * c.A))
        flexibility = turn @ moment.T + shorten @ axial.T + np.diag(1 / stiffness)
        work = turn @ loads.moment(x) + shorten @ loads.at(x)[0]
        scale = flexibility.max()
        system = np.block([[flexibility / scale, balance.T], [balance, np.zeros((3, 3))]])
        amounts = np.linalg.solve(system, -np.r_[work / scale, applied])[:-3]
    units[:, 1:] *= amounts[:, None]
    return Forces(profile, loading, units)


def _unit_reactions(structure: Structure, nodes: Array) -> tuple[Array, Array]:
    """A unit action for each reaction, and the stiffness behind it."""
    springs: dict[tuple[float, str], float] = {}
    for restraint in structure.restraints:
        places, shares = [restraint.start], [1.0]
        if restraint.continuous:
            inside = nodes[(nodes >= restraint.start) & (nodes <= restraint.end)]
            places, shares = inside.tolist(), np.convolve(np.diff(inside), [0.5, 0.5]).tolist() if len(inside) else []
        for word, k in restraint.holds:
            for x, share in zip(places, shares, strict=True) if word in IN_PLANE else ():
                springs[x, word] = springs.get((x, word), 0.0) + k * share
    units = np.array([(x, word == "axial", word == "vertical", word == "rotation") for x, word in springs])
    units[:, 3] += units[:, 1] * structure.profile.constants(units[:, 0]).zc
    return units, np.array(list(springs.values()))
