"""Private. Cross-sections as plates, the catalogue, and section constants, in mm."""

from ltbfe.sections._built_up import can_be_covered, covered
from ltbfe.sections._catalogue import catalogue, entry, find, is_american, matching, named, names_a_family
from ltbfe.sections._constants import Constants, constants, moduli
from ltbfe.sections._midlines import from_midlines
from ltbfe.sections._outline import Area, boundary
from ltbfe.sections._section import Section, Sizes
from ltbfe.sections._shapes import box, flanged, lipped
from ltbfe.sections._skeleton import BOTTOM_FLANGE, CORNER, LIP, TOP_FLANGE, WEB, Panel, Plate, Skeleton

__all__ = [
    "Area", "BOTTOM_FLANGE", "CORNER", "Constants", "LIP", "Panel", "Plate", "Section", "Sizes", "Skeleton",
    "TOP_FLANGE", "WEB", "boundary", "box", "can_be_covered", "catalogue", "constants", "covered", "entry", "find",
    "flanged", "from_midlines", "is_american", "lipped", "matching", "moduli", "named", "names_a_family",
]  # fmt: skip
