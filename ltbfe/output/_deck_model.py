"""A deck's nodes, elements, supports and loads, in N and mm.

The elements are S8R, so centre nodes are replaced by their interpolated values. CalculiX expands
shells to solids and has no true rotations, so each twist is replaced by the plate's local slope.
"""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from ltbfe._arrays import Array, Sparse
from ltbfe.analysis import RX, Model, Rows, U, V, W, nodal_loads
from ltbfe.member import ATTACHED, Loading
from ltbfe.solver import Relations, relations

_CENTRE = np.repeat([-0.25, 0.5], 4)  # the eight-node element's shape functions at its centre


class Writer:
    """The model's part of a deck. Springs and loads beyond a flange add nodes and elements to it."""

    def __init__(self, model: Model, imperfection: Array | float, constraints: Sparse | None = None) -> None:
        self._constraints = model.holds.constraints if constraints is None else constraints
        self.plasticity: list[str] = []
        self._model, self._points = model, model.mesh.points + imperfection
        self._to_deck = _substitution(model)
        self._nodes, self._elements = len(model.mesh.points), len(model.mesh.cells)
        self._added: list[str] = []
        self._posts: dict[tuple[float, ...], int] = {}
        self._sway = 0.0  # the largest load on a post, times the square of its length
        self._bound = self._relations()
        self._add_springs()

    def _node(self, point: Array) -> int:
        self._added += ["*NODE", _node_line(self._nodes, point)]
        self._nodes += 1
        return self._nodes - 1

    def _element(self, kind: str, group: str, start: int, end: int) -> None:
        self._elements += 1
        self._added += [f"*ELEMENT, TYPE={kind}, ELSET={group}", f"{self._elements}, {start + 1}, {end + 1}"]

    def _relations(self) -> Relations:
        # Rows that tie the twist of a node which has no slope to stand in for it are left out.
        lost = (np.arange(self._model.shell.size) % 6 == RX) & (np.diff(self._to_deck.indptr) == 0)
        rows = self._constraints[abs(self._constraints) @ lost.astype(float) == 0]
        scales = (abs(rows) @ abs(self._to_deck)).max(axis=1).toarray().ravel()
        return relations((rows @ self._to_deck).tocsr(), scales.tolist())

    def _add_springs(self) -> None:
        """Each spring is a unit bar whose end follows the sprung movement. CalculiX's own springs spoil *BUCKLE."""
        rows = (self._model.holds.springs @ self._to_deck).tolil()
        for index, stiffness in enumerate(self._model.holds.stiffness):
            terms: dict[int, float] = {}
            for unknown, value in zip(rows.rows[index], rows.data[index], strict=True):
                for master, share in self._bound.get(unknown, {unknown: 1.0}).items():
                    terms[master] = terms.get(master, 0.0) + value * share
            ground, end, name = (
                self._node(np.array([-2.0, 0, 0])),
                self._node(np.array([-1.0, 0, 0])),
                f"SPRING{index + 1}",
            )
            self._bound |= {6 * node + axis: {} for node in (ground, end) for axis in (U, V, W)}
            self._bound[6 * end + U] = terms
            self._element("T3D2", name, ground, end)
            self._added += [f"*MATERIAL, NAME={name}", "*ELASTIC", f"{stiffness:.10e}, 0"]
            self._added += [f"*SOLID SECTION, ELSET={name}, MATERIAL={name}", "1.0"]

    def loads(self, loading: Loading, times: float) -> dict[int, float]:
        """Forces by unknown. What acts beyond a junction stands on a post of that length."""
        loads, arms = nodal_loads(self._model, loading)
        nodal = times * (self._to_deck.T @ loads)
        forces = dict(enumerate(nodal.tolist()))
        for foot, force, reach in zip(arms.node.tolist(), times * arms.force, arms.reach, strict=True):
            if np.abs(reach).max() < 1e-3 or not force.any():
                continue
            if (key := (foot, *reach.tolist())) not in self._posts:
                self._posts[key] = self._node(self._points[foot] + [0, *reach])
                self._element("B31", "POSTS", foot, self._posts[key])
            self._sway = max(self._sway, 2 * np.abs(force).max() * (reach @ reach))
            for axis, amount in zip((V, W), force.tolist(), strict=True):
                tip = 6 * self._posts[key] + axis
                forces[6 * foot + axis] -= amount
                forces[tip] = forces.get(tip, 0.0) + amount
        noise = 1e-11 * np.abs(nodal).max()
        return {unknown: force for unknown, force in forces.items() if abs(force) > noise}

    def model_lines(self) -> Iterator[str]:
        mesh, s = self._model.mesh, self._model.structure
        yield "*NODE, NSET=NALL"
        yield from (_node_line(node, self._points[node]) for node in np.unique(mesh.cells[:, :8]))
        yield "*MATERIAL, NAME=BEAM"
        if np.isclose(s.G, s.E / (2 * (1 + s.nu))):
            yield from ("*ELASTIC", f"{s.E:.10g}, {s.nu:.10g}")
        else:
            constants = ", ".join(f"{value:.8g}" for value in [s.E] * 3 + [s.nu] * 3 + [s.G] * 2)
            yield from ("*ELASTIC, TYPE=ENGINEERING CONSTANTS", constants, f"{s.G:.8g}")
        yield from self.plasticity
        for number, thickness in enumerate(np.unique(mesh.thickness), 1):
            yield f"*ELEMENT, TYPE=S8R, ELSET=PLATES{number}"
            for element in np.flatnonzero(mesh.thickness == thickness):
                yield ", ".join(map(str, [element + 1, *(mesh.cells[element, :8] + 1)]))
            yield from (f"*SHELL SECTION, ELSET=PLATES{number}, MATERIAL=BEAM", f"{thickness:.10g}")
        yield from self._added
        if self._posts:
            # Stiff enough not to sway under its load, and no stiffer, or it picks up the flange's strain.
            side = mesh.thickness.max()
            yield from ("*MATERIAL, NAME=POST", "*ELASTIC", f"{30 * 12 * self._sway / side**4:.6e}, 0")
            yield from ("*BEAM SECTION, ELSET=POSTS, MATERIAL=POST, SECTION=RECT", f"{side:g}, {side:g}", "1, 0, 0")
        bound = {slave: {m: v for m, v in terms.items() if abs(v) > 1e-12} for slave, terms in self._bound.items()}
        if fixed := [f"{_name(slave)}, {slave % 6 + 1}" for slave in sorted(bound) if not bound[slave]]:
            yield from ("*BOUNDARY", *fixed)
        for slave, terms in bound.items():
            if terms:
                yield from ("*EQUATION", str(len(terms) + 1), f"{_name(slave)}, -1.0")
                yield from (f"{_name(master)}, {value:.12e}" for master, value in terms.items())


def _substitution(model: Model) -> Sparse:
    """The model's unknowns from the deck's, which are translations of the nodes that it keeps."""
    cuts, cells, size = model.cuts, model.mesh.cells, model.shell.size
    kept = np.zeros((size // 6, 6))
    kept[:, :3] = 1
    kept[cells[:, 8]] = 0
    rows, columns = np.broadcast_arrays(6 * cells[:, 8:, None] + np.arange(3), 6 * cells[:, :8, None] + np.arange(3))
    values = np.broadcast_to(_CENTRE[:, None], rows.shape)
    centres = sparse.coo_array((values.ravel(), (rows.ravel(), columns.ravel())), shape=(size, size))
    translations, twist = sparse.diags_array(kept.ravel()) + centres, sparse.csr_array((size, size))
    # A junction twists with its flange, and a stiffener's weld with the web, so those come first.
    skeleton, strakes = cuts.profile.sections[0].skeleton, model.structure.plates.strakes
    chains = [cuts.along(run) for run in sorted(skeleton.runs, key=lambda run: run in skeleton.webs)]
    chains += [nodes for nodes, strake in zip(cuts.section.of_plate, strakes, strict=True) if strake.origin == ATTACHED]
    taken = np.zeros(size, dtype=bool)
    for nodes in chains:
        there = np.broadcast_to(cuts.node_width[:, nodes] > 0, (len(cuts.x), len(nodes)))
        index = np.arange(len(nodes))
        neighbours = (np.clip(index + step, 0, index[-1]) for step in (-1, 1))
        before, after = (np.where(there[:, neighbour], neighbour, index) for neighbour in neighbours)
        slopes = [cuts.turning(nodes[np.column_stack(pair)]) for pair in zip(before.T, after.T, strict=True)]
        rows = cuts.matrix(Rows(*(np.stack(parts, axis=1) for parts in zip(*slopes, strict=True))))
        own = there & (before != after) & (cuts.first[:, nodes] < size)  # the others are stand-ins
        own[own] = ~taken[cuts.first[:, nodes][own]]
        taken[cuts.first[:, nodes][own]] = True
        where = cuts.first[:, nodes][own] + RX, np.flatnonzero(own)
        twist = twist + sparse.coo_array((np.ones(own.sum()), where), shape=(size, own.size)) @ rows
    return (translations + twist @ translations).tocsr()


def _node_line(node: int, point: Array) -> str:
    return f"{node + 1}, " + ", ".join(f"{value:.12g}" for value in point)


def cload(forces: dict[int, float]) -> list[str]:
    return ["*CLOAD, OP=NEW", *(f"{_name(unknown)}, {force:.12e}" for unknown, force in forces.items())]


def _name(unknown: int) -> str:
    return f"{unknown // 6 + 1}, {unknown % 6 + 1}"
