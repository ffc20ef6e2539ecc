"""The published formulas, and what the papers found with them."""

import numpy as np
import pytest
from helpers import E, G, along, axial, brace, job, moments, pattern, plates, point, solve, udl

from ltbfe.job._loads import PATTERNS
from ltbfe.theory import Diagram, OutOfRange, c1, pattern_diagram
from ltbfe.theory._patterns import recognise

FIXED = "lateral-warping-fixed"


@pytest.mark.parametrize(
    "method, name, ratio, arguments, expected",
    [
        ("salvadori", "end_moments", -0.25, (), 1.75 + 0.2625 + 0.01875),
        ("salvadori", "end_moments", -1, (), 2.3),
        ("austin", "end_moments", 0.5, (), 1.25),
        ("csa_s16_01", "end_moments", -1, (), 2.5),
        ("csa_s16_01", "udl_two_moments", 0, (), 1),
        ("aashto_2007", "end_moments", 0, (), 1.75),
        ("aashto_2007", "udl_two_moments", 1, (), 1),
        ("aashto_2007", "udl_one_moment", 1, (), 1.75),
        ("kirby_nethercot", "point_two_moments", 1, (), 2),
        ("aisc", "udl_two_moments", 1.35, (), 12.5 / (2.5 + (6 * 0.225 + 4 * 0.15) / 1.35)),
        ("aisc_2005", "udl_two_moments", 1.35, (), 3),
        ("bs5950", "point_two_moments", 0, (), 1 / 0.85),
        ("wong_driver", "point_two_moments", 0, (), 4 / np.sqrt(10)),
        ("serna", "udl_two_moments", 1, (0.5,), 1.911),
        ("serna", "end_moments", 1, (0.5,), 1),
        ("lim", "end_moments", -1, (0.5, 0.5), 1 / np.sqrt(0.18)),
        ("lim", "end_moments", 1, (1, 0.5), 1 / np.sqrt(0.8)),
        ("clark_hill", "udl_two_moments", 1, (), 2.52),
        ("nethercot_trahair", "point_at", 0.75, (), 1.44),
        ("nethercot_rockey", "two_points", 0.25, (), 1.0625),
        ("nethercot_rockey", "point_two_moments", 0, (0.5, 1), 1.916 - 0.426 + 1.851),
        ("nayak", "end_moments", -1, (), 1 / 0.36),
        ("ec5", "udl_two_moments", 0, (), 1 / 0.9),
        ("eccs", "end_moments", 0, (), (1.77, 0, 0.885)),
        ("is800", "end_moments", -0.25, (0.5,), (2.609, 0, 1.957)),
        ("is800", "end_moments", 0.125, (), (1.721, 0, 0.958)),
        ("is800", "two_points", 0.25, (), (1.046, 0.43, 1.12)),
    ],
)
def test_a_formula_alone(method, name, ratio, arguments, expected):
    diagram = pattern_diagram(name, ratio)
    mirrored = Diagram(lambda x: -7 * diagram(1 - x / 3), 3 * (1 - diagram.breaks))
    for each in (diagram, mirrored):
        assert getattr(c1, method)(each, *arguments) == pytest.approx(expected, abs=5e-4)


@pytest.mark.parametrize("name", PATTERNS)
def test_a_diagram_gives_its_pattern_back(name):
    assert recognise(pattern_diagram(name, 0.4))[name] == pytest.approx(0.4)


@pytest.mark.parametrize("name", [name for name in PATTERNS[1:] if "moment" in name])
def test_a_ratio_of_one_is_the_fixed_end_moment(name):
    x = (np.arange(6000) + 0.5) / 6000
    moment = pattern_diagram(name, 1)(x)
    assert abs(np.mean(moment * x)) < 1e-6 * np.abs(moment).max()  # so the right end does not rotate


@pytest.mark.parametrize("method", ["salvadori", "lim", "trahair", "clark_hill", "nayak", "eccs", "is800", "ec5"])
def test_outside_its_range_a_method_says_so(method):
    with pytest.raises(OutOfRange):
        getattr(c1, method)(Diagram.through([0, 1, 3, 4], [0, 5, 2, 1]))


@pytest.mark.parametrize("supports", ["fork", "warping-fixed", "lateral-fixed", FIXED])
def test_ritz_converges_to_beam_theory(supports):
    result = solve(point(2.2, 30), udl([4, 0]), moments(0, -40), supports=supports)
    assert result.methods.ritz.mcr_kNm == pytest.approx(result.beam_theory.mcr_kNm, rel=0.002)


def test_aisc_is_unsafe_for_a_central_load_near_fixed_ends():
    """Wong and Driver (2010), type 4: for 0.6 < β < 1.1."""
    ratios = {
        beta: solve(pattern("point_two_moments", beta), length=16).methods.aisc.ratio_to_shell
        for beta in (0, 0.7, 0.85, 1)
    }
    assert ratios.pop(0) < 1
    assert 1.01 < ratios[0.7] < ratios[0.85] < ratios[1]
    assert ratios[1] == pytest.approx(1.923 / 1.702, rel=0.01)  # over Serna's Table 7


@pytest.mark.parametrize("name, ratio", [("udl_two_moments", 0), ("udl_two_moments", 1), ("point_two_moments", 1)])
def test_aisc_is_unsafe_for_k_of_a_half(name, ratio):
    """Serna et al. (2006), section 4.2."""
    result = solve(pattern(name, ratio), supports=FIXED, length=16)
    assert result.methods.aisc.ratio_to_shell > 1.15
    assert not result.methods.wong_driver.applicable
    assert result.methods.wong_driver.note == "for k = kw = 1 only"


@pytest.mark.parametrize("name, jump", [("udl_one_moment", 0.69), ("point_one_moment", 0.89)])
def test_csa_s16_01_jumps_where_the_beam_does_not(name, jump):
    before, after = (solve(pattern(name, ratio)) for ratio in (jump - 0.01, jump))
    assert (before.methods.csa_s16_01.c1, after.methods.csa_s16_01.c1) == pytest.approx((1, 1.75))
    assert after.c1 == pytest.approx(before.c1, rel=0.02)


def test_csa_s16_01_is_up_to_75_per_cent_high_on_type_10():
    method = solve(pattern("two_points", 0.01), length=16, restraints=[brace()]).methods.csa_s16_01
    assert method.ratio_to_shell == pytest.approx(1.75, rel=0.01)


def test_the_governing_segment_of_a_braced_beam_is_reported():
    result = solve(moments(100, 0), length=12, restraints=[{"at": 4, "fix": ["lateral"], "height": "top"}])
    basic = solve().beam_theory.mcr_kNm  # of the 8 m segment, whose largest moment is 2/3 of the beam's
    assert result.methods.salvadori.c1 == pytest.approx(1.75)
    assert result.methods.salvadori.mcr_kNm == pytest.approx(1.75 * basic * 1.5, rel=1e-4)
    assert "segment 4 to 12 m" in result.methods.salvadori.note
    assert result.c1 is None


def test_the_three_factor_formulas_allow_for_height_and_monosymmetry():
    result = solve(udl(height=120), section={"h": 600, "tw": 10, "b_top": 250, "b_bottom": 150, "tf": 20})
    s = result.section
    euler = np.pi**2 * E * s.Iz_mm4 / 8000**2
    approximate = 0.8 * (2 * 250**3 / (250**3 + 150**3) - 1) * 580 / 2
    for name, factor, offset in (
        ("eccs", 1.12, 0.45 * 120 - 0.525 * s.zj_mm),
        ("is800", 1.132, 0.459 * 120 - 0.525 * approximate),
    ):
        expected = factor * euler * (np.sqrt(s.Iw_mm6 / s.Iz_mm4 + G * s.It_mm4 / euler + offset**2) - offset)
        assert result.methods[name].mcr_kNm == pytest.approx(expected / 1e6)
    assert result.methods.aisc.note == "ignores load height and monosymmetry"


@pytest.mark.parametrize(
    "keys, why",
    [
        (job(point(8), supports="cantilever"), "an end of the beam"),
        (job(moments(), axial()), "axial force"),
        (job(moments(-1), restraints=[along("lateral", height="top")]), "continuous"),
        (job(restraints=[{"at": 4, "fix": ["lateral"], "height": "bottom"}]), "not a full brace"),
        (job(section=[plates(400, 10, 200, 16, at=0), plates(500, 10, 200, 16, at=8)]), "section varies"),
    ],
)
def test_no_formula_is_applied_to_a_beam_that_it_was_not_made_for(keys, why):
    methods = solve(*keys.pop("loads"), **keys).methods
    assert all(not m.applicable and m.mcr_kNm is None and why in m.note for m in methods.values())
