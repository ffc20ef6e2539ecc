"""Section constants."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ltbfe.sections._shape import Section


class Constants(NamedTuple):
    """Constants in mm: numbers for one section, arrays along a varying beam."""

    A: Any
    Iy: Any
    Iz: Any
    It: Any
    Iw: Any
    zj: Any = 0.0  # zs - ∫z(y² + z²)dA / (2 Iy), positive with the larger flange on top
    zs: Any = 0.0  # shear centre above the centroid
    zc: Any = 0.0  # centroid above mid-depth
    ys: Any = 0.0  # shear centre from the middle of the web
    yc: Any = 0.0  # centroid from the middle of the web


@lru_cache(maxsize=1024)
def constants(section: Section) -> Constants:
    from ltbfe.sections._torsion import torsion  # reading a job should not have to load scikit-fem

    levels, widths = section.slices()
    z = levels - section.h / 2
    area = float(widths @ np.diff(z))
    symmetric = section.doubly_symmetric or section.sides == 1
    zc = 0.0 if symmetric else float(widths @ np.diff(z**2)) / 2 / area
    z = z - zc
    middles = (widths - section.tw) / 2 * (section.sides == 1)
    yc = float((widths * middles) @ np.diff(z)) / area
    lateral = widths**3 / 12 + widths * (middles - yc) ** 2
    iy, iz = float(widths @ np.diff(z**3)) / 3, float(lateral @ np.diff(z))
    it, iw, ys, level = torsion(section)
    if symmetric:
        return Constants(area, iy, iz, it, iw, ys=ys, yc=yc)
    zs = level - section.h / 2 - zc
    wagner = float(lateral @ np.diff(z**2) / 2 + widths @ np.diff(z**4) / 4)
    return Constants(area, iy, iz, it, iw, zs - wagner / (2 * iy), zs, zc)


@lru_cache(maxsize=1024)
def moduli(section: Section) -> tuple[float, float, float]:
    """Wel (to the farther face), Wpl, and the plastic neutral axis above the underside."""
    levels, widths = section.slices()
    below = np.r_[0, np.cumsum(widths * np.diff(levels))]
    axis = float(np.interp(below[-1] / 2, below, levels))
    z = levels - axis
    c = constants(section)
    return c.Iy / (section.h / 2 + abs(c.zc)), float(widths @ np.diff(z * np.abs(z))) / 2, axis
