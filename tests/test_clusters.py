"""What goes wrong on real clusters, with real processes. `make test-slurm` runs a real queue too."""

import json
import os
import signal
import subprocess

import pytest
from helpers import LTBFE, ROOT, job, program
from rig import SLOW, until

import ltbfe
from ltbfe.batch._queue_options import queue_cluster

resource = pytest.importorskip("resource")
NO_LTBFE = "import sys; sys.modules['ltbfe'] = None"
OLD_DASK = """
import importlib.metadata as m
m.version = lambda name, real=m.version: "2024.1.0" if name == "distributed" else real(name)
"""
SLURM = "--cluster", "slurm", "--cluster-option", "scheduler_options={host='127.0.0.1'}"
# These stand in for the queue's commands. A job's number is its process group.
RUNS = 'cp "$1" job.$$; setsid bash job.$$ >slurm-$$.out 2>&1 & echo $! >>jobs; echo "Submitted batch job $!"'
QUEUES = 'echo $$ >>jobs; echo "Submitted batch job $$"'
KILLS = "for job; do echo $job >>cancelled; kill -9 -$job; done"
LISTS = 'for job in $(cat jobs); do pgrep -g $job -r R,S,D >/dev/null && echo "$job RUNNING (None)"; done; true'


def commands(rig, **scripts):
    for name, script in ({"squeue": "exit 1"} | scripts).items():
        (rig.folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (rig.folder / name).chmod(0o755)
    return {"PATH": f"{rig.folder}:{os.environ['PATH']}"}


def lines(rig, name):
    return (rig.folder / name).read_text().split() if (rig.folder / name).exists() else []


def refusal(rig, process, status=1):
    said = rig.finish(process, status)
    assert "Traceback" not in said
    return said.splitlines()[-1]


def test_jobs_that_reach_their_walltime_twice_are_replaced(rig, undisturbed):
    sweep = rig.start(*SLURM, env=commands(rig, sbatch=RUNS, scancel=KILLS, squeue=LISTS) | SLOW)
    for number, sign in enumerate((signal.SIGTERM, signal.SIGKILL), 1):
        until(lambda number=number: len({pid for pid, _ in rig.solved()}) == number and rig.stored())
        os.killpg(int(lines(rig, "jobs")[-1]), sign)
    assert rig.finish(sweep).count("Another takes its place") == 2
    assert rig.table() == undisturbed.table()
    assert lines(rig, "cancelled") == lines(rig, "jobs")


@pytest.mark.parametrize("sign", [signal.SIGTERM, signal.SIGHUP])
def test_a_signal_cancels_the_600_queued_jobs_which_few_files_sufficed_to_submit(rig, sign):
    def limit():
        resource.setrlimit(resource.RLIMIT_NOFILE, (128, 128))
        signal.signal(sign, signal.SIG_DFL)

    pending = 'sed "s/$/ PENDING (Priority)/" jobs'
    env = commands(rig, sbatch=QUEUES, scancel='echo "$@" >>cancelled', squeue=pending)
    sweep = rig.start(*SLURM, "--workers", "600", env=env, preexec_fn=limit)
    assert any("waiting for workers, 600 jobs pending (Priority)" in line for line in sweep.stderr)
    sweep.send_signal(sign)
    assert "run the same command to resume" in refusal(rig, sweep, 128 + sign)
    assert lines(rig, "cancelled") == lines(rig, "jobs")


def test_jobs_that_never_start_a_worker_end_the_sweep(rig):
    sweep = rig.start("--cluster", "local", "--workers", "3", "--cluster-option", "python=/no/python")
    assert "3 jobs ended before a worker connected. The last one said" in refusal(rig, sweep)


def test_a_scheduler_needs_no_ltbfe_and_is_found_by_its_file(rig, undisturbed):
    rig.dask("scheduler", PYTHONPATH=rig.site(NO_LTBFE))
    rig.dask("worker", "--no-nanny")
    rig.finish(rig.start("--scheduler", "s.json"))
    assert rig.table() == undisturbed.table()


@pytest.mark.parametrize(
    "scheduler, worker, memory, message",
    [
        ("", NO_LTBFE, "0", "A worker lacks a package"),
        (OLD_DASK, "", "0", "The scheduler has dask 2024.1.0"),
        ("", "", "50MB", "dask has paused every worker for memory, at a limit of 50 MB"),
    ],
)
def test_a_cluster_that_cannot_work_is_named(rig, scheduler, worker, memory, message):
    rig.dask("scheduler", PYTHONPATH=rig.site(scheduler))
    rig.dask("worker", "--no-nanny", "--memory-limit", memory, PYTHONPATH=rig.site(worker))
    assert message in refusal(rig, rig.start("--scheduler", "s.json"))


@pytest.mark.long
def test_large_models_do_not_fill_a_workers_memory(rig):
    flags = "--out", "out", "--cluster", "local", "--workers", "1"
    assert "12 ok" in rig.finish(rig.spawn(*LTBFE, "sweep", ROOT / "tests/faults/cellular_sweep.toml", *flags))


def test_tls_on_loopback(rig, undisturbed):
    env = commands(rig, sbatch=RUNS, scancel=KILLS)
    rig.finish(rig.start(*SLURM, "--cluster-option", "security=true", env=env))
    assert " tls://127.0.0.1:" in next(rig.folder.glob("job.[0-9]*")).read_text()
    assert rig.table() == undisturbed.table()
    assert not list(rig.folder.glob(".dask-jobqueue*"))


@pytest.mark.parametrize(
    "option, site, status, message",
    [
        ("memory=4000", "", 2, "needs its unit"),
        ("interface=absent0", "", 2, "no interface 'absent0'"),
        ("security=true", "import sys; sys.modules['cryptography'] = None", 1, "pip install cryptography"),
    ],
)
def test_bad_options(rig, option, site, status, message):
    sweep = rig.start("--cluster", "local", "--cluster-option", option, env={"PYTHONPATH": rig.site(site)})
    assert message in refusal(rig, sweep, status)


def test_one_directive_is_one_line_and_processes_is_not_overridden_in_silence(caplog):
    options = {"job_extra_directives": "--qos=short", "cores": 4, "processes": 1}
    with queue_cluster("slurm", options | {"scheduler_options": {"host": "127.0.0.1"}}) as cluster:
        assert "#SBATCH --qos=short" in cluster.job_script().splitlines()
    assert "`processes` has no effect" in caplog.text


NO_LOCKS = """
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
int flock(int file, int what) { errno = REASON; return -1; }
int fcntl64(int file, int what, void *more) {
    if (what >= 5 && what <= 7) { errno = REASON; return -1; }  /* F_GETLK, F_SETLK and F_SETLKW */
    return ((int (*)(int, int, void *)) dlsym(RTLD_NEXT, "fcntl64"))(file, what, more);
}
int fcntl(int file, int what, void *more) { return fcntl64(file, what, more); }
"""


@pytest.mark.parametrize("reason", ["ENOSYS", "ENOLCK"])
def test_a_file_system_without_locks(rig, reason):
    shim = rig.folder / "no_locks.so"
    subprocess.run(
        [program("cc"), f"-DREASON={reason}", "-shared", "-fPIC", "-o", shim, "-xc", "-"], input=NO_LOCKS.encode()
    )
    (rig.folder / "job.json").write_text(json.dumps(job(sweep={"length": [6, 7]})))
    env = {"LD_PRELOAD": str(shim), "DASK_DISTRIBUTED__WORKER__USE_FILE_LOCKING": "False", "SPY_PAUSE": "1"}
    first = rig.start("--workers", "1", env=env)
    until((rig.out / ".owner").exists)
    first.send_signal(signal.SIGSTOP)
    assert "has no locks" in refusal(rig, rig.start(env=env), 2)
    rig.stop()
    assert "2 ok" in rig.finish(rig.start("--workers", "1", env=env | {"SPY_PAUSE": "0"}))


def test_a_script_is_told_what_its_sweep_waits_for(monkeypatch, caplog):
    from distributed import Client, LocalCluster

    monkeypatch.setattr("ltbfe.batch._sweep._LONG_WAIT", 0.5)
    with LocalCluster(n_workers=0, processes=False, dashboard_address=None) as cluster, Client(cluster) as client:
        cluster.loop.add_callback(cluster.loop.call_later, 3, cluster.scale, 1)
        assert len(ltbfe.sweep(job(sweep={"length": [6]}), client=client)) == 1
    assert "waiting for workers" in caplog.text
