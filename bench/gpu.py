#!/usr/bin/env python3
"""Measures tours a second on a GPU and on the CPU. It needs no benchmark data."""

import argparse

from parts import table_line
from runs import generated, solve

WORK = {
    "20 candidates": ("--candidates", 20),
    "all candidates": ("--candidates", 0),
    "all candidates, i-roulette": ("--candidates", 0, "--selection", "i-roulette"),
    "20 candidates, local search": ("--candidates", 20, "--local-search", "on"),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nodes", type=int, default=1002)
    parser.add_argument("--ants", type=int, default=8192)
    parser.add_argument("--seconds", type=float, default=10, help="for each run, set-up included")
    arguments = parser.parse_args()
    common = ("--algorithm", "as", "--ants", arguments.ants, "--time", arguments.seconds)
    print(table_line((f"`as`, {arguments.nodes} nodes", "GPU, tours/s", "CPU")))
    print(table_line(["---"] * 3))
    with generated("tour", nodes=arguments.nodes) as folder:
        for label, options in WORK.items():
            runs = (solve(folder, *common, *options, "--backend", name) for name in ("cuda", "cpu"))
            print(table_line((label, *(f"{run.ants_per_second:,.0f}" for run in runs))), flush=True)


if __name__ == "__main__":
    main()
