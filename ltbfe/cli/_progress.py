"""Progress on standard error: a bar on a terminal, plain lines elsewhere."""

import logging
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from datetime import timedelta

_BEAT = 3.0  # seconds


@contextmanager
def progress(total: int) -> Iterator[Callable[[int, int, str], None]]:
    with ExitStack() as stack:
        bar, interval = None, 5.0
        if sys.stderr.isatty():
            from rich.console import Console
            from rich.progress import BarColumn, Progress, TextColumn

            bar = Progress(
                BarColumn(), TextColumn("{task.description}"), console=Console(stderr=True), refresh_per_second=4
            )
            task, interval = stack.enter_context(bar).add_task("starting", total=total), 0.25
        start = shown = time.monotonic()
        last = -1

        def update(finished: int, computed: int, remark: str) -> None:
            nonlocal shown, last
            now = time.monotonic()
            if now - shown < interval and not last < finished == total:
                return
            shown, last, rate = now, finished, computed / max(now - start, 1e-9)
            text = f"{finished:,} of {total:,} cases"
            if rate:
                text += f", {rate:.3g} a second, {timedelta(seconds=round((total - finished) / rate))} left"
            text += f", {remark}" * bool(remark)
            if bar:
                bar.update(task, completed=finished, description=text)
            else:
                print(text, file=sys.stderr, flush=True)

        yield update


@contextmanager
def heartbeat() -> Iterator[None]:
    """While the block runs for long, say every few seconds what the analysis last logged as its step."""
    steps, done, start = _LastStep(), threading.Event(), time.monotonic()

    def beat() -> None:
        while not done.wait(_BEAT):
            print(f"{time.monotonic() - start:.0f} s: {steps.last}", file=sys.stderr, flush=True)

    log = logging.getLogger("ltbfe.progress")
    log.setLevel(logging.DEBUG)
    log.addHandler(steps)
    log.propagate = False
    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        done.set()
        log.removeHandler(steps)
        log.setLevel(logging.NOTSET)


class _LastStep(logging.Handler):
    last = "working"

    def emit(self, record: logging.LogRecord) -> None:
        self.last = record.getMessage()
