"""The catalogue of rolled and hollow sections. NOTICE.md credits the sources of catalogue.csv."""

import csv
import re
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ltbfe._cache import cached
from ltbfe._errors import InputError, shown
from ltbfe.sections._built_up import capped
from ltbfe.sections._section import Section, Sizes
from ltbfe.sections._shapes import box, flanged

_AMERICAN = ("W", "M", "HP", "WT", "S", "C", "MC", "HSS")
_AISC = "AISC Shapes Database v16.0"
_SOURCES = {
    ("IPE", "HEA", "HEB", "HEM", "HD", "IPN", "UPE", "UPN"): "EN 10365",
    ("UB", "UC", "PFC"): "BS EN 10365",
    ("RHS", "SHS"): "EN 10210-2, hot finished; the corners are the concentric ones of the same area",
    ("CFRHS", "CFSHS"): "EN 10219-2, cold formed",
    ("W", "metric W", "M", "HP", "WT"): f"{_AISC}; the root radius follows from k",
    ("S", "C"): f"{_AISC}; the root radius follows from k, and the toe's is taken as half of it",
    ("MC",): f"{_AISC}, which prints no slope: it follows from the table's Iz, and the root radius from k",
    ("HSS",): f"{_AISC}, with the design wall thickness",
    ("ISMB", "ISWB", "ISMC", "NPB", "WPB"): "IS 808",
    ("Australian UB", "Australian UC", "Australian PFC"): "AS/NZS 3679.1",
    ("Australian WB", "Australian WC"): "AS/NZS 3679.2, welded",
}


class Entry(NamedTuple):
    """A row of the catalogue. `tabulated` is its table's A, Iy and Iz in cm, where those are known."""

    family: str
    shape: str
    sizes: Sizes
    tabulated: tuple[float, ...]

    @property
    def source(self) -> str:
        return next(source for families, source in _SOURCES.items() if self.family in families)


@cache
def _rows() -> dict[str, list[str]]:
    with Path(__file__).with_name("catalogue.csv").open(encoding="utf-8", newline="") as file:
        return {name: cells for name, *cells in list(csv.reader(file))[1:]}


def catalogue() -> list[str]:
    """Every name."""
    return list(_rows())


def entry(name: str) -> Entry:
    family, shape, *numbers = _rows()[name]
    h, b, tw, tf, r, slope, r_toe, *tabulated = (float(number) for number in numbers if number)
    bottom = (0.0, 0.0) if shape == "tee" else (b, tf)
    sizes = Sizes(h, tw, b, tf, *bottom, r, slope, r_toe, 1 if shape == "channel" else 2)
    return Entry(family, shape, sizes, tuple(tabulated))


@cached
def named(name: str) -> Section:
    """The section of a name as `find` spells it."""
    if "+" in name:
        return capped(*map(named, name.split("+")))
    _, shape, s, _ = entry(name)
    return box(s.h, s.b_top, s.tf_top, s.tw, s.r) if shape == "box" else flanged(s)


def _spelling(name: str) -> str:
    """The catalogue's spelling of "he 500 b", "W14×30", "457x191x67 UB" or "200x100x5.0 RHS"."""
    text = re.sub(r"(?<=\d)[ -](?=\d/\d)", "&", name[:100].upper())  # the hyphen of 5-1/2 stays
    text = re.sub(r"[\s_\-]", "", text).replace("&", "-").replace("X", "x").replace("×", "x")
    text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    text = re.sub(r"^HE([\d*?]+)([ABM])$", r"HE\2\1", text)
    text = re.sub(r"^(\d+x[\dx.]+)([A-Z]+)$", r"\2\1", text)
    text = re.sub(r"^(\d+x\d+)(UK?[BC]|PFC)(\d+)$", r"\2\1x\3", text)
    text = re.sub(r"^UK(B|C|PFC)", lambda found: "U" * (len(found[1]) == 1) + found[1], text)
    text = re.sub(r"^(CFSHS|SHS)(\d+)x([\d.]+)$", r"\1\2x\2x\3", text.removeprefix("HF"))
    text = re.sub(r"^(MB|WB|MC)(\d+)$", r"IS\1\2", text).replace("UNP", "UPN").replace("INP", "IPN")
    return text if text in _rows() or "*" in text else _by_rounded_mass(text)


def _by_rounded_mass(spelt: str) -> str:
    """The one name whose last number rounds to that given, as W200x46 is W200x46.1."""
    found = re.fullmatch(r"(.*[A-Zx])(\d+(?:\.\d+)?)", spelt)
    if not found or not found[1].strip("ABCDEFGHIJKLMNOPQRSTUVWXYZ"):
        return spelt
    stem, number = found.groups()
    lasts = [last for name in _rows() if name.startswith(stem) and re.fullmatch(r"[\d.]+", last := name[len(stem) :])]
    is_wall = "HS" in stem  # a wall thickness is never rounded
    reach = 1e-9 if is_wall else 0.5 * 10.0 ** -len(number.partition(".")[2])
    near = [last for last in lasts if abs(float(last) - float(number)) <= reach]
    return stem + near[0] if len(near) == 1 else spelt


def find(name: str) -> str:
    """The catalogue's name for a section in any usual spelling, or for an I-section "+" the channel that caps it."""
    if name.count("+") == 1:
        beam, cap = map(find, name.split("+"))
        if (entry(beam).shape, entry(cap).shape) != ("I", "channel"):
            raise InputError(f'{shown(name)} must be an I-section and its cap channel, such as "W24x68+C15x33.9".')
        try:
            named(f"{beam}+{cap}")
        except ValueError as error:
            raise InputError(f"{shown(name)}: {error}.") from None
        return f"{beam}+{cap}"
    spelt = _spelling(name)
    if spelt not in _rows():
        raise InputError(f"unknown section {shown(name)}. {_hint(spelt)}")
    return spelt


def _letters(spelt: str) -> str:
    """What the names of a family share: "UB" of UB457x191x67, and "*UB" of 360UB50.7."""
    found = re.match(r"(\d*)([A-Z]*)", spelt)
    assert found
    return "*" * bool(found[1]) + found[2]


@cache
def _all_letters() -> list[str]:
    return list(dict.fromkeys(map(_letters, _rows())))


def names_a_family(text: str) -> bool:
    """Whether the text is written like a section of the catalogue, though its size may not exist."""
    spelt = _spelling(text.split("+")[0])
    letters = _letters(spelt)
    like_a_mark = letters in ("M", "S", "C") and "x" not in spelt
    return letters != spelt and letters in _all_letters() and not like_a_mark


def is_american(text: str) -> bool:
    """Whether the text is the name of a section in inches and pounds per foot."""
    spelt = _spelling(text.split("+")[0])
    return spelt in _rows() and entry(spelt).family in _AMERICAN


def _hint(spelt: str) -> str:
    """Suggest only a section of the same family and nearly the same depth."""
    letters, numbers = _letters(spelt), [int(n) for n in re.findall(r"\d+", spelt)]

    def distance(name: str) -> list[int]:
        return [abs(int(own) - given) for own, given in zip(re.findall(r"\d+", name), numbers, strict=False)]

    alike = [name for name in _rows() if _letters(name) == letters]
    if not alike:
        families = ", ".join(dict.fromkeys(row[0] for row in _rows().values()))
        return f"The catalogue has the families {families}. Give any other section by its dimensions."
    nearest = min(alike, key=distance)
    suggestion = f'Did you mean "{nearest}"? ' if numbers and distance(nearest)[0] <= 0.1 * numbers[0] else ""
    pattern = f'"{letters}*"' if "*" in letters else letters
    return f"{suggestion}`ltbfe sections {pattern}` lists that family."


def matching(pattern: str) -> list[str]:
    """The names that match a pattern with * and ?, in catalogue order. "W*" keeps to its family, without WT or WPB."""
    spelt = _spelling(pattern)
    names = [name for name in _rows() if fnmatchcase(name, spelt)]
    return [name for name in names if _rows()[name][0] == _letters(spelt)] or names
