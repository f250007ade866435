#!/usr/bin/env python3
"""Measures tours a second on a GPU and on the CPU. It needs no benchmark data."""

import argparse
import subprocess
import tempfile
from pathlib import Path

from runs import ATTA, row, run_parts, solve

WORK = {
    "20 candidates": ("--candidates", 20),
    "all candidates": ("--candidates", 0),
    "all candidates, i-roulette": ("--candidates", 0, "--selection", "i-roulette"),
    "20 candidates, local search": ("--candidates", 20, "--local-search", "on"),
}


def tours(arguments: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory() as folder:
        nodes = str(arguments.nodes)
        subprocess.run([ATTA, "generate", "tour", "--nodes", nodes, "--out", folder], check=True)
        for label, options in WORK.items():
            common = ("--algorithm", "as", "--ants", arguments.ants, "--time", arguments.seconds)
            rates = {
                backend: solve(Path(folder), *common, *options, "--backend", backend)
                for backend in ("cuda", "cpu")
            }
            text = "; ".join(f"{name} {run.ants_per_second:,.0f}" for name, run in rates.items())
            row(f"`as`, {nodes} nodes, {label}", f"tours/s: {text}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nodes", type=int, default=1002)
    parser.add_argument("--ants", type=int, default=8192)
    parser.add_argument("--seconds", type=float, default=10, help="for each run, set-up included")
    run_parts(parser, {"tours": tours})
