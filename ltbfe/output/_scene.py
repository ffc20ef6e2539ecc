"""What a 3D picture shows, as plain arrays. pyvista and the report's canvas both draw this."""

import textwrap
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ltbfe._arrays import Array


class Glyph(NamedTuple):
    """A line through `points`. With a `head` above 0, it ends in a cone of that length."""

    role: str
    points: Array
    head: float = 0.0


class View(NamedTuple):
    caption: str
    displacement: Array  # at the size that suits the picture
    values: Array  # for the colours
    legend: str
    signed: bool = False
    yielding: bool = False  # whether the values are plastic strains, of which zero stands apart


class Scene(NamedTuple):
    title: str
    points: Array
    quads: Array
    edges: Array  # of the elements, as pairs of points
    outline: Array  # the plates' free edges and folds
    glyphs: list[Glyph]
    views: list[View]
    eye: Array  # from the model towards the camera
    warnings: tuple[str, ...] = ()


RAMP = ("#8fb4d9", "#c9e4e0", "#fdf0a6", "#fba257", "#d7301f")  # from no displacement to the largest
YIELD_RAMP = ((0, "#8fb4d9"), (0.004, "#8fb4d9"), (0.012, "#fdf0a6"), (0.4, "#fba257"), (1, "#b71c1c"))
WARNING_COLOUR = "#b34700"
COLOURS = {
    "load": "#c62828",
    "constant load": "#6d4c41",
    "vertical support": "#2e7d32",
    "lateral support": "#1565c0",
    "twist held": "#00838f",
    "end fixity": "#424242",
    "spring": "#ef6c00",
}


def screen_axes(eye: Array) -> Array:
    """Unit vectors to the right and up the picture, with z upright."""
    right = np.cross([0, 0, 1], eye)
    right /= np.linalg.norm(right)
    return np.array([right, np.cross(eye, right)])


def warning_lines(warnings: Sequence[str], width: int) -> list[str]:
    """The warnings as they stand under a picture."""
    shown = [*warnings[:7], f"And {len(warnings) - 7} more."] if len(warnings) > 8 else warnings
    return [line for text in shown for line in textwrap.wrap(f"Warning: {text}", width, subsequent_indent="    ")]
