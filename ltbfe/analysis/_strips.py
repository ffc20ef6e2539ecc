"""The local and distortional buckling stress of a section under even stresses along the beam, by finite strips.

Each node has u along the beam, v and w across it, and the rotation θ, as one half sine wave along
the beam: Cheung (1976), Finite Strip Method in Structural Analysis. The junctions turn, but stay straight.
"""

import numpy as np

from ltbfe._arrays import Array, gauss, hermite
from ltbfe._cache import cached
from ltbfe.sections import WEB, Section, constants

_HALF_WAVES = np.geomspace(0.3, 12, 22)  # over the depth
_SHORT_WAVES = np.geomspace(0.08, 0.25, 7)  # for flanges between folds, which buckle in waves of their own width
_LONGEST_WITH_ONE_JUNCTION = 4  # beyond it, a tee's or an angle's waves are its torsional mode, which is the member's
_ALONG, _IN_PLANE, _BENDING = [0, 4], [1, 5], [2, 3, 6, 7]  # a strip's own unknowns: at each edge u, v, w and θ


class Strips:
    """Attributes:
    half_waves: the lengths that are tried, in mm.
    """

    def __init__(self, section: Section, young: float, shear: float, nu: float) -> None:
        skeleton, c = section.skeleton, constants(section)
        inner_flanges = any(all(p.joined) and section.plates[p.plates[0]].name != WEB for p in skeleton.panels)
        waves = np.r_[_SHORT_WAVES if inner_flanges else [], _HALF_WAVES]
        self.half_waves = section.h * waves[(waves < _LONGEST_WITH_ONE_JUNCTION) | (len(skeleton.junctions) > 1)]
        nodes, ends, t = _divided(section)
        step = nodes[ends[:, 1]] - nodes[ends[:, 0]]
        width = np.hypot(*step.T)
        # The stress is linear in this coordinate, which is z unless the section bends about skew axes.
        lever = nodes[:, 1] - c.Iyz / c.Iz * nodes[:, 0]
        up = (lever - lever.min()) / np.ptp(lever)
        gather = _gather(ends, step / width[:, None], len(nodes))
        terms = np.array(
            [
                np.sum(gather.transpose(0, 2, 1) @ m @ gather, axis=0)
                for m in _matrices(width, t, up[ends], young, shear, nu)
            ]
        )

        # What the section's It has beyond the plates' own stiffens the junctions, as it does in the shell model.
        spare = 0.0 if skeleton.cells else max(c.It - width @ t**3 / 3, 0)
        junctions = 4 * np.array(skeleton.junctions, dtype=int)
        terms[2, junctions + 3, junctions + 3] += shear * spare / len(junctions)
        free = np.setdiff1d(np.arange(4 * len(nodes)), [junctions + 1, junctions + 2])
        if len(skeleton.folds) == len(junctions):  # nothing else can move in its own plane
            free = free[np.abs(terms[3, free, free]) > 0]
        terms, wavenumber = terms[:, free][:, :, free], np.pi / self.half_waves
        stiffness = np.tensordot(wavenumber[:, None] ** [0, 1, 2, 4], terms[:4], 1)
        root = np.linalg.inv(np.linalg.cholesky(stiffness)) * wavenumber[:, None, None]
        self._bottom, self._top = (root @ term @ root.transpose(0, 2, 1) for term in terms[4:])
        self._known: dict[tuple[float, float], Array] = {}
        self.nbytes = 2 * self._top.nbytes

    def utilisation(self, top: float, bottom: float) -> Array:
        """At each half-wave, the compressions of the outermost plates over those at which it buckles."""
        if (top, bottom) not in self._known:
            self._known[top, bottom] = np.linalg.eigvalsh(top * self._top + bottom * self._bottom)[:, -1].clip(0)
        return self._known[top, bottom]


strips_of = cached(Strips)


def _divided(section: Section) -> tuple[Array, Array, Array]:
    """The nodes (node, 2), with the skeleton's vertices first; each strip's two nodes; and its thickness."""
    skeleton = section.skeleton
    nodes, ends, thickness = [np.array(vertex) for vertex in skeleton.vertices], list[tuple[int, int]](), []
    between_folds = {plate for panel in skeleton.panels if all(panel.joined) for plate in panel.plates}
    for index, (plate, (first, last)) in enumerate(zip(section.plates, skeleton.ends, strict=True)):
        count = 4 if plate.name == WEB else 3 if index in between_folds and plate.width > 0.1 * section.h else 1
        chain = [first, *range(len(nodes), len(nodes) + count - 1), last]
        nodes += [nodes[first] + n / count * (nodes[last] - nodes[first]) for n in range(1, count)]
        ends += zip(chain, chain[1:], strict=False)
        thickness += [plate.t] * count
    return np.array(nodes), np.array(ends), np.array(thickness)


def _gather(ends: Array, tangent: Array, nodes: int) -> Array:
    """The matrix (strip, 8, unknown) that gives each strip's own unknowns."""
    turn = np.tile(np.eye(4), (len(ends), 1, 1))
    turn[:, 1, 1:3], turn[:, 2, 1:3] = tangent, tangent[:, ::-1] * [-1, 1]
    gather = np.zeros((len(ends), 2, 4, nodes, 4))
    for edge in (0, 1):
        gather[np.arange(len(ends)), edge, :, ends[:, edge]] = turn
    return gather.reshape(len(ends), 8, -1)


def _matrices(width: Array, t: Array, up: Array, young: float, shear: float, nu: float) -> list[Array]:
    """Each strip's K as the terms in k⁰, k¹, k² and k⁴; then Kg/k² of a unit stress at the bottom, and at the top.

    k is π over the half-wave. Stretching has no Poisson's ratio, which would lock a lip of one strip.
    """
    s, weights = gauss(4)
    count, sizes = len(width), width[:, None] + 0 * s

    def shape(unknowns: list[int], values: Array) -> Array:
        full = np.zeros((count, len(s), 8))
        full[..., unknowns] = values
        return full

    def integral(a: Array, b: Array, rigidity: Array) -> Array:
        return (a * (rigidity * sizes * weights)[..., None]).transpose(0, 2, 1) @ b

    def both_ways(a: Array, b: Array, rigidity: Array) -> Array:
        return integral(a, b, rigidity) + integral(b, a, rigidity)

    linear, slope = np.column_stack([1 - s, s]), np.array([-1, 1]) / width[:, None, None]
    u, du, v, dv = shape(_ALONG, linear), shape(_ALONG, slope), shape(_IN_PLANE, linear), shape(_IN_PLANE, slope)
    w, dw, ddw = (shape(_BENDING, hermite(s + 0 * sizes, sizes, order)) for order in range(3))
    t = t[:, None]
    plate, stress = young * t**3 / (12 * (1 - nu**2)), up @ linear.T
    squared = integral(u, u, young * t) + integral(v, v, shear * t) + integral(dw, dw, shear * t**3 / 3)
    return [
        integral(dv, dv, young * t) + integral(du, du, shear * t) + integral(ddw, ddw, plate),
        both_ways(du, v, shear * t),
        squared - nu * both_ways(w, ddw, plate),
        integral(w, w, plate),
        integral(v, v, t * (1 - stress)) + integral(w, w, t * (1 - stress)),
        integral(v, v, t * stress) + integral(w, w, t * stress),
    ]
