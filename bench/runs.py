"""What the benchmarks share: running atta, the published values, and printing tables."""

import argparse
import csv
import json
import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from statistics import mean
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
ATTA = Path(os.environ.get("ATTA_BUILD", ROOT / "build")) / "atta"
DATA = Path(os.environ.get("ATTA_DATA", ROOT.parent / "shared/data"))
# A later --backend overrides this.
CPU = ("--backend", "cpu")


@dataclass(frozen=True)
class Instance:
    path: Path
    format: str
    best: float

    def gap(self, cost: float) -> float:
        """Percent above the best published value."""
        return 100 * (cost - self.best) / self.best


@dataclass(frozen=True)
class Run:
    result: dict[str, Any]
    wall_seconds: float
    peak_megabytes: float

    @property
    def cost(self) -> float:
        return float(self.result["cost"])

    @property
    def ants_per_second(self) -> float:
        return float(self.result["ants_built"] / self.result["seconds"])


def instances(prefix: str) -> list[Instance]:
    """Those of best.csv whose path starts so."""
    with (DATA / "best.csv").open() as file:
        return [
            Instance(DATA / row["file"], row["format"], float(row["value"]))
            for row in csv.DictReader(file)
            if row["file"].startswith(prefix)
        ]


def source_words(source: Instance | Path) -> list[str]:
    if isinstance(source, Path):
        return [str(source)]
    return [str(source.path), "--format", source.format]


def generate(folder: str, problem: str, **recipe: object) -> Path:
    options = [f"--{name.replace('_', '-')}={value}" for name, value in recipe.items()]
    command = [str(ATTA), "generate", problem, "--out", folder, "--force", *options]
    subprocess.run(command, check=True, capture_output=True)
    return Path(folder)


def solve(source: Instance | Path, *options: object, ranks: int = 0) -> Run:
    """Runs atta, alone unless there are ranks, and has `atta check` confirm the answer."""
    named = source_words(source)
    launcher = [ROOT / "scripts/mpirun", "-n", ranks] if ranks else []
    command = [str(word) for word in (*launcher, ATTA, "solve", *named, *CPU, *options)]
    with tempfile.NamedTemporaryFile("w+") as output:
        started = time.monotonic()
        process = subprocess.Popen([*command, "--json", "--quiet"], stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.monotonic() - started
        if status != 0:
            raise SystemExit(f"failed: {' '.join(command)}")
        result = json.loads(Path(output.name).read_text())
        check = [str(word) for word in (ATTA, "check", *named, output.name, "--json")]
        if json.loads(subprocess.check_output(check))["cost"] != result["cost"]:
            raise SystemExit(f"wrong cost: {' '.join(command)}")
    return Run(result, seconds, usage.ru_maxrss / 1024)


def solve_family(prefix: str, seconds: float, stop_at_best: bool = False) -> list[Run]:
    """With the defaults on two threads. Prints a row; published values have two decimals."""
    cases = instances(prefix)
    targets = [("--target", case.best + 1e-6) if stop_at_best else () for case in cases]
    runs = [
        solve(case, "--time", seconds, "--threads", 2, *target)
        for case, target in zip(cases, targets, strict=True)
    ]
    pairs = list(zip(cases, runs, strict=True))
    reached = sum(run.cost <= case.best + 0.011 for case, run in pairs)
    proved = sum(run.result["status"] == "optimal" for run in runs)
    row(
        f"{prefix.rstrip('/')}, {len(cases)} instances, {seconds:g} s",
        f"mean gap {mean(case.gap(run.cost) for case, run in pairs):.3f}%; "
        f"{reached} at the best value, {proved} proved; "
        f"the bound {-mean(case.gap(run.result['bound']) for case, run in pairs):.2f}% below",
    )
    return runs


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def run_parts(
    parser: argparse.ArgumentParser, parts: Mapping[str, Callable[[argparse.Namespace], None]]
) -> None:
    """Runs the parts named on the command line, or all, as rows of one Markdown table."""
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(parts)}")
    arguments = parser.parse_args()
    for name in set(arguments.parts) - set(parts):
        parser.error(f"there is no part '{name}'")
    row("work", "result")
    row("---", "---")
    for name in arguments.parts or parts:
        parts[name](arguments)
