"""A result's figures as lines and tables of text, for the terminal and the report."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

UNSAFE = 1.01  # a formula is unsafe above this share of the shell's Mcr, which is itself good to about 0.5 %

_DESIGN_STEPS = {
    "mcr_kNm": "Mcr (kN·m)",
    "slenderness": "slenderness λ",
    "phi": "Φ",
    "chi_unmodified": "χ before f",
    "kc": "kc",
    "f": "f",
    "reduction_factor": "reduction factor χ",
    "mb_rd_kNm": "resistance (kN·m)",
}


class TextTable(NamedTuple):
    title: str
    header: tuple[str, ...]
    rows: Sequence[tuple[str, ...]]
    footnote: str = ""


def figure(value: float | None, digits: int = 4) -> str:
    """A number to `digits` significant digits, without an exponent unless it is extreme."""
    if value is None:
        return "-"
    if not 1e-4 <= abs(value) < 1e7:
        return f"{value:.{digits}g}"
    return f"{value:.{max(digits - 1 - math.floor(math.log10(abs(value))), 0)}f}"


def describe(job: dict[str, Any]) -> str:
    """The beam in a few words."""
    section = job["section"]
    if isinstance(section, dict):
        shape = "I-section" if section.get("shape") == "I" else section.get("shape")
        section = section.get("name") or f"{shape} {section['h']:g} mm deep"
    name = "varying I-section" if isinstance(section, list) else section
    held = "" if job["supports"] == "none" else f", {job['supports']}"
    extras = [
        f"{len(job[key])} {key[: -1 if len(job[key]) == 1 else None]}"
        for key in ("restraints", "stiffeners")
        if job[key]
    ]
    holes = sum(opening["count"] for opening in job["openings"])
    extras += [f"{holes} opening{'s' * (holes > 1)}"] * bool(holes)
    return ", ".join([f"{name}, {job['length']:g} m{held}", *extras])


def headline(figures: dict[str, Any]) -> list[tuple[str, str]]:
    rows = [("Mcr", f"{figure(figures['mcr_kNm'])} kN·m")] if figures["mcr_kNm"] else []
    rows += [("load factor", figure(figures["load_factor"])), ("mode", figures["kind"])]
    if figures["c1"]:
        rows.append(("C1", figure(figures["c1"])))
    if beam := figures["beam_theory"]:
        gap = figures["load_factor"] / beam["load_factor"] - 1
        value = (
            f"Mcr {figure(beam['mcr_kNm'])} kN·m" if beam["mcr_kNm"] else f"load factor {figure(beam['load_factor'])}"
        )
        rows.append(("beam theory", f"{value}; the shell differs by {gap:+.1%}"))
    mesh = figures["mesh"]
    error = "" if mesh["estimated_error"] is None else f", estimated error {mesh['estimated_error']:.2%}"
    return [*rows, ("mesh", f"{mesh['elements']:,} elements, {mesh['dofs']:,} unknowns{error}")]


def tables(figures: dict[str, Any]) -> list[TextTable]:
    return [table for make in (_modes, _methods, _design) if (table := make(figures))]


def _modes(figures: dict[str, Any]) -> TextTable | None:
    modes = figures["modes"]
    if len(modes) == 1 and modes[0]["kind"] != "local":
        return None
    rows = [(str(n), figure(m["load_factor"]), figure(m["mcr_kNm"]), m["kind"]) for n, m in enumerate(modes, 1)]
    return TextTable("Lowest modes", ("mode", "load factor", "moment (kN·m)", "kind"), rows)


def _methods(figures: dict[str, Any]) -> TextTable | None:
    methods, rows = figures["methods"], []
    for name, m in methods.items():
        if m["applicable"]:
            verdict = "UNSAFE" if m["ratio_to_shell"] > UNSAFE else ""
            rows.append(
                (name, f"{m['c1']:.3f}", figure(m["mcr_kNm"]), f"{m['ratio_to_shell'] - 1:+.1%}", verdict, m["note"])
            )
    if not rows:
        return TextTable("Formulas", (), [], f"None applies: {methods['aisc']['note']}.")
    outside = ", ".join(name for name, m in methods.items() if not m["applicable"])
    footnote = f"UNSAFE: over {UNSAFE - 1:.0%} above the shell." + f" Outside their range: {outside}." * bool(outside)
    return TextTable("Formulas", ("method", "C1", "Mcr (kN·m)", "to shell", "", "note"), rows, footnote)


def _design(figures: dict[str, Any]) -> TextTable | None:
    if not (d := figures["design"]):
        return None
    code = d["by_code_factors"] or {}
    rows = [(label, figure(d[key]), figure(code.get(key))) for key, label in _DESIGN_STEPS.items() if key in d]
    footnote = (
        f"{d['fabrication'].capitalize()}, class {d['section_class']} "
        f"({d['class_by']} c/t = {d['width_over_thickness']:.1f}), "
        f"W = {d['W_mm3'] / 1e3:.1f} cm³, fy = {d['fy_MPa']:g} MPa, partial factor {d['gamma_m']:g}, "
        f"curve {d['curve']}, α = {d['alpha']:g}." + " The code has no C factors for this case." * (not code)
    )
    header = ("", "by the shell's Mcr", "by the code's C factors")
    return TextTable(f"Design resistance, {d['code']}", header, rows, footnote)
