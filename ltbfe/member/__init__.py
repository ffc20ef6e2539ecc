"""Private. The beam in N and mm, as both beam theory and the shell model read it."""

from ltbfe.member._beam import Beam, beam_of
from ltbfe.member._idle import idle_loads, idle_restraints
from ltbfe.member._loading import Couple, Force, Line, Loading, end_moments, pattern
from ltbfe.member._profile import Dimensions, Height, Profile, snap_distance
from ltbfe.member._spacing import Zone, divide, keypoints, member_zones
from ltbfe.member._structure import IN_PLANE, RIGID, Opening, Restraint, Stiffener, Structure, supports

__all__ = [
    "Beam", "Couple", "Dimensions", "Force", "Height", "IN_PLANE", "Line", "Loading", "Opening", "Profile", "RIGID",
    "Restraint", "Stiffener", "Structure", "Zone", "beam_of", "divide", "end_moments", "idle_loads", "idle_restraints",
    "keypoints", "member_zones", "pattern", "snap_distance", "supports",
]  # fmt: skip
