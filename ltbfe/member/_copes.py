"""Copes: a flange and the web next to it, cut away at an end."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ltbfe._errors import InputError
from ltbfe.member._plates import Plates
from ltbfe.member._profile import Profile
from ltbfe.member._web_lines import WebLine
from ltbfe.sections import TOP_FLANGE


class Cope(NamedTuple):
    start: float
    end: float
    depth: float  # from the outer face
    on: str

    def cut(self, profile: Profile, key: str) -> WebLine:
        face, inward = ("top", -1) if self.on == TOP_FLANGE else ("bottom", 1)
        return WebLine(key, self.start, self.end, lambda x: profile.level(face, x) + inward * self.depth)


def coped(plates: Plates, copes: Sequence[Cope], cuts: Sequence[int]) -> Plates:
    """Without whatever lies beyond each cope's line. Attached plates are not yet among the plates."""
    strakes = list(plates.strakes)
    for index, (cope, line) in enumerate(zip(copes, cuts, strict=True)):
        outward = 1 if cope.on == TOP_FLANGE else -1
        beyond = outward * (plates.lines[..., 1] - plates.lines[:, [line], 1])[plates.knots.searchsorted(cope.start)]
        for number, strake in enumerate(strakes):
            low, high = sorted(beyond[list(strake.lines)])
            if low < -1e-6 and high > 1e-6:
                raise InputError(f"copes.{index}.depth: the cut passes through a lip. Make it deeper, to clear that.")
            if high > 1e-6:
                start, end = (
                    (max(strake.start, cope.end), strake.end)
                    if cope.start == 0
                    else (strake.start, min(strake.end, cope.start))
                )
                strakes[number] = strake._replace(start=start, end=end)
    return replace(plates, strakes=tuple(strakes))
