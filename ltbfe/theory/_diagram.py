"""Bending moment diagrams."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ltbfe._arrays import Array, gauss_on, locate
from ltbfe._errors import InputError

_POWERS = np.arange(4)
_FIT = np.linalg.inv(gauss_on(np.array([0.0, 1.0]), 4)[0].T ** _POWERS).T


class Diagram:
    """A moment diagram, sagging positive, that is a cubic between each pair of `breaks`.

    Any units will do. `moment` gives the moments at an array of positions.

    >>> udl = Diagram(lambda x: x * (8 - x) / 2, breaks=[0, 8])
    >>> round(udl.largest, 9), round(float(udl(2.0)), 9)
    (8.0, 6.0)
    """

    def __init__(self, moment: Callable[[Array], ArrayLike], breaks: ArrayLike) -> None:
        self.breaks = np.array(sorted(set(np.asarray(breaks, dtype=float).tolist())))
        if len(self.breaks) < 2 or not np.isfinite(self.breaks).all():
            raise InputError("breaks: a moment diagram needs two or more finite positions.")
        x = gauss_on(self.breaks, 4)[0]
        self._cubics = (np.zeros(x.shape) + np.asarray(moment(x))) @ _FIT  # in powers of the share of each interval
        self.start, self.end = float(self.breaks[0]), float(self.breaks[-1])
        self.length = self.end - self.start
        self._patterns: dict[str, float] | None = None  # as `recognise` finds them

    @staticmethod
    def through(x: Sequence[float], moments: Sequence[float]) -> "Diagram":
        """Straight lines through the given points, with x rising."""
        if len(x) != len(moments) or np.any(np.diff(x) < 0):
            raise InputError("x: needs one rising position for each moment.")
        return Diagram(lambda at: np.interp(at, x, moments), x)

    def __call__(self, x: ArrayLike) -> Array:
        """The moments at x; at a jump, those just to its right."""
        index, s = locate(self.breaks, np.asarray(x, dtype=float))
        c = self._cubics[index]
        return c[..., 0] + s * (c[..., 1] + s * (c[..., 2] + s * c[..., 3]))

    def between(self, start: float, end: float) -> "Diagram":
        """The part from `start` to `end`."""
        if (start, end) == (self.start, self.end):
            return self
        return Diagram(self, np.clip([start, end, *self.breaks], start, end))

    @cached_property
    def extremes(self) -> tuple[float, float]:
        """The lowest and the highest moment."""
        values = []
        for a, b, c, d in self._cubics.tolist():
            shares = [0.0, 1.0]
            discriminant = c * c - 3 * b * d
            if discriminant >= 0 and (q := -(c + math.copysign(discriminant**0.5, c))):
                shares += [b / q, q / (3 * d)] if d else [b / q]
            values += [a + s * (b + s * (c + s * d)) for s in shares if 0 <= s <= 1]
        return float(min(values)), float(max(values))

    @cached_property
    def largest(self) -> float:
        """The largest absolute moment."""
        return max(-self.extremes[0], self.extremes[1])

    @cached_property
    def quarters(self) -> tuple[float, ...]:
        """The signed moments at the ends and quarter points. At a jump, the larger side counts."""
        x = self.start + self.length * np.add.outer([-1e-12, 1e-12], [0, 0.25, 0.5, 0.75, 1])
        left, right = self(x)
        return tuple(np.where(np.abs(left) > np.abs(right), left, right).tolist())

    def outline(self, count: int) -> tuple[Array, Array]:
        """Points for a plot: about `count` of them, and both sides of every break."""
        sizes = np.diff(self.breaks)
        straight = np.abs(self._cubics[:, 2:]).max(axis=1) <= 1e-9 * self.largest
        steps = np.where(straight, 1, np.ceil(count * sizes / self.length)).astype(int)
        index = np.repeat(np.arange(len(sizes)), steps + 1)
        share = np.concatenate([np.arange(n + 1) / n for n in steps])
        values = np.sum(self._cubics[index] * share[:, None] ** _POWERS, axis=1)
        return self.breaks[index] + share * sizes[index], values

    @cached_property
    def _loads(self) -> tuple[list[tuple[float, float]], float | None]:
        """What the diagram says of the loads on a span of length 1, over the largest moment.

        These are the point loads (position, value), and the uniform load; or None in its place if
        the diagram has a jump or a load that is not uniform.
        """
        sizes, c = np.diff(self.breaks) / self.length, self._cubics / self.largest
        kinks = (c[:-1] @ _POWERS) / sizes[:-1] - c[1:, 1] / sizes[1:]
        places = (self.breaks[1:-1] - self.start) / self.length
        points = [(x, p) for x, p in zip(places.tolist(), kinks.tolist(), strict=True) if abs(p) > 1e-5]
        load = float(-2 * c[np.argmax(sizes), 2] / sizes.max() ** 2)
        misfit = np.concatenate([c[:, 3], c[:, 2] + load * sizes**2 / 2, c[:-1].sum(axis=1) - c[1:, 0]])
        return points, None if np.abs(misfit).max() > 1e-6 else load * (abs(load) > 1e-5)
