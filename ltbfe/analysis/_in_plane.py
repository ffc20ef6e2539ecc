"""A proof, shared by many load cases, that a symmetric beam does not buckle in its own plane.

The loads under which a beam is stable form a convex set. So if each unit load alone is proven up to a size cᵢ, then
so is every sum of them with the sizes aᵢ for which Σ aᵢ / cᵢ ≤ 1.
"""

import math
from collections.abc import Sequence

from ltbfe.solver import Stiffness, Symmetric

_HEADROOMS = 8.0, 4.0, 2.0  # the sizes that are tried, over the one that is needed now
_WORTH_TRYING = 1.25  # a trial lies at least this factor from the sizes that have held and failed


class SafeSize:
    """How large one unit load may be in one direction, as far as it is known."""

    def __init__(self) -> None:
        self.holds, self._fails, self._asked = 0.0, math.inf, False

    def extend(self, k: Stiffness, kg: Symmetric, size: float) -> None:
        """Try to prove well beyond `size`, which has the direction's sign."""
        asked, self._asked = self._asked, True
        for headroom in _HEADROOMS if asked else ():  # for a single case the direct proof is the quicker
            if _WORTH_TRYING * self.holds < headroom * abs(size) < self._fails / _WORTH_TRYING:
                if k.shifted(kg, headroom * size) is not None:
                    self.holds = headroom * abs(size)
                    return
                self._fails = headroom * abs(size)


def proven_stable(k: Stiffness, loads: Sequence[tuple[float, Symmetric, SafeSize]]) -> bool:
    """Whether K is known to stay positive definite under these loads: each as its size, unit Kg and safe size."""
    for size, kg, safe in loads:
        if len(loads) * abs(size) > safe.holds:
            safe.extend(k, kg, size)
    return sum(abs(size) / safe.holds if safe.holds else math.inf for size, _, safe in loads) <= 1
