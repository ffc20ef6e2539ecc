"""Private. Restraints and loads on a mesh, the buckling modes and their kinds, and a result's figures."""

from ltbfe.analysis._buckling import Buckling
from ltbfe.analysis._cuts import RX, Rows, U, V, W
from ltbfe.analysis._loads import nodal_loads
from ltbfe.analysis._model import Model
from ltbfe.analysis._solution import STRESSES, Collapse, Fields, Solution, fields_of
from ltbfe.analysis._solve import Analysis, analyse, solution
from ltbfe.analysis._warnings import FAILS
from ltbfe.analysis.nonlinear import RealBeam, Ultimate

__all__ = [
    "Analysis", "Buckling", "Collapse", "FAILS", "Fields", "Model", "RX", "RealBeam", "Rows", "STRESSES",
    "Solution", "U", "Ultimate", "V", "W", "analyse", "fields_of", "nodal_loads", "solution",
]  # fmt: skip
