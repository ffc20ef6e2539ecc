"""Buckling by thin-walled beam theory (Vlasov, 1961; Trahair, 1993), with cubic elements.

y is measured from the shear centre, and z from the beam's straight line. The unknowns are the twist
φ and the movements v and w of the line y = z = 0, so a fibre moves by v - z φ and w + y φ. A fixed line
of reference lets the shear centre's level zs wander, as it does along a taper. With vs = v - zs φ, N the
compression, M = -∫σ z dA and Q = ∫σ y dA, twice the energy is

    ∫ EIz vs"² + 2 EIyz vs" w" + EIy w"² + EIw φ"² + GIt φ'²
    + ∫ 2 (M φ)' v' + 2 (Q φ)' w' - N (v'² + w'²) + φ'² ∫σ (y² + z²) dA + Σ F z φ²

where F is each upward load or reaction and z its level. w is left out where nothing couples it to the others.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse import linalg

from ltbfe._arrays import Array, gauss_on, hermite, locate, simpson, sparse_rows, with_midpoints
from ltbfe._cache import cached
from ltbfe.job import SHEAR_PANEL
from ltbfe.member import RIGID, Beam, Force, Height, Line, Plates, Restraint, Structure, divide, keypoints, member_zones
from ltbfe.solver import NotPositiveDefinite, dense_modes, eliminate, lowest_modes
from ltbfe.theory._statics import LARGEST_STRAIN, Forces

_V, _PHI, _W = range(3)
_DENSE_SIZE = 240  # up to so many unknowns, dense matrices are the quicker


class BeamMode(NamedTuple):
    factor: float
    x: Array
    sway: Array  # of the section's origin
    twist: Array
    rise: Array


def preloads(limit: float, has_constant_loads: bool) -> list[float]:
    """Load factors to try, one of which makes a hanging beam's K + λ Kg positive definite. `limit` is far too high."""
    return [limit * 10.0**-power for power in range(4, 9)] + [0.0] * has_constant_loads


def beam_mode(beam: Beam, forces: Forces, constant: Forces | None = None, count: int = 12) -> BeamMode | None:
    """The lowest buckling mode, or None if there is none or the constant loads alone buckle the beam.

    Args:
        beam: the structure and its loads. Their torque about the shear centre is left out.
        forces: the internal forces in the plane of bending, at a load factor of 1.
        constant: those of the constant loads.
        count: the number of elements to a plain span.
    """
    if not forces.stress:
        return None
    structure, loads = beam.structure, beam.all_loads
    with_w = bool(loads.axial or loads.side_forces or loads.side_lines or structure.profile.start.Iyz)
    model = _model(structure, keypoints(structure, loads.positions), with_w, count)
    if model.k.shape[0] == 0:
        return None
    k, kg = model.k if constant is None else model.k + model.geometric(constant), model.geometric(forces)
    limit, solve = LARGEST_STRAIN * structure.E / forces.stress, dense_modes if model.dense else lowest_modes
    for preload in preloads(limit, constant is not None) if structure.hangs else [0.0]:
        try:
            factors, vectors = solve(k + preload * kg if preload else k, kg, 1, limit)
        except NotPositiveDefinite:
            continue
        return model.mode(preload + float(factors[0]), vectors[:, 0]) if len(factors) else None
    return None


def _integral(a: Any, weights: Any, b: Any) -> Any:
    return a.T @ (b * weights[:, None])


@cached
def _dense_basis(constraints: bytes, size: int) -> Array:
    return eliminate(np.frombuffer(constraints).reshape(-1, size)).toarray()


class _Model:
    """Matrices that take the free unknowns to values along the beam. They are dense if the beam is small."""

    def __init__(self, structure: Structure, points: tuple[float, ...], with_w: bool, count: int) -> None:
        self.structure, self.fields = structure, 2 + with_w
        self.nodes = divide(points, member_zones(structure, points, count))
        self.size = 2 * self.fields * len(self.nodes)
        self.dense = self.size <= _DENSE_SIZE
        self.x, self.dx = (a.ravel() for a in gauss_on(self.nodes, 4))
        self.c = structure.profile.constants(self.x)
        holds = [hold for restraint in structure.restraints for hold in self._holds(restraint)]
        stack: Any = np.vstack if self.dense else sparse.vstack
        rigid = [rows for rows, k in holds if k is None]
        constraints = stack(rigid) if rigid else np.zeros((0, self.size))
        self.free = _dense_basis(constraints.tobytes(), self.size) if self.dense else eliminate(constraints)
        self.v, self.dv, ddv = (self._at(_V, order, self.x) for order in range(3))
        self.phi, self.dphi, ddphi = (self._at(_PHI, order, self.x) for order in range(3))
        self.w, self.dw, self.ddw = (self._at(_W, order, self.x) if with_w else None for order in range(3))
        self.curvature, self._warping_rate = self._curvatures(ddv, ddphi)
        self.k = self._stiffness()
        for rows, k in holds:
            if k is not None:
                self.k = self.k + _integral(rows @ self.free, k, rows @ self.free)
        self.nbytes = 8 * 12 * len(self.x) * (self.size if self.dense else 8)

    def _rows(self, field: int, order: int, x: Array) -> Any:
        """A derivative of a field at each x, from all the unknowns."""
        index, share = locate(self.nodes, x)
        values = hermite(share, self.nodes[index + 1] - self.nodes[index], order)
        step = 2 * self.fields
        columns = step * index[:, None] + 2 * field + np.array([0, 1, step, step + 1])
        if not self.dense:
            return sparse_rows(columns, values, self.size)
        rows = np.zeros((len(x), self.size))
        rows[np.arange(len(x))[:, None], columns] = values
        return rows

    def _at(self, field: int, order: int, x: Array) -> Any:
        """The same, from the free unknowns."""
        return self._rows(field, order, x) @ self.free

    def _holds(self, restraint: Restraint) -> Iterator[tuple[Any, Array | None]]:
        """For each movement, its rows, and their spring stiffnesses or None if rigid."""
        x, lengths = np.array([restraint.start]), np.ones(1)
        if restraint.continuous:
            x = with_midpoints(self.nodes[(self.nodes >= restraint.start) & (self.nodes <= restraint.end)])
            lengths = simpson(x)
        for word, k in restraint.holds:
            if word in ("lateral", "lateral_rotation", SHEAR_PANEL):
                whole_section = word == "lateral_rotation" and restraint.on == "section"
                z = self.structure.profile.level("shear_centre" if whole_section else restraint.height, x)
                order = int(word != "lateral")
                rows = self._rows(_V, order, x) - self._rows(_PHI, order, x) * z[:, None]
            elif word in ("twist", "warping"):
                rows = self._rows(_PHI, int(word == "warping"), x)
            elif word != "axial" and self.fields == 3:
                rows = self._rows(_W, int(word == "rotation"), x)
            else:
                continue
            yield rows, None if k == RIGID else k * lengths

    def _curvatures(self, ddv: Any, ddphi: Any) -> tuple[Any, Any]:
        """vs" and φ". Along a taper each plate bends about its own, tilted normal, which adds terms in φ'."""
        profile, x = self.structure.profile, self.x
        lateral = ddv - ddphi * (self.c.zc + self.c.zs + 0 * x)[:, None]
        if profile.prismatic:
            return lateral, ddphi
        plates, step = Plates.of(profile), 1e-3 * self.dx
        ends = [strake.lines for strake in plates.strakes]
        (here, t), ahead = plates.at(x), plates.at(x + step)[0]
        (y0, z0), (y1, z1) = here[:, ends].transpose(2, 3, 0, 1)
        y0, y1, width = y0 - self.c.yc[:, None], y1 - self.c.yc[:, None], np.hypot(y1 - y0, z1 - z0)
        own_iz = t * width * (y0**2 + y0 * y1 + y1**2) / 3 + t**3 * (z1 - z0) ** 2 / (12 * width)
        slopes = (ahead - here)[:, ends, 1].mean(axis=-1) / step[:, None]
        depth, deeper = (profile.level("web_top", at) - profile.level("web_bottom", at) for at in (x, x + step))
        lateral = lateral - self.dphi * (2 * np.average(slopes, axis=1, weights=own_iz))[:, None]
        return lateral, ddphi + self.dphi * (2 * (deeper - depth) / (step * depth))[:, None]

    def _stiffness(self) -> Any:
        s, c, dx = self.structure, self.c, self.dx
        k = _integral(self.curvature, s.E * c.Iz * dx, self.curvature) + _integral(
            self.dphi, s.G * c.It * dx, self.dphi
        )
        k = k + _integral(self._warping_rate, s.E * c.Iw * dx, self._warping_rate)
        if self.fields == 3:
            skew = _integral(self.curvature, s.E * c.Iyz * dx, self.ddw)
            k = k + _integral(self.ddw, s.E * c.Iy * dx, self.ddw) + skew + skew.T
        for stiffener in s.stiffeners:  # warping twists it between the flanges, and it resists with its own G It
            place = np.array([stiffener.x])
            depth = s.profile.level("web_top", place) - s.profile.level("web_bottom", place)
            width = sum(
                min(*s.plates.reaches(stiffener.x, side), stiffener.reach or np.inf) for side in stiffener.sides
            )
            rate = self._at(_PHI, 1, place)
            k = k + _integral(rate, s.G * depth * width * stiffener.t**3 / 3, rate)
        return k

    def _samples(self, forces: tuple[Force, ...], lines: tuple[Line, ...]) -> Iterator[tuple[Array, Array, Height]]:
        """Loads as places, the force at each, and their height."""
        for force in forces:
            yield np.array([force.x]), np.array([force.value]), force.height
        for line in lines:
            inside = self.nodes[(self.nodes > line.start) & (self.nodes < line.end)]
            x, dx = (a.ravel() for a in gauss_on(np.concatenate([[line.start], inside, [line.end]]), 4))
            yield x, np.interp(x, line[:2], line[2:4]) * dx, line.height

    def _lateral_moment(self, forces: Forces) -> Array | float:
        """Mz = ∫σ (y - yc) dA. It comes of sideways loads, and of restraints on a section with skew axes."""
        loading, level, c = forces.loading, self.structure.profile.level, self.c
        if not (loading.side_forces or loading.side_lines or np.any(c.Iyz)) or self.structure.hangs:
            return 0.0
        load = np.zeros(self.k.shape[0])
        for x, amounts, _ in self._samples(loading.forces, loading.lines):
            load -= self._at(_W, 0, x).T @ amounts
        for x, amounts, height in self._samples(loading.side_forces, loading.side_lines):
            load += self._at(_V, 0, x).T @ amounts - self._at(_PHI, 0, x).T @ (amounts * level(height, x))
        for couple in loading.couples:
            load -= self._at(_W, 1, np.array([couple.x])).T @ np.array([couple.value])
        moved = np.linalg.solve(self.k, load) if self.dense else linalg.spsolve(self.k.tocsc(), load)
        return -self.structure.E * (c.Iz * (self.curvature @ moved) + c.Iyz * (self.ddw @ moved))

    def geometric(self, forces: Forces) -> Any:
        c, dx = self.c, self.dx
        axial, shear, moment = forces.at(self.x)
        lateral, about_centroid = self._lateral_moment(forces), moment - axial * c.zc
        # σ = -N/A + per_y (y - yc) + per_z (z - zc), and the centroid lies at y = -ys.
        per_y = (c.Iy * lateral + c.Iyz * about_centroid) / (c.Iy * c.Iz - c.Iyz**2)
        per_z = -(c.Iz * about_centroid + c.Iyz * lateral) / (c.Iy * c.Iz - c.Iyz**2)
        wagner = (
            -axial * ((c.Iy + c.Iz) / c.A + c.zc**2 + c.ys**2)
            + 2 * per_y * (c.Iyz * c.zc - c.Iz * c.yj)
            + 2 * per_z * (c.Iy * (c.zc + c.zs - c.zj) - c.Iyz * c.ys)
        )
        coupling = _integral(self.dv, moment * dx, self.dphi) + _integral(self.dv, shear * dx, self.phi)
        kg = _integral(self.dphi, wagner * dx, self.dphi)
        if self.fields == 3:
            coupling = (
                coupling
                + _integral(self.dw, axial * c.ys * dx, self.dphi)
                - _integral(self.ddw, lateral * dx, self.phi)
            )
            kg = kg - _integral(self.dv, axial * dx, self.dv) - _integral(self.dw, axial * dx, self.dw)
        return kg + coupling + coupling.T + self._load_stiffness(forces)

    def _load_stiffness(self, forces: Forces) -> Any:
        """Σ F z φ², of the loads and the reactions."""
        level, (place, _, up, _) = self.structure.profile.level, forces.reactions.T
        bearing = level("shear_centre", place)
        for restraint in self.structure.restraints:
            if restraint.stiffness("vertical") and restraint.bearing not in ("web", "shear_centre"):
                seated = (place >= restraint.start) & (place <= restraint.end)
                bearing = np.where(seated, level(restraint.bearing, place), bearing)
        places, levers = [place], [up * bearing]
        for x, amounts, height in self._samples(forces.loading.forces, forces.loading.lines):
            places.append(x)
            levers.append(-amounts * level(height, x))
        if not (lever := np.concatenate(levers)).any():
            return 0.0 if self.dense else 0 * self.k
        twist = self._at(_PHI, 0, np.concatenate(places))
        return _integral(twist, lever, twist)

    def mode(self, factor: float, vector: Array) -> BeamMode:
        twist = self.phi @ vector
        rise = (0 if self.w is None else self.w @ vector) - (self.c.yc + self.c.ys) * twist
        return BeamMode(factor, self.x, self.v @ vector, twist, rise)


_model = cached(_Model)
