"""Whole companies' networks: seeded shapes beside HiGHS, public families, and large cases."""

import csv
import itertools
import json
import math
import random
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from statistics import mean, median

from network_model import CompanyModel
from network_shapes import Company, company
from parts import NOT_RUN, Options, Rows, saving, two_at_a_time
from peers import call, installed
from runs import DATA, Run, Source, atta, instances, solve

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
TRAIL_SHAPE = "150 1000 3 2 single service"
TRAIL_SECONDS = 8
LARGE = {
    "50 800 10 12 single service": 60,
    "100 2000 20 12 single service": 300,
    "100 2000 20 12 single service truckloads recipes": 300,
    "100 2000 20 12 service": 300,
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
        with made_company(shape) as folder:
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


@contextmanager
def made_company(shape: str, seed: int = 1) -> Iterator[Path]:
    """By the data's make.py, from its four sizes and its rules."""
    words = shape.split()
    with new_folder() as folder:
        run_script("make.py", "company", *words[:4], seed, folder, *words[4:])
        yield folder


def large_row(options: Options, label: str, folder: Path, seconds: float) -> tuple[str, ...]:
    run = timed(options, folder, seconds)
    limit = f"{options.seconds(seconds):g} s"
    return label, limit, f"{run.result['gap']:.2%}", f"{run.peak_megabytes:.0f} MB"


def large_companies(options: Options) -> Rows:
    yield "network", "time", "certified gap", "peak memory"
    for shape, seconds in options.some(LARGE.items()):
        with made_company(shape) as folder:
            yield large_row(options, shape, folder, seconds)
    with new_folder() as folder:
        least_loads_company().write(folder)
        yield large_row(options, "800 possible depots with least loads", folder, 60)


def company_design(options: Options) -> Rows:
    yield "samples", "time", "certified gap", "fresh samples that it cannot serve"
    with made_company("25 300 6 4 single service") as folder:
        study = folder / "study.toml"
        study.write_text('input = "."\ndesign = { samples = 100, noise = { demand = 0.2 } }\n')
        run = atta("design", study, "--time", options.seconds(120), "--threads", 1, ranks=2)
    fresh = run.result["fresh"]
    unserved = f"{fresh['unserved']} of {fresh['samples']}"
    yield 100, f"{run.wall_seconds:.0f} s", f"{run.result['gap']:.2%}", unserved


def lane_charges_as_network(file: Path) -> Company:
    """From the data's layout `fctp`."""
    numbers = iter(file.read_text().split())
    plants, shops = ([f"{kind}{k}" for k in range(int(next(numbers)))] for kind in "PC")
    network = Company()
    tables = network.tables
    tables["sites"] += ({"name": name} for name in plants)
    tables["customers"] += ({"name": name} for name in shops)
    tables["supply"] += ({"site": name, "capacity": next(numbers)} for name in plants)
    tables["demand"] += ({"customer": name, "quantity": next(numbers)} for name in shops)
    tables["lanes"] += (
        {"from": a, "to": b, "unit_cost": next(numbers)} for a in plants for b in shops
    )
    for lane in tables["lanes"]:
        lane["fixed_cost"] = next(numbers)
    return network


def distribution_as_networks(options: Options) -> Rows:
    yield "family", "as a network, against distribution: mean", "worst"
    for family, step, seconds in (("gottlieb", 3, 2), ("glover", 4, 4)):
        limit = ("--time", options.seconds(seconds), "--threads", 1)
        excess = []
        for case in options.some(instances(family)[::step]):
            with new_folder() as folder:
                sources: list[Source] = [lane_charges_as_network(case.path).write(folder), case]
                network, plain = two_at_a_time(partial(solve, own, *limit) for own in sources)
            excess.append(network.cost / plain.cost - 1)
        yield f"{family}, {len(excess)}", f"{mean(excess):+.3%}", f"{max(excess):+.3%}"


def feasible_companies(shape: str, count: int) -> Iterator[Path]:
    """In some, a customer is too large for any depot."""
    for seed in itertools.count(200):
        with made_company(shape, seed) as folder:
            if solve(folder, "--time", 0.1, may_lack_plan=True).result["status"] != "infeasible":
                yield folder
                if (count := count - 1) == 0:
                    return


def network_trails(options: Options) -> Rows:
    yield "with", "against", "saves"
    limit = ("--time", options.seconds(TRAIL_SECONDS), "--threads", 1)
    alone = ["", "--alpha 0", "--alpha 0 --beta 1.5", "--alpha 0 --beta 6"]
    costs: dict[str, list[float]] = defaultdict(list)
    for folder in feasible_companies(TRAIL_SHAPE, len(options.seeds(12))):
        runs = two_at_a_time(partial(solve, folder, *limit, *words.split()) for words in alone)
        for words, run in zip(alone, runs, strict=True):
            costs[words].append(run.cost)
        for cargo in ("pheromone", "none"):
            exchange = ("--exchange", cargo, "--exchange-every", "0.3s")
            costs[cargo].append(solve(folder, *limit, *exchange, ranks=2).cost)
    for blind in alone[1:]:
        yield "trails", f"`{blind}`", saving(costs[""], costs[blind])
    gain = saving(costs["pheromone"], costs["none"])
    yield "2 ranks that exchange trails", "`--exchange none`", gain


PARTS = (
    companies,
    company_shapes,
    network_families,
    distribution_as_networks,
    large_companies,
    company_design,
    network_trails,
)
