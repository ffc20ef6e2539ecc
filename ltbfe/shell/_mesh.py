"""A user's own mesh of flat plates, with named groups."""

import contextlib
import io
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
from ltbfe._quad9 import ELEMENT, POINTS, reference
from ltbfe.shell._geometry import flatten

_SLOPES = reference(np.hstack([ELEMENT.doflocs.T, POINTS]))[1]
_FLAT = 1e-4  # of an element's size
_QUADS, _LINES = ("quad", "quad8", "quad9"), ("line", "line3")


@dataclass(frozen=True, eq=False)
class PlateMesh:
    """Nine-node quadrilaterals on flat plates, checked on construction.

    A group is an array with a row for each member: a node (1 column), an element's side (3: its
    ends, then its middle), or an element (9).
    """

    points: Array
    cells: Array
    groups: Mapping[str, Array] = field(default_factory=dict)

    def __post_init__(self) -> None:
        _check_shapes(self.points, self.cells)
        _check_whole(self.points, self.cells)

    @classmethod
    def read(cls, source: str | os.PathLike[str] | Any) -> "PlateMesh":
        """From any file that meshio reads, or a `meshio.Mesh`. Four- and eight-node elements gain nodes.

        Groups are gmsh's physical names, and the file's cell and point sets.
        """
        mesh = _open(Path(source)) if isinstance(source, str | os.PathLike) else source
        kinds = {block.type for block in mesh.cells}
        if other := sorted(kinds - {*_QUADS, *_LINES, "vertex"}):
            raise InputError(f"mesh: it has {other[0]} cells, and only quadrilaterals can be used. Recombine it.")
        if len(kinds & set(_QUADS)) != 1:
            cause = "mixes kinds of quadrilateral" if kinds & set(_QUADS) else "has no quadrilaterals"
            raise InputError(f"mesh: it {cause}. In gmsh, every surface needs a physical group.")
        points = np.pad(np.asarray(mesh.points, dtype=float), ((0, 0), (0, 3 - mesh.points.shape[1])))
        given = np.concatenate([block.data for block in mesh.cells if block.type in _QUADS])
        given = given[np.sort(np.unique(np.sort(given), axis=0, return_index=True)[1])]  # one may be in two groups
        points, cells = _nine_nodes(points, given)
        used = np.unique(cells)
        number = np.full(len(points), -1)
        number[used] = np.arange(len(used))
        groups = {name: number[_complete(name, members, cells)] for name, members in _named(mesh).items()}
        for name in mesh.point_sets:  # a new node belongs to a set that has the corners around it
            inside = np.isin(number[cells[:, :4]], groups.get(name, []))
            between = np.column_stack([inside & np.roll(inside, -1, axis=1), inside.all(axis=1)])
            if (added := cells[:, 4:][between & (cells[:, 4:] >= len(mesh.points))]).size:
                groups[name] = np.union1d(groups[name], number[added])[:, None]
        for name, members in groups.items():
            if np.any(members < 0):
                raise InputError(f"mesh: the group {name!r} has nodes that are on no element.")
        return cls(points[used], number[cells], groups)

    def group(self, name: str) -> Array:
        if name not in self.groups:
            hint = choices(name, self.groups) if self.groups else "The mesh has no named groups."
            raise InputError(f"The mesh has no group {name!r}. {hint}")
        return self.groups[name]

    def elements(self, name: str) -> Array:
        """The numbers of the elements in a group."""
        if self.group(name).shape[1] != 9:
            raise InputError(f"The group {name!r} holds nodes or lines, where surfaces are needed.")
        return np.flatnonzero(np.isin(self.cells[:, 8], self.group(name)[:, 8]))


def _open(path: Path) -> Any:
    import meshio

    try:
        with contextlib.redirect_stdout(io.StringIO()):
            return meshio.gmsh.read(path) if path.suffix.lower() == ".msh" else meshio.read(path)
    except (Exception, SystemExit) as error:  # meshio's readers raise many kinds, and may exit
        raise InputError(f"{path}: meshio cannot read it: {error or type(error).__name__}") from None


def _named(mesh: Any) -> dict[str, list[Array]]:
    """The members of each group, as the file has them."""
    groups: dict[str, list[Array]] = {name: [np.asarray(nodes)[:, None]] for name, nodes in mesh.point_sets.items()}
    for name, sets in mesh.cell_sets.items():
        if not name.startswith("gmsh:"):
            pairs = zip(mesh.cells, sets, strict=False)
            groups[name] = [block.data[members] for block, members in pairs if members is not None and len(members)]
    for name, (tag, dimension) in mesh.field_data.items() if "gmsh:physical" in mesh.cell_data else ():
        pairs = zip(mesh.cells, mesh.cell_data["gmsh:physical"], strict=True)
        groups.setdefault(name, [block.data[tags == tag] for block, tags in pairs if block.dim == dimension])
    return {name: members for name, members in groups.items() if sum(map(len, members))}


def _nine_nodes(points: Array, cells: Array) -> tuple[Array, Array]:
    if cells.shape[1] == 4:
        sides = np.sort(np.stack([cells, np.roll(cells, -1, axis=1)], axis=-1)).reshape(-1, 2)
        sides, which = np.unique(sides, axis=0, return_inverse=True)
        cells = np.hstack([cells, len(points) + which.reshape(-1, 4)])
        points = np.vstack([points, points[sides].mean(axis=1)])
    if cells.shape[1] == 8:
        centres = np.repeat([-0.25, 0.5], 4) @ points[cells]
        cells, points = np.column_stack([cells, len(points) + np.arange(len(cells))]), np.vstack([points, centres])
    return points, cells


def _complete(name: str, members: list[Array], cells: Array) -> Array:
    """A group's sides or elements with all their nodes, found by their corners."""
    sizes = {1 if part.shape[1] == 1 else 2 if part.shape[1] <= 3 else 4 for part in members}
    if len(sizes) > 1:
        raise InputError(f"mesh: the group {name!r} mixes points, lines and surfaces.")
    corners = sizes.pop()
    given = np.concatenate([part[:, :corners] for part in members])
    if corners == 1:
        return given
    whole = cells if corners == 4 else cells[:, [[0, 1, 4], [1, 2, 5], [2, 3, 6], [3, 0, 7]]].reshape(-1, 3)
    index = {frozenset(row[:corners]): row for row in whole.tolist()}
    try:
        return np.array([index[frozenset(row)] for row in given.tolist()])
    except KeyError:
        raise InputError(f"mesh: the group {name!r} has a line that is no element's side.") from None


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
        flat = flatten(points, cells)[1]
    size = np.linalg.norm(flat, axis=-1).max(axis=1)
    (a, c), (b, d) = (_SLOPES @ flat[:, None, :, :2]).transpose(2, 3, 0, 1)
    faults = {
        "warped: its nodes are not in one plane": np.ptp(flat[..., 2], axis=1) > _FLAT * size,
        "inverted, concave or without area": ~((a * d - b * c).min(axis=1) > 1e-9 * size**2),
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
