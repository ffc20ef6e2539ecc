"""C1 by energy methods, for any moment diagram."""

from collections.abc import Sequence

import numpy as np

from ltbfe._arrays import Array, gauss_on
from ltbfe._cache import cached
from ltbfe.member import Force, Line, Loading
from ltbfe.theory._diagram import Diagram
from ltbfe.theory._patterns import simple_span

Terms = int | Sequence[int]


def _quadrature(diagram: Diagram, pieces: int) -> tuple[Array, Array, Array]:
    """Positions on a span of length 1, their weights, and the moments there."""
    x, dx = _points(tuple(((diagram.breaks - diagram.start) / diagram.length).tolist()), pieces)
    return x, dx, diagram(diagram.start + diagram.length * x)


@cached
def _points(breaks: tuple[float, ...], pieces: int) -> tuple[Array, Array]:
    x, dx = gauss_on(np.union1d(breaks, np.linspace(0, 1, pieces + 1)), 8)
    return x.ravel(), dx.ravel()


def _weights(x: Array, dx: Array, kw: float) -> Array:
    """φ² dx / ∫φ² dx, for Bresser's assumed twist."""
    weights = dx * np.sin(np.pi * x) ** (2 if kw == 1 else 4)
    return weights / weights.sum()


def bresser(diagram: Diagram, kw: float = 1.0) -> float:
    """Mm / √(∫M²φ² / ∫φ²), with φ = sin(πx/L), or 1 - cos(2πx/L) for kw = 0.5. For k = 1.

    This is Eqs. 34 and 37 of Bresser, Ravenshorst and Hoogenboom (2020), for any load.
    """
    x, dx, moment = _quadrature(diagram, 4)
    return diagram.largest / float(np.sqrt(_weights(x, dx, kw) @ moment**2))


def bresser_coefficients(positions: Sequence[float] | None, kw: float = 1.0) -> tuple[float, ...]:
    """D1 to D5 of Bresser et al. (2020), for unit loads at these shares of the span, or None for a uniform load."""
    forces = tuple(Force(position, 1.0) for position in positions or ())
    x, dx, m = _quadrature(simple_span(Loading(forces, () if forces else (Line(0, 1, 1, 1),))), 4)
    terms = np.array([x**2, 2 * x * (1 - x), -2 * (1 - x) * m, -2 * x * m, m**2])
    return tuple((terms @ _weights(x, dx, kw)).tolist())


def ritz(
    diagram: Diagram, k: float = 1.0, kw: float = 1.0, torsion: float = 1.0, lateral: Terms = 12, twist: Terms = 12
) -> float:
    """The energy method of Nayak, Anilkumar and Subramanian, with any terms. It tends to beam theory from above.

    `torsion` is π/L √(EIw/GIt). `lateral` and `twist` are how many terms to take, or which. Term n
    is sin(nπx/L), and with fixed ends sin(πx/L) times that. The paper takes twist (1,), with lateral
    (1, 2) on forks and (1, 3) between fixed ends.

    >>> round(ritz(Diagram.through([0, 1, 2], [0, 1, 0]), lateral=(1, 2), twist=1), 3)
    1.423
    """
    sideways, turning = (tuple(range(1, n + 1) if isinstance(n, int) else n) for n in (lateral, twist))
    x, dx, moment = _quadrature(diagram, max(sideways + turning) // 2 + 2)
    curvature, shapes = _orthonormal(x.tobytes(), dx.tobytes(), sideways, turning, k, kw, torsion)
    largest = np.linalg.svd((curvature * (moment * dx)) @ shapes.T, compute_uv=False)[0]
    return diagram.largest / float(largest * np.pi / k * np.hypot(1, torsion / kw))


@cached
def _orthonormal(
    points: bytes, weights: bytes, lateral: tuple[int, ...], twist: tuple[int, ...], k: float, kw: float, torsion: float
) -> tuple[Array, Array]:
    """The lateral curvatures and the twists of the series, combined so that each has unit strain energy."""
    x, dx = np.frombuffer(points), np.frombuffer(weights)
    curvature, (shapes, rates, warping) = _series(lateral, k, x)[2], _series(twist, kw, x)
    bending = (curvature * dx) @ curvature.T
    twisting = (rates * dx) @ rates.T + (torsion / np.pi) ** 2 * (warping * dx) @ warping.T
    return np.linalg.solve(np.linalg.cholesky(bending), curvature), np.linalg.solve(
        np.linalg.cholesky(twisting), shapes
    )


def _series(terms: tuple[int, ...], k: float, x: Array) -> Array:
    """The terms and their first two derivatives: shape (3, term, x)."""

    def wave(n: Array, phase: float) -> Array:
        angle, rate = np.pi * (n * x + phase), np.pi * n
        sine = np.sin(angle)
        return np.array([sine, rate * np.cos(angle), -(rate**2) * sine])

    n = np.array(terms)[:, None]
    return wave(n, 0) if k == 1 else wave(n - 1, 0.5) - wave(n + 1, 0.5)
