"""Quantities: bare numbers in a job's units, or text with a unit."""

import math
import numbers
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from ltbfe._errors import shown

LARGEST, SMALLEST = 1e15, 1e-15

_LBF, _INCH = 4.4482216152605, 25.4
Dimension = tuple[int, int, int]  # powers of force, length and mass
_UNITS: dict[str, tuple[float, Dimension]] = {
    **{name: (size, (0, 1, 0)) for name, size in {"mm": 1, "cm": 10, "m": 1e3}.items()},
    **dict.fromkeys(("metre", "metres", "meter", "meters"), (1e3, (0, 1, 0))),
    **dict.fromkeys(("in", "ins", "inch", "inches", '"'), (_INCH, (0, 1, 0))),
    **dict.fromkeys(("ft", "foot", "feet", "'"), (12 * _INCH, (0, 1, 0))),
    **{name: (size, (1, 0, 0)) for name, size in {"n": 1, "dan": 10, "kn": 1e3, "mn": 1e6}.items()},
    **dict.fromkeys(("lbf", "lb", "lbs", "#"), (_LBF, (1, 0, 0))),
    **dict.fromkeys(("k", "kip", "kips"), (1e3 * _LBF, (1, 0, 0))),
    **{name: (size, (1, 1, 0)) for name, size in {"nmm": 1, "nm": 1e3, "kncm": 1e4, "knm": 1e6}.items()},
    "mnm": (1e9, (1, 1, 0)),
    **dict.fromkeys(("kipft", "kft", "ftk", "ftkip", "ftkips"), (12e3 * _LBF * _INCH, (1, 1, 0))),
    **dict.fromkeys(("kipin", "kin", "inkip", "inkips"), (1e3 * _LBF * _INCH, (1, 1, 0))),
    "klf": (1e3 * _LBF / (12 * _INCH), (1, -1, 0)),
    "plf": (_LBF / (12 * _INCH), (1, -1, 0)),
    **{name: (size, (1, -2, 0)) for name, size in {"pa": 1e-6, "kpa": 1e-3, "mpa": 1, "gpa": 1e3}.items()},
    "psf": (_LBF / (12 * _INCH) ** 2, (1, -2, 0)),
    "psi": (_LBF / _INCH**2, (1, -2, 0)),
    "ksi": (1e3 * _LBF / _INCH**2, (1, -2, 0)),
    "kg": (1, (0, 0, 1)),
    "pcf": (0.45359237 / (12 * _INCH) ** 3, (0, -3, 1)),
    "rad": (1, (0, 0, 0)),
}
_NUMBER = re.compile(r"([+-]?(?:\d[\d.,]*|[.,]\d+)(?:[eE][+-]?\d+)?)\s*(.*)", re.ASCII | re.DOTALL)
FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}  # as East Asian keyboards type
_GROUPING = re.compile(r"(?<=\d)[ '’_](?=\d{3}(?!\d))")
_PRIMES = str.maketrans({"′": "'", "’": "'", "‘": "'", "´": "'", "″": '"', "”": '"', "“": '"', "⁄": "/", "–": "-"})
_VULGAR = str.maketrans({c: " " + unicodedata.normalize("NFKC", c).replace("⁄", "/") for c in "¼½¾⅓⅔⅛⅜⅝⅞"})
_MIXED = r"(?:(?P<whole>\d+)[ -]+)?(?P<above>\d+) ?/ ?(?P<below>[1-9]\d*)"  # 5/8, 1 1/2 or 1-1/2
_FRACTION = re.compile(rf"(?P<sign>[+-]?) ?{_MIXED} ?(?P<unit>[^\d/ ].*)?")
_FEET_AND_INCHES = re.compile(
    rf"(?P<sign>[+-]?)(?P<feet>\d+) ?(?:'|ft\.?|feet|foot)[ ,-]*(?:{_MIXED}|(?P<inches>\d\d?(?:\.\d+)?))"
    r" ?(?:\"|in\.?|inch|inches)?",
    re.IGNORECASE,
)
_METRIC = re.compile(r"mm|cm|\bm\d?\b|met(re|er)|kn|\bn\b|pa\b|kg", re.IGNORECASE)


class Kind(NamedTuple):
    """A kind of quantity, and the units of its bare numbers."""

    name: str
    si: str
    us: str


SIZE = Kind("a length", "mm", "in")
SPAN = Kind("a length", "m", "ft")
FORCE = Kind("a force", "kN", "kip")
LINE_LOAD = Kind("a force per length", "kN/m", "kip/ft")
MOMENT = Kind("a moment", "kN*m", "kip*ft")
STRESS = Kind("a stress", "MPa", "ksi")
DENSITY = Kind("a density", "kg/m3", "pcf")
PLAIN = Kind("a plain number", "", "")


@lru_cache(maxsize=256)
def _unit(text: str) -> tuple[float, Dimension]:
    size, dimension = 1.0, [0, 0, 0]
    spelt = text.casefold().replace("²", "2").replace("³", "3").replace("**", "").replace("^", "")
    spelt = re.sub(r"^lbs?/ft3$", "pcf", re.sub(r"\bper\b", "/", spelt.translate(_PRIMES)))
    for place, part in enumerate(spelt.split("/")):
        for word in re.findall(r"[^\s*·⋅.\-]+", part):
            name, digit = (word[:-1], int(word[-1])) if word[-1] in "1234" else (word, 1)
            if name in ("nm", "knm", "nmm") and digit > 1:  # kNm3 is kN·m³
                factors = [(name.rstrip("m"), 1), (name.lstrip("kn"), digit)]
            elif name in _UNITS:
                factors = [(name, digit)]
            else:
                raise ValueError(f"unknown unit {shown(text)}")
            for name, digit in factors:
                power = -digit if place else digit
                size *= _UNITS[name][0] ** power
                dimension = [d + power * u for d, u in zip(dimension, _UNITS[name][1], strict=True)]
    return size, (dimension[0], dimension[1], dimension[2])


def is_unit(text: str) -> bool:
    try:
        return text == "%" or (len(text) <= 20 and _unit(text)[1] != (0, 0, 0))
    except ValueError:
        return False


def measures(unit: str, kind: Kind) -> bool:
    """Whether `unit` is one of this kind of quantity."""
    return unit != "%" and is_unit(unit) and _unit(unit)[1] == _unit(kind.si)[1]


def system_of(unit: str) -> str:
    """The system, "si" or "us", that a unit belongs to."""
    return "si" if _METRIC.search(unit) else "us"


def in_system(value: float, kind: Kind, system: str) -> float:
    """A value in the SI unit of its kind, as a bare number of the `system`."""
    return value if system == "si" else value * _unit(kind.si)[0] / _unit(kind.us)[0]


def _fraction(match: re.Match[str]) -> float:
    return int(match["whole"] or 0) + int(match["above"]) / int(match["below"])


def split(text: str) -> tuple[float, str]:
    """The number and the unit in text such as "1.2 kip/ft", "8,5 m" or "5/8 in".

    >>> split("17'-6\\""), split("1 1/2 in")
    ((17.5, 'ft'), (1.5, 'in'))
    """
    clean = text[:200].translate(FULL_WIDTH).translate(_PRIMES).translate(_VULGAR).replace("''", '"')
    clean = " ".join(clean.replace("−", "-").split())
    if match := _FEET_AND_INCHES.fullmatch(clean):
        inches = float(match["inches"]) if match["inches"] else _fraction(match)
        if inches >= 12:
            raise ValueError(f"{shown(text)} has 12 inches or more beside its feet")
        return (-1 if match["sign"] == "-" else 1) * (int(match["feet"]) + inches / 12), "ft"
    if match := _FRACTION.fullmatch(clean):
        return (-1 if match["sign"] == "-" else 1) * _fraction(match), match["unit"] or ""
    match = _NUMBER.fullmatch(_GROUPING.sub("", clean))
    if not match or len(match[2]) > 20:
        raise ValueError(f"{shown(text)} is not a number")
    digits = match[1]
    if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", digits):
        whole, decimal = digits.replace(",", ""), digits.replace(",", ".")
        raise ValueError(f"{shown(text)} is ambiguous: write {whole} or {decimal}")
    if re.fullmatch(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", digits):
        digits = digits.replace(",", "")
    elif re.fullmatch(r"[+-]?[1-9]\d{0,2}(\.\d{3})+,\d+", digits):
        digits = digits.replace(".", "")
    try:
        return float(digits.replace(",", ".")), match[2]
    except ValueError:
        raise ValueError(f"{shown(text)} is not a number") from None


def convert(value: object, kind: Kind, units: str = "si") -> float:
    """`value` in the SI unit of its kind."""
    unit = ""
    if isinstance(value, str):
        number, unit = split(value)
        if not unit and kind is not PLAIN and (units == "si" or kind is SPAN) and re.search("[/⁄¼½¾⅓⅔⅛⅜⅝⅞]", value):
            share = ', or a share of the length, as in "L/3"' if kind is SPAN else ""
            raise ValueError(f"the fraction {shown(value)} needs its unit{share}")
    elif isinstance(value, int | float | numbers.Real) and not isinstance(value, bool):
        number = math.inf if abs(value) > 1e300 else float(value)  # type: ignore[operator]
    else:
        raise ValueError(f"needs {kind.name}, not {shown(value)}")
    if unit == "%" and kind is PLAIN:
        number /= 100
    elif unit or (units != "si" and kind is not PLAIN):
        (size, dimension), (own, wanted) = _unit(unit or kind.us), _unit(kind.si)
        if dimension != wanted:
            example = f", such as {kind.si} or {kind.us}" if kind.si else ""
            raise ValueError(f"wrong unit in {shown(value)}: it needs {kind.name}{example}")
        number = float(f"{number * size / own:.14g}")
    if not math.isfinite(number) or abs(number) > LARGEST or 0 < abs(number) < SMALLEST:
        raise ValueError(f"{shown(value)} is out of range: it must be 0, or between 1e-15 and 1e15 in size")
    return number + 0.0
