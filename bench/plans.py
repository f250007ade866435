#!/usr/bin/env python3
"""Measures warm starts, and the traffic between ranks."""

import argparse
import subprocess
import tempfile
from pathlib import Path

import h5py
import pandas as pd
from runs import ATTA, ROOT, generate, row, run_parts, solve


def plan_traces(folder: Path, iterations: int, warm: bool) -> pd.DataFrame:
    """Of the periods after the first."""
    course = f"periods = 12, paths = 2, warm_start = {str(warm).lower()}"
    (folder / "plan.toml").write_text(f'input = "."\nplan = {{ {course} }}\nstates.s.drift = 0.05')
    words = (
        ROOT / "scripts/mpirun",
        "-n",
        2,
        ATTA,
        "plan",
        folder / "plan.toml",
        "--iterations",
        iterations,
        "--out",
        folder / "plan.h5",
    )
    subprocess.run([str(word) for word in words], check=True, capture_output=True)
    with h5py.File(folder / "plan.h5") as file:
        return pd.DataFrame({name: column[:] for name, column in file["traces"].items()}).query(
            "period > 0"
        )


def warm_starts(_: argparse.Namespace) -> None:
    cases: list[tuple[str, dict[str, object]]] = [
        ("tour", {"nodes": 500}),
        ("location", {"recipe": "plane", "facilities": 100, "customers": 500}),
    ]
    for problem, recipe in cases:
        for iterations in (10, 30):
            with tempfile.TemporaryDirectory() as name:
                folder = generate(name, problem, **recipe)
                cold, warm = (plan_traces(folder, iterations, warm) for warm in (False, True))
            keys = ["path", "period"]
            goals = cold.groupby(keys).best.min().rename("goal") * (1 + 1e-12)
            cold_needs, warm_needs = (
                trace.join(goals, on=keys)
                .query("best <= goal")
                .groupby(keys)
                .iteration.min()
                .reindex(goals.index, fill_value=iterations + 1)
                for trace in (cold, warm)
            )
            early = warm.query(f"iteration <= {iterations / 5}").groupby(keys).best.min()
            row(
                f"{problem}, {iterations} iterations",
                f"{(warm_needs <= iterations / 5).sum()} of {len(goals)} periods; "
                f"{(early / goals - 1).mean():+.3%}; "
                f"cold {cold_needs.median():g}, warm {warm_needs.median():g}",
            )


def traffic(_: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path, out = generate(folder, "tour", nodes=1000), f"{folder}/run.h5"
        for cargo, counts in (("best", (2, 32)), ("both", (2, 8, 32))):
            sizes = []
            for ranks in counts:
                solve(
                    path,
                    "--iterations",
                    3,
                    "--population",
                    2,
                    "--exchange-every",
                    1,
                    "--exchange",
                    cargo,
                    "--out",
                    out,
                    ranks=ranks,
                )
                with h5py.File(out) as file:
                    sizes.append(
                        f"{file['migrations/bytes'][:].sum() / (2 * ranks):,.0f} on {ranks} ranks"
                    )
            row(f"1,000 nodes, ring, `{cargo}`: bytes a rank an exchange", "; ".join(sizes))


if __name__ == "__main__":
    parts = (warm_starts, traffic)
    run_parts(argparse.ArgumentParser(description=__doc__), {part.__name__: part for part in parts})
