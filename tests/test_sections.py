import numpy as np
import pytest

from ltbfe import InputError
from ltbfe.sections import Sizes, constants, find, flanged, matching, moduli, named


def test_ipe_500_has_its_tabulated_constants():
    """Euronorm 19-57 gives A, Iy, Iz, Wel and Wpl to four digits."""
    c, (elastic, plastic, _) = constants(named("IPE500")), moduli(named("IPE500"))
    assert [c.A, c.Iy, c.Iz, elastic, plastic] == pytest.approx([115.5e2, 48200e4, 2142e4, 1928e3, 2194e3], rel=5e-4)


@pytest.mark.parametrize("aspect", [2, 6, 40])
def test_a_rectangles_torsion_constant_is_saint_venants(aspect):
    n = np.arange(1, 200, 2)
    series = aspect / 3 * (1 - 192 / np.pi**5 / aspect * np.sum(np.tanh(n * np.pi * aspect / 2) / n**5))
    assert constants(flanged(Sizes(aspect, 1))).It == pytest.approx(series, rel=1e-3)


def test_a_thin_monosymmetric_section_tends_to_vlasovs_constants():
    h, t = 600, 0.5
    c = constants(flanged(Sizes(h + t, t, 300, t, 150, t)))
    top, bottom = t * 300**3 / 12, t * 150**3 / 12
    below = h * (300 + h / 2) / (450 + h)  # the centroid above the bottom flange
    above, zs = h - below, h * top / (top + bottom) - below
    wagner = above * (top + 300 * t * above**2) - below * (bottom + 150 * t * below**2) + t * (above**4 - below**4) / 4
    expected = top * bottom / (top + bottom) * h**2, zs, zs - wagner / (2 * c.Iy), 1050 * t**3 / 3
    assert (c.Iw, c.zs, c.zj, c.It) == pytest.approx(expected, rel=0.003)


def test_a_thin_channel_tends_to_vlasovs_constants():
    h, b, t = 300, 100, 0.5
    c = constants(flanged(Sizes(h + t, t, b + t / 2, t, b + t / 2, t, sides=1)))
    expected = -3 * b**2 / (6 * b + h), t * b**3 * h**2 / 12 * (3 * b + 2 * h) / (6 * b + h)
    assert (c.yc + c.ys, c.Iw) == pytest.approx(expected, rel=0.002)


def test_a_thin_tees_shear_centre_is_in_its_flange_either_way_up():
    tee = Sizes(200, 2, 150, 2)
    up, down = constants(flanged(tee)), constants(flanged(tee.flipped()))
    assert up.zc + up.zs == pytest.approx(99, abs=0.1)
    assert (down.zs, down.zj, down.It) == pytest.approx((-up.zs, -up.zj, up.It))


def test_every_section_that_is_named_by_its_mass_weighs_that():
    for name in matching("UB*") + matching("UC*") + matching("W*"):
        mass = float(name.split("x")[-1]) * (1.48816 if name[0] == "W" else 1)
        assert pytest.approx(mass, rel=0.025) == constants(named(name)).A * 7.85e-3


@pytest.mark.parametrize(
    "spelt, name",
    [("ipe 500", "IPE500"), ("he500b", "HEB500"), ("HE 300 A", "HEA300"), ("HEM-200", "HEM200"), ("w14X30", "W14x30")]
    + [("457x191x67 UB", "UB457x191x67"), ("UKC 203×203×46", "UC203x203x46"), ("NPB 400", "NPB400")],
)
def test_usual_spellings(spelt, name):
    assert find(spelt) == name


def test_an_unknown_name_gets_the_nearest():
    with pytest.raises(InputError, match='Did you mean "IPE500"'):
        find("IPE501")
