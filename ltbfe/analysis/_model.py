"""The shell model of an unloaded beam: its mesh, K and K's factors. Load cases share it."""

from functools import cached_property
from typing import Any

import numpy as np

from ltbfe._arrays import Array, locate
from ltbfe._quad9 import CENTRE_NODE
from ltbfe.analysis._cuts import Cuts
from ltbfe.analysis._lengthwise import Lengthwise
from ltbfe.analysis._motion import Motion
from ltbfe.analysis._points import Points
from ltbfe.analysis._restraints import restrain
from ltbfe.analysis._symmetry import ANTISYMMETRIC, SYMMETRIC, mirror_of
from ltbfe.analysis._topology import Topology
from ltbfe.analysis._torsion import calibrate, junction_bars
from ltbfe.member import LONGITUDINAL, Structure
from ltbfe.meshing import PARTS, STIFFENERS, Grid, mesh_beam
from ltbfe.shell import Material, Shell
from ltbfe.solver import Stiffness, Symmetric

_BYTES_PER_UNKNOWN = 3000  # beside K: the unit loads' Kg, the smooth shapes, and the mesh


class Space:
    """The movements that the restraints allow, or those of them with one symmetry, and K in that space."""

    def __init__(self, model: "Model", parity: int) -> None:
        shell, (unknowns, matrices) = model.shell, zip(*model.bars_and_springs, strict=True)
        self.topology, self._basis = Topology.of(shell, model.holds.constraints, model.mirror, parity, unknowns)
        self.k = Stiffness(self.topology.stiffness(self._basis, shell.element_stiffness, matrices))
        self.basis = self._basis.matrix

    def geometric(self, plates: Array, load_stiffness: Array) -> Symmetric:
        """Kg in this space, from `Model.geometric_matrices` and a diagonal for each node's twist."""
        return self.topology.geometric(self._basis, plates, load_stiffness)

    def reduced(self, forces: Array) -> Array:
        """Tᵀ times forces on the whole shell."""
        return self._basis.transposed @ forces

    def nearest(self, shape: Array) -> Array:
        """Roughly this space's unknowns for a shape of the whole shell."""
        return self.reduced(shape) / self._basis.squares

    def spread(self, forces: Array) -> Array:
        """Roughly the forces on the whole shell for forces in this space."""
        return self.basis @ (forces / self._basis.squares)


class Model:
    """Args:
        structure: the beam.
        grid: how finely to mesh it.
        in_halves: whether to use the mesh's symmetry, if it has one. The loads must then be symmetric too.

    Attributes:
        spaces: the whole; or else the sideways movements, and then those in the plane of bending.
    """

    def __init__(self, structure: Structure, grid: Grid, in_halves: bool) -> None:
        self.structure, self.mesh = structure, (mesh := mesh_beam(structure, grid))
        self.cuts = cuts = Cuts(structure, mesh)
        self.lengthwise = Lengthwise(cuts)
        self.points = Points(cuts, self.lengthwise)
        self.holds = restrain(mesh, cuts, self.lengthwise, self.points)
        self.calibration = cuts.recall(calibrate, lambda: calibrate(cuts))
        attached = (mesh.part == PARTS.index(STIFFENERS)) | (mesh.part == PARTS.index(LONGITUDINAL))
        self.twisting = np.where(
            attached, 1.0, self.calibration.factor[self.slice_of(mesh.points[mesh.cells[:, CENTRE_NODE], 0])]
        )
        self.shell = self.shell_with(self.twisting)
        self.mirror = cuts.recall(mirror_of, lambda: mirror_of(mesh)) if in_halves else None
        self.kept: dict[Any, Any] = {}  # what load cases leave for those that follow

    def slice_of(self, x: Array) -> Array:
        """Which of the elements along the beam each place lies in."""
        return locate(self.cuts.x[::2], x)[0]

    def shell_with(self, twisting: Array) -> Shell:
        """The plates, with a factor on each element's twisting stiffness."""
        mesh, s = self.mesh, self.structure
        material = Material(s.E, s.nu, s.G)
        return Shell(mesh.points, mesh.cells, mesh.thickness, material, twisting=twisting, anticlastic=s.distortion)

    @cached_property
    def spaces(self) -> list[Space]:
        return [Space(self, parity) for parity in ((ANTISYMMETRIC, SYMMETRIC) if self.mirror else (0,))]

    @cached_property
    def bars_and_springs(self) -> list[tuple[Array, Array]]:
        """Families of small elements, each as its unknowns (element, n) and matrices (element, n, n)."""
        families = [junction_bars(self.cuts, self.structure.G * self.calibration.spare)]
        rows = self.holds.springs
        lengths = np.diff(rows.indptr)
        for length in np.unique(lengths[lengths > 0]):
            terms = rows.indptr[:-1][lengths == length, None] + np.arange(length)
            values, stiffness = rows.data[terms], self.holds.stiffness[lengths == length]
            families.append((rows.indices[terms], stiffness[:, None, None] * values[:, :, None] * values[:, None, :]))
        return families

    @cached_property
    def motion(self) -> Motion:
        return Motion(self.mesh, self.cuts, self.points, self.shell)

    @property
    def nbytes(self) -> int:
        matrices = 4 * self.shell.element_stiffness.nbytes + sum(space.k.nbytes for space in self.spaces)
        return matrices + _BYTES_PER_UNKNOWN * self.shell.size

    def geometric_matrices(self, membrane: Array) -> Array:
        return self.shell.element_geometric_stiffness(membrane, self.spaces[0].topology.counted)

    def displacements(self, forces: Array) -> Array:
        """The static solution. Symmetric forces move the symmetric half alone, so then the other is not solved."""
        total = np.zeros(len(forces))
        for space in self.spaces:
            reduced = space.reduced(forces)
            if np.abs(reduced).max() > 1e-12 * np.abs(forces).max():
                total += space.basis @ self._steadied(space).solve(reduced)
        return total

    def _steadied(self, space: Space) -> Stiffness:
        """K for statics. A hanging beam is free to roll, so it gets a spring, which its balanced loads leave idle."""
        if not self.structure.hangs:
            return space.k
        if (Stiffness, space) not in self.kept:
            roll = self.cuts.matrix(self.points.twist.at(np.array([len(self.cuts.x) // 2]))) @ space.basis
            spring = self.structure.G * self.structure.profile.start.It / self.structure.length
            self.kept[Stiffness, space] = space.k.plus(roll.T @ roll, spring)
        return self.kept[Stiffness, space]
