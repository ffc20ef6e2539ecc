"""Mesh files. meshio reads all but Abaqus's and Nastran's."""

import contextlib
import io
import re
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np

from ltbfe._errors import InputError
from ltbfe.shell._source import SourceMesh

_SHELLS = ("triangle", "triangle6", "triangle7", "quad", "quad8", "quad9")
_DIMENSIONS = ("point", "line", "surface")

Physicals = dict[tuple[int, int], list[int]]  # gmsh's physical tags, by an entity's dimension and tag


def read_file(path: Path) -> SourceMesh:
    import meshio

    from ltbfe.shell._abaqus import read_abaqus
    from ltbfe.shell._nastran import read_nastran

    suffix = path.suffix.lower()
    reader = {".inp": read_abaqus, **dict.fromkeys((".bdf", ".nas", ".fem", ".dat"), read_nastran)}.get(suffix)
    try:
        if reader:
            return reader(path)
        with contextlib.redirect_stdout(io.StringIO()):
            mesh = meshio.gmsh.read(path) if suffix == ".msh" else meshio.read(path)
    except KeyError as error:
        raise InputError(f"{path}: cannot be read: it uses {error}, which it does not define.") from None
    except (Exception, SystemExit) as error:  # meshio's readers raise many kinds, and may exit
        raise InputError(f"{path}: cannot be read: {str(error) or type(error).__name__}.") from None
    return from_meshio(mesh, _physicals(path) if suffix == ".msh" else {})


def _physicals(path: Path) -> Physicals:
    """Every physical tag of each entity of a text file in format 4.1. meshio keeps only the first."""
    found = re.match(rb"\$MeshFormat\s+4\.1 0 .*?\$Entities\s(.*?)\$EndEntities", path.read_bytes(), re.DOTALL)
    if not found:
        return {}
    counts, *lines = (line.split() for line in found[1].strip().splitlines())
    physicals = {}
    for dimension, line in zip(np.repeat(range(4), list(map(int, counts))).tolist(), lines, strict=False):
        start = 7 if dimension else 4  # after the tag, and the point or the bounding box
        physicals[dimension, int(line[0])] = [abs(int(tag)) for tag in line[start + 1 : start + 1 + int(line[start])]]
    return physicals


def from_meshio(given: Any, physicals: Physicals | None = None) -> SourceMesh:
    if other := sorted({block.type for block in given.cells} - {*_SHELLS, "line", "line3", "vertex"}):
        raise InputError(f"mesh: it has {other[0]} cells, and only triangles and quadrilaterals can be used.")
    mesh = SourceMesh(np.pad(np.asarray(given.points, dtype=float), ((0, 0), (0, 3 - given.points.shape[1]))))
    for name, nodes in given.point_sets.items():
        mesh.node_sets[name] = np.asarray(nodes).tolist()
    for index, block in enumerate(given.cells):
        first, rows = len(mesh.elements), np.asarray(block.data).tolist()
        mesh.elements += rows if block.dim == 2 else []
        for name, members in _groups_in(given, index, physicals or {}).items():
            if block.dim == 2:
                mesh.element_sets[name] += [first + member for member in members]
            elif block.dim == 1:
                mesh.line_sets[name] += [(rows[member][0], rows[member][1]) for member in members]
            else:
                mesh.node_sets[name] += [rows[member][0] for member in members]
    return mesh


def _groups_in(given: Any, index: int, physicals: Physicals) -> dict[str, list[int]]:
    """The groups of one block of cells. A physical group without a name is "surface 2", "line 2" or "point 2"."""
    groups: dict[str, set[int]] = defaultdict(set)
    for name, sets in given.cell_sets.items():
        if not name.startswith("gmsh:") and index < len(sets) and sets[index] is not None:
            groups[name].update(np.asarray(sets[index], dtype=int).tolist())
    if "gmsh:physical" in given.cell_data:
        dimension, tags = given.cells[index].dim, given.cell_data["gmsh:physical"][index]
        names = {int(tag): name for name, (tag, own) in given.field_data.items() if own == dimension}
        entities = given.cell_data["gmsh:geometrical"][index] if physicals else tags
        for member, (tag, entity) in enumerate(zip(tags.tolist(), entities.tolist(), strict=True)):
            for each in filter(None, physicals.get((dimension, entity), [tag])):
                groups[names.get(each, f"{_DIMENSIONS[dimension]} {each}")].add(member)
    return {name: sorted(members) for name, members in groups.items()}
