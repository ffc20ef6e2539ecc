"""Keeping a sweep's jobs in a batch queue: submitted one by one, replaced when they end, and cancelled at the end."""

import logging
import os
import re
import shlex
import signal
import subprocess
import tempfile
import time
import uuid
from collections import Counter
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Any

from ltbfe._errors import LtbfeError, SetupError

_PATIENCE = 60  # seconds for one of the queue's commands
_SUBMITTING = 2.0  # seconds in one turn, so that results are stored while many jobs go in
_ASKING = (3.0, 30.0)  # seconds between questions to the queue: at first, and at most
_SILENCE = 8.0  # seconds without its workers, after which a job counts as ended if the queue cannot say
_BARREN = 3  # jobs in a row that may end without a worker
_LOG = logging.getLogger("ltbfe")


@dataclass
class _Job:
    name: str  # its workers' names begin with this
    process: subprocess.Popen[bytes] | None = None  # in the "local" queue
    seen: float | None = None  # when one of its workers last was


class Queue:
    """Args:
    kind: "slurm", "pbs" or "local".
    cluster: dask-jobqueue's, for its job script and its commands.
    wanted: how many jobs to keep queued or running.
    """

    def __init__(self, kind: str, cluster: Any, wanted: int) -> None:
        self._kind, self._commands, self._script, self._wanted = kind, cluster.job_cls, cluster.job_script(), wanted
        self._jobs, self._states = dict[str, _Job](), dict[str, str]()
        self._names = (f"ltbfe-{run}-{number}x" for run in [uuid.uuid4().hex[:6]] for number in count())
        self._folder = tempfile.TemporaryDirectory(prefix="ltbfe-")
        self._asked, self._interval, self._answers, self._barren = time.monotonic(), _ASKING[0], True, 0

    def tend(self, workers: Collection[str]) -> str:
        """Replace what has ended, given the names of the workers that are there. Say what the queue is doing."""
        now, present = time.monotonic(), {name.partition("x")[0] + "x" for name in workers}
        for job in self._jobs.values():
            if job.name in present:
                job.seen, self._barren = now, 0
        absent = [number for number, job in self._jobs.items() if job.name not in present]
        if absent and now - self._asked > self._interval:
            self._replace_ended(absent)
        elif not absent:
            self._interval = _ASKING[0]
        while len(self._jobs) < self._wanted and time.monotonic() - now < _SUBMITTING:
            self._submit()
        states = Counter(self._states.get(n, "submitted") for n, job in self._jobs.items() if job.name not in present)
        return ", ".join(f"{number} job{'s' * (number > 1)} {state}" for state, number in states.items())

    def _replace_ended(self, absent: list[str]) -> None:
        states, self._asked = self._ask(absent), time.monotonic()
        self._states, self._interval = states or {}, min(1.3 * self._interval, _ASKING[1])
        for number in absent:
            job = self._jobs[number]
            silent = job.seen is not None and self._asked - job.seen > _SILENCE
            if not (silent if states is None else number not in states):
                continue
            self._cancel([number])
            self._barren, self._interval = self._barren + (job.seen is None), _ASKING[0]
            if self._barren >= _BARREN:
                raise LtbfeError(f"cluster: {_BARREN} jobs ended before a worker connected. {self._last_words(number)}")
            _LOG.warning(f"Job {number} has ended, as at its walltime, and work remains. Another takes its place.")

    def _ask(self, numbers: list[str]) -> dict[str, str] | None:
        """The state of each job that is queued or running, or None if the queue cannot say."""
        if self._kind == "local":
            return {n: "starting" for n in numbers if (own := self._jobs[n].process) and own.poll() is None}
        if not self._answers:
            return None
        command = ["squeue", "--noheader", f"--user={os.getuid()}", "--format=%i %T (%r)"]
        try:
            listing = self._run(command if self._kind == "slurm" else ["qstat"])
        except LtbfeError:
            self._answers = bool(self._states)  # a queue that has answered before is asked again
            return None
        rows = [words for line in listing.splitlines() if len(words := line.split()) > 2]
        if self._kind == "pbs":
            return {words[0].split(".")[0]: f"in state {words[-2]}" for words in rows if words[-2] not in "CFE"}
        states = {words[0]: " ".join([words[1].lower(), *words[2:]]).removesuffix(" (None)") for words in rows}
        return {number: state for number, state in states.items() if not state.startswith("completing")}

    def _submit(self) -> None:
        job, script = _Job(next(self._names)), Path(self._folder.name, "job.sh")
        text = self._script.replace("--name dummy-name", f"--name {job.name}")
        if self._kind == "local":
            with Path(self._folder.name, "log").open("ab") as log:
                job.process = subprocess.Popen(["sh", "-c", text], stdout=log, stderr=log, start_new_session=True)
            self._jobs[str(job.process.pid)] = job
            return
        script.write_text(text, encoding="utf-8")
        answer = self._run([*shlex.split(self._commands.submit_command), str(script)])
        if not (found := re.search(self._commands.job_id_regexp, answer)):
            raise LtbfeError(f"cluster: the queue's answer has no job number: {answer.strip()[:200]}")
        self._jobs[found["job_id"]] = job

    def _run(self, command: list[str]) -> str:
        try:
            done = subprocess.run(
                command, capture_output=True, text=True, errors="replace", timeout=_PATIENCE, start_new_session=True
            )
        except FileNotFoundError:
            raise SetupError(f"cluster: there is no {command[0]} here. Run this on the login node.") from None
        except subprocess.TimeoutExpired:
            raise LtbfeError(f"cluster: {command[0]} gave no answer in {_PATIENCE} s.") from None
        if done.returncode:
            reason = (done.stderr.strip().splitlines() or ["no message"])[-1]
            raise LtbfeError(f"cluster: the queue refused the job: {reason}")
        return done.stdout

    def _last_words(self, number: str) -> str:
        log = Path(self._folder.name, "log") if self._kind == "local" else Path(f"slurm-{number}.out")
        with suppress(OSError, IndexError):
            return f"The last one said: {log.read_text(errors='replace').strip().splitlines()[-1][:300]}"
        return f"The log of job {number} may say why. Can the nodes run this Python, and reach this machine?"

    def _cancel(self, numbers: list[str]) -> None:
        for number in numbers:
            if process := self._jobs[number].process:
                with suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)
                process.wait()
        if numbers and self._kind != "local":
            with suppress(LtbfeError):  # it also fails if one of them has just ended
                self._run([*shlex.split(self._commands.cancel_command), *numbers])
        for number in numbers:
            del self._jobs[number]

    def close(self) -> None:
        self._cancel(list(self._jobs))
        self._folder.cleanup()
