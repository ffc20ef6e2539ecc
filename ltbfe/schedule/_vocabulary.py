"""What engineers call the columns of a beam schedule."""

import re
import unicodedata
from typing import NamedTuple

from ltbfe.job import units


class Meaning(NamedTuple):
    said: str  # how the command reports it
    kind: units.Kind | None  # of its bare numbers
    headings: str  # with commas between them
    repeats: bool = True  # whether a blank cell means "as above"


PLATE_SIZES = {
    "h": "h, d, depth, section depth, section height",
    "b": "b, bf, width, breadth, flange width, section width",
    "tf": "tf, flange thickness, flange thk, flange t",
    "tw": "tw, web thickness, web thk, web t",
    "r": "r, root radius, fillet radius, radius",
    "b_top": "b top, bf top, top flange width, bft",
    "tf_top": "tf top, top flange thickness, tft",
    "b_bottom": "b bottom, b bot, bf bottom, bf bot, bottom flange width, bfb",
    "tf_bottom": "tf bottom, tf bot, bottom flange thickness, tfb",
}
MEANINGS = {
    "mark": Meaning("the beam's mark", None, "mark, mk, ref, reference, id, pos, no, number, tag, label, item", False),
    "section": Meaning(
        "the section",
        None,
        "section, size, section size, profile, profil, serial size, section name, section designation",
    ),
    "span": Meaning("the length", units.SPAN, "span, length, l, span length, effective span"),
    "udl": Meaning(
        "a uniform load, downward",
        units.LINE_LOAD,
        "udl, total udl, line load, linear load, uniform load, distributed load, uniformly distributed load, "
        "uniform line load, udl load, wu, wd, wed, wf, qu, qd, qed",
        False,
    ),
    "point_load": Meaning(
        "a point load, downward",
        units.FORCE,
        "point load, concentrated load, point force, pt load, conc load, point",
        False,
    ),
    "point_at": Meaning(
        "the point load's place",
        units.SPAN,
        "at, a, x, xp, load at, point load at, point at, p at, at x, distance, load distance, point load distance, "
        "distance from left, distance from left support, from left, point load place, place",
        False,
    ),
    "load_height": Meaning(
        "the loads' height",
        units.SIZE,
        "load height, height load, load level, level load, load application, point application, load on, "
        "load acts at, load acts on, load application point, zg",
    ),
    "supports": Meaning(
        "the supports",
        None,
        "supports, support, support type, support condition, support conditions, ends, end condition, "
        "end conditions, end supports, end restraint, end restraints, end fixity, fixity, boundary conditions, "
        "boundary condition, bc",
    ),
    "braces_at": Meaning(
        "braces against sideways movement and twist, at these places",
        units.SPAN,
        "braces at, brace at, braced at, bracing at, brace position, brace positions, brace location, "
        "brace locations, brace points, restraints at, restraint at, restraint positions, lateral restraints at, "
        "lateral braces at",
        False,
    ),
    "brace_count": Meaning(
        "this many braces, evenly spaced",
        None,
        "no braces, number braces, brace count, no restraints, number restraints",
        False,
    ),
    "unbraced_length": Meaning(
        "braces against sideways movement and twist, at this spacing from the left",
        units.SPAN,
        "lb, lu, unbraced length, unrestrained length, unsupported length, laterally unbraced length, unbraced, "
        "brace spacing, bracing spacing, restraint spacing, brace centres",
        False,
    ),
    "grade": Meaning("the grade", None, "grade, material, material grade, timber grade, strength class"),
    "fy": Meaning("the yield strength", units.STRESS, "fy, f y, fyk, py, yield, yield strength, yield stress"),
    "E": Meaning(
        "E", units.STRESS, "e, e modulus, modulus, young s modulus, youngs modulus, elastic modulus, modulus elasticity"
    ),
    "G": Meaning("G", units.STRESS, "g, g modulus, shear modulus"),
    **{name: Meaning(f"the section's {name}", units.SIZE, words) for name, words in PLATE_SIZES.items()},
}
# Headings that only their unit, their cells or the other columns can explain.
OPEN_HEADINGS = {
    "load?": "load, loads, loading, total load, force, w, q, p, pu, pd, ped, pf, f, fd, fed",
    "position?": "position, location, load position, position load, load location, point load position, "
    "position point load, point load location, load point, point position, p position, load pos",
    "height?": "height, level",
    "name?": "name, type, shape, designation, description",
    "braces?": "braces, brace, bracing, restraints, restraint, lateral restraints, lateral restraint, "
    "lateral braces, lateral bracing",
}
_PHRASES = {
    phrase.strip(): name
    for name, phrases in ({name: meaning.headings for name, meaning in MEANINGS.items()} | OPEN_HEADINGS).items()
    for phrase in phrases.split(",")
}
_FILLERS = {
    "beam",
    "member",
    "girder",
    "steel",
    "design",
    "factored",
    "ultimate",
    "uls",
    "applied",
    "overall",
    "of",
    "the",
}
_NUMBERED = ("udl", "point_load", "point_at", "braces_at", "load?", "position?", "braces?")

# In the heading of a column that was not read: words that tell of input, and words that tell of bookkeeping.
INPUT_WORDS = re.compile(
    r"\b(loads?|loading|udl|dead|live|imposed|wind|snow|dl|ll|gk|qk|spans?|length|brac\w*|restrain\w*|support\w*|"
    r"moments?|axial|tor(que|sion)|eccentric\w*|cantilever|overhang|cope\w*|notch\w*|holes?|openings?|stiffen\w*|"
    r"fix\w*|grade|flange|web|thickness|taper\w*|haunch\w*|self weight)\b"
)
BOOKKEEPING = re.compile(
    r"(qty|quantity|no off|nr|count|pieces|pcs|cost|price|rate|level|floor|storey|story|grid\w*|rev\w*|date|phase|"
    r"zone|sheet|drawing|dwg|page|row|case|index|(total |unit )?(weight|mass)|notes?|remarks?|comments?|status)\b.*"
)


def words_of(heading: str) -> str:
    """A heading in lower case, with single spaces between its words and numbers."""
    return " ".join(re.findall(r"[^\W\d_]+|\d+", unicodedata.normalize("NFKC", heading).casefold()))


def recognise(heading: str) -> tuple[str | None, str]:
    """The meaning of a heading without its unit, and the number in one such as "P2".

    >>> recognise("Factored UDL, w"), recognise("Point load 2"), recognise("Dead load")
    (('udl', ''), ('point_load', '2'), (None, ''))
    """
    every = words_of(heading).split()
    words = [word for word in every if word not in _FILLERS and not word.isdecimal()]
    number = "".join(word for word in every if word.isdecimal())
    meaning = _PHRASES.get(" ".join(words))
    if not words and every and every[0] in ("beam", "member", "girder", "steel"):
        meaning = "name?"
    if meaning is None and len(words) > 1 and len(words[-1]) <= 3:  # a name, and then its symbol
        name, symbol = _PHRASES.get(" ".join(words[:-1])), _PHRASES.get(words[-1])
        if name and symbol and (name == symbol or name.endswith("?") or symbol.endswith("?")):
            meaning = symbol if name.endswith("?") and name != "position?" else name
    return (meaning, number) if not number or meaning in _NUMBERED else (None, "")
