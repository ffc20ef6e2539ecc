"""The ultimate load: its speed and accuracy beside CalculiX, and how seeded members end. Name some to run those."""

import sys
import tempfile
from collections import Counter
from pathlib import Path
from statistics import median
from typing import Any

from common import forget, peak_memory, report, seconds, write_deck
from helpers import brace, calculix_ultimate, job, moments, plates, point, udl
from members import member

import ltbfe
from ltbfe.analysis import analyse
from ltbfe.analysis.nonlinear import ultimate
from ltbfe.job import read_job

IPE300 = job(moments(1), section=plates(300, 7.1, 150, 10.7), length=4, material={"fy": 235})
IPE300["nonlinear"] = {"shape": "bow", "imperfection": 4, "residual_stress": "rolled", "local_imperfection": 0}


def speed() -> None:
    with tempfile.TemporaryDirectory() as folder:
        write_deck(IPE300, deck := Path(folder, "beam.inp"))
        ours, theirs = [], []
        for _ in range(2):
            theirs.append(seconds(lambda: calculix_ultimate(deck)))
            for _ in range(3):
                forget()
                ours.append(seconds(lambda: ltbfe.solve(IPE300)))
    detail = f"{median(ours):.2f} s against {median(theirs):.1f} s"
    report("IPE 300 to collapse: times faster than CalculiX", median(theirs) / median(ours), "at least 20", detail)
    report("its peak memory, MB", peak_memory(IPE300), "under 400")


def accuracy() -> None:
    welded, holes = (
        plates(500, 10, 200, 16),
        [{"shape": "circle", "diameter": 320, "at": 1.5, "count": 5, "spacing": 500}],
    )
    jobs: dict[str, dict[str, Any]] = {
        "slender-web girder": job(section=plates(900, 6, 250, 16), length=5),
        "cellular beam": job(udl(height="top"), section=plates(500, 9, 180, 14), length=5, openings=holes),
        "braced beam": job(udl(height="top"), section=welded, length=10, restraints=[brace(5)]),
        "cantilever": job(point(4, height="top"), section=welded, length=4, supports="cantilever"),
    }
    with tempfile.TemporaryDirectory() as folder:
        for name, keys in jobs.items():
            write_deck(keys := keys | {"material": {"fy": 355}, "nonlinear": {}}, deck := Path(folder, "beam.inp"))
            ours = ltbfe.solve(keys)["nonlinear"]["load_factor"]
            report(f"{name}: % above CalculiX", 100 * (ours / calculix_ultimate(deck) - 1), "within 4")


def seeded() -> None:
    """200 members of every kind, each with whole and with halved steps. It takes an hour or more."""
    ends, changes = Counter[str](), [0.0]
    for seed in range(200):
        keys = member(seed)
        case, linear = read_job(keys | {"nonlinear": {}}), analyse(read_job(keys)).buckling
        try:
            whole = ultimate(case, linear).figures
            ends[whole.ended_by] += 1
            changes.append(abs(ultimate(case, linear, step=0.5).figures.load_factor / whole.load_factor - 1))
            print(f"  {seed} {keys['title']}: {whole.ended_by}, {changes[-1]:.2%}", file=sys.stderr, flush=True)
        except ltbfe.LtbfeError as error:
            print(f"  {seed} {keys['title']}: {error}", file=sys.stderr, flush=True)
    report("of 200 members, those with a named end", ends.total(), "at least 195", str(dict(ends)))
    report("largest change with halved steps, %", 100 * max(changes), "at most 0.5")


for benchmark in (speed, accuracy, seeded):
    if benchmark.__name__ in sys.argv[1:] or len(sys.argv) == 1:
        benchmark()
