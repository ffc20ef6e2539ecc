"""The shell mesh in a Nastran bulk data file, with its properties and sets, which meshio's reader leaves out."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ltbfe.shell._source import SourceMesh

_SHELLS = {"CTRIA3": 3, "CTRIAR": 3, "CTRIA6": 6, "CQUAD4": 4, "CQUADR": 4, "CQUAD8": 8}  # their nodes
_OFFSET_FIELD = {3: 7, 4: 8, 6: 10, 8: 16}  # of ZOFFS, by the number of nodes
_LINES, _SOLIDS = ("CBAR", "CBEAM", "CROD"), ("CHEXA", "CTETRA", "CPENTA")


def _cards(path: Path) -> Iterator[list[str]]:
    """Each card's name and fields, in small, large or free format, with its continuations."""
    text = path.read_text(encoding="utf-8-sig", errors="replace").upper()
    card: list[str] = []
    for line in re.split(r"BEGIN\s+BULK", text)[-1].expandtabs(8).splitlines():
        if not (line := line.split("$")[0].rstrip()):
            continue
        name = (line.split(",")[0] if "," in line else line[:8]).strip()
        width = 16 if "*" in name else 8
        fields = line.split(",")[1:] if "," in line else [line[start : start + width] for start in range(8, 72, width)]
        fields = [field.strip() for field in fields if not re.match(r"\s*[+*][A-Z]|\s*[+*]\s*$", field)]
        fields += [""] * (64 // width - len(fields))
        if name[:1].isalpha():
            yield card
            card = [name.rstrip("*")]
        card += fields
    yield card


def _real(field: str) -> float:
    """Nastran may leave out the exponent's letter, as in 1.5-3."""
    return float(re.sub(r"(?<=[\d.])([+-])", r"E\1", field.replace("D", "E")) or 0)


def _numbers(fields: list[str]) -> list[int]:
    numbers: list[int] = []
    fields = [field for field in fields if field]
    for before, field in zip(["", *fields], fields, strict=False):
        if field != "THRU":
            numbers += range(numbers[-1] + 1, int(field) + 1) if before == "THRU" else [int(field)]
    return numbers


def read_nastran(path: Path) -> SourceMesh:
    """A property's elements are the group named by its number, and a set is "set" and its number."""
    cards = [card for card in _cards(path) if card]
    grids = [card for card in cards if card[0] == "GRID"]
    if any(int(card[2] or 0) for card in grids):
        raise ValueError("some GRID points are in a local coordinate system. Export them in the basic one")
    if unread := next((card[0] for card in cards if card[0] in (*_SOLIDS, "INCLUDE")), None):
        raise ValueError(f"it has {unread} cards, and only shells in one file can be used")
    mesh = SourceMesh(np.array([[_real(field) for field in card[3:6]] for card in grids]).reshape(-1, 3))
    node, element = {int(card[1]): number for number, card in enumerate(grids)}, dict[int, int]()
    thickness = {card[1]: _real(card[3]) for card in cards if card[0] == "PSHELL" and card[3]}
    for card in cards:
        if count := _SHELLS.get(card[0]):
            if _real([*card, *[""] * 16][_OFFSET_FIELD[count]]):
                raise ValueError(f"{card[0]} {card[1]} has an offset, and only mid-surfaces are modelled")
            element[int(card[1])] = number = len(mesh.elements)
            mesh.elements.append([node[int(field)] for field in card[3 : 3 + count]])
            mesh.element_sets[card[2]].append(number)
            if card[2] in thickness:
                mesh.thickness[number] = thickness[card[2]]
        elif card[0] in _LINES:
            mesh.line_sets[card[2]].append((node[int(card[3])], node[int(card[4])]))
    for card in (card for card in cards if card[0] in ("SET1", "SET3")):
        name, members = f"set {card[1]}", _numbers(card[3:] if card[0] == "SET3" else card[2:])
        if card[0] == "SET1" or card[2] == "GRID":
            mesh.node_sets[name] = [node[number] for number in members if number in node]
        elif card[2] == "ELEM":
            mesh.element_sets[name] = [element[number] for number in members if number in element]
    return mesh
