#!/usr/bin/env python3
"""Measures distribution and purchasing. Run it on an idle machine."""

import argparse
import tempfile

from peers import against_highs, highs
from runs import generate, row, run_parts, solve, solve_family


def small(_: argparse.Namespace) -> None:
    solve_family("jawahar/", 1, stop_at_best=True)
    solve_family("gottlieb/", 5, stop_at_best=True)


def glover(arguments: argparse.Namespace) -> None:
    runs = solve_family("glover/", 10)
    if arguments.highs:
        against_highs("glover/", runs, 50)


def two_stages(arguments: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory() as folder:
        for m, d, r in ((20, 40, 200), (50, 100, 500)):
            path = generate(folder, "transport", plants=m, distributors=d, retailers=r)
            run = solve(path, "--time", 10, "--threads", 2)
            text = f"{run.cost:,.0f}; certified gap {run.result['gap']:.2%}"
            if arguments.highs:
                text += f"; HiGHS, 50 s: {highs(path, 50):,.0f}"
            row(f"generated, {m} × {d} × {r}, 10 s", text)


def plain_purchasing(_: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = generate(folder, "purchasing")
        exact = solve(path)
        volume = exact.result["solution"]["hypervolume"]
        points = len(exact.result["solution"]["front"])
        row(
            "purchasing, 1,203 items",
            f"the exact front in {exact.wall_seconds:.3f} s; {points} points, "
            f"of which the best satisfies {exact.result['solution']['satisfied']:.1%}",
        )
        for name in ("acs", "paco1", "paco2"):
            found = solve(path, "--algorithm", name, "--iterations", 1000).result["solution"]
            row(
                f"the same, `{name}`, 1,000 iterations",
                f"{found['hypervolume'] / volume:.1%} of its hypervolume; "
                f"{len(found['front'])} points, "
                f"of which the best satisfies {found['satisfied']:.1%}",
            )


def hard_purchasing(arguments: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = generate(folder, "purchasing", priorities=5, fee=300)
        front = solve(path, "--time", 5, "--threads", 2).result["solution"]["front"]
        text = f"{len(front)} points"
        if arguments.highs:
            gaps = []
            for tenth in range(1, 11):
                spend = round(front[-1]["spend"] * tenth / 10, 2)
                ours = max(point["satisfied"] for point in front if point["spend"] <= spend)
                most = -highs(path, 20, "--spend", str(spend), bound=True) / 100
                gaps.append(1 - ours / most)
            text += f"; at ten spend levels, at most {max(gaps):.2%} below HiGHS's bound after 20 s"
        row("with priorities and fees, 5 s", text)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--highs", action="store_true", help="compare with highspy")
    parts = (small, glover, two_stages, plain_purchasing, hard_purchasing)
    run_parts(parser, {part.__name__: part for part in parts})
