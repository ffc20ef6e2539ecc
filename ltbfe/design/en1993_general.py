"""EN 1993-1-1:2005, 6.3.4: the General Method, for tapered members and beam-columns."""

import math
from typing import NamedTuple

from ltbfe.design import en1993
from ltbfe.design._classes import worst_part
from ltbfe.design._effective import effective
from ltbfe.design._steps import AREA, FORCE, LENGTH, MOMENT, STRESS, Bending, Steps
from ltbfe.sections import constants

VERIFIED = en1993.VERIFIED + " The second-order effects in the plane of bending are ltbfe's reading of 6.3.4 (2)."
_THICK, _VERY_THICK, _DEEP = 40.0, 100.0, 1.2  # Table 6.2: tf in mm, and h/b


class Place(NamedTuple):
    """A cross-section and its design forces. The moment compresses the top, and compression is positive."""

    x: float
    bending: Bending
    axial: float
    moment: float


def column_curves(b: Bending) -> tuple[str, str]:
    """Table 6.2: for buckling about y and about z."""
    s = b.sizes
    thickest = max(s.tf_top, s.tf_bottom)
    if not b.rolled:
        return ("b", "c") if thickest <= _THICK else ("c", "d")
    if thickest > _VERY_THICK:
        return "d", "d"
    return ("a", "b") if s.h > _DEEP * max(s.b_top, s.b_bottom) and thickest <= _THICK else ("b", "c")


def in_plane(place: Place, euler: float) -> tuple[float, Steps]:
    """αult,k of one cross-section: the factor on the forces at which N/NRk + M/MRk is 1.

    In compression, M has the bow e0 of 5.3.2 (11) and grows by 1 / (1 - N/Ncr). Both are taken in full at
    every section, which is on the safe side. `euler` is Ncr in the plane of bending.
    """
    b, steps = place.bending, Steps()
    b.require("EC3-general", "I")
    steps("x", place.x, LENGTH, "", "the section that governs")
    steps("fy", b.fy, STRESS, "3.2.1")
    part, area, shift = worst_part(b, max(place.axial, 0), place.moment), constants(b.section).A, 0.0
    steps.keys["W_mm3"] = modulus = en1993.modulus_of([b], steps, part)
    if part.section_class == 4 and place.axial > 0:
        area, centroid = effective(b, squeezed=True)[:2]
        shift = abs(centroid - constants(b.section).zc)
    axial, moment = abs(place.axial), steps("MEd,x", place.moment, MOMENT, "", "the moment there")
    strength = steps("MRk", modulus * b.fy, MOMENT, "Table 6.7", "Wy × fy")
    if not axial:
        return steps("αult", strength / moment, "", "6.3.4 (2)", "MRk / MEd,x"), steps
    steps("NEd", axial, FORCE, "", "in compression" if place.axial > 0 else "in tension")
    squash = steps("NRk", steps("A", area, AREA, "Table 6.7") * b.fy, FORCE, "Table 6.7", "A × fy")
    if place.axial < 0:
        factor = 1 / (axial / squash + moment / strength)
        return steps("αult", factor, "", "6.3.4 (2)", "1 / (NEd / NRk + MEd,x / MRk)"), steps
    steps("Ncr", euler, FORCE, "5.2.2", "in the plane of bending, for the least section and the longest span")
    alpha = steps("αy", en1993.IMPERFECTION[column_curves(b)[0]], "", "Table 6.2", f"curve {column_curves(b)[0]}")
    bow = alpha * max(math.sqrt(squash / euler) - 0.2, 0) * modulus / area + shift
    steps("e0", bow, LENGTH, "5.3.2 (11)", "αy × max(√(NRk / Ncr) − 0.2, 0) × Wy / A" + " + eN" * bool(shift))

    # Times (1 - α N/Ncr), the condition is a α² - b α + 1 = 0. Its lesser root is written so as to lose no digits.
    linear = axial / squash + axial / euler + (moment + axial * bow) / strength
    factor = 2 / (linear + math.sqrt(max(linear**2 - 4 * axial**2 / (squash * euler), 0)))
    equation = "α at which α × NEd / NRk + α × (MEd,x + NEd × e0) / (1 − α × NEd / Ncr) / MRk = 1"
    return steps("αult", factor, "", "6.3.4 (2)", equation), steps


def out_of_plane(steps: Steps, ultimate: float, critical: float | None, curves: tuple[str, str], gamma: float) -> float:
    """The utilisation, from αult,k, αcr,op and the curves for flexural and for lateral-torsional buckling."""
    steps("γM", gamma, "", "6.1")
    if critical is None:
        return steps("u", gamma / ultimate, "", "6.2.1 (7)", "γM / αult")
    steps("αcr", critical, "", "6.3.4 (3)", "the factor on all the loads at which the member buckles")
    slenderness = steps("λop", math.sqrt(ultimate / critical), "", "Eq. 6.64", "√(αult / αcr)")
    flexural, torsional = (en1993.reduction(slenderness, en1993.IMPERFECTION[curve])[1] for curve in curves)
    steps("χz", flexural, "", "Eq. 6.49", f"curve {curves[0]}")
    steps("χLT", torsional, "", "Eq. 6.56", f"curve {curves[1]}")
    chi = steps("χop", min(flexural, torsional), "", "6.3.4 (4) a", "min(χz, χLT)")
    steps.keys |= {"slenderness": slenderness, "reduction_factor": chi, "curve": max(curves)}
    return steps("u", gamma / (chi * ultimate), "", "Eq. 6.63", "γM / (χop × αult)")


def utilisation(places: list[Place], euler: float, critical: float | None) -> tuple[float, Steps]:
    loaded = [place for place in places if place.axial or place.moment]
    ultimate, steps = min((in_plane(place, euler) for place in loaded), key=lambda pair: pair[0])
    ways = [place.bending for place in loaded]
    curves = max(column_curves(b)[1] for b in ways), max(en1993.curve_of([b], en1993.GENERAL_CURVES) for b in ways)
    return out_of_plane(steps, ultimate, critical, curves, ways[0].gamma), steps
