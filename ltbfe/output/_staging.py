"""Scenes from results: a smooth surface, and an amplitude and a camera that suit the beam."""

from typing import Any

import numpy as np
from scipy import sparse

from ltbfe._arrays import Array, Sparse, sparse_rows
from ltbfe._quad9 import SIDES, shape_functions
from ltbfe.analysis import Solution
from ltbfe.job import Display, figure
from ltbfe.output._glyphs import glyphs
from ltbfe.output._scene import Scene, View
from ltbfe.output.summary import Summary

_STEEPEST = 0.45  # the largest rotation drawn, in radians
_STRESSES = ("σxx, along the beam", "σzz, vertical", "τxz, shear")


class Surface:
    """Nine-node elements cut into small quadrilaterals. `sample` takes nodal values to their corners."""

    def __init__(self, points: Array, cells: Array, budget: int) -> None:
        self._nodes, self._cells = points, cells
        n = 4 if 16 * len(cells) <= budget else 2
        index = np.arange((n + 1) ** 2).reshape(n + 1, n + 1)
        values = shape_functions(np.array(np.meshgrid(*[np.linspace(0, 1, n + 1)] * 2)).reshape(2, -1))[0]
        self._sample: Sparse = sparse_rows(cells[:, None].repeat(index.size, axis=1), values, len(points))
        first = index.size * np.arange(len(cells))[:, None, None]
        corners = np.stack([index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]], axis=-1)
        rims = np.array([index[0], index[:, -1], index[-1, ::-1], index[::-1, 0]])
        segments = first[..., None] + np.stack([rims[:, :-1], rims[:, 1:]], axis=-1)
        self.points, self.quads = self.sample(points), (first + corners.reshape(-1, 4)).reshape(-1, 4)
        middles = cells[:, 4:8]  # a side is known by its middle node
        self.edges = segments.reshape(-1, n, 2)[np.unique(middles, return_index=True)[1]].reshape(-1, 2)
        normals = np.cross(points[cells[:, 2]] - points[cells[:, 0]], points[cells[:, 3]] - points[cells[:, 1]])
        normals = (normals / np.linalg.norm(normals, axis=1, keepdims=True)).repeat(4, axis=0)
        spread = sparse.coo_array((np.ones(middles.size), (middles.ravel(), np.arange(middles.size))))
        alike = np.linalg.norm(spread @ (normals[:, :, None] * normals[:, None]).reshape(-1, 9), axis=1)
        self.outline = segments[(np.bincount(middles.ravel())[middles] != 2) | (alike[middles] < 1.99)].reshape(-1, 2)

    def sample(self, nodal: Array) -> Array:
        return self._sample @ nodal

    def mode_view(self, caption: str, mode: Array) -> View:
        sides = self._cells[:, SIDES]
        slopes = np.linalg.norm(np.diff(mode[sides], axis=2), axis=-1) / np.linalg.norm(
            np.diff(self._nodes[sides], axis=2), axis=-1
        )
        amplitude = min(_STEEPEST / slopes.max(), np.ptp(self._nodes, axis=0).max() / 20)
        moved = self.sample(mode)
        if moved[np.argmax(np.abs(moved[:, 1])), 1] > 0.5:  # a mode has no sign, so let it lean towards the camera
            moved = -moved
        return View(caption, amplitude * moved, np.linalg.norm(moved, axis=1), "relative displacement")

    def scene(self, title: str, symbols: list[Any], views: list[View], eye: Array) -> Scene:
        return Scene(
            title, self.points, self.quads, self.edges, self.outline, symbols, views, eye / np.linalg.norm(eye)
        )


def beam_scene(solution: Solution, what: str = "all", mode: int | None = None, budget: int = 60_000) -> Scene:
    """`what` is one "mode", the "stress" components, or "all" the modes with the member mode first."""
    figures, fields = solution._figures, solution._fields
    summary = Summary(figures)
    show, beam, surface = summary.show, solution._member, Surface(fields.points, fields.cells, budget)
    if what == "stress":
        caption = f"at the buckling load (factor {figure(figures['load_factor'])})"
        views = [
            View(
                f"{name}, {caption}",
                0 * surface.points,
                surface.sample(values) * show.number(1, "stress"),
                show.unit("stress"),
                signed=True,
            )
            for name, values in zip(_STRESSES, fields.stress.T, strict=True)
        ]
    else:
        numbers: list[int | None] = [mode]
        if what == "all":
            others = [n for n, m in enumerate(figures["modes"], 1) if m["load_factor"] != figures["load_factor"]]
            numbers = [None, *others]
        views = [
            surface.mode_view(_caption(figures, show, n, solution._mode(n)[1]), solution._mode(n)[0]) for n in numbers
        ]
    # A long beam is seen more nearly end-on, so that its section stays large enough to read.
    profile = beam.structure.profile
    aside = float(np.clip(8 * profile.depth / profile.length, 0.2, 0.8))
    eye = np.array([-np.sqrt(1 - aside**2), -aside, 0.03 + 0.42 * aside])
    return surface.scene(summary.title, glyphs(beam), views, eye)._replace(warnings=tuple(figures["warnings"]))


def _caption(figures: dict[str, Any], show: Display, number: int | None, mode: dict[str, Any]) -> str:
    member = mode["load_factor"] == figures["load_factor"]
    moment = f"{'Mcr' if member else 'M'} = {show.result(mode['mcr_kNm'], 'moment')}, " if mode["mcr_kNm"] else ""
    name = "" if number is None else f"Mode {number}: "
    return f"{name}{moment}load factor {figure(mode['load_factor'])}, {mode['kind']}"
