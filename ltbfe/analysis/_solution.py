"""What an analysis leaves behind: figures, and fields on the mesh."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ltbfe._arrays import Array
from ltbfe._errors import InputError
from ltbfe.analysis._buckling import Buckling
from ltbfe.job import read_job
from ltbfe.member import Beam, beam_of

STRESSES = {"xx": (0, 0), "zz": (2, 2), "xz": (0, 2)}


class Collapse(NamedTuple):
    """The steps of a nonlinear analysis on its own mesh, in mm. The points are those of the perfect beam."""

    points: Array
    cells: Array
    imperfection: Array  # (node, 3)
    displacements: Array  # (step, node, 3)
    plastic_strain: Array  # (step, node)


class Fields(NamedTuple):
    """In mm and MPa. Modes are the nodes' translations, scaled so that the largest is 1."""

    points: Array
    cells: Array
    part: Array
    thickness: Array
    member_mode: Array
    modes: Array  # (mode, node, 3), as listed in the figures
    stress: Array  # (node, component of STRESSES), just before the member buckles
    collapse: Collapse | None = None


class Solution:
    """A result's contents, for the code that writes and draws them."""

    _figures: dict[str, Any]
    _fields: Fields

    def __init__(self, figures: dict[str, Any], fields: Fields) -> None:
        vars(self).update(_figures=figures, _fields=fields)
        for array in (*fields[:-1], *(fields.collapse or ())):
            array.flags.writeable = False

    @cached_property
    def _member(self) -> Beam:
        """The beam that was solved."""
        return beam_of(read_job(self._figures["job"]))

    def _mode(self, number: int | None) -> tuple[Array, dict[str, Any]]:
        """The shape and the figures of a listed mode, counted from 1, or of the member mode."""
        if number is None:
            return self._fields.member_mode, self._figures
        if not 1 <= number <= (count := len(self._fields.modes)):
            raise InputError(f"mode: {number} is not among the result's {count}. The job's model.modes sets how many.")
        return self._fields.modes[number - 1], self._figures["modes"][number - 1]


def fields_of(buckling: Buckling, collapse: Collapse | None = None) -> Fields:
    mesh, shell = buckling.model.mesh, buckling.model.shell
    tensors, nodes = shell.stresses(buckling.displacements(buckling.member.factor)), mesh.cells.ravel()
    stress = np.column_stack([np.bincount(nodes, tensors[..., i, j].ravel()) for i, j in STRESSES.values()])
    member = shell.translations(buckling.member.shape)
    modes = [member if mode is buckling.member else shell.translations(mode.shape) for mode in buckling.modes]
    geometry = mesh.points.copy(), mesh.cells.copy(), mesh.part.copy(), mesh.thickness.copy()
    return Fields(*geometry, member, np.array(modes), stress / np.bincount(nodes)[:, None], collapse)
