"""The published formulas beside the shell, with those set apart that do not cover the beam."""

import re
from typing import Any

from ltbfe.output.summary import Summary, TextTable

# The formulas rest on beam theory, which itself lies up to some 4 % above 3D elasticity. Only more is marked.
MARKED_ABOVE = 1.05
HIGH = "HIGH"
_STRETCH = re.compile(r"segment (\S+) to (\S+) m")
_IN_CODES = ("eccs", "is800", "aisc", "wong_driver", "as4100", "ec5")  # those of the summary's short table
_OF_CODE = {
    "EC3": "eccs", "EC3-rolled": "eccs", "EC3-general": "eccs", "IS800": "is800", "AISC360": "aisc",
    "CSA-S16": "wong_driver", "AS4100": "as4100", "EC5": "ec5",
}  # fmt: skip
TWO_MEANINGS = (
    "A formula's C1 is for the moment diagram alone. The shell's C1 is its Mcr over that under uniform moment, "
    "so it holds load height, monosymmetry and distortion too. Compare Mcr, not C1."
)


def _ignored(method: dict[str, Any]) -> str:
    """What the method leaves out of this beam, as its note says."""
    return next((part for part in method["note"].split("; ") if part.startswith("ignores ")), "")


def _row(summary: Summary, name: str, method: dict[str, Any]) -> tuple[str, ...]:
    mark = HIGH if method["ratio_to_shell"] > MARKED_ABOVE and not _ignored(method) else ""

    def stretch(found: re.Match[str]) -> str:
        return f"segment {summary.show.bare(float(found[1]), 'span')} to {summary.show.given(float(found[2]), 'span')}"

    gap = f"{method['ratio_to_shell'] - 1:+.1%}"
    return (
        name,
        f"{method['c1']:.3f}",
        summary.moment(method["mcr_kNm"]),
        gap,
        mark,
        _STRETCH.sub(stretch, method["note"]),
    )


def _header(summary: Summary) -> tuple[str, ...]:
    return "method", "C1", f"Mcr ({summary.show.unit('moment')})", "to shell", "", "note"


def code_formula(summary: Summary) -> TextTable | None:
    """That of the job's design code, if it applies."""
    name = _OF_CODE.get(summary.job.design.code) if summary.job.design else None
    if not name or not (method := summary.figures["methods"][name])["applicable"]:
        return None
    return TextTable("The code's formula for Mcr", _header(summary), [_row(summary, name, method)], TWO_MEANINGS)


def formula_tables(summary: Summary, full: bool) -> list[TextTable]:
    """Every method in `full`; or else the codes' formulas that cover the beam, and a line on the rest."""
    methods = summary.figures["methods"]
    covering = {name: m for name, m in methods.items() if m["applicable"] and not _ignored(m)}
    apart = {name: m for name, m in methods.items() if m["applicable"] and _ignored(m)}
    if not covering and not apart:
        return [TextTable("Formulas", (), [], f"None applies: {methods['aisc']['note']}.")]
    header, own = _header(summary), _OF_CODE.get(summary.job.design.code) if summary.job.design else None
    marked = f"{HIGH}: over {MARKED_ABOVE - 1:.0%} above the shell. "
    if not full:
        rows = [
            _row(summary, name, covering[name])[:5]
            for name in sorted(_IN_CODES, key=lambda each: each != own)
            if name in covering
        ]
        reasons = dict.fromkeys(_ignored(method).removeprefix("ignores ") for method in apart.values())
        footnote = marked * any(HIGH in row for row in rows)
        footnote += "A formula's C1 is for the moment diagram alone, so compare Mcr. " * bool(rows)
        if apart:
            footnote += f"{len(apart)} {'more' if rows else 'formulas'} do not cover {max(reasons, key=len)}. "
        return [
            TextTable(
                "Code formulas that cover this beam" if rows else "Formulas",
                header[:5],
                rows,
                footnote + "--formulas lists all.",
            )
        ]
    outside = ", ".join(name for name, method in methods.items() if not method["applicable"])
    groups = {
        "Formulas that cover this beam": (covering, marked + TWO_MEANINGS),
        "Formulas that do not cover its load height or shape": (
            apart,
            "They were not meant for this beam, so their gap is no fault of theirs. Do not use them for it.",
        ),
    }
    tables = [
        TextTable(title, header, [_row(summary, *pair) for pair in group.items()], footnote)
        for title, (group, footnote) in groups.items()
        if group
    ]
    last = (
        tables[-1].footnote + f" {TWO_MEANINGS}" * (not covering) + f" Outside their range: {outside}." * bool(outside)
    )
    return [*tables[:-1], tables[-1]._replace(footnote=last)]
