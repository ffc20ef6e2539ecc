"""The job: one beam, its loads and what to do with it."""

import copy
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Annotated, Any, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PrivateAttr,
    ValidationError,
    ValidationInfo,
    field_validator,
    model_validator,
)

from ltbfe._errors import InputError, shown
from ltbfe._version import JOB_FORMAT
from ltbfe.job import _section
from ltbfe.job import units as quantities
from ltbfe.job._details import CopeSpec, CorrugationSpec, CoverPlateSpec, LongitudinalStiffenerSpec
from ltbfe.job._fields import READING, BadKey, Reading, Table, chooser, explain, listed, lookup, number, one_of
from ltbfe.job._fittings import FACE_OF, MAX_OPENINGS, OpeningSpec, RestraintSpec, StiffenerSpec
from ltbfe.job._grades import GRADES
from ltbfe.job._loads import Load
from ltbfe.job._nonlinear import NonlinearSpec
from ltbfe.job._settings import DesignSpec, MaterialSpec, ModelSpec, ProjectSpec
from ltbfe.job._supports import Supports, read_supports

SHORTHANDS = {"material": "grade", "design": "code"}  # a word in place of the table is this key
_MAX_LENGTH, _MAX_SLENDERNESS = 500.0, 500.0
_units = chooser("si", "us", metric="si", imperial="us")


def _format(value: object) -> int:
    if quantities.convert(value, quantities.PLAIN) != JOB_FORMAT:
        raise ValueError(f"this version of ltbfe reads format {JOB_FORMAT}, not {shown(value)}")
    return JOB_FORMAT


def _title(value: object) -> str:
    if not isinstance(value, str | int | float) or len(shown(value) if isinstance(value, int) else str(value)) > 1000:
        raise ValueError("needs text of at most 1,000 characters")
    return "".join(c if c.isprintable() else " " for c in str(value))


class Job(Table):
    """A validated, frozen job. It takes the keys of a job file, and raises `InputError` on a bad one.

    Values are held in the SI units of bare numbers (mm, m, kN, MPa), whatever they were given in.

    >>> Job(section="IPE 500", length="8000 mm", loads=[{"type": "udl", "value": 10}]).length
    8.0
    """

    format: Annotated[int, BeforeValidator(_format)] = JOB_FORMAT
    title: Annotated[str, BeforeValidator(_title)] = ""
    units: Annotated[str, BeforeValidator(_units), AfterValidator(lambda _: "si")] = "si"
    display_units: Annotated[str, BeforeValidator(_units)] = "si"
    length: Annotated[float, number(quantities.SPAN, 1e-3)]
    section: Annotated[
        tuple[_section.SectionSpec, ...], BeforeValidator(_section.as_list), AfterValidator(_section.check_list)
    ]
    align: Annotated[str, one_of("centre", "top", "bottom", "centroid", center="centre")] = "centre"
    supports: Annotated[Supports, BeforeValidator(read_supports)] = "fork"
    restraints: Annotated[tuple[RestraintSpec, ...], listed(200)] = ()
    loads: Annotated[tuple[Load, ...], listed(500)] = ()
    stiffeners: Annotated[tuple[StiffenerSpec, ...], listed(200)] = ()
    openings: Annotated[tuple[OpeningSpec, ...], listed(MAX_OPENINGS)] = ()
    copes: Annotated[tuple[CopeSpec, ...], listed(4)] = ()
    cover_plates: Annotated[tuple[CoverPlateSpec, ...], listed(20)] = ()
    longitudinal_stiffeners: Annotated[tuple[LongitudinalStiffenerSpec, ...], listed(20)] = ()
    corrugation: CorrugationSpec | None = None
    material: MaterialSpec
    model: ModelSpec
    design: DesignSpec | None = None
    nonlinear: NonlinearSpec | None = None
    project: ProjectSpec | None = None
    sweep: Any = Field(None, exclude=True)
    columns: Any = Field(None, exclude=True)
    _source: dict[str, Any] = PrivateAttr()

    def __init__(self, /, **keys: Any) -> None:
        token = READING.set(_reading(keys))
        try:
            super().__init__(**keys)
        except ValidationError as error:
            message = explain(error)
            if not isinstance(lookup(keys, "section"), list | tuple):
                message = re.sub(r"^section\.0(\.name)?", "section", message)
            raise InputError(message) from None
        finally:
            READING.reset(token)
        self._source = copy.deepcopy(keys) if self.sweep or self.columns else {}

    @classmethod
    def _complete(cls, data: dict[str, Any]) -> dict[str, Any]:
        for key, main in SHORTHANDS.items():
            if isinstance(data.get(key), str):
                data[key] = {main: data[key]}
        if str(data.get("nonlinear")).lower() in ("true", "yes", "false", "no"):
            data["nonlinear"] = {} if str(data["nonlinear"]).lower() in ("true", "yes") else None
        return {"material": {}, "model": {}, "display_units": READING.get().units} | data

    @field_validator("material")
    @classmethod
    def _strength_by_thickness(cls, material: MaterialSpec, info: ValidationInfo) -> MaterialSpec:
        if not material.grade or "section" not in info.data:
            return material
        if material.timber and any(entry.name for entry in info.data["section"]):
            raise BadKey("grade", f"{material.grade} is timber, and the section is rolled steel")
        strength = material.fy or material.graded_strength(
            _thickest(info.data["section"], info.data.get("cover_plates", ()))
        )
        return material.model_copy(update={"fy": strength and float(strength)})

    @model_validator(mode="after")
    def _check(self) -> Self:
        depth = max(entry.section().h for entry in self.section)
        slenderness = 1e3 * self.length / depth
        if depth < 5 and slenderness > _MAX_SLENDERNESS:
            raise BadKey("section", f"a depth of {depth:g} mm looks like metres: give section dimensions in mm")
        if self.length > _MAX_LENGTH or slenderness > _MAX_SLENDERNESS:
            given, unit = (self.length, "mm") if READING.get().units == "si" else (self.length / 0.3048, "in")
            raise BadKey(
                "length",
                f"{self.length:g} m is past the limit of {_MAX_LENGTH:g} m or {_MAX_SLENDERNESS:g} times the depth."
                f' If you meant {unit}, write "{given:g} {unit}"',
            )
        if slenderness < 0.5:
            raise BadKey("length", f"{self.length:g} m is less than half the depth of {depth:g} mm")
        if not self.loads:
            raise BadKey("loads", 'there is no load. Give one, such as {type = "udl", value = 10}')
        if all(load.constant for load in self.loads):
            raise BadKey("loads", "every load is constant, so the load factor has nothing to act on")
        if self.design and self.material.fy is None and not self.material.timber:
            raise BadKey("material.fy", "is missing: the design resistance needs the yield strength")
        self._check_steel()
        if sum(opening.count for opening in self.openings) > MAX_OPENINGS:
            raise BadKey("openings", f"there are more than the limit of {MAX_OPENINGS}")
        return self

    def _check_steel(self) -> None:
        steel, material = self.nonlinear and self.nonlinear.steel, self.material
        if steel in ("plastic", "hardening") and material.timber:
            raise BadKey("nonlinear.steel", 'timber does not yield as steel does. Give "elastic"')
        if steel in ("plastic", "hardening") and material.fy is None:
            raise BadKey(
                "material.fy", 'is missing: yielding needs it. Give it, a grade, or nonlinear.steel = "elastic"'
            )
        if steel == "hardening" and (material.fu or 0) <= (material.fy or 0):
            raise BadKey("material.fu", "must be given, and above fy, for steel that hardens")
        if steel == "hardening" and (material.fy or 0) > 0.01 * material.E:
            raise BadKey("nonlinear.steel", "the hardening curve is for steel that yields below a strain of 1 %")
        if self.nonlinear and self.nonlinear.residual_stress == "welded" and material.fy is None:
            raise BadKey("material.fy", "is missing: a weld's residual stress is the yield strength")

    @property
    def fabrication(self) -> str:
        """ "rolled" or "welded": as `design` says, or else by whether the section has a root radius."""
        given = self.design and self.design.fabrication
        return given or ("rolled" if self.section[0].section().rounded else "welded")

    def to_dict(self) -> dict[str, Any]:
        """The job in SI units with its defaults filled in, less any sweep. It reads back as the same job."""
        data = self.model_dump(mode="json", by_alias=True, exclude_none=True)
        if len(data["section"]) == 1:
            data["section"] = data["section"][0].get("name") or data["section"][0]
        for restraint in data["restraints"]:
            restraint["springs"] = dict(restraint["springs"])
        return data

    def _as_typed(self) -> dict[str, Any]:
        """Keys for this job in which what follows from another key is left out, so that it follows a change."""
        if self._source:
            return self._source
        data, material = self.to_dict(), self.material
        for key, tables in (("to", ("loads", "cover_plates", "longitudinal_stiffeners")), ("at", ("copes",))):
            for entry in (entry for table in tables for entry in data[table] if entry.get(key) == self.length):
                entry[key] = "100%"
        for restraint in data["restraints"]:
            if restraint["height"] == FACE_OF[restraint["on"]]:
                del restraint["height"]
        implied: dict[str, Any] = {}
        if material.grade:
            implied = GRADES[material.grade]._asdict()
            with suppress(ValueError):
                implied["fy"] = material.graded_strength(_thickest(self.section, self.cover_plates))
        if material.isotropic and not implied.get("G"):
            implied["G"] = material.G
        data["material"] = {key: value for key, value in data["material"].items() if implied.get(key) != value}
        if self.design and self.design.gamma_m == DesignSpec.model_validate({"code": self.design.code}).gamma_m:
            del data["design"]["gamma_m"]
        if self.design and self.design.kmod == DesignSpec.model_validate({"code": self.design.code}).kmod:
            data["design"].pop("kmod", None)
        return data


def _thickest(sections: tuple[_section.SectionSpec, ...], covers: tuple[CoverPlateSpec, ...]) -> float:
    return max([*(entry.section().thickest for entry in sections), *(cover.t for cover in covers)])


def _reading(keys: Mapping[str, Any]) -> Reading:
    """Units and length, which the other keys need. If they are bad, their own checks say so first."""
    try:
        units = _units(lookup(keys, "units") or "si")
    except ValueError:
        return Reading()
    try:
        return Reading(units, quantities.convert(lookup(keys, "length"), quantities.SPAN, units))
    except ValueError:
        return Reading(units)
