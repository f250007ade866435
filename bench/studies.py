#!/usr/bin/env python3
"""Measures what a sweep costs beyond its runs. Run it on an idle machine."""

import argparse
import json
import os
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median

from runs import ATTA, ROOT, generate, row, run_parts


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
                f"{wall:.2f} s, of which {1000 * (wall - inside) / runs:.3f} ms a run is "
                f"overhead; {megabytes:.0f} MB",
            )


def unequal(_: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory() as folder:
        study = generate(folder, "tour", nodes=200) / "study.toml"
        study.write_text(
            'input = "."\nseeds = 8\nsolver.algorithm = "as"\nvary.iterations = [100, 10, 300, 30]'
        )
        ratios = [sweep(study, ranks=1)[0] / sweep(study, ranks=2)[0] for _round in range(3)]
    row("32 runs of 10 to 300 iterations, 2 ranks against 1", f"{median(ratios):.2f} ×")


if __name__ == "__main__":
    parts = (overhead, unequal)
    run_parts(argparse.ArgumentParser(description=__doc__), {part.__name__: part for part in parts})
