"""Watching the workers, so that a sweep never waits without saying for what."""

import logging
import time
from contextlib import suppress
from typing import Any

import distributed

from ltbfe._errors import LtbfeError, SetupError
from ltbfe.batch._queue import Queue
from ltbfe.batch._work import remotely

_INTERVAL = 1.0  # seconds between looks
_PAUSED = 10.0  # seconds that a worker may stay paused once its cache is emptied
_MOST_RESTARTS = 3  # without a result between them
_LOG = logging.getLogger("ltbfe")


class Watch:
    """Attributes:
    threads: of the workers that can take a task.
    remark: what is amiss, or what is waited for.
    """

    def __init__(self, client: Any, queue: Queue | None) -> None:
        self.threads, self.remark, self.restarts = 0, "", 0
        self._client, self._queue, self._looked = client, queue, -_INTERVAL
        self._known, self._paused, self._vetted = set[str](), dict[str, float](), False

    def look(self) -> None:
        if time.monotonic() - self._looked < _INTERVAL:
            return
        workers = self._workers()
        if not self._vetted or set(workers) - self._known:
            self._check_versions()
        self._known |= set(workers)
        paused = [address for address, worker in workers.items() if worker.get("status") == "paused"]
        self.threads = sum(worker["nthreads"] for address, worker in workers.items() if address not in paused)
        self._relieve(paused, workers)
        lost = len(self._known - set(workers))
        remarks = [
            "waiting for workers" * (not workers),
            f"{len(paused)} paused for memory" * bool(paused),
            f"{lost} worker{'s' * (lost > 1)} lost" * bool(lost),
            self._queue.tend([str(worker["name"]) for worker in workers.values()]) if self._queue else "",
        ]
        self.remark, self._looked = ", ".join(filter(None, remarks)), time.monotonic()

    def _workers(self) -> dict[str, Any]:
        if self._client.status in ("closing", "closed"):
            raise OSError("the client is closed")
        return self._client.scheduler_info(n_workers=-1).get("workers", {})

    def _check_versions(self) -> None:
        """Releases of dask do not understand each other's messages, and then hang."""
        with suppress(OSError):  # a worker that is just leaving
            versions, self._vetted = self._client.get_versions(), True
            for who, theirs in {"The scheduler": versions["scheduler"], **versions["workers"]}.items():
                if (release := theirs["packages"]["distributed"]) != distributed.__version__:
                    raise SetupError(
                        f"{who.replace('tcp:', 'The worker at tcp:')} has dask {release}, and this is "
                        f"{distributed.__version__}. Install the same on every machine."
                    )

    def _relieve(self, paused: list[str], workers: dict[str, Any]) -> None:
        """Empty a paused worker's cache. If that is not enough, restart it; and if that is not, give up."""
        if fresh := [address for address in paused if address not in self._paused]:
            self._client.run(remotely("release_memory"), workers=fresh, on_error="ignore")
        now = time.monotonic()
        self._paused = {address: self._paused.get(address, now) for address in paused}
        stuck = [address for address, since in self._paused.items() if now - since > _PAUSED]
        restartable = [address for address in stuck if workers[address].get("nanny")]
        if restartable and self.restarts < _MOST_RESTARTS:
            _LOG.warning(f"Restarting {', '.join(restartable)}, which dask has paused for memory.")
            self.restarts += 1
            self._client.restart_workers(restartable, timeout=60, raise_for_error=False)
        elif stuck and len(stuck) == len(workers):
            raise LtbfeError(
                f"dask has paused every worker for memory, at a limit of {workers[stuck[0]]['memory_limit'] / 1e6:.0f} "
                "MB. Give them more, and run again to resume."
            )
