"""Beam theory against published tables."""

import math
from collections.abc import Iterator

from ltbfe.member import Beam, Force, Line, Loading, Profile, Structure, supports
from ltbfe.sections import Constants, Sizes, flanged
from ltbfe.verification._check import Check, beam_c1, by_beam, table
from ltbfe.verification._shells import serna_case


def serna_beam() -> Iterator[Check]:
    """Serna et al. (2006), Tables 4 to 8: C1 by finite differences."""
    for row in table("serna_beam.csv"):
        case, job = serna_case(row)
        yield Check(case, float(row["c1"]), beam_c1(job), 0.02)


def unit_beam(support: str, loading: Loading, warping: float, zj: float = 0.0, free_root: bool = False) -> Beam:
    """A beam with L = EIz = GIt = 1 and √(EIw/GIt) = `warping`."""
    constants = Constants(A=1e9, Iy=1e6, Iz=1.0, It=1.0, Iw=warping**2, zj=zj)
    held = supports(support, 1.0)
    if free_root:
        held = [held[0]._replace(holds=tuple(hold for hold in held[0].holds if hold[0] != "warping"))]
    return Beam(
        Structure(Profile((0.0, 1.0), (flanged(Sizes(0.02, 0.001)),) * 2, given=constants), tuple(held), 1.0, 1.0),
        loading,
    )


def _loading(uniform: bool, x: float, height: float) -> Loading:
    return Loading(lines=(Line(0.0, 1.0, 1.0, 1.0, height),)) if uniform else Loading(forces=(Force(x, 1.0, height),))


def sn006() -> Iterator[Check]:
    """NCCI SN006: cantilevers, as C in Mcr = C π/L √(EIz GIt)."""
    for row in table("sn006_cantilever.csv"):
        kwt, eta = float(row["kwt"]), float(row["eta"])
        loading = _loading(row["load"] == "udl", 1.0, eta * kwt)
        moment = by_beam(unit_beam("cantilever", loading, kwt, free_root=row["root_warping"] == "free"))[1]
        case = f"{row['load']}, root warping {row['root_warping']}, kwt={kwt:g} eta={eta:g}"
        yield Check(case, float(row["C"]), moment / math.pi, 0.01, 0.005)


def anderson_trahair() -> Iterator[Check]:
    """Anderson and Trahair (1972): monosymmetric beams and cantilevers, as PL² or qL³ over √(EIz GIt)."""
    for row in table("anderson_trahair.csv"):
        torsion, height, delta = (float(row[key]) for key in ("K", "eps", "delta"))
        loading = _loading(row["load"] == "udl", 0.5 if row["supports"] == "fork" else 1.0, height)
        factor = by_beam(unit_beam(row["supports"], loading, torsion / math.pi, delta / 2))[0]
        case = f"{row['supports']} {row['load']}, K={torsion:g} eps={height:g} delta={delta:g}"
        yield Check(case, float(row["gamma"]), factor, 0.01, 0.005)
