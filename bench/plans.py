"""Warm starts, and the traffic between ranks."""

from collections import defaultdict
from pathlib import Path
from statistics import mean

from parts import Options, Rows
from runs import atta, columns, generated, solve


def period_costs(folder: Path, iterations: int, warm: bool, after: int) -> list[float]:
    """The best cost after so many iterations, in each period but the first."""
    course = f"periods = 12, paths = 2, warm_start = {str(warm).lower()}"
    plan, out = folder / "plan.toml", folder / "plan.h5"
    plan.write_text(f'input = "."\nplan = {{ {course} }}\nstates.s.drift = 0.05')
    atta("plan", plan, "--iterations", iterations, "--out", out, ranks=2)
    costs = defaultdict(list)
    trace = columns(out, "traces", "path", "period", "iteration", "best")
    for path, period, iteration, best in zip(*trace, strict=True):
        if period > 0 and iteration <= after:
            costs[path, period].append(best)
    return [min(costs[key]) for key in sorted(costs)]


def warm_starts(options: Options) -> Rows:
    yield "instance", "iterations", "periods no dearer", "mean against cold"
    cases: list[tuple[str, str, dict[str, object]]] = [
        ("tour", "500", {"nodes": 500}),
        ("location", "60 × 300", {"recipe": "plane", "facilities": 60, "customers": 300}),
    ]
    for problem, size, recipe in cases:
        for iterations in options.some((10, 30)):
            with generated(problem, **recipe) as folder:
                cold = period_costs(folder, iterations, False, iterations)
                warm = period_costs(folder, iterations, True, iterations // 5)
            above = [ours / goal - 1 for ours, goal in zip(warm, cold, strict=True)]
            yield (
                f"{problem}, {size}",
                f"{iterations // 5} warm, {iterations} cold",
                f"{sum(share <= 1e-12 for share in above)} of {len(above)}",
                f"{mean(above):+.3%}",
            )


def traffic(_: Options) -> Rows:
    counts = (2, 8, 32)
    yield "`--exchange`", *(f"{ranks} ranks" for ranks in counts)
    with generated("tour", nodes=1000) as folder:
        out = folder / "run.h5"
        brief = ("--iterations", 3, "--population", 2, "--exchange-every", 1, "--out", out)
        for cargo in ("best", "both"):
            sizes = []
            for ranks in counts:
                solve(folder, *brief, "--exchange", cargo, ranks=ranks)
                sizes.append(f"{columns(out, 'migrations', 'bytes')[0].sum() / (2 * ranks):,.0f}")
            yield f"`{cargo}`", *sizes


PARTS = (warm_starts, traffic)
