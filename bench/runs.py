"""Running atta, and the public instances with their published values."""

import csv
import importlib
import json
import math
import os
import random
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
ATTA = Path(os.environ.get("ATTA_BUILD", ROOT / "build")) / "atta"
DATA = Path(os.environ.get("ATTA_DATA", ROOT.parent / "shared/data")).resolve()
SIDE = 10**6
NO_PLAN = 3
# A later --backend overrides this.
CPU = ("--backend", "cpu")


@dataclass(frozen=True)
class Instance:
    path: Path
    format: str
    best: float
    best_is_optimal: bool
    split: bool = False

    def gap(self, cost: float) -> float:
        """Percent above the best published value."""
        return 100 * (cost - self.best) / self.best

    def reached_by(self, cost: float) -> bool:
        """Published values have two decimals."""
        return cost <= self.best + 0.011


Source = Instance | Path


@dataclass(frozen=True)
class Run:
    result: dict[str, Any]
    wall_seconds: float
    peak_megabytes: float

    @property
    def cost(self) -> float:
        return math.inf if self.result["cost"] is None else float(self.result["cost"])

    @property
    def ants_per_second(self) -> float:
        return float(self.result["ants_built"] / self.result["seconds"])


def instances(prefix: str, split: bool = False) -> list[Instance]:
    """Those of best.csv, or for split sourcing best-split.csv, whose path starts so."""
    with (DATA / ("best-split.csv" if split else "best.csv")).open() as file:
        return [
            Instance(
                DATA / row["file"],
                row["format"],
                float(row["value"]),
                row["status"] == "optimal",
                split,
            )
            for row in csv.DictReader(file)
            if row["file"].startswith(prefix)
        ]


def source_words(source: Source) -> list[str]:
    if isinstance(source, Path):
        return [str(source)]
    layout = [] if source.format == "tables" else ["--format", source.format]
    return [str(source.path), *layout, *(["--sourcing", "split"] if source.split else [])]


def atta(
    *words: object,
    ranks: int = 0,
    program: Path = ATTA,
    kill_after: float = 0,
    may_lack_plan: bool = False,
) -> Run:
    """Runs a command that can print JSON, alone unless there are ranks."""
    guard = ("timeout", "--signal=KILL", kill_after) if kill_after else ()
    launcher = (ROOT / "scripts/mpirun", "-n", ranks) if ranks else ()
    command = [str(word) for word in (*guard, *launcher, program, *words, "--json")]
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as log:
        started = time.monotonic()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.monotonic() - started
        output.seek(0)
        log.seek(0)
        if os.waitstatus_to_exitcode(status) not in (0, NO_PLAN if may_lack_plan else 0):
            raise SystemExit(f"failed: {' '.join(command)}\n{log.read()}{output.read(1000)}")
        return Run(json.load(output), seconds, usage.ru_maxrss / 1024)


def checked_cost(source: Source, solution: dict[str, Any]) -> float:
    """By `atta check`. An infeasible solution ends the benchmark."""
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        json.dump({"solution": solution}, file)
        file.flush()
        return atta("check", *source_words(source), file.name).cost


def solve(
    source: Source,
    *options: object,
    ranks: int = 0,
    program: Path = ATTA,
    kill_after: float = 0,
    may_lack_plan: bool = False,
) -> Run:
    words = ("solve", *source_words(source), *CPU, *options)
    run = atta(
        *words, ranks=ranks, program=program, kill_after=kill_after, may_lack_plan=may_lack_plan
    )
    if run.cost < math.inf and checked_cost(source, run.result["solution"]) != run.cost:
        raise SystemExit(f"wrong cost for {source} with {options}")
    return run


def columns(path: Path, table: str, *names: str) -> list[Any]:
    with importlib.import_module("h5py").File(path) as file:
        return [file[table][name][:] for name in names]


@contextmanager
def generated(problem: str, **recipe: object) -> Iterator[Path]:
    """A temporary folder of tables."""
    options = [f"--{name.replace('_', '-')}={value}" for name, value in recipe.items()]
    with tempfile.TemporaryDirectory() as folder:
        command = [str(ATTA), "generate", problem, "--out", folder, *options]
        subprocess.run(command, check=True, capture_output=True)
        yield Path(folder)


@contextmanager
def uniform_points(nodes: int) -> Iterator[Path]:
    draw = random.Random(1)
    lines = [f"TYPE: TSP\nDIMENSION: {nodes}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION"]
    lines += [f"{n + 1} {draw.randrange(SIDE)} {draw.randrange(SIDE)}" for n in range(nodes)]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "points.tsp"
        path.write_text("\n".join(lines) + "\nEOF\n")
        yield path
