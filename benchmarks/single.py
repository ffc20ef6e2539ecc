"""One fresh IPE 500 in a warm process, beside CalculiX on the same grid. One core each."""

import resource
import tempfile
from pathlib import Path
from statistics import median

from common import IPE500, calculix, report, seconds, write_deck

import ltbfe

with tempfile.TemporaryDirectory() as folder:
    deck = Path(folder, "beam.inp")
    write_deck(IPE500, deck)
    assert ltbfe.solve(IPE500).mesh["elements"] == 16 * 3 * 2
    theirs, new_section, new_length = [], [], []
    for turn in range(20):  # by turns, so that both see the same machine
        theirs.append(seconds(lambda: calculix(deck)))
        for serial in range(5 * turn + 1, 5 * turn + 6):  # no two beams are equal, so no mesh or matrix is reused
            job = IPE500 | {"length": 8 + serial / 1e5}
            new_length.append(seconds(lambda job=job: ltbfe.solve(job)))
            job = job | {"section": {"h": 500 + serial / 1e3, "b": 200, "tf": 16, "tw": 10.2, "r": 21}}
            new_section.append(seconds(lambda job=job: ltbfe.solve(job)))
for what, times in (("a fresh IPE 500", new_length), ("with its section's constants worked out too", new_section)):
    detail = f"{1e3 * median(times):.1f} ms against {1e3 * median(theirs):.0f} ms"
    report(f"times faster than CalculiX, {what}", median(theirs) / median(times), "at least 15", detail)
report("peak memory, MB", resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3, "under 300")
