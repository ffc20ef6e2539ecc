"""The lowest positive buckling factors, proven lowest.

Kg is indefinite, so the problem is turned round: the largest μ of -Kg x = μ (K + s Kg) x gives the
lowest factor above the shift s, as s + 1/μ. The shift starts at 0, and is raised only as far as a
Cholesky factorisation proves that no factor lies below it.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import lapack
from scipy.sparse import linalg

from ltbfe._arrays import Array, Sparse
from ltbfe._errors import AnalysisError
from ltbfe.solver._factor import BandFactor, NotPositiveDefinite, Stiffness
from ltbfe.solver._symmetric import Symmetric

PROOF = 0.999  # nothing is missed below this share of the highest factor returned
_DENSE_SIZE = 150  # up to here LAPACK's dense solver is the quicker
_GUIDED_STEPS = 3  # of Lanczos from a guess: enough to place the proof within 0.1 % of a mode that stands clear
_ABOVE = 1.02  # of a guessed factor: the true one should lie below, and the next one above
_TOLERANCE = 1e-4  # on the residual; the factors' error goes as its square


class Modes(NamedTuple):
    """Buckling factors in rising order, and their modes as the columns of `vectors`."""

    factors: Array
    vectors: Array


def lowest_modes(
    stiffness: Stiffness | Sparse,
    geometric: Sparse | Symmetric,
    count: int = 1,
    limit: float = np.inf,
    guess: Array | None = None,
    near: float | None = None,
) -> Modes:
    """The `count` lowest positive factors of (K + factor * Kg) x = 0, or as many as lie below `limit`.

    Each mode is scaled so that its largest entry is +1. The answer is the same on every run.

    Args:
        stiffness: K, positive definite.
        geometric: Kg of the loads at a factor of 1.
        count: how many modes.
        limit: the factor past which none is sought.
        guess: a shape like the lowest mode. It saves time if it is good, and does no harm if it is not.
        near: about the factor of `guess`. The same holds for it.

    >>> from scipy import sparse
    >>> k, kg = sparse.diags_array([2.0, 6.0, 1.0]), sparse.diags_array([-1.0, -2.0, 5.0])
    >>> lowest_modes(k, kg, 3).factors.round(9)
    array([2., 3.])
    """
    k = stiffness if isinstance(stiffness, Stiffness) else Stiffness(stiffness)
    kg = Symmetric.of(geometric)
    if k.size <= max(_DENSE_SIZE, 3 * count):
        return dense_modes(k.matrix.toarray(), kg.entries.toarray(), count, limit)
    scale = float(np.abs(kg.values).max(initial=0.0) / k.diagonal.max())
    if scale == 0:
        return _none(k.size)
    limit = min(limit, 1e3 / scale)  # beyond this K is a mere perturbation of Kg
    if count == 1 and guess is not None and (quick := _guided(k, kg, guess, near, limit)):
        return quick
    if count == 1 and (quick := _polished(k, kg, _lanczos(k, kg, k.factor, 0.0, scale, 1, 0.02, 0), limit)):
        return quick
    shift, factor, extra = 0.0, k.factor, 0
    for attempt in range(60):
        found = _lanczos(k, kg, factor, shift, scale, count + extra, _TOLERANCE, attempt)
        if found is not None and np.all((found.factors > 0) & (found.factors < limit)):
            if _proven(k, kg, found.factors[:count]):
                return _normalised(found.factors[:count], found.vectors[:, :count])
            extra += 2  # a repeated factor, or one that the start vector barely held
            continue
        if k.shifted(kg, limit) is not None:
            return _none(k.size)
        if count + extra > 1:
            available = k.count_below(kg, limit)
            count = min(count, available)
            extra = min(extra, available - count)
        rough = _lanczos(k, kg, factor, shift, scale, 1, 0.05, attempt)
        above = rough.factors[0] if rough is not None and shift < rough.factors[0] < limit else limit
        shift, factor = _raise_shift(k, kg, shift, factor, above)
    raise AnalysisError("The buckling factors did not converge.")


def _guided(k: Stiffness, kg: Symmetric, guess: Array, near: float | None, limit: float) -> Modes | None:
    """The lowest mode, if it is like the guess. With a good factor that takes one factorisation, and none of K.

    A spring on the unknown that moves most is a change of rank one, which can lift only one factor past a shift
    (Rayleigh's theorem of constraints). So if the propped matrix has a Cholesky factor, no second one lies below.
    """
    if near and k.banded:
        shift = min(_ABOVE * near, limit)
        if (propped := k._propped(kg, shift, int(np.argmax(np.abs(guess))))) is None:
            return None
        found = None if propped.stable else _inverse_iteration(propped, kg, shift, guess, 8)
        if found and 0 < found.factors[0] < shift:
            return found
    return _polished(k, kg, _improved(k, kg, guess), limit)


def _improved(k: Stiffness, kg: Symmetric, guess: Array) -> Modes | None:
    """The lowest Ritz mode in a short Krylov space of the guess."""
    forces, shapes = np.empty((_GUIDED_STEPS + 1, k.size)), np.empty((_GUIDED_STEPS, k.size))
    forces[0] = kg @ guess
    for step in range(_GUIDED_STEPS):
        forces[step + 1] = kg @ (shape := k.solve(forces[step]))
        shapes[step] = shape
    mu, mixes, failed = lapack.dsygv(-shapes @ forces[1:].T, shapes @ forces[:-1].T)
    return None if failed or not mu[-1] > 0 else Modes(1 / mu[-1:], shapes.T @ mixes[:, -1:])


def _polished(k: Stiffness, kg: Symmetric, rough: Modes | None, limit: float) -> Modes | None:
    """The usual case, of one mode that stands clear of the next.

    A rough factor is enough to place the proof, whose factorisation is then so near the mode that
    each inverse iteration with it gains three digits.
    """
    if rough is None or not 0 < rough.factors[0] < limit:
        return None
    shift = PROOF * rough.factors[0]
    if (proof := k.shifted(kg, shift)) is None:
        return None
    return _inverse_iteration(proof, kg, shift, rough.vectors[:, 0], 4)


def _inverse_iteration(shifted: Any, kg: Symmetric, shift: float, vector: Array, steps: int) -> Modes | None:
    """The mode nearest to the shift, by the factors of K + shift Kg; or None if these steps are not enough."""
    force = kg @ vector
    for _ in range(steps):
        moved = -shifted.solve(force)
        pushed = kg @ moved
        if not (work := moved @ pushed):
            return None
        gap = (moved @ force) / work  # the Rayleigh quotient, less the shift
        change = np.linalg.norm(gap * moved - vector) / np.linalg.norm(vector)
        vector, force = gap * moved, gap * pushed
        if change < 3 * _TOLERANCE:
            return _normalised(np.array([shift + gap]), vector[:, None])
    return None


def dense_modes(k: Array, kg: Array, count: int, limit: float) -> Modes:
    """`lowest_modes` for small dense matrices, where LAPACK skips nothing."""
    size = len(k)
    mu, vectors, found, _, failed = lapack.dsygvx(-kg, k, range="I", il=max(size - count, 0) + 1, iu=size)
    if failed:
        raise NotPositiveDefinite("The stiffness matrix is singular: some part is free to move.")
    mu = mu[:found]
    noise = 1e-10 * np.abs(kg).max() / k.max()
    keep = np.flatnonzero(mu > max(1 / limit, noise))[::-1]
    return _normalised(1 / mu[keep], vectors[:, keep])


def _lanczos(
    k: Stiffness, kg: Symmetric, factor: Any, shift: float, scale: float, count: int, tol: float, seed: int
) -> Modes | None:
    """A few restarts of ARPACK, or None if they are not enough."""
    size, options = k.size, {}
    if isinstance(factor, BandFactor):
        operator = _operator(size, lambda y: factor.forward(kg @ factor.backward(y)) / -scale)
    else:
        operator = kg.entries.tocsr() / -scale
        options = {"M": k.matrix - shift * scale * operator, "Minv": _operator(size, factor.solve)}
    width = min(size, 3 * count + (8 if seed == 0 else 17))
    restarts = 4 + 4 * seed
    try:
        mu, vectors = linalg.eigsh(
            operator, count, which="LA", v0=_start(size, seed), ncv=width, tol=tol, maxiter=restarts, **options
        )
    except linalg.ArpackError:
        return None
    order = np.argsort(-mu)
    vectors = vectors[:, order]
    if isinstance(factor, BandFactor):
        vectors = np.column_stack([factor.backward(y) for y in vectors.T])
    with np.errstate(divide="ignore"):
        gaps = 1 / (mu[order] * scale)
    if tol <= _TOLERANCE and np.all(mu > 0):
        residual = np.linalg.norm(vectors + gaps * factor.solve(kg @ vectors), axis=0)
        if np.any(residual > 0.01 * np.linalg.norm(vectors, axis=0)):
            return None
    return Modes(np.where(mu[order] > 0, shift + gaps, np.inf), vectors)


def _operator(size: int, apply: Any) -> Any:
    operator = linalg.LinearOperator((size, size), matvec=apply, dtype=float)
    operator.matvec = apply  # past its checks of shape, which cost a tenth of a step
    return operator


def _start(size: int, seed: int) -> Array:
    """Random, because a regular start vector would hold no antisymmetric mode."""
    return np.random.default_rng(seed).standard_normal(size)


def _proven(k: Stiffness, kg: Symmetric, factors: Array) -> bool:
    """Whether the matrix has no more factors below the highest of these than were found."""
    bound = PROOF * factors[-1]
    expected = int(np.count_nonzero(factors < bound))
    return k.shifted(kg, bound) is not None if expected == 0 else k.count_below(kg, bound) == expected


def _raise_shift(k: Stiffness, kg: Symmetric, shift: float, factor: Any, above: float) -> tuple[float, Any]:
    """A shift nearer to the lowest factor, which lies between `shift` and `above`, and still below it."""
    trial = shift + 0.97 * (above - shift)
    for _ in range(60):
        nearer = k.shifted(kg, trial)
        if nearer is not None:
            return trial, nearer
        trial = shift + (trial - shift) / 2.5
    return shift, factor


def _none(size: int) -> Modes:
    return Modes(np.empty(0), np.empty((size, 0)))


def _normalised(factors: Array, vectors: Array) -> Modes:
    return Modes(factors, vectors / vectors[np.abs(vectors).argmax(axis=0), np.arange(len(factors))])
