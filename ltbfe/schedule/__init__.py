"""Private. A user's table of beams, CSV or xlsx: its headings, its cells, and the job of each row."""

from ltbfe.schedule._beams import ScheduledBeam, key_set_by
from ltbfe.schedule._columns import unit_in
from ltbfe.schedule._table import CaseTable, is_table, read_table

__all__ = ["CaseTable", "ScheduledBeam", "is_table", "key_set_by", "read_table", "unit_in"]
