"""Beam theory and the published C1 formulas. No shells.

The names in `__all__` are public, and need no mesh. The others are for ltbfe's own packages.
"""

from ltbfe.theory import c1
from ltbfe.theory._beam import BeamMode as BeamMode
from ltbfe.theory._beam import beam_mode as beam_mode
from ltbfe.theory._beam import preloads as preloads
from ltbfe.theory._diagram import Diagram
from ltbfe.theory._methods import compare as compare
from ltbfe.theory._patterns import OutOfRange, pattern_diagram
from ltbfe.theory._patterns import listed as listed
from ltbfe.theory._patterns import recognise as recognise
from ltbfe.theory._patterns import simple_span as simple_span
from ltbfe.theory._segments import Segment as Segment
from ltbfe.theory._segments import segments as segments
from ltbfe.theory._statics import LARGEST_STRAIN as LARGEST_STRAIN
from ltbfe.theory._statics import Forces as Forces
from ltbfe.theory._statics import statics as statics

__all__ = ["Diagram", "OutOfRange", "c1", "pattern_diagram"]
