"""A result's figures as lines and tables of text, for the terminal and the report."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ltbfe.analysis import FAILS
from ltbfe.job import Display, Job, figure, in_words, name_of, read_job

_DESIGN_STEPS = {
    "mcr_kNm": "Mcr",
    "slenderness": "slenderness λ",
    "phi": "Φ",
    "chi_unmodified": "χ before f",
    "kc": "kc",
    "f": "f",
    "reduction_factor": "reduction factor χ",
    "mb_rd_kNm": "resistance",
}


class TextTable(NamedTuple):
    title: str
    header: tuple[str, ...]
    rows: Sequence[tuple[str, ...]]
    footnote: str = ""


class Summary:
    """The words for one result, in the units of its job. `figures` is the result's `to_dict()`."""

    def __init__(self, figures: dict[str, Any]) -> None:
        self.figures, self.job = figures, read_job(figures["job"])
        self.show = Display(self.job.display_units)
        self.title = self.job.title or name_of(self.job)
        self.failures = [warning for warning in figures["warnings"] if warning.startswith(FAILS)]
        self.cautions = [warning for warning in figures["warnings"] if warning not in self.failures]

    def moment(self, value: float | None) -> str:
        """A moment in kN·m, as a bare number in the job's units."""
        return figure(value and self.show.number(value, "moment"))

    def headline(self) -> list[tuple[str, str]]:
        figures, show = self.figures, self.show
        rows = [("Mcr", show.result(figures["mcr_kNm"], "moment"))] if figures["mcr_kNm"] else []
        rows += [("load factor", figure(figures["load_factor"])), ("mode", figures["kind"])]
        if (design := figures["design"]) and design["mb_rd_kNm"]:
            used = f", utilisation {design['utilisation']:.3f}" if "utilisation" in design else ""
            rows.append(("resistance", f"{show.result(design['mb_rd_kNm'], 'moment')} by {design['code']}{used}"))
        if figures["c1"]:
            rows.append(("C1", f"{figure(figures['c1'])}, with load height, shape and distortion in it"))
        if beam := figures["beam_theory"]:
            gap = figures["load_factor"] / beam["load_factor"] - 1
            value = (
                f"Mcr {show.result(beam['mcr_kNm'], 'moment')}"
                if beam["mcr_kNm"]
                else f"load factor {figure(beam['load_factor'])}"
            )
            rows.append(("beam theory", f"{value}; the shell differs by {gap:+.1%}"))
        mesh = figures["mesh"]
        error = "" if mesh["estimated_error"] is None else f", estimated error {mesh['estimated_error']:.2%}"
        return [*rows, ("mesh", f"{mesh['elements']:,} elements, {mesh['dofs']:,} unknowns{error}")]

    def modes(self) -> TextTable | None:
        modes = self.figures["modes"]
        if len(modes) == 1:
            return None
        rows = [
            (str(n), figure(m["load_factor"]), self.moment(m["mcr_kNm"]), m["kind"]) for n, m in enumerate(modes, 1)
        ]
        return TextTable("Lowest modes", ("mode", "load factor", f"moment ({self.show.unit('moment')})", "kind"), rows)

    def design(self) -> TextTable | None:
        if not (d := self.figures["design"]) or not d["mb_rd_kNm"]:
            return None
        code, rows = d["by_code_factors"] or {}, []
        for key, label in _DESIGN_STEPS.items():
            if key.endswith("kNm"):
                rows.append((f"{label} ({self.show.unit('moment')})", self.moment(d[key]), self.moment(code.get(key))))
            elif key in d:
                rows.append((label, figure(d[key]), figure(code.get(key))))
        footnote = (
            f"{d['fabrication'].capitalize()}, class {d['section_class']} "
            f"({d['class_by']} c/t = {d['width_over_thickness']:.1f}), "
            f"W = {' '.join(self.show.section_constant(d['W_mm3'], 3))}, "
            f"fy = {self.show.given(d['fy_MPa'], 'stress')}, "
            f"partial factor {d['gamma_m']:g}, curve {d['curve']}, α = {d['alpha']:g}."
        ) + " The code has no C factors for this case." * (not code)
        header = ("", "by the shell's Mcr", "by the code's C factors")
        return TextTable(f"Design resistance, {d['code']}", header, rows, footnote)


def beam_rows(job: Job, most: int | None = None) -> list[tuple[str, str]]:
    """The beam in words, as rows of a table, with at most this many for one part."""
    rows = []
    for part, phrases in in_words(job).items():
        if most and len(phrases) > most:
            phrases = [*phrases[: most - 1], f"and {len(phrases) - most + 1} more"]
        rows += [(part if index == 0 else "", phrase) for index, phrase in enumerate(phrases)]
    return rows
