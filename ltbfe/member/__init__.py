"""Private. The beam in N and mm, for beam theory and the shell alike: plates along x, restraints and loads."""

from ltbfe.member._beam import Beam, beam_of
from ltbfe.member._idle import idle_loads, idle_restraints
from ltbfe.member._loading import Couple, Force, Line, Loading, Offset, end_moments, pattern
from ltbfe.member._plates import ATTACHED, Plates
from ltbfe.member._profile import Height, Profile, snap_distance
from ltbfe.member._spacing import Zone, divide, keypoints, member_zones
from ltbfe.member._stability import STEADYING
from ltbfe.member._stiffeners import LONGITUDINAL, Stiffener
from ltbfe.member._structure import IN_PLANE, RIGID, Opening, Restraint, Structure, supports

__all__ = [
    "ATTACHED", "Beam", "Couple", "Force", "Height", "IN_PLANE", "LONGITUDINAL", "Line", "Loading", "Offset", "Opening",
    "Plates", "Profile", "RIGID", "Restraint", "STEADYING", "Stiffener", "Structure", "Zone", "beam_of", "divide",
    "end_moments", "idle_loads", "idle_restraints", "keypoints", "member_zones", "pattern", "snap_distance", "supports",
]  # fmt: skip
