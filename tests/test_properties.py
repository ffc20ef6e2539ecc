"""What must hold for any beam."""

import pytest
from helpers import brace, moments, plates, point, solve, udl
from hypothesis import given
from hypothesis import strategies as st

SUPPORTS = st.sampled_from(["fork", "warping-fixed", "lateral-fixed", "lateral-warping-fixed"])
HEIGHTS = st.integers(-500, 500)
SHARES = st.integers(5, 95).map(lambda n: n / 100)


@st.composite
def sections(draw):
    sizes = {
        "h": (250, 500),
        "tw": (9, 14),
        "b_top": (120, 220),
        "b_bottom": (120, 220),
        "tf_top": (12, 22),
        "tf_bottom": (12, 22),
    }
    return {key: draw(st.integers(*limits)) for key, limits in sizes.items()} | {"r": draw(st.sampled_from([0, 15]))}


BEAMS = st.fixed_dictionaries({"section": sections(), "length": st.integers(8, 14), "supports": SUPPORTS})


@given(BEAMS, SHARES, HEIGHTS, st.integers(-40, 40))
def test_mirroring(beam, share, height, end):
    x, length = share * beam["length"], beam["length"]
    one = solve(point(x, 20, height), udl([0, 5], height, to=x), moments(end, 0), **beam)
    other = solve(point(length - x, 20, height), udl([5, 0], height, **{"from": length - x}), moments(0, end), **beam)
    assert one.mcr_kNm == pytest.approx(other.mcr_kNm, rel=1e-6)


@given(BEAMS, HEIGHTS)
def test_turning_upside_down(beam, height):
    s = beam["section"]
    flipped = s | {"b_top": s["b_bottom"], "b_bottom": s["b_top"], "tf_top": s["tf_bottom"], "tf_bottom": s["tf_top"]}
    other = solve(udl(-10, -height), **beam | {"section": flipped})
    assert solve(udl(10, height), **beam).mcr_kNm == pytest.approx(other.mcr_kNm, rel=1e-6)


@given(BEAMS, SHARES, HEIGHTS, st.sampled_from([1e-6, 1e-3, 37, 1e6]))
def test_scaling_the_loads(beam, share, height, scale):
    plain, scaled = (solve(point(f"{100 * share}%", 20 * s, height), moments(-10 * s), **beam) for s in (1, scale))
    assert scaled.mcr_kNm == pytest.approx(plain.mcr_kNm, rel=1e-6)
    assert scaled.load_factor * scale == pytest.approx(plain.load_factor, rel=1e-6)


@given(BEAMS, SHARES, HEIGHTS)
def test_changing_units(beam, share, height):
    x, kip, foot = share * beam["length"], 4.4482216152605, 0.3048
    springs = {"at": "50%", "springs": {"lateral": 50, "twist": 8}}
    si = solve(point(x, 20, height), udl(3), moments(-10), **beam, restraints=[springs])
    us = solve(
        point(x / foot, 20 / kip, height / 25.4),
        udl(3 * foot / kip),
        moments(-10 / kip / foot),
        units="us",
        section={key: size / 25.4 for key, size in beam["section"].items()},
        length=f"{beam['length'] * 1000} mm",
        supports=beam["supports"],
        material={"E": "210 GPa"},
        restraints=[springs | {"springs": {"lateral": 50 * foot / kip, "twist": 8 / kip / foot}}],
    )
    assert (us.mcr_kNm, us.load_factor) == pytest.approx((si.mcr_kNm, si.load_factor), rel=1e-6)


@given(BEAMS, SHARES, st.booleans(), st.lists(HEIGHTS, min_size=4, max_size=4, unique=True))
def test_raising_a_load_never_raises_mcr(beam, share, spread, heights):
    loads = [udl(10, height) if spread else point(f"{100 * share}%", 10, height) for height in sorted(heights)]
    results = [solve(load, **beam) for load in loads]
    lowest = [result.modes[0].mcr_kNm for result in results]
    assert lowest == sorted(lowest, reverse=True)
    # A high point load can buckle the web first. The member mode is then no longer a minimum of the energy.
    member = [result.mcr_kNm for result in results if result.modes[0].kind != "local"]
    assert member == sorted(member, reverse=True)


WORDS = st.sampled_from(["lateral", "twist", "lateral_rotation", "warping"])


@given(BEAMS, SHARES, st.lists(WORDS, min_size=1, unique=True), HEIGHTS)
def test_a_restraint_never_lowers_the_factor(beam, share, words, height):
    restraint = {"at": f"{100 * share}%", "fix": words, "height": height}
    free, held = (solve(udl(10, "top"), **beam, restraints=restraints) for restraints in ([], [restraint]))
    # A restraint brings its own row of nodes, and meshes differ by up to 0.1 %.
    assert held.load_factor >= 0.999 * free.load_factor
    assert held.beam_theory.load_factor >= 0.999 * free.beam_theory.load_factor


@given(BEAMS, SHARES, WORDS, st.booleans())
def test_a_spring_tends_to_the_rigid_restraint(beam, share, word, continuous):
    place = {"from": 0, "to": f"{50 * share}%"} if continuous else {"at": f"{100 * share}%"}
    rigid = solve(**beam, restraints=[place | {"fix": [word]}])
    # A bed of springs takes a length of (4 EI / k)^(1/4) to clamp the beam. At the stiffest here that is
    # still up to 24 mm, or 0.3 % of the span, and Mcr goes as the inverse square of the free length.
    stiffest = {"lateral": 1e11, "twist": 1e10}.get(word, 1e8) if continuous else 1e8
    sprung = [solve(**beam, restraints=[place | {"springs": {word: k}}]) for k in (1, 1e3, stiffest)]
    for factor in (lambda r: r.load_factor, lambda r: r.beam_theory.load_factor):
        factors = [*map(factor, sprung), factor(rigid)]
        assert all(low <= high * 1.001 for low, high in zip(factors, factors[1:], strict=False))
        assert factors[-2] == pytest.approx(factors[-1], rel=0.006 if continuous else 0.002)


@given(BEAMS, st.sampled_from(["centre", "top", "bottom"]), st.sampled_from([0, 1e-6]))
def test_a_taper_between_equal_sections_is_the_prismatic_beam(beam, align, difference):
    section = beam["section"]
    ends = [
        section | {"at": 0},
        section | {"at": "100%", "h": section["h"] + difference},
    ]  # a hair's taper takes its own path
    prismatic, tapered = solve(udl(10, "top"), **beam), solve(udl(10, "top"), **beam | {"section": ends}, align=align)
    assert tapered.mcr_kNm == pytest.approx(prismatic.mcr_kNm, rel=1e-5)
    assert tapered.beam_theory.mcr_kNm == pytest.approx(prismatic.beam_theory.mcr_kNm, rel=1e-5)


@pytest.mark.parametrize("height", ["top", "shear_centre"])
@pytest.mark.parametrize(
    "keys, others",
    [({"restraints": [brace(3)]}, []), ({"stiffeners": [{"at": 3, "t": 10}]}, []), ({}, [point(3, 10, "top")])],
)
def test_a_millimetre_makes_no_difference(keys, others, height):
    """Nor does the millimetre at which a load gets its own row of nodes, 5 mm away."""
    places = [3, 3.001, 2.999, 3.004, 3.005, 3.006]
    results = [solve(point(x, 10, height), *others, section=plates(500, 10, 200, 16), **keys).mcr_kNm for x in places]
    assert results[1:3] == pytest.approx([results[0]] * 2, rel=0.005)
    assert results[4:] == pytest.approx(results[3:5], rel=0.005)
