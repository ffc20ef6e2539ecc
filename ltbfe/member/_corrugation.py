"""A corrugated web: flat folds, which the flanges' junctions follow."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ltbfe._arrays import Array
from ltbfe.member._plates import Plates

_FACETS = 8  # to a sine wave
_SLIVER = 0.1  # of the shortest fold: a last one that is shorter joins the one before it


class Corrugation(NamedTuple):
    """One wave: the x of its folds from 0 to the wavelength, and the web's y at each."""

    x: tuple[float, ...]
    y: tuple[float, ...]

    @staticmethod
    def trapezoid(flat: float, run: float, depth: float) -> "Corrugation":
        """It starts with a flat fold on the side +y."""
        a = depth / 2
        return Corrugation((0.0, flat, flat + run, 2 * flat + run, 2 * (flat + run)), (a, a, -a, -a, a))

    @staticmethod
    def sine(wavelength: float, depth: float) -> "Corrugation":
        """It starts on the axis. The facets stand out until they have the sine's own second moment of area."""
        shares = np.linspace(0, 1, _FACETS + 1)
        amplitude = depth / 2 * math.sqrt(3 / (2 + math.cos(math.tau / _FACETS)))
        return Corrugation(
            tuple((wavelength * shares).tolist()), tuple((amplitude * np.sin(math.tau * shares)).tolist())
        )

    @property
    def widest_fold(self) -> float:
        return float(np.hypot(np.diff(self.x), np.diff(self.y)).max())

    def folds(self, length: float) -> Array:
        """The x of every fold within the beam."""
        x = np.add.outer(self.x[-1] * np.arange(math.ceil(length / self.x[-1])), self.x[:-1]).ravel()
        return x[x < length - _SLIVER * np.diff(self.x).min()]


def corrugated(plates: Plates, wave: Corrugation) -> Plates:
    folds = wave.folds(plates.knots[-1])
    apart = np.abs(folds[:, None] - plates.knots).min(axis=1) > _SLIVER * np.diff(wave.x).min()
    plates = plates.with_knots(folds[apart])
    on_web = sorted({line for plate in plates.web for line in plates.strakes[plate].lines})
    lines = plates.lines.copy()
    lines[:, on_web, 0] += np.interp(plates.knots % wave.x[-1], wave.x, wave.y)[:, None]
    return replace(plates, lines=lines)
