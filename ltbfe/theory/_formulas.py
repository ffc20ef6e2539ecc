"""C1 from a few moments of the diagram. Mm is the largest; Ma, Mb and Mc are those at the quarter points."""

import math

from ltbfe.theory._diagram import Diagram
from ltbfe.theory._patterns import OutOfRange, linear_ratio

_TIE = 1 + 1e-6  # a span moment must exceed an end moment by more than rounding


def _shares(diagram: Diagram) -> list[float]:
    """|Ma|, |Mb| and |Mc| over Mm."""
    return [abs(moment) / diagram.largest for moment in diagram.quarters[1:4]]


def _parabola(psi: float) -> float:
    return 1.75 - 1.05 * psi + 0.3 * psi**2


def salvadori(diagram: Diagram) -> float:
    """1.75 - 1.05ψ + 0.3ψ² ≤ 2.3. Salvadori (1955); Wong and Driver (2010), Eq. 2."""
    return min(_parabola(linear_ratio(diagram)), 2.3)


def austin(diagram: Diagram) -> float:
    """1 / (0.6 + 0.4ψ) ≤ 2.5, meant for beam-columns. Austin (1961); Wong and Driver (2010), Eq. 3."""
    return min(1 / (0.6 + 0.4 * linear_ratio(diagram)), 2.5)


def csa_s16_01(diagram: Diagram) -> float:
    """Salvadori's parabola ≤ 2.5, or 1 where a span moment exceeds the larger end moment. CSA S16-01.

    The standard is silent on triple curvature. Here ψ keeps the sign of the end moments' ratio.
    """
    small, large = sorted(diagram.quarters[::4], key=abs)
    return 1.0 if diagram.largest > _TIE * abs(large) else min(_parabola(small / large), 2.5)


def aashto_2007(diagram: Diagram) -> float:
    """Salvadori for each flange, with the smaller end moment raised to 2 Mb - M2 if that is greater.

    A flange whose largest compression is in the span gets 1. The flange that buckles first governs,
    and the factor is on Mm. AASHTO (2007), as Wong and Driver (2010) describe it.
    """
    factors = []
    for sign, peak in ((-1, -diagram.extremes[0]), (1, diagram.extremes[1])):
        if peak > 1e-6 * diagram.largest:
            small, large = sorted(sign * moment for moment in diagram.quarters[::4])
            small = max(small, 2 * sign * diagram.quarters[2] - large)
            factor = 1.0 if peak > _TIE * large else min(_parabola(small / large), 2.3)
            factors.append(factor * diagram.largest / peak)
    return min(factors)


def kirby_nethercot(diagram: Diagram) -> float:
    """12 Mm / (2 Mm + 3 Ma + 4 Mb + 3 Mc). Kirby and Nethercot (1979); Wong and Driver (2010), Eq. 4."""
    a, b, c = _shares(diagram)
    return 12 / (2 + 3 * a + 4 * b + 3 * c)


def aisc(diagram: Diagram) -> float:
    """12.5 Mm / (2.5 Mm + 3 Ma + 4 Mb + 3 Mc). AISC 360-16; Bresser et al. (2020), Eq. 6.

    >>> round(aisc(Diagram.through([0, 4, 8], [0, 25, 0])), 3)
    1.316
    """
    a, b, c = _shares(diagram)
    return 12.5 / (2.5 + 3 * a + 4 * b + 3 * c)


def aisc_2005(diagram: Diagram) -> float:
    """`aisc` ≤ 3.0. AISC 360-05; Wong and Driver (2010), Eq. 6."""
    return min(aisc(diagram), 3.0)


def bs5950(diagram: Diagram) -> float:
    """Mm / (0.2 Mm + 0.15 Ma + 0.5 Mb + 0.15 Mc) ≤ 2.273. BS 5950-1:2000; Serna et al. (2006), Eq. 6."""
    a, b, c = _shares(diagram)
    return min(1 / (0.2 + 0.15 * a + 0.5 * b + 0.15 * c), 2.273)


def as4100(diagram: Diagram) -> float:
    """1.7 Mm / √(Ma² + Mb² + Mc²) ≤ 2.5. AS 4100 (1998); Wong and Driver (2010), Eq. 8."""
    return 1.7 / max(math.hypot(*_shares(diagram)), 1.7 / 2.5)


def wong_driver(diagram: Diagram) -> float:
    """4 Mm / √(Mm² + 4 Ma² + 7 Mb² + 4 Mc²) ≤ 2.5. Wong and Driver (2010), Eq. 9; now CSA S16-14."""
    a, b, c = _shares(diagram)
    return min(4 / math.sqrt(1 + 4 * a**2 + 7 * b**2 + 4 * c**2), 2.5)


def serna(diagram: Diagram, k: float = 1.0) -> float:
    """(√(√k A1 + B²) + B) / A1, with B = (1 - √k) A2 / 2 and k = kw. Serna et al. (2006), Eqs. 13 to 15.

    In A2 the largest moment keeps its sign, as the others do. If the largest sagging and hogging
    moments tie, the smaller A2 is taken.
    """
    m1, m2, m3, m4, m5 = (moment / diagram.largest for moment in diagram.quarters)
    peaks = [math.copysign(1, moment) for moment in diagram.extremes if _TIE * abs(moment) > diagram.largest]
    a1 = (1 + 9 * k * m2**2 + 16 * m3**2 + 9 * k * m4**2) / (17 + 18 * k)
    a2 = min(abs(peak + 4 * m1 + 8 * m2 + 12 * m3 + 8 * m4 + 4 * m5) for peak in peaks) / 37
    b = (1 - math.sqrt(k)) * a2 / 2
    return (math.sqrt(math.sqrt(k) * a1 + b**2) + b) / a1


def lim(diagram: Diagram, k: float = 1.0, kw: float = 1.0) -> float:
    """2 / (√S1 √((1 + ψ)² + S2 (1 - ψ)²)). Lim et al. (2003); Serna et al. (2006), Eq. 9 and Table 1."""
    table = {(1.0, 1.0): (1.0, 0.16), (0.5, 0.5): (1.0, 0.18), (1.0, 0.5): (0.8, 0.1)}
    psi = linear_ratio(diagram)
    if (k, kw) not in table:
        raise OutOfRange(f"has no coefficients for k = {k:g}, kw = {kw:g}")
    s1, s2 = table[k, kw]
    return 2 / math.sqrt(s1 * ((1 + psi) ** 2 + s2 * (1 - psi) ** 2))
