"""The nonlinear element, the path solver, and the beam's ultimate load. `ltbfe verify` has the published sets."""

import subprocess

import meshio
import numpy as np
import pytest
from helpers import (
    JOBS,
    E,
    along,
    axial,
    brace,
    calculix_ultimate,
    cli,
    job,
    moments,
    plates,
    point,
    program,
    solve,
    udl,
)
from members import member
from plates import free_of, rectangle
from scipy.spatial.transform import Rotation

import ltbfe
from ltbfe.analysis import analyse
from ltbfe.analysis.nonlinear import ultimate
from ltbfe.analysis.nonlinear._steel import yun_gardner
from ltbfe.job import read_job
from ltbfe.output.export import export
from ltbfe.shell import Bars, Equilibrium, Loads, Material, NonlinearShell, Plasticity, Shell
from ltbfe.solver import PathError, follow

STEEL = Plasticity((0, 0.01, 0.2), (235, 240, 400))
S235 = {"material": {"fy": 235}, "nonlinear": {}}
PEER = job(moments(1), section=plates(300, 7.1, 150, 10.7), length=4, material={"fy": 235})
PEER["nonlinear"] = {"shape": "bow", "imperfection": 4, "residual_stress": "rolled", "local_imperfection": 0}


@pytest.fixture(scope="module")
def shell():
    points, cells = rectangle(200, 100, 2, 2, distortion=0.15)
    return Shell(Rotation.from_rotvec([0.3, -0.5, 0.4]).apply(points), cells, 8, Material(E), twisting=[0.9, 1, 1.3, 1])


def unsupported(element, **more):
    size = element.shell.size
    return Equilibrium(element, free_of(np.zeros(size, dtype=bool)), **({"loads": Loads(np.zeros(size))} | more))


def test_the_tangent_at_zero_load_is_k(shell):
    tangent = unsupported(NonlinearShell(shell, STEEL)).state(np.zeros(shell.size), 0, None).tangent().matrix
    assert abs(tangent - shell.stiffness).max() < 1e-10 * abs(shell.stiffness).max()


def turned(shell, vector):
    moved = Rotation.from_rotvec(vector).apply(shell.points) - shell.points
    return np.hstack([moved, np.tile(vector, (len(moved), 1))]).ravel()


def test_the_tangent_is_the_slope_of_the_internal_forces(shell):
    rng, scales = np.random.default_rng(1), np.tile([0.03] * 3 + [0.004] * 3, len(shell.points))
    element = NonlinearShell(shell, STEEL, scales * rng.normal(size=shell.size), rng.uniform(-50, 50, (4, 9, 3)))
    loads = Loads(np.zeros(shell.size), 1e5 * rng.normal(size=(len(shell.points), 3, 3)))
    bars = Bars(element, shell.cells[:, [0, 4, 1]], np.full(4, 80.0), np.full(4, 50.0))
    problem = unsupported(element, loads=loads, bars=bars)
    here, way = (
        turned(shell, [0.5, 0.8, -0.4]) + scales * rng.normal(size=shell.size),
        scales * rng.normal(size=shell.size),
    )
    state = problem.state(here, 2, None)
    assert 0.1 < np.mean(state.deformed.history.hardening > 0) < 0.99
    slope = (
        problem.state(here - 1e-6 * way, 2, None).residual - problem.state(here + 1e-6 * way, 2, None).residual
    ) / 2e-6
    assert state.tangent().matrix @ way == pytest.approx(slope, abs=1e-5 * np.abs(slope).max())


def test_a_rigid_rotation_of_90_degrees_strains_nothing(shell):
    moved = turned(shell, np.pi / 2 * np.array([1, 2, 2]) / 3)
    assert np.abs(NonlinearShell(shell).deformed(moved).strains).max() < 1e-12


def test_a_strip_in_tension_follows_its_stress_strain_curve():
    points, cells = rectangle(100, 10, 1, 1)
    held, forces = np.ones((9, 6), dtype=bool), np.zeros((9, 6))
    held[:, 0], held[:, 1] = points[:, 0] == 0, points[:, 1] == 0
    forces[points[:, 0] == 100, 0] = np.array([1, 4, 1]) / 6 * 10
    problem = Equilibrium(NonlinearShell(Shell(points, cells, 1, Material(E)), STEEL), free_of(held), Loads(forces))
    *_, last = follow(problem, 235, up_to=260)
    plastic = last.state.displacements[::6].max() / 100 - 260 / E
    # The engineering strain is right to second order, which leaves 1.5 ε² = 0.2 % in the stress.
    assert np.interp(plastic, STEEL.plastic_strains, STEEL.stresses) == pytest.approx(260, rel=2.5e-3)


def test_the_hardening_curve_is_yun_and_gardners():
    strains, stresses = yun_gardner(E, 355, 490)
    assert strains[1:] == pytest.approx([0.01745, 0.05441, 0.16531], rel=1e-3)
    assert stresses[2:] == pytest.approx([355 + 135 * 0.25 / 0.4, 490])


@pytest.mark.parametrize(
    "section, modulus", [("IPE300", 628.4e3), (plates(300, 10, 150, 20), 150 * 20 * 280 + 2.5 * 260**2)]
)
def test_a_braced_stocky_beam_reaches_its_plastic_moment(section, modulus):
    result = solve(section=section, length=1.5, restraints=[along("lateral", "twist")], **S235)
    assert result.nonlinear.mu_kNm == pytest.approx(modulus * 235 / 1e6, rel=0.01)


@pytest.mark.parametrize("pattern", ["rolled", "welded"])
def test_a_stub_with_residual_stress_reaches_its_squash_load(pattern):
    settings = {"residual_stress": pattern, "imperfection": 0.01}
    result = solve(axial(1000), section="HEB200", length=0.6, material={"fy": 235}, nonlinear=settings).nonlinear
    assert result.load_factor == pytest.approx(7808 * 235 / 1e6, rel=0.01)
    assert result.first_yield < 0.85 * result.load_factor


def test_a_strut_with_a_bow_deflects_by_the_amplification_formula():
    settings = {"steel": "elastic", "up_to": 1, "shape": "bow"}
    result = solve(axial(200), axial(150, constant=True), nonlinear=settings)
    share, c = 350 / (150 + 200 * result.load_factor), result.section
    assert (result.nonlinear.ended_by, result.nonlinear.load_factor) == ("up_to", pytest.approx(1))
    assert result.nonlinear.sideways_mm == pytest.approx(8 * share / (1 - share), rel=0.01)
    assert result.nonlinear.stress_MPa == pytest.approx(
        350e3 * (1 / c.A_mm2 + 8 / (1 - share) * 100 / c.Iz_mm4), rel=0.03
    )


def test_a_perfect_beam_ends_at_its_bifurcation():
    result = solve(length=12, nonlinear={"imperfection": 0, "steel": "elastic"})
    c = result.section  # deflection before buckling raises Mcr by 1 / √(1 - Iz/Iy)
    assert result.nonlinear.mu_kNm == pytest.approx(result.mcr_kNm / (1 - c.Iz_mm4 / c.Iy_mm4) ** 0.5, rel=0.01)
    assert result.nonlinear.ended_by == "bifurcation"
    assert any("bifurcation" in warning for warning in result.warnings)


def test_a_slender_beam_ends_at_the_twist_limit():
    result = solve(section="IPE600", length=12, material={"fy": 690}, nonlinear={})
    assert (result.nonlinear.ended_by, result.nonlinear.twist_rad) == ("twist limit", pytest.approx(0.3, rel=0.04))


def test_the_worse_sign_is_found():
    left, right = (solve(point(height="top", y=y), length=6, **S235).nonlinear for y in (-30, 30))
    assert left.load_factor == pytest.approx(right.load_factor, rel=2e-3)
    assert left.imperfection_mm == -right.imperfection_mm


def test_the_imperfection_is_a_share_of_the_buckling_segment():
    assert solve(udl(), length=12, restraints=[brace(4)], **S235).nonlinear.imperfection_mm == pytest.approx(8)


def test_halving_the_steps_and_refining_the_mesh_change_little():
    figures, buckling, _ = analyse(case := read_job(PEER))
    assert ultimate(case, buckling, step=0.5).figures.mu_kNm == pytest.approx(figures["nonlinear"].mu_kNm, rel=5e-3)
    refined = ltbfe.solve(PEER | {"model": {"tolerance": 0.02, "mesh": "coarse"}}).nonlinear
    assert 0 < refined.mesh["estimated_error"] < 0.02
    assert refined.mu_kNm == pytest.approx(91.55, rel=0.015)  # CalculiX S8R


@pytest.mark.parametrize("seed", [98, 115], ids=["a flat path is no peak", "a steep path stops at its limit"])
def test_the_twist_limit_does_not_depend_on_the_steps(seed):
    figures, buckling, _ = analyse(case := read_job(member(seed) | {"nonlinear": {}}))
    whole, halved = figures["nonlinear"], ultimate(case, buckling, step=0.5).figures
    assert whole.ended_by == halved.ended_by == "twist limit"
    assert whole.load_factor == pytest.approx(halved.load_factor, rel=3e-3)


def test_a_path_that_fails_is_an_error_that_keeps_its_steps(monkeypatch):
    from ltbfe.solver import _path

    real = _path.balance
    monkeypatch.setattr(_path, "balance", lambda *given: real(*given) if given[3] < 60 else None)
    monkeypatch.setattr(_path, "_SHORTEST", 0.05)
    with pytest.raises(PathError, match="not the beam's capacity") as caught:
        ltbfe.solve(PEER)
    assert 40 < caught.value.path["load_factor"][-1] < 60


@pytest.mark.parametrize(
    "keys, message",
    [
        ({}, "material.fy: is missing"),
        ({"material": {"fy": 355}, "nonlinear": {"steel": "hardening"}}, "material.fu"),
        ({"nonlinear": {"imperfection": "L/0"}}, "nonlinear.imperfection"),
        ({"material": "S355", "loads": [moments(), moments(270, constant=True)]}, "constant loads alone reach"),
    ],
)
def test_what_cannot_be_analysed_is_named(keys, message):
    with pytest.raises(ltbfe.LtbfeError, match=message):
        ltbfe.solve(job(**({"nonlinear": {}} | keys)))


def test_calculix_agrees_on_the_exported_deck(tmp_path):
    keys = PEER | {"model": {"elements": 8}}
    export(read_job(keys), tmp_path / "a.inp")
    assert calculix_ultimate(tmp_path / "a.inp") == pytest.approx(ltbfe.solve(keys).nonlinear.load_factor, rel=0.04)


@pytest.mark.parametrize("steel", ["plastic", "elastic"])
def test_calculix_starts_from_the_residual_stress(tmp_path, steel):
    settings = PEER["nonlinear"] | {"steel": steel, "up_to": 1}
    export(read_job(PEER | {"model": {"elements": 8}, "nonlinear": settings}), deck := tmp_path / "a.inp")
    deck.write_text(deck.read_text().split("*END STEP")[0] + "*EL PRINT, ELSET=PLATES2\nS\n*END STEP\n")
    subprocess.run([program("ccx"), "a"], cwd=tmp_path, capture_output=True, check=True)
    in_flanges = np.loadtxt(tmp_path / "a.dat", skiprows=2, usecols=2).reshape(8, -1)[4]
    # ECCS: from +a at the web to -a at the tips, with a = 0.3 x 235 MPa. The outer points lie at 0.79 a.
    assert np.ptp(in_flanges) == pytest.approx(2 * 0.789 * 70.5, rel=0.05)


@pytest.mark.long
def test_the_steps_are_saved_drawn_and_cleared(tmp_path):
    assert "ultimate" in cli("solve", JOBS / "ultimate.toml", "--out", tmp_path).stdout
    result, steps = ltbfe.Result.load(tmp_path), sorted(tmp_path.glob("steps/*.vtu"))
    assert len(steps) == len(result.nonlinear.path["load_factor"]) == (tmp_path / "steps.pvd").read_text().count(".vtu")
    assert meshio.read(steps[-1]).point_data["plastic_strain"].max() > 0
    result.plot(tmp_path / "a.gif", show="collapse")
    assert all((tmp_path / name).stat().st_size > 20_000 for name in ("a.gif", "path.png", "collapse.png"))
    solve().save(tmp_path)
    assert {path.name for path in tmp_path.rglob("*.*")} == {"a.gif", "result.json", "modes.vtu"}
