"""Where local buckling could come first, judged without a fine mesh."""

import math
from typing import NamedTuple

import numpy as np

from ltbfe._arrays import Array, gauss_on
from ltbfe.analysis._strips import local_factor
from ltbfe.member import Structure
from ltbfe.theory._statics import Forces

_THICK_PLATES = 1.08  # shear deformation, which the strips leave out, costs a stocky flange up to this much
_NEAR = 0.7  # of the buckling stress: such places take part in a local mode next to them
_PARTS = 8  # stretches are rounded to this share of the length, so that load cases share meshes

Loaded = list[tuple[Forces, float]]  # each loading's forces, and the factor on them


class Local(NamedTuple):
    """What a mesh has to resolve."""

    stretches: tuple[tuple[float, float], ...]
    web: bool  # if not, only the flanges


def local_risk(structure: Structure, loaded: Loaded) -> Local | None:
    """Where a plate may buckle under these loads, or None if none can.

    Plates with hinged edges give a lower bound at once. Where that is not enough, finite strips
    give a closer one: still a lower bound, because they take the peak stress as acting all along.
    """
    profile = structure.profile
    x = gauss_on(np.array(sorted({x for forces, _ in loaded for x in forces.breaks})), 16)[0].ravel()
    axial, shear, moment = np.sum([np.array(forces.at(x)) * times for forces, times in loaded], axis=0)
    c, d = profile.constants(x), profile.dimensions(x)
    levels = d.z_top, d.z_bottom
    top, bottom = (axial / c.A + (moment - axial * c.zc) / c.Iy * (z - c.zc) for z in levels)  # compression
    rigidity = math.pi**2 * min(structure.E, 2 * (1 + structure.nu) * structure.G) / (12 * (1 - structure.nu**2))
    depth, most = levels[0] - levels[1], np.maximum(np.maximum(top, bottom), 1e-30)
    euler = rigidity * (d.tw / depth) ** 2
    web, flanges = most / (_bending_coefficient(np.minimum(top, bottom) / most) * euler), np.zeros(len(x))
    for stress, b, tf in ((top, d.b_top, d.tf_top), (bottom, d.b_bottom, d.tf_bottom)):
        if b[0]:
            flanges = np.maximum(flanges, stress / (0.425 * rigidity * (profile.sections[0].sides * tf / b) ** 2))
        elif profile.shape == "tee":
            web = np.maximum(web, stress / (0.425 * euler))
    shear = shear / (depth * d.tw * 5.34 * euler)
    patch = _patch_stress(structure, loaded, x, depth) / (d.tw * euler)
    normal = np.maximum(web, flanges)
    if np.max(np.hypot(normal, shear) + patch) * _THICK_PLATES < 1:
        return None
    if profile.prismatic and profile.shape != "rectangle":
        normal = _by_strips(structure, top, bottom, normal)
    risk = (np.hypot(normal, shear) + patch) * _THICK_PLATES
    if risk.max() < 1:
        return None
    part = structure.length / _PARTS
    first = np.floor((x[risk > _NEAR] - profile.depth / 2) / part).clip(0)
    last = np.ceil((x[risk > _NEAR] + profile.depth / 2) / part).clip(max=_PARTS)
    stretches = {(a * part, (a + 1) * part) for a in range(_PARTS) if np.any((first <= a) & (a < last))}
    return Local(tuple(sorted(stretches)), bool(np.max(np.hypot(web, shear) + patch) > _NEAR * min(risk.max(), 1.3)))


def _bending_coefficient(psi: Array) -> Array:
    """The buckling coefficient of a hinged plate with the stress ratio ψ. EN 1993-1-5, Table 4.1."""
    psi = np.maximum(psi, -3)
    reversing = np.where(psi > -1, 7.81 - 6.29 * psi + 9.78 * psi**2, 5.98 * (1 - psi) ** 2)
    return np.where(psi > 0, 8.2 / (1.05 + np.abs(psi)), reversing)


def _by_strips(structure: Structure, top: Array, bottom: Array, hinged: Array) -> Array:
    """The ratio of stress to buckling stress, where the ratio for hinged plates is worth improving on."""
    section, it = structure.profile.sections[0], structure.profile.start.It
    size, ratio = np.maximum(np.abs(top), np.abs(bottom)), hinged.copy()
    for i in np.flatnonzero(hinged > _NEAR / 2):
        # Rounded towards more compression, so that few patterns need solving.
        pattern = (math.ceil(50 * stress[i] / size[i] - 1e-6) / 50 for stress in (top, bottom))
        ratio[i] = min(size[i] * local_factor(section, structure.E, structure.G, structure.nu, it, *pattern), hinged[i])
    return ratio


def _patch_stress(structure: Structure, loaded: Loaded, x: Array, depth: Array) -> Array:
    """Loads that bear on the web's edge, as the line load on both edges that is as dangerous."""
    total = np.zeros(len(x))
    seats = [r for r in structure.restraints if r.on != "section" and r.stiffness("vertical")]
    for forces, times in loaded:
        points = [(force.x, force.value) for force in forces.loading.forces if force.height != "shear_centre"]
        points += [(at, 4 * up) for at, _, up, _ in forces.reactions if any(r.start <= at <= r.end for r in seats)]
        for at, value in points:
            total += abs(times * value) / (2.5 * depth) * (np.abs(x - at) < depth)
        for start, end, first, last, height in forces.loading.lines:
            if height != "shear_centre":
                total += times * max(abs(first), abs(last)) / 1.8 * ((x >= start) & (x <= end))
    return total
