"""The design rules against worked examples and independent programs, and what must hold for every code."""

import random
from types import SimpleNamespace

import numpy as np
import pytest
from helpers import along, axial, brace, job, moments, plates, solve, udl

from ltbfe._cache import Cache
from ltbfe.design import aisc360, as4100, csa_s16, en1993, en1993_general, en1995, is800
from ltbfe.design._effective import effective
from ltbfe.design._steps import Bending, Steps
from ltbfe.job import read_job
from ltbfe.sections import Sizes, catalogue, constants, entry, flanged, moduli, named
from ltbfe.theory import OutOfRange

INCH, KSI, KIP_FT = 25.4, 6.894757, 1.355818
AISC = {"units": "us", "design": "AISC360", "material": {"fy": 50}}


@pytest.fixture(autouse=True)
def constants_are_kept(cache=Cache(10**8)):  # noqa: B008
    with cache.in_use():
        yield


def bending(section, fy, young=200_000, gamma=1 / 0.9):
    made = read_job(job(section=section, length=5)).section[0].section()
    return Bending(made, young, fy, made.rounded, gamma)


def value(steps, symbol):
    return next(row.value for row in steps.rows if row.symbol == symbol)


@pytest.mark.parametrize(
    "keys, expected",
    [
        ({"section": "W18x50", "length": 35, "restraints": [brace("L/3"), brace("2L/3")], "loads": [udl(1)]}, 305),
        ({"section": "W18x50", "length": 35, "restraints": [brace()], "loads": [udl(1)]}, 288),
        ({"section": "C15x33.9", "length": 5, "material": {"fy": 36}}, 0.9 * 146),
    ],
    ids=["F.1-2", "F.1-3", "F.2-2"],
)
def test_aiscs_design_examples(keys, expected):
    assert solve(**AISC | keys).design.by_code_factors.mb_rd_kNm / KIP_FT == pytest.approx(expected, rel=0.01)


def test_aiscs_fully_braced_beam_f3_gets_its_cross_sections_resistance():
    result = solve(udl(1), section="W21x48", length=40, restraints=[along("lateral", "twist")], **AISC)
    assert result.design.mb_rd_kNm / KIP_FT == pytest.approx(0.9 * 442, rel=0.01)
    assert "cannot buckle as a member" in result.design.note


def test_aiscs_plate_girder_f15():
    girder = bending(plates(66 * INCH, INCH / 2, 14 * INCH, 2 * INCH), 50 * KSI, 29_000 * KSI)
    steps = aisc360.resistance(girder, 1.25, segment=150 * INCH)
    found = value(steps, "Mn") / KIP_FT, value(steps, "Lp") / INCH, value(steps, "Lr") / INCH
    assert found == pytest.approx((8760, 98.3, 369), rel=0.01)


def test_staads_example_of_csa_s16():
    design = solve(
        section="W310x52", length=7.5, design="CSA-S16", material={"fy": 350, "E": 205_000, "G": 76_920}
    ).design
    assert (design.by_code_factors.mcr_kNm, design.by_code_factors.mb_rd_kNm) == pytest.approx((109.3, 98.38), rel=0.01)


def test_gorencs_example_of_as_4100():
    own = solve(section="360UB50.7", length=5.82, material={"E": 200_000, "G": 80_000}).beam_theory.mcr_kNm
    steps = as4100.resistance(bending("360UB50.7", 300), 1.41, 1.41e6 * own)
    assert steps.resistance / 1e6 == pytest.approx(138, rel=0.01)


def test_the_general_methods_example():
    assert en1993_general.out_of_plane(Steps(), 1.5, 2.0, ("b", "c"), 1) == pytest.approx(1.074, rel=1e-3)


def test_the_effective_section_of_a_slender_web():
    found = effective(bending(plates(1240, 8, 300, 20), 355))
    assert (found.rho_web, found.modulus) == pytest.approx((0.6907, 8.412e6), rel=1e-3)


def test_benoits_example_of_en_1995():
    steps = en1995.resistance(bending({"shape": "rectangle", "h": 200, "b": 50}, 24), 0.8, 14.72 * 50 * 200**2 / 6)
    assert (value(steps, "λrel"), value(steps, "kcrit")) == pytest.approx((1.277, 0.602), rel=1e-3)


def test_the_general_method_gives_a_column_its_buckling_curve():
    """With a stocky strong axis, αult is near the squash load, and the rest is curve c about the weak axis."""
    result = solve(axial(1000), section="HEB300", length=3, design="EC3-general", material={"fy": 235}, supports="fork")
    slenderness = (14_908 * 235 / 1e6 / result.load_factor) ** 0.5
    phi = 0.5 * (1 + 0.49 * (slenderness - 0.2) + slenderness**2)
    assert 1 / result.design.utilisation == pytest.approx(
        14_908 * 235 / 1e6 / (phi + (phi**2 - slenderness**2) ** 0.5), 0.015
    )


def test_the_general_method_finds_a_tapers_weakest_section_and_counts_constant_loads():
    taper = [plates(600, 10, 200, 16, at=0), plates(300, 10, 200, 16, at="100%")]
    keys = {"section": taper, "design": "EC3-general", "material": {"fy": 235}}
    whole, parts = solve(moments(100), **keys).design, solve(moments(40), moments(60, constant=True), **keys).design
    ultimate = next(step["value"] for step in whole.steps if step["symbol"] == "αult")
    assert ultimate == pytest.approx((200 * 16 * 284 + 2.5 * 268**2) * 235 / 100e6, rel=1e-3)
    assert parts.utilisation == pytest.approx(whole.utilisation, rel=1e-4)


def test_a_segment_under_uniform_moment_governs_though_its_moment_is_smaller():
    design = solve(
        {"type": "moment_diagram", "x": [0, 4, 8], "values": [-100, 95, 95]},
        restraints=[brace(4)],
        design="AS4100",
        material={"fy": 300},
    ).design
    assert (design.from_m, design.to_m, design.med_kNm) == pytest.approx((4, 8, 100))
    assert design.utilisation == pytest.approx(design.med_kNm / design.mb_rd_kNm)


def welded(draw):
    h, b = draw.uniform(400, 1600), draw.uniform(180, 450)
    tf = max(b / draw.uniform(10, 44), h / 130)
    bottom = (b, tf) if draw.random() < 0.5 else (b * draw.uniform(0.7, 1.3), tf * draw.uniform(0.8, 1.3))
    return flanged(Sizes(h, h / draw.uniform(50, 190), b, tf, *bottom))


def test_aisc_against_pyaisc360():
    """pyaisc360 is given the section's constants, and works out each limit state itself."""
    from pyaisc360 import chapter_b, chapter_f, materials

    draw, clauses = random.Random(0), set()
    rolled = [name for name in catalogue() if entry(name).family == "W"]
    for number in range(200):
        section = named(draw.choice(rolled)) if number % 4 == 0 else welded(draw)
        s, c, fy, cb = section.sizes, constants(section), draw.choice([36, 50, 65]), draw.uniform(1, 2)
        b, length = Bending(section, 29_000, fy, section.rounded, 1), s.b_top * draw.uniform(3, 45)
        (sxc, sxt), ho, root = b.elastic_moduli, s.h - (s.tf_top + s.tf_bottom) / 2, (29_000 / fy) ** 0.5
        steps = aisc360.resistance(b, cb, segment=length)
        hc, hp = (2 * (s.h / 2 - s.tf_top - s.r - z) for z in (c.zc, moduli(section).plastic_axis))
        properties = {
            "Zx": moduli(section).plastic,
            "Sx": min(sxc, sxt),
            "ry": (c.Iz / c.A) ** 0.5,
            "J": c.It,
            "ho": ho,
        }
        theirs = chapter_f.FlexuralMember(
            SimpleNamespace(**properties, rts=(c.Iz * c.Iw) ** 0.25 / sxc**0.5, Iy=c.Iz, Cw=c.Iw, d=s.h, tf=s.tf_top),
            materials.Steel("", fy, 80, ""),
            Lb=length,
            Cb=cb,
        )
        shape_factor, h_over_tw = properties["Zx"] / properties["Sx"], (s.h - s.tf_top - s.tf_bottom - 2 * s.r) / s.tw
        compact = (
            3.76 * root if s == s.flipped() else min(hc / hp * root / (0.54 * shape_factor - 0.09) ** 2, 5.7 * root)
        )
        slender, kc = hc / s.tw > 5.7 * root, min(max(4 / h_over_tw**0.5, 0.35), 0.76)
        limit = 0.7 * fy if slender else chapter_f.FL_stress(fy, sxt, sxc)
        ratios = s.b_top / 2 / s.tf_top, 0.38 * root, root if s.r else 0.95 * (kc * 29_000 / limit) ** 0.5
        kind = list(chapter_b.FlexuralSlenderness)[sum(ratios[0] > each for each in ratios[1:])]
        common = {"Sxc": sxc, "Sxt": sxt, "hc": hc, "bfc": s.b_top, "tfc": s.tf_top, "tw": s.tw, "lam_w": hc / s.tw}
        common |= dict(zip(("lam_f", "lam_pf", "lam_rf"), ratios, strict=True), flange_class=kind)
        if slender:
            clause, states = "F5", chapter_f.f5_strength(theirs, **common)
        elif s != s.flipped() or hc / s.tw > compact:
            share = s.tf_top * s.b_top**3 / 12 / c.Iz
            clause, states = (
                "F4",
                chapter_f.f4_strength(theirs, **common, Iyc_over_Iy=share, lam_pw=compact, lam_rw=5.7 * root, ho=ho),
            )
        elif ratios[0] > ratios[1]:
            flange = dict(zip(("lam", "lam_pf", "lam_rf"), ratios, strict=True))
            clause, states = "F3", chapter_f.f3_strength(theirs, flange_class=kind, **flange, h_over_tw=h_over_tw)
        else:
            clause, states = "F2", chapter_f.f2_strength(theirs)
        clauses.add(clause)
        # In F4 and F5 pyaisc360 takes kc from hc/tw, where Table B4.1b has h/tw. That differs if the flanges do.
        to_h = kc / min(max(4 / (hc / s.tw) ** 0.5, 0.35), 0.76) if ratios[0] > ratios[2] else 1
        strengths = [state.nominal * (to_h if "LOCAL" in state.limit_state.name else 1) for state in states]
        assert steps.resistance == pytest.approx(min(strengths), rel=5e-3), (number, clause)
        by_shell = aisc360.resistance(b, cb, mcr=1e6 * value(steps, "Mcr"))
        assert by_shell.resistance == pytest.approx(steps.resistance, rel=2e-3)
    assert clauses == {"F2", "F3", "F4", "F5"}


def test_as_4100_against_steelas():
    from steelas.data.io import MemberLibrary, import_section_library
    from steelas.member.member import SteelMember, SteelSection

    draw = random.Random(0)
    names = [name for name in import_section_library(MemberLibrary.OpenSections)["name"] if name[0].isdigit()]
    for _ in range(200):
        section = SteelSection.from_library(MemberLibrary.OpenSections, name := draw.choice(names))
        theirs = SteelMember(section=section, l_eb=draw.uniform(1e3, 12e3), alpha_m=draw.uniform(1, 2.2), sig_figs=8)
        steps = as4100.resistance(
            bending(name.split()[0], section.f_y, gamma=1), theirs.alpha_m, theirs.alpha_m * theirs.M_oa
        )
        assert steps.resistance / 1e6 == pytest.approx(theirs.M_bx, rel=5e-3), name


def test_effective_widths_against_metku():
    from metku.eurocodes.en1993 import en1993_1_5 as metku

    draw, reduced = random.Random(0), 0
    for _ in range(200):
        b = Bending(welded(draw), 210_000, draw.choice([235, 355, 460]), False, 1)
        s, found, epsilon = b.sizes, effective(b), (235 / b.fy) ** 0.5
        outstand, web = (s.b_top - s.tw) / 2, s.h - s.tf_top - s.tf_bottom
        rho = metku.reduction_factor_outstand(
            metku.lambda_p(outstand, s.tf_top, epsilon, metku.buckling_factor_outstand(1))
        )
        strips = [(s.b_bottom, 0, s.tf_bottom), (s.tw + 2 * rho * outstand, s.h - s.tf_top, s.h)]

        def moments_of(parts):
            return [sum(w * (high**n - low**n) / n for w, low, high in parts) for n in (1, 2, 3)]

        area, first, _ = moments_of([*strips, (s.tw, s.tf_bottom, top := s.h - s.tf_top)])
        psi = (s.tf_bottom - first / area) / (top - first / area)
        rho_web = metku.reduction_factor_internal(
            metku.lambda_p(web, s.tw, epsilon, metku.buckling_factor_internal(psi)), psi
        )
        upper, lower = metku.effective_width_internal(web, psi, rho_web)[1]
        area, first, second = moments_of([*strips, (s.tw, top - upper, top), (s.tw, s.tf_bottom, first / area + lower)])
        modulus = (second - first**2 / area) / max(first / area, s.h - first / area)
        assert (found.rho_flange, found.rho_web, found.modulus) == pytest.approx((rho, rho_web, modulus), rel=5e-3)
        reduced += rho_web < 1
    assert reduced > 100


def general(b, mcr):
    place = en1993_general.Place(0, b, 0, 1e6)
    return SimpleNamespace(resistance=1e6 / en1993_general.utilisation([place], 0, mcr and mcr / 1e6)[0])


RULES = {
    "EC3": lambda b, mcr, _: en1993.resistance([b], mcr),
    "EC3-rolled": lambda b, mcr, factor: en1993.resistance([b], mcr, factor**-0.5),
    "EC3-general": lambda b, mcr, _: general(b, mcr),
    "IS800": lambda b, mcr, _: is800.resistance([b], mcr),
    "AISC360": lambda b, mcr, factor: aisc360.resistance(b, factor, mcr),
    "CSA-S16": lambda b, mcr, factor: csa_s16.resistance(b, factor, mcr),
    "AS4100": lambda b, mcr, factor: as4100.resistance(b, factor, mcr),
    "EC5": lambda b, mcr, _: en1995.resistance(b, 1, mcr),
}


@pytest.mark.parametrize("code", RULES)
def test_the_resistance_rises_with_mcr_and_stays_below_it_and_the_cross_sections(code):
    draw, covered = random.Random(1), 0
    for number in range(24):
        section = welded(draw) if number % 2 else named(draw.choice(catalogue()[:600]))
        section = flanged(Sizes(draw.uniform(150, 900), 80)) if code == "EC5" else section
        b, factor = Bending(section, 210_000, draw.choice([235, 355]), section.rounded, 1), draw.uniform(1, 2.5)
        try:
            braced = RULES[code](b, None, factor).resistance
        except OutOfRange:
            continue
        mcr, covered = braced * np.geomspace(0.05, 60, 150), covered + 1
        found = np.array([RULES[code](b, each, factor).resistance for each in mcr.tolist()])
        assert braced <= moduli(section).plastic * b.fy * (1 + 1e-9)
        assert np.all(found <= np.minimum(mcr, braced) * (1 + 1e-9))
        assert np.all(np.diff(found) >= -1e-9 * braced)
    assert covered >= 10
