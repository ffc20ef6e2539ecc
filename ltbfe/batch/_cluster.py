"""Getting a dask client: a local cluster, a running scheduler, or a batch queue."""

import logging
import math
import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from typing import Any, NamedTuple

from ltbfe._errors import InputError, LtbfeError, SetupError, choices

QUEUES = ("slurm", "pbs", "local")
_LOOPBACK = "127.0.0.1"
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# dask has glibc return memory at once, which makes every matrix pay for fresh pages.
_WORKER_ENVIRONMENT = _ONE_THREAD | {"MALLOC_TRIM_THRESHOLD_": "200000000", "MALLOC_MMAP_THRESHOLD_": "30000000"}
_OWN_CLUSTER = {
    "distributed.scheduler.allowed-failures": 0,  # the sweep itself finds the case that killed a worker
    "distributed.worker.profile.enabled": False,
    "distributed.admin.low-level-log-length": 0,
    "distributed.admin.tick.interval": "500ms",
    "distributed.nanny.pre-spawn-environ": _WORKER_ENVIRONMENT,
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
def connected(where: Where, cases: int) -> Iterator[Any]:
    if where.client is not None:
        yield where.client
        return
    method = "spawn" if where.scheduler or where.cluster else _warm_start()
    import dask
    from dask.system import CPU_COUNT
    from distributed import Client, LocalCluster

    with ExitStack() as stack:
        if where.scheduler:
            target = where.scheduler
        elif where.cluster:
            target = stack.enter_context(queue_cluster(where.cluster, where.options or {}))
            _submit(target, where.workers or 1)
        else:
            stack.enter_context(dask.config.set(_OWN_CLUSTER | {"distributed.worker.multiprocessing-method": method}))
            stack.enter_context(_clean_spawning())
            target = LocalCluster(
                n_workers=where.workers or min(CPU_COUNT, cases),
                threads_per_worker=1,
                processes=True,
                host=_LOOPBACK,
                dashboard_address=f"{_LOOPBACK}:0",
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
        yield client


def _warm_start() -> str:
    """The way to start local workers. On Linux, a fork server loads their libraries while this process loads dask."""
    if sys.platform != "linux":
        return "spawn"
    from multiprocessing import forkserver

    with _clean_spawning():
        os.environ.update(_WORKER_ENVIRONMENT)
        forkserver.set_forkserver_preload(["distributed.worker", "ltbfe.analysis"])
        forkserver.ensure_running()
    return "forkserver"


def _submit(cluster: Any, workers: int) -> None:
    """Submit jobs for this many workers. `scale` does the same, but only logs it if the queue refuses."""
    from distributed import Status

    for _ in range(math.ceil(workers / cluster._dummy_job.worker_processes)):
        cluster.worker_spec.update(cluster.new_worker_spec())
    try:
        cluster.sync(cluster._correct_state)
    except (FileNotFoundError, RuntimeError, ValueError) as error:
        for job in cluster.workers.values():
            if job.status == Status.created:  # or closing the cluster would trip over it
                job.status = Status.failed
        if isinstance(error, FileNotFoundError):
            raise SetupError(f"cluster: there is no {error.filename} here. Run this on the login node.") from None
        raise LtbfeError(f"cluster: the queue refused the job: {str(error).strip().splitlines()[-1]}") from None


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


def queue_cluster(kind: str, options: Mapping[str, Any]) -> Any:
    """A dask-jobqueue cluster with a single-threaded process for each core, and no job submitted yet."""
    try:
        import dask_jobqueue
        from dask_jobqueue.local import LocalCluster
    except ImportError:
        raise SetupError("A batch queue needs dask-jobqueue. Install it with: pip install dask-jobqueue") from None
    import dask

    def setting(name: str, default: Any) -> Any:
        return options.get(name) or dask.config.get(f"jobqueue.{kind}.{name.replace('_', '-')}", None) or default

    cores = setting("cores", 1)
    if not isinstance(cores, int) or cores < 1:
        raise InputError(f"cluster options: cores must be a whole number, not {cores!r}.")
    scheduler = {"dashboard_address": f"{_LOOPBACK}:0", **({"host": _LOOPBACK} if kind == "local" else {})}
    exports = [f"export {name}={value}" for name, value in _WORKER_ENVIRONMENT.items()]
    prologue = setting("job_script_prologue", [])
    settings = {
        **options,
        "cores": cores,
        "processes": cores,
        "memory": setting("memory", f"{2 * cores}GB"),
        "job_script_prologue": [*([prologue] if isinstance(prologue, str) else prologue), *exports],
        "scheduler_options": scheduler | setting("scheduler_options", {}),
    }
    if kind == "local":
        del settings["job_script_prologue"]  # it runs no shell
        settings["worker_extra_args"] = ["--host", _LOOPBACK, "--dashboard-address", f"{_LOOPBACK}:0"]
    try:
        return {"slurm": dask_jobqueue.SLURMCluster, "pbs": dask_jobqueue.PBSCluster, "local": LocalCluster}[kind](
            **settings
        )
    except (TypeError, ValueError) as error:
        raise InputError(f"cluster options: {str(error).splitlines()[0]}") from None
