"""The member mode where plates buckle first. docs/theory.md derives the rule.

Above the first local mode the member's shape is seldom one true mode: its strain energy is shared
among several, and picking one of them would make Mcr jump. So the factor is a mean over them.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ltbfe._arrays import Array, Sparse, locate, simpson, sparse_rows
from ltbfe.analysis._model import Model, Space
from ltbfe.analysis._motion import MEMBER_SHARE
from ltbfe.member import divide, member_zones
from ltbfe.solver import Spectrum, Stiffness, Symmetric, krylov_shapes, lowest_within, spectra_of, static_shapes

_LANCZOS_STEPS, _SHIFT = 60, 0.85  # the shift is over the smooth shape's factor
# Where the first mode lies above this share of that factor, a shift just below it is tried first, for fewer steps.
_NEAR, _BELOW_FIRST, _FEWER_STEPS = 0.45, 0.98, 42
_LOOK, _SETTLED = 6, 1e-3  # the steps end early once the modes that count are true ones, to this residual
# The part of the shape's strain energy, from the lowest modes up, over which 1/λ is averaged. The first
# twentieth is left out, because far lower local modes hold that much of any shape.
_FROM, _TO = 0.05, 0.5
# A mesh that is sized for the first local mode does not resolve the waves at many times its factor.
# So the mean gives way to the smooth shape's own factor as the first one falls between these shares of it.
_RESOLVED, _UNRESOLVED = 0.25, 0.12
_SMOOTH_LOADS = 16  # peaks to a plain span
_MOST_PEAKS, _CHAINED_LOADS = 60, 80  # beyond so many peaks, a chain of loads stands for them all
_TRIED = 12  # smooth modes, of which the first that moves the member is taken


class Problem(NamedTuple):
    """(K + λ Kg) x = 0 in one space. K has the constant loads' Kg in it, and `preload` times this Kg."""

    space: Space
    k: Stiffness
    kg: Symmetric
    preload: float = 0.0


class Smooth(NamedTuple):
    """How the member would buckle if its plates were kept from buckling."""

    problem: Problem
    factor: float  # beyond the preload
    shape: Array


class Blend(NamedTuple):
    factor: float  # beyond the preload
    shape: Array
    mixed: bool  # if not, it is a true mode


def smooth_mode(model: Model, problem: Problem, limit: float) -> Smooth | None:
    """The lowest mode among the deflections under smooth loads on the junctions: sideways, twisting and upward.

    Those hold distortion, but no local buckling.
    """
    factors, vectors = lowest_within(_smooth_shapes(model, problem), problem.kg, _TRIED, limit)
    for factor, shape in zip(factors, vectors.T, strict=True):
        if model.motion.share(problem.space.basis @ shape) >= MEMBER_SHARE:
            return Smooth(problem, float(factor), shape)
    return None


def _smooth_shapes(model: Model, problem: Problem) -> Array:
    space, key = problem.space, (_smooth_shapes, problem.space)
    if problem.k is space.k and key in model.kept:
        return model.kept[key]
    hats = _hats(model)
    lengths = np.tile(simpson(model.cuts.x), 3)
    loads = space.basis.T @ (model.motion.sections.T @ (hats * lengths[:, None]))
    if hats.shape[1] <= 3 * _MOST_PEAKS:
        shapes = static_shapes(problem.k, loads.toarray())
        model.kept.update({key: shapes} if problem.k is space.k else {})
        return shapes

    def next_load(shape: Array) -> Array:
        """The smooth loads that are statically the same as those with which the stresses push this shape on."""
        return loads @ (hats.T @ model.motion.resultants(space.spread(problem.kg @ shape)) / (hats.T @ lengths))

    start = loads @ np.random.default_rng(0).standard_normal(loads.shape[1])
    return krylov_shapes(problem.k, start, next_load, _CHAINED_LOADS)


def _hats(model: Model) -> Sparse:
    """Triangular distributions along the beam, for each of the three kinds of load: (3 stations, 3 peaks)."""
    landmarks = model.structure.landmarks
    peaks = divide(landmarks, member_zones(model.structure, landmarks, _SMOOTH_LOADS))
    index, share = locate(peaks, model.cuts.x)
    return sparse.block_diag(
        [sparse_rows(index[:, None] + [0, 1], np.column_stack([1 - share, share]), len(peaks))] * 3, "csr"
    )


def _spectrum(smooth: Smooth, first: float) -> tuple[Spectrum, Array]:
    """The modes that hold the smooth shape's energy, and each one's part in the mean."""
    searches = [(_SHIFT * smooth.factor, _LANCZOS_STEPS)]
    if first > _NEAR * smooth.factor:  # a shift below it has a Cholesky factor, which is several times quicker
        searches.insert(0, (_BELOW_FIRST * first, _FEWER_STEPS))
    for shift, steps in searches:
        for spectrum in spectra_of(
            smooth.problem.k, smooth.problem.kg, smooth.shape, shift, steps, _LOOK, shift < first
        ):
            in_range = np.diff(np.clip(np.cumsum(spectrum.weights), _FROM, _TO), prepend=_FROM) / (_TO - _FROM)
            if in_range @ spectrum.residuals < _SETTLED:
                return spectrum, in_range
    return spectrum, in_range


def blended(model: Model, smooth: Smooth, first: float) -> Blend:
    """The member mode, from the smooth one and the factor of the lowest mode of any kind."""
    trust = float(np.clip(math.log(first / smooth.factor / _UNRESOLVED) / math.log(_RESOLVED / _UNRESOLVED), 0, 1))
    if trust == 0:
        return Blend(smooth.factor, smooth.shape, mixed=True)
    problem = smooth.problem
    spectrum, in_range = _spectrum(smooth, first)
    mean = 1 / np.clip(in_range @ spectrum.inverse_factors, 1 / smooth.factor, 1 / min(first, smooth.factor))
    factor = float(mean**trust * smooth.factor ** (1 - trust))
    main = int(np.argmax(in_range))
    shape = spectrum.mode(main)
    if model.motion.share(problem.space.basis @ shape) < MEMBER_SHARE:
        return Blend(factor, smooth.shape, mixed=True)
    return Blend(factor, shape, mixed=abs(factor * spectrum.inverse_factors[main] - 1) > 0.005)
