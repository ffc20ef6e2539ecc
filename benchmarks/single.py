"""One fresh IPE 500 in a warm process, beside CalculiX on the same grid. One core each."""

import resource
import tempfile
from pathlib import Path
from statistics import median

from common import IPE500, calculix, forget, report, seconds, write_deck

import ltbfe

with tempfile.TemporaryDirectory() as folder:
    deck = Path(folder, "beam.inp")
    write_deck(IPE500, deck)
    assert ltbfe.solve(IPE500).mesh["elements"] == 16 * 3 * 2
    theirs, new_section, new_length = [], [], []
    for _ in range(20):  # by turns, so that both see the same machine
        theirs.append(seconds(lambda: calculix(deck)))
        for repeat in range(1, 6):
            forget()
            new_section.append(seconds(lambda: ltbfe.solve(IPE500)))
            job = IPE500 | {"length": 8 + repeat / 1000}
            new_length.append(seconds(lambda job=job: ltbfe.solve(job)))
for what, times in (("nothing cached", new_section), ("the section's constants known", new_length)):
    detail = f"{1e3 * median(times):.1f} ms against {1e3 * median(theirs):.0f} ms"
    report(f"times faster than CalculiX, {what}", median(theirs) / median(times), "at least 10", detail)
report("peak memory, MB", resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3, "under 300")
