#!/usr/bin/env python3
"""Measures location and inventory-location. Run it on an idle machine."""

import argparse
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean

from peers import against_highs
from runs import generate, row, run_parts, solve, solve_family

LARGE = ("yang/", "orlib-large/", "tbed/")
GREEDY = ("greedy-capacity", "greedy-fixed", "greedy-ratio")


def small(_: argparse.Namespace) -> None:
    solve_family("holmberg/", 5)
    solve_family("diaz/", 10)


def large(arguments: argparse.Namespace) -> None:
    for family in LARGE:
        runs = solve_family(family, 10)
        if arguments.highs:
            against_highs(family, runs, 50)


def location_paper(_: argparse.Namespace) -> None:
    """Its cycles are our ants: 80,000 in all."""
    paper = ("--algorithm", "kumweang", "--iterations", 800)
    with tempfile.TemporaryDirectory() as folder:
        gaps: dict[str, list[float]] = {"colony": [], "kumweang": []}
        for seed in range(1, 31):
            path = generate(
                folder, "location", recipe="table3", facilities=3, customers=5, seed=seed
            )
            best = solve(path, "--algorithm", "exact").cost
            gaps["colony"].append(solve(path).cost / best - 1)
            gaps["kumweang"].append(solve(path, *paper).cost / best - 1)
        for name, own in gaps.items():
            row(
                f"30 instances of Table 3, `{name}`",
                f"{own.count(0)} optimal; mean gap {mean(own):.1%}",
            )

        for m, n in ((5, 10), (5, 20), (10, 20), (10, 40)):
            above: dict[str, list[float]] = {name: [] for name in (*GREEDY, "colony")}
            for seed in range(1, 31):
                path = generate(folder, "location", facilities=m, customers=n, seed=seed)
                base = solve(path, *paper).cost
                for name, own in above.items():
                    own.append(solve(path, "--algorithm", name, "--time", 0.5).cost / base - 1)
            text = ", ".join(f"`{name}` {mean(own):+.1%}" for name, own in above.items())
            row(f"Table 2, {m} × {n}, against `kumweang`", text)


def inventory_paper(arguments: argparse.Namespace) -> None:
    costs = ("fixed_cost", "transport_cost", "holding_cost", "order_cost")
    changes: list[dict[str, float]] = [{cost: factor} for cost in costs for factor in (0.75, 1.25)]
    changes += [{"review_period": days} for days in (1, 2, 3)]
    certified = []
    above: dict[str, list[float]] = {"tabu-open": [], "pso": []}
    with tempfile.TemporaryDirectory() as folder:
        for layout in ("uniform", "clustered"):
            for change in changes:
                path = generate(folder, "inventory", layout=layout, **change)
                ours = solve(path, "--time", 2, "--threads", 2)
                certified.append(ours.result["gap"])
                with ThreadPoolExecutor(2) as pool:
                    limit = ("--time", arguments.rival_seconds, "--threads", 1)
                    rivals = [
                        pool.submit(solve, path, "--algorithm", name, *limit) for name in above
                    ]
                for own, rival in zip(above.values(), rivals, strict=True):
                    own.append(rival.result().cost / ours.cost - 1)
    row(
        "the 22 inventory scenarios, 2 s",
        f"certified gap {mean(certified):.2%}, at most {max(certified):.2%}",
    )
    for name, own in above.items():
        row(
            f"the same, `{name}`, {arguments.rival_seconds:g} s",
            f"dearer by {mean(own):.1%}, at least by {min(own):.1%}",
        )


def scale(_: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path: Path = generate(folder, "location", recipe="plane", facilities=1000, customers=10000)
        run = solve(path, "--time", 10, "--threads", 2)
    row(
        "1,000 × 10,000 from coordinates, 10 s",
        f"certified gap {run.result['gap']:.2%} after {run.wall_seconds:.1f} s; "
        f"{run.peak_megabytes:.0f} MB",
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--highs", action="store_true", help="compare with highspy")
    parser.add_argument("--rival-seconds", type=float, default=20, help="for tabu-open and pso")
    parts = (small, large, location_paper, inventory_paper, scale)
    run_parts(parser, {part.__name__: part for part in parts})
