#!/usr/bin/env python3
"""Measures sweeps, warm starts and the traffic between ranks. Run it on an idle machine."""

import argparse
import json
import os
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median

import h5py
import pandas as pd
from runs import ATTA, ROOT, generate, row, run_parts, solve


def sweep(study: Path, *options: object, ranks: int = 0) -> tuple[float, float, float]:
    """Wall seconds, seconds inside the runs, and peak megabytes."""
    launcher = [ROOT / "scripts/mpirun", "-n", ranks] if ranks else []
    words = (*launcher, ATTA, "sweep", study, "--threads", 1, "--json", "--quiet", *options)
    with tempfile.TemporaryFile("w+") as output:
        started = time.monotonic()
        process = subprocess.Popen([str(word) for word in words], stdout=output)
        usage = os.wait4(process.pid, 0)[2]
        wall = time.monotonic() - started
        output.seek(0)
        inside = sum(run["seconds"] for run in json.load(output)["runs"])
    return wall, inside, usage.ru_maxrss / 1024


def overhead(_: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory() as folder:
        study = generate(folder, "tour", nodes=6) / "study.toml"
        for runs in (1000, 10_000):
            study.write_text(f'input = "."\nseeds = {runs}\nsolver.iterations = 1')
            files = ("--out", f"{folder}/out.h5", "--checkpoint", f"{folder}/{runs}.ckpt")
            wall, inside, megabytes = sweep(study, *files)
            row(
                f"{runs:,} tiny runs, with `--out` and `--checkpoint`",
                f"{wall:.2f} s, of which {1000 * (wall - inside) / runs:.3f} ms a run is overhead; {megabytes:.0f} MB",
            )


def unequal(_: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory() as folder:
        study = generate(folder, "tour", nodes=200) / "study.toml"
        study.write_text(
            'input = "."\nseeds = 8\nsolver.algorithm = "as"\nvary.iterations = [100, 10, 300, 30]'
        )
        ratios = [sweep(study, ranks=1)[0] / sweep(study, ranks=2)[0] for _round in range(3)]
    row("32 runs of 10 to 300 iterations, 2 ranks against 1", f"{median(ratios):.2f} ×")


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
        for iterations in (10, 50):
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
    parts = (overhead, unequal, warm_starts, traffic)
    run_parts(argparse.ArgumentParser(description=__doc__), {part.__name__: part for part in parts})
