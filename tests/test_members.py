"""Members other than the plain span, against closed forms (Timoshenko and Gere, 1961, chapters 5 and 6)."""

import numpy as np
import pytest
from helpers import E, G, along, axial, brace, moments, plates, point, solve, udl

from ltbfe import AnalysisError, InputError

MONO = {"h": 600, "tw": 10, "b_top": 250, "tf_top": 20, "b_bottom": 150, "tf_bottom": 15}
GIRDER = {"section": plates(1200, 6, 350, 20), "length": 5}


def column_loads(result, length):
    """Euler's loads about z and y, the torsional load, and the squared polar radius about the shear centre."""
    s = result.section
    polar = (s.Iy_mm4 + s.Iz_mm4) / s.A_mm2 + s.zs_mm**2
    wave = (np.pi / (1e3 * length)) ** 2 * E
    return wave * s.Iz_mm4, wave * s.Iy_mm4, (G * s.It_mm4 + wave * s.Iw_mm6) / polar, polar


def closed_form(result, length, sign=1):
    euler, _, torsional, polar = column_loads(result, length)
    zj = sign * result.section.zj_mm
    return euler * (np.sqrt(torsional * polar / euler + zj**2) + zj) / 1e6


def coupled(flexural, torsional, offset, polar):
    return min(np.roots([1 - offset**2 / polar, -flexural - torsional, flexural * torsional]))


@pytest.mark.parametrize(
    "restraints, which, kind",
    [([], 0, "flexural"), ([along("lateral")], 2, "torsional"), ([along("lateral", "twist")], 1, "flexural")],
)
def test_column_loads(restraints, which, kind):
    length = 8 if kind == "torsional" else 12
    result = solve(axial(1), section=plates(300, 10, 200, 14), length=length, restraints=restraints)
    expected = column_loads(result, length)[which] / 1e3
    assert result.beam_theory.load_factor == pytest.approx(expected, rel=0.002)
    assert result.load_factor == pytest.approx(expected, rel=0.015)  # the web overlaps the flanges: Iy is 1.5 % high
    assert (result.kind, result.mcr_kNm, result.c1) == (kind, 0, None)


def test_flexural_torsional_load_of_a_monosymmetric_column():
    result = solve(axial(1), section=MONO)
    euler, _, torsional, polar = column_loads(result, 8)
    expected = coupled(euler, torsional, result.section.zs_mm, polar) / 1e3
    assert result.beam_theory.load_factor == pytest.approx(expected, rel=0.002)
    assert result.load_factor == pytest.approx(expected, rel=0.015)


def test_flexural_torsional_load_of_a_channel():
    result = solve(axial(1), section=plates(100, 4, 80, 4, shape="channel"), length=3)
    _, major, torsional, polar = column_loads(result, 3)
    about_centre = polar + result.section.ys_mm**2
    expected = coupled(major, torsional * polar / about_centre, result.section.ys_mm, about_centre) / 1e3
    assert result.beam_theory.load_factor == pytest.approx(expected, rel=0.002)
    assert result.load_factor == pytest.approx(expected, rel=0.015)


@pytest.mark.parametrize("force", [400, -400])
def test_beam_column_interaction(force):
    result = solve(moments(), axial(force, constant=True))
    euler, _, torsional, _ = column_loads(result, 8)
    expected = closed_form(result, 8) * np.sqrt((1 - 1e3 * force / euler) * (1 - 1e3 * force / torsional))
    assert result.beam_theory.mcr_kNm == pytest.approx(expected, rel=0.002)
    assert result.mcr_kNm == pytest.approx(expected, rel=0.01)


def test_a_constant_moment_is_left_out_of_the_factor_but_not_out_of_mcr():
    whole, part = solve(), solve(moments(100), moments(150, constant=True))
    assert part.mcr_kNm == pytest.approx(whole.mcr_kNm, rel=1e-6)
    assert part.load_factor == pytest.approx(whole.load_factor - 1.5, rel=1e-6)


def test_timber_rectangle():
    result = solve(section={"shape": "rectangle", "h": 300, "b": 50}, length=6, material={"E": 11200, "G": 700})
    exact = 300 * 50**3 / 3 * (1 - 0.63025 / 6)
    assert result.mcr_kNm == pytest.approx(np.pi * np.sqrt(11200.0 * 3.125e6 * 700 * exact) / 6e9, rel=0.015)


@pytest.mark.parametrize(
    "section, sign",
    [(plates(200, 10, 150, 14, shape="tee", flange=flange), sign) for flange in ("top", "bottom") for sign in (1, -1)]
    + [(plates(300, 9.5, 100, 15, shape="channel", r=15), 1), ("W14x730", 1)],
)
def test_other_shapes_approach_their_closed_forms_as_they_get_long(section, sign):
    results = {length: solve(moments(sign), section=section, length=length) for length in (2.5, 20)}
    short, long = (abs(result.mcr_kNm / closed_form(result, length, sign) - 1) for length, result in results.items())
    assert long < min(short, 0.005)


def test_the_moment_diagram_of_two_spans_comes_from_the_static_solution():
    result = solve(udl(), length=24, restraints=[brace(12, "vertical")])
    x, moment = np.array([result.moment_diagram.x_m, result.moment_diagram.moment_kNm])
    hogging = -np.interp(12, x, moment) / result.load_factor
    assert 0.99 * 180 < hogging < 180  # wL²/8, less a little for shear deformation
    assert result.beam_theory.mcr_kNm / result.beam_theory.load_factor == pytest.approx(180)


def test_a_vertical_spring_shares_the_load_as_its_stiffness_says():
    stiffness = 48 * E * solve().section.Iy_mm4 / 8000**3  # the beam's own, in N/mm = kN/m
    result = solve(point(value=100), restraints=[{"at": 4, "springs": {"vertical": stiffness}}])
    assert result.beam_theory.mcr_kNm / result.beam_theory.load_factor == pytest.approx(100, rel=1e-6)
    assert result.mcr_kNm / result.load_factor == pytest.approx(100, rel=0.035)  # no fillets in Iy, and shear


def test_a_continuous_twist_spring():
    """Mcr² = M0² + EIz k, for one half-wave."""
    result = solve(restraints=[{"from": 0, "to": 8, "springs": {"twist": 4}}], model={"distortion": False})
    expected = np.sqrt(closed_form(result, 8) ** 2 + E * result.section.Iz_mm4 * 4e3 / 1e12)
    assert result.beam_theory.mcr_kNm == pytest.approx(expected, rel=0.001)
    assert result.mcr_kNm == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize(
    "loads, supports, largest",
    [
        ([udl([0, 12])], "fork", 12 * 64 / (9 * np.sqrt(3))),
        ([udl(10, **{"from": 0, "to": 4})], "fork", 9 * 10 * 64 / 128),
        ([{"type": "moment", "value": 80, "at": 2}], "fork", 60),
        ([{"type": "self_weight"}], "fork", 90.68 * 9.80665e-3 * 8),
        ([udl()], "clamped", 640 / 12),
        ([point(8)], "cantilever", 80),
    ],
)
def test_each_load_gives_the_moment_of_statics_and_the_factor_of_beam_theory(loads, supports, largest):
    result = solve(*loads, supports=supports, model={"distortion": False})
    assert result.mcr_kNm / result.load_factor == pytest.approx(largest, rel=2e-4)
    assert result.load_factor == pytest.approx(result.beam_theory.load_factor, rel=0.015)


def test_a_channel_is_loaded_through_its_shear_centre():
    result = solve(udl(), section=plates(300, 9.5, 100, 15, shape="channel"), length=6)
    x, y, z = result.points.T
    flange = result._fields.stress[np.isclose(x, 3000) & (z == z.max()) & (y > 0), 0]
    assert np.ptp(flange) < 0.02 * abs(flange.mean())  # torsion would add warping stresses


def test_end_plates_hold_warping_by_their_torsional_stiffness():
    plain, fixed = solve().mcr_kNm, solve(supports="warping-fixed").mcr_kNm
    thin, thick = (solve(stiffeners=[{"at": x, "t": t} for x in (0, 8)]) for t in (10, 30))
    assert plain < thin.mcr_kNm < thick.mcr_kNm < fixed
    assert thick.mcr_kNm == pytest.approx(thick.beam_theory.mcr_kNm, rel=0.01)


def test_a_stepped_beam_lies_between_its_two_sections():
    small, large = plates(500, 10, 200, 12), plates(500, 10, 250, 20)
    stepped = solve(section=[small | {"at": 3}, large | {"at": 3}], model={"distortion": False})
    assert solve(section=small).mcr_kNm < stepped.mcr_kNm < solve(section=large).mcr_kNm
    assert stepped.mcr_kNm == pytest.approx(stepped.beam_theory.mcr_kNm, rel=0.01)


def test_holding_one_flange_is_weaker_than_holding_the_section_and_the_gap_is_explained():
    def seated(on):
        held = [{"at": x, "fix": ["vertical", "lateral", "twist"] + ["axial"] * (x == 0), "on": on} for x in (0, 8)]
        return solve(udl(height="top"), supports="none", restraints=held)

    assert seated("section").mcr_kNm == pytest.approx(solve(udl(height="top")).mcr_kNm, rel=1e-9)
    assert seated("bottom_flange").mcr_kNm < 0.8 * seated("section").mcr_kNm
    assert "not traced: a restraint on one flange" in seated("bottom_flange").warnings[-1]


def test_a_deck_gives_lateral_distortional_buckling():
    result = solve(moments(-100), restraints=[along("lateral", "twist", on="top_flange")])
    assert (result.kind, result.beam_theory) == ("lateral-distortional", None)


def test_the_member_mode_is_the_same_whether_searched_for_or_counted_up_to():
    found, counted = solve(**GIRDER), solve(**GIRDER, model={"modes": 45, "elements": 50})
    assert found.modes[0].kind == "local"
    assert "Local buckling comes first" in found.warnings[0]
    kinds = [mode.kind == "local" for mode in counted.modes]
    assert kinds.index(False) >= 28
    assert found.mcr_kNm == pytest.approx(counted.modes[kinds.index(False)].mcr_kNm, rel=1e-3)


@pytest.mark.parametrize("length", [2.5, 5, 10])
@pytest.mark.parametrize("load", [point("25%"), udl(height="top")])
def test_a_web_that_has_buckled_in_shear_never_lifts_mcr_above_beam_theory(length, load):
    result = solve(load, **GIRDER | {"length": length})
    assert result.modes[0].load_factor <= result.load_factor < result.beam_theory.load_factor
    assert result.load_factor > 0.5 * result.beam_theory.load_factor
    assert any("mixed with local buckling" in warning for warning in result.warnings)


def test_tolerance_refines_and_its_estimate_covers_the_error():
    load = {"type": "pattern", "name": "point_two_moments", "ratio": 1.4}
    result, finer = (solve(load, model={"tolerance": tolerance}) for tolerance in (1e-3, 1e-4))
    assert solve(load).mesh.dofs < result.mesh.dofs < finer.mesh.dofs
    assert abs(result.mcr_kNm / finer.mcr_kNm - 1) < result.mesh.estimated_error < 1e-3
    assert "not reached" in solve(model={"tolerance": 1e-6, "max_dofs": 12_000}).warnings[0]


@pytest.mark.parametrize(
    "left, right, free",
    [
        ("axial lateral twist", "lateral", "up and down"),
        ("axial vertical lateral twist", "lateral", "rotate in its plane about x = 0 m"),
        ("axial vertical twist", "vertical", "move sideways"),
        ("axial vertical twist", "vertical lateral", "swing sideways about x = 8 m"),
        ("axial vertical lateral", "vertical lateral", "twist about its length"),
        ("vertical lateral twist", "vertical lateral", "slide along"),
    ],
)
def test_a_mechanism_is_refused_by_name(left, right, free):
    with pytest.raises(InputError, match=f"mechanism.*{free}"):
        solve(supports="none", restraints=[{"at": 0, "fix": left.split()}, {"at": 8, "fix": right.split()}])


@pytest.mark.parametrize(
    "loads, restraints, message",
    [
        ([moments(), moments(400, constant=True)], [], "constant loads already buckle the beam, at 0.69"),
        ([axial(-100)], [], "never buckle"),
        ([moments()], [along("lateral", height="top")], "never buckle this beam as a member.*locally"),
    ],
)
def test_loads_without_a_factor_get_a_clear_message(loads, restraints, message):
    with pytest.raises(AnalysisError, match=message):
        solve(*loads, restraints=restraints)


def test_mcr_above_the_plastic_moment_is_flagged():
    assert "plastic moment of 515.6" in solve(length=4, material={"fy": 235}).warnings[0]
    assert solve(material={"fy": 235}).warnings == []
