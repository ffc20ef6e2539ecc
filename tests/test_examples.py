"""Each example in jobs/."""

import pytest
from helpers import JOBS

import ltbfe

# Mcr in kN·m, or a column's load factor. These are ltbfe's own figures: they only guard against change.
PINNED = {
    "beam_column": 368.9,
    "braced": 628.9,
    "cantilever": 152.0,
    "castellated": 3178.0,
    "cellular": 109.7,
    "channel": 103.2,
    "column": 3.194,
    "continuous": 233.6,
    "deck": 1236.0,
    "design": 212.0,
    "girder": 6483.0,
    "haunched": 387.7,
    "ipe500": 235.2,
    "monosymmetric": 428.1,
    "seated": 142.1,
    "service_hole": 201.6,
    "stepped": 196.8,
    "stiffened": 552.3,
    "tapered": 164.8,
    "tee": 132.5,
    "timber": 81.5,
    "us_units": 83.88,
    "aisc": 818.5,
    "box": 566.7,
    "coped": 28.25,
    "corrugated": 214.2,
    "cover_plate": 174.4,
    "crane_girder": 1401.0,
    "frame_moments": 146.7,
    "hanging": 68.42,
    "plates": 29.53,
    "purlin": 14.56,
    "ribbed_web": 3998.0,
    "second_order": 212.0,
    "ultimate": 334.4,
    "zed": 3.377,
}
# Where the web bends, beam theory is known to lie well above. Everywhere else it is an independent check.
DISTORTING = ("cantilever", "castellated", "girder", "seated", "tapered", "coped", "crane_girder", "purlin")
# Beam theory leaves out the folds' stiffness, and the stresses of a twist before buckling.
STIFFER = ("corrugated", "zed")


@pytest.mark.parametrize("path", sorted(JOBS.glob("*.toml")), ids=lambda path: path.stem)
def test_every_example_gives_its_pinned_figure_and_agrees_with_beam_theory(path):
    result = ltbfe.solve(path)
    assert (result.mcr_kNm or result.load_factor) == pytest.approx(PINNED[path.stem], rel=0.005)
    if result.beam_theory:
        gap = result.load_factor / result.beam_theory.load_factor - 1
        assert gap < (0.08 if path.stem in STIFFER else 0.01)
        assert gap > -0.05 or (path.stem in DISTORTING and "below beam theory's" in result.warnings[-1])
