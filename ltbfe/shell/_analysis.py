"""Static and buckling analysis of a `PlateMesh`, with everything given by its named groups."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse import csgraph

from ltbfe._arrays import Array, Sparse, gauss, quadratic, sparse_rows
from ltbfe._errors import InputError, choices
from ltbfe._files import replacing
from ltbfe.shell._mesh import PlateMesh
from ltbfe.shell._shell import Material, Shell
from ltbfe.solver import Stiffness, eliminate, lowest_modes

_UNKNOWNS = ("ux", "uy", "uz", "rx", "ry", "rz")
_HOLDS = {**{name: [index] for index, name in enumerate(_UNKNOWNS)}, "pinned": [0, 1, 2], "clamped": list(range(6))}

Hold = str | Sequence[str | ArrayLike]


@dataclass(frozen=True, eq=False)
class ShellResult:
    """Results in the mesh's own units and global axes."""

    mesh: PlateMesh
    displacements: Array  # (node, 6): translations, then rotations
    reactions: Array  # (node, 6)
    stresses: Array  # (node, 3, 3): at the mid-surface, averaged over the elements at each node
    factors: Array  # the lowest positive buckling factors
    modes: Array  # (mode, node, 3): translations, with the largest 1

    def write(self, path: str | os.PathLike[str]) -> None:
        """Write the mesh and its fields as a .vtu file."""
        import meshio

        data = {"displacement": self.displacements[:, :3], "stress": self.stresses.reshape(-1, 9)}
        data |= {f"mode_{number}": mode for number, mode in enumerate(self.modes, 1)}
        with replacing(Path(path)) as scratch:
            meshio.Mesh(self.mesh.points, [("quad9", self.mesh.cells)], data).write(scratch, "vtu")


def analyse(
    mesh: PlateMesh,
    *,
    thickness: float | Mapping[str, float] | None = None,
    material: Material,
    supports: Mapping[str, Hold],
    loads: Mapping[str, ArrayLike],
    modes: int = 1,
) -> ShellResult:
    """Solve the mesh under `loads`, and find its lowest `modes` buckling modes (0 for none).

    `thickness` is one value, or one for each group of surfaces; by default it is the file's own.
    `supports` gives for a group "pinned", "clamped", or a list of "ux", "uy", "uz", "rx", "ry", "rz" and
    directions (x, y, z) along which it cannot move. `loads` gives a group's total force (x, y, z), which is
    spread evenly over its nodes, its length or its area.
    """
    if not 0 <= modes <= 100:
        raise InputError(f"modes: must be from 0 to the limit of 100, not {modes}.")
    shell = Shell(mesh.points, mesh.cells, _thickness(mesh, thickness), material)
    constraints, forces = _constraints(mesh, supports), _forces(mesh, shell, loads)
    _check_held(mesh.points, constraints)
    free = eliminate(constraints)
    free = free[:, csgraph.reverse_cuthill_mckee((free.T @ shell.stiffness @ free).tocsr(), symmetric_mode=True)]
    k = Stiffness(free.T @ shell.stiffness @ free)
    displacements = free @ k.solve(free.T @ forces)
    if not displacements.any():
        raise InputError("loads: they are zero, or go straight into the supports.")
    stresses = np.zeros((len(mesh.points), 3, 3))
    np.add.at(stresses, mesh.cells, shell.stresses(displacements))
    stresses /= np.bincount(mesh.cells.ravel())[:, None, None]
    factors, shapes = np.zeros(0), np.zeros((0, len(mesh.points), 3))
    membrane, bending = shell.membrane_forces(displacements), shell.bending_moments(displacements)
    stress = np.abs(membrane / shell.thickness[:, None, None]).max()
    if modes and stress > 1e-7 * np.abs(bending / shell.thickness[:, None, None] ** 2).max():
        kg = free.T @ shell.geometric_stiffness(membrane) @ free
        factors, vectors = lowest_modes(k, kg, modes, limit=material.shear_modulus / stress)
        shapes = np.array([shell.translations(free @ vector) for vector in vectors.T]).reshape(-1, *shapes.shape[1:])
    reactions = shell.stiffness @ displacements - forces
    return ShellResult(mesh, displacements.reshape(-1, 6), reactions.reshape(-1, 6), stresses, factors, shapes)


def _thickness(mesh: PlateMesh, thickness: float | Mapping[str, float] | None) -> Array:
    values = np.full(len(mesh.cells), np.nan) if mesh.thickness is None else mesh.thickness.copy()
    if thickness is not None and not isinstance(thickness, Mapping):
        values[:] = thickness
    for name, value in thickness.items() if isinstance(thickness, Mapping) else ():
        values[mesh.elements(name)] = value
    if missing := np.count_nonzero(~((values > 0) & np.isfinite(values))):
        raise InputError(f"thickness: {missing} elements have none, or one that is not positive.")
    return values


def _vector(key: str, value: ArrayLike) -> Array:
    try:
        vector = np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        vector = np.zeros(0)
    if vector.shape != (3,) or not np.isfinite(vector).all():
        raise InputError(f"{key}: needs three finite numbers (x, y, z).")
    return vector


def _constraints(mesh: PlateMesh, supports: Mapping[str, Hold]) -> Sparse:
    size = 6 * len(mesh.points)
    rows = [sparse.csr_array((0, size))]
    for name, holds in supports.items():
        first = 6 * np.unique(mesh.group(name))[:, None]
        for hold in [holds] if isinstance(holds, str) else holds:
            if not isinstance(hold, str):
                rows.append(sparse_rows(first + np.arange(3), _vector(f"supports.{name}", hold), size))
            elif hold in _HOLDS:
                rows.append(sparse_rows((first + _HOLDS[hold])[..., None], np.ones(1), size))
            else:
                raise InputError(f"supports.{name}: unknown value {hold!r}. {choices(hold, _HOLDS)}")
    return sparse.vstack(rows, "csr")


def _check_held(points: Array, constraints: Sparse) -> None:
    size = np.ptp(points, axis=0).max()
    motions = np.zeros((len(points), 6, 6))
    motions[:] = np.eye(6)
    motions[:, :3, 3:] = np.cross(np.eye(3), (points - points.mean(axis=0))[:, None] / size).transpose(0, 2, 1)
    held = constraints @ motions.reshape(-1, 6)
    strengths, ways = np.linalg.eigh(held.T @ held)
    if strengths[0] <= 1e-12 * strengths[-1]:
        free = ways[:, strengths <= 1e-12 * strengths[-1]]
        way = free @ free[np.argmax(np.linalg.norm(free, axis=1).round(6))]
        verb, axis = ("turn about an axis along", way[3:]) if np.abs(way[3:]).max() > 1e-6 else ("slide along", way[:3])
        direction = ", ".join(f"{value:.3g}" for value in (axis / np.linalg.norm(axis)).round(6) + 0.0)
        raise InputError(f"supports: the mesh is a mechanism. It is free to {verb} ({direction}).")


def _forces(mesh: PlateMesh, shell: Shell, loads: Mapping[str, ArrayLike]) -> Array:
    forces = np.zeros((len(mesh.points), 6))
    for name, total in loads.items():
        nodes, shares = mesh.group(name), np.ones(mesh.group(name).shape)
        if nodes.shape[1] == 9:
            nodes, shares = mesh.cells[mesh.elements(name)], shell.nodal_areas[mesh.elements(name)]
        elif nodes.shape[1] == 3:
            nodes, (s, weights) = nodes[:, [0, 2, 1]], gauss(3)
            tangents = np.column_stack([4 * s - 3, 4 - 8 * s, 4 * s - 1]) @ mesh.points[nodes]
            shares = (np.linalg.norm(tangents, axis=-1) * weights) @ quadratic(s)
        np.add.at(forces[:, :3], nodes, (shares / shares.sum())[..., None] * _vector(f"loads.{name}", total))
    return forces.ravel()
