"""Private. Restraints and loads on a mesh, the buckling modes and their kinds, and a result's figures."""

from ltbfe.analysis._solution import Fields, Solution
from ltbfe.analysis._solve import analyse, solution

__all__ = ["Fields", "Solution", "analyse", "solution"]
