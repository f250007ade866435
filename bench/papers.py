"""The papers' own studies, most of them from examples/studies/papers."""

from statistics import mean
from typing import Any

from parts import Options, Rows, margin
from runs import ROOT, atta, generated, solve

Runs = list[dict[str, Any]]
# The location paper's cycles are our ants: 80,000 in all.
KUMWEANG = ("--algorithm", "kumweang", "--iterations", 800)


def sweep(name: str) -> Runs:
    runs: Runs = atta("sweep", ROOT / f"examples/studies/papers/{name}.toml", ranks=2).result[
        "runs"
    ]
    return runs


def costs(runs: Runs, **settings: object) -> list[float]:
    return [run["cost"] for run in runs if settings.items() <= run["settings"].items()]


def interval(values: list[float]) -> str:
    return f"{mean(values):,.0f} ± {margin(values):,.0f}"


def tour_table_2(_: Options) -> Rows:
    runs, alphas = sweep("tour-table-2"), (0, 2, 5)
    yield "heterogeneity", *(f"α = {alpha}" for alpha in alphas)
    for level in ("low", "high"):
        yield level, *(interval(costs(runs, input=f"tour-{level}", alpha=a)) for a in alphas)


def tour_table_3(_: Options) -> Rows:
    runs = sweep("tour-table-3")
    yield "persistence", "mean cost"
    for persistence in (0.99, 0.5):
        yield persistence, interval(costs(runs, persistence=persistence))


def location_table_2(options: Options) -> Rows:
    names = ("greedy-capacity", "greedy-fixed", "greedy-ratio", "colony")
    yield "against `kumweang`", *(f"`{name}`" for name in names)
    for m, n in ((5, 10), (5, 20), (10, 20), (10, 40)):
        above = []
        for seed in options.seeds(30):
            with generated("location", facilities=m, customers=n, seed=seed) as folder:
                base = solve(folder, *KUMWEANG).cost
                runs = [solve(folder, "--algorithm", name, "--time", 0.5) for name in names]
            above.append([run.cost / base - 1 for run in runs])
        yield f"{m} × {n}", *(f"{mean(own):+.1%}" for own in zip(*above, strict=True))


def location_table_3(options: Options) -> Rows:
    yield "algorithm", "optimal", "mean gap"
    gaps: dict[str, list[float]] = {"colony": [], "kumweang": []}
    for seed in options.seeds(30):
        with generated("location", recipe="table3", facilities=3, customers=5, seed=seed) as folder:
            best = solve(folder, "--algorithm", "exact").cost
            gaps["colony"].append(solve(folder).cost / best - 1)
            gaps["kumweang"].append(solve(folder, *KUMWEANG).cost / best - 1)
    for name, own in gaps.items():
        yield f"`{name}`", f"{own.count(0)} of {len(own)}", f"{mean(own):.1%}"


def inventory_scenarios(_: Options) -> Rows:
    runs = sweep("inventory-scenarios")
    yield "layout", "cost for R = 1, 2 and 3", "`tabu-open` beats `tabu`", "`pso` beats `tabu-open`"
    for layout in ("uniform", "clustered"):
        own = costs(runs, input=f"inventory-{layout}", algorithm="colony")
        plain, opening, swarm = (
            costs(runs, input=f"inventory-{layout}", algorithm=name)
            for name in ("tabu", "tabu-open", "pso")
        )
        wins = (
            f"{sum(a < b for a, b in zip(*pair, strict=True))} of {len(own)}"
            for pair in ((opening, plain), (swarm, opening))
        )
        yield layout, "; ".join(f"{cost:,.0f}" for cost in own[-3:]), *wins


def transport_taguchi(_: Options) -> Rows:
    runs = sweep("transport-taguchi")
    yield "setting", "mean cost at each level"
    for key in ("alpha", "beta", "persistence", "ants"):
        levels = sorted({run["settings"][key] for run in runs})
        yield key, "; ".join(f"{at}: {mean(costs(runs, **{key: at})):,.0f}" for at in levels)


PARTS = (
    tour_table_2,
    tour_table_3,
    location_table_2,
    location_table_3,
    inventory_scenarios,
    transport_taguchi,
)
