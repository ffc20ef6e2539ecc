"""Buckling by thin-walled beam theory, with cubic elements.

The unknowns are the lateral movement v of the straight line z = 0 and the twist φ, so a fibre moves
sideways by v - z φ. Under axial force the vertical movement w joins them. A fixed line of reference
lets the shear centre wander, as it does along a taper. With N the compression, V the shear and M the
sagging moment about z = 0, twice the energy is

    ∫ EIz (v" - zs φ" - 2 zs' φ')² + EIw (φ" + 2 h'/h φ')² + GIt φ'² + EIy w"²
    + ∫ 2 (M φ)' v' - N (v'² + w'² + 2 y0 w' φ') + φ'² ∫σ (y² + z²) dA + Σ F z φ²

where F is each upward load or reaction and z its level.
"""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ltbfe._arrays import Array, gauss_on, hermite, locate, simpson, sparse_rows, with_midpoints
from ltbfe.member import RIGID, Beam, Restraint, Structure, divide, keypoints, member_zones
from ltbfe.solver import NotPositiveDefinite, eliminate, lowest_modes
from ltbfe.solver._buckling import dense_modes
from ltbfe.theory._statics import Forces

_V, _PHI, _W = range(3)
_DENSE_SIZE = 240


class BeamMode(NamedTuple):
    factor: float
    x: Array
    sway: Array  # of the line z = 0
    twist: Array


def beam_mode(beam: Beam, forces: Forces, constant: Forces | None = None, count: int = 12) -> BeamMode | None:
    """The lowest buckling mode, or None if there is none or the constant loads alone buckle the beam."""
    if not forces.stress:
        return None
    points = keypoints(beam.structure, beam.loading.positions + beam.constant.positions)
    model = _model(beam.structure, points, bool(beam.loading.axial or beam.constant.axial), count)
    if model.k.shape[0] == 0:
        return None
    k = model.k if constant is None else model.k + model.geometric(constant)
    solve = dense_modes if model.dense else lowest_modes
    try:
        factors, vectors = solve(k, model.geometric(forces), 1, forces.factor_limit * beam.structure.E)
    except NotPositiveDefinite:
        return None
    if not len(factors):
        return None
    return BeamMode(float(factors[0]), model.x, model.sway @ vectors[:, 0], model.twist @ vectors[:, 0])


def _product(a: Any, weights: Any, b: Any) -> Any:
    return a.T @ (b * weights[:, None])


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
        free = eliminate(stack(rigid)) if rigid else sparse.eye_array(self.size, format="csr")
        self.free = free.toarray() if self.dense else free
        self.sway, self.slope, self.twist, self.twist_rate = (
            self._at(f, n, self.x) for f in (_V, _PHI) for n in (0, 1)
        )
        self.k = self._stiffness()
        for rows, k in holds:
            if k is not None:
                self.k = self.k + _product(rows @ self.free, k, rows @ self.free)

    def _rows(self, field: int, order: int, x: Array) -> Any:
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
        return self._rows(field, order, x) @ self.free

    def _holds(self, restraint: Restraint) -> list[tuple[Any, Array | None]]:
        """For each movement, its rows, and their spring stiffnesses or None if rigid."""
        x, shares = np.array([restraint.start]), np.ones(1)
        if restraint.continuous:
            x = with_midpoints(self.nodes[(self.nodes >= restraint.start) & (self.nodes <= restraint.end)])
            shares = simpson(x)
        holds = []
        for word, k in restraint.holds:
            if word in ("lateral", "lateral_rotation"):
                order = int(word != "lateral")
                axis = "shear_centre" if restraint.on == "section" else restraint.height
                z = self.structure.profile.level(axis if order else restraint.height, x)
                rows = self._rows(_V, order, x) - self._rows(_PHI, order, x) * z[:, None]
            elif word in ("twist", "warping"):
                rows = self._rows(_PHI, int(word == "warping"), x)
            elif word != "axial" and self.fields == 3:
                rows = self._rows(_W, int(word == "rotation"), x)
            else:
                continue
            holds.append((rows, None if k == RIGID else k * shares))
        return holds

    def _stiffness(self) -> Any:
        s, c, x, dx = self.structure, self.c, self.x, self.dx
        warp = self._at(_PHI, 2, x)
        bend = self._at(_V, 2, x) - warp * (c.zc + c.zs + 0 * x)[:, None]
        if not s.profile.prismatic:  # each flange bends about its own, tilted normal
            here, ahead = s.profile.dimensions(x), s.profile.dimensions(x + 1e-3 * dx)
            top, bottom = (ahead.z_top - here.z_top) / (1e-3 * dx), (ahead.z_bottom - here.z_bottom) / (1e-3 * dx)
            share = 1 / (1 + here.tf_bottom * here.b_bottom**3 / (here.tf_top * here.b_top**3))
            bend = bend - self.twist_rate * (2 * (share * top + (1 - share) * bottom))[:, None]
            warp = warp + self.twist_rate * (2 * (top - bottom) / (here.z_top - here.z_bottom))[:, None]
        k = _product(bend, s.E * c.Iz * dx, bend) + _product(warp, s.E * c.Iw * dx, warp)
        k = k + _product(self.twist_rate, s.G * c.It * dx, self.twist_rate)
        if self.fields == 3:
            sag = self._at(_W, 2, x)
            k = k + _product(sag, s.E * c.Iy * dx, sag)
        for stiffener in s.stiffeners:  # warping twists it between the flanges
            place = np.array([stiffener.x])
            d, rate = s.profile.dimensions(place), self._at(_PHI, 1, place)
            reach = np.minimum(d.b_top, d.b_bottom) / s.profile.sections[0].sides
            width = len(stiffener.sides) * (np.minimum(reach, stiffener.width + d.tw / 2) if stiffener.width else reach)
            k = k + _product(rate, s.G * (d.z_top - d.z_bottom) * width * stiffener.t**3 / 3, rate)
        return k

    def geometric(self, forces: Forces) -> Any:
        c, x, dx, profile = self.c, self.x, self.dx, self.structure.profile
        axial, shear, moment = forces.at(x)
        y0 = c.yc - c.ys
        wagner = -axial * ((c.Iy + c.Iz) / c.A + c.zc**2 + y0**2) - 2 * (moment - axial * c.zc) * (c.zc + c.zs - c.zj)
        coupling = _product(self.slope, moment * dx, self.twist_rate) + _product(self.slope, shear * dx, self.twist)
        kg = _product(self.twist_rate, wagner * dx, self.twist_rate)
        if self.fields == 3:
            dip = self._at(_W, 1, x)
            coupling = coupling - _product(dip, axial * y0 * dx, self.twist_rate)
            kg = kg - _product(self.slope, axial * dx, self.slope) - _product(dip, axial * dx, dip)

        loading, (place, _, up, _) = forces.loading, forces.reactions.T
        bearing = profile.level("shear_centre", place)
        for restraint in self.structure.restraints:
            if restraint.on != "section" and restraint.stiffness("vertical"):
                seated = (place >= restraint.start) & (place <= restraint.end)
                bearing = np.where(seated, profile.level(restraint.on, place), bearing)
        places, levers = [place], [up * bearing]
        for force in loading.forces:
            places.append(np.array([force.x]))
            levers.append(-force.value * profile.level(force.height, places[-1]))
        for start, end, first, last, height in loading.lines:
            inside = self.nodes[(self.nodes > start) & (self.nodes < end)]
            along, length = (a.ravel() for a in gauss_on(np.concatenate([[start], inside, [end]]), 4))
            places.append(along)
            levers.append(-np.interp(along, [start, end], [first, last]) * length * profile.level(height, along))
        lever = np.concatenate(levers)
        if lever.any():
            twist = self._at(_PHI, 0, np.concatenate(places))
            kg = kg + _product(twist, lever, twist)
        return kg + coupling + coupling.T


_model = lru_cache(maxsize=8)(_Model)
