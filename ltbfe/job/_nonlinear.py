"""The `nonlinear` key."""

import re
from typing import Annotated

from pydantic import BeforeValidator

from ltbfe._errors import shown
from ltbfe.job import units
from ltbfe.job._fields import Radius, Table, number, one_of, quantity

_SHARE = re.compile(r"\s*l\s*/\s*(.+)", re.IGNORECASE)
_CROOKEDEST = 10  # L/10


def _imperfection(value: object) -> str | float:
    share = _SHARE.fullmatch(value[:100]) if isinstance(value, str) else None
    size = units.convert(share[1], units.PLAIN) if share else quantity(value, units.SIZE)
    if size < (_CROOKEDEST if share else 0):
        raise ValueError(f'needs a size, or a share of the segment such as "L/1000", up to L/10; not {shown(value)}')
    return f"L/{size:.12g}" if share else size


class NonlinearSpec(Table):
    """Where `local_imperfection` or `residual_stress` is None, the beam's plates or fabrication decide."""

    imperfection: Annotated[str | float, BeforeValidator(_imperfection)] = "L/1000"
    shape: Annotated[str, one_of("mode", "bow")] = "mode"
    local_imperfection: Radius | None = None
    residual_stress: Annotated[str, one_of("rolled", "welded", "none")] | None = None
    steel: Annotated[str, one_of("plastic", "hardening", "elastic")] = "plastic"
    up_to: Annotated[float, number(units.PLAIN, 1e-9, 1e12)] | None = None

    def amplitude(self, segment: float) -> float:
        """The member's imperfection in mm, on a buckling segment of this length in mm."""
        return segment / float(self.imperfection[2:]) if isinstance(self.imperfection, str) else self.imperfection
