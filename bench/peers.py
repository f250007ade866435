"""Other solvers, each a Python package that the benchmarks import only when asked to."""

import csv
import importlib
import math
import subprocess
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import mean

from runs import ATTA, DATA, Instance, Run, instances, row, source_words


def highs(source: Instance | Path, seconds: float, *export: str, bound: bool = False) -> float:
    """HiGHS's best cost, or bound, on atta's export. Its clock starts once that is read."""
    solver = importlib.import_module("highspy").Highs()
    for option, value in {
        "output_flag": False,
        "time_limit": float(seconds),
        "threads": 1,
        "mip_rel_gap": 0.0,
    }.items():
        solver.setOptionValue(option, value)
    with tempfile.TemporaryDirectory() as folder:
        model = f"{folder}/model.lp"
        subprocess.run(
            [ATTA, "export", *source_words(source), "--out", model, *export],
            check=True,
            capture_output=True,
        )
        solver.readModel(model)
    solver.run()
    info = solver.getInfo()
    if bound:
        return float(info.mip_dual_bound)
    return float(info.objective_function_value) if info.primal_solution_status == 2 else math.inf


def against_highs(prefix: str, runs: list[Run], seconds: float) -> None:
    """Prints a row. HiGHS gets a core for each instance, and is spared those proved optimal."""
    with (DATA / "best.csv").open() as file:
        optimal = {line["file"] for line in csv.DictReader(file) if line["status"] == "optimal"}
    contests = [
        (case, run.cost)
        for case, run in zip(instances(prefix), runs, strict=True)
        if run.result["status"] != "optimal"
        and (run.cost > case.best + 0.011 or str(case.path.relative_to(DATA)) not in optimal)
    ]
    with ProcessPoolExecutor(2) as pool:
        costs = list(pool.map(partial(highs, seconds=seconds), [case for case, _ in contests]))
    gaps = [case.gap(cost) for (case, _), cost in zip(contests, costs, strict=True)]
    found = [gap for gap in gaps if gap < math.inf]
    losses = [
        f"{case.path.name} by {1 - cost / ours:.3%}"
        for (case, ours), cost in zip(contests, costs, strict=True)
        if cost < ours * (1 - 1e-9)
    ]
    if not contests:
        return
    row(
        f"{prefix.rstrip('/')}, the {len(gaps)} not known to be optimal, HiGHS, {seconds:g} s",
        f"mean gap {mean(found or [math.inf]):.3f}%, and no plan for {len(gaps) - len(found)}; "
        f"better than atta on {', '.join(losses) or 'none'}",
    )
