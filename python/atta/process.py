"""Starts the program, and waits for it."""

import os
import shlex
import shutil
import signal
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from numbers import Integral
from pathlib import Path

from .errors import InputError, SolverError

# Open MPI refuses root and more ranks than cores, and would bind a rank's threads to one core.
OPEN_MPI_DEFAULTS = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "PRTE_MCA_hwloc_default_binding_policy": "none",
}
SECONDS_TO_END = 5


@dataclass
class Ending:
    status: int = 0
    lines: list[str] = field(default_factory=list)
    """Of standard error."""
    was_interrupted: bool = False

    def message(self) -> str:
        """The program's errors, or else the last that it or its launcher said."""
        _, mark, errors = "".join(self.lines).partition("atta: error: ")
        if not mark:
            return f"atta ended with status {self.status}:\n{''.join(self.lines[-20:])}".strip()
        # mpirun adds boxes of its own.
        return errors.split("\n----")[0].replace(mark, "").strip()


def _program() -> str:
    wanted = os.environ.get("ATTA")
    # A notebook's kernel may run without its environment's folder on the PATH.
    folders = os.pathsep.join([*os.get_exec_path(), str(Path(sys.executable).parent)])
    if found := shutil.which(wanted or "atta", path=folders):
        return found
    cause = f"ATTA is {wanted}, which is no program" if wanted else "atta is not on the PATH"
    raise SolverError(f"{cause}; set ATTA to the program's path, such as build/atta")


def _launcher(ranks: int) -> list[str]:
    if not isinstance(ranks, Integral) or ranks < 1:
        raise InputError(f"ranks must be a whole number from 1, and is {ranks!r}")
    if ranks == 1:
        return []
    words = shlex.split(os.environ.get("ATTA_LAUNCHER", "")) or ["mpirun"]
    if not shutil.which(words[0]):
        raise SolverError(f"{words[0]} is not on the PATH; set ATTA_LAUNCHER to start the ranks")
    return [*words, "-n", str(ranks)]


def run(arguments: list[str], ranks: int, show: Callable[[str], None]) -> Ending:
    """Ctrl-C asks the program to stop and write what it has. A second one ends it at once."""
    ending = Ending()
    # In a process group of its own, since mpirun answers a terminal's Ctrl-C by killing its ranks.
    with subprocess.Popen(
        [*_launcher(ranks), _program(), *arguments],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        env=OPEN_MPI_DEFAULTS | dict(os.environ),
        encoding="utf-8",
        errors="replace",
        start_new_session=True,
    ) as process:
        try:
            _follow(process, ending, show)
        except KeyboardInterrupt:
            ending.was_interrupted = True
            process.send_signal(signal.SIGUSR1)
            _follow(process, ending, show)
        finally:
            _end(process, has_ranks=ranks > 1)
    return ending


def _follow(process: "subprocess.Popen[str]", ending: Ending, show: Callable[[str], None]) -> None:
    for line in process.stderr or ():
        ending.lines.append(line)
        show(line)
    ending.status = process.wait()


def _end(process: "subprocess.Popen[str]", has_ranks: bool) -> None:
    """A launcher must have the time to end its ranks."""
    if has_ranks:
        process.terminate()
        with suppress(subprocess.TimeoutExpired):
            process.wait(SECONDS_TO_END)
    process.kill()
