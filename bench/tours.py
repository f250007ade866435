#!/usr/bin/env python3
"""Measures speed, quality, time limits and memory on tours. Run it on an idle machine."""

import argparse
import re
import subprocess
import tempfile
from pathlib import Path
from statistics import mean, median

from runs import Instance, instances, row, run_parts, solve

SEEDS = (1, 2, 3)
ANT_SYSTEM = ("--algorithm", "as", "--ants", 1002)


def tsp(name: str) -> Instance:
    return instances(f"tsp/{name}.tsp")[0]


def acotsp_rate(program: Path, candidates: int, iterations: int) -> float:
    """Tours a second. It stops when it has built so many tours and the time of 0 s has passed."""
    tours = 1002 * iterations
    options = f"--as -m 1002 -g {candidates} -l 0 -e 0.5 -r 1 -t 0.001 -s {tours} --quiet".split()
    with tempfile.TemporaryDirectory() as folder:
        output = subprocess.check_output(
            [program.resolve(), "-i", tsp("pr1002").path.resolve(), *options], cwd=folder, text=True
        )
    return tours / float(re.findall(r"t_avgtotal\s*=\s*([\d.]+)", output)[0])


def ant_system(arguments: argparse.Namespace) -> None:
    for candidates, peer_iterations in ((20, 25), (0, 2)):
        ours, theirs = [], []
        for _ in range(5):
            options = ("--candidates", candidates, "--threads", 1, "--time", 4)
            ours.append(solve(tsp("pr1002"), *ANT_SYSTEM, *options).ants_per_second)
            if arguments.acotsp:
                theirs.append(acotsp_rate(arguments.acotsp, candidates or 1001, peer_iterations))
        text = f"{median(ours):,.0f} tours/s"
        if theirs:
            text += f"; ACOTSP {median(theirs):,.0f}; {median(ours) / median(theirs):.1f} ×"
        row(f"`as`, pr1002, 1,002 ants, {candidates or 'all'} candidates, one core", text)


def asymmetric(_: argparse.Namespace) -> None:
    runs = [
        (case, solve(case, "--time", 10, "--threads", 2, "--seed", seed, "--target", case.best))
        for case in instances("atsp/")
        for seed in SEEDS
    ]
    optimal = sum(run.cost == case.best for case, run in runs)
    slowest = max(run.result["seconds_to_best"] for _, run in runs)
    row(
        "the TSPLIB ATSP instances, 10 s, 2 threads, 3 seeds",
        f"{optimal} of {len(runs)} optimal; the slowest after {slowest:.2f} s",
    )


def symmetric(_: argparse.Namespace) -> None:
    for name in ("pr1002", "pr2392-shuffled", "fnl4461", "usa13509"):
        case = tsp(name)
        options = ("--time", 10, "--threads", 1, "--target", case.best)
        gaps = [case.gap(solve(case, *options, "--seed", seed).cost) for seed in SEEDS]
        row(
            f"{name}, 10 s, one core, 3 seeds",
            f"{mean(gaps):.3f}% above the optimum; {gaps.count(0)} optimal",
        )


def scaling(_: argparse.Namespace) -> None:
    """Each pair has equal iterations, so that both sides do the same work in each colony."""
    work = {
        "`as`, pr1002": (tsp("pr1002"), *ANT_SYSTEM, "--candidates", 20, "--iterations", 200),
        "default, fnl4461": (tsp("fnl4461"), "--iterations", 500),
    }
    for label, (case, *options) in work.items():
        assert isinstance(case, Instance)
        threads, ranks = [], []
        for _round in range(3):
            one = solve(case, *options, "--threads", 1, ranks=1).ants_per_second
            ranks.append(solve(case, *options, "--threads", 1, ranks=2).ants_per_second / one)
            threads.append(solve(case, *options, "--threads", 2).ants_per_second / one)
        row(
            f"{label}: ants a second against one thread",
            f"2 threads {median(threads):.2f} ×; 2 exchanging ranks {median(ranks):.2f} ×",
        )


def limits(_: argparse.Namespace) -> None:
    walls = [solve(tsp("usa13509"), "--time", limit).wall_seconds for limit in (0.1, 1, 5)]
    row("usa13509, `--time` 0.1, 1 and 5", ", ".join(f"{wall:.2f} s" for wall in walls))
    row("d15112, 10 s", f"{solve(tsp('d15112'), '--time', 10).peak_megabytes:.0f} MB at the peak")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--acotsp", type=Path, help="ACOTSP 1.03, allowing 1,001 neighbours")
    parts = (ant_system, asymmetric, symmetric, scaling, limits)
    run_parts(parser, {part.__name__: part for part in parts})
