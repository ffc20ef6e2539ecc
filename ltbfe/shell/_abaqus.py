"""The shell mesh in an Abaqus or CalculiX input file, with its sets and thicknesses.

meshio's reader knows neither instances, sections nor most shell elements, and gives a node set and
an element set of one name the same place.
"""

import logging
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation

from ltbfe._arrays import Array
from ltbfe.shell._source import SourceMesh

_SHELL = re.compile(r"(?:S|CPS|CPE|M3D)([34689])(?:R|RS|RSW|R5|I|M)?|STRI([36])5?")  # the digit counts its nodes
_LINE = re.compile(r"T[23]D([23])|B[23]([123])\w*")
_DEEPEST_INCLUDE = 10

Key = tuple[str, int]  # an instance's name, and a number within it


class Card(NamedTuple):
    keyword: str
    options: dict[str, str]
    lines: list[list[str]]


def _cards(path: Path, depth: int = 0) -> Iterator[Card]:
    card = Card("", {}, [])
    for line in _lines(path, depth):
        cells = [cell.strip() for cell in line.split(",") if cell.strip()]
        if line.startswith("*"):
            yield card
            card = Card(cells[0][1:].upper(), _options(cells), [])
        else:
            card.lines.append(cells)
    yield card


def _options(cells: list[str]) -> dict[str, str]:
    return {key.strip().upper(): value.strip(' "') for key, _, value in (cell.partition("=") for cell in cells[1:])}


def _lines(path: Path, depth: int) -> Iterator[str]:
    for line in map(str.strip, path.read_text(encoding="utf-8-sig", errors="replace").splitlines()):
        if line.upper().startswith("*INCLUDE") and depth < _DEEPEST_INCLUDE:
            yield from _lines(path.parent / _options(line.split(","))["INPUT"], depth + 1)
        elif line and not line.startswith("**"):
            yield line


class _Model:
    def __init__(self) -> None:
        self.nodes: dict[Key, Array] = {}
        self.shells: dict[Key, list[Key]] = {}
        self.lines: dict[Key, list[Key]] = {}
        self.thickness: dict[Key, float] = {}
        self.sets: dict[tuple[str, str, str], list[Key]] = defaultdict(list)  # by kind, instance and folded name
        self.names: dict[str, str] = {}  # as first written

    def members(self, kind: str, instance: str, name: str) -> list[Key]:
        if "." in name and (kind, instance, name.upper()) not in self.sets:
            instance, name = name.upper().split(".", 1)
        return self.sets[kind, instance, self.names.setdefault(name.upper(), name).upper()]

    def read(self, card: Card, instance: str = "") -> None:
        keyword, options, lines = card
        if keyword == "NODE":
            keys = [(instance, int(line[0])) for line in lines]
            self.nodes |= {
                key: np.array([*map(float, line[1:4]), 0, 0][:3]) for key, line in zip(keys, lines, strict=True)
            }
            self.members("NSET", instance, options.get("NSET", "")).extend(keys)
        elif keyword == "ELEMENT":
            self.members("ELSET", instance, options.get("ELSET", "")).extend(self._elements(card, instance))
        elif keyword in ("NSET", "ELSET"):
            owner, found = options.get("INSTANCE", instance).upper(), self.members(keyword, instance, options[keyword])
            for line in lines:
                if "GENERATE" in options:
                    found += [(owner, n) for n in range(int(line[0]), int(line[1]) + 1, int([*line, "1"][2]))]
                else:
                    found += [key for cell in line for key in self._named(keyword, owner, cell)]
        elif keyword == "SHELL SECTION" and not {"COMPOSITE", "NODAL THICKNESS", "SHELL THICKNESS"} & set(options):
            if options.get("OFFSET", "0").strip("0.") not in ("", "MIDDLE"):
                raise ValueError(f"the section of {options['ELSET']} has an offset, and only mid-surfaces are modelled")
            self.thickness |= dict.fromkeys(self.members("ELSET", instance, options["ELSET"]), float(lines[0][0]))
        elif keyword in ("SYSTEM", "NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY") and lines:
            raise ValueError(
                f"*{keyword} makes or moves nodes or elements, and is not read. Export the mesh written out"
            )

    def _named(self, kind: str, instance: str, cell: str) -> list[Key]:
        owner, _, number = cell.upper().rpartition(".")
        return [(owner or instance, int(number))] if number.isdecimal() else list(self.members(kind, instance, cell))

    def _elements(self, card: Card, instance: str) -> Iterator[Key]:
        kind = card.options["TYPE"].upper()
        shell, line = _SHELL.fullmatch(kind), _LINE.fullmatch(kind)
        if shell:
            count = int(shell[1] or shell[2])
        elif line:
            count = int(line[1]) if line[1] else 3 if line[2] == "2" else 2
        else:
            raise ValueError(f"it has {kind} elements, and only shells can be used")
        for number, *nodes in (
            np.array([int(cell) for cells in card.lines for cell in cells]).reshape(-1, count + 1).tolist()
        ):
            (self.shells if shell else self.lines)[instance, number] = [(instance, node) for node in nodes]
            yield instance, number

    def place(self, instance: str, lines: list[list[str]]) -> None:
        """An instance's first line moves it, and its second turns it about an axis."""
        keys, given = [key for key in self.nodes if key[0] == instance], [np.array(line, dtype=float) for line in lines]
        points = np.array([self.nodes[key] for key in keys]).reshape(-1, 3) + (given[0] if given else 0)
        if len(given) > 1:
            start, axis = given[1][:3], given[1][3:6] - given[1][:3]
            points = start + Rotation.from_rotvec(given[1][6] * axis / np.linalg.norm(axis), degrees=True).apply(
                points - start
            )
        self.nodes |= dict(zip(keys, points, strict=True))


def read_abaqus(path: Path) -> SourceMesh:
    """Raises ValueError or LookupError on a file that cannot be used."""
    model, parts = _Model(), dict[str, list[Card]]()
    part, instance, placing = None, "", list[list[str]]()
    for card in _cards(path):
        if card.keyword in ("PART", "END PART"):
            part = parts.setdefault(card.options["NAME"].upper(), []) if card.keyword == "PART" else None
        elif part is not None:
            part.append(card)
        elif card.keyword == "INSTANCE":
            instance, placing = card.options["NAME"].upper(), card.lines
            for own in parts[card.options["PART"].upper()]:
                model.read(own, instance)
        elif card.keyword == "END INSTANCE":
            model.place(instance, placing)
            instance = ""
        else:
            model.read(card, instance)
    return _as_source(model, path)


def _as_source(model: _Model, path: Path) -> SourceMesh:
    node, element = ({key: number for number, key in enumerate(keys)} for keys in (model.nodes, model.shells))
    mesh = SourceMesh(np.array(list(model.nodes.values())).reshape(-1, 3))
    mesh.elements = [[node[key] for key in keys] for keys in model.shells.values()]
    mesh.thickness = {element[key]: value for key, value in model.thickness.items() if key in element}
    on_shells = {number for nodes in mesh.elements for number in nodes}
    sides = {key: (node[ends[0]], node[ends[-1]]) for key, ends in model.lines.items()}
    sides = {key: ends for key, ends in sides.items() if on_shells.issuperset(ends)}
    if model.lines:
        logging.getLogger("ltbfe").warning(
            f"{path}: its {len(model.lines)} bar elements only mark edges, and carry nothing."
        )
    several = len({instance for instance, _ in model.shells}) > 1
    for (kind, instance, folded), keys in model.sets.items():
        name = f"{instance}." * (several and bool(instance)) + model.names[folded]
        if folded and kind == "NSET":
            mesh.node_sets[name] += [node[key] for key in keys if node[key] in on_shells]
        elif folded:
            mesh.element_sets[name] += [element[key] for key in keys if key in element]
            mesh.line_sets[name] += [sides[key] for key in keys if key in sides]
    return mesh
