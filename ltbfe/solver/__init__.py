"""Factorise, solve, and find buckling modes with a proof that none was skipped.

The package knows only matrices. Buckling is (K + factor * Kg) x = 0, with K positive definite.
"""

from ltbfe.solver._buckling import Modes, lowest_modes
from ltbfe.solver._constraints import eliminate
from ltbfe.solver._factor import NotPositiveDefinite, Stiffness

__all__ = ["Modes", "NotPositiveDefinite", "Stiffness", "eliminate", "lowest_modes"]
