"""A mesh as its file has it, before its elements are made nine-node quadrilaterals."""

from collections import defaultdict
from dataclasses import dataclass, field

from ltbfe._arrays import Array

CORNERS = {3: 3, 6: 3, 7: 3, 4: 4, 8: 4, 9: 4}  # by the number of a shell element's nodes


@dataclass
class SourceMesh:
    """Nodes and elements count from 0. An element's nodes are its corners, then its mid-sides, then its centre."""

    points: Array
    elements: list[list[int]] = field(default_factory=list)
    node_sets: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    line_sets: dict[str, list[tuple[int, int]]] = field(default_factory=lambda: defaultdict(list))  # by their ends
    element_sets: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    thickness: dict[int, float] = field(default_factory=dict)  # by element, where the file gives one
