"""The parts of a result. Each is a read-only dict whose keys are typed attributes too. Units are in the names."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NoReturn, dataclass_transform


@dataclass_transform(kw_only_default=True, frozen_default=True)
class Record(dict[str, Any]):
    """A field that an older stored result lacks reads as None."""

    if not TYPE_CHECKING:  # so that a type checker knows the declared fields alone

        def __getattr__(self, key):
            if key not in self and key not in type(self).__annotations__:
                raise AttributeError(key)
            return frozen(self.get(key))

        def _refuse(self, *_: Any, **__: Any) -> NoReturn:
            raise TypeError("A result is read-only. Result.to_dict() gives a copy to change.")

        __setitem__ = __delitem__ = __setattr__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)


class Factor(Record):
    """A load factor, and the largest moment at it."""

    load_factor: float
    mcr_kNm: float


class Mode(Record):
    """One buckling mode."""

    load_factor: float
    mcr_kNm: float
    kind: str


class SectionConstants(Record):
    """About centroidal axes. ys and zs place the shear centre, and yj and zj are Wagner's terms."""

    A_mm2: float
    Iy_mm4: float
    Iz_mm4: float
    It_mm4: float
    Iw_mm6: float
    zj_mm: float
    zs_mm: float
    Iyz_mm4: float
    ys_mm: float
    yj_mm: float


class BeamTheory(Record):
    """The lowest mode by thin-walled beam theory."""

    load_factor: float
    mcr_kNm: float
    c1: float | None


class Formula(Record):
    """One published method. Its figures are None where it is not `applicable`, and the note then says why."""

    c1: float | None
    mcr_kNm: float | None
    ratio_to_shell: float | None
    applicable: bool
    note: str


class Mesh(Record):
    """The mesh's size, and the last refinement's change in the load factor where a tolerance was given."""

    elements: int
    dofs: int
    estimated_error: float | None


class Deflection(Record):
    """The shear centre's largest movements under the loads as given, by first-order theory."""

    sideways_mm: float
    vertical_mm: float
    twist_rad: float


class MomentDiagram(Record):
    """At the member's buckling load, sagging positive."""

    x_m: list[float]
    moment_kNm: list[float]


class Step(Record):
    """One line of a design calculation. Its formula names earlier steps by their symbols."""

    symbol: str
    value: float
    unit: str
    clause: str
    formula: str


class Design(Record):
    """The design check. Where the code does not cover the member, `applicable` is False and `note` says why.

    `med_kNm` is the beam's largest moment, and `mb_rd_kNm` the most that it may be. Keys that only some
    codes have, such as `section_class`, are read by name.
    """

    code: str
    applicable: bool
    note: str
    med_kNm: float
    mb_rd_kNm: float | None
    utilisation: float | None
    passes: bool | None
    steps: list[Step]
    not_checked: list[str]
    verified: str


class Path(Record):
    """Each step of a load path. The movements are the shear centre's largest, not counting the imperfection."""

    load_factor: list[float]
    sideways_mm: list[float]
    vertical_mm: list[float]
    twist_rad: list[float]


class Nonlinear(Record):
    """The end of the imperfect beam's load path. No partial factor is applied.

    `ended_by` is "peak", "strain limit", "twist limit", "deflection limit", "bifurcation" or "up_to".
    `first_yield` is a load factor, and `stress_MPa` the largest von Mises stress at the end.
    """

    load_factor: float
    mu_kNm: float
    ended_by: str
    first_yield: float | None
    sideways_mm: float
    vertical_mm: float
    twist_rad: float
    stress_MPa: float
    imperfection_mm: float
    shape: str
    local_imperfection_mm: float
    residual_stress: str
    steel: str
    mesh: Mesh
    path: Path


_PARTS: dict[str, type[Record]] = {
    "modes": Mode, "unmixed": Factor, "section": SectionConstants, "beam_theory": BeamTheory, "mesh": Mesh,
    "deflection": Deflection, "moment_diagram": MomentDiagram, "design": Design, "nonlinear": Nonlinear,
}  # fmt: skip


def frozen(value: Any, kind: Any = Record) -> Any:
    """Plain data with its tables as records, and its lists as copies."""
    if isinstance(value, list):
        return [frozen(item, kind) for item in value]
    if isinstance(value, Mapping) and not isinstance(value, Record):
        return kind({key: frozen(item) for key, item in value.items()})
    return value


def part(figures: Mapping[str, Any], key: str) -> Any:
    """One of a result's top-level keys, as its own kind of record."""
    if key == "methods":
        return frozen({name: frozen(method, Formula) for name, method in figures[key].items()})
    return frozen(figures.get(key), _PARTS.get(key, Record))


def plain(value: Any) -> Any:
    """A deep copy as dicts and lists."""
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    return [plain(item) for item in value] if isinstance(value, list) else value
