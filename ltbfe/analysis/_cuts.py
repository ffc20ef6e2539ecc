"""The movements of whole cross-sections, as linear functions of the shell's unknowns.

Each function serves twice: set to zero it is a restraint, and transposed it is the consistent nodal
load of the matching force. Only means over the section are held, so that Poisson stretching is free.
"""

from collections.abc import Callable
from functools import cached_property, wraps
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ltbfe._arrays import Array, Sparse, simpson, sparse_rows
from ltbfe.member import Height
from ltbfe.meshing import BOTTOM, TOP, WEB, BeamMesh

U, V, W, RX, RY, RZ = range(6)
_PLATES = {"section": (WEB, BOTTOM, TOP), "bottom_flange": (BOTTOM,), "top_flange": (TOP,)}


class Rows(NamedTuple):
    """Linear functions at every station, as unknowns and their coefficients: (station, ..., term)."""

    unknowns: Array
    values: Array

    def at(self, stations: Array) -> "Rows":
        return Rows(self.unknowns[stations], self.values[stations])


class Strip(NamedTuple):
    """The nodes across one plate at every station, each array of shape (station, node)."""

    part: int
    first: Array  # each node's first unknown
    y: Array
    z: Array
    width: Array  # the node's share of the plate's width
    t: Array

    @property
    def across(self) -> Array:
        return self.z if self.part == WEB else self.y


def _joined(*terms: tuple[Array, Array]) -> Rows:
    values = [np.zeros(unknowns.shape) + value for unknowns, value in terms]
    return Rows(np.concatenate([unknowns for unknowns, _ in terms], axis=-1), np.concatenate(values, axis=-1))


def _stand_ins(mesh: BeamMesh, station: Array, row: Array, z: Array) -> Sparse:
    """The unknowns of the real nodes and then of the stand-ins, from those of the real nodes.

    A stand-in rises with the three web nodes around it, which inside a hole are on its edge: so
    loads go round the hole. In its other movements it stays on the line between the flanges.
    """
    from scipy.spatial import Delaunay

    web, points = np.flatnonzero(mesh.points[:, 1] == 0), np.column_stack([mesh.plates.x[station], z])
    triangles = Delaunay(mesh.points[web, ::2])
    found = triangles.find_simplex(points, tol=1e-9)
    shares = np.einsum("nij,nj->ni", triangles.transform[found, :2], points - triangles.transform[found, 2])
    up = row / mesh.plates.rows
    nodes = mesh.node[station, 0][:, None, [0, -1, -1]].repeat(6, axis=1)
    weights = np.column_stack([1 - up, up, 0 * up])[:, None].repeat(6, axis=1)
    nodes[:, W], weights[:, W] = web[triangles.simplices[found]], np.column_stack([shares, 1 - shares.sum(axis=1)])
    size = 6 * len(mesh.points)
    return sparse.vstack([sparse.eye_array(size), sparse_rows(6 * nodes + np.arange(6)[:, None], weights, size)], "csr")


def _remembered(method: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(method)
    def recall(cuts: "Cuts", key: Height) -> Any:
        if (found := cuts._known.get((method.__name__, key))) is None:
            if len(cuts._known) > 64:
                cuts._known.clear()
            found = cuts._known[method.__name__, key] = method(cuts, key)
        return found

    return recall


class Cuts:
    """The cross-section at each station of a mesh.

    Beside an opening the web has no line of nodes, so stand-in nodes take their place.
    """

    def __init__(self, mesh: BeamMesh) -> None:
        plates, d = mesh.plates, mesh.plates.dimensions
        self.x, self.profile, self.size = plates.x, plates.structure.profile, 6 * len(mesh.points)
        stations, web = np.arange(len(self.x))[:, None], mesh.node[:, 0].copy()
        where, row = np.nonzero(web < 0)
        web[where, row] = len(mesh.points) + np.arange(len(row))
        _, y, z = plates.place(stations, np.array(0), np.arange(plates.rows + 1)).transpose(2, 0, 1)
        self._width = self.size + 6 * len(row)
        self._stand_ins = _stand_ins(mesh, where, row, z[where, row]) if len(row) else None
        self.web = Strip(WEB, 6 * web, y, z, simpson(z), d.tw[:, None])
        self.strips = [self.web]
        # Restraints and load cases ask for the same rows again and again.
        self._known: dict[tuple[str, Height], Any] = {}
        columns = np.arange(min(plates.sides[0], 0) * plates.columns, plates.columns + 1)
        for part in plates.flanges:
            level, t = (0, d.tf_bottom) if part == BOTTOM else (plates.rows, d.tf_top)
            _, y, z = plates.place(stations, columns, np.array(level)).transpose(2, 0, 1)
            self.strips.append(Strip(part, 6 * mesh.node[:, columns, level], y, z, simpson(y), t[:, None]))

    def matrix(self, *blocks: Rows) -> Sparse:
        """The rows of all blocks, one below the other."""
        lengths = [np.full(b.values.size // b.values.shape[-1], b.values.shape[-1]) for b in blocks]
        pointers = np.concatenate([[0], np.cumsum(np.concatenate(lengths))], dtype=np.int32)
        unknowns = np.concatenate([block.unknowns.ravel() for block in blocks], dtype=np.int32)
        values = np.concatenate([block.values.ravel() for block in blocks])
        rows = sparse.csr_array((values, unknowns, pointers), shape=(len(pointers) - 1, self._width))
        return rows if self._stand_ins is None else rows @ self._stand_ins

    def load(self, rows: Rows, amounts: Array) -> Array:
        """The nodal forces that do the work of `amounts` at each station on `rows`."""
        forces = np.bincount(rows.unknowns.ravel(), (rows.values * amounts[:, None]).ravel(), self._width)
        return forces if self._stand_ins is None else self._stand_ins.T @ forces

    @_remembered
    def spread(self, height: Height) -> tuple[Array, Array]:
        """Shares of the web's nodes with their resultant at `height`, and what is left of it beyond the web.

        The shares pass from even, at mid-web, to a single node at the junction.
        """
        z, level = self.web.z, self.profile.level(height, self.x)
        inside = np.clip(level, z[:, 0], z[:, -1])
        lean = 2 * (inside - z[:, 0]) / (z[:, -1] - z[:, 0]) - 1
        shares = (1 - np.abs(lean))[:, None] * self.web.width / (z[:, -1:] - z[:, :1])
        shares[:, 0] += np.maximum(-lean, 0)
        shares[:, -1] += np.maximum(lean, 0)
        return shares, level - inside

    def junction_twist(self, beyond: Array) -> Array:
        """The twist unknown of the junction on the side of `beyond`, at each station."""
        return np.where(beyond > 0, self.web.first[:, -1], self.web.first[:, 0]) + RX

    @_remembered
    def lateral(self, height: Height) -> Rows:
        shares, beyond = self.spread(height)
        return _joined((self.web.first + V, shares), (self.junction_twist(beyond)[:, None], -beyond[:, None]))

    @_remembered
    def vertical(self, height: Height) -> Rows:
        """The rise of the shear centre's vertical line, which for a channel lies outside the web."""
        terms = [(self.web.first + W, self.spread(height)[0])]
        if self.profile.shape == "channel":
            arm = self._channel_offset / (self.web.z[:, -1:] - self.web.z[:, :1])
            terms.append((self.web.first[:, [0, -1]] + V, arm * [1, -1]))
        return _joined(*terms)

    @property
    def _channel_offset(self) -> Array:
        """The y of the meshed plates' own shear centre, so that a load through it twists nothing."""
        area, y, z = (np.hstack(a) for a in zip(*((s.width * s.t, s.y, s.z) for s in self.strips), strict=True))
        return -np.sum(area * y * z**2, axis=1, keepdims=True) / np.sum(area * z**2, axis=1, keepdims=True)

    @cached_property
    def lengthwise(self) -> dict[str, Rows]:
        """The four parts of the movement along x: 1, z, y and the warping function yz.

        Each includes the turning of the plates through their own thickness, and is made orthogonal to
        those before it, which puts the centroid and the shear centre where the mesh has them.
        """
        unknowns, weights, shapes = [], [], []
        for s in self.strips:
            zero, one, area = 0 * s.y, 0 * s.y + 1, s.width * s.t
            turning = [zero, zero, one, -s.z] if s.part == WEB else [zero, one, zero, -s.y]
            unknowns += [s.first + U, s.first + (RZ if s.part == WEB else RY)]
            weights += [area, area * s.t**2 / 12]
            shapes += [np.array([one, s.z, -s.y, s.y * s.z]), np.array(turning)]
        weight, patterns, rows = np.hstack(weights), np.concatenate(shapes, axis=-1), dict[str, Array]()
        # The pairs left out are orthogonal by symmetry.
        pairs = {1: [0], 2: [0], 3: [0, 1, 2]} if self.profile.shape == "channel" else {1: [0], 3: [2]}
        for number, word in enumerate(("axial", "rotation", "lateral_rotation", "warping")):
            for earlier in pairs.get(number, ()):
                overlap = np.sum(list(rows.values())[earlier] * patterns[number], axis=1, keepdims=True)
                patterns[number] -= overlap * patterns[earlier]
            dual = weight * patterns[number]
            rows[word] = dual / np.sum(dual * patterns[number], axis=1, keepdims=True)
        return {word: Rows(np.hstack(unknowns), values) for word, values in rows.items()}

    def flange_rotation(self, on: str, height: Height) -> Rows:
        """A flange's own rotation on plan, -∂u/∂y, fitted over its width at this height."""
        s = next(strip for strip in self.strips if strip.part in _PLATES[on])
        y = s.y - np.sum(s.width * s.y, axis=1, keepdims=True) / s.width.sum(axis=1, keepdims=True)
        fit = -s.width * y / np.sum(s.width * y**2, axis=1, keepdims=True)
        return _joined((s.first + U, fit), (s.first + RY, fit * (s.z - self.profile.level(height, self.x)[:, None])))

    @_remembered
    def twist(self, on: str) -> tuple[Rows, Array]:
        """Every measure of the plates' rotation about x, and their shares (summing to 1) of a spring.

        The measures are each node's own rotation, and the slope between each pair of nodes.
        """
        unknowns, values, shares = [], [], []
        for s in (strip for strip in self.strips if strip.part in _PLATES[on]):
            gap = np.diff(s.across)
            normal, slope = (s.first + V, -1 / gap) if s.part == WEB else (s.first + W, 1 / gap)
            unknowns += [np.stack([s.first + RX] * 2, axis=-1), np.stack([normal[:, :-1], normal[:, 1:]], axis=-1)]
            values += [np.zeros((*s.first.shape, 2)) + [1, 0], slope[..., None] * [-1, 1]]
            shares += [s.width, gap]
        share = np.hstack(shares)
        return Rows(np.hstack(unknowns), np.hstack(values)), share / share.sum(axis=1, keepdims=True)

    def distortion(self) -> Rows:
        """The departures of every measure of rotation from the first: all zero if the section keeps its shape."""
        unknowns, values = self.twist("section")[0]
        reference = np.broadcast_to(unknowns[:, :1, :1], unknowns[:, 1:, :1].shape)
        return _joined((unknowns[:, 1:], values[:, 1:]), (reference, np.array(-1.0)))
