"""What kind of movement a mode is: how much of it is the member's, and how much the plates' own."""

from functools import cached_property

import numpy as np

from ltbfe._arrays import Array, Sparse, along
from ltbfe.analysis._cuts import RX, Cuts, Rows, U, V, W
from ltbfe.analysis._points import Points
from ltbfe.meshing import PARTS, STIFFENERS, BeamMesh
from ltbfe.shell import Shell

LOCAL, DISTORTIONAL = PLATE_KINDS = "local", "distortional"  # the kinds that are no member modes
MEMBER_SHARE = 0.5  # of a mode's squared slopes: from here it is a member mode
_DISTORTED = 0.25  # of the twist: a plate that turns this much more or less makes the mode lateral-distortional
_LONG_RUN = 0.15  # of the depth: shorter runs of plates, such as lips, do not count in that
_PURE = 0.01  # of twist in a flexural mode, or of translation in a torsional one
_LIP_MOVES = 0.5  # of the largest movement: from here a mode is distortional, and not local


class Motion:
    """Splits a mode into the rigid movement of each cross-section, and the rest.

    The rigid part is read at the junctions, because local buckling leaves those lines straight.

    Attributes:
        sections: the matrix that gives each station's v at the origin, then its twist, then its w at the origin.
    """

    def __init__(self, mesh: BeamMesh, cuts: Cuts, points: Points, shell: Shell) -> None:
        self._mesh, self._cuts, self._skeleton = mesh, cuts, cuts.profile.sections[0].skeleton
        self.sections = cuts.recall(Motion, lambda: cuts.matrix(*self._rigid_movement(points)))
        # Slopes along the beam are what the stresses work on, so their squares weigh a mode's parts.
        along_x = (shell.frames[:, None, None, :2, 0] @ shell.gradients)[:, :, 0]
        self._slopes = along_x * np.sqrt(shell.thickness[:, None] * shell.areas)[..., None]
        self._stations, self._weights = along(cuts.x, mesh.points[:, 0])
        self._on_stiffeners = mesh.cells[mesh.part == PARTS.index(STIFFENERS)]

    def _rigid_movement(self, points: Points) -> list[Rows]:
        """By least squares over the junctions. With only one, one plate gives the twist; with none, the web all."""
        cuts, skeleton = self._cuts, self._skeleton
        nodes = cuts.section.of_line[skeleton.junctions][None] if skeleton.junctions else points.webs[0][None]
        if cuts.structure.copes:  # the edge of a cope stands for the junction that is cut away
            upper = cuts.z[:1, nodes[0]] > cuts.z[:1, points.webs[0]].mean()
            edge = np.where(upper, points.web_ends[0][:, 1:], points.web_ends[0][:, :1])
            nodes = np.where(cuts.node_width[:, nodes[0]] > 0, nodes, edge)
        first, y, z = cuts.pick(nodes)
        mean, middle_y, middle_z = 1 / nodes.shape[1], y.mean(axis=1), z.mean(axis=1)
        if nodes.shape[1] > 1:
            y, z = y - middle_y[:, None], z - middle_z[:, None]
            polar = np.sum(y**2 + z**2, axis=1, keepdims=True)
            twist = Rows.of((first + V, -z / polar), (first + W, y / polar))
        else:
            # A tee's stem may buckle while its flange stays level. An angle's legs turn together.
            others = [run for run in skeleton.runs if run != skeleton.webs[0] or not skeleton.symmetric]
            longest = max(others, key=lambda run: sum(skeleton.plates[plate].width for plate in run))
            twist = points.twist if cuts.structure.copes else cuts.turning(cuts.along(longest)[None, [0, -1]])
        return [
            Rows.of((first + V, mean), twist.times(middle_z)),
            twist,
            Rows.of((first + W, mean), twist.times(-middle_y)),
        ]

    def _deformation(self, mode: Array) -> Array:
        """Each node's v and w, less those of its cross-section's rigid movement: shape (node, 2)."""
        by_node, (_, y, z) = mode.reshape(-1, 6), self._mesh.points.T
        sideways, twist, rise = np.sum(
            (self.sections @ mode).reshape(3, -1)[:, self._stations] * self._weights, axis=-1
        )
        return np.column_stack([by_node[:, V] - sideways + z * twist, by_node[:, W] - rise - y * twist])

    def resultants(self, forces: Array) -> Array:
        """Nodal forces as each station's sideways force, torque and upward force: the transposes of `sections`."""
        by_node, (_, y, z) = forces.reshape(-1, 6), self._mesh.points.T
        parts = by_node[:, V], by_node[:, RX] + y * by_node[:, W] - z * by_node[:, V], by_node[:, W]
        stations, count = self._stations.ravel(), len(self._cuts.x)
        return np.concatenate([np.bincount(stations, (self._weights * part[:, None]).ravel(), count) for part in parts])

    def share(self, mode: Array) -> float:
        """The member's share of the mode: near 1 for member buckling, near 0 for local buckling."""
        translations = mode.reshape(-1, 6)[:, :3]
        if np.abs(translations[self._on_stiffeners, U]).max(initial=0) > np.abs(translations[:, 1:]).max():
            return 0.0
        slopes = (self._slopes @ np.hstack([self._deformation(mode), translations])[self._mesh.cells]).reshape(-1, 5)
        squares = np.einsum("ij,ij->j", slopes, slopes)
        return float(1 - squares[:2].sum() / squares[2:].sum())

    def along_span(self, mode: Array) -> tuple[Array, Array, Array]:
        """At each station: the shear centre's sideways movement, the twist, and the shear centre's rise."""
        sideways, twist, rise = (self.sections @ mode).reshape(3, -1)
        c = self._cuts.profile.constants(self._cuts.x)
        return sideways - twist * (c.zc + c.zs), twist, rise + twist * (c.yc + c.ys)

    def kind(self, mode: Array, bending: bool) -> str:
        """`bending` says whether the beam carries a moment, as a column does not."""
        return self.member_kind(mode, bending) if self.share(mode) >= MEMBER_SHARE else self._plate_kind(mode)

    def _plate_kind(self, mode: Array) -> str:
        if not len(self._lip_roots):
            return LOCAL
        moved = np.hypot(*self._deformation(mode).T)
        return DISTORTIONAL if moved[self._lip_roots].max() >= _LIP_MOVES * moved.max() else LOCAL

    @cached_property
    def _lip_roots(self) -> Array:
        """The nodes along the folds that only a lip holds."""
        edges = [
            edge
            for p in self._skeleton.panels
            for edge, joined, held in zip(p.edges, p.joined, p.held, strict=True)
            if joined and not held
        ]
        nodes = self._mesh.node[:, self._cuts.section.of_line[edges]]
        return nodes[nodes >= 0]

    def member_kind(self, mode: Array, bending: bool) -> str:
        sideways, twist, rise = self.along_span(mode)
        c = self._cuts.profile.constants(self._cuts.x)
        turning = np.sum(twist**2 * (c.Iy + c.Iz) / c.A)
        share = turning / (turning + sideways @ sideways + rise @ rise)
        if share < (1e-9 if bending else _PURE):
            return "flexural"
        if share > 1 - _PURE and not bending:
            return "torsional"
        rows, there = self._cuts.recall(Motion._runs, self._runs)
        departures = np.linalg.norm(((rows @ mode).reshape(there.shape) - twist) * there, axis=1)
        return "lateral-distortional" if departures.max() > _DISTORTED * np.linalg.norm(twist) else "lateral-torsional"

    def _runs(self) -> tuple[Sparse, Array]:
        """The matrix for the rotation of each long run of plates at each station, and whether it is whole there."""
        cuts, skeleton, least = self._cuts, self._skeleton, _LONG_RUN * self._cuts.profile.sections[0].h
        chains = [cuts.along(run) for run in skeleton.runs if sum(skeleton.plates[p].width for p in run) > least]
        there = np.array([np.all(cuts.node_width[:, nodes] > 0, axis=1) + 0 * cuts.x for nodes in chains])
        return cuts.matrix(*(cuts.turning(nodes[None, [0, -1]]) for nodes in chains)), there
