"""A user's own mesh of flat plates, with named groups."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ltbfe._arrays import Array
from ltbfe._errors import InputError, choices
from ltbfe._quad9 import squareness
from ltbfe.shell._geometry import flatten
from ltbfe.shell._nine_nodes import NineNodeMesh
from ltbfe.shell._reading import from_meshio, read_file

# How far a facet may be from flat, over its size: a twist of 6° along its edge, or an arc of some 25°.
_MOST_TWIST, _MOST_BULGE = 0.035, 0.06


@dataclass(frozen=True, eq=False)
class PlateMesh:
    """Nine-node quadrilaterals on the mid-surfaces of plates, checked on construction.

    Attributes:
        points: the nodes' coordinates, shape (node, 3).
        cells: each element's corners, mid-sides and centre, shape (element, 9).
        groups: by name, an array with a row for each member: a node (1 column), an element's side
            (3: its ends, then its middle), or an element (9).
        thickness: each element's, as its file gives it, or NaN; None if the file gives none.
        surfaces: element sets that share their name with a group of nodes or sides.
    """

    points: Array
    cells: Array
    groups: Mapping[str, Array] = field(default_factory=dict)
    thickness: Array | None = None
    surfaces: Mapping[str, Array] = field(default_factory=dict)

    def __post_init__(self) -> None:
        _check_shapes(self.points, self.cells)
        _check_whole(self.points, self.cells)

    @classmethod
    def read(cls, source: str | os.PathLike[str] | Any) -> "PlateMesh":
        """Read triangles and quadrilaterals from a file, or from a `meshio.Mesh`.

        Args:
            source: an Abaqus or Nastran deck, or any file that meshio reads. Its groups are gmsh's
                physical groups, Nastran's properties, and the sets of nodes and of elements.
        """
        given = read_file(Path(source)) if isinstance(source, str | os.PathLike) else from_meshio(source)
        if not given.elements:
            raise InputError(
                "mesh: it has no quadrilaterals or triangles. In gmsh, every surface needs a physical group."
            )
        mesh = NineNodeMesh(given)
        surfaces = {name: mesh.elements(members) for name, members in given.element_sets.items() if members}
        others = {name: mesh.lines(name, ends) for name, ends in given.line_sets.items() if ends}
        # Where a node set and a line share a name, the line spreads a load better, if it has all those nodes.
        for name, members in given.node_sets.items():
            if members and not np.isin(members, others.get(name, [])).all():
                others[name] = mesh.nodes(members)
        used = np.unique(mesh.cells)
        number = np.full(len(mesh.points), -1)
        number[used] = np.arange(len(used))
        groups = {name: number[members] for name, members in (surfaces | others).items()}
        for name, nodes in groups.items():
            if np.any(nodes < 0):
                raise InputError(f"mesh: the group {name!r} has nodes that are on no element.")
        thickness = (
            np.array([given.thickness.get(parent, np.nan) for parent in mesh.parents]) if given.thickness else None
        )
        shadowed = {name: number[members] for name, members in surfaces.items() if name in others}
        return cls(mesh.points[used], number[mesh.cells], groups, thickness, shadowed)

    def group(self, name: str) -> Array:
        """A group's members, by its name or, if it has none, its number."""
        return self.groups[self._spelling(name, ("point", "line", "surface", "set"))]

    def elements(self, name: str) -> Array:
        """The numbers of the elements in a group."""
        spelt = self._spelling(name, ("surface", "set"))
        members = self.surfaces.get(spelt, self.groups[spelt])
        if members.shape[1] != 9:
            raise InputError(f"The group {name!r} holds nodes or lines, where surfaces are needed.")
        return np.flatnonzero(np.isin(self.cells[:, 8], members[:, 8]))

    def _spelling(self, name: object, kinds: tuple[str, ...]) -> str:
        if str(name) in self.groups:
            return str(name)
        forms = [f"{kind} {name}".strip().casefold() for kind in ("", *kinds)]
        found = [own for own in self.groups if own.casefold() in forms]
        if len(found) > 1:
            raise InputError(f"The mesh has several groups {name!r}. Say which: {', '.join(found)}.")
        if not found:
            hint = choices(str(name), self.groups) if self.groups else "The mesh has no named groups."
            raise InputError(f"The mesh has no group {name!r}. {hint}")
        return found[0]


def _check_shapes(points: Array, cells: Array) -> None:
    if (
        points.ndim != 2
        or points.shape[1] != 3
        or cells.ndim != 2
        or cells.shape[1] != 9
        or not np.isfinite(points).all()
    ):
        raise InputError("mesh: it needs finite points of shape (n, 3) and cells of shape (m, 9).")
    with np.errstate(invalid="ignore", divide="ignore"):
        local = flatten(points, cells)[1]
        upright = squareness(local[..., :2]) > 1e-6
    size = np.linalg.norm(local, axis=-1).max(axis=1)
    twist, bulge = np.ptp(local[:, :4, 2], axis=1) / size, np.ptp(local[..., 2], axis=1) / size
    faults = {
        "too warped or curved to be a flat facet: refine the mesh there": (twist > _MOST_TWIST) | (bulge > _MOST_BULGE),
        "inverted, concave or without area": ~upright,
    }
    for cause, bad in faults.items():
        if bad.any():
            first = int(np.argmax(bad))
            raise InputError(
                f"mesh: element {first}, near {_place(points[cells[first, 8]])}, is {cause} ({bad.sum()} such)."
            )


def _check_whole(points: Array, cells: Array) -> None:
    if len(np.unique(cells)) != len(points):
        raise InputError("mesh: it has loose nodes, which are on no element.")
    sides = sparse.csr_array((np.ones(4 * len(cells)), cells[:, 4:8].ravel(), 4 * np.arange(len(cells) + 1)))
    count, part = csgraph.connected_components(sides @ sides.T)
    if count > 1:
        loose = cells[np.argmax(part == np.argmin(np.bincount(part))), 8]
        raise InputError(
            f"mesh: it is in {count} loose parts, one of them near {_place(points[loose])}. "
            "Plates must share their nodes along the lines where they join."
        )


def _place(point: Array) -> str:
    return "(" + ", ".join(f"{value:.5g}" for value in point) + ")"
