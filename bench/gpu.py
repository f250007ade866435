#!/usr/bin/env python3
"""Measures a GPU against the CPU. It needs no benchmark data."""

import argparse
from statistics import median

from parts import Rows, table_line
from runs import generated, solve
from width import CASES, GPU, best_of, time_to_goals

WORK = {
    "20 candidates": ("--candidates", 20),
    "all candidates": ("--candidates", 0),
    "all candidates, i-roulette": ("--candidates", 0, "--selection", "i-roulette"),
    "20 candidates, local search": ("--candidates", 20, "--local-search", "on"),
}


def time_to_the_same_cost(seconds: float, seeds: int) -> Rows:
    """The instances and limits of the model in width.py, but with a real GPU."""
    yield "default search", "limit", "a GPU and one core", "its share of the gain"
    for label, case in CASES.items():
        goals, runs = [], []
        with case.source() as source:
            for seed in range(1, seeds + 1):
                goals.append(best_of(source, "--seed", seed, "--threads", 2, "--time", seconds))
                stop = ("--time", case.gpu_limit * seconds, "--target", goals[-1].cost)
                runs.append(best_of(source, "--seed", seed, *GPU, *stop))
        share = median(run.device_share for run in runs)
        yield label, case.gpu_limit, time_to_goals(runs, goals), f"{share:.0%}"


def tours_a_second(seconds: float, nodes: int, ants: int) -> Rows:
    yield f"`as`, {nodes} nodes", "GPU, tours/s", "CPU"
    common = ("--algorithm", "as", "--ants", ants, "--time", seconds)
    with generated("tour", nodes=nodes) as folder:
        for label, options in WORK.items():
            runs = (solve(folder, *common, *options, "--backend", name) for name in ("cuda", "cpu"))
            yield label, *(f"{run.ants_per_second:,.0f}" for run in runs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nodes", type=int, default=1002, help="for Ant System")
    parser.add_argument("--ants", type=int, default=8192, help="for Ant System")
    parser.add_argument("--seconds", type=float, default=10, help="for each run, set-up included")
    parser.add_argument("--seeds", type=int, default=5, help="for the default searches")
    given = parser.parse_args()
    for table in (
        tours_a_second(given.seconds, given.nodes, given.ants),
        time_to_the_same_cost(given.seconds, given.seeds),
    ):
        heading = next(table)
        print(table_line(heading), table_line(["---"] * len(heading)), sep="\n")
        for row in table:
            print(table_line(row), flush=True)
        print()


if __name__ == "__main__":
    main()
