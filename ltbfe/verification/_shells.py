"""The shell model against 3D elasticity, other shell models, beam programs and finite strips."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from ltbfe.verification._check import Check, by_shell, pattern_job, rows_of, table


def solid() -> Iterator[Check]:
    """3D elasticity: CalculiX 2.20 with 20-node bricks and real fillets, good to about 0.3 %."""
    for number, row in enumerate(rows_of("solid.jsonl"), 1):
        figures, s = by_shell(row["job"]), row["job"]["section"]
        loads = " + ".join(load["type"] for load in row["job"]["loads"])
        case = f"{number}: h={s['h']} r={s.get('r', 0)} {loads}"
        yield Check(f"{case}, Mcr", row["mcr_kNm"], figures["mcr_kNm"], 0.006)
        yield Check(f"{case}, It", row["It_mm4"], figures["section"]["It_mm4"], 0.005)


def serna_case(row: dict[str, str]) -> tuple[str, dict[str, Any]]:
    section, length, k, kw = row.get("section", "IPE500"), float(row["length_m"]), float(row["k"]), float(row["kw"])
    case = f"{row['pattern']} {float(row['ratio']):.3g}, k={k:g} kw={kw:g}, {section} {length:g} m"
    return case, pattern_job(section, length, row["pattern"], float(row["ratio"]), k, kw)


def serna_shell() -> Iterator[Check]:
    """Serna et al. (2006), Tables 2 and 3: C1 by Cosmos/M shells, over the same model's uniform-moment Mcr."""

    @cache
    def uniform(length: float, k: float) -> float:
        return by_shell(pattern_job("IPE500", length, "end_moments", 1, k, k), fillets=False)["mcr_kNm"]

    for row in table("serna_shell.csv"):
        case, job = serna_case(row)
        c1 = by_shell(job, fillets=False)["mcr_kNm"] / uniform(job["length"], float(row["k"]))
        yield Check(case, float(row["c1"]), c1, 0.015 if row["pattern"] == "end_moments" else 0.02)


def members() -> Iterator[Check]:
    """Continuous and braced beams (LTBeamN's validation, by ANSYS) and tapered ones (Beyer et al., 2015)."""
    for row in rows_of("members.jsonl"):
        figures = by_shell(row["job"], distortion=False)
        yield Check(f"{row['case']}, shell", row["load_factor"], figures["load_factor"], 0.03)
        yield Check(f"{row['case']}, beam theory", row["load_factor"], figures["beam_theory"]["load_factor"], 0.03)


def girder() -> Iterator[Check]:
    """A 1200 x 6 / 350 x 20 girder, 5 m long, under uniform moment: finite strips (cufsm-rs-py 0.1.1)."""
    figures = by_shell(pattern_job("", 5, "end_moments", 1) | {"section": {"h": 1200, "tw": 6, "b": 350, "tf": 20}})
    yield Check("first local mode", 1853, figures["modes"][0]["mcr_kNm"], 0.03)
    yield Check("member mode", 6500, figures["mcr_kNm"], 0.02)


def plate_members() -> Iterator[Check]:
    """Boxes, lipped sections, copes, corrugation and hanging beams, by finite strips, CalculiX and beam theory."""
    for number, row in enumerate(rows_of("plate_members.jsonl"), 1):
        figures, tolerance = by_shell(row["job"]), 0.04 if "CalculiX" in row["by"] else 0.03
        case = f"{number}: {row['name']}, by {row['by']}"
        if "mcr_kNm" in row:
            yield Check(f"{case}, member mode", row["mcr_kNm"], figures["mcr_kNm"], tolerance)
        if "first_kNm" in row:
            yield Check(f"{case}, first mode", row["first_kNm"], figures["modes"][0]["mcr_kNm"], tolerance)
