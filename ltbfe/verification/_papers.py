"""The formulas, and beam theory, against the tables of the papers on C1."""

import math
from collections.abc import Iterator
from fractions import Fraction

from ltbfe.job import PATTERNS
from ltbfe.member import Force, Loading, end_moments, pattern
from ltbfe.theory import c1, pattern_diagram, simple_span
from ltbfe.verification._beams import unit_beam
from ltbfe.verification._check import Check, beam_c1, by_beam, pattern_job, table


def wong_driver() -> Iterator[Check]:
    """Wong and Driver (2010), Table 3: values and equations from the literature, against beam theory.

    They are meant to hold for any section, so they are compared with the lowest case, a beam with
    next to no warping stiffness. The Eurocode's are one-term energy solutions, as `bresser` is.
    """

    def theory(name: str, ratio: float) -> float:
        return by_beam(unit_beam("fork", pattern(name, ratio, 1.0), 0.02))[1] / (
            math.pi * math.hypot(1, 0.02 * math.pi)
        )

    for row in table("wong_driver.csv"):
        name, ratio = row["pattern"], float(row["ratio"])
        computed = c1.bresser(pattern_diagram(name, ratio)) if row["source"] == "Eurocode 3" else theory(name, ratio)
        yield Check(f"{row['source']}: {name} {ratio:g}", float(row["c1"]), computed, 0.02)
    for name in PATTERNS[1:7]:  # their types 2 to 7
        for ratio in (0.5, 1.0) if "moment" in name else (0.25, 0.5):
            # Straight lines and parabolas drawn through curves: their own error is several per cent.
            yield Check(
                f"Trahair's equation: {name} {ratio:g}",
                c1.trahair(pattern_diagram(name, ratio)),
                theory(name, ratio),
                0.05,
            )


def nayak() -> Iterator[Check]:
    """Nayak, Anilkumar and Subramanian: their energy factors, and Table 3's beam elements over those factors."""
    printed: list[tuple[str, float, float]] = [("point_two_moments", 0, 1.4232), ("udl_two_moments", 0, 1.1503)]
    for name, ratio, value in [*printed, ("point_two_moments", 1, 1.0784), ("udl_two_moments", 1, 1.7748)]:
        k, terms = (0.5, (1, 3)) if ratio else (1.0, (1, 2))
        computed = c1.ritz(pattern_diagram(name, ratio), k, k, lateral=terms, twist=1)
        yield Check(f"ritz with their terms: {name} {ratio}, k={k:g}", value, computed, 0, 1e-4)
    for row in table("nayak.csv"):
        name, ratio, k = row["pattern"], float(row["ratio"]), float(row["k"])
        for section in ("NPB400", "NPB600"):
            share = beam_c1(pattern_job(section, 6, name, ratio, k, k)) / c1.nayak(pattern_diagram(name, ratio), k)
            # Two printed digits, and their own 2 % gap under uniform moment, where the factor is exact.
            yield Check(f"case {row['case']}, {section}", float(row[section]), share, 0.0255)


def bresser() -> Iterator[Check]:
    """Bresser, Ravenshorst and Hoogenboom (2020): Tables 3 to 5 and the worked examples, to the printed digit."""
    for kw, values in ((1.0, (0.2827, 0.4347)), (0.5, (0.27, 0.46))):
        for number, (value, computed) in enumerate(zip(values, c1.bresser_coefficients(None, kw), strict=False), 1):
            yield Check(f"D{number}, kw={kw:g}", value, computed, 0, 1e-4)
    for row in table("bresser_d.csv"):
        positions = None if row["loads"] == "udl" else [float(Fraction(x)) for x in row["loads"].split()]
        for key, computed in zip(
            ("D3", "D4", "D5"), c1.bresser_coefficients(positions, float(row["kw"]))[2:], strict=True
        ):
            yield Check(f"{key}, loads at {row['loads']}, kw={row['kw']}", float(row[key]), computed, 0, 1e-4)
    for row in table("bresser_c1.csv"):
        diagram = pattern_diagram(row["pattern"], float(row["ratio"]))
        for method in ("bresser", "as4100", "aisc", "trahair", "serna"):
            case = f"Table 5, {method}: {row['pattern']} {row['ratio']}"
            yield Check(case, float(row[method]), getattr(c1, method)(diagram), 0, 1e-3)
    examples = [
        (1 / 2, 0.175, {"bresser": 3.405, "aisc": 2.886, "as4100": 2.108}),
        (1 / 3, 0.035, {"bresser": 3.083, "aisc": 2.72}),
    ]
    for number, (x, right, results) in enumerate(examples, 1):
        diagram = simple_span(Loading(forces=(Force(x, 1.0),)).plus(end_moments(1.0, -0.175, -right)))
        for method, value in results.items():
            yield Check(f"example {number}, {method}", value, getattr(c1, method)(diagram), 0, 1e-3)
