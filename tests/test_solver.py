import numpy as np
import pytest
from scipy import linalg, sparse

from ltbfe.solver import NotPositiveDefinite, Stiffness, eliminate, lowest_modes
from ltbfe.solver._buckling import _proven


def pencil(seed, size=400, tension=0.0):
    """A banded K, and an indefinite Kg whose negative factors are nearer zero the more `tension` there is."""
    rng = np.random.default_rng(seed)
    root = sparse.diags_array([rng.uniform(1, 2, size), rng.uniform(-1, 1, size - 1)], offsets=[0, 1])
    kg = sparse.diags_array([rng.normal(size=size), rng.normal(size=size - 2)], offsets=[0, 2])
    return (root.T @ root).tocsr(), (kg + kg.T + sparse.diags_array(tension * (np.arange(size) < 50))).tocsr()


def by_lapack(k, kg, count):
    return 1 / linalg.eigh(-kg.toarray(), k.toarray(), eigvals_only=True)[::-1][:count]


@pytest.mark.parametrize("count", [1, 6])
@pytest.mark.parametrize("tension", [0.0, 1e4])
@pytest.mark.parametrize("scale", [1e-9, 1, 1e9])
@pytest.mark.parametrize("shuffled", [False, True])
def test_the_lowest_factors_are_lapacks(count, tension, scale, shuffled):
    k, kg = pencil(1, tension=tension)
    expected = by_lapack(k, kg, count) / scale
    if shuffled:
        order = np.random.default_rng(0).permutation(k.shape[0])
        k, kg = k[order][:, order], kg[order][:, order]
    assert Stiffness(k).banded != shuffled
    factors, vectors = lowest_modes(k, scale * kg, count)
    assert factors == pytest.approx(expected, rel=1e-6)
    assert np.abs(k @ vectors + factors * scale * (kg @ vectors)).max() < 2e-3


@pytest.mark.parametrize("which", [0, 1, -1])
def test_a_guess_cannot_lead_to_the_wrong_mode(which):
    k, kg = pencil(7)
    guess = linalg.eigh(-kg.toarray(), k.toarray())[1][:, ::-1][:, which]
    for each in (guess, guess + 1e-3, 0 * guess):
        assert lowest_modes(k, kg, guess=each).factors == pytest.approx(by_lapack(k, kg, 1), rel=1e-6)


@pytest.mark.parametrize("which", [0, 1, 2])
@pytest.mark.parametrize("error", [0.5, 0.99, 1.0, 1.3])
def test_a_guessed_factor_cannot_lead_to_the_wrong_mode(which, error):
    k, kg = pencil(7)
    guess, factors = linalg.eigh(-kg.toarray(), k.toarray())[1][:, -1 - which], by_lapack(k, kg, 3)
    found = lowest_modes(k, kg, guess=guess + 1e-3, near=error * factors[which])
    assert found.factors == pytest.approx(factors[:1], rel=1e-6)


@pytest.mark.parametrize("shift", [0.0, 0.002, 0.05, 5.0])
@pytest.mark.parametrize("shuffled", [False, True])
def test_an_indefinite_matrix_is_solved_and_known_as_such(shift, shuffled):
    k, kg = pencil(2, size=1500)
    order = np.random.default_rng(0).permutation(1500) if shuffled else np.arange(1500)
    matrix, load = (k + shift * kg)[order][:, order], np.cos(np.arange(1500))
    negative = np.count_nonzero(linalg.eigvalsh(matrix.toarray()) < 0)
    factors, stable = Stiffness(matrix).indefinite()
    assert stable == (negative == 0) and getattr(factors, "negative", negative) == negative
    assert matrix @ factors.solve(load) == pytest.approx(load, abs=1e-7)


def test_repeated_factors_are_all_found():
    k, kg = pencil(2, size=100)
    factors = lowest_modes(sparse.block_diag([k] * 3), sparse.block_diag([kg] * 3), 5).factors
    assert factors == pytest.approx(by_lapack(k, kg, 2).repeat(3)[:5], rel=1e-6)


def test_the_proof_rejects_a_skipped_factor():
    k, kg = pencil(3)
    factors = by_lapack(k, kg, 3)
    assert _proven(Stiffness(k), kg, factors)
    assert not _proven(Stiffness(k), kg, factors[1:2])
    assert not _proven(Stiffness(k), kg, factors[[0, 2]])


def test_only_factors_below_the_limit_are_given():
    k, kg = pencil(4)
    expected = by_lapack(k, kg, 3)
    assert lowest_modes(k, kg, 8, limit=expected[1:].mean()).factors == pytest.approx(expected[:2], rel=1e-6)
    assert len(lowest_modes(k, k).factors) == 0


def test_every_run_gives_the_same_bits():
    first, second = (lowest_modes(*pencil(5), 3) for _ in range(2))
    assert np.array_equal(first.vectors, second.vectors)
    assert np.array_equal(first.factors, second.factors)


def test_a_singular_stiffness_is_refused():
    k, kg = pencil(6)
    with pytest.raises(NotPositiveDefinite):
        lowest_modes(k - 2 * sparse.eye_array(400), kg)


def test_elimination_spans_the_null_space_despite_repeated_rows():
    rows = sparse.random_array((20, 50), density=0.1, rng=0).toarray()
    rows = np.vstack([rows, rows[:5] - 3 * rows[5:10]])
    basis = eliminate(rows).toarray()
    assert np.abs(rows @ basis).max() < 1e-10
    assert np.linalg.matrix_rank(basis) == basis.shape[1] == 50 - np.linalg.matrix_rank(rows)
