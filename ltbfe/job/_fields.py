"""Field types of a job, and the base of its tables. Values are held in the bare SI units."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from contextvars import ContextVar
from functools import cache, lru_cache
from typing import Annotated, Any, NamedTuple, Union

from pydantic import BaseModel, BeforeValidator, ConfigDict, Discriminator, Tag, ValidationError, model_validator

from ltbfe._errors import choices, shown
from ltbfe.job import units


class Reading(NamedTuple):
    """What the job being read gives its bare numbers and percentages for meaning."""

    units: str = "si"
    length: float = 1.0


READING: ContextVar[Reading] = ContextVar("reading")


class BadKey(ValueError):
    """A fault found by a table's own checks, with the key that it belongs to."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


@lru_cache(maxsize=1024)
def fold(name: str) -> str:
    """A name without its letter case, and with one spelling of the gaps between words."""
    return re.sub(r"[\s_\-–]+", "_", unicodedata.normalize("NFKC", name).strip().casefold())


def lookup(data: Any, key: str, default: Any = None) -> Any:
    """The value of `key` in a raw table, however the key is spelt."""
    if not isinstance(data, Mapping):
        return getattr(data, key, default)
    if key in data:
        return data[key]
    return next((value for name, value in data.items() if fold(str(name)) == key), default)


def accepts(read: Callable[[Any], object], value: object) -> bool:
    """Whether `read` makes sense of the value."""
    try:
        read(value)
    except ValueError:
        return False
    return True


def quantity(value: object, kind: units.Kind) -> float:
    return units.convert(value, kind, READING.get(Reading()).units)


def number(kind: units.Kind, low: float | None = None, high: float | None = None) -> BeforeValidator:
    """A quantity, within the given limits in its SI unit."""

    def check(value: object) -> float:
        size = quantity(value, kind)
        if low is not None and size <= 0 < low:
            raise ValueError(f"must be positive, not {shown(value)}")
        if low is not None and size < low:
            raise ValueError(f"must be at least {low:g} {kind.si}".rstrip() + f", not {shown(value)}")
        if high is not None and size > high:
            raise ValueError(f"is past the limit of {high:,.10g} {kind.si}".rstrip() + f": {shown(value)}")
        return size

    return BeforeValidator(check)


def whole(low: int, high: int) -> BeforeValidator:
    def check(value: object) -> int:
        size = units.convert(value, units.PLAIN)
        if size != int(size) or not low <= size <= high:
            raise ValueError(f"must be a whole number from {low:,} to the limit of {high:,}, not {shown(value)}")
        return int(size)

    return BeforeValidator(check)


def chooser(*valid: str, **synonyms: str) -> Callable[[object], str]:
    known = {fold(name): name for name in valid} | synonyms

    def choose(value: object) -> str:
        if isinstance(value, str) and fold(value) in known:
            return known[fold(value)]
        raise ValueError(f"unknown value {shown(value)}. {choices(shown(value).strip(chr(39)), valid)}")

    return choose


def one_of(*valid: str, **synonyms: str) -> BeforeValidator:
    return BeforeValidator(chooser(*valid, **synonyms))


def listed(limit: int) -> BeforeValidator:
    """A list of at most `limit` entries. A single entry may stand without the brackets."""

    def check(value: object) -> object:
        if isinstance(value, Mapping | str):
            return [value]
        if not isinstance(value, list | tuple):
            raise ValueError(f"needs a list, not {shown(value)}")
        if len(value) > limit:
            raise ValueError(f"has {len(value):,} entries, past the limit of {limit:,}")
        return value

    return BeforeValidator(check)


_SHARE_OF_LENGTH = re.compile(r"(\d*\.?\d+)?[ *]*l(?: ?/ ?([1-9]\d*))?")  # L/3, 2L/3, 0.4 L
_MIDSPAN = ("midspan", "mid_span", "mid", "middle", "centre", "center", "central", "mid_point", "midpoint")


def share_of_length(value: object) -> float | None:
    """The share of the length that "50%", "L/3" or "midspan" stands for, or None for any other position."""
    text = value.strip().casefold()[:100] if isinstance(value, str) else ""
    if text.endswith("%"):
        return units.convert(text[:-1], units.PLAIN) / 100
    if match := _SHARE_OF_LENGTH.fullmatch(text):
        return float(match[1] or 1) / int(match[2] or 1)
    return 0.5 if fold(text) in _MIDSPAN else None


def _position(value: object) -> float:
    length, share = READING.get(Reading()).length, share_of_length(value)
    x = quantity(value, units.SPAN) if share is None else float(f"{share * length:.14g}")
    if not -1e-9 * length <= x <= length * (1 + 1e-9):
        raise ValueError(f"{shown(value)} is off the beam, which runs from 0 to {length:g} m")
    return min(max(x, 0.0), length)


def spellings(meanings: dict[str, str]) -> dict[str, str]:
    """Synonyms for `chooser`, from each meaning's other names with commas between them."""
    return {fold(name): meaning for meaning, names in meanings.items() for name in names.split(",")}


_HEIGHTS = {
    "shear_centre": "shear center, sc",
    "centroid": "centre of gravity, center of gravity, cg, neutral axis",
    "top": "top flange, top face, top of flange, top of steel, top of beam, top edge, upper flange, on top, tf, tos,"
    "destabilising, destabilizing",
    "bottom": "bottom flange, bottom face, bottom of flange, bottom edge, lower flange, underside, soffit, bot, bf",
}
named_height = chooser(*_HEIGHTS, **spellings(_HEIGHTS))


def _height(value: object) -> str | float:
    if isinstance(value, str) and not re.search(r"\d", value):
        return named_height(value)
    height = quantity(value, units.SIZE)
    if abs(height) > 1e5:
        raise ValueError(f"{shown(value)} is past the limit of 100 m from the shear centre")
    return height


def _flag(value: object) -> bool:
    word = str(value).strip().casefold() if isinstance(value, str) or value in (0, 1) else ""
    if word not in ("true", "false", "yes", "no", "1", "0"):
        raise ValueError(f"must be true or false, not {shown(value)}")
    return word in ("true", "yes", "1")


Position = Annotated[float, BeforeValidator(_position)]
Height = Annotated[str | float, BeforeValidator(_height)]
Flag = Annotated[bool, BeforeValidator(_flag)]
Size = Annotated[float, number(units.SIZE, 1e-4, 1e5)]
Radius = Annotated[float, number(units.SIZE, 0, 1e5)]


class Table(BaseModel):
    """A frozen table whose keys may be spelt in any letter case. A null value means the default."""

    model_config = ConfigDict(frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _spell_keys(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            raise ValueError(f"needs a table of keys and values, not {shown(data)}")
        known, spelt = _keys(cls), {}
        for key, value in data.items():
            name = known.get(fold(str(key)))
            if name is None:
                raise BadKey(str(key)[:60], f"unknown key. {choices(str(key), known.values())}")
            if name in spelt:
                raise BadKey(name, "is given twice")
            if value is not None:
                spelt[name] = value
        return cls._complete(spelt)

    @classmethod
    def _complete(cls, data: dict[str, Any]) -> dict[str, Any]:
        """Fill in the defaults that depend on other keys."""
        return data

    @classmethod
    def _synonyms(cls) -> dict[str, str]:
        """Other names of keys."""
        return {}


@cache
def _keys(table: type[Table]) -> dict[str, str]:
    names = [field.alias or name for name, field in table.model_fields.items()]
    return {fold(name): name for name in names} | table._synonyms()


def by_key(key: str, tables: dict[str, type[Table]]) -> Any:
    """The type of a table whose `key` says which of `tables` it is."""
    choose = chooser(*tables)

    def tag(data: Any) -> str:
        return f"<{choose(lookup(data, key))}>"

    def check(data: Any) -> Any:
        if not isinstance(data, Mapping):
            raise ValueError(f"needs a table of keys and values, not {shown(data)}")
        if lookup(data, key) is None:
            raise BadKey(key, f"is missing. Valid: {', '.join(tables)}.")
        try:
            tag(data)
        except ValueError as error:
            raise BadKey(key, str(error)) from None
        return data

    members = tuple(Annotated[table, Tag(f"<{name}>")] for name, table in tables.items())
    return Annotated[Union[members], Discriminator(tag), BeforeValidator(check)]  # noqa: UP007


def explain(error: ValidationError) -> str:
    """The first fault, as its dotted key and the cause."""
    first = error.errors(include_url=False)[0]
    path = [str(part) for part in first["loc"] if not str(part).startswith("<")]
    cause = first.get("ctx", {}).get("error")
    if isinstance(cause, BadKey):
        path.append(cause.key)
    text = str(cause) if cause else "is missing" if first["type"] == "missing" else first["msg"].lower()
    return f"{'.'.join(path) or 'job'}: {text}" + ("" if text.endswith((".", "?")) else ".")
