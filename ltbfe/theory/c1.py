"""The published formulas for the equivalent uniform moment factor, as functions of a `Diagram`.

Each raises `OutOfRange` for a case that it does not cover. `eccs` and `is800` give C1, C2 and C3.
"""

from ltbfe.theory._energy import bresser, bresser_coefficients, ritz
from ltbfe.theory._formulas import (
    aashto_2007,
    aisc,
    aisc_2005,
    as4100,
    austin,
    bs5950,
    csa_s16_01,
    kirby_nethercot,
    lim,
    salvadori,
    serna,
    wong_driver,
)
from ltbfe.theory._tables import clark_hill, ec5, eccs, is800, nayak, nethercot_rockey, nethercot_trahair, trahair

__all__ = [
    "aashto_2007", "aisc", "aisc_2005", "as4100", "austin", "bresser", "bresser_coefficients", "bs5950",
    "clark_hill", "csa_s16_01", "ec5", "eccs", "is800", "kirby_nethercot", "lim", "nayak", "nethercot_rockey",
    "nethercot_trahair", "ritz", "salvadori", "serna", "trahair", "wong_driver",
]  # fmt: skip
