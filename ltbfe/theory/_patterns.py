"""The nine load patterns as moment diagrams, and the reverse: which pattern a diagram is."""

from collections.abc import Mapping

from pydantic import ValidationError

from ltbfe._errors import InputError, LtbfeError
from ltbfe.job import Pattern, explain
from ltbfe.member import Loading, Profile, Structure, pattern, supports
from ltbfe.sections import Constants, Sizes, flanged
from ltbfe.theory._diagram import Diagram
from ltbfe.theory._statics import statics

CLOSE = 2e-3  # ratios this near are the same case: a third is often typed as 0.333


class OutOfRange(LtbfeError, ValueError):
    """A method was asked about a case that it does not cover. The message says why."""


def simple_span(loading: Loading) -> Diagram:
    """The diagram of a loading on a simply supported span of length 1."""
    profile = Profile((0.0, 1.0), (flanged(Sizes(1, 0.1)),) * 2, given=Constants(1, 1, 1, 1, 1))
    return statics(Structure(profile, tuple(supports("fork", 1.0)), 1, 1), loading).diagram


def pattern_diagram(name: str, ratio: float) -> Diagram:
    """The moment diagram of a load pattern, on a span of length 1.

    >>> round(1 / pattern_diagram("udl_two_moments", 1).largest, 9)
    12.0
    """
    try:
        spec = Pattern(type="pattern", name=name, ratio=ratio)
    except ValidationError as error:
        raise InputError(explain(error)) from None
    return simple_span(pattern(spec.name, spec.ratio, 1.0))


def recognise(diagram: Diagram) -> dict[str, float]:
    """Every pattern that the diagram is, mirrored or upside down, with its ratio."""
    if diagram._patterns is None:
        diagram._patterns = _recognised(diagram)
    return diagram._patterns


def _recognised(diagram: Diagram) -> dict[str, float]:
    points, uniform = diagram._loads
    left, right = (moment / diagram.largest for moment in diagram.quarters[::4])
    small, large = sorted((left, right), key=abs)
    if uniform is None or (uniform and points) or len(points) > 2:
        return {}
    if not uniform and not points:
        return {"end_moments": small / large}
    found, kind, fixed = {}, "udl", uniform / 12
    if points:
        (a, load), (b, other) = points[0], points[-1]
        if abs(other / load - 1) > CLOSE or (len(points) == 2 and abs(a + b - 1) > CLOSE):
            return {}
        central = abs(a - 0.5) < CLOSE / 2
        if abs(large) < 1e-6:
            names = ["point_at", "two_points"] if central else ["point_at" if len(points) == 1 else "two_points"]
            found = dict.fromkeys(names, min(a, 1 - a))
        if not central and (len(points) == 1 or abs(a - 1 / 3) > CLOSE):
            return found
        kind, fixed = ("point", load * len(points) / 8) if central else ("thirds", 2 * load / 9)
    if abs(small - large) < CLOSE:
        found[f"{kind}_two_moments"] = -large / fixed
    if abs(small) < 1e-6:
        found[f"{kind}_one_moment"] = -large / (1.5 * fixed)
    return found


def listed(diagram: Diagram, table: Mapping[tuple[str, float], object], what: str) -> tuple[str, float]:
    """The key of `table`, a pattern's name and ratio, that the diagram matches."""
    found = recognise(diagram)
    for name, ratio in table:
        if name in found and abs(found[name] - ratio) < CLOSE:
            return name, ratio
    raise OutOfRange(f"this moment diagram is not among {what}")


def linear_ratio(diagram: Diagram) -> float:
    """ψ, the smaller end moment over the larger."""
    if "end_moments" not in recognise(diagram):
        raise OutOfRange("for linear moment diagrams only")
    return recognise(diagram)["end_moments"]
