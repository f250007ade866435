"""Whole companies' networks: seeded shapes beside HiGHS, public families, and large cases."""

import csv
import json
import math
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from statistics import mean, median

from network_model import CompanyModel
from network_shapes import Company, company
from parts import NOT_RUN, Options, Rows, two_at_a_time
from peers import call, installed
from runs import DATA, Run, solve

SHAPES = 64
SHAPE_SECONDS = 2
MARGIN = 0.001
# The arguments of make.py, and the cost of HiGHS in stages, both from the data's README.
COMPANIES = {
    "8 40 3 4 single truckloads": 14_881_141,
    "15 120 4 6 service recipes": 94_762_563,
    "25 300 6 4 single service": 280_757_519,
    "20 150 5 6 single service truckloads recipes": 218_625_639,
}


def timed(options: Options, folder: Path, seconds: float, may_lack_plan: bool = False) -> Run:
    return solve(
        folder, "--time", options.seconds(seconds), "--threads", 2, may_lack_plan=may_lack_plan
    )


@contextmanager
def new_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as name:
        yield Path(name)


def run_script(name: str, *arguments: object) -> None:
    subprocess.run([sys.executable, DATA / name, *map(str, arguments)], check=True)


def companies(options: Options) -> Rows:
    yield "depots, customers, products, periods, rules", "against HiGHS in stages", "certified gap"
    for shape, peer in options.some(COMPANIES.items(), few=2):
        with new_folder() as folder:
            words = shape.split()
            run_script("make.py", "company", *words[:4], 1, folder, *words[4:])
            run = timed(options, folder, 15)
        yield shape, f"{round(run.cost / peer - 1, 5) + 0.0:+.3%}", f"{run.result['gap']:.2%}"


def network_families(options: Options) -> Rows:
    yield "family", "mean gap", "worst", "mean certified gap"
    with (DATA / "best-networks.csv").open() as file:
        cases = list(csv.DictReader(file))
    for family in dict.fromkeys(case["format"] for case in cases):
        gaps, certified = [], []
        for case in options.some(case for case in cases if case["format"] == family):
            with new_folder() as folder:
                run_script("convert.py", family, DATA / case["file"], folder)
                run = timed(options, folder, 60)
            gaps.append(run.cost / float(case["value"]) - 1)
            certified.append(run.result["gap"])
        yield (
            f"{family}, {len(gaps)}",
            *(f"{v:.2%}" for v in (mean(gaps), max(gaps), mean(certified))),
        )


def highs_on_company(options: Options, seed: int, cache: Path) -> float:
    """The better of the whole model and the stages; infinite if neither gives a plan."""
    saved = cache / f"company-{seed}.json"
    if not saved.exists():
        seconds = options.seconds(5 * SHAPE_SECONDS)
        with tempfile.NamedTemporaryFile("w", suffix=".lp") as model:
            model.write(CompanyModel(company(seed)).text())
            model.flush()
            whole = call("highs", model.name, seconds, 1, MARGIN / 10)
            costs = [whole["objective"] if whole["values"] else None]
            if whole["status"] not in ("Optimal", "Infeasible"):
                costs.append(call("highs_in_stages", model.name, seconds, MARGIN / 10)["objective"])
        saved.write_text(json.dumps(costs))
    return min((cost for cost in json.loads(saved.read_text()) if cost), default=math.inf)


def company_shapes(options: Options) -> Rows:
    """Means and extremes against HiGHS are over the shapes for which both have a plan."""
    yield (
        "shapes with a plan",
        "proved",
        "mean certified gap",
        "against HiGHS: median",
        "mean",
        "worst",
        f"over {MARGIN:.1%} dearer",
        "only atta has a plan",
        "only HiGHS has",
    )
    if not installed("highspy"):
        yield [NOT_RUN] * 9
        return
    seeds = options.some(range(SHAPES), few=8)
    with new_folder() as folder:
        cache = options.cache or folder
        cache.mkdir(exist_ok=True)
        peers = two_at_a_time(partial(highs_on_company, options, seed, cache) for seed in seeds)
        runs = [
            timed(options, company(s).write(folder / str(s)), SHAPE_SECONDS, may_lack_plan=True)
            for s in seeds
        ]
    planned = [run.result for run in runs if run.cost < math.inf]
    both = [seed for seed in seeds if max(runs[seed].cost, peers[seed]) < math.inf]
    excess = {seed: runs[seed].cost / peers[seed] - 1 for seed in both}
    yield (
        len(planned),
        sum(result["status"] == "optimal" for result in planned),
        f"{mean(result['gap'] for result in planned):.2%}",
        *(f"{round(pick(excess.values()), 5) + 0.0:+.3%}" for pick in (median, mean, max)),
        ", ".join(f"seed {seed}" for seed, share in excess.items() if share > MARGIN) or "none",
        len(planned) - len(both),
        sum(cost < math.inf for cost in peers) - len(both),
    )


def least_loads_company() -> Company:
    """Each of 800 customers is a possible depot for 238, which must send a 25th of all."""
    draw = random.Random(5)
    towns = [(draw.uniform(0, 4000), draw.uniform(0, 2200)) for _ in range(40)]
    sizes = [draw.paretovariate(1.3) for _ in towns]
    points = [[draw.gauss(at, 200) for at in draw.choices(towns, sizes)[0]] for _ in range(800)]
    network = Company()
    tables = network.tables
    tables["demand"] += (
        {
            "customer": f"C{j}",
            "product": f"G{p}",
            "quantity": math.ceil(draw.lognormvariate(3, 1.1)),
        }
        for j in range(800)
        for p in range(8)
        if draw.random() < 0.8
    )
    total = sum(row["quantity"] for row in tables["demand"])
    plants = [(draw.uniform(0, 4000), draw.uniform(0, 2200)) for _ in range(12)]
    tables["sites"] += ({"name": f"P{i}"} for i in range(12))
    tables["supply"] += (
        {"site": f"P{i}", "product": f"G{p}", "capacity": total // 16}
        for p in range(8)
        for i in draw.sample(range(12), 3)
    )
    for j, point in enumerate(points):
        tables["sites"].append({"name": f"D{j}", "min_load": total // 25})
        tables["customers"].append({"name": f"C{j}"})
        costs = [
            (0.35 * math.dist(plant, point), f"P{i}", f"D{j}") for i, plant in enumerate(plants)
        ]
        costs += sorted(
            (20 + math.dist(own, point), f"D{i}", f"C{j}") for i, own in enumerate(points)
        )[:238]
        tables["lanes"] += ({"from": a, "to": b, "unit_cost": round(c, 2)} for c, a, b in costs)
    return network


def large_companies(options: Options) -> Rows:
    yield "network", "certified gap", "peak memory"
    with new_folder() as folder:
        run_script("make.py", "company", 50, 800, 10, 12, 1, folder / "a", "single", "service")
        for label, case in (
            ("50 800 10 12 single service", folder / "a"),
            ("800 possible depots with least loads", least_loads_company().write(folder / "b")),
        ):
            run = timed(options, case, 60)
            yield label, f"{run.result['gap']:.2%}", f"{run.peak_megabytes:.0f} MB"


PARTS = (companies, company_shapes, network_families, large_companies)
