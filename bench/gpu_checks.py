"""Whether a GPU gives right answers and stops when told. A check raises if it fails."""

import json
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from gpu_rig import EXAMPLES, PATIENCE, Rig
from runs import ROOT, checked_cost

Check = Callable[[], str]
STOPPED_BY_SIGNAL = 75
# Seconds by which a stop may be late.
GRACE = 1.5


def last_line(command: Sequence[object]) -> str:
    words = [str(word) for word in command]
    done = subprocess.run(words, capture_output=True, text=True, timeout=PATIENCE, check=False)
    if done.returncode != 0:
        raise RuntimeError((done.stdout + done.stderr)[-600:])
    return done.stdout.splitlines()[-1].strip("= ")


def sanitized(rig: Rig, tool: str, problem: str, *options: object) -> str:
    """Two warps of ants, since the tools are slow. The start-up check runs under them too."""
    search = ("solve", ROOT / "examples" / problem, *options, "--iterations", 2, "--quiet")
    watched = ("compute-sanitizer", "--tool", tool, "--error-exitcode", 1)
    return last_line((*watched, rig.program, *search, "--backend", "cuda"))


def keeps_time(rig: Rig, source: Path) -> str:
    limit = 0.3 * rig.seconds
    run = rig.solve(source, "--backend", "cuda", *rig.narrowing, "--time", limit)
    late = run.result["seconds"] - limit
    if late > GRACE:
        raise RuntimeError(f"{late:.2f} s late")
    return f"{max(late, 0):.2f} s late"


def stops_and_resumes(rig: Rig, source: Path) -> str:
    with tempfile.TemporaryDirectory() as folder:
        checkpoint = Path(folder) / "run.ckpt"
        options = ("--backend", "cuda", *rig.narrowing, "--checkpoint", checkpoint)
        command = (rig.program, "solve", source, *options, "--time", PATIENCE, "--json", "--quiet")
        with subprocess.Popen(
            [str(word) for word in (*command, "--checkpoint-every", 0.1 * rig.seconds)],
            stdout=subprocess.PIPE,
        ) as process:
            try:
                while not checkpoint.exists() and process.poll() is None:
                    time.sleep(0.05)
                process.send_signal(signal.SIGTERM)
                sent = time.monotonic()
                first = json.loads(process.communicate(timeout=PATIENCE)[0])
            finally:
                process.kill()
        delay = time.monotonic() - sent
        if process.returncode != STOPPED_BY_SIGNAL and first["stop"] != "optimal":
            raise RuntimeError(f"exit status {process.returncode}")
        checked_cost(source, first["solution"])
        more = first["iterations"] + 1
        second = rig.solve(source, *options, "--resume", "--iterations", more).result
        if second["cost"] > first["cost"]:
            raise RuntimeError(f"the cost rose from {first['cost']} to {second['cost']}")
    return f"ended after {delay:.2f} s"


def of_results(rig: Rig, has_sanitizer: bool) -> Iterator[tuple[str, Check]]:
    yield "the GPU tests", partial(last_line, (rig.tests, "--gtest_brief=1"))
    for tool in ("memcheck", "racecheck") if has_sanitizer else ():
        for problem in EXAMPLES:
            yield f"{tool}, {problem}", partial(sanitized, rig, tool, problem, "--scouts", 2)
        ant_system = ("--algorithm", "as", "--ants", 2, "--local-search", "on")
        yield f"{tool}, Ant System", partial(sanitized, rig, tool, "tour", *ant_system)


def of_stopping(rig: Rig) -> Iterator[tuple[str, Check]]:
    for label, source in rig.cases.items():
        yield f"`--time`, {label}", partial(keeps_time, rig, source)
        yield f"TERM and resuming, {label}", partial(stops_and_resumes, rig, source)
