"""Work for each of the four commands, which repeats exactly and takes a second or two."""

import contextlib
import os
import random
import signal
import subprocess
import time
from pathlib import Path

import h5py
from harness import EXAMPLES, atta, command, table, wait_for, write, write_atsp

WORKS = ("solve", "sweep", "plan", "plan-by-periods", "plan-on-islands", "design")
# What depends on the clock, or on who took a run.
INCIDENTAL = ["seconds", "seconds_to_best", "rank", "host", "text"]


def words_for(work, size=1):
    """Writes its files, and returns the command. `size` multiplies its length."""
    matrix = write_atsp("matrix.atsp", 80)
    solver = 'algorithm = "mmas"\nants = 8\nthreads = 1\n'
    if work == "solve":
        exchange = ("--exchange", "both", "--exchange-every", 3, "--topology", "hypercube")
        options = ("--algorithm", "mmas", "--ants", 32, "--threads", 1)
        return ("solve", matrix, *options, *exchange, "--iterations", int(900 * size))
    head = f'input = "{matrix}"\n'
    if work == "sweep":
        grid = 'vary.iterations = [2, 30, 600]\nvary."scale.distance" = [1, 2]\n'
        return (
            "sweep",
            write("s.toml", f"{head}seeds = {int(12 * size)}\n{grid}[solver]\n{solver}"),
        )
    if work == "plan-on-islands":
        plan = f"[plan]\nperiods = 4\n[solver]\n{solver}iterations = {int(600 * size)}"
        return ("plan", write("p.toml", head + plan))
    name = "design" if work == "design" else "plan"
    text = (EXAMPLES / f"studies/depot-{name}.toml").read_text()
    text = text.replace("../location", str(EXAMPLES / "location"))
    text = text.replace("samples = 50", f"samples = {int(100 * size)}")
    text = text.replace("paths = 30", f"paths = {int(30 * size)}")
    if work == "plan-by-periods":
        text = text.replace("[plan]", "[plan]\nlook_ahead = false")
    return (name, write("study.toml", text), "--threads", 1)


def essence(path):
    """Every table of a result file, as text."""
    with h5py.File(path) as file:
        names = []
        file.visititems(
            lambda name, own: names.append(name) if isinstance(own, h5py.Dataset) else None
        )
    groups = {name.rpartition("/")[0] for name in names if not name.startswith("instance")}
    return {
        group: table(path, group).drop(columns=INCIDENTAL, errors="ignore").to_csv()
        for group in groups - {"warnings", "notes"}
    }


def descendants(pid):
    children = []
    # Any process may end while it is being read.
    with contextlib.suppress(OSError):
        for thread in Path(f"/proc/{pid}/task").iterdir():
            children += [int(word) for word in (thread / "children").read_text().split()]
    return [own for child in children for own in (child, *descendants(child))]


def is_atta(pid):
    try:
        name, state = Path(f"/proc/{pid}/stat").read_text().split()[1:3]
        return name == "(atta)" and state != "Z"
    except OSError:
        return False


def ranks_of(launcher):
    return [pid for pid in descendants(launcher) if is_atta(pid)]


def kill_after(words, seconds):
    """Kills a command with all its ranks at once. Returns False if it had ended well by then."""
    with Path("killed.log").open("w") as log:
        process = subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=log)
    wait_for(lambda: ranks_of(process.pid) or process.poll() is not None, pause=0.02)
    time.sleep(seconds)
    for pid in ranks_of(process.pid) if process.poll() is None else ():
        with contextlib.suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)
    # Open MPI 4.1's mpirun now and then hangs after its ranks have died.
    with contextlib.suppress(subprocess.TimeoutExpired):
        process.wait(timeout=10)
    wait_for(lambda: process.poll() is not None or not ranks_of(process.pid))
    process.kill()
    status = process.wait()
    assert "atta: error" not in Path("killed.log").read_text()
    return status != 0


def survive_kills(work, kills, size):
    """Runs the work on three ranks, again and again, until it has been killed so often."""
    words = words_for(work, size)
    started = time.monotonic()
    atta(*words, "--out", "whole.h5", ranks=3)
    seconds = time.monotonic() - started
    whole = essence("whole.h5")
    saving = (
        *words,
        "--checkpoint",
        "run.ckpt",
        "--resume",
        "--checkpoint-every",
        0.02,
        "--out",
        "run.h5",
    )
    draw = random.Random(work)
    while kills > 0:
        for _ in range(min(kills, draw.randint(1, 4))):
            kills -= kill_after(command(*saving, ranks=3), draw.uniform(0, seconds))
        atta(*saving, ranks=3)
        assert essence("run.h5") == whole
        Path("run.ckpt").unlink()
