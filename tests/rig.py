"""Sweeps in real processes that log what they solve."""

import contextlib
import json
import os
import signal
import sqlite3
import subprocess
import sys
import time

from helpers import LTBFE, ROOT, job

LENGTHS = [6 + n / 8 for n in range(48)]


class Rig:
    """A sweep of 48 lengths, in processes that log what they solve."""

    def __init__(self, folder):
        self.folder, self.out, self.processes = folder, folder / "out", []
        (folder / "job.json").write_text(json.dumps(job(sweep={"length": LENGTHS})))
        (folder / "log").touch()
        self.env = os.environ | {"PYTHONPATH": str(ROOT / "tests/spy"), "SPY_LOG": str(folder / "log")}

    def spawn(self, *command, env=None, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
        self.processes.append(
            subprocess.Popen(command, cwd=self.folder, env=self.env | (env or {}), start_new_session=True, **options)
        )
        return self.processes[-1]

    def start(self, *flags, **options):
        return self.spawn(*LTBFE, "sweep", "job.json", "--out", "out", *(flags or ("--workers", "2")), **options)

    def finish(self, process=None, status=0):
        process = process or self.start()
        said = "".join(process.communicate(timeout=150))
        assert process.returncode == status, said
        return said

    def dask(self, *arguments, **env):
        """A scheduler or a worker on loopback. Workers find the scheduler by its file."""
        local = "--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"
        own = ("--port", "0") if arguments[0] == "scheduler" else ("--nthreads", "1")
        command = sys.executable, "-m", "dask", *arguments, *local, *own, "--scheduler-file", "s.json"
        return self.spawn(*command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, env=env)

    def site(self, code):
        """A PYTHONPATH on which Python runs this code as it starts."""
        (folder := self.folder / f"site{len(self.processes)}").mkdir()
        (folder / "sitecustomize.py").write_text(code)
        return str(folder)

    def solved(self):
        return [
            (int(pid), float(length)) for pid, length in map(str.split, (self.folder / "log").read_text().splitlines())
        ]

    def stored(self):
        try:
            with contextlib.closing(sqlite3.connect(f"file:{self.out}/cases.sqlite?mode=rw", uri=True)) as store:
                return store.execute("SELECT COUNT(*) FROM outcomes").fetchone()[0]
        except sqlite3.OperationalError:
            return 0

    def resume(self):
        """Finish the sweep, and check that it solves exactly what was not stored."""
        self.stop()
        stored, before = self.stored(), len(self.solved())
        assert 0 < stored < len(LENGTHS)
        assert f"{len(LENGTHS) - stored} computed now" in self.finish()
        assert len(self.solved()) - before == len(LENGTHS) - stored

    def table(self):
        return (self.out / "results.csv").read_bytes()

    def stop(self):
        for process in self.processes:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()


def until(condition):
    deadline = time.monotonic() + 100
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.03)


SLOW = {"SPY_PAUSE": "0.1"}
