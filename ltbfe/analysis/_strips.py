"""The local buckling stress of a cross-section under even stresses along the beam, by finite strips."""

from functools import lru_cache
from typing import Any

import numpy as np

from ltbfe._arrays import Array, gauss, hermite
from ltbfe.sections import Section

_WEB_STRIPS = 4
_HALF_WAVES = np.geomspace(0.3, 12, 22)  # over the depth


@lru_cache(maxsize=256)
def local_factor(
    section: Section, young: float, shear: float, nu: float, it: float, top: float, bottom: float
) -> float:
    """The inverse of the factor on the compressions `top` and `bottom` at which the plates buckle.

    The junctions turn but stay straight. What the section's torsion constant `it` has beyond the
    plates' own stiffens them, as it does in the shell model.
    """
    s = section
    depth, levels = s.h - (s.tf_top + s.tf_bottom) / 2, np.linspace(bottom, top, _WEB_STRIPS + 1)
    # A strip is its four unknowns (deflection and slope at each edge), width, thickness and edge stresses.
    strips: list[tuple[Any, ...]]
    strips = [(2 * i + np.arange(4), depth / _WEB_STRIPS, s.tw, *levels[i : i + 2]) for i in range(_WEB_STRIPS)]
    size, junctions = 2 * _WEB_STRIPS + 2, list[int]()
    for first, b, t, stress in ((0, s.b_bottom, s.tf_bottom, bottom), (2 * _WEB_STRIPS, s.b_top, s.tf_top, top)):
        if b:
            strips += [(np.array([first, first + 1, size, size + 1]), b / s.sides, t, stress, stress)] * s.sides
            size, junctions = size + 2, [*junctions, first]
    wave = (np.pi / (s.h * _HALF_WAVES))[:, None, None] ** 2
    k, kg = np.zeros((2, len(wave), size, size))
    share, weights = gauss(4)
    for unknowns, width, t, near, far in strips:
        w, slope, bend = (hermite(share, np.array(width), order) for order in range(3))

        def product(a: Array, b: Array, dy: Array = weights * width) -> Array:
            return (a.T * dy) @ b

        plate = product(bend, bend) - nu * wave * (product(w, bend) + product(bend, w)) + wave**2 * product(w, w)
        where: Any = (slice(None), *np.ix_(unknowns, unknowns))
        k[where] += t**3 * (young / (12 * (1 - nu**2)) * plate + shear / 3 * wave * product(slope, slope))
        kg[where] += t * wave * product(w * (near + (far - near) * share)[:, None], w)
    spare = max(it - sum(width * t**3 for _, width, t, *_ in strips) / 3, 0)
    for first in junctions:
        k[:, first + 1, first + 1] += shear * spare / len(junctions) * wave[:, 0, 0]
    free = np.setdiff1d(np.arange(size), junctions)
    if len(junctions) == 1:  # a tee's longest waves are its torsional mode, which is the member's
        k, kg = k[_HALF_WAVES < 4], kg[_HALF_WAVES < 4]
    root = np.linalg.inv(np.linalg.cholesky(k[:, free][:, :, free]))
    return max(float(np.linalg.eigvalsh(root @ kg[:, free][:, :, free] @ root.transpose(0, 2, 1)).max()), 0.0)
