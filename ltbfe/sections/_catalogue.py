"""The catalogue of rolled sections. NOTICE.md credits the sources of catalogue.csv."""

import csv
import re
from fnmatch import fnmatchcase
from functools import cache, lru_cache
from pathlib import Path

from ltbfe._errors import InputError, shown
from ltbfe.sections._section import Section, Sizes
from ltbfe.sections._shapes import flanged


@cache
def catalogue() -> dict[str, Sizes]:
    with Path(__file__).with_name("catalogue.csv").open(encoding="utf-8", newline="") as file:
        rows = {name: [float(size) for size in sizes] for name, *sizes in list(csv.reader(file))[1:]}
    return {name: Sizes(h, tw, b, tf, b, tf, r) for name, (h, b, tw, tf, r) in rows.items()}


def named(name: str) -> Section:
    """The section of a name as `find` spells it."""
    return flanged(catalogue()[name])


@lru_cache(maxsize=64)
def _spelling(name: str) -> str:
    """The catalogue's spelling of "he 500 b", "W14×30" or "457x191x67 UB"."""
    text = re.sub(r"[\s_\-]", "", name.upper()).replace("X", "x").replace("×", "x")
    text = re.sub(r"^HE([\d*?]+)([ABM])$", r"HE\2\1", text)
    text = re.sub(r"^([\dx]+)(UK?[BC])$", r"\2\1", text)
    text = re.sub(r"^(\d+x\d+)(UK?[BC])(\d+)$", r"\2\1x\3", text)
    return re.sub(r"^UK([BC])", r"U\1", text)


def find(name: str) -> str:
    """The catalogue's name for a section in any usual spelling."""
    spelt = _spelling(name[:100])
    if spelt not in catalogue():
        raise InputError(f"unknown section {shown(name)}. {_hint(spelt)}")
    return spelt


def _family(spelt: str) -> str:
    return re.split(r"\d", spelt)[0]


def names_a_family(text: str) -> bool:
    """Whether the text is written like a section of the catalogue, though its size may not exist."""
    spelt = _spelling(text[:100])
    return _family(spelt) != spelt and _family(spelt) in set(map(_family, catalogue()))


def is_american(text: str) -> bool:
    """Whether the text is the name of a section in inches and pounds per foot."""
    return _spelling(text[:100]) in catalogue() and _family(_spelling(text[:100])) == "W"


def _hint(spelt: str) -> str:
    """Suggest only a section of the same family and nearly the same depth."""
    family, numbers = _family(spelt), [int(n) for n in re.findall(r"\d+", spelt)]

    def distance(name: str) -> list[int]:
        return [abs(int(own) - given) for own, given in zip(re.findall(r"\d+", name), numbers, strict=False)]

    alike = [name for name in catalogue() if _family(name) == family]
    if not alike:
        families = ", ".join(dict.fromkeys(map(_family, catalogue())))
        return f"The catalogue has the families {families}. Give any other section by its dimensions."
    nearest = min(alike, key=distance)
    suggestion = f'Did you mean "{nearest}"? ' if numbers and distance(nearest)[0] <= 0.1 * numbers[0] else ""
    return f"{suggestion}`ltbfe sections {family}` lists that family."


def matching(pattern: str) -> list[str]:
    """The names that match a pattern with * and ?, in catalogue order."""
    spelt = _spelling(pattern)
    return [name for name in catalogue() if fnmatchcase(name, spelt)]
