"""Level lines across the web, along which a cope is cut or a stiffener is welded."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ltbfe._arrays import Array
from ltbfe._errors import InputError
from ltbfe.member._plates import Plates

_NEAR = 0.02  # of the web's depth: lines nearer than this, on stretches apart, are meshed as one


class WebLine(NamedTuple):
    key: str  # the job's key that asks for it
    start: float
    end: float
    level: Callable[[Array], Array]  # its z at each x


def with_web_lines(plates: Plates, wanted: Sequence[WebLine]) -> tuple[Plates, list[int]]:
    """The plates with their web cut along these lines, and the number of each.

    Beyond its own stretch, a line runs on at the same fraction of the web's depth.
    """
    if not wanted:
        return plates, []
    plates = plates.with_knots([x for line in wanted for x in (line.start, line.end)])
    x, (low, high) = plates.knots, plates.lines[:, plates.web_edges].transpose(1, 0, 2)
    groups: list[tuple[Array, list[int]]] = []  # fractions at the knots, NaN where no member says; and the members
    for index, line in enumerate(wanted):
        own = np.where((x >= line.start) & (x <= line.end), (line.level(x) - low[:, 1]) / (high - low)[:, 1], np.nan)
        if np.nanmin(own) < _NEAR / 2 or np.nanmax(own) > 1 - _NEAR / 2:
            raise InputError(f"{line.key}: its level lies outside the web, or at its very edge.")
        group = next((g for g in groups if np.nanmin(np.abs(_filled(x, g[0]) - _filled(x, own))) < _NEAR), None)
        if group is None:
            groups.append((own, [index]))
        elif np.any(np.abs(group[0] - own) > 1e-6):
            raise InputError(f"{line.key}: it crosses or nearly meets {wanted[group[1][0]].key}.")
        else:
            np.copyto(group[0], own, where=~np.isnan(own))
            group[1].append(index)
    numbers = [0] * len(wanted)
    for fractions, members in groups:
        line_at = low + _filled(x, fractions)[:, None] * (high - low)
        z, strakes = plates.lines[..., 1], plates.strakes
        inside = [
            p
            for p in plates.web
            if np.all((z[:, strakes[p].lines[0]] < line_at[:, 1]) & (line_at[:, 1] < z[:, strakes[p].lines[1]]))
        ]
        if not inside:
            raise InputError(f"{wanted[members[0]].key}: its level meets or crosses that of another plate on the web.")
        plates = plates.split(inside[0], line_at)
        for index in members:
            numbers[index] = plates.lines.shape[1] - 1
    return plates, numbers


def _filled(x: Array, fractions: Array) -> Array:
    known = ~np.isnan(fractions)
    return np.interp(x, x[known], fractions[known])
