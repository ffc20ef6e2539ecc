"""A cut's movement along x, split into the four parts of thin-walled beam theory (Vlasov, 1961):

    u(y, z) = axial + rotation · z - lateral_rotation · y - warping · ω + the rest

Each part is found by least squares over the cut's area, so holding it leaves the rest free. Holding
`lateral_rotation` is k = 0.5, and holding `warping` is kw = 0.5.
"""

from functools import cached_property

import numpy as np

from ltbfe._arrays import Array
from ltbfe.analysis._cuts import RY, RZ, SIMPSON, Cuts, Rows, U
from ltbfe.member import ATTACHED
from ltbfe.sections import WEB

PARTS = AXIAL, ROTATION, LATERAL_ROTATION, WARPING = "axial", "rotation", "lateral_rotation", "warping"


class _Patterns:
    """The four patterns of u over strips of the given widths, about their own centroid and shear centre.

    A pattern has a value on the mid-line and a slope through the plate's thickness, which counts with
    the weight t²/12. Arrays have the shape (station, pattern, strip, 3), with the slopes after the values.
    """

    def __init__(self, cuts: Cuts, width: Array) -> None:
        self.dA = (width * cuts.t)[..., None] * SIMPSON
        self._weights = np.concatenate([self.dA, self.dA * cuts.t[..., None] ** 2 / 12], axis=1)
        y, z = cuts.y[:, cuts.strips], cuts.z[:, cuts.strips]
        self.yc, self.zc = (np.sum(self.dA * c, axis=(1, 2)) / self.dA.sum(axis=(1, 2)) for c in (y, z))
        ny, nz, one = cuts.normal_y[..., None] + 0 * y, cuts.normal_z[..., None] + 0 * y, np.ones(y.shape)
        omega = sectorial_coordinate(cuts)[:, cuts.strips]
        values = [one, z - self.zc[:, None, None], self.yc[:, None, None] - y, -omega]
        slopes = [0 * one, nz, -ny, z * ny - y * nz]  # in warping a plate turns the other way than its mid-line tilts
        self.shapes = np.concatenate([values, slopes], axis=2).transpose(1, 0, 2, 3)

        flat = self.shapes.reshape(len(y), 4, -1)
        weighted = flat * self._weights.reshape(len(y), 1, -1)
        bending = np.linalg.solve(weighted[:, :3] @ flat[:, :3].transpose(0, 2, 1), weighted[:, :3])
        # Twisting about the origin is twisting about the shear centre, and bending by as much as that moves.
        mixed_in = bending @ flat[:, 3, :, None]
        self.ys = -mixed_in[:, 1, 0]
        pure = flat[:, 3:] - mixed_in.transpose(0, 2, 1) @ flat[:, :3]
        warping = pure * self._weights.reshape(len(y), 1, -1)
        warping /= np.sum(warping * pure, axis=-1, keepdims=True)
        self.measures = np.concatenate([bending, warping], axis=1).reshape(self.shapes.shape)


def sectorial_coordinate(cuts: Cuts) -> Array:
    """ω about the origin at each node: dω = y dz - z dy, less Bredt's shear flow round any closed cell.

    Both come of making ∑ t/b (Δω - (y Δz - z Δy))² least, which is the mid-lines' torsion problem.
    """
    start, end = cuts.strips[:, :2].ravel(), cuts.strips[:, 1:].ravel()
    swept = cuts.y[:, start] * cuts.z[:, end] - cuts.z[:, start] * cuts.y[:, end]
    difference = np.eye(cuts.section.size)[end] - np.eye(cuts.section.size)[start]
    weighted = difference.T * (cuts.t / cuts.full_width).repeat(2, axis=1)[:, None]
    laplacian = weighted @ difference
    laplacian[:, 0, 0] *= 2  # fixes ω = 0 at the first node
    return np.linalg.solve(laplacian, weighted @ swept[..., None])[..., 0]


class Lengthwise:
    def __init__(self, cuts: Cuts) -> None:
        self._cuts, self._rows = cuts, dict[str, Rows]()
        # A corrugated web folds like an accordion, and carries no stress along the beam.
        self._carries = (cuts.names != WEB) | (cuts.structure.corrugation is None)
        self._present = cuts.recall(_Patterns, lambda: _Patterns(cuts, cuts.width * self._carries))

    def rows(self, part: str) -> Rows:
        """One of `PARTS`. Transposed, it is a unit axial force, moment about y, moment about z or bimoment."""
        if part not in self._rows:
            cuts = self._cuts
            on_values, on_slopes = np.split(self._present.measures[:, PARTS.index(part)], 2, axis=1)
            self._rows[part] = Rows.of(
                (cuts.first + U, cuts.on_nodes(on_values)),
                (cuts.first + RY, cuts.on_nodes(on_slopes * cuts.normal_z[..., None])),
                (cuts.first + RZ, cuts.on_nodes(on_slopes * -cuts.normal_y[..., None])),
            )
        return self._rows[part]

    def on_axis(self) -> Rows:
        """u at the centroid of the whole section, whatever is cut from it or attached to it."""
        if self._whole is self._present:
            return self.rows(AXIAL)
        above, aside = self._whole.zc - self._present.zc, self._whole.yc - self._present.yc
        return Rows.of(self.rows(AXIAL), self.rows(ROTATION).times(above), self.rows(LATERAL_ROTATION).times(-aside))

    @cached_property
    def _whole(self) -> _Patterns:
        cuts, structure = self._cuts, self._cuts.structure
        if not structure.copes and not structure.longitudinals:
            return self._present
        origins = np.array([strake.origin for strake in structure.plates.strakes])[cuts.section.plate_of_strip]
        return _Patterns(cuts, cuts.full_width * (origins != ATTACHED))

    @cached_property
    def axes(self) -> tuple[Array, Array]:
        """The y of the mesh's own shear centre and centroid, so that a load through the first twists nothing."""
        if self._cuts.profile.sections[0].skeleton.symmetric:
            return np.zeros(1), np.zeros(1)
        return self._whole.ys, self._whole.yc

    @cached_property
    def own_bending(self) -> float:
        """The moment that the plates carry in their own bending, over that of their membrane forces.

        Kg sees membrane forces alone, so those are raised by this much. Without it, the Mcr of the
        thickest rolled sections is 2 % too high.
        """
        cuts, patterns = self._cuts, self._whole
        lever, slope = np.split(patterns.shapes[:, PARTS.index(ROTATION)], 2, axis=1)
        own = np.sum(patterns.dA * slope**2 * cuts.t[..., None] ** 2 / 12, axis=(1, 2))
        ratio = own / np.sum(patterns.dA * lever**2, axis=(1, 2))
        return float(np.trapezoid(ratio + 0 * cuts.x, cuts.x) / cuts.x[-1])

    def flange_rotation(self, on: str, level: Array) -> Rows:
        """A flange's own rotation on plan, -∂u/∂y, carried to this level by the rate of its twist."""
        cuts = self._cuts
        width = cuts.on_nodes((cuts.width * (cuts.names == on))[..., None] * SIMPSON)
        total = np.maximum(width.sum(axis=1, keepdims=True), 1e-300)
        y = cuts.y - np.sum(width * cuts.y, axis=1, keepdims=True) / total
        fit = -width * y / np.maximum(np.sum(width * y**2, axis=1, keepdims=True), 1e-300)
        return Rows.of((cuts.first + U, fit), (cuts.first + RY, fit * (cuts.z - level[:, None])))
