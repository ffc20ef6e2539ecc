"""The catalogue against the constants that its tables print."""

from collections.abc import Iterator

from ltbfe.sections import Area, boundary, catalogue, entry, named
from ltbfe.verification._check import Check


def sections() -> Iterator[Check]:
    """The section tables' A, Iy and Iz, in cm, against those of the outline that ltbfe draws from their dimensions."""
    for name in catalogue():
        if entry(name).tabulated and entry(name).family != "metric W":  # those repeat the W shapes
            area = Area(boundary(named(name)))
            first = area.moments()
            m = area.moments(about=(first[1, 0] / first[0, 0], first[0, 1] / first[0, 0]))
            computed = {"A": m[0, 0] / 1e2, "Iy": m[0, 2] / 1e4, "Iz": m[2, 0] / 1e4}
            for (key, value), printed in zip(computed.items(), entry(name).tabulated, strict=True):
                if (entry(name).family, key) != ("MC", "Iz"):  # their slope was found from it, so it proves nothing
                    yield Check(f"{name} {key}", printed, float(value), 0.03 if key == "Iz" else 0.02)
