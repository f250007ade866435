"""Distribution and purchasing."""

from contests import against_peers, alone, longer_heading
from parts import NOT_RUN, Options, Rows
from peers import installed, mip_cost
from purchasing_shapes import worst_shortfalls
from runs import generated, solve


def transport(options: Options) -> Rows:
    return against_peers(options, "glover")


def small_transport(options: Options) -> Rows:
    return alone(options, {"jawahar": 1, "gottlieb": 5})


def two_stages(options: Options) -> Rows:
    yield "instance", "atta", "certified gap", longer_heading(options)
    for m, d, r in options.some(((20, 40, 200), (50, 100, 500))):
        with generated("transport", plants=m, distributors=d, retailers=r) as folder:
            run = solve(folder, "--time", options.seconds(10), "--threads", 2)
            peer = installed("highspy") and mip_cost("highs", folder, options.seconds(50), 1)
        yield (
            f"{m} × {d} × {r}",
            f"{run.cost:,.0f}",
            f"{run.result['gap']:.2%}",
            f"{peer:,.0f}" if peer else NOT_RUN,
        )


def plain_purchasing(_: Options) -> Rows:
    yield "algorithm", "time", "points", "share of the exact hypervolume", "most satisfied"
    with generated("purchasing") as folder:
        brief = sorted((solve(folder) for _ in range(9)), key=lambda run: run.wall_seconds)
        runs = {"default, exact": brief[len(brief) // 2]}
        for name in ("acs", "paco1", "paco2"):
            runs[f"`{name}`"] = solve(folder, "--algorithm", name, "--iterations", 1000)
    exact = runs["default, exact"].result["solution"]["hypervolume"]
    for label, run in runs.items():
        found = run.result["solution"]
        yield (
            label,
            f"{run.wall_seconds:.2f} s",
            len(found["front"]),
            f"{found['hypervolume'] / exact:.1%}",
            f"{found['front'][-1]['satisfied']:.1%}",
        )


def hard_purchasing(options: Options) -> Rows:
    yield "instance", "points", "most below HiGHS's plan", "most below its bound"
    with generated("purchasing", priorities=5, fee=300) as folder:
        run = solve(folder, "--time", options.seconds(5), "--threads", 2)
        front = run.result["solution"]["front"]
        tenths = [tenth / 10 for tenth in range(1, 11)]
        cells = worst_shortfalls(folder, front, tenths, options.seconds(45))
    yield "with priorities and fees", f"{len(front):,}", *cells


PARTS = (transport, small_transport, two_stages, plain_purchasing, hard_purchasing)
