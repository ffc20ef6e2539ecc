"""Rebuilds the 3D solid references of `ltbfe verify` with CalculiX, and prints them beside the stored ones and ltbfe's.

    python benchmarks/solids.py elastic         # a few minutes
    python benchmarks/solids.py ultimate 2 5    # these rows, at a few minutes each; without numbers, all

The stored values came of other meshes, and the ultimate ones of displacement control. So expect gaps of about 1 %.
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from bricks import Bricks

import ltbfe
from ltbfe.verification._check import rows_of


def forces(mesh: Bricks, job: ltbfe.Job, result: ltbfe.Result) -> np.ndarray:
    """End moments are a linear stress. A load on a face acts on its middle line, and any other all over the web."""
    x, y, z = mesh.points.T
    nodes, shapes, yz, areas = mesh.end_face()
    total, lever = np.zeros(mesh.points.shape), yz[..., 1] - np.average(yz[..., 1], weights=areas)
    for load in job.to_dict()["loads"]:
        if load["type"] == "end_moments":
            push = np.bincount(nodes.ravel(), ((lever * areas) @ shapes).ravel()) / np.sum(lever**2 * areas)
            total[x == 0, 0] += 1e6 * load["left"] * push
            total[x == x.max(), 0] -= 1e6 * load["right"] * push
            continue
        stations = np.unique(x)
        shares = np.array([1, *[4, 2] * (len(stations) // 2 - 1), 4, 1]) * stations[1] / 3
        amounts = load["value"] * (shares if load["type"] == "udl" else 1e3 * np.isclose(stations, 1e3 * load["at"]))
        for station, amount in zip(stations, amounts, strict=True):
            line = np.flatnonzero((x == station) & (y == 0))
            if load["height"] in ("top", "bottom"):
                line, weights = line[[-1 if load["height"] == "top" else 0]], np.ones(1)
            else:
                level, weights = yz[..., 1].mean() - lever.mean() + result.section.zs_mm, np.gradient(z[line])
                weights, arm = weights / weights.sum(), z[line] - np.average(z[line], weights=weights)
                weights = weights * (1 + arm * (level - weights @ z[line]) / (weights @ arm**2))
            total[line, 2] -= amount * weights
    return total


def residual_stress(mesh: Bricks, h: float, b: float) -> list[str]:
    """The ECCS pattern, at each brick's eight points, less its mean. It is given as the strain that causes it."""
    nodes, _, yz, areas = mesh.end_face()
    peak = 235 * (0.5 if h <= 1.2 * b else 0.3)

    def pattern(y: np.ndarray, z: np.ndarray) -> np.ndarray:
        return peak * np.minimum(1 - 4 * np.abs(y) / b, 4 * np.abs(z) / h - 1)

    mean, near = (
        np.average(pattern(*np.moveaxis(yz, -1, 0)), weights=areas),
        0.5 + np.array([[1, -1], [-1, 1]]) / 12**0.5,
    )
    points = np.kron(near, np.kron(near, near)) @ mesh.points[mesh.cells[:, [0, 1, 3, 2, 4, 5, 7, 6]]]
    strain = (pattern(points[..., 1], points[..., 2]) - mean) / 210_000
    lines = [
        f"{e + 1}, {n + 1}, {-value:.6e}, {0.3 * value:.6e}, {0.3 * value:.6e}, 0, 0, 0"
        for (e, n), value in np.ndenumerate(strain)
    ]
    return ["*INITIAL CONDITIONS, TYPE=PLASTIC STRAIN", *lines, "*STEP, NLGEOM", "*STATIC", "*END STEP"]


def run(folder: Path, mesh: Bricks, points: np.ndarray, plastic: list[str], step: list[str], loads: np.ndarray) -> None:
    lines = ["*NODE, NSET=NALL", *(f"{n}, {x:.6f}, {y:.6f}, {z:.6f}" for n, (x, y, z) in enumerate(points, 1))]
    x = mesh.points[mesh.cells, 0]
    at_an_end = (x.min(axis=1) == 0) | (x.max(axis=1) == x.max())  # these stay elastic, to take the linear stress
    for name, chosen, more in (("ENDS", at_an_end, []), ("SPAN", ~at_an_end, plastic)):
        lines += [f"*ELEMENT, TYPE=C3D20R, ELSET={name}"]
        for n in np.flatnonzero(chosen):
            numbers = [str(number + 1) for number in (n, *mesh.cells[n])]
            lines += [", ".join(numbers[:16]) + ",", ", ".join(numbers[16:])]
        lines += [
            f"*MATERIAL, NAME={name}",
            "*ELASTIC",
            "210000, 0.3",
            *more,
            f"*SOLID SECTION, ELSET={name}, MATERIAL={name}",
        ]
    lines += [*mesh.supports(), *step, "*CLOAD"]
    lines += [f"{n + 1}, {axis + 1}, {value:.8e}" for (n, axis), value in np.ndenumerate(loads) if value]
    (folder / "solid.inp").write_text("\n".join([*lines, "*NODE PRINT, NSET=NALL", "U", "*END STEP", ""]))
    subprocess.run(["ccx", "solid"], cwd=folder, stdout=subprocess.DEVNULL, check=False)


def rebuild(row: dict[str, Any], folder: Path) -> tuple[float, float]:
    """The solid's moment and ltbfe's. ltbfe gives only the section's sizes, its shear centre and the loads' scale."""
    job = ltbfe.Job(**row["job"])
    result, s = ltbfe.solve(job), job.section[0].section().sizes
    assert s
    mesh = Bricks(s, 1e3 * job.length)
    loads = forces(mesh, job, result) * result.load_factor  # whose largest moment is ltbfe's Mcr
    run(folder, mesh, mesh.points, [], ["*STEP", "*BUCKLE", "1, 1e-5"], loads / 2)
    text = (folder / "solid.dat").read_text()
    if not job.nonlinear:
        return float(re.findall(r"FACTOR\s+1\s+(\S+)", text)[0]) / 2 * result.mcr_kNm, result.mcr_kNm
    mode = np.array(text.split()[-4 * len(mesh.points) :], dtype=float).reshape(-1, 4)[:, 1:]
    web = (mesh.points[:, 1] == 0) & (np.abs(mesh.points[:, 2]) > s.h / 2 - 2 * s.tf_top)
    offset = np.sort(np.abs(mode[web & (mesh.points[:, 0] == 500 * job.length), 1]))[-2]  # at about the junction
    ours, fy = result["nonlinear"]["mu_kNm"], job.material.fy or 0
    step = residual_stress(mesh, s.h, s.b_top) if job.nonlinear.residual_stress == "rolled" else []
    step += ["*STEP, NLGEOM, INC=200", "*STATIC", "0.25, 1, 0.001, 0.25"]
    imperfect = mesh.points + mode * job.nonlinear.amplitude(1e3 * job.length) / offset
    run(folder, mesh, imperfect, ["*PLASTIC", f"{fy}, 0", f"{fy + 21}, 1"], step, loads * 1.1 * ours / result.mcr_kNm)
    increments = [line.split() for line in (folder / "solid.sta").read_text().splitlines()[2:]]
    return float([words for words in increments if "U" not in words[2]][-1][5]) * 1.1 * ours, ours


os.environ["OMP_NUM_THREADS"] = "1"
kind, *numbers = sys.argv[1:] or ["elastic"]
name, key = {"elastic": ("solid.jsonl", "mcr_kNm"), "ultimate": ("ultimate.jsonl", "mu_kNm")}[kind]
print("row   stored  rebuilt    ltbfe  (kN·m)")
for number, row in enumerate(rows_of(name), 1):
    if str(number) in numbers or not numbers:
        with tempfile.TemporaryDirectory() as folder:
            solid, ours = rebuild(row, Path(folder))
        print(
            f"{number:3} {row[key]:8.1f} {solid:8.1f} {ours:8.1f}  {solid / row[key] - 1:+.2%} from the stored",
            flush=True,
        )
