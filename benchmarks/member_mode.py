"""The member mode beneath local ones: how smoothly it varies, and how little the mesh matters."""

import random
from typing import Any

import numpy as np
from common import IPE500, report

import ltbfe
from ltbfe.sections import matching


def ratio(job: dict[str, Any]) -> float:
    result = ltbfe.solve(job)
    return result.load_factor / result["beam_theory"]["load_factor"]


def girder(tw: float, length: float) -> dict[str, Any]:
    return IPE500 | {"section": {"h": 1200, "b": 350, "tf": 20, "tw": tw}, "length": length}


steps = 1.01 ** np.arange(70)
sweeps = {
    "a girder's span": [girder(8, 4.5 * step) for step in steps],
    "a girder's web": [girder(6 * step, 5) for step in steps],
    "an HEA 300's span": [IPE500 | {"section": "HEA300", "length": 1.5 * step} for step in steps],
}
for name, jobs in sweeps.items():
    jump = np.abs(np.diff(np.log(list(map(ratio, jobs))))).max()
    report(f"{name} in steps of 1 %: largest change of Mcr over beam theory's, %", 100 * jump, "at most 3")

draw, gaps = random.Random(0), []
for number in range(100):
    h = draw.uniform(600, 1600)
    plates = {"h": h, "b": h * draw.uniform(0.2, 0.4), "tf": h / draw.uniform(35, 70), "tw": h / draw.uniform(70, 180)}
    name = draw.choice([*matching("IPE*"), *matching("HE*"), *matching("UB*")])
    h = h if number % 2 else ltbfe.Job(**IPE500 | {"section": name}).section[0].section().h
    job = {"section": plates if number % 2 else name, "length": h * draw.uniform(5, 20) / 1e3}
    job["loads"] = draw.choice([IPE500["loads"], [{"type": "udl", "value": 1, "height": "top"}]])
    gaps.append(abs(ltbfe.solve(job).mcr_kNm / ltbfe.solve(job | {"model": {"mesh": "fine"}}).mcr_kNm - 1))
detail = f"median {100 * np.median(gaps):.2f}; {sum(gap > 0.02 for gap in gaps)} of 100 are over 2"
report("100 seeded beams, default against fine mesh: largest gap, %", 100 * max(gaps), "at most 2", detail)
