"""Private. Shapes, the catalogue and section constants, in mm."""

from ltbfe.sections._catalogue import catalogue, find, matching
from ltbfe.sections._constants import Constants, constants, moduli
from ltbfe.sections._shape import Section

__all__ = ["Constants", "Section", "catalogue", "constants", "find", "matching", "moduli"]
