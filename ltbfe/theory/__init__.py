"""Beam theory, the published C1 formulas, and design resistance. No shells.

The names below are public, and need no mesh.
"""

from ltbfe.theory import c1
from ltbfe.theory._diagram import Diagram
from ltbfe.theory._patterns import OutOfRange, pattern_diagram

__all__ = ["Diagram", "OutOfRange", "c1", "pattern_diagram"]
