"""Private. Design resistance from Mcr."""

from ltbfe.design._check import resistance

__all__ = ["resistance"]
