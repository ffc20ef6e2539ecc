"""Section constants, of the exact outline."""

from typing import Any, NamedTuple

from ltbfe._cache import cached
from ltbfe.sections._outline import Area, boundary
from ltbfe.sections._section import Section

_NOISE = 1e-5  # of the depth, or of √(Iy Iz): what is left of an offset or a product that symmetry makes zero


class Constants(NamedTuple):
    """Constants in mm, about centroidal axes along y and z: numbers for one section, arrays along a varying beam.

    The Wagner terms are zj = zs - ∫z (y² + z²) dA / (2 Iy), which is positive with the larger flange
    on top, and yj = ys - ∫y (y² + z²) dA / (2 Iz).
    """

    A: Any
    Iy: Any
    Iz: Any
    It: Any
    Iw: Any
    zj: Any = 0.0
    zs: Any = 0.0  # the shear centre, from the centroid
    zc: Any = 0.0  # the centroid, in the section's coordinates
    ys: Any = 0.0
    yc: Any = 0.0
    Iyz: Any = 0.0  # ∫y z dA
    yj: Any = 0.0


class Moduli(NamedTuple):
    """For bending about y."""

    elastic: float  # Wel, to the farther face
    plastic: float  # Wpl
    plastic_axis: float  # the z of the plastic neutral axis


@cached
def constants(section: Section) -> Constants:
    from ltbfe.sections._torsion import torsion  # reading a job should not have to load scikit-fem

    def tidy(value: float, scale: float = section.h) -> float:
        return float(value) if abs(value) > _NOISE * scale else 0.0

    polygons = boundary(section)
    area, middle = Area(polygons), sum(section.faces) / 2
    about_origin = area.moments()
    a = float(about_origin[0, 0])
    yc, zc = tidy(about_origin[1, 0] / a), middle + tidy(about_origin[0, 1] / a - middle)
    m = area.moments(about=(yc, zc))
    iy, iz = float(m[0, 2]), float(m[2, 0])
    it, iw, shear_centre = torsion(section, polygons)
    # A free mesh is not quite symmetric, so what symmetry says is not left to it.
    upright = section.skeleton.symmetric
    balanced = zc == middle and not tidy((m[2, 1] + m[0, 3]) / iy)
    ys = 0.0 if upright else tidy(shear_centre[0] - yc, 100 * section.h)
    zs = 0.0 if balanced and abs(shear_centre[1] - zc) < 100 * _NOISE * section.h else shear_centre[1] - zc
    zj, yj = tidy(zs - (m[2, 1] + m[0, 3]) / (2 * iy)), tidy(ys - (m[3, 0] + m[1, 2]) / (2 * iz))
    return Constants(a, iy, iz, it, iw, zj, zs, zc, ys, yc, tidy(m[1, 1], (iy * iz) ** 0.5), yj)


@cached
def moduli(section: Section) -> Moduli:
    c, area, (low, high) = constants(section), Area(boundary(section)), section.faces
    elastic, axis = c.Iy / max(high - c.zc, c.zc - low), c.zc
    while abs(excess := area.above(axis)[0] / c.A - 0.5) > 1e-9 and high - low > 1e-10 * section.h:  # bisection
        low, high = (axis, high) if excess > 0 else (low, axis)
        axis = (low + high) / 2
    return Moduli(elastic, 2 * area.above(axis)[1] - c.A * (c.zc - axis), axis)
