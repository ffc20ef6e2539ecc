"""What kind of movement a mode is: how much of it is the member's, and how much the plates' own."""

import numpy as np

from ltbfe._arrays import Array
from ltbfe.analysis._cuts import Cuts, Rows, V, W
from ltbfe.analysis._restraints import along
from ltbfe.meshing import BOTTOM, STIFFENER, BeamMesh
from ltbfe.shell import Shell

MEMBER_SHARE = 0.5
_DISTORTED = 0.25  # a flange turns this much more or less than the line between the flanges
_PURE = 0.01  # of twist in a flexural mode, or of translation in a torsional one


class Motion:
    """Splits a mode into the rigid movement of each cross-section, and the rest.

    The rigid part is read where the plates meet, because local buckling leaves those lines straight.
    """

    def __init__(self, mesh: BeamMesh, cuts: Cuts, shell: Shell) -> None:
        self._mesh, self._cuts = mesh, cuts
        # Each station's sideways movement at z = 0, then its twist, then its rise.
        self.sections = cuts.matrix(*_section_rows(cuts))
        # Slopes along the beam are what the stresses work on, so their squares weigh a mode's parts.
        gradients, dx = shell._quadrature
        slopes = np.einsum("ea,eqan->eqn", shell.frames[:, :2, 0], gradients)
        self._slopes = slopes * np.sqrt(shell.thickness[:, None] * dx)[..., None]
        self._between = along(cuts.x, mesh.points[:, 0])
        self._on_stiffeners = mesh.cells[mesh.part == STIFFENER]

    def share(self, mode: Array) -> float:
        """The member's share of the mode: near 1 for member buckling, near 0 for local buckling."""
        whole = mode.reshape(-1, 6)
        if np.abs(whole[self._on_stiffeners, 0]).max(initial=0) > np.abs(whole[:, 1:3]).max():
            return 0.0
        (stations, weights), (_, y, z) = self._between, self._mesh.points.T
        sideways, twist, rise = np.sum((self.sections @ mode).reshape(3, -1)[:, stations] * weights, axis=-1)
        parts = np.column_stack([whole[:, V] - sideways + z * twist, whole[:, W] - rise - y * twist, whole[:, :3]])
        slopes = (self._slopes @ parts[self._mesh.cells]).reshape(-1, 5)
        squares = np.einsum("ij,ij->j", slopes, slopes)
        return float(1 - squares[:2].sum() / squares[2:].sum())

    def along_span(self, mode: Array) -> tuple[Array, Array, Array]:
        """At each station: the shear centre's sideways movement, the twist, and the rise."""
        sideways, twist, rise = (self.sections @ mode).reshape(3, -1)
        c = self._cuts.profile.constants(self._cuts.x)
        return sideways - twist * (c.zc + c.zs), twist, rise + twist * c.ys

    def member_kind(self, mode: Array, bending: bool) -> str:
        sideways, twist, rise = self.along_span(mode)
        cuts, c = self._cuts, self._cuts.profile.constants(self._cuts.x)
        turning = np.sum(twist**2 * (c.Iy + c.Iz) / c.A)
        share = turning / (turning + sideways @ sideways + rise @ rise)
        if share < (1e-9 if bending else _PURE):
            return "flexural"
        if share > 1 - _PURE and not bending:
            return "torsional"
        if len(cuts.strips) == 2:  # a tee's twist is its flange's, so it is the stem that can differ
            ends = cuts.web.first[:, [0, -1]] + V
            plates = [(mode[ends[:, 0]] - mode[ends[:, 1]]) / np.ptp(cuts.web.z, axis=1)]
        else:
            plates = [
                (mode[s.first[:, -1] + W] - mode[s.first[:, 0] + W]) / np.ptp(s.y, axis=1) for s in cuts.strips[1:]
            ]
        distorted = any(np.linalg.norm(plate - twist) > _DISTORTED * np.linalg.norm(twist) for plate in plates)
        return "lateral-distortional" if distorted else "lateral-torsional"


def _section_rows(cuts: Cuts) -> list[Rows]:
    web = cuts.web
    if len(cuts.strips) == 2:  # a tee has one junction, and its flange gives the twist
        flange, end = cuts.strips[1], [0] if cuts.strips[1].part == BOTTOM else [-1]
        twist = Rows(flange.first[:, [0, -1]] + W, np.array([-1, 1]) / np.ptp(flange.y, axis=1, keepdims=True))
        lever = np.hstack([np.ones((len(cuts.x), 1)), web.z[:, end] * twist.values])
        sideways = Rows(np.hstack([web.first[:, end] + V, twist.unknowns]), lever)
        return [sideways, twist, Rows(web.first[:, end] + W, lever[:, :1])]
    nodes = [0, -1] if len(cuts.strips) == 3 else slice(None)  # a rectangle is fitted as a whole
    first, z = web.first[:, nodes], web.z[:, nodes]
    middle, mean = z.mean(axis=1, keepdims=True), np.full(z.shape, 1 / z.shape[1])
    slope = (middle - z) / np.sum((z - middle) ** 2, axis=1, keepdims=True)
    return [Rows(first + V, mean + middle * slope), Rows(first + V, slope), Rows(first + W, mean)]
