"""Private. Cases from a sweep, the result store, and running them. The only importer of dask."""

from ltbfe.batch._sweep import sweep

__all__ = ["sweep"]
