#!/usr/bin/env python3
"""Tests and times a GPU within eight minutes. It needs no benchmark data."""

import argparse
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import TextIO

import gpu_checks
import gpu_speed
from gpu_rig import Rig, emulated_rig, job_name, real_rig
from parts import table_line
from runs import uniform_points


class Report:
    """Markdown tables, of which each row is written as soon as it is known."""

    def __init__(self, file: TextIO, seconds: float) -> None:
        self.file = file
        self.end = time.monotonic() + seconds
        self.failures = 0

    def write(self, line: str) -> None:
        for stream in (self.file, sys.stdout):
            print(line, file=stream, flush=True)

    def start_table(self, *heading: str) -> None:
        self.write(f"\n{table_line(heading)}\n{table_line(['---'] * len(heading))}")

    def step(self, label: str, work: Callable[[], object], seconds: float = 0) -> None:
        """A step starts only if it has its `seconds`, and its failure ends no other."""
        if time.monotonic() + seconds > self.end:
            return self.write(table_line((label, "not run: out of time")))
        try:
            outcome = work()
        except (Exception, SystemExit) as error:
            self.failures += 1
            outcome = "**FAILED**: " + " ".join(str(error).split())
        return self.write(table_line((label, outcome)))

    def checks(self, heading: str, checks: Iterable[tuple[str, gpu_checks.Check]]) -> None:
        self.start_table(heading, "outcome")
        for label, check in checks:
            self.step(label, check)


def ant_system(report: Report, rig: Rig, nodes: int, ants: int) -> None:
    def rate(source: Path, backend: str) -> str:
        options = ("--candidates", 20, "--ants", ants)
        with rig.timing_kernels(f"Ant System, {backend}"):
            return f"{gpu_speed.tours_a_second(rig, source, backend, *options):,.0f}"

    report.start_table(f"Ant System, {nodes:,} points, {ants:,} ants, 20 candidates", "tours/s")
    with uniform_points(nodes) as source:
        for backend in ("cuda", "cpu"):
            report.step(backend, partial(rate, source, backend))


def large_works(report: Report, rig: Rig) -> None:
    """The GPU gets a tenth of the cores' time."""
    report.start_table("large work", "certified gap")
    for label in rig.large_works:
        for backend, seconds in (("cuda", 0.5 * rig.seconds), ("cpu", 5 * rig.seconds)):
            work = partial(gpu_speed.gap_after, rig, label, backend, seconds)
            report.step(f"{label}, {backend}", work, seconds)


def whole_runs(report: Report, rig: Rig, seeds: int) -> None:
    races: dict[str, list[gpu_speed.Race]] = {}

    def race(label: str, seed: int) -> gpu_speed.Race:
        result = gpu_speed.race(rig, label, seed)
        races.setdefault(label, []).append(result)
        return result

    report.start_table("race", "outcome")
    for seed in range(1, seeds + 1):
        for label in rig.cases:
            report.step(f"{label}, seed {seed}", partial(race, label, seed), 2.5 * rig.seconds)
    report.start_table(
        "instance", "the cores' last gain", "`auto` at that cost", "seeds", "the GPU's share"
    )
    for label, own in races.items():
        report.write(table_line((label, *gpu_speed.summary(own))))


def kernels(report: Report, rig: Rig) -> None:
    sizes = ("warps", "resident_warps", "registers", "stack_bytes", "shared_bytes")
    report.start_table("run", "kernel", "launches", "ms each", *sizes)
    for label, rows in rig.kernels.items():
        for row in sorted(rows, key=lambda row: -float(row["seconds"])):
            each = f"{1000 * float(row['seconds']) / max(1, int(row['launches'])):.3f}"
            cells = (label, job_name(row["kernel"]), row["launches"], each)
            report.write(table_line((*cells, *(row[size] for size in sizes))))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=Path("gpu-results.md"))
    parser.add_argument("--minutes", type=float, default=8, help="for everything")
    parser.add_argument("--seconds", type=float, default=10, help="for each run of a race")
    parser.add_argument("--seeds", type=int, default=3, help="as far as the time allows")
    parser.add_argument("--emulated", action="store_true", help="rehearse, on the examples")
    given = parser.parse_args()
    with given.out.open("w") as file:
        report = Report(file, 60 * given.minutes)
        with (emulated_rig if given.emulated else real_rig)(given.seconds) as rig:
            info = subprocess.run(
                (rig.program, "info"), capture_output=True, text=True, check=False
            )
            report.write(f"```\n{info.stdout}```\n{len(os.sched_getaffinity(0))} cores")
            report.checks("results", gpu_checks.of_results(rig, not given.emulated))
            report.checks("stopping", gpu_checks.of_stopping(rig))
            ant_system(report, rig, *((30, 4) if given.emulated else (1002, 16384)))
            large_works(report, rig)
            whole_runs(report, rig, given.seeds)
            kernels(report, rig)
    sys.exit(1 if report.failures else 0)


if __name__ == "__main__":
    main()
