"""From a job's words and units to its structure in N and mm."""

import numpy as np

from ltbfe._cache import kept
from ltbfe._errors import InputError
from ltbfe.job import Job, MomentDiagram, RestraintSpec, spring_power
from ltbfe.member._checks import check_details, require_one_web
from ltbfe.member._copes import Cope
from ltbfe.member._corrugation import Corrugation
from ltbfe.member._covers import Cover, with_covers
from ltbfe.member._plates import Plates
from ltbfe.member._profile import Profile, aligned, make_profile, snap_distance
from ltbfe.member._stability import steadied
from ltbfe.member._stiffeners import FULL_WIDTH, Longitudinal, Stiffener
from ltbfe.member._structure import RIGID, Opening, Restraint, Structure, supports

_SIDES = {"both": (1, -1), "left": (1,), "right": (-1,)}
# A spring this many times as stiff as a solid cube of the beam's depth would only add rounding error.
_AS_GOOD_AS_RIGID = 1e3


def structure_of(job: Job) -> Structure:
    by_diagram = any(isinstance(load, MomentDiagram) for load in job.loads)
    details = job.stiffeners, job.openings, job.copes, job.cover_plates, job.longitudinal_stiffeners, job.corrugation
    key = Structure, job.length, job.section, job.align, job.supports, job.restraints, *details, job.material, job.model
    return kept((*key, by_diagram), lambda: _Builder(job).structure(by_diagram))


class _Builder:
    def __init__(self, job: Job) -> None:
        self._job, sections = job, [entry.section() for entry in job.section]
        sections = aligned([s if job.model.fillets else s.without_fillets() for s in sections], job.align)
        bare = make_profile(1e3 * job.length, [1e3 * (entry.at or 0.0) for entry in job.section], sections)
        covers = [Cover(1e3 * cover.start, 1e3 * cover.to, cover.on, cover.b, cover.t) for cover in job.cover_plates]
        self._profile = with_covers(bare, covers)
        self._taken = list(self._profile.knots)

    def _snapped(self, x: float) -> float:
        """x, or a place next to it that has a row of nodes already."""
        nearest = min(self._taken, key=lambda place: abs(place - x))
        if abs(nearest - x) > snap_distance(self._profile.depth):
            self._taken.append(nearest := x)
        return nearest

    def structure(self, by_diagram: bool) -> Structure:
        job, profile = self._job, self._profile
        for key in ("stiffeners", "openings", "copes", "longitudinal_stiffeners", "corrugation"):
            if getattr(job, key):
                require_one_web(profile, key)
        corrugation, copes, held = self._corrugation(), self._copes(), self._restraints()
        restraints, hangs = steadied(profile, _determinate(held) if by_diagram else held)
        openings, material = _openings(job, profile), job.material
        structure = Structure(
            profile, tuple(restraints), material.E, material.G, material.nu, self._stiffeners(),
            tuple(opening for _, opening in openings), job.model.distortion, copes, self._longitudinals(),
            corrugation, hangs,
        )  # fmt: skip
        check_details(structure, openings)
        return structure

    def _restraints(self) -> list[Restraint]:
        profile = self._profile
        restraints = supports(self._job.supports, profile.length)
        for index, spec in enumerate(self._job.restraints):
            start, end = (
                self._snapped(1e3 * (x or 0.0 if spec.at is None else spec.at)) for x in (spec.start, spec.to)
            )
            if spec.at is None and start == end:
                raise InputError(f"restraints.{index}.to: the stretch is shorter than h/100. Use `at`.")
            if spec.on != "section" and not profile.sections[0].has(spec.on):
                raise InputError(f"restraints.{index}.on: this section has no {spec.on.replace('_', ' ')}.")
            if holds := _holds(spec, self._job.material.E, profile.depth):
                restraints.append(Restraint(start, end, holds, spec.height, spec.on, index, spec.bearing))
        return restraints

    def _flange_room(self, key: str, x: float, sides: str) -> tuple[dict[int, list[float]], float]:
        """For each side asked for that has a flange, how far the flanges stand out; and half the web's thickness."""
        plates = Plates.of(self._profile)
        room = {side: reaches for side in _SIDES[sides] if any(reaches := plates.reaches(x, side))}
        if not room and sides == "both":
            raise InputError(f"{key}: a {self._profile.sections[0].shape} has no flange for a stiffener to join.")
        if not room:
            raise InputError(f"{key}.sides: a stiffener stands between the flanges, and there is none on the {sides}.")
        return room, float(plates.at(np.array([x]))[1][0, plates.web[0]]) / 2

    def _stiffeners(self) -> tuple[Stiffener, ...]:
        stiffeners = []
        for index, spec in enumerate(self._job.stiffeners):
            x = self._snapped(1e3 * spec.at)
            room, half_web = self._flange_room(f"stiffeners.{index}", x, spec.sides)
            widest = min(map(max, room.values()))
            if spec.width and spec.width > widest:
                raise InputError(
                    f"stiffeners.{index}.width: {spec.width:g} mm reaches past the flange tips. "
                    f"The width is that of one plate, from the face of the web: {widest - half_web:g} mm at most."
                )
            narrow = spec.width and spec.width + half_web < FULL_WIDTH * widest
            stiffeners.append(Stiffener(x, spec.t, (spec.width or 0) + half_web if narrow else None, tuple(room)))
        return tuple(stiffeners)

    def _longitudinals(self) -> tuple[Longitudinal, ...]:
        found = []
        for index, spec in enumerate(self._job.longitudinal_stiffeners):
            key, (start, end) = (
                f"longitudinal_stiffeners.{index}",
                (self._snapped(1e3 * x) for x in (spec.start, spec.to)),
            )
            if start == end:
                raise InputError(f"{key}.to: the stretch is shorter than h/100.")
            room, half_web = self._flange_room(key, start, "both" if spec.width else spec.sides)
            reach = spec.width + half_web if spec.width else min(min(filter(None, each)) for each in room.values())
            sides = tuple(room) if spec.sides == "both" else _SIDES[spec.sides]
            found.append(Longitudinal(start, end, spec.height, spec.t, reach, sides))
        return tuple(found)

    def _copes(self) -> tuple[Cope, ...]:
        length = self._profile.length
        stretches = [(length - spec.length, length) if spec.at else (0.0, spec.length) for spec in self._job.copes]
        return tuple(
            Cope(self._snapped(start), self._snapped(end), spec.depth, spec.on)
            for spec, (start, end) in zip(self._job.copes, stretches, strict=True)
        )

    def _corrugation(self) -> Corrugation | None:
        if (spec := self._job.corrugation) is None:
            return None
        if spec.wavelength:
            return Corrugation.sine(spec.wavelength, spec.depth)
        return Corrugation.trapezoid(spec.flat or 0.0, spec.run or 0.0, spec.depth)


def _holds(spec: RestraintSpec, young: float, depth: float) -> tuple[tuple[str, float], ...]:
    holds = [(word, RIGID) for word in spec.fix]
    for word, given in spec.springs:
        power = spring_power(word, spec.at is None)
        if k := given * 1e3 ** (1 + power):
            holds.append((word, k if k < _AS_GOOD_AS_RIGID * young * depth ** (2 + power) else RIGID))
    return tuple(holds)


def _determinate(restraints: list[Restraint]) -> list[Restraint]:
    """A typed moment diagram holds the frame's redundant reactions already, so the beam must add none of its own.

    Only the outermost vertical supports are kept in the plane, and one against rotation if those are one.
    """
    places = sorted({x for r in restraints if r.stiffness("vertical") for x in r[:2]})
    wanted = {("vertical", x) for x in places[:1] + places[-1:]}
    for word in ("axial", "rotation") if len(places) == 1 else ("axial",):
        wanted |= {(word, r.start) for r in [r for r in restraints if r.stiffness(word)][:1]}
    kept_restraints = []
    for restraint in restraints:
        in_plane = {(word, x) for word, x in wanted if restraint.stiffness(word) and x in restraint[:2]}
        wanted -= in_plane
        holds = tuple((word, k) for word, k in restraint.holds if word not in ("axial", "vertical", "rotation"))
        if restraint.continuous:
            kept_restraints += [
                restraint._replace(start=x, end=x, holds=((word, RIGID),)) for word, x in sorted(in_plane)
            ]
        else:
            holds = tuple((word, RIGID) for word, _ in sorted(in_plane)) + holds
        kept_restraints += [restraint._replace(holds=holds)] * bool(holds)
    return kept_restraints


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
