"""Private. Frozen, validated input: units, keys, reading files, and a job said back in words."""

from ltbfe.job._display import Display, display_of, figure
from ltbfe.job._fields import accepts, explain, fold, lookup, named_height, share_of_length
from ltbfe.job._fittings import MOVEMENTS, SHEAR_PANEL, RestraintSpec, spring_power
from ltbfe.job._grades import GRADES, find_grade
from ltbfe.job._job import Job
from ltbfe.job._loads import (
    PATTERNS,
    Axial,
    Couple,
    EndMoments,
    Load,
    MomentDiagram,
    Pattern,
    Point,
    SelfWeight,
    Torque,
    Udl,
)
from ltbfe.job._nonlinear import NonlinearSpec
from ltbfe.job._read import JobLike, overrides, parse_value, read_job, read_keys, with_changes
from ltbfe.job._remarks import idle_keys, likely_slips
from ltbfe.job._settings import ModelSpec, ProjectSpec, design_code
from ltbfe.job._supports import Supports, ends_of, read_supports
from ltbfe.job._text import decode, read_bytes
from ltbfe.job._words import in_words, name_of, restraint_place

__all__ = [
    "Axial", "Couple", "Display", "EndMoments", "GRADES", "Job", "JobLike", "Load", "MOVEMENTS", "ModelSpec",
    "MomentDiagram", "NonlinearSpec", "PATTERNS", "Pattern", "Point", "ProjectSpec", "RestraintSpec", "SHEAR_PANEL",
    "SelfWeight", "Supports", "Torque", "Udl", "accepts", "decode", "design_code", "display_of", "ends_of", "explain",
    "figure", "find_grade", "fold", "idle_keys", "in_words", "likely_slips", "lookup", "name_of", "named_height",
    "overrides", "parse_value", "read_bytes", "read_job", "read_keys", "read_supports", "restraint_place",
    "share_of_length", "spring_power", "with_changes",
]  # fmt: skip
