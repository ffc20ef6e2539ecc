"""Restraints and loads that add nothing, because something else already holds the beam there."""

from collections.abc import Iterator, Sequence

from ltbfe.job import Couple, Display, EndMoments, Job, Pattern, Point, Torque, restraint_place
from ltbfe.member._stability import STEADYING
from ltbfe.member._structure import RIGID, Restraint, Structure


def idle_restraints(job: Job, structure: Structure) -> Iterator[str]:
    """Of two restraints that do the same, the later one is named."""
    others, messages = list(structure.restraints), []
    for restraint in reversed(structure.restraints):
        if restraint.entry in (None, STEADYING):
            continue
        others.remove(restraint)
        around = [other for other in others if other.start <= restraint.start and restraint.end <= other.end]
        idle = [word for word, _ in restraint.holds if _implied(word, restraint, around)]
        if len(idle) < len(restraint.holds):
            others.append(restraint)
        supported = any(other.entry is None for other in around)
        holder = "`supports`" if supported else "another restraint"
        advice = ' To hold the beam by the restraints alone, write supports = "none".' * supported
        place = restraint_place(job.restraints[restraint.entry or 0], Display(job.display_units))
        name = f"restraints.{restraint.entry}, {place},"
        lost = [
            word
            for word in idle
            if restraint.stiffness(word) < RIGID or (word == "twist" and restraint.on != "section")
        ]
        if len(idle) == len(restraint.holds):
            messages.append(f"{name} adds nothing: {holder} already holds the beam there.{advice}")
        elif lost:
            messages.append(f"{name} adds nothing to {' or '.join(lost)}, which {holder} already fixes there.{advice}")
    yield from reversed(messages)


def _implied(word: str, restraint: Restraint, around: Sequence[Restraint]) -> bool:
    def fixing(movement: str) -> list[Restraint]:
        return [other for other in around if other.stiffness(movement) == RIGID]

    upright = any(other.on == "section" for other in fixing("twist"))
    if word == "lateral":
        return any(upright or other.height == restraint.height for other in fixing(word))
    if word in ("twist", "lateral_rotation"):
        whole = upright if word == "twist" else bool(fixing("warping"))
        return any(other.on == restraint.on or (other.on == "section" and whole) for other in fixing(word))
    return bool(fixing(word))


def idle_loads(job: Job, structure: Structure) -> Iterator[str]:
    def fixed(x: float, *words: str) -> bool:
        here = [r for r in structure.restraints if r.start <= 1e3 * x <= r.end]
        return all(any(r.stiffness(word) == RIGID for r in here) for word in words)

    for index, load in enumerate(job.loads):
        if isinstance(load, Point) and load.direction == "down" and fixed(load.at, "vertical", "twist"):
            yield f"loads.{index} stands on a support, so it does not bend the beam."
        if isinstance(load, Torque) and fixed(load.at, "twist"):
            yield f"loads.{index} acts where the beam cannot twist, so it goes straight into the support."
        if isinstance(load, Couple) and fixed(load.at, "rotation"):
            yield f"loads.{index} acts where the beam cannot rotate, so it goes straight into the support."
    clamped = fixed(0, "rotation") or fixed(job.length, "rotation")
    if clamped and any(isinstance(load, EndMoments | Pattern) for load in job.loads):
        yield "An end moment at an end that cannot rotate goes straight into the support. Check the moment diagram."
