"""Private. Published values, and the comparison with them. NOTICE.md credits the data."""

from ltbfe.verification._report import SUMMARY, run

__all__ = ["SUMMARY", "run"]
