"""Progress on standard error: a bar on a terminal, plain lines elsewhere."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from datetime import timedelta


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
