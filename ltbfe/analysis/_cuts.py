"""A cut through the mesh at each station. It knows y, z, dA and each plate's normal, and not the section's shape.

The movements of a cut are linear functions of the shell's unknowns, called `Rows`. Each serves twice:
set to zero it is a restraint, and transposed it is the consistent nodal load of the matching force.
"""

from collections.abc import Callable, Hashable
from typing import Any, NamedTuple, TypeVar

import numpy as np
from scipy import sparse

from ltbfe._arrays import Array, Sparse
from ltbfe._cache import kept
from ltbfe.analysis._stand_ins import stand_ins
from ltbfe.member import Structure
from ltbfe.meshing import BeamMesh

U, V, W, RX, RY, RZ = range(6)  # a node's unknowns
SIMPSON = np.array([1, 4, 1]) / 6  # the shares of a strip's three nodes
_T = TypeVar("_T")
_MOST_RECALLED, _BYTES_PER_UNKNOWN = 32, 200  # values that plain beams share, and the room that is allowed for them


class Rows(NamedTuple):
    """Linear functions at every station, as unknowns and their coefficients: (station, ..., term)."""

    unknowns: Array
    values: Array

    @staticmethod
    def of(*terms: tuple[Array, Array | float]) -> "Rows":
        """The sum of terms, each of which is unknowns (station, ..., term) and their coefficients."""
        values = [np.zeros(unknowns.shape) + value for unknowns, value in terms]
        return Rows(np.concatenate([unknowns for unknowns, _ in terms], axis=-1), np.concatenate(values, axis=-1))

    def at(self, stations: Array) -> "Rows":
        return Rows(self.unknowns[stations], self.values[stations])

    def times(self, factors: Array | float) -> "Rows":
        """With one factor for all, or one for each station."""
        return Rows(self.unknowns, self.values * np.reshape(factors, (-1, *[1] * (self.values.ndim - 1))))


class _Recalled(dict[Hashable, Any]):
    def __init__(self, unknowns: int) -> None:
        self.nbytes = _BYTES_PER_UNKNOWN * unknowns


class Cuts:
    """Arrays by station have a single row if every cut is the same. Where a plate is absent, its width is zero.

    Attributes:
        x: of each station.
        first: the first unknown of each of the section's nodes, (station, node).
        y, z: (station, node).
        strips: the nodes of each element's edge in the cut, (strip, 3).
        width, t: (station, strip). `full_width` is the width whether the plate is there or not.
        normal_y, normal_z: the plate's unit normal, (station, strip).
    """

    def __init__(self, structure: Structure, mesh: BeamMesh) -> None:
        self.structure, self.profile, self.section = structure, structure.profile, mesh.section
        self.x, self.size, self.strips, self.t = mesh.x, 6 * len(mesh.points), mesh.section.strips, mesh.t
        self.y, self.z = mesh.yz[..., 0], mesh.yz[..., 1]
        along_y, along_z = (mesh.yz[:, self.strips[:, 2]] - mesh.yz[:, self.strips[:, 0]]).transpose(2, 0, 1)
        self.full_width = np.hypot(along_y, along_z)
        self.width = self.full_width * mesh.present
        self.normal_y, self.normal_z = -along_z / self.full_width, along_y / self.full_width
        self._to_nodes = np.eye(mesh.section.size)[self.strips.ravel()]
        self.node_width = self.on_nodes(self.width[..., None] * SIMPSON)
        self.names = np.array([strake.name for strake in structure.plates.strakes])[mesh.section.plate_of_strip]

        # Beside an opening the web has no line of nodes, so stand-in nodes take their place.
        node, self._stand_ins = mesh.node, None
        if structure.openings:
            node, self._stand_ins = stand_ins(
                mesh, self.along(self.profile.sections[0].skeleton.webs[0]), self.node_width > 0
            )
        self.first = 6 * np.maximum(node, 0)
        self._unknowns = self.size if self._stand_ins is None else self._stand_ins.shape[0]

        s, self._recalled = structure, _Recalled(self.size)
        if s.profile.prismatic and not (s.stiffeners or s.openings or s.copes or s.longitudinals or s.corrugation):
            key = _Recalled, s.profile.sections[0], s.profile.given, mesh.section, len(self.x)
            self._recalled = kept(key, lambda: self._recalled)

    def recall(self, name: Hashable, build: Callable[[], _T]) -> _T:
        """A value that does not depend on the stations' x, the material or the loads.

        Plain beams of one section, with as many stations, share it whatever their length.
        """
        if name not in self._recalled:
            if len(self._recalled) >= _MOST_RECALLED:
                self._recalled.clear()
            self._recalled[name] = build()
        return self._recalled[name]

    def on_nodes(self, values: Array) -> Array:
        """Values at each strip's nodes (..., strip, 3), added up at the section's nodes (..., node)."""
        return values.reshape(*values.shape[:-2], -1) @ self._to_nodes

    def along(self, run: tuple[int, ...]) -> Array:
        """The nodes of a straight run of the section's plates."""
        return self.section.along(self.structure.plates.chain(run))

    def ends_of(self, nodes: Array) -> Array:
        """The first and the last of these nodes that is there, at each station: shape (station, 2)."""
        there = self.node_width[:, nodes] > 0
        return np.column_stack([nodes[there.argmax(axis=1)], nodes[-1 - there[:, ::-1].argmax(axis=1)]])

    def pick(self, nodes: Array) -> tuple[Array, Array, Array]:
        """The first unknown, y and z of nodes that may differ from station to station: (station, node)."""
        first, y, z = (values[np.arange(len(values))[:, None], nodes] for values in (self.first, self.y, self.z))
        return first, y, z

    def turning(self, ends: Array) -> Rows:
        """The rotation about x of the chord between two nodes (station, 2)."""
        first, y, z = self.pick(ends)
        run, rise = y[:, 1:] - y[:, :1], z[:, 1:] - z[:, :1]
        squared = np.maximum(run**2 + rise**2, 1e-300)
        return Rows.of((first + V, [1, -1] * rise / squared), (first + W, [-1, 1] * run / squared))

    def matrix(self, *blocks: Rows) -> Sparse:
        """The rows of all blocks, one below the other, as a CSR matrix."""
        if not blocks:
            return sparse.csr_array((0, self.size))
        lengths = np.concatenate([np.count_nonzero(block.values, axis=-1).ravel() for block in blocks])
        values = np.concatenate([block.values.ravel() for block in blocks])
        unknowns = np.concatenate([block.unknowns.ravel() for block in blocks], dtype=np.int32)
        pointers = np.concatenate([[0], np.cumsum(lengths)], dtype=np.int32)
        rows = sparse.csr_array((values[values != 0], unknowns[values != 0], pointers), (len(lengths), self._unknowns))
        return rows if self._stand_ins is None else rows @ self._stand_ins

    def load(self, rows: Rows, amounts: Array) -> Array:
        """The nodal forces that do the work of `amounts` at each station on `rows`."""
        forces = np.bincount(rows.unknowns.ravel(), (rows.values * amounts[:, None]).ravel(), self._unknowns)
        return forces if self._stand_ins is None else self._stand_ins.T @ forces

    def twist(self, on: str) -> tuple[Rows, Array]:
        """Every measure of the rotation about x of the section or of one flange, and their shares of a spring.

        The measures are each node's own rotation, and the slope between each pair of nodes. Holding
        them all keeps the section's shape, and leaves its plates free to stretch by Poisson's effect.
        """
        chosen = np.flatnonzero((self.names == on) | (on == "section"))
        width = np.where(np.isin(np.arange(len(self.strips)), chosen), self.width, 0)
        nodes = np.unique(self.strips[chosen])
        node_width = self.on_nodes(width[..., None] * SIMPSON)[:, nodes]
        own = Rows.of((self.first[:, nodes, None].repeat(4, axis=-1) + RX, (node_width > 0)[..., None] * [1, 0, 0, 0]))
        pairs, strip = self.strips[chosen][:, [[0, 1], [1, 2]]].reshape(-1, 2), chosen.repeat(2)
        gap = width[:, strip] / 2
        slope = np.divide(1, gap, out=np.zeros(gap.shape), where=gap > 0)[..., None] * [-1, 1]
        first = self.first[:, pairs]
        slopes = Rows.of(
            (first + V, slope * self.normal_y[:, strip, None]), (first + W, slope * self.normal_z[:, strip, None])
        )
        shares = np.hstack([node_width, gap])
        shares = shares / np.maximum(shares.sum(axis=1, keepdims=True), 1e-300)
        rows = Rows(np.hstack([own.unknowns, slopes.unknowns]), np.hstack([own.values, slopes.values]))
        return rows, np.broadcast_to(shares, rows.values.shape[:2])
