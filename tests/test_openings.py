import numpy as np
import pytest
from helpers import JOBS, brace, job, plates, point, solve, udl
from hypothesis import given, settings
from hypothesis import strategies as st

import ltbfe
from ltbfe._quad9 import squareness
from ltbfe.job import read_keys
from ltbfe.shell import Material, PlateMesh, Shell

BEAM = {"section": plates(500, 10, 200, 16), "length": 5}


def circle(at=2, diameter=300, **more):
    return {"shape": "circle", "at": at, "diameter": diameter, **more}


@pytest.mark.parametrize("name", ["cellular", "castellated", "service_hole"])
def test_the_default_mesh_is_converged(name):
    keys = read_keys(JOBS / f"{name}.toml") | {"restraints": []}
    if name == "castellated":
        keys["section"]["tw"] = 9
    normal, fine = ltbfe.solve(keys), ltbfe.solve(keys | {"model": {"mesh": "fine"}})
    assert normal.mcr_kNm == pytest.approx(fine.mcr_kNm, rel=0.01)
    assert "ignores" in normal.methods.aisc.note
    assert "openings" in normal.methods.aisc.note
    assert "Beam theory and the formulas ignore the openings." in normal.warnings


def test_a_shrinking_opening_tends_to_the_plain_beam():
    plain = solve(**BEAM).mcr_kNm
    losses = [1 - solve(**BEAM, openings=[circle(diameter=d)]).mcr_kNm / plain for d in (400, 150, 5)]
    assert losses[0] > 3 * losses[1] > 0
    assert abs(losses[2]) < 0.001
    through = solve(point(2), **BEAM, openings=[circle(diameter=5)])  # a load right at the hole
    assert through.mcr_kNm == pytest.approx(solve(point(2), **BEAM).mcr_kNm, rel=0.002)


def test_web_posts_buckle_locally_and_the_member_mode_is_still_found():
    result = ltbfe.solve(JOBS / "castellated.toml")
    assert result.modes[0].kind == "local" != result.kind
    assert result.modes[0].load_factor < result.load_factor < result.beam_theory.load_factor
    x, y, z = result.points[np.argmax(np.linalg.norm(result.shape(1), axis=1))]
    assert y == 0
    assert abs(z) < 200
    assert min(abs(x - post) for post in (800, 3200)) < 150  # the posts with most shear


def test_openings_go_with_tapers_restraints_and_rigid_sections():
    section = [plates(400, 10, 200, 16, at=0), plates(600, 10, 200, 16, at=5)]
    keys = {"section": section, "length": 5, "restraints": [brace(2)], "openings": [circle(2, 250), circle(4)]}
    free, rigid = (solve(udl(), **keys, model={"distortion": flag}) for flag in (True, False))
    assert free.mcr_kNm < rigid.mcr_kNm
    assert rigid.mcr_kNm == pytest.approx(rigid.beam_theory.mcr_kNm, rel=0.03)


@pytest.mark.parametrize(
    "keys, reason",
    [
        ({"openings": [circle(), circle(2.2)]}, "openings.1.*overlap"),
        ({"openings": [circle(count=3, spacing=250)]}, "overlap"),
        ({"openings": [circle(diameter=480)]}, "cuts the top flange"),
        ({"openings": [circle(height=-100)]}, "cuts the bottom flange"),
        ({"openings": [circle(0.1)]}, "cuts the end"),
        ({"openings": [circle(count=9, spacing=600)]}, "cuts the end"),
        ({"openings": [circle()], "stiffeners": [{"at": 2.1, "t": 10}]}, "cuts the stiffener at 2.1 m"),
        ({"openings": [circle(count=2)]}, "openings.0.spacing: is missing"),
    ],
)
def test_openings_that_do_not_fit_are_refused(keys, reason):
    with pytest.raises(ltbfe.InputError, match=reason):
        solve(**BEAM, **keys)


@st.composite
def openings(draw):
    """Up to three along a 2.5 m beam, from tiny to as near to the flanges, ends and each other as is allowed."""
    found, x, area = [], 0, 0.0
    for _ in range(draw(st.integers(1, 3))):
        shape, depth = draw(st.sampled_from(["circle", "rectangle", "hexagon"])), draw(st.integers(4, 466))
        length = depth if shape == "circle" else draw(st.integers(int(0.62 * depth) + 1, 700))
        x += draw(st.sampled_from([11, 40, 130])) + length
        room = (466 - depth) // 2
        opening = {"shape": shape, "at": (x - length / 2) / 1e3, "height": draw(st.integers(-room, room))}
        radius = {"circle": depth / 2, "hexagon": 0}.get(shape, draw(st.integers(0, min(length, depth) // 2)))
        opening |= {"diameter": depth} if shape == "circle" else {"length": length, "depth": depth}
        found.append(opening | ({"radius": radius} if shape == "rectangle" else {}))
        area += length * depth - (depth**2 / np.sqrt(12) if shape == "hexagon" else (4 - np.pi) * radius**2)
    return found, area


@settings(max_examples=8)
@given(openings())
def test_any_valid_openings_get_a_valid_mesh_and_a_result(drawn):
    found, area = drawn
    result = ltbfe.solve(job(point(1.25), **BEAM | {"length": 2.5}, openings=found))
    PlateMesh(result.points, result.cells)  # flat, upright and in one piece
    web = result.cells[result._fields.part == 0]
    assert np.abs(squareness(result.points[web][..., ::2])).min() > 0.01
    meshed = Shell(result.points, web, 1, Material(1)).nodal_areas.sum()
    assert 2500 * 484 - meshed == pytest.approx(area, rel=0.002, abs=5)  # a pinhole may get straight sides
    assert 0 < result.modes[0].mcr_kNm < 1.01 * result.beam_theory.mcr_kNm
    # Far above the first local mode, Mcr is that of smooth shapes: an upper bound, in which no hole's edge can bend.
    assert result.mcr_kNm < (1.02 if result.unmixed else 1.01) * result.beam_theory.mcr_kNm


def test_a_support_beside_an_opening_gives_the_right_moment_diagram():
    keys = {"length": 16, "restraints": [brace(8, "vertical")]}
    plain, holed = solve(udl(), **keys), solve(udl(), **keys, openings=[circle(8.02, 60)])
    assert holed.mcr_kNm / holed.load_factor == pytest.approx(plain.mcr_kNm / plain.load_factor, rel=0.002)
