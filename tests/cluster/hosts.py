"""Hosts in network namespaces of this machine, on one switch, with delay and loss."""

import contextlib
import os
import signal
import subprocess
from pathlib import Path

from harness import wait_for

NETWORK = "10.77.0"
# Takes a host's name and a command, as ssh does. `ip netns exec` would hide the cgroups from Slurm.
AGENT = """#!/bin/sh
host=$1
shift
exec nsenter --net="/run/netns/{prefix}$host" unshare --uts --mount sh -c \\
  'hostname "$1" && mount --bind {folder}/hosts /etc/hosts && shift && exec "$@"' - "$host" "$@"
"""


def ip(*words):
    subprocess.run(["ip", *words], check=True)


class Hosts:
    mpi_settings = {
        "OMPI_MCA_pml": "ob1",
        "OMPI_MCA_btl": "self,tcp",
        "OMPI_MCA_btl_tcp_if_include": f"{NETWORK}.0/24",
    }

    def __init__(self, folder, names):
        self.folder = Path(folder)
        self.names = names
        self.head, *self.nodes = names
        self.prefix = f"atta-{os.getpid()}-"

    def address(self, host):
        return f"{NETWORK}.{self.names.index(host) + 1}"

    def on(self, host, *words):
        return [str(word) for word in (self.folder / "enter", host, *words)]

    def mpirun(self, *words):
        """A rank on each host."""
        settings = (f"{name}={value}" for name, value in self.mpi_settings.items())
        launcher = (
            "mpirun",
            "--allow-run-as-root",
            "--bind-to",
            "none",
            "--host",
            ",".join(self.names),
        )
        return self.on(
            self.head,
            "env",
            *settings,
            *launcher,
            "--mca",
            "plm_rsh_agent",
            self.folder / "shell",
            *words,
        )

    def plug(self, host, state):
        """`state` is "up" or "down"."""
        ip("-n", self.prefix + "switch", "link", "set", f"to-{host}", state)

    def kill_all_on(self, host):
        listed = subprocess.check_output(["ip", "netns", "pids", self.prefix + host])
        for pid in listed.split():
            with contextlib.suppress(ProcessLookupError):
                os.kill(int(pid), signal.SIGKILL)

    def write_scripts(self):
        lines = (f"{self.address(host)} {host}\n" for host in self.names)
        (self.folder / "hosts").write_text("127.0.0.1 localhost\n" + "".join(lines))
        shell = f'#!/bin/sh\nhost=$1\nshift\nexec {self.folder}/enter "$host" sh -c "$*"\n'
        for name, text in (("enter", AGENT.format(**vars(self))), ("shell", shell)):
            (self.folder / name).write_text(text)
            (self.folder / name).chmod(0o755)

    def connect(self, host, faults, stack):
        """The host's tap and the switch's are joined through wirefilter, which needs no netem."""
        switch, own = self.prefix + "switch", self.prefix + host
        socket, card, port = self.folder / f"wire-{host}", f"at-{host}", f"to-{host}"

        def serve(*words):
            daemon = subprocess.Popen(
                ["ip", "netns", "exec", switch, *words],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
            )
            stack.callback(daemon.wait)
            stack.callback(daemon.kill)

        def has_link(name):
            return name in subprocess.check_output(["ip", "-n", switch, "link"], text=True)

        serve("vde_switch", "--hub", "--tap", card, "--sock", socket)
        wait_for(lambda: has_link(card) and (socket / "ctl").exists())
        serve("wirefilter", "-v", f"{socket}:tap://{port}", *faults)
        wait_for(lambda: has_link(port))
        ip("-n", switch, "link", "set", port, "master", "bridge0", "up")
        ip("-n", switch, "link", "set", card, "netns", own)
        ip("-n", own, "address", "add", f"{self.address(host)}/24", "dev", card)
        for link in (card, "lo"):
            ip("-n", own, "link", "set", link, "up")


@contextlib.contextmanager
def running_hosts(folder, names, delay_ms=2, loss_percent=0.5):
    """Each host's wire delays and loses so much, in each direction."""
    hosts = Hosts(folder, names)
    hosts.write_scripts()
    with contextlib.ExitStack() as stack:
        for name in ("switch", *names):
            ip("netns", "add", hosts.prefix + name)
            stack.callback(ip, "netns", "delete", hosts.prefix + name)
            stack.callback(hosts.kill_all_on, name)
        ip("-n", hosts.prefix + "switch", "link", "add", "bridge0", "up", "type", "bridge")
        for name in names:
            hosts.connect(name, ("-d", str(delay_ms), "-l", str(loss_percent)), stack)
        yield hosts
