"""Other solvers, each a Python package that the benchmarks import only when asked to."""

import importlib
import math
import subprocess
import tempfile
from pathlib import Path
from statistics import mean

from runs import ATTA, Instance, Run, instances, row, source_words


def highs(source: Instance | Path, seconds: float, threads: int = 2) -> float:
    """The best cost that HiGHS finds on the model that atta exports. Reading it takes no time."""
    solver = importlib.import_module("highspy").Highs()
    for option, value in {
        "output_flag": False,
        "time_limit": float(seconds),
        "threads": threads,
        "mip_rel_gap": 0.0,
    }.items():
        solver.setOptionValue(option, value)
    with tempfile.TemporaryDirectory() as folder:
        model = f"{folder}/model.lp"
        subprocess.run(
            [ATTA, "export", *source_words(source), "--out", model], check=True, capture_output=True
        )
        solver.readModel(model)
    solver.run()
    info = solver.getInfo()
    return float(info.objective_function_value) if info.primal_solution_status == 2 else math.inf


def against_highs(prefix: str, runs: list[Run], seconds: float) -> None:
    """Prints a row, with the instances on which HiGHS beats our runs."""
    gaps, losses = [], []
    for case, run in zip(instances(prefix), runs, strict=True):
        cost = highs(case, seconds)
        gaps.append(case.gap(cost))
        if cost < run.cost * (1 - 1e-9):
            losses.append(f"{case.path.name} by {1 - cost / run.cost:.3%}")
    row(
        f"{prefix.rstrip('/')}, HiGHS, {seconds:g} s",
        f"mean gap {mean(gaps):.3f}%; better than atta on {', '.join(losses) or 'none'}",
    )
