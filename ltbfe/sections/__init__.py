"""Private. Shapes, the catalogue and section constants, in mm."""

from ltbfe.sections._catalogue import catalogue, find, is_american, matching, names_a_family
from ltbfe.sections._constants import Constants, constants, moduli
from ltbfe.sections._shape import Section

__all__ = [
    "Constants", "Section", "catalogue", "constants", "find", "is_american", "matching", "moduli", "names_a_family",
]  # fmt: skip
