"""Meshes of a real cross-section, with quadratic elements, for the torsion problem.

gmsh meshes any outline. A web with parallel flanges gets one strip of quadrilaterals instead, which
takes a tenth of the time.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import skfem

from ltbfe import _gmsh
from ltbfe._arrays import Array, with_midpoints
from ltbfe._errors import AnalysisError
from ltbfe._quad9 import NODE_PLACES, VALUES, PlaneElements
from ltbfe.sections._section import Section, Sizes

_ACROSS = with_midpoints(np.array([0.0, 0.55, 0.88, 1.0]))  # finer towards the re-entrant corners
# Away from corners ω is bilinear, which quadratic elements of any length hold exactly.
_AT_CORNERS, _GROWTH = 0.15, 0.5  # the elements' size over the least thickness, and its growth with distance


class TorsionMesh(NamedTuple):
    """Arrays at the Gauss points have the shape (element, point, ...)."""

    cells: Array  # (element, function)
    values: Array  # of the shape functions: (point, function)
    gradients: Array  # (element, point, 2, function)
    dA: Array
    y: Array
    z: Array
    held: Array  # nodes with ω = 0
    half: bool  # whether it is the half y > 0 of a symmetric section


def free_mesh(section: Section, polygons: list[Array]) -> TorsionMesh:
    corners, finest = np.concatenate(polygons), _AT_CORNERS * min(plate.t for plate in section.plates)
    with _gmsh.model(ElementOrder=1) as model:
        loops = []
        for polygon in polygons:
            points = []
            for start, end in zip(polygon, np.roll(polygon, -1, axis=0), strict=True):
                samples = 2 if math.dist(start, end) < 4 * finest else 101
                crowding = (1 - np.cos(np.linspace(0, np.pi, samples))) / 2
                along = start + crowding[:, None] * (end - start)
                size = finest + _GROWTH * np.linalg.norm(along[:, None] - corners, axis=-1).min(axis=1)
                count = np.r_[0, np.cumsum(np.linalg.norm(np.diff(along, axis=0), axis=1) * 2 / (size[1:] + size[:-1]))]
                shares = np.interp(np.linspace(0, count[-1], max(round(count[-1]), 1) + 1)[:-1], count, crowding)
                points += [model.geo.addPoint(*(start + share * (end - start)), 0) for share in shares]
            lines = [model.geo.addLine(a, b) for a, b in pairwise(points + points[:1])]
            for line in lines:
                model.geo.mesh.setTransfiniteCurve(line, 2)
            loops.append(model.geo.addCurveLoop(lines))
        model.geo.addPlaneSurface(loops)
        meshed = _gmsh.surface_mesh(model, _gmsh.TRIANGLE)
    if meshed is None:
        raise AnalysisError("section: gmsh could not mesh its outline.")
    basis = skfem.Basis(skfem.MeshTri(meshed[0][:, :2].T.copy(), meshed[1].T.copy()), skfem.ElementTriP2())
    values = np.array([np.asarray(function[0])[0] for function in basis.basis]).T
    gradients = np.array([function[0].grad for function in basis.basis]).transpose(2, 3, 1, 0)
    y, z = np.asarray(basis.global_coordinates())
    return TorsionMesh(basis.element_dofs.T, values, gradients, basis.dx, y, z, np.array([0]), half=False)


def strip_mesh(sizes: Sizes, middle: float) -> TorsionMesh:
    """One strip round a channel. Half an I-section or a tee has that outline too, with ω = 0 on its axis."""
    lower, upper = _rungs(sizes), _rungs(sizes.flipped())[::-1]
    upper[..., 1] = sizes.h - upper[..., 1]
    half = sizes.sides == 2
    rungs = np.concatenate([lower, (lower[-1:] + upper[:1]) / 2, upper]) - [
        0 if half else sizes.tw / 2,
        sizes.h / 2 - middle,
    ]
    grid = rungs[:, :1] + _ACROSS[:, None] * (rungs[:, 1:] - rungs[:, :1])  # (along, across, 2)
    is_new = np.ones(grid.shape[:2], dtype=bool)
    is_new[1:, -1] = np.any(rungs[1:, 1] != rungs[:-1, 1], axis=1)  # rungs fan out from a sharp corner
    number = np.cumsum(is_new).reshape(is_new.shape) - 1
    number[:, -1] = np.maximum.accumulate(np.where(is_new[:, -1], number[:, -1], 0))
    along, across = np.meshgrid(np.arange(0, len(grid) - 1, 2), np.arange(0, len(_ACROSS) - 1, 2))
    nodes = along.reshape(-1, 1) + NODE_PLACES[:, 0], across.reshape(-1, 1) + NODE_PLACES[:, 1]
    elements = PlaneElements(grid[nodes])
    y, z = (VALUES @ grid[nodes]).transpose(2, 0, 1)
    held = number[grid[..., 0] == 0] if half else number[0, :1]
    return TorsionMesh(number[nodes], VALUES, elements.gradients, elements.dA, y, z, held, half)


def _rungs(s: Sizes) -> Array:
    """Lines (n, 2, 2) from the outer to the inner face, from the bottom flange's tip and up half the web."""
    web, flange, t, r = s.tw / s.sides, s.b_bottom / s.sides, s.tf_bottom, s.r
    middle = (s.h - s.tf_top + t - r * (bool(s.tf_top) - bool(t))) / 2
    start = t + r if t else 0.0
    z = with_midpoints(start + _graded(middle - start, s.tw)[:-1])
    up_the_web = np.array([[0 * z, z], [0 * z + web, z]]).transpose(2, 0, 1)
    if not t:
        return up_the_web
    half = _graded((flange - web - r) / 2, t)
    y = with_midpoints(web + r + np.r_[half, flange - web - r - half[-2::-1]])[:0:-1]
    along_the_flange = np.array([[y, 0 * y], [y, 0 * y + t]]).transpose(2, 0, 1)
    share = np.linspace(0, 2, 9)[:-1]
    angle = share * np.pi / 4
    outer = [(web + r) * np.maximum(1 - share, 0), (t + r) * np.maximum(share - 1, 0)]
    inner = [web + r * (1 - np.sin(angle)), t + r * (1 - np.cos(angle))]
    return np.concatenate([along_the_flange, np.array([outer, inner]).transpose(2, 0, 1), up_the_web])


def _graded(length: float, thickness: float) -> Array:
    """Breaks from 0 to `length`, close together within the reach of a plate's end effect."""
    near = thickness * np.array([0.1, 0.3, 0.7, 1.5, 3.5])
    near = near[near < 0.75 * length]
    return np.r_[0, near if len(near) else length / 2, length]
