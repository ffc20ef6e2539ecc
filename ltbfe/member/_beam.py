"""A structure and its loads, from a job."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ltbfe import job as keys
from ltbfe._errors import InputError
from ltbfe.job import Job
from ltbfe.member._from_job import structure_of
from ltbfe.member._loading import Couple, Force, Line, Loading, Offset, end_moments, from_diagram, pattern
from ltbfe.member._profile import Height, Profile
from ltbfe.member._stability import check_hanging
from ltbfe.member._structure import Structure
from ltbfe.sections import BOTTOM_FLANGE, TOP_FLANGE

_GRAVITY = 9.80665


class Beam(NamedTuple):
    """A structure under `loading`, which the load factor multiplies, and `constant`, which it does not."""

    structure: Structure
    loading: Loading
    constant: Loading = Loading()

    @property
    def all_loads(self) -> Loading:
        return self.loading.plus(self.constant)

    @property
    def out_of_plane(self) -> bool:
        """Whether the loads bend it sideways or twist it from the start."""
        loads, sections = self.all_loads, self.structure.profile
        bent = bool(loads.forces or loads.lines or loads.couples)
        return loads.sideways or bool(loads.offsets) or (bent and bool(sections.start.Iyz))


def beam_of(job: Job) -> Beam:
    structure = structure_of(job)
    loadings = {False: Loading(), True: Loading()}
    for index, load in enumerate(job.loads):
        loadings[load.constant] = loadings[load.constant].plus(_loading(load, structure, job, f"loads.{index}"))
    check_hanging(structure, (loadings[False], loadings[True]))
    return Beam(structure, loadings[False], loadings[True])


def _loading(load: keys.Load, structure: Structure, job: Job, key: str) -> Loading:
    profile = structure.profile
    match load:
        case keys.EndMoments():
            return end_moments(profile.length, 1e6 * load.left, 1e6 * load.right)
        case keys.Point():
            forces = (Force(1e3 * load.at, 1e3 * load.value, load.height, _offset(profile, load.y, load.height, key)),)
            return Loading(forces=forces) if load.direction == "down" else Loading(side_forces=forces)
        case keys.Udl():
            first, last = load.value if isinstance(load.value, tuple) else (load.value, load.value)
            lines = (
                Line(
                    1e3 * load.start,
                    1e3 * load.to,
                    first,
                    last,
                    load.height,
                    _offset(profile, load.y, load.height, key),
                ),
            )
            return Loading(lines=lines) if load.direction == "down" else Loading(side_lines=lines)
        case keys.Couple():
            return Loading(couples=(Couple(1e3 * load.at, 1e6 * load.value),))
        case keys.Torque():
            return Loading(torques=(Couple(1e3 * load.at, 1e6 * load.value),))
        case keys.Axial():
            return Loading(axial=1e3 * load.value)
        case keys.Pattern():
            return pattern(load.name, load.ratio, profile.length, load.height)
        case keys.MomentDiagram():
            _check_beside_diagram(job, key)
            supported = [restraint.start for restraint in structure.restraints if restraint.stiffness("vertical")]
            return from_diagram(
                [1e3 * x for x in load.x], [1e6 * value for value in load.values], load.height, supported
            )
    if job.material.E < 1e5 and job.material.density == 7850:
        raise InputError(f"material.density: {key} is self-weight, and E is not steel's: give it.")
    knots = np.array(profile.knots)
    weight = np.broadcast_to(profile.constants(knots).A * job.material.density * 1e-9 * _GRAVITY, knots.shape)
    pieces = zip(pairwise(profile.knots), pairwise(weight.tolist()), strict=True)
    return Loading(lines=tuple(Line(*span, *values, "centroid") for span, values in pieces))


def _offset(profile: Profile, y: Offset, height: Height, key: str) -> Offset:
    """In a symmetric section the web, the centroid and the middle of a flange are in line with the shear centre."""
    section = profile.sections[0]
    if y == "flange":
        flange = {"top": TOP_FLANGE, "bottom": BOTTOM_FLANGE}.get(str(height), "")
        if not section.has(flange):
            raise InputError(f'{key}.y: "flange" needs a flange at the load\'s height, which is "top" or "bottom".')
    return 0.0 if isinstance(y, str) and section.skeleton.symmetric else y


def _check_beside_diagram(job: Job, key: str) -> None:
    """Other loads in the plane would need the redundant supports, which a typed diagram takes away."""
    others = [
        n for n, load in enumerate(job.loads) if not isinstance(load, keys.MomentDiagram | keys.Axial | keys.Torque)
    ]
    others = [n for n in others if getattr(job.loads[n], "direction", "down") == "down"]
    if others and not structure_of(job.model_copy(update={"loads": ()})).determinate:
        raise InputError(
            f"{key}: on a beam that is statically indeterminate, a moment diagram must hold all the bending. "
            f"Add the moments of loads.{others[0]} to it."
        )
