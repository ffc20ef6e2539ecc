"""A lipped channel, a coped beam and a corrugated girder, beside CalculiX on the same mesh. One core each."""

import tempfile
from pathlib import Path
from statistics import median

from common import IPE500, ROOT, calculix, forget, peak_memory, report, seconds, write_deck

import ltbfe

JOBS = {
    "lipped channel": IPE500
    | {"section": {"shape": "lipped_channel", "h": 200, "b": 70, "lip": 20, "t": 2}, "length": 5},
    "coped beam": ROOT / "jobs/coped.toml",
    "corrugated girder": ROOT / "jobs/corrugated.toml",
}
with tempfile.TemporaryDirectory() as folder:
    for name, job in JOBS.items():
        write_deck(job, deck := Path(folder, "beam.inp"))
        theirs, cold, warm = [], [], []
        for _ in range(5):
            theirs.append(seconds(lambda: calculix(deck)))
            forget()
            cold.append(seconds(lambda job=job: ltbfe.solve(job)))
            warm.append(seconds(lambda job=job: ltbfe.solve(job)))
        detail = f"{median(theirs) / median(warm):.1f} with its section and plan known; {peak_memory(job):.0f} MB"
        report(
            f"{name}: times faster than CalculiX, with nothing cached",
            median(theirs) / median(cold),
            "at least 4",
            detail,
        )
