"""A sweep through a real SLURM of one node, on loopback. `make test-slurm` runs this, and `make test` does not.

It needs root. SLURM listens on the address of the host's name, so that name must be a loopback one.
"""

import ipaddress
import os
import signal
import socket
import subprocess

import psutil
import pytest
from helpers import program
from rig import SLOW, until

CONFIGURATION = """
ClusterName=ltbfe
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}
SlurmdSpoolDir={folder}
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
SlurmctldLogFile={folder}/slurmctld.log
SlurmdLogFile={folder}/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0
ReturnToService=2
KillWait=2
NodeName={host} NodeAddr=127.0.0.1 CPUs=1 RealMemory=4000
PartitionName=short Nodes=ALL Default=YES State=UP
"""
FLAGS = "--cluster", "slurm", "--cluster-option", "scheduler_options={host='127.0.0.1'}"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def ask(*command):
    return subprocess.run(command, capture_output=True, text=True, timeout=60).stdout.split()


@pytest.fixture(scope="module", autouse=True)
def slurm(tmp_path_factory):
    folder, host = tmp_path_factory.mktemp("slurm"), socket.gethostname()
    assert os.getuid() == 0, "slurmd needs root"
    assert ipaddress.ip_address(socket.gethostbyname(host)).is_loopback, (
        "run it under: unshare --uts; hostname localhost"
    )
    ports = free_port(), free_port()
    (folder / "slurm.conf").write_text(CONFIGURATION.format(host=host.split(".")[0], ports=ports, folder=folder))
    (folder / "key").write_bytes(os.urandom(64))
    os.environ["SLURM_CONF"] = str(folder / "slurm.conf")
    files = [f"--{name}={folder}/{file}" for name, file in (("socket", "munge.socket"), ("key-file", "key"))]
    files += [f"--{name}-file={folder}/munge.{name}" for name in ("pid", "seed")]
    daemons = [subprocess.Popen([program("munged"), "--foreground", "--force", *files])]
    try:
        until((folder / "munge.socket").exists)
        daemons += [subprocess.Popen([program(name), "-D"]) for name in ("slurmctld", "slurmd")]
        until(lambda: any(daemon.poll() for daemon in daemons) or ask("sinfo", "-h", "-o", "%t") == ["idle"])
        listening = [c for d in daemons for c in psutil.Process(d.pid).net_connections() if c.status == "LISTEN"]
        assert [ipaddress.ip_address(c.laddr.ip).is_loopback for c in listening] == [True, True]
        yield
    finally:
        for daemon in reversed(daemons):
            daemon.terminate()
            daemon.wait(30)
        del os.environ["SLURM_CONF"]


def test_jobs_that_reach_their_walltime_twice_are_replaced(rig, undisturbed):
    """SLURM counts walltime in minutes, and looks every 30 s. So each case pauses, and three jobs are needed."""
    sweep = rig.start(*FLAGS, "--cluster-option", "walltime=00:01:00", env={"SPY_PAUSE": "4"})
    said = "".join(sweep.communicate(timeout=600))
    assert sweep.returncode == 0, said
    assert ask("squeue", "-h", "-t", "TIMEOUT", "-o", "%T")[:2] == ["TIMEOUT"] * 2
    assert rig.table() == undisturbed.table()
    until(lambda: not ask("squeue", "-h"))


def test_sigterm_cancels_running_and_pending_jobs(rig):
    sweep = rig.start(*FLAGS, "--workers", "3", "--cluster-option", "security=true", env=SLOW)
    until(rig.stored)
    assert len(ask("squeue", "-h", "-o", "%i")) == 3
    sweep.send_signal(signal.SIGTERM)
    rig.finish(sweep, 128 + signal.SIGTERM)
    until(lambda: not ask("squeue", "-h"))
