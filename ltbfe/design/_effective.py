"""The effective section of class 4, by EN 1993-1-5, 4.3 and 4.4, with the top in compression."""

import math
from typing import NamedTuple

from ltbfe.design._steps import Bending
from ltbfe.sections import constants
from ltbfe.theory import OutOfRange

_K_OUTSTAND = 0.43  # Table 4.2, in uniform compression


class Effective(NamedTuple):
    area: float
    centroid: float  # its z
    modulus: float  # to the farther face
    rho_flange: float
    rho_web: float
    psi: float  # the web's


def plate_slenderness(ratio: float, fy: float, k: float) -> float:
    """λp = (c/t) / (28.4 ε √kσ)."""
    return ratio / (28.4 * math.sqrt(235 / fy * k))


def internal_coefficient(psi: float) -> float:
    """kσ of Table 4.1."""
    if psi > 0:
        return 8.2 / (1.05 + psi)
    return 7.81 - 6.29 * psi + 9.78 * psi**2 if psi > -1 - 1e-9 else 5.98 * (1 - max(psi, -3)) ** 2


def internal_reduction(ratio: float, fy: float, psi: float) -> float:
    """ρ of Eq. 4.2."""
    slenderness, psi = plate_slenderness(ratio, fy, internal_coefficient(psi)), max(psi, -3)
    if slenderness <= 0.5 + math.sqrt(0.085 - 0.055 * psi):
        return 1.0
    return min((slenderness - 0.055 * (3 + psi)) / slenderness**2, 1.0)


def outstand_reduction(ratio: float, fy: float) -> float:
    """ρ of Eq. 4.3."""
    slenderness = plate_slenderness(ratio, fy, _K_OUTSTAND)
    return 1.0 if slenderness <= 0.748 else min((slenderness - 0.188) / slenderness**2, 1.0)


def effective(b: Bending, squeezed: bool = False) -> Effective:
    """In bending, or in uniform compression if `squeezed`.

    The web's ψ is that of the effective flange and the whole web, as 4.4 (3) allows, so there is one pass.
    """
    s, c, (bottom, top) = b.sizes, constants(b.section), b.section.faces
    if not s.tf_top or (squeezed and not s.tf_bottom):
        raise OutOfRange("the tee's stem is class 4, and its effective width is not worked out")
    webs = 2 if b.section.shape == "box" else 1
    holes: list[tuple[float, float, float]] = []  # each one's width, depth and z

    def flange(width: float, t: float, z: float) -> float:
        flat = width - webs * s.tw - (2 if webs == 2 else s.sides) * s.r
        rho = internal_reduction(flat / t, b.fy, 1) if webs == 2 else outstand_reduction(flat / s.sides / t, b.fy)
        holes.append(((1 - rho) * flat, t, z))
        return rho

    def area_and_centroid() -> tuple[float, float]:
        area = c.A - sum(width * depth for width, depth, _ in holes)
        return area, (c.A * c.zc - sum(width * depth * z for width, depth, z in holes)) / area

    rho_flange = flange(s.b_top, s.tf_top, top - s.tf_top / 2)
    if squeezed:
        flange(s.b_bottom, s.tf_bottom, bottom + s.tf_bottom / 2)
    high, low = top - s.tf_top - s.r, bottom + s.tf_bottom + s.r * bool(s.tf_bottom)
    axis = area_and_centroid()[1]
    psi = 1.0 if squeezed else (low - axis) / max(high - axis, 1e-9 * s.h)
    rho_web = internal_reduction((high - low) / s.tw, b.fy, psi) if high > axis or squeezed else 1.0
    compressed = (high - low) / (1 - min(psi, 0))
    at_top = rho_web * compressed * (0.4 if psi < 0 else 2 / (5 - psi))  # be1
    lost = (1 - rho_web) * compressed
    holes.append((webs * s.tw, lost, high - at_top - lost / 2))
    area, axis = area_and_centroid()
    inertia = c.Iy + c.A * (c.zc - axis) ** 2 - sum(w * d * (d**2 / 12 + (z - axis) ** 2) for w, d, z in holes)
    return Effective(area, axis, inertia / max(top - axis, axis - bottom), rho_flange, rho_web, psi)
