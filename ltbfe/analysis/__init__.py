"""Private. Restraints and loads on a mesh, the buckling modes and their kinds, and a result's figures."""

from ltbfe.analysis._solution import Fields, Solution
from ltbfe.analysis._solve import analyse, solution
from ltbfe.analysis._warnings import FAILS

__all__ = ["FAILS", "Fields", "Solution", "analyse", "solution"]
