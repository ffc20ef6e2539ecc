"""Design resistance against calculations written out from the codes' clauses."""

import re
from math import sqrt

import pytest
from helpers import axial, moments, plates, solve

# Wpl of the rolled sections is from Euronorm tables; of the welded ones, b tf (h - tf) + tw (h - 2 tf)² / 4.
HEB300, IPE500 = ("HEB300", 1869e3), ("IPE500", 2194e3)
SQUAT = plates(400, 10, 240, 20), 240 * 20 * 380 + 10 * 360**2 / 4
DEEP = plates(600, 12, 200, 20), 200 * 20 * 580 + 12 * 560**2 / 4


def design(section, code, *loads, fy=275, length=6, **more):
    return solve(*loads, section=section, length=length, material={"fy": fy}, design={"code": code, **more})


@pytest.mark.parametrize(
    "code, beam, curve, alpha, gamma",
    [
        ("EC3", HEB300, "a", 0.21, 1),
        ("EC3", IPE500, "b", 0.34, 1),
        ("EC3", SQUAT, "c", 0.49, 1),
        ("EC3", DEEP, "d", 0.76, 1),
    ]
    + [("IS800", IPE500, "a", 0.21, 1.1), ("IS800", DEEP, "c", 0.49, 1.1)],
)
def test_general_case(code, beam, curve, alpha, gamma):
    """EN 1993-1-1 Eqs. 6.55 and 6.56, and IS 800:2007 8.2.2."""
    section, modulus = beam
    result = design(section, code)
    by_code = result.methods["is800" if code == "IS800" else "eccs"].mcr_kNm
    assert (result.design.curve, result.design.section_class) == (curve, 1)
    for steps, mcr in ((result.design, result.mcr_kNm), (result.design.by_code_factors, by_code)):
        slenderness = sqrt(modulus * 275 / (mcr * 1e6))
        phi = 0.5 * (1 + alpha * (slenderness - 0.2) + slenderness**2)
        chi = 1 / (phi + sqrt(phi**2 - slenderness**2))
        expected = slenderness, phi, chi, chi * modulus * 275 / gamma / 1e6
        assert (steps.slenderness, steps.phi, steps.reduction_factor, steps.mb_rd_kNm) == pytest.approx(
            expected, rel=3e-4
        )


@pytest.mark.parametrize(
    "beam, curve, alpha", [(HEB300, "b", 0.34), (IPE500, "c", 0.49), (SQUAT, "c", 0.49), (DEEP, "d", 0.76)]
)
def test_rolled_section_case(beam, curve, alpha):
    """EN 1993-1-1 Eqs. 6.57 and 6.58, with ψ = 0.5."""
    section, modulus = beam
    result = design(section, "EC3-rolled", moments(100, 50), gamma_M1=1.05)
    slenderness = sqrt(modulus * 275 / (result.mcr_kNm * 1e6))
    phi = 0.5 * (1 + alpha * (slenderness - 0.4) + 0.75 * slenderness**2)
    chi = 1 / (phi + sqrt(phi**2 - 0.75 * slenderness**2))
    f = 1 - 0.5 * (1 - 1 / (1.33 - 0.33 * 0.5)) * (1 - 2 * (slenderness - 0.8) ** 2)
    assert result.design.curve == curve
    assert result.design.mb_rd_kNm == pytest.approx(chi / f * modulus * 275 / 1.05 / 1e6, rel=3e-4)


def test_a_short_beam_keeps_its_full_resistance_and_a_long_one_stays_below_mcr():
    assert design("HEB300", "EC3-rolled", length=2).design.mb_rd_kNm == pytest.approx(1869 * 0.275, rel=3e-4)
    long = design("HEB100", "EC3-rolled", fy=460, length=15)
    assert long.design.mb_rd_kNm == pytest.approx(long.mcr_kNm)


def test_class_3_uses_the_elastic_modulus():
    """HEA 300 in S355: c/t = (300 - 8.5 - 54)/2/14 = 8.48, between 10ε = 8.14 and 14ε."""
    steps = design("HEA300", "EC3", fy=355).design
    assert (steps.section_class, steps.class_by) == (3, "flange")
    assert steps.W_mm3 == pytest.approx(1260e3, rel=5e-4)


def test_is800_caps_the_strength_and_the_slenderness_by_the_elastic_modulus():
    section = {"h": 150, "tw": 3, "tf": 4.6, "b_top": 70, "b_bottom": 30}
    result = design(section, "IS800", fy=250, length=3)
    elastic = result.section.Iy_mm4 / (75 + 40 * 4.6 * 72.7 / 882.4)
    assert result.design.W_mm3 == pytest.approx(1.2 * elastic)
    assert result.design.slenderness == pytest.approx(sqrt(1.2 * elastic * 250 / result.mcr_kNm / 1e6))


def test_the_class_is_that_of_the_flange_in_compression():
    section = {"h": 400, "tw": 12, "b_top": 200, "tf_top": 20, "b_bottom": 400, "tf_bottom": 10}
    assert design(section, "EC3").design.section_class == 1
    hogging = design(section, "EC3", moments(-1)).design
    assert (hogging.section_class, hogging.class_by, hogging.width_over_thickness) == (4, "flange", pytest.approx(19.4))


def test_a_slender_web_gets_no_resistance_by_is800_and_keeps_its_mcr():
    result = design(plates(900, 6, 250, 20), "IS800", length=12)
    assert re.search("no design check.*class 4.*web", result.warnings[0])
    assert (result.design.mb_rd_kNm, result.design.passes) == (None, None)
    assert result.mcr_kNm == solve(section=plates(900, 6, 250, 20), length=12).mcr_kNm


def test_a_beam_column_gets_no_resistance():
    assert "axial force" in design("IPE500", "EC3", moments(), axial()).design.note


def test_is800_has_its_own_limits_for_a_stem_and_a_channels_web():
    """Table 2: a stem's D/t may be 8.4ε, 9.4ε and 18.9ε, and a channel's web 42ε in every class."""

    def section_class(section, moment=1):
        return design(section, "IS800", moments(moment), fy=250).design.get("section_class")

    stems = [section_class(plates(h, 10, 100, 10, shape="tee"), -1) for h in (83, 93, 188, 190)]
    assert stems == [1, 2, 3, None]
    assert [section_class(plates(h, 5, 60, 10, shape="channel")) for h in (228, 232)] == [1, None]
