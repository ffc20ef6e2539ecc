"""The `material`, `model`, `design` and `project` keys."""

import math
from datetime import date
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, model_validator

from ltbfe._errors import shown
from ltbfe.job import units
from ltbfe.job._fields import READING, BadKey, Flag, Table, accepts, chooser, number, one_of, quantity, spellings, whole
from ltbfe.job._grades import GRADES, find_grade

Stress = Annotated[float, number(units.STRESS, 1e-3, 1e13)]
MAX_DOFS = 2_000_000
STEEL_DENSITY = 7850.0
# Each code's partial factor, or 1/φ.
_GAMMA_M = {
    "EC3": 1.0, "EC3-rolled": 1.0, "EC3-general": 1.0, "IS800": 1.1, "AISC360": 1 / 0.9, "CSA-S16": 1 / 0.9,
    "AS4100": 1 / 0.9, "EC5": 1.3,
}  # fmt: skip
_MEDIUM_TERM = 0.8  # EN 1995-1-1, Table 3.1: kmod in service classes 1 and 2
design_code = chooser(
    *_GAMMA_M,
    **spellings(
        {
            "EC3": "EN1993, EN 1993, EN 1993-1-1, Eurocode 3",
            "IS800": "IS 800",
            "AISC360": "AISC, AISC 360, AISC 360-16, AISC 360-22",
            "CSA-S16": "CSA, S16, CSAS16",
            "AS4100": "AS 4100",
            "EC5": "EN1995, EN 1995, EN 1995-1-1, Eurocode 5",
        }
    ),
)


class MaterialSpec(Table):
    grade: str | None = None
    E: Stress
    nu: Annotated[float, number(units.PLAIN, 0, 0.49)] = 0.3
    G: Stress
    fy: Stress | None = None
    fu: Stress | None = None
    density: Annotated[float, number(units.DENSITY, 1, 1e5)] = STEEL_DENSITY

    @classmethod
    def _complete(cls, data: dict[str, Any]) -> dict[str, Any]:
        if "grade" in data:
            try:
                data["grade"] = find_grade(data["grade"])
            except ValueError as error:
                raise BadKey("grade", str(error)) from None
            grade = GRADES[data["grade"]]
            stresses = {"E": grade.E, "G": grade.G, "fu": grade.fu}
            data = {key: f"{value!r} MPa" for key, value in stresses.items() if value} | data
            data.setdefault("density", f"{grade.density} kg/m3")
        data.setdefault("E", 29_000 if READING.get().units == "us" else 210_000)
        if "G" not in data:
            try:
                young, poisson = quantity(data["E"], units.STRESS), quantity(data.get("nu", 0.3), units.PLAIN)
                data["G"] = f"{young / (2 * (1 + poisson))!r} MPa"
            except (ValueError, ZeroDivisionError):
                pass  # E's or nu's own check reports it
        return data

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.E / 200 <= self.G <= self.E:
            raise BadKey("G", f"{self.G:g} MPa must lie between E/200 and E = {self.E:g} MPa. Are the units mixed?")
        return self

    @property
    def timber(self) -> bool:
        return bool(self.grade and GRADES[self.grade].fm)

    @property
    def isotropic(self) -> bool:
        """Whether G is the one that follows from E and nu."""
        return math.isclose(self.G, self.E / (2 * (1 + self.nu)), rel_tol=1e-12)

    def graded_strength(self, thickness: float) -> float | None:
        """The grade's yield strength for plates this thick, if it is a steel."""
        return GRADES[self.grade].yield_strength(thickness) if self.grade and not self.timber else None


class ModelSpec(Table):
    fillets: Flag = True
    distortion: Flag = True
    symmetry: Flag = True
    modes: Annotated[int, whole(1, 100)] = 1
    mesh: Annotated[str, one_of("coarse", "normal", "fine")] = "normal"
    elements: Annotated[int, whole(2, 100_000)] | None = None
    tolerance: Annotated[float, number(units.PLAIN, 1e-6, 0.2)] | None = None
    max_dofs: Annotated[int, whole(100, MAX_DOFS)] = 600_000


class DesignSpec(Table):
    code: Annotated[str, BeforeValidator(design_code)]
    gamma_m: Annotated[float, number(units.PLAIN, 1, 3)]
    fabrication: Annotated[str, one_of("rolled", "welded")] | None = None
    kmod: Annotated[float, number(units.PLAIN, 0.1, 1.1)] | None = None

    @classmethod
    def _complete(cls, data: dict[str, Any]) -> dict[str, Any]:
        code = design_code(data["code"]) if accepts(design_code, data.get("code")) else ""
        if code and code != "EC5" and "kmod" in data:
            raise BadKey("kmod", f"is for EC5, and not for {code}")
        return {"gamma_m": _GAMMA_M.get(code, 1.0), **({"kmod": _MEDIUM_TERM} if code == "EC5" else {})} | data

    @classmethod
    def _synonyms(cls) -> dict[str, str]:
        return dict.fromkeys(("gamma_m0", "gamma_m1", "partial_factor"), "gamma_m")


def _text(value: object) -> str:
    if (
        not isinstance(value, str | int | float | date)
        or len(shown(value) if isinstance(value, int) else str(value)) > 200
    ):
        raise ValueError("needs text of at most 200 characters")
    return "".join(c if c.isprintable() else " " for c in str(value))


Text = Annotated[str, BeforeValidator(_text)]


class ProjectSpec(Table):
    """The report's title block."""

    name: Text = ""
    number: Text = ""
    by: Text = ""
    checked: Text = ""
    date: Text = ""
