"""What runs on a worker. It needs no shared disk and no graphics."""

import ctypes
import gc
import json
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any
from weakref import WeakSet

from ltbfe._cache import Cache
from ltbfe._errors import LtbfeError, SetupError
from ltbfe._version import NUMERICS, VERSION
from ltbfe.batch._outcome import Outcome

RELEASE = f"{VERSION} (numerics {NUMERICS})"
_SECONDS = 1.0  # after this long a task hands in what it has, so that little is ever at risk
_MARK = "outcome "
_CACHE_BYTES = 250_000_000


class _Worker(threading.local):
    """A worker's thread runs the cases, so it owns their cache."""

    def __init__(self) -> None:
        self.cache = Cache(_CACHE_BYTES)
        _CACHES.add(self.cache)


_CACHES: WeakSet[Cache] = WeakSet()
_WORKER = _Worker()


def remotely(name: str) -> Callable[..., Any]:
    """A stand-in for a function of this module, which dask sends whole and not by name.

    So the scheduler needs no ltbfe, and a worker without it answers with an error where it would exit.
    """

    def ltbfe_task(*arguments: Any) -> Any:
        import importlib

        return getattr(importlib.import_module("ltbfe.batch._work"), name)(*arguments)

    return ltbfe_task


def release_memory() -> None:
    for cache in _CACHES:
        cache.clear()
    gc.collect()
    with suppress(OSError, AttributeError):  # only glibc has this
        ctypes.CDLL("libc.so.6").malloc_trim(0)


def dask_setup(worker: object) -> None:
    """dask calls this as a local worker starts. Ctrl-C is the client's to handle: it closes the workers."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.freeze()  # the collector need not walk through the libraries again


def solve_case(job: str) -> Outcome:
    from ltbfe.analysis import analyse
    from ltbfe.job import Job

    try:
        with _WORKER.cache.in_use():
            case = Job(**json.loads(job))
            return Outcome.of(case, analyse(case, shared=True)[0])
    except SetupError:
        raise  # the machine's fault, not the case's
    except LtbfeError as error:
        return Outcome(str(error))
    except Exception as error:
        return Outcome(f"Unexpected {type(error).__name__}: {error}")


def solve_cases(jobs: list[str], release: str, guarded: bool) -> list[Outcome]:
    """The outcomes of the first few `jobs`: at least one, and as many as there is time for.

    Guarded cases run in a child process, so that a crash is pinned on the case that caused it.
    """
    if release != RELEASE:
        raise SetupError(f"A worker has ltbfe {RELEASE}, and this is {release}. Install the same on every machine.")
    if guarded:
        outcomes, _ = _in_child(jobs)
        if outcomes:
            return outcomes
        outcomes, status = _in_child(jobs[:1])  # a second time, in case it was killed from outside
        return outcomes or [Outcome(f"The case crashed its process (exit status {status}).")]
    outcomes, start = [], time.monotonic()
    while len(outcomes) < len(jobs) and (not outcomes or time.monotonic() - start < _SECONDS):
        outcomes.append(solve_case(jobs[len(outcomes)]))
    return outcomes


def _in_child(jobs: list[str]) -> tuple[list[Outcome], int]:
    command = [sys.executable, "-c", "from ltbfe.batch._work import _serve; _serve()"]
    done = subprocess.run(
        command, input=json.dumps(jobs), capture_output=True, text=True, errors="replace", check=False
    )
    lines = [line for line in done.stdout.splitlines(keepends=True) if line.startswith(_MARK) and line.endswith("\n")]
    return [Outcome(*json.loads(line.removeprefix(_MARK))) for line in lines], done.returncode


def _serve() -> None:
    start = time.monotonic()
    for job in json.load(sys.stdin):
        print(_MARK + json.dumps(solve_case(job)), flush=True)
        if time.monotonic() - start > 10 * _SECONDS:
            break
