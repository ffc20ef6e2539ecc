"""The `material`, `model` and `design` keys."""

import math
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, model_validator

from ltbfe.job import units
from ltbfe.job._fields import READING, BadKey, Flag, Table, chooser, fold, number, one_of, quantity, whole
from ltbfe.job._grades import GRADES, find_grade

Stress = Annotated[float, number(units.STRESS, 1e-3, 1e13)]
MAX_DOFS = 2_000_000
STEEL_DENSITY = 7850.0
design_code = chooser("EC3", "EC3-rolled", "IS800", is_800="IS800")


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

    @classmethod
    def _complete(cls, data: dict[str, Any]) -> dict[str, Any]:
        return {"gamma_m": 1.1 if fold(str(data.get("code"))).startswith("is") else 1.0} | data

    @classmethod
    def _synonyms(cls) -> dict[str, str]:
        return dict.fromkeys(("gamma_m0", "gamma_m1", "partial_factor"), "gamma_m")
