"""Private. Design rules, one module to a code. Each returns its steps with their clauses."""

from ltbfe.design._check import check, not_checked, verified
from ltbfe.design._member import Member

__all__ = ["Member", "check", "not_checked", "verified"]
