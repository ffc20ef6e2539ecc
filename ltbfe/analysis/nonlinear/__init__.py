"""The load path of the real beam: imperfect, with residual stress, and yielding (GMNIA)."""

from ltbfe.analysis.nonlinear._analysis import Ultimate, ultimate
from ltbfe.analysis.nonlinear._real_beam import RealBeam

__all__ = ["RealBeam", "Ultimate", "ultimate"]
