"""Whether trails, exchange and cooperation pay. Each figure pairs runs with the same seed.

The limits are too short for the instances to be solved.
"""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from statistics import mean

from parts import Options, Rows, saving, two_at_a_time
from runs import Run, Source, atta, columns, generated, instances, solve

RECIPES: dict[str, dict[str, object]] = {
    "tour": {"nodes": 600},
    "location": {"recipe": "plane", "facilities": 100, "customers": 500},
    "inventory": {"warehouses": 80, "customers": 300},
    "transport": {"plants": 10, "distributors": 20, "retailers": 100},
    "purchasing": {"suppliers": 200, "priorities": "5", "fee": "300"},
}
SCENARIOS = {
    "tour": "weight_culture",
    "location": "fixed_cost",
    "inventory": "fixed_cost",
    "transport": "fixed_cost",
    "purchasing": "delivery_fee",
}
# So that a colony takes about a second.
BRIEF = {
    "tour": {"iterations": 20},
    "location": {"iterations": 24, "ants": 8},
    "inventory": {"iterations": 12, "ants": 2, "population": 2},
    "transport": {"iterations": 20},
    "purchasing": {"iterations": 10, "ants": 64},
}
EXCHANGE_EVERY = 2
PUBLIC = {"location": "tbed/i300_1.", "transport": "glover/N3704"}


@contextmanager
def instance(
    problem: str, public: str | None = None, **changes: int
) -> Iterator[tuple[str, Source]]:
    """With its label. It is generated unless a public one is named."""
    name = "distribution" if problem == "transport" else problem
    if public:
        case = instances(public)[0]
        yield f"{name}, {case.path.stem}", case
        return
    recipe = {**RECIPES[problem], **changes}
    sizes = (str(size) for size in recipe.values() if isinstance(size, int))
    with generated(problem, **recipe) as folder:
        yield f"{name}, {' × '.join(sizes)}", folder


def loss(run: Run) -> float:
    hypervolume = run.result["solution"].get("hypervolume")
    return run.cost if hypervolume is None else 1 - float(hypervolume)


def trails(options: Options) -> Rows:
    yield "instance", "time", "trails save"
    work = (
        ("tour", "tsp/fnl4461", 8),
        ("location", "tbed/i500_1.", 6),
        ("inventory", None, 6),
        ("transport", "glover/N3704", 4),
        ("purchasing", None, 3),
    )
    for problem, public, seconds in work:
        limit = ("--time", options.seconds(seconds), "--threads", 1)
        larger = {"warehouses": 100, "customers": 500} if problem == "inventory" else {}
        with instance(problem, public, **larger) as (label, source):
            runs = two_at_a_time(
                partial(solve, source, *limit, "--seed", seed, *blind)
                for seed in options.seeds(48 if problem == "purchasing" else 12)
                for blind in ((), ("--alpha", 0))
            )
        costs = [loss(run) for run in runs]
        yield label, f"{options.seconds(seconds):g} s", saving(costs[::2], costs[1::2])


def brief_words(problem: str) -> list[str]:
    words = [f"--{name}={value}" for name, value in BRIEF[problem].items()]
    return [*words, f"--exchange-every={EXCHANGE_EVERY}", "--threads=1"]


def exchange(options: Options) -> Rows:
    cargoes = ("best", "pheromone", "both")
    yield "instance", "iterations", *(f"`{cargo}` saves" for cargo in cargoes)
    for problem, settings in BRIEF.items():
        words = brief_words(problem)
        with instance(problem, PUBLIC.get(problem)) as (label, source):
            costs = {
                cargo: [
                    loss(solve(source, *words, "--seed", seed, "--exchange", cargo, ranks=8))
                    for seed in options.seeds(10)
                ]
                for cargo in ("none", *cargoes)
            }
        savings = (saving(costs[cargo], costs["none"]) for cargo in cargoes)
        yield label, settings["iterations"], *savings


def more_ranks(options: Options) -> Rows:
    counts = options.some((2, 8, 32), few=2)
    yield "instance", *(f"{ranks} ranks save" for ranks in counts)
    for problem in BRIEF:
        with instance(problem, PUBLIC.get(problem)) as (label, source):
            alone, *together = (
                [
                    loss(solve(source, *brief_words(problem), "--seed", seed, ranks=ranks))
                    for seed in options.seeds(8)
                ]
                for ranks in (1, *counts)
            )
        yield label, *(saving(costs, alone) for costs in together)


def mean_losses(folder: Path, problem: str, seeds: list[int], cooperate: bool) -> list[float]:
    """For each seed, over the scenarios. Traces hold what the colonies minimise."""
    settings = {**BRIEF[problem], "exchange_every": EXCHANGE_EVERY}
    study, out = folder / "study.toml", folder / f"{cooperate}.h5"
    study.write_text(
        f'input = "."\nseeds = {seeds}\ncooperate = {json.dumps(cooperate)}\nregret = false\n'
        f'vary."scale.{SCENARIOS[problem]}" = [0.9, 0.95, 1, 1.05, 1.1, 1.15]\n'
        + "".join(f"solver.{name} = {value}\n" for name, value in settings.items())
    )
    runs = atta("sweep", study, "--threads", 1, "--out", out, ranks=2).result["runs"]
    ids, bests = columns(out, "traces", "run", "best")
    return [
        mean(float(bests[ids == run["id"]].min()) for run in runs if run["seed"] == seed)
        for seed in seeds
    ]


def cooperation(options: Options) -> Rows:
    yield "instance", "scenarios", "cooperation saves"
    for problem, scenario in SCENARIOS.items():
        with instance(problem) as (label, folder):
            assert isinstance(folder, Path)
            means = [mean_losses(folder, problem, options.seeds(10), on) for on in (True, False)]
        yield label, f"`{scenario}`", saving(*means)


PARTS = (trails, exchange, more_ranks, cooperation)
