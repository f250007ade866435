"""How soon 32 cores, or a GPU and one core, reach the cost that 2 threads reach.

`atta_modelled`, which is built from bench/model, runs the real search on one thread. Its clock
shows the time that the search would take on the other hardware.
"""

import math
import random
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import median

from parts import Options, Rows, two_at_a_time
from runs import ATTA, columns, generated, solve

MODELLED = ATTA.parent / "bench/atta_modelled"
SECONDS_ON_TWO_THREADS = 10
SIDE = 10**6
GPU = ("--backend", "cuda", "--threads", 1)
CORES = ("--threads", 32)


@contextmanager
def uniform_points(nodes: int = 100_000) -> Iterator[Path]:
    draw = random.Random(1)
    lines = [f"TYPE: TSP\nDIMENSION: {nodes}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION"]
    lines += [f"{n + 1} {draw.randrange(SIDE)} {draw.randrange(SIDE)}" for n in range(nodes)]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "points.tsp"
        path.write_text("\n".join(lines) + "\nEOF\n")
        yield path


@contextmanager
def lane_charges() -> Iterator[Path]:
    """50 plants and 100 retailers, in the ranges of type F of Sun et al. (1998)."""
    draw = random.Random(1)
    tables = {"lanes": ["from,to,unit_cost,fixed_cost"]}
    for table, column, count in (("plants", "supply", 50), ("retailers", "demand", 100)):
        cuts = [0, *sorted(draw.sample(range(1, 50_000), count - 1)), 50_000]
        rows = [f"{table[0]}{n},{cuts[n + 1] - cuts[n]}" for n in range(count)]
        tables[table] = [f"name,{column}", *rows]
    for plant in range(50):
        for retailer in range(100):
            costs = f"{draw.randint(3, 8)},{draw.randint(1600, 6400)}"
            tables["lanes"].append(f"p{plant},r{retailer},{costs}")
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "problem.toml").write_text('problem = "transport"\n')
        for table, rows in tables.items():
            (Path(folder) / f"{table}.csv").write_text("\n".join(rows) + "\n")
        yield Path(folder)


@dataclass(frozen=True)
class Case:
    """The limits are shares of the 2 threads' limit, and short, since the model is slow."""

    source: Callable[[], AbstractContextManager[Path]]
    gpu_limit: float
    cores_limit: float
    gpu_options: tuple[object, ...] = ()


CASES = {
    "tours, 100,000 points": Case(uniform_points, 0.6, 0.5),
    "location, 500 × 500": Case(
        partial(generated, "location", recipe="plane", facilities=500, customers=500), 0.25, 0.2
    ),
    "inventory, 100 × 600": Case(
        partial(generated, "inventory", warehouses=100, customers=600), 0.25, 0.2
    ),
    "distribution, 50 × 100": Case(lane_charges, 0.2, 0.125, ("--scouts", 1024)),
    "purchasing, 100 suppliers": Case(
        partial(generated, "purchasing", suppliers=100, priorities=5, fee=300), 0.3, 0.2
    ),
    "purchasing, 300 suppliers": Case(
        partial(generated, "purchasing", suppliers=300, priorities=9, fee=100), 0.4, 0.3
    ),
}


@dataclass(frozen=True)
class Best:
    """In the colony's own measure, which for purchasing is 1 − hypervolume."""

    cost: float
    seconds: float
    device_share: float


def best_of(source: Path, *options: object, program: Path = ATTA) -> Best:
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / "run.h5"
        run = solve(source, *options, "--out", out, program=program)
        costs, seconds = columns(out, "colonies/0/trace", "best", "seconds")
    first = list(costs).index(costs[-1])
    return Best(float(costs[first]), float(seconds[first]), run.result["device_share"] or 0)


def time_to_goals(runs: Sequence[Best], goals: Sequence[Best]) -> str:
    """The median share of the goal's time; or if most runs miss, by how much."""
    pairs = list(zip(runs, goals, strict=True))
    shares = [
        run.seconds / goal.seconds if run.cost <= goal.cost else math.inf for run, goal in pairs
    ]
    reached = f"({sum(share < math.inf for share in shares)} of {len(runs)})"
    if median(shares) < math.inf:
        return f"{median(shares):.3f} {reached}"
    return f"{median(run.cost / goal.cost - 1 for run, goal in pairs):.3%} dearer {reached}"


def modelled_row(case: Case, seeds: Sequence[int], seconds: float) -> Iterator[str]:
    with case.source() as source:
        goals = [
            best_of(source, "--seed", seed, "--threads", 2, "--time", seconds) for seed in seeds
        ]
        settings = (((*GPU, *case.gpu_options), case.gpu_limit), (CORES, case.cores_limit))
        runs = two_at_a_time(
            partial(
                best_of,
                source,
                *hardware,
                *("--seed", seed, "--time", limit * seconds, "--target", goal.cost),
                program=MODELLED,
            )
            for hardware, limit in settings
            for seed, goal in zip(seeds, goals, strict=True)
        )
    on_gpu, on_cores = runs[: len(seeds)], runs[len(seeds) :]
    yield f"{median(goal.seconds for goal in goals):.1f} s"
    yield f"{case.gpu_limit}; {case.cores_limit}"
    yield time_to_goals(on_gpu, goals)
    yield f"{median(run.device_share for run in on_gpu):.0%}"
    yield time_to_goals(on_cores, goals)


def modelled_width(options: Options) -> Rows:
    yield (
        "instance",
        "2 threads' last gain",
        "limits",
        "a GPU and one core, modelled",
        "its share of the gain",
        "32 cores, modelled",
    )
    for label, case in options.some(CASES.items()):
        yield label, *modelled_row(case, options.seeds(5), options.seconds(SECONDS_ON_TWO_THREADS))


PARTS = (modelled_width,)
