"""Sweeps: against CalculiX, against the number of workers, and the client's memory. Name some to run only those."""

import json
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from common import IPE500, LTBFE, ROOT, calculix, measured, report, seconds, write_deck

SUPPORTS = ["fork", "warping-fixed", "lateral-fixed", "lateral-warping-fixed"]
BEAMS = ["IPE300", "IPE400", "IPE500", "IPE600"]
BASE = IPE500 | {"loads": [{"type": "pattern", "name": "end_moments", "ratio": 1}]}


def sweep(lengths: list[float], ratios: int, *flags: object, sections: list[str] = BEAMS) -> tuple[float, float, str]:
    """4 sections x lengths x 4 supports x ratios, from the command line into an empty folder."""
    axes: dict[str, Any] = {"section": sections, "length": lengths, "supports": SUPPORTS}
    axes["loads.0.ratio"] = [1 - 2 * n / (ratios - 1) for n in range(ratios)]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "job.json").write_text(json.dumps(BASE | {"sweep": axes}))
        return measured([*LTBFE, "sweep", Path(folder, "job.json"), "--out", folder, *flags])


def against_calculix() -> None:
    """CalculiX's time is that of 96 runs on two cores, half before and half after, scaled to 3,200."""
    studies = [
        ("IPE 300 to 600, 6 to 12 m", BEAMS, [6, 8, 10, 12], "at least 40"),
        ("with HEB 300 for IPE 600", [*BEAMS[:3], "HEB300"], [6, 8, 10, 12], "some buckle locally first"),
        ("the same, 3 to 6 m", [*BEAMS[:3], "HEB300"], [3, 4, 5, 6], "at least 20"),
    ]
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(2) as pool:
        decks = [Path(folder, f"{n}.inp") for n in range(48)]
        for n, deck in enumerate(decks):
            write_deck(BASE | {"length": 8 + n / 24}, deck)
        for name, sections, lengths, target in studies:
            before = seconds(lambda: list(pool.map(calculix, decks)))
            ours = sweep(lengths, 50, "--workers", 2, sections=sections)[0]
            theirs = (before + seconds(lambda: list(pool.map(calculix, decks)))) * 3200 / 96
            report(f"{name}: times faster than CalculiX", theirs / ours, target, f"{ours:.1f} s against {theirs:.0f} s")


def workers() -> None:
    one, two = (sweep([8, 10, 12, 14], 300, "--workers", count)[0] for count in (1, 2))
    report("two workers over one, 19,200 cases", one / two, "at least 1.7", f"{one:.0f} s against {two:.0f} s")


def memory() -> None:
    small, large = (sweep([8, 10, 12, 14, 16], ratios, "--workers", 2) for ratios in (125, 1250))
    detail = f"{small[1]:.0f} MB to {large[1]:.0f} MB; the large sweep took {large[0]:.0f} s"
    report("client's memory at 100,000 cases over 10,000", large[1] / small[1], "at most 1.5", detail)


def worker_memory() -> None:
    """500 members of every kind on one worker. Every 25th is a long cellular beam."""
    import psutil
    from members import member

    from ltbfe.batch._work import solve_case
    from ltbfe.job import read_keys

    cellular, sizes = read_keys(ROOT / "tests/faults/cellular_sweep.toml") | {"sweep": None}, []
    for seed in range(500):
        assert not solve_case(json.dumps(member(seed) if seed % 25 else cellular | {"length": 18 + seed / 1e3})).error
        sizes.append(psutil.Process().memory_info().rss / 1e6)
    early, late = max(sizes[50:200]), max(sizes[350:])
    report(
        "a worker's memory, last 150 cases over early ones", late / early, "flat", f"{early:.0f} MB to {late:.0f} MB"
    )


def dry_run() -> None:
    time, _, output = sweep([6 + n / 10 for n in range(100)], 625, "--dry-run")
    assert "1000000 to do" in output
    report("dry run of a million cases, s", time, "a few")


for benchmark in (against_calculix, workers, memory, worker_memory, dry_run):
    if benchmark.__name__ in sys.argv[1:] or len(sys.argv) == 1:
        benchmark()
