"""A Slurm cluster with all its files in one folder; by default one node on loopback."""

import contextlib
import getpass
import os
import re
import shutil
import socket
import subprocess

from harness import ATTA, PATIENCE, ROOT, wait_for

SEARCH_PATH = os.environ["PATH"] + ":/usr/sbin"
HOST = socket.gethostname().split(".")[0]

CONFIGURATION = """
ClusterName=test
SlurmctldHost={head}({address})
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={folder}/munge.socket,cred_expire=5
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool-%n
TmpFS={folder}/spool-%n
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd-%n.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
MailProg=/bin/true
KillWait=2
SlurmdTimeout=15
ReturnToService=2
{nodes}
PartitionName=all Nodes=ALL Default=YES
"""


def why_not():
    if not all(
        shutil.which(name, path=SEARCH_PATH) for name in ("slurmctld", "slurmd", "munged", "sbatch")
    ):
        return "no Slurm; scripts/setup slurm installs it"
    if not socket.gethostbyname(HOST).startswith("127."):
        return "Slurm would listen on this host's name, which is not on loopback"
    return ""


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class ThisMachine:
    head = HOST
    nodes = (HOST,)
    mpi_settings = {"OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self,vader"}

    def address(self, _host):
        return "127.0.0.1"

    def on(self, _host, *words):
        return [str(word) for word in words]


class Cluster:
    def __init__(self, folder, hosts):
        self.hosts = hosts
        self.environment = {
            key: value
            for key, value in os.environ.items()
            if not key.startswith(("SLURM", "SBATCH"))
        } | {
            "PATH": SEARCH_PATH,
            "SLURM_CONF": str(folder / "slurm.conf"),
            "ATTA": str(ATTA),
            **hosts.mpi_settings,
        }

    def run(self, *words, check=True, **variables):
        done = subprocess.run(
            self.hosts.on(self.hosts.head, *words),
            env=self.environment | variables,
            capture_output=True,
            text=True,
            timeout=PATIENCE,
        )
        assert done.returncode == 0 or not check, done.stderr
        return done.stdout + done.stderr

    def submit(self, script, *arguments, options=(), **variables):
        shape = ("--parsable", "--ntasks=2", "--cpus-per-task=1", "--output=%j.log", *options)
        return int(self.run("sbatch", *shape, ROOT / "jobs" / script, *arguments, **variables))

    def field(self, job, name):
        return re.search(rf"\b{name}=(\S+)", self.run("scontrol", "show", "job", job))[1]

    def wait(self):
        wait_for(lambda: not self.run("squeue", "--noheader"), pause=0.2)


@contextlib.contextmanager
def running_cluster(folder, hosts=None):
    hosts = hosts or ThisMachine()
    cluster = Cluster(folder, hosts)
    nodes = (f"NodeName={node} NodeAddr={hosts.address(node)} CPUs=8" for node in hosts.nodes)
    (folder / "slurm.conf").write_text(
        CONFIGURATION.format(
            head=hosts.head,
            address=hosts.address(hosts.head),
            nodes="\n".join(nodes),
            user=getpass.getuser(),
            folder=folder,
            ports=(free_port(), free_port()),
        )
    )
    for name in ("state", *(f"spool-{node}" for node in hosts.nodes)):
        (folder / name).mkdir()
    (folder / "munge.key").write_bytes(os.urandom(128))
    (folder / "munge.key").chmod(0o600)
    with contextlib.ExitStack() as stack:

        def serve(host, *words):
            log = stack.enter_context((folder / f"{words[0]}-{host}.log").open("a"))
            daemon = subprocess.Popen(
                hosts.on(host, *words), env=cluster.environment, stdout=log, stderr=log, cwd=folder
            )
            stack.callback(daemon.wait)
            stack.callback(daemon.terminate)

        files = (f"--{kind}-file={folder}/munge.{kind}" for kind in ("key", "pid", "seed"))
        serve(
            hosts.head,
            "munged",
            "--foreground",
            "--force",
            f"--socket={folder}/munge.socket",
            *files,
        )
        wait_for((folder / "munge.socket").exists)
        serve(hosts.head, "slurmctld", "-D")
        cluster.boot = lambda node: serve(node, "slurmd", "-D")
        for node in hosts.nodes:
            cluster.boot(node)
        wait_for(
            lambda: cluster.run("sinfo", "--Node", check=False).count("idle") == len(hosts.nodes),
            pause=0.2,
        )
        stack.callback(cluster.wait)
        stack.callback(cluster.run, "scancel", "--partition=all")
        yield cluster
