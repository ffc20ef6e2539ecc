"""A dask-jobqueue cluster from the user's options. It gives the scheduler and the job script."""

import logging
import shlex
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ltbfe._errors import InputError, SetupError

LOOPBACK = "127.0.0.1"
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# dask has glibc return memory at once, which makes every matrix pay for fresh pages.
WORKER_ENVIRONMENT = _ONE_THREAD | {"MALLOC_TRIM_THRESHOLD_": "200000000", "MALLOC_MMAP_THRESHOLD_": "30000000"}
# A worker holds no data that dask could spill, so one that paused for memory would never resume. At its limit it
# is restarted instead.
QUEUE_ENVIRONMENT = WORKER_ENVIRONMENT | {
    f"DASK_DISTRIBUTED__WORKER__MEMORY__{name}": "False" for name in ("TARGET", "SPILL", "PAUSE")
}
_LISTS = ("job_extra_directives", "job_directives_skip", "job_script_prologue", "job_extra", "env_extra", "header_skip")
_LEAST_MEMORY = 300e6  # bytes to a worker: its libraries take most of that


def queue_cluster(kind: str, options: Mapping[str, Any]) -> Any:
    """With a single-threaded process for each core, and no job submitted."""
    try:
        import dask_jobqueue
        from dask_jobqueue.local import LocalCluster
    except ImportError:
        raise SetupError("A batch queue needs dask-jobqueue. Install it with: pip install dask-jobqueue") from None

    classes = {"slurm": dask_jobqueue.SLURMCluster, "pbs": dask_jobqueue.PBSCluster, "local": LocalCluster}
    try:
        return classes[kind](**_settings(kind, {name.replace("-", "_"): value for name, value in options.items()}))
    except InputError:
        raise
    except ImportError:
        raise SetupError("cluster options: security needs cryptography. Install it: pip install cryptography") from None
    except (TypeError, ValueError, RuntimeError, OSError) as error:
        raise InputError(f"cluster options: {str(error).splitlines()[0]}") from None


def setting(kind: str, options: Mapping[str, Any], name: str, default: Any) -> Any:
    """As given, or else as dask's configuration has it."""
    import dask

    return options.get(name) or dask.config.get(f"jobqueue.{kind}.{name.replace('_', '-')}", None) or default


def _settings(kind: str, options: dict[str, Any]) -> dict[str, Any]:
    import psutil
    from dask.utils import parse_bytes

    cores, interface = setting(kind, options, "cores", 1), setting(kind, options, "interface", None)
    if not isinstance(cores, int) or cores < 1:
        raise InputError(f"cluster options: cores must be a whole number, not {cores!r}.")
    memory = setting(kind, options, "memory", f"{2 * cores}GB")
    if parse_bytes(memory) < _LEAST_MEMORY * cores:
        raise InputError(
            f"cluster options: memory = {memory} is under 300 MB to a core. "
            'It is for a whole job, and needs its unit: "4GB".'
        )
    if "n_workers" in options:
        raise InputError("cluster options: n_workers is given as `workers`.")
    if setting(kind, options, "processes", cores) != cores:
        logging.getLogger("ltbfe").warning(
            f"The cluster option `processes` has no effect: a job runs one process on each of its {cores} cores."
        )
    scheduler = {
        "dashboard_address": f"{LOOPBACK}:0",
        **({"host": LOOPBACK} if kind == "local" and not interface else {}),
    }
    scheduler |= setting(kind, options, "scheduler_options", {})
    own = scheduler.get("interface", None if "host" in scheduler else interface)
    if own and own not in psutil.net_if_addrs():
        raise InputError(
            f"cluster options: this machine has no interface {own!r}, only {', '.join(psutil.net_if_addrs())}."
        )
    settings = options | {"cores": cores, "processes": cores, "memory": memory, "scheduler_options": scheduler}
    for name in _LISTS:
        if isinstance(value := setting(kind, options, name, None), str):
            settings[name] = [value]
    exports = [f"export {name}={value}" for name, value in QUEUE_ENVIRONMENT.items()]
    settings["job_script_prologue"] = [*setting(kind, settings, "job_script_prologue", []), *exports]
    arguments = setting(kind, options, "worker_extra_args", [])
    arguments = shlex.split(arguments) if isinstance(arguments, str) else list(arguments)
    if scheduler.get("host") == LOOPBACK and not interface and "--host" not in arguments:
        arguments += ["--host", LOOPBACK]
    settings["worker_extra_args"] = ["--dashboard-address", f"{LOOPBACK}:0", *arguments]
    if settings.get("security"):
        settings["shared_temp_directory"] = setting(kind, options, "shared_temp_directory", str(Path.cwd()))
    return settings
