"""A design check in words: its verdict, and each step as formula, numbers and clause. It knows no code."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from ltbfe.job import Display, figure
from ltbfe.output.summary import Summary, TextTable

_KINDS = {"kN·m": "moment", "kN": "force", "MPa": "stress", "mm": "size"}
_POWERS = {"mm²": 2, "mm³": 3}
_WORD = re.compile(r"[^\W\d_²³][^\W²³]*(?:,[^\W\d_]+)?")
# A result of ltbfe 0.1 has no steps, but it has these.
_OLD_STEPS = {
    "section_class": ("class", ""), "W_mm3": ("W", "mm³"), "fy_MPa": ("fy", "MPa"), "gamma_m": ("γM", ""),
    "mcr_kNm": ("Mcr", "kN·m"), "slenderness": ("λLT", ""), "alpha": ("αLT", ""), "phi": ("Φ", ""),
    "chi_unmodified": ("χ", ""), "kc": ("kc", ""), "f": ("f", ""), "reduction_factor": ("χLT", ""),
    "mb_rd_kNm": ("Mb,Rd", "kN·m"),
}  # fmt: skip


class Verdict(NamedTuple):
    word: str  # PASSES, FAILS or NOT CHECKED
    sentence: str
    limits: list[str]  # what was not checked, and how the rules were verified


def verdict(summary: Summary) -> Verdict | None:
    d, show = summary.figures["design"], summary.show
    if not d or "passes" not in d:
        return None
    if not d["applicable"]:
        return Verdict("NOT CHECKED", f"There is no design check: {d['note']}.", [])
    sentence = f"Utilisation {d['utilisation']:.3f} by {d['code']}"
    if d["med_kNm"]:
        moments = (show.result(d[key], "moment") for key in ("med_kNm", "mb_rd_kNm"))
        sentence += ": a design moment of {} on a resistance of {}".format(*moments)
    if (d["from_m"], d["to_m"]) != (0, summary.job.length) and d["to_m"] - d["from_m"] < 0.999 * summary.job.length:
        sentence += f". The segment from {show.bare(d['from_m'], 'span')} to {show.given(d['to_m'], 'span')} governs"
    sentence += f". {d['note'].capitalize()}." if d["note"] else "."
    limits = [f"The loads are taken as design loads. Not checked: {'; '.join(d['not_checked'])}.", d["verified"]]
    if d["passes"] and summary.failures:
        return Verdict("FAILS", f"The code's check is met, but see below. {sentence}", limits)
    return Verdict("PASSES" if d["passes"] else "FAILS", sentence, limits)


def _quantity(step: dict[str, Any], show: Display) -> str:
    value, unit = step["value"], step["unit"]
    if unit in _POWERS:
        return " ".join(show.section_constant(value, _POWERS[unit]))
    return show.result(value, _KINDS[unit]) if unit else f"{value:.4g}"


def _rows(steps: Sequence[dict[str, Any]], show: Display) -> list[tuple[str, ...]]:
    known: dict[str, str] = {}
    rows: list[tuple[str, ...]] = []
    for step in steps:
        formula = step["formula"]
        is_equation = any(sign in formula for sign in "×/(") and not formula.startswith(("the ", "J c"))
        numbers = _WORD.sub(lambda word: known.get(word[0], word[0]), formula) if is_equation else formula
        known[step["symbol"]] = _quantity(step, show)
        rows.append((step["symbol"], formula, numbers * (numbers != formula), known[step["symbol"]], step["clause"]))
    return rows


def _steps(part: dict[str, Any]) -> list[dict[str, Any]]:
    old = [
        {"symbol": symbol, "value": part[key], "unit": unit, "clause": "", "formula": ""}
        for key, (symbol, unit) in _OLD_STEPS.items()
        if key in part
    ]
    return part.get("steps") or old


def design_tables(summary: Summary) -> list[TextTable]:
    """The steps by the shell's Mcr, and then those that differ by the code's own."""
    if not (d := summary.figures["design"]) or not d.get("applicable", True):
        return []
    header, rows = ("", "formula", "with numbers", "value", "clause"), _rows(_steps(d), summary.show)
    title = f"Design resistance by {d['code']}"
    if "mcr_kNm" not in d and d["code"] != "EC3-general":
        return [TextTable(title, header, rows)]
    if not d["by_code_factors"]:
        return [
            TextTable(f"{title}, from the shell's Mcr", header, rows, "The code has no Mcr of its own for this beam.")
        ]
    own = [row for row in _rows(_steps(d["by_code_factors"]), summary.show) if row not in rows]
    note = "Only the steps that differ. The verdict does not use them: the code's Mcr sees each segment alone."
    return [
        TextTable(f"{title}, from the shell's Mcr", header, rows),
        TextTable("For comparison, from the code's own Mcr", header, own, note),
    ]


def nonlinear_rows(summary: Summary) -> list[tuple[str, str]]:
    """What the nonlinear analysis assumed and found."""
    if not (n := summary.figures.get("nonlinear")):
        return []
    show, shape = summary.show, {"mode": "the member mode", "bow": "a bow"}[n["shape"]]
    moved = f"{show.result(n['sideways_mm'], 'size')} sideways, {show.result(n['vertical_mm'], 'size')} vertically"
    imperfections = [f"{show.result(abs(n['imperfection_mm']), 'size')} as {shape}"] * bool(n["imperfection_mm"])
    imperfections += ["in its worse direction"] * (n["imperfection_mm"] < 0)
    imperfections += [f"{show.result(n['local_imperfection_mm'], 'size')} as the first local mode"] * bool(
        n["local_imperfection_mm"]
    )
    error = n["mesh"]["estimated_error"]
    return [
        ("ended by", f"{n['ended_by']}, at a load factor of {figure(n['load_factor'])}"),
        ("movement there", f"{moved}, twist {figure(n['twist_rad'], 3)} rad"),
        ("largest stress", show.result(n["stress_MPa"], "stress")),
        *([("first yield", f"at a load factor of {figure(n['first_yield'], 3)}")] * (n["first_yield"] is not None)),
        ("imperfection", ", ".join(imperfections) or "none"),
        ("steel", f"{n['steel']}; residual stress: {n['residual_stress']}"),
        ("its mesh", f"{n['mesh']['dofs']:,} unknowns" + ("" if error is None else f", estimated error {error:.2%}")),
    ]
