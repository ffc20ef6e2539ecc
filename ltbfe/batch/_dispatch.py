"""Keeping the workers fed, with few tasks in flight."""

import uuid
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import CancelledError
from itertools import count
from queue import Empty, SimpleQueue
from typing import Any, NamedTuple

from distributed import KilledWorker

from ltbfe._errors import LtbfeError
from ltbfe.batch._cases import Case
from ltbfe.batch._outcome import Outcome
from ltbfe.batch._watch import Watch
from ltbfe.batch._work import RELEASE, remotely

_MOST = 64  # cases in a task: enough to hide dask's overhead, and to share a beam's matrices
_GIVE_UP = 5  # workers lost under one task


class _Task(NamedTuple):
    cases: list[Case]
    deaths: int = 0


def _batches(cases: Iterator[Case], size: Callable[[], int]) -> Iterator[list[Case]]:
    """Up to `size()` cases at a time. One that is half full ends with its beam, so that fewer beams are built twice."""
    batch: list[Case] = []
    for case in cases:
        if len(batch) >= size() or (2 * len(batch) >= size() and case.beam != batch[-1].beam):
            yield batch
            batch = []
        batch.append(case)
    yield batch


def dispatch(
    client: Any, watch: Watch, cases: Iterator[Case], total: int, waiting: Callable[[], None]
) -> Generator[list[tuple[Case, Outcome]], None, None]:
    """Yield outcomes as they arrive. While none does, `waiting` is called every second."""
    flying: dict[Any, _Task] = {}
    again: deque[_Task] = deque()
    arrived: SimpleQueue[Any] = SimpleQueue()
    run, solve_cases = uuid.uuid4().hex[:8], remotely("solve_cases")
    batches = _batches(cases, lambda: min(max(total // (4 * max(watch.threads, 1)), 1), _MOST))
    try:
        for serial in count():
            watch.look()
            while len(flying) < 2 * max(watch.threads, 1) + 1:
                task = again.popleft() if again else _Task(next(batches, []))
                if not task.cases:
                    break
                jobs, name = [case.job for case in task.cases], f"ltbfe-{run}-{serial}-{len(flying)}"
                future = client.submit(solve_cases, jobs, RELEASE, task.deaths > 0, key=name)
                flying[future] = task
                future.add_done_callback(arrived.put)
            if not flying:
                return
            try:
                future = arrived.get(timeout=1)
            except Empty:
                waiting()
                continue
            task = flying.pop(future)
            try:
                outcomes = future.result()
            except KilledWorker:
                if task.deaths < _GIVE_UP or len(task.cases) > 1:
                    half = (len(task.cases) + 1) // 2
                    again.extend(
                        _Task(part, task.deaths + 1) for part in (task.cases[:half], task.cases[half:]) if part
                    )
                    continue
                outcomes = [Outcome("The case killed its worker again and again. It may need more memory.")]
            finally:
                future.release()
            watch.restarts = 0
            if rest := task.cases[len(outcomes) :]:
                again.extend(
                    _Task(part, task.deaths) for part in (rest[: len(rest) // 2], rest[len(rest) // 2 :]) if part
                )
            yield list(zip(task.cases, outcomes, strict=False))
    except (CancelledError, OSError) as error:
        raise LtbfeError(f"The scheduler was lost ({type(error).__name__}). Run again to resume.") from None
    except ImportError as error:
        raise LtbfeError(f"A worker lacks a package ({error}). Install ltbfe on every machine.") from None
    finally:
        for future in flying:
            future.release()
