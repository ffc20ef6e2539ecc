"""Mechanisms, and beams that hang: those that only their loads keep upright."""

from collections.abc import Iterator
from typing import NoReturn

import numpy as np

from ltbfe._errors import InputError
from ltbfe.member._loading import Loading
from ltbfe.member._profile import Profile
from ltbfe.member._structure import RIGID, Restraint, Structure

_BALANCED = 1e-3  # of the loads times the length: the most that a beam on one hook may be out of balance
_ROLLING = "twist about its length: fix `twist` somewhere"
STEADYING = -1  # the `entry` of the restraint that keeps a beam on one hook from tilting and from turning on plan


def _refuse(free: str) -> NoReturn:
    raise InputError(f"restraints: the beam is a mechanism. It is free to {free}.")


def _tilting(x: float) -> str:
    return f"rotate in its plane about x = {x / 1e3:g} m: fix `vertical` elsewhere too, or `rotation`"


def steadied(profile: Profile, restraints: list[Restraint]) -> tuple[list[Restraint], bool]:
    """Refuse a beam that can move as a rigid body whatever its loads. Return its restraints, and whether it hangs.

    A beam on one hook gains a restraint against tilting and turning on plan. That carries nothing,
    because `check_hanging` sees that the loads balance.
    """
    places: dict[str, set[float]] = {}
    sideways = []  # how each restraint resists moving sideways, turning on plan and rolling
    for restraint in restraints:
        for word, _ in restraint.holds:
            places.setdefault(word.replace("shear_panel", "lateral_rotation"), set()).update(restraint[:2])
        for x in restraint[:2] if restraint.stiffness("lateral") else ():
            sideways.append(
                [1, x / profile.length, float(profile.level(restraint.height, np.array(x))) / profile.depth]
            )

    def pivots(word: str, rotation: str) -> bool:
        return len(places[word]) == 1 and rotation not in places

    if "vertical" not in places:
        _refuse("move up and down: fix `vertical` somewhere")
    hook = min(places["vertical"])
    steadying = ["rotation"] * pivots("vertical", "rotation")
    if "lateral" not in places:
        _refuse(_tilting(hook) if steadying else "move sideways: fix `lateral` somewhere")
    if pivots("lateral", "lateral_rotation"):
        if not steadying:
            x = min(places["lateral"]) / 1e3
            _refuse(f"swing sideways about x = {x:g} m: fix `lateral` elsewhere too, or `lateral_rotation`")
        steadying.append("lateral_rotation")
    if "axial" not in places:
        _refuse("slide along its length: fix `axial` at one place")
    sideways += [[0, 1, 0]] * ("lateral_rotation" in (*places, *steadying))
    hangs = "twist" not in places and np.linalg.matrix_rank(np.array(sideways), tol=1e-6) < 3
    added = [Restraint(hook, hook, tuple((word, RIGID) for word in steadying), entry=STEADYING)] if steadying else []
    return [*restraints, *added], bool(hangs)


def _weights(profile: Profile, loading: Loading) -> Iterator[tuple[float, float, float]]:
    """The x, z and size of downward forces that are statically the same as the loading."""
    for force in loading.forces:
        yield force.x, float(profile.level(force.height, np.array(force.x))), force.value
    for line in loading.lines:
        for share, value in ((1 / 3, line.first), (2 / 3, line.last)):
            x = line.start + share * (line.end - line.start)
            yield x, float(profile.level(line.height, np.array(x))), value * (line.end - line.start) / 2


def check_hanging(structure: Structure, loadings: tuple[Loading, Loading]) -> None:
    """Refuse a hanging beam whose loads would tip it: they must balance, and act below where it is held."""
    profile = structure.profile
    hook = next((restraint.start for restraint in structure.restraints if restraint.entry == STEADYING), None)
    if hook is None and not structure.hangs:
        return
    free = _ROLLING if hook is None else _tilting(hook)
    holders = [restraint for restraint in structure.restraints if restraint.stiffness("vertical")]
    lowest = min(float(profile.level(holder.bearing, np.array(holder.start))) for holder in holders)
    weights = [np.array(list(_weights(profile, loading))).reshape(-1, 3).T for loading in loadings]
    _, z, size = np.hstack(weights)
    if size @ (lowest - z) <= 1e-6 * profile.depth * np.abs(size).sum() or size.sum() <= 0:
        _refuse(f"{free}. It could hang instead, if its `bearing` were above its loads")
    for loading, (x, _, size) in zip(loadings, weights, strict=True):
        tilt = 0.0 if hook is None else size @ (x - hook) + sum(couple.value for couple in loading.couples)
        if abs(tilt) > _BALANCED * structure.length * np.abs(size).sum():
            _refuse(f"{free}. To hang from one hook, its loads must balance about it")
        if loading.sideways or loading.offsets:
            _refuse(f"{free}. A hanging beam takes no sideways, eccentric or twisting load")
