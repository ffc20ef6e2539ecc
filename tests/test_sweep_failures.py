"""Sweeps on real dask processes that are killed, crash or run out of disk. Each ends with the undisturbed table."""

import json
import os
import signal

import pandas as pd
import pytest
from rig import SLOW, until

from ltbfe.batch._queue_options import queue_cluster

resource = pytest.importorskip("resource")


@pytest.mark.long
def test_a_separate_scheduler_and_workers_of_which_one_is_killed(rig, undisturbed):
    rig.dask("scheduler")
    for _ in range(2):
        rig.dask("worker", "--no-nanny", **SLOW)
    until(lambda: (rig.folder / "s.json").exists() and (rig.folder / "s.json").read_text().endswith("}"))
    sweep = rig.start("--scheduler", json.loads((rig.folder / "s.json").read_text())["address"])
    until(lambda: len({pid for pid, _ in rig.solved()}) == 2)
    os.kill(rig.solved()[-1][0], signal.SIGKILL)
    rig.finish(sweep)
    assert rig.table() == undisturbed.table()


def test_a_local_worker_is_killed(rig, undisturbed):
    sweep = rig.start(env={"SPY_PAUSE": "0.05"})
    until(rig.stored)
    os.kill(rig.solved()[-1][0], signal.SIGKILL)
    assert "48 computed now" in rig.finish(sweep)
    assert rig.table() == undisturbed.table()


def test_the_client_is_killed(rig, undisturbed):
    sweep = rig.start(env=SLOW)
    until(rig.stored)
    sweep.kill()
    rig.finish(sweep, -signal.SIGKILL)  # returns only when the orphaned workers have let go of the pipes too
    rig.resume()
    assert rig.table() == undisturbed.table()


@pytest.mark.long
def test_ctrl_c(rig, undisturbed):
    sweep = rig.start(env=SLOW, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    until(rig.stored)
    os.killpg(sweep.pid, signal.SIGINT)
    said = rig.finish(sweep, 130)
    assert "run the same command to resume" in said
    assert "Traceback" not in said
    rig.resume()
    assert rig.table() == undisturbed.table()


@pytest.mark.long
def test_a_case_that_crashes_its_process(rig, undisturbed):
    assert "47 ok, 1 failed" in rig.finish(rig.start(env={"SPY_CRASH": "7.5"}), status=1)
    got, expected = (pd.read_csv(each.out / "results.csv", dtype=str) for each in (rig, undisturbed))
    crashed = got["length"] == "7.5"
    assert got[~crashed].equals(expected[~crashed])
    assert "crashed its process" in got.loc[crashed, "error"].item()
    assert "1 computed now" in rig.finish(rig.start("--retry-failed", "--workers", "1"))
    assert rig.table() == undisturbed.table()


@pytest.mark.long
def test_a_full_disk(rig, undisturbed):
    room = (undisturbed.out / "cases.sqlite").stat().st_size * 3 // 4
    full = rig.start(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
    said = rig.finish(full, status=1)
    assert "Is the disk full?" in said
    assert "Traceback" not in said
    assert not (rig.out / "results.csv").exists()
    rig.resume()
    assert rig.table() == undisturbed.table()


def test_through_dask_jobqueues_local_cluster(rig, undisturbed):
    rig.finish(rig.start("--cluster", "local", "--workers", "2"))
    assert rig.table() == undisturbed.table()


@pytest.mark.parametrize(
    "kind, lines",
    [
        ("slurm", ["#SBATCH -p short", "#SBATCH --cpus-per-task=8", "#SBATCH --mem=15G", "#SBATCH -t 02:00:00"]),
        ("pbs", ["#PBS -q short", "#PBS -l select=1:ncpus=8:mem=15GB", "#PBS -l walltime=02:00:00"]),
    ],
)
def test_job_scripts(kind, lines):
    options = {"cores": 8, "queue": "short", "walltime": "02:00:00", "scheduler_options": {"host": "127.0.0.1"}}
    with queue_cluster(kind, options) as cluster:
        script = cluster.job_script()
    assert set(lines + ["export OPENBLAS_NUM_THREADS=1"]) <= set(script.splitlines())
    assert "--nthreads 1" in script
    assert "--nworkers 8" in script


def test_a_queue_that_refuses_the_job_ends_the_sweep_with_its_reason(rig):
    (sbatch := rig.folder / "sbatch").write_text("#!/bin/sh\necho invalid partition >&2\nexit 1\n")
    sbatch.chmod(0o755)
    flags = "--cluster", "slurm", "--cluster-option", "scheduler_options={host='127.0.0.1'}"
    said = rig.finish(rig.start(*flags, env={"PATH": f"{rig.folder}:{os.environ['PATH']}"}), status=1)
    assert said.splitlines()[1:] == ["Error: cluster: the queue refused the job: invalid partition"]
