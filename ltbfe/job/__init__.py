"""Private. Frozen, validated input: units, keys and reading files."""

from ltbfe.job._job import Job
from ltbfe.job._read import JobLike, parse_value, read_job, read_keys, with_changes

__all__ = ["Job", "JobLike", "parse_value", "read_job", "read_keys", "with_changes"]
