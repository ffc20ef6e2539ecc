"""What the benchmarks share. Every figure is a ratio of measurements from one run."""

import gc
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

ROOT = Path(__file__).parent.parent
sys.path.append(str(ROOT / "tests"))  # for its seeded members
LTBFE = [sys.executable, "-m", "ltbfe"]
IPE500: dict[str, Any] = {"section": "IPE500", "length": 8, "loads": [{"type": "end_moments", "left": 1, "right": 1}]}


def seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def measured(command: Sequence[object]) -> tuple[float, float, str]:
    """A command's time, its own peak memory in MB without its children's, and its output."""
    with tempfile.TemporaryFile("w+") as output:
        start, peak = time.perf_counter(), 0
        process = subprocess.Popen([*map(str, command)], stdout=output, stderr=subprocess.DEVNULL)
        while process.poll() is None:
            status = Path(f"/proc/{process.pid}/status").read_text().split("VmHWM:")
            peak = int(status[1].split()[0]) if len(status) > 1 else peak
            time.sleep(0.02)
        assert process.returncode == 0, command
        output.seek(0)
        return time.perf_counter() - start, peak / 1e3, output.read()


def write_deck(job: dict[str, Any] | Path, path: Path) -> None:
    """The job's deck, on ltbfe's own mesh, with the loosest accuracy at which CalculiX is right."""
    from ltbfe.job import read_job
    from ltbfe.output.export import export

    export(read_job(job), path)
    path.write_text(path.read_text().replace("1, 1e-05", "1, 1e-04"))


def calculix(deck: Path, converges: bool = True) -> None:
    subprocess.run(["ccx", deck.stem], cwd=deck.parent, stdout=subprocess.DEVNULL, check=converges)


def peak_memory(job: dict[str, Any] | Path) -> float:
    """That of a process which solves this job, in MB."""
    source = json.dumps(str(job) if isinstance(job, Path) else job)
    return measured([sys.executable, "-c", "import json, sys, ltbfe; ltbfe.solve(json.loads(sys.argv[1]))", source])[1]


def forget() -> None:
    """Empty the cache of `ltbfe.solve`, which holds meshes, plans, matrices and sections' constants."""
    from ltbfe._result import _SESSION

    _SESSION.cache.clear()
    gc.collect()


def report(what: str, value: float, target: str, detail: str = "") -> None:
    print(f"{what}: {value:.3g} ({target})" + f"; {detail}" * bool(detail), flush=True)
