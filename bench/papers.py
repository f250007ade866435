#!/usr/bin/env python3
"""Runs the studies in examples/studies/papers on two ranks, for what bears on each paper."""

import argparse
import json
import subprocess
from statistics import mean, stdev
from typing import Any

from runs import ATTA, ROOT, row, run_parts

Runs = list[dict[str, Any]]


def sweep(name: str) -> Runs:
    study = ROOT / f"examples/studies/papers/{name}.toml"
    words = (ROOT / "scripts/mpirun", "-n", 2, ATTA, "sweep", study, "--json", "--quiet")
    runs: Runs = json.loads(subprocess.check_output([str(word) for word in words]))["runs"]
    return runs


def costs(runs: Runs, **settings: object) -> list[float]:
    return [run["cost"] for run in runs if settings.items() <= run["settings"].items()]


def mean_and_margin(values: list[float]) -> str:
    return f"{mean(values):,.0f} ± {2 * stdev(values) / len(values) ** 0.5:,.0f}"


def tour_table_2(_: argparse.Namespace) -> None:
    runs = sweep("tour-table-2")
    for level in ("low", "high"):
        cells = (
            f"α = {alpha}: {mean_and_margin(costs(runs, input=f'tour-{level}', alpha=alpha))}"
            for alpha in (0, 2, 5)
        )
        row(f"Table 2, {level} heterogeneity", "; ".join(cells))


def tour_table_3(_: argparse.Namespace) -> None:
    runs = sweep("tour-table-3")
    for persistence in (0.99, 0.5):
        row(
            f"Table 3, persistence {persistence}",
            mean_and_margin(costs(runs, persistence=persistence)),
        )


def inventory(_: argparse.Namespace) -> None:
    runs = sweep("inventory-scenarios")
    for layout in ("uniform", "clustered"):
        own = [run for run in runs if run["settings"]["input"] == f"inventory-{layout}"]
        ours, plain, opening, swarm = (
            costs(own, algorithm=name) for name in ("colony", "tabu", "tabu-open", "pso")
        )
        row(f"{layout}, review period 1, 2 and 3", ", ".join(f"{cost:,.0f}" for cost in ours[-3:]))
        wins = [
            sum(a < b for a, b in zip(*pair, strict=True))
            for pair in ((opening, plain), (swarm, opening))
        ]
        row(
            f"{layout}, of 11",
            f"`tabu-open` beats `tabu` on {wins[0]}; `pso` beats `tabu-open` on {wins[1]}",
        )


def taguchi(_: argparse.Namespace) -> None:
    runs = sweep("transport-taguchi")
    for key in ("alpha", "beta", "persistence", "ants"):
        levels = sorted({run["settings"][key] for run in runs})
        row(
            key, "; ".join(f"{level}: {mean(costs(runs, **{key: level})):,.0f}" for level in levels)
        )


if __name__ == "__main__":
    parts = (tour_table_2, tour_table_3, inventory, taguchi)
    run_parts(argparse.ArgumentParser(description=__doc__), {part.__name__: part for part in parts})
