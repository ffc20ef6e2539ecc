"""The shell model of an unloaded beam: its mesh, K and K's factors. Load cases share it."""

from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from scipy import sparse

from ltbfe._arrays import Array, Sparse, locate, simpson, sparse_rows
from ltbfe.analysis._cuts import RX, Cuts
from ltbfe.analysis._motion import Motion
from ltbfe.analysis._restraints import restrain
from ltbfe.analysis._torsion import calibrate, junction_bars
from ltbfe.member import Loading, Structure, divide, member_zones
from ltbfe.meshing import STIFFENER, Grid, mesh_beam
from ltbfe.shell import Material, Shell
from ltbfe.solver import Stiffness, eliminate
from ltbfe.solver._interior import static_shapes

_MIRRORED = np.array([1, -1, 1, -1, 1, -1])  # what reflection in the web's plane does to each unknown


class Space:
    """The movements that the restraints allow, or those of them with one symmetry about the web."""

    def __init__(self, basis: Sparse, stiffness: Sparse) -> None:
        transposed = basis.T.tocsr()
        self.basis, self._transposed = basis, transposed
        self.k = Stiffness(transposed @ (stiffness @ basis))
        rows = np.arange(basis.shape[0], dtype=np.int32).reshape(6, -1).T.ravel()[transposed.indices]
        self._by_component = sparse.csr_array((transposed.data, rows, transposed.indptr), shape=transposed.shape)

    def reduce(self, kg: Sparse) -> Sparse:
        """This space's part of a Kg from `Model.geometric`."""
        return self._by_component @ kg @ self.basis

    def nearest(self, shape: Array) -> Array:
        """Roughly this space's unknowns for a shape of the whole shell."""
        return (self._transposed @ shape) / np.bincount(self.basis.indices, self.basis.data**2)

    def displacements(self, forces: Array) -> Array:
        return self.basis @ self.k.solve(self._transposed @ forces)


class Model:
    """A beam that is symmetric about its web has two spaces of half the size: first the sideways one."""

    def __init__(self, structure: Structure, grid: Grid) -> None:
        self.structure, self.mesh = structure, (mesh := mesh_beam(structure, grid))
        self.cuts = cuts = Cuts(mesh)
        factor, spare = calibrate(cuts)
        x, y, _ = mesh.points[mesh.cells[:, 8]].T
        twisting = np.where(mesh.part == STIFFENER, 1.0, factor[locate(cuts.x[::2], x)[0]])
        material = Material(structure.E, structure.nu, structure.G)
        self.shell = Shell(
            mesh.points, mesh.cells, mesh.thickness, material, twisting=twisting, anticlastic=structure.distortion
        )
        self.constraints, self.springs, self.spring_stiffness = restrain(structure, mesh, cuts)
        symmetric = structure.profile.shape != "channel" and all(len(s.sides) == 2 for s in structure.stiffeners)
        # In a movement of either symmetry, the two halves hold the same energy: one is counted twice.
        self._weights = 1 + np.sign(y) * symmetric
        bars = junction_bars(cuts, structure.G * spare) if spare.any() else None
        self.plates = k = self.shell._assemble(self._weights, bars)
        if len(self.spring_stiffness):
            k = k + self.springs.T.tocsr() @ (self.springs * self.spring_stiffness[:, None])
        halves = [self._half(-1), self._half(1)] if symmetric else [None]
        self.spaces = [Space(eliminate(self.constraints, half), k) for half in halves]
        self.solved: dict[Loading, Any] = {}  # unit loads, for `Prestress`
        self._cases, self._safe, self._unsafe = 0, np.zeros(2), np.inf

    def _half(self, sign: int) -> Sparse:
        """Columns that span the movements which reflection in the web's plane multiplies by `sign`."""
        node, count = self.mesh.node, len(self.mesh.points)
        twin = np.arange(count + 1)
        twin[node] = node[:, -np.arange(node.shape[1])]
        y, parity = self.mesh.points[:, 1:2], sign * _MIRRORED
        own = (y > 0) | ((y == 0) & (parity > 0))
        column = (np.cumsum(own, dtype=np.int32) - 1).reshape(own.shape)
        used = own | (y < 0)
        columns = np.where(y < 0, column[twin[:count]], column)[used]
        pointers = np.concatenate([[0], np.cumsum(used)], dtype=np.int32)
        return sparse.csr_array((np.where(y < 0, parity, 1.0)[used], columns, pointers), shape=(own.size, own.sum()))

    @cached_property
    def own_bending(self) -> float:
        """The moment that the flanges carry in their own bending, over that of the membrane forces.

        Kg sees membrane forces alone, so those are raised by this much. Without it, the Mcr of the
        thickest rolled sections is 2 % too high.
        """
        area, t, z = (
            np.hstack(a) for a in zip(*((s.width * s.t, s.t + 0 * s.z, s.z) for s in self.cuts.strips), strict=True)
        )
        z = z - np.sum(area * z, axis=1, keepdims=True) / area.sum(axis=1, keepdims=True)
        own = np.sum((area * t**2 / 12)[:, self.cuts.web.z.shape[1] :], axis=1)
        return float(np.average(own / np.sum(area * z**2, axis=1), weights=simpson(self.cuts.x)))

    @cached_property
    def motion(self) -> Motion:
        return Motion(self.mesh, self.cuts, self.shell)

    @cached_property
    def member_shapes(self) -> list[Array]:
        """For each space, its deflections under smooth loads on the junctions: sideways, twisting and upward."""
        x, points = self.cuts.x, self.structure.landmarks
        peaks = divide(points, member_zones(self.structure, points, 16))
        index, share = locate(peaks, x)
        hats = sparse_rows(
            index[:, None] + [0, 1], np.column_stack([1 - share, share]) * simpson(x)[:, None], len(peaks)
        )
        loads = self.motion.sections.T @ sparse.block_diag([hats] * 3, "csr")
        return [static_shapes(space.k, (space.basis.T @ loads).toarray()) for space in self.spaces]

    def geometric(self, membrane: Array, lever: Array) -> Sparse:
        """The scalar Kg for each translation, and the loads' levers for the twist.

        The columns are in the shell's order. The rows are every u, then every v, and so on, so they are quick to stack.
        """
        scalar = self.shell._scalar_geometric(membrane * self._weights[:, None, None], self._weights > 0)
        n, nnz, twists = scalar.shape[0], scalar.nnz, np.flatnonzero(lever)
        pointers = [scalar.indptr[:-1] + block * nnz for block in range(3)]
        pointers.append(3 * nnz + twists.searchsorted(np.arange(3 * n + 1)))
        columns = [6 * scalar.indices + block for block in range(3)] + [6 * twists + RX]
        data = np.concatenate([scalar.data] * 3 + [lever[twists]])
        where = (np.concatenate(parts, dtype=np.int32) for parts in (columns, pointers))
        return sparse.csr_array((data, *where), shape=(6 * n, 6 * n))

    def stable_in_plane(self, membrane: Array) -> bool:
        """Whether the symmetric space is known, at little cost, not to buckle under these membrane forces.

        Even compressions along and across the plates that exceed them everywhere are more severe.
        One factorisation under such compressions thus serves as the proof for many load cases.
        """
        self._cases += 1
        if self._cases == 1:
            return False
        along, across, shear = membrane.transpose(2, 0, 1) / self.shell.thickness[:, None]
        needed = np.array([max((np.abs(shear) - stress).max(), 0) for stress in (along, across)])
        trial = np.maximum(self._safe, 1.3 * needed)
        if np.any(needed > self._safe) and trial.sum() < 0.9 * self._unsafe:
            even = -self.shell.thickness[:, None, None] * np.tile([*trial, 0], (9, 1))
            space = self.spaces[-1]
            if space.k.shifted(space.reduce(self.geometric(even, np.zeros(len(self.mesh.points)))), 1.0):
                self._safe = trial
            else:
                self._unsafe = trial.sum()
        return bool(np.all(needed <= self._safe))


_KEPT = {False: lru_cache(maxsize=2)(Model), True: lru_cache(maxsize=6)(Model)}


def model_of(structure: Structure, grid: Grid, shared: bool) -> Model:
    """The model, kept for the next load cases unless it is large."""
    small = len(grid.ends) * (grid.web + 4 * grid.outstand) <= 2500
    return (_KEPT[shared] if small else Model)(structure, grid)
