"""From a job's words and units to a beam in N and mm."""

from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ltbfe._errors import InputError
from ltbfe.job import Job, _loads
from ltbfe.job._fittings import MOVEMENTS, RestraintSpec
from ltbfe.member import _checks
from ltbfe.member._loading import Couple, Force, Line, Loading, end_moments, pattern
from ltbfe.member._profile import Profile, make_profile, snap_distance
from ltbfe.member._structure import RIGID, Opening, Restraint, Stiffener, Structure, supports

_GRAVITY = 9.80665


class Beam(NamedTuple):
    """A structure under `loading`, which the load factor multiplies, and `constant`, which it does not."""

    structure: Structure
    loading: Loading
    constant: Loading = Loading()


def beam_of(job: Job) -> Beam:
    structure = _structure(_Unloaded(job))
    loadings = {False: Loading(), True: Loading()}
    for index, load in enumerate(job.loads):
        if isinstance(load, _loads.SelfWeight) and job.material.E < 1e5 and job.material.density == 7850:
            raise InputError(f"material.density: loads.{index} is self-weight, and E is not steel's: give it.")
        loadings[load.constant] = loadings[load.constant].plus(_loading(load, structure.profile, job))
    return Beam(structure, loadings[False], loadings[True])


class _Unloaded:
    """A job that equals any other with the same structure."""

    def __init__(self, job: Job) -> None:
        self.job = job
        fittings = job.supports, job.restraints, job.stiffeners, job.openings
        self.key = (job.length, job.section, job.align, *fittings, job.material, job.model)

    def __hash__(self) -> int:
        return hash(self.key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Unloaded) and self.key == other.key


@lru_cache(maxsize=8)
def _structure(unloaded: _Unloaded) -> Structure:
    job = unloaded.job
    length = 1e3 * job.length
    sections = [entry.plates() for entry in job.section]
    if not job.model.fillets:
        sections = [section._replace(r=0.0) for section in sections]
    profile = make_profile(length, [1e3 * (entry.at or 0.0) for entry in job.section], sections, job.align)
    taken = list(profile.knots)

    def snap(position: float) -> float:
        nearest = min(taken, key=lambda x: abs(x - 1e3 * position))
        if abs(nearest - 1e3 * position) > snap_distance(profile.depth):
            taken.append(nearest := 1e3 * position)
        return nearest

    restraints = supports(job.supports, length)
    for index, spec in enumerate(job.restraints):
        start, end = (snap(x if spec.at is None else spec.at) for x in (spec.start or 0.0, spec.to or 0.0))
        if spec.at is None and start == end:
            raise InputError(f"restraints.{index}.to: the stretch is shorter than h/100. Use `at`.")
        if spec.on != "section" and not getattr(sections[0], f"b_{spec.on.removesuffix('_flange')}"):
            raise InputError(f"restraints.{index}.on: this section has no {spec.on.replace('_', ' ')}.")
        restraints.append(
            Restraint(start, end, _holds(spec, job.material.E, profile.depth), spec.height, spec.on, index)
        )
    stiffeners = []
    for entry in job.stiffeners:
        sides = {"both": (1, -1), "left": (1,), "right": (-1,)}[entry.sides]
        sides = tuple(side for side in sides if side > 0 or profile.shape != "channel")
        stiffeners.append(Stiffener(snap(entry.at), entry.t, entry.width, sides))
    _checks.check_stiffeners(profile, stiffeners)
    openings = _openings(job, profile)
    _checks.check_openings(profile, stiffeners, openings)
    m, holes = job.material, tuple(opening for _, opening in openings)
    held = tuple(restraint for restraint in restraints if restraint.holds)
    structure = Structure(profile, held, m.E, m.G, m.nu, tuple(stiffeners), holes, job.model.distortion)
    _checks.check_stability(structure)
    return structure


def _holds(spec: RestraintSpec, young: float, depth: float) -> tuple[tuple[str, float], ...]:
    holds = [(word, RIGID) for word in spec.fix]
    for word, given in spec.springs:
        power = MOVEMENTS[word] - (spec.at is None)  # a stiffness is a force times this power of length
        k = given * 1e3 ** (1 + power)
        if k:  # a spring a thousand times as stiff as a solid cube of the beam's depth would only add rounding error
            holds.append((word, k if k < 1e3 * young * depth ** (2 + power) else RIGID))
    return tuple(holds)


def _openings(job: Job, profile: Profile) -> list[tuple[int, Opening]]:
    openings = []
    for index, spec in enumerate(job.openings):
        length, depth = spec.size
        radius = depth / 2 if spec.shape == "circle" else spec.radius or 0.0
        for number in range(spec.count):
            x = 1e3 * spec.at + number * (spec.spacing or 0.0)
            z = profile.level("web" if spec.height is None else spec.height, np.array(min(x, profile.length)))
            openings.append((index, Opening(spec.shape, x, float(z), length, depth, radius)))
    return sorted(openings, key=lambda entry: entry[1].x)


def _loading(load: _loads.Load, profile: Profile, job: Job) -> Loading:
    match load:
        case _loads.EndMoments():
            return end_moments(profile.length, 1e6 * load.left, 1e6 * load.right)
        case _loads.Point():
            return Loading(forces=(Force(1e3 * load.at, 1e3 * load.value, load.height),))
        case _loads.Udl():
            first, last = load.value if isinstance(load.value, tuple) else (load.value, load.value)
            return Loading(lines=(Line(1e3 * load.start, 1e3 * load.to, first, last, load.height),))
        case _loads.Couple():
            return Loading(couples=(Couple(1e3 * load.at, 1e6 * load.value),))
        case _loads.Axial():
            return Loading(axial=1e3 * load.value)
        case _loads.Pattern():
            return pattern(load.name, load.ratio, profile.length, load.height)
    knots = np.array(profile.knots)
    weight = np.broadcast_to(profile.constants(knots).A * job.material.density * 1e-9 * _GRAVITY, knots.shape)
    pieces = zip(pairwise(profile.knots), pairwise(weight.tolist()), strict=True)
    return Loading(lines=tuple(Line(*span, *values, "centroid") for span, values in pieces))
