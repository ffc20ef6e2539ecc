"""Built-up and cold-formed sections, the wider catalogue, and loads out of the plane."""

import math

import numpy as np
import pytest
from helpers import E, G, calculix, cli, job, moments, plates, point, solve, udl
from members import KINDS, member

import ltbfe
from ltbfe.job import read_job
from ltbfe.output.export import export
from ltbfe.sections import catalogue, find, matching

WELDED = plates(500, 10, 200, 16)
DECKS = {
    "capped": job(point(6, height="top"), section="W24x68+C15x33.9", length=12, model={"fillets": False}),
    "cover plate": job(
        udl(height="top"), section=WELDED, cover_plates=[{"on": "top", "b": 180, "t": 10, "from": 2, "to": 6}]
    ),
    "sine web": job(section=plates(500, 3, 200, 12), length=5, corrugation={"wavelength": 500, "depth": 60}),
    "eccentric": job(point(4, height="top", y=60), section=WELDED),
}


@pytest.mark.parametrize("name", DECKS)
def test_calculix_agrees(name, tmp_path):
    export(read_job(DECKS[name]), tmp_path / "a.inp")
    assert calculix(tmp_path / "a.inp") == pytest.approx(ltbfe.solve(DECKS[name]).load_factor, rel=0.03)


def test_the_twist_under_a_central_torque_is_warping_theorys():
    result = solve(moments(), {"type": "torque", "value": 1, "at": 4})
    c = result.section
    a = math.sqrt(E * c.Iw_mm6 / (G * c.It_mm4))
    assert result.deflection.twist_rad == pytest.approx(
        1e6 / (2 * G * c.It_mm4) * (4000 - a * math.tanh(4000 / a)), 0.02
    )
    assert any("not its capacity" in warning for warning in result.warnings)


@pytest.mark.parametrize("seed", range(4))
def test_a_mirrored_section_under_mirrored_loads_has_the_same_factor(seed):
    top, bottom, lip, y = np.random.default_rng(seed).uniform([40, -90, 10, -40], [90, 90, 40, 40]).tolist()

    def factor(side):
        line = [(side * bottom, 0), (0, 0), (0, 200), (side * top, 200), (side * top, 200 - lip)]
        section = {"plates": [{"from": a, "to": b, "t": 5} for a, b in zip(line, line[1:], strict=False)]}
        sideways = point(2, 0.3 * side, direction="sideways")
        return solve(udl(height="top", y=side * y), sideways, section=section, length=5).load_factor

    assert factor(-1) == pytest.approx(factor(1), rel=1e-5)


def test_a_vanishing_cover_plate_or_corrugation_leaves_the_plain_beam():
    plain = solve(section=WELDED).mcr_kNm
    covered = solve(section=WELDED, cover_plates=[{"on": "top", "b": 150, "t": 0.01, "from": 2, "to": 6}])
    folded = solve(section=WELDED, corrugation={"flat": 600, "run": 400, "depth": 0.1})
    assert (covered.mcr_kNm, folded.mcr_kNm) == pytest.approx((plain, plain), rel=5e-3)


@pytest.mark.parametrize("seed", range(4))
def test_a_typed_diagram_equals_the_loads_that_make_it(seed):
    x, force, left, right = np.random.default_rng(seed).uniform([1, 20, -80, -80], [7, 90, 80, 80]).tolist()
    under = force * x * (8 - x) / 8 + left + (right - left) * x / 8
    typed = solve({"type": "moment_diagram", "x": [0, x, 8], "values": [left, under, right], "height": "top"})
    assert typed.load_factor == pytest.approx(solve(point(x, force, "top"), moments(left, right)).load_factor, 1e-6)


@pytest.mark.parametrize("seed", range(2 * len(KINDS)))
def test_members_of_every_kind_solve(seed):
    result = ltbfe.solve(member(seed))
    assert result.load_factor >= result.modes[0].load_factor > 0
    if result.beam_theory and not result.warnings:
        assert result.load_factor == pytest.approx(result.beam_theory.load_factor, rel=0.05)


@pytest.mark.parametrize(
    "typed, name",
    {
        "W200x46": "W200x46.1", "UPE 200": "UPE200", "200x100x5.0 RHS": "RHS200x100x5", "SHS 100x5": "SHS100x100x5",
        "HSS 10 x 3 1/2 x 1/4": "HSS10x3-1/2x1/4", "200x90x30 PFC": "PFC200x90x30", "ismb 250": "ISMB250",
        "360 UB 50.7": "360UB50.7", "UNP 200": "UPN200", "w24x68 + c15x33.9": "W24x68+C15x33.9", "INP200": "IPN200",
        "NPB 400x180x66.3": "NPB400x180x66.31", "S12x31,8": "S12x31.8",
    }.items(),
)  # fmt: skip
def test_names_as_each_country_types_them(typed, name):
    assert find(typed) == name


def test_every_name_is_its_own_and_a_near_one_is_no_match():
    assert all(find(name) == name for name in catalogue())
    assert not any(name.startswith(("WT", "WPB")) for name in matching("W*"))
    for name in ("RHS200x100x6", "W18x51", "IPE201", "W24x104+C8x11.5"):
        with pytest.raises(ltbfe.InputError):
            find(name)


def test_one_section_is_shown_with_its_source():
    assert all(word in cli("sections", "ISMB 250").stdout for word in ("14.1%", "Wpl", "IS 808"))
