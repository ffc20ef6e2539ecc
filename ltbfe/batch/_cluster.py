"""Getting a dask client: a local cluster, a running scheduler, or a batch queue."""

import json
import logging
import math
import os
import signal
import sys
import threading
import time
import warnings
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from ltbfe._errors import InputError, LtbfeError, choices
from ltbfe.batch._queue import Queue
from ltbfe.batch._queue_options import LOOPBACK, WORKER_ENVIRONMENT, queue_cluster, setting

QUEUES = ("slurm", "pbs", "local")
_FATAL_SIGNALS = ("SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR1", "SIGUSR2", "SIGXCPU", "SIGALRM", "SIGVTALRM", "SIGPROF")
_FILE_PATIENCE = 60  # seconds
_OWN_CLUSTER = {
    "distributed.scheduler.allowed-failures": 0,  # the sweep itself finds the case that killed a worker
    "distributed.worker.profile.enabled": False,
    "distributed.admin.low-level-log-length": 0,
    "distributed.admin.tick.interval": "500ms",
    "distributed.nanny.pre-spawn-environ": WORKER_ENVIRONMENT,
}


class Where(NamedTuple):
    """Where to compute. With nothing given, it is a process for each core of this machine."""

    client: Any = None
    workers: int | None = None
    scheduler: str | None = None
    cluster: str | None = None
    options: Mapping[str, Any] | None = None

    def check(self) -> None:
        given = {"client": self.client, "scheduler": self.scheduler, "cluster": self.cluster}
        names = [name for name, value in given.items() if value is not None]
        names += ["workers"] * (self.workers is not None and self.cluster is None)
        if len(names) > 1:
            raise InputError(f"{names[1]}: cannot be given together with {names[0]}.")
        most = 10_000 if self.cluster in ("slurm", "pbs") else 256
        if self.workers is not None and not 1 <= self.workers <= most:
            raise InputError(f"workers: must be from 1 to the limit of {most:,}, not {self.workers}.")
        if self.cluster is not None and self.cluster not in QUEUES:
            raise InputError(f"cluster: unknown value {self.cluster!r}. {choices(self.cluster, QUEUES)}")
        if self.options and self.cluster is None:
            raise InputError("cluster options: they need a cluster, such as slurm.")


@contextmanager
def connected(where: Where, cases: int) -> Iterator[tuple[Any, Queue | None]]:
    """The client, and the queue that its workers come from."""
    if where.client is not None:
        yield where.client, None
        return
    method = "spawn" if where.scheduler or where.cluster else _warm_start()
    import dask
    from dask.system import CPU_COUNT
    from distributed import Client, LocalCluster
    from distributed.versions import VersionMismatchWarning

    with ExitStack() as stack:
        stack.enter_context(_stopping_on_signals())
        stack.enter_context(warnings.catch_warnings())
        warnings.simplefilter("ignore", VersionMismatchWarning)  # the sweep says which mismatches matter
        queue = None
        if where.scheduler:
            target = _address(where.scheduler)
        elif where.cluster:
            target = stack.enter_context(queue_cluster(where.cluster, where.options or {}))
            jobs = math.ceil((where.workers or 1) / setting(where.cluster, where.options or {}, "cores", 1))
            queue = Queue(where.cluster, target, jobs)
        else:
            stack.enter_context(dask.config.set(_OWN_CLUSTER | {"distributed.worker.multiprocessing-method": method}))
            stack.enter_context(_clean_spawning())
            target = LocalCluster(
                n_workers=where.workers or min(CPU_COUNT, cases),
                threads_per_worker=1,
                processes=True,
                host=LOOPBACK,
                dashboard_address=f"{LOOPBACK}:0",
                scheduler_kwargs={"dashboard": False},
                memory_limit=0,
                preload=["ltbfe.batch._work"],
                silence_logs=logging.CRITICAL,
            )
            stack.enter_context(target)
        try:
            client = stack.enter_context(Client(target, set_as_default=False))
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise LtbfeError(f"scheduler: cannot connect to {where.scheduler or 'the cluster'}: {error}") from None
        yield client, queue and stack.enter_context(closing(queue))


def _warm_start() -> str:
    """The way to start local workers. On Linux, a fork server loads their libraries while this process loads dask."""
    if sys.platform != "linux":
        return "spawn"
    from multiprocessing import forkserver

    with _clean_spawning():
        os.environ.update(WORKER_ENVIRONMENT)
        forkserver.set_forkserver_preload(["distributed.worker", "ltbfe.analysis"])
        forkserver.ensure_running()
    return "forkserver"


class Stopped(KeyboardInterrupt):
    """A signal asked the sweep to end."""

    def __init__(self, number: int) -> None:
        self.number = number


@contextmanager
def _stopping_on_signals() -> Iterator[None]:
    """Turn each signal that would end the process at once into an exception, so that the jobs are cancelled."""
    numbers = [getattr(signal, name) for name in _FATAL_SIGNALS if hasattr(signal, name)]
    own = threading.current_thread() is threading.main_thread()
    caught = [number for number in numbers if own and signal.getsignal(number) == signal.SIG_DFL]

    def stop(number: int, _: object) -> None:
        for each in caught:  # a second signal must not break off the cancelling
            signal.signal(each, signal.SIG_IGN)
        raise Stopped(number)

    for number in caught:
        signal.signal(number, stop)
    try:
        yield
    finally:
        for number in caught:
            signal.signal(number, signal.SIG_DFL)


def _address(scheduler: str) -> str:
    """As given, or from a scheduler file as `dask scheduler` and dask-mpi write it."""
    path = Path(scheduler)
    if not (path.is_file() or path.suffix == ".json"):
        return scheduler
    for attempt in range(_FILE_PATIENCE):
        with suppress(OSError, ValueError, KeyError, TypeError):
            return json.loads(path.read_bytes())["address"]
        if not attempt:
            logging.getLogger("ltbfe").warning(f"Waiting for a scheduler to write its address in {path}.")
        time.sleep(1)
    raise LtbfeError(f"scheduler: {path} has no scheduler's address after {_FILE_PATIENCE} s.")


@contextmanager
def _clean_spawning() -> Iterator[None]:
    """Keep workers from importing the user's script, so that it needs no `__main__` guard.

    dask also changes this process's environment as it starts them, which is undone afterwards.
    """
    main, environment = vars(sys.modules["__main__"]), dict(os.environ)
    hidden: dict[str, Any] = {name: main[name] for name in ("__file__", "__spec__") if name in main}
    main.update(dict.fromkeys(hidden))
    try:
        yield
    finally:
        main.update(hidden)
        for name in set(os.environ) - set(environment):
            del os.environ[name]
        os.environ.update(environment)
