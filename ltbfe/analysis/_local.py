"""Where local buckling could come first, judged without a fine mesh."""

import math
from typing import NamedTuple

import numpy as np

from ltbfe._arrays import Array, gauss_on
from ltbfe._cache import cached
from ltbfe.analysis._strips import strips_of
from ltbfe.member import Plates, Structure
from ltbfe.sections import WEB
from ltbfe.theory import Forces

# Buckling coefficients of long plates: Timoshenko and Gere (1961), chapter 9.
K_OUTSTAND = 0.425  # in compression, with one edge hinged and one free
K_SHEAR = 5.34  # in shear, with both edges hinged
_THICK_PLATES = 1.08  # shear deformation, which the strips leave out, costs a stocky flange up to this much
_NEAR = 0.7  # of the buckling stress: such places take part in a local mode next to them
_STRETCHES = 8  # they are rounded to this share of the length, so that load cases share meshes
_SAMPLES = 16  # along each piece of the moment diagram
_STRESS_STEPS = 50  # a stress pattern is rounded to these, towards more compression, so that few need solving
_WITHOUT_WEB = 1.6  # the most by which the flanges' stress rises where a corrugated web carries none

Loaded = list[tuple[Forces, float]]  # each loading's forces, and the factor on them


class Local(NamedTuple):
    """What a mesh has to resolve."""

    stretches: tuple[tuple[float, float], ...]
    web: bool  # if not, only the flanges
    half_wave: float | None = None  # the shortest, where finite strips have found it


def critical_stress(k: Array | float, width: Array, t: Array, structure: Structure) -> Array:
    """σcr = k π² E / (12 (1 - ν²)) (t / b)², in MPa. For timber, E is taken as low as its G suggests."""
    young = min(structure.E, 2 * (1 + structure.nu) * structure.G)
    return k * math.pi**2 * young / (12 * (1 - structure.nu**2)) * (t / width) ** 2


def k_internal(psi: Array) -> Array:
    """The buckling coefficient of a hinged plate with the stress ratio ψ. EN 1993-1-5, Table 4.1."""
    psi = np.maximum(psi, -3)
    reversing = np.where(psi > -1, 7.81 - 6.29 * psi + 9.78 * psi**2, 5.98 * (1 - psi) ** 2)
    return np.where(psi > 0, 8.2 / (1.05 + np.abs(psi)), reversing)


class _Panels:
    """The section's panels at places along the beam. Arrays have the shape (place, panel), or one row for all."""

    def __init__(self, structure: Structure, breaks: tuple[float, ...]) -> None:
        profile, section = structure.profile, structure.profile.sections[0]
        self.x = gauss_on(np.array(breaks), _SAMPLES)[0].ravel()
        self.constants = c = profile.constants(self.x)
        lines, t = Plates.of(profile).at(self.x[:1] if profile.prismatic else self.x)
        panels = section.skeleton.panels
        self.edges = np.array([panel.edges for panel in panels])
        self.is_web = np.array([section.plates[panel.plates[0]].name == WEB for panel in panels])
        # Where just one edge is held, the other is taken as free, even if it has a lip.
        self.free = np.array([[panel.held[1] > panel.held[0], panel.held[0] > panel.held[1]] for panel in panels])
        self.width = np.linalg.norm(np.diff(lines[:, self.edges], axis=2)[:, :, 0], axis=-1)
        self.t = np.column_stack([t[:, panel.plates].min(axis=1) for panel in panels])
        self.web_area = np.sum((self.width * self.t)[:, self.is_web], axis=1)
        self.web_depth = self.width[:, self.is_web].max(axis=1)
        if wave := structure.corrugation:
            self.width = np.where(self.is_web, np.minimum(self.width, wave.widest_fold), self.width + max(wave.y))
        self.euler = critical_stress(1.0, self.width, self.t, structure)
        y, z = lines[..., 0] - np.reshape(c.yc, (-1, 1)), lines[..., 1] - np.reshape(c.zc, (-1, 1))
        iy, iz, iyz = (np.reshape(value, (-1, 1)) for value in (c.Iy, c.Iz, c.Iyz))
        self.per_moment = (iz * z - iyz * y) / (iy * iz - iyz**2)  # the compression at each vertex


_panels_of = cached(_Panels)


def local_risk(structure: Structure, loaded: Loaded, largest_compression: float = 0.0) -> Local | None:
    """Where a plate may buckle under these loads, or None if none can.

    Plates with hinged edges give a lower bound at once. Where that is not enough, finite strips
    give a closer one: still a lower bound, because they take the peak stress as acting all along.

    Args:
        structure: the beam.
        loaded: its internal forces in the plane of bending.
        largest_compression: the shell's own, if loads out of that plane add to it.
    """
    panels = _panels_of(structure, tuple(sorted({x for forces, _ in loaded for x in forces.breaks})))
    x, c, is_web = panels.x, panels.constants, panels.is_web
    axial, shear, moment = sum(np.array(forces.at(x)) * times for forces, times in loaded)  # type: ignore[misc]
    compression = (axial / c.A)[:, None] + (moment - axial * c.zc)[:, None] * panels.per_moment
    compression += max(largest_compression - compression.max(), 0) if largest_compression else 0
    at_edges = compression[:, panels.edges]
    if structure.corrugation:
        at_edges = at_edges * np.where(is_web, 0, _WITHOUT_WEB)[:, None]
    most = np.maximum(at_edges.max(axis=-1), 1e-30)
    at_free_edge = np.max(at_edges * panels.free, axis=-1)
    hinged = np.maximum(most / k_internal(at_edges.min(axis=-1) / most), at_free_edge / K_OUTSTAND) / panels.euler
    normal, web_euler = hinged.max(axis=1), panels.euler[:, is_web].min(axis=1)
    in_shear = shear / (panels.web_area * K_SHEAR * web_euler)
    patch = _patch_load(structure, loaded, x, panels.web_depth) * panels.web_depth / (panels.web_area * web_euler)
    if np.max(np.hypot(normal, in_shear) + patch) * _THICK_PLATES < 1:
        return None
    half_wave = None
    if structure.profile.prismatic and structure.profile.sections[0].skeleton.junctions and not structure.corrugation:
        normal, half_wave = _by_strips(structure, compression, panels.per_moment[0], normal)
    risk = (np.hypot(normal, in_shear) + patch) * _THICK_PLATES
    if risk.max() < 1:
        return None
    web_risk = np.max(np.hypot(hinged[:, is_web].max(axis=1), in_shear) + patch)
    return Local(_stretches(structure, x[risk > _NEAR]), bool(web_risk > _NEAR * min(risk.max(), 1.3)), half_wave)


def _stretches(structure: Structure, x: Array) -> tuple[tuple[float, float], ...]:
    """Those that lie within half the depth of these places."""
    length, reach = structure.length / _STRETCHES, structure.profile.depth / 2
    first, last = np.floor((x - reach) / length), np.ceil((x + reach) / length)
    return tuple((n * length, (n + 1) * length) for n in range(_STRETCHES) if np.any((first <= n) & (n < last)))


def _by_strips(
    structure: Structure, compression: Array, per_moment: Array, hinged: Array
) -> tuple[Array, float | None]:
    """The stress over the buckling stress, where the hinged plates' ratio is worth improving on; and the half-wave."""
    strips = strips_of(structure.profile.sections[0], structure.E, structure.G, structure.nu)
    places = np.flatnonzero(hinged > _NEAR / 2)
    outermost = compression[places][:, [per_moment.argmax(), per_moment.argmin()]]
    size = np.abs(outermost).max(axis=1, keepdims=True)
    patterns = np.ceil(_STRESS_STEPS * outermost / size - 1e-6) / _STRESS_STEPS
    curves = size * np.array([strips.utilisation(*pattern) for pattern in patterns.tolist()]).reshape(
        -1, len(strips.half_waves)
    )
    ratio = hinged.copy()
    ratio[places] = np.minimum(curves.max(axis=1), hinged[places])
    # Of the waves that may come first, the shortest that buckles more easily than its neighbours.
    worst = np.pad(curves.max(axis=0, initial=0), 1)
    peaks = (worst[1:-1] >= np.maximum(worst[:-2], worst[2:])) & (worst[1:-1] * _THICK_PLATES > _NEAR)
    return ratio, float(strips.half_waves[peaks][0]) if peaks.any() else None


def _patch_load(structure: Structure, loaded: Loaded, x: Array, depth: Array) -> Array:
    """Loads that bear on the web's edge, as the line load on both edges that is as dangerous.

    A point load spreads over 2.5 depths, and a line load on one edge is 1.8 times less dangerous than
    on both. A seat's reaction counts fourfold, because it is at the web's free end.
    """
    total = np.zeros(len(x))
    seats = [r for r in structure.restraints if r.bearing not in ("web", "shear_centre") and r.stiffness("vertical")]
    for forces, times in loaded:
        points = [(force.x, force.value) for force in forces.loading.forces if force.height != "shear_centre"]
        points += [(at, 4 * up) for at, _, up, _ in forces.reactions if any(r.start <= at <= r.end for r in seats)]
        for at, value in points:
            total += abs(times * value) / (2.5 * depth) * (np.abs(x - at) < depth)
        for line in forces.loading.lines:
            if line.height != "shear_centre":
                total += times * max(abs(line.first), abs(line.last)) / 1.8 * ((x >= line.start) & (x <= line.end))
    return total
