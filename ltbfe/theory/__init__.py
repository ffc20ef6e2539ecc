"""Beam theory, the published C1 formulas, and design resistance. No shells.

`Diagram`, `pattern_diagram`, `OutOfRange` and the functions of `c1` are public, and need no mesh.
"""

from ltbfe.theory._diagram import Diagram

__all__ = ["Diagram"]
