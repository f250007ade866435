"""Location and inventory-location."""

from functools import partial
from statistics import mean

from contests import against_peers, alone
from parts import Options, Rows, two_at_a_time
from runs import generated, solve


def location(options: Options) -> Rows:
    return against_peers(options, "yang", "orlib-large", "tbed")


def small_location(options: Options) -> Rows:
    return alone(options, {"holmberg": 5, "diaz": 10, "uncapacitated": 10})


def huge_location(options: Options) -> Rows:
    yield "instance", "certified gap", "wall time", "peak memory"
    with generated("location", recipe="plane", facilities=1000, customers=10000) as folder:
        run = solve(folder, "--time", options.seconds(10), "--threads", 2)
    yield (
        "1,000 × 10,000 from coordinates",
        f"{run.result['gap']:.2%}",
        f"{run.wall_seconds:.1f} s",
        f"{run.peak_megabytes:.0f} MB",
    )


def inventory(options: Options) -> Rows:
    costs = ("fixed_cost", "transport_cost", "holding_cost", "order_cost")
    changes: list[dict[str, float]] = [{cost: factor} for cost in costs for factor in (0.75, 1.25)]
    changes += [{"review_period": days} for days in (1, 2, 3)]
    rivals = ("tabu-open", "pso")
    limit = ("--time", options.seconds(20), "--threads", 1)
    shares = []
    for layout in ("uniform", "clustered"):
        for change in options.some(changes):
            with generated("inventory", layout=layout, stock_model="paper", **change) as folder:
                ours = solve(folder, "--time", options.seconds(2), "--threads", 2)
                theirs = two_at_a_time(
                    partial(solve, folder, "--algorithm", name, *limit) for name in rivals
                )
            shares.append([ours.result["gap"], *(run.cost / ours.cost - 1 for run in theirs)])
    yield f"over {len(shares)} scenarios", "least", "mean", "most"
    labels = ("the default's certified gap", *(f"`{name}` is dearer by" for name in rivals))
    for label, own in zip(labels, zip(*shares, strict=True), strict=True):
        yield label, *(f"{measure(own):.1%}" for measure in (min, mean, max))


PARTS = (location, small_location, huge_location, inventory)
