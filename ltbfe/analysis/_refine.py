"""Solving on meshes that are as fine as the beam needs."""

import logging
from typing import NamedTuple

from ltbfe._cache import kept
from ltbfe._errors import InputError
from ltbfe.analysis._buckling import Buckling
from ltbfe.analysis._case import Case
from ltbfe.analysis._grids import grid_for, unknowns
from ltbfe.analysis._local import Local, local_risk
from ltbfe.analysis._model import Model
from ltbfe.job import ModelSpec

_LOG = logging.getLogger("ltbfe.progress")
_SCALES = (2, 3, 4, 6, 8, 12, 16, 24, 32)


class Refined(NamedTuple):
    buckling: Buckling
    error: float | None  # the last refinement's change in the member mode's factor
    warnings: list[str]


def refine(case: Case, settings: ModelSpec) -> Refined:
    beam, structure, local, warnings = case.beam, case.beam.structure, None, []

    def run(local: Local | None, scale: int = 1, plates_first: bool = False) -> Buckling | None:
        grid = grid_for(beam, settings, local, scale)
        if unknowns(structure, grid) > settings.max_dofs:
            return None
        _LOG.debug(f"solving on a mesh of about {unknowns(structure, grid):,} unknowns")
        key = structure, grid, settings.symmetry and not beam.out_of_plane
        model = kept((Model, *key), lambda: Model(*key)) if case.shared else Model(*key)
        return Buckling(model, case, settings.modes, plates_first)

    buckling = run(local)
    if buckling is None:
        needed = unknowns(structure, grid_for(beam, settings, local))
        raise InputError(
            f"model.max_dofs: the mesh needs {needed:,} unknowns, past the limit of {settings.max_dofs:,}."
        )
    if wanted := _local_modes(buckling):
        if finer := run(wanted, 1, buckling.modes[0].of_plates):
            buckling, local = finer, wanted
        else:
            warnings.append(
                "Local buckling may come first, but a mesh fine enough for it is past model.max_dofs. "
                "Local modes may be missing or too high."
            )
    if settings.tolerance is None:
        return Refined(buckling, None, warnings)
    error = None
    for scale in _SCALES:
        if (finer := run(local, scale, buckling.modes[0].of_plates)) is None:
            break
        error, buckling = abs(buckling.member.factor / finer.member.factor - 1), finer
        if error < settings.tolerance:
            return Refined(buckling, error, warnings)
        if finer.member.mixed and scale > _SCALES[0]:  # every refinement brings new local modes to mix with
            warnings.append(f"The tolerance was not reached: the mixed mode's estimate still moved by {error:.1%}.")
            return Refined(buckling, error, warnings)
    change = "no refinement fits" if error is None else f"the last refinement changed Mcr by {error:.3%}"
    warnings.append(f"The tolerance was not reached within model.max_dofs: {change}.")
    return Refined(buckling, error, warnings)


def _local_modes(buckling: Buckling) -> Local | None:
    """Where local modes could lie below the highest mode found."""
    structure = buckling.model.structure
    if not structure.distortion or structure.openings:  # there are none, or the mesh is fine already
        return None
    loaded = [(buckling.forces, buckling.modes[-1].factor)] + ([(buckling.constant, 1.0)] if buckling.constant else [])
    compression = 0.0
    if buckling.beam.out_of_plane:
        shell = buckling.model.shell
        compression = -float(shell.stresses(buckling.displacements(buckling.modes[-1].factor))[..., 0, 0].min())
    local = local_risk(structure, loaded, compression)
    if local is None and any(mode.of_plates for mode in buckling.modes):
        return Local(((0.0, structure.length),), web=True)
    return local
