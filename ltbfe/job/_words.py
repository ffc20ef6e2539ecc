"""A job said back in words, so that the user can see which beam was solved."""

from collections.abc import Iterator

from ltbfe.job import _loads
from ltbfe.job._display import Display
from ltbfe.job._fittings import FACE_OF, SHEAR_PANEL, OpeningSpec, RestraintSpec, spring_kind
from ltbfe.job._job import Job
from ltbfe.job._section import SectionSpec
from ltbfe.job._supports import ends_of

_ENDS = {
    "fork": "a fork (pinned, twist held, k = kw = 1)",
    "warping-fixed": "a fork with warping fixed (k = 1, kw = 0.5)",
    "lateral-fixed": "a fork fixed on plan (k = 0.5, kw = 1)",
    "lateral-warping-fixed": "a fork fixed on plan and in warping (k = kw = 0.5)",
    "clamped": "clamped (fixed in plane, on plan and in warping)",
    "free": "free",
}
_WAYS = {"down": ("downward", "upward"), "sideways": ("sideways to +y", "sideways to -y")}
_HEIGHTS = {
    "top": "on the top face",
    "bottom": "on the bottom face",
    "shear_centre": "at the shear centre",
    "centroid": "at the centroid",
}


def name_of(job: Job) -> str:
    """The beam in a few words."""
    show = Display(job.display_units)
    first = job.section[0]
    section = first.name or f"{_shape(first)} {show.given(first.section().h, 'size')} deep"
    held = job.supports if isinstance(job.supports, str) else " and ".join(job.supports)
    counts = {
        "restraint": len(job.restraints),
        "stiffener": len(job.stiffeners),
        "opening": sum(opening.count for opening in job.openings),
    }
    parts = ["varying section" if len(job.section) > 1 else section, show.given(job.length, "span")]
    parts += [held] * (held != "none") + [f"{n} {what}{'s' * (n > 1)}" for what, n in counts.items() if n]
    return ", ".join(parts)


def in_words(job: Job) -> dict[str, list[str]]:
    """Phrases for each part of the job. A part that the job does not have has none."""
    show = Display(job.display_units)
    sections = [_section(entry, show) for entry in job.section]
    if len(sections) > 1:
        sections = [f"{text} at {show.given(s.at or 0, 'span')}" for text, s in zip(sections, job.section, strict=True)]
        sections.append(f"aligned at the {job.align}")
    return {
        "section": sections,
        "length": [show.given(job.length, "span")],
        "supports": [_supports(job)],
        "restraints": [_restraint(restraint, show) for restraint in job.restraints],
        "loads": [_load(load, job, show) + ", constant" * load.constant for load in job.loads],
        "details": list(_details(job, show)),
        "material": [_material(job, show)],
    }


def _section(entry: SectionSpec, show: Display) -> str:
    if entry.name:
        return entry.name
    if entry.lines:
        return f"{len(entry.lines)} plates, {show.given(entry.section().h, 'size')} deep"
    sizes = [
        f"{key} {show.bare(size, 'size')}"
        for key, size in entry
        if isinstance(size, float) and key not in ("at", "slope") and size
    ]
    more = f", flange at the {entry.flange}" * bool(entry.flange) + f", slope {entry.slope or 0:.1%}" * bool(
        entry.slope
    )
    return f"{_shape(entry)} {', '.join(sizes)} {show.unit('size')}{more}"


def _shape(entry: SectionSpec) -> str:
    return {"I": "I-section", "plates": "section of plates"}.get(entry.shape or "", entry.shape or "").replace("_", " ")


def _supports(job: Job) -> str:
    left, right = ends_of(job.supports)
    if left == right:
        return "none but the restraints" if left == "free" else f"each end {_ENDS[left]}"
    return f"left end {_ENDS[left]}, right end {_ENDS[right]}"


def _height(height: str | float, show: Display) -> str:
    if isinstance(height, str):
        return _HEIGHTS[height]
    return f"{show.given(abs(height), 'size')} {'below' if height < 0 else 'above'} the shear centre"


def _stretch(start: float, end: float, show: Display) -> str:
    return f"from {show.bare(start, 'span')} to {show.given(end, 'span')}"


def restraint_place(restraint: RestraintSpec, show: Display) -> str:
    if restraint.at is not None:
        return f"at {show.given(restraint.at, 'span')}"
    return _stretch(restraint.start or 0, restraint.to or 0, show)


def _restraint(restraint: RestraintSpec, show: Display) -> str:
    holds = [f"{', '.join(restraint.fix)} fixed"] if restraint.fix else []
    holds += [
        f"{word} spring {show.given(k, spring_kind(word, restraint.at is None))}" for word, k in restraint.springs
    ]
    text = f"{restraint_place(restraint, show)}: {', '.join(holds)}"
    if restraint.on != "section":
        text += f", on the {restraint.on}"
    if restraint.height != FACE_OF[restraint.on] or (
        restraint.on == "section" and restraint.words <= {"lateral", SHEAR_PANEL}
    ):
        text += f", {_height(restraint.height, show)}"
    if restraint.bearing is not None:
        text += f", bearing {_height(restraint.bearing, show)}"
    return text.replace("_", " ")


def _signed(value: float, kind: str, positive: str, negative: str, show: Display) -> str:
    return f"{show.given(abs(value), kind)} {negative if value < 0 else positive}"


def _place(load: _loads.Point | _loads.Udl, show: Display) -> str:
    if isinstance(load.y, str):
        return (
            f"{_height(load.height, show)}, in line with the {'middle of the flange' if load.y == 'flange' else load.y}"
        )
    aside = _signed(load.y, "size", "to +y", "to -y", show)
    return _height(load.height, show) + f", {aside} of the shear centre" * bool(load.y)


def _load(load: _loads.Load, job: Job, show: Display) -> str:
    match load:
        case _loads.EndMoments():
            left, right = (_signed(value, "moment", "sagging", "hogging", show) for value in (load.left, load.right))
            return (
                f"end moments, {left} at both ends" if left == right else f"end moments, {left} left and {right} right"
            )
        case _loads.Point():
            force = _signed(load.value, "force", *_WAYS[load.direction], show)
            return f"{force} {_place(load, show)}, at {show.given(load.at, 'span')}"
        case _loads.Udl():
            values = load.value if isinstance(load.value, tuple) else (load.value,)
            line = " changing to ".join(_signed(value, "line load", *_WAYS[load.direction], show) for value in values)
            whole = (load.start, load.to) == (0, job.length)
            return f"{line} {_place(load, show)}" + ("" if whole else f", {_stretch(load.start, load.to, show)}")
        case _loads.Couple():
            return (
                f"{_signed(load.value, 'moment', 'clockwise', 'anticlockwise', show)} at {show.given(load.at, 'span')}"
            )
        case _loads.Torque():
            torque = _signed(load.value, "moment", "turning +y upward", "turning +y downward", show)
            return f"torque of {torque}, at {show.given(load.at, 'span')}"
        case _loads.MomentDiagram():
            moments = ", ".join(show.bare(value, "moment") for value in load.values)
            places = ", ".join(show.bare(x, "span") for x in load.x)
            return (
                f"moments of {moments} {show.unit('moment')} (sagging positive) at {places} {show.unit('span')}, "
                f"from loads {_height(load.height, show)}"
            )
        case _loads.Axial():
            return _signed(load.value, "force", "in compression", "in tension", show)
        case _loads.Pattern():
            where = "" if load.name == "end_moments" else f", downward {_height(load.height, show)}"
            return f"unit pattern {load.name} with ratio {load.ratio:g}{where}"
    return f"self-weight at {show.given(job.material.density, 'density')}, downward at the centroid"


def _details(job: Job, show: Display) -> Iterator[str]:
    if job.stiffeners:
        yield f"stiffeners at {', '.join(show.bare(s.at, 'span') for s in job.stiffeners)} {show.unit('span')}"
    yield from (_opening(opening, show) for opening in job.openings)
    for cope in job.copes:
        size = f"{show.bare(cope.length, 'size')} long and {show.given(cope.depth, 'size')} deep"
        yield f"{cope.on.replace('_', ' ')} coped at the {'right' if cope.at else 'left'} end, {size}"
    for cover in job.cover_plates:
        size = f"{show.bare(cover.b, 'size')} x {show.given(cover.t, 'size')}"
        yield f"cover plate {size} on the {cover.on.replace('_', ' ')}, {_stretch(cover.start, cover.to, show)}"
    for rib in job.longitudinal_stiffeners:
        size = f"{show.bare(rib.width, 'size') if rib.width else 'full width'} x {show.given(rib.t, 'size')}"
        place = f"{_height(rib.height, show)}, {_stretch(rib.start, rib.to, show)}"
        yield f"longitudinal stiffener {size} ({rib.sides}), {place}"
    if wave := job.corrugation:
        sizes = ", ".join(f"{key} {show.bare(size, 'size')}" for key, size in wave if isinstance(size, float))
        yield f"corrugated web, {wave.shape} with {sizes} {show.unit('size')}"
    if not job.model.fillets:
        yield "no fillets"
    if not job.model.distortion:
        yield "sections keep their shape"


def _opening(opening: OpeningSpec, show: Display) -> str:
    length, depth = opening.size
    text = (
        f"{opening.shape} {show.bare(length, 'size')} x {show.given(depth, 'size')} at {show.given(opening.at, 'span')}"
    )
    return f"opening, {text}" + (
        f", {opening.count} at {show.given(opening.spacing or 0, 'size')} centres" * (opening.count > 1)
    )


def _material(job: Job, show: Display) -> str:
    material = job.material
    stresses = {"E": material.E, "G": material.G, "fy": material.fy}
    values = ", ".join(f"{name} {show.bare(value, 'stress')}" for name, value in stresses.items() if value)
    grade = f"{material.grade}{' (5 % stiffness)' * material.timber}, " if material.grade else ""
    return f"{grade}{values} {show.unit('stress')}"
