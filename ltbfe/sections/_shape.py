"""The dimensions of a cross-section, in mm."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

_FILLET_SLICES = 32


class Section(NamedTuple):
    """A web with a flange at either, both or neither end. A missing flange has zero width and thickness.

    A channel's flanges reach out to +y only, and their width includes the web.
    """

    h: float
    tw: float
    b_top: float = 0.0
    tf_top: float = 0.0
    b_bottom: float = 0.0
    tf_bottom: float = 0.0
    r: float = 0.0
    shape: str = "I"  # or "tee", "channel", "rectangle"

    @property
    def sides(self) -> int:
        """On how many sides of the web the flanges stand out."""
        return 1 if self.shape == "channel" else 2

    @property
    def doubly_symmetric(self) -> bool:
        return self.sides == 2 and (self.b_top, self.tf_top) == (self.b_bottom, self.tf_bottom)

    def flipped(self) -> "Section":
        return Section(self.h, self.tw, self.b_bottom, self.tf_bottom, self.b_top, self.tf_top, *self[6:])

    def slices(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The section as a stack of rectangles: their n + 1 levels above the underside, and n widths."""
        levels, widths = self._lower_half()
        from_top, top_widths = self.flipped()._lower_half()
        return np.r_[levels, self.h - from_top[::-1]], np.r_[widths, self.tw, top_widths[::-1]]

    def _lower_half(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        if not self.tf_bottom:
            return np.zeros(1), np.zeros(0)
        if not self.r:
            return np.array([0, self.tf_bottom]), np.array([self.b_bottom])
        angle = np.linspace(0, np.pi / 2, _FILLET_SLICES + 1)
        rise = 1 - np.cos(angle)
        area = rise - angle / 2 + np.sin(2 * angle) / 4  # of a unit fillet up to that height
        fillet = self.r * np.diff(area) / np.diff(rise)
        return np.r_[0, self.tf_bottom + self.r * rise], np.r_[self.b_bottom, self.tw + self.sides * fillet]
