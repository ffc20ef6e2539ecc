"""A 9 m cellular beam with 13 openings, beside CalculiX on the same mesh. One core each."""

import tempfile
from pathlib import Path
from statistics import median

from common import ROOT, calculix, forget, report, seconds, write_deck

import ltbfe

JOB = ROOT / "jobs/cellular.toml"
with tempfile.TemporaryDirectory() as folder:
    write_deck(JOB, deck := Path(folder, "beam.inp"))
    theirs, ours = [], []
    for _ in range(5):
        theirs.append(seconds(lambda: calculix(deck)))
        forget()
        ours.append(seconds(lambda: ltbfe.solve(JOB)))
detail = f"{median(ours):.2f} s against {median(theirs):.2f} s"
report("cellular beam, times faster than CalculiX", median(theirs) / median(ours), "at least 3", detail)
