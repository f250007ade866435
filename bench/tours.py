"""Speed, quality, time limits and memory on tours."""

import math
from collections.abc import Callable
from functools import partial
from statistics import mean, median

import peers
from parts import NOT_RUN, Options, Rows, two_at_a_time
from peers import Answer
from runs import SIDE, Instance, Run, instances, solve, uniform_points

ANTS = 1002
ANT_SYSTEM = ("--algorithm", "as", "--ants", ANTS)
Solver = Callable[[Instance, float, int], Answer]


def tsp(name: str) -> Instance:
    return instances(f"tsp/{name}.tsp")[0]


def our_answer(case: Instance, seconds: float, seed: int) -> Answer:
    run = solve(case, "--time", seconds, "--threads", 1, "--seed", seed, "--target", case.best)
    return Answer(run.cost, run.wall_seconds)


def ant_system(options: Options) -> Rows:
    yield "candidates", "tours", "atta, tours/s", "ACOTSP", "ratio"
    case = tsp("pr1002")
    for candidates, iterations in options.some(((20, 50), (0, 5))):
        own = (*ANT_SYSTEM, "--candidates", candidates, "--threads", 1, "--iterations", iterations)
        peer = (case, ANTS, candidates or ANTS - 1, ANTS * iterations)
        ours, theirs = [], []
        for _ in options.some(range(3)):
            ours.append(solve(case, *own).ants_per_second)
            if options.acotsp:
                theirs.append(peers.acotsp_rate(options.acotsp, *peer))
        cells = (
            (f"{median(theirs):,.0f}", f"{median(ours) / median(theirs):.1f} ×")
            if theirs
            else (NOT_RUN, "")
        )
        yield candidates or "all", f"{ANTS * iterations:,}", f"{median(ours):,.0f}", *cells


def asymmetric_tours(options: Options) -> Rows:
    yield (
        "solver",
        "optimal",
        "total time",
        "slowest",
        "median ratio to atta's time",
        "quicker than the other on",
    )
    solvers: dict[str, Solver] = {"atta": our_answer}
    if peers.installed("elkai"):
        solvers["LKH"] = peers.lkh
    cases, seeds = instances("atsp/"), options.seeds(3)
    answers = {
        name: list(
            zip(
                *(
                    two_at_a_time(
                        partial(solver, case, options.seconds(20), seed) for case in cases
                    )
                    for seed in seeds
                ),
                strict=True,
            )
        )
        for name, solver in solvers.items()
    }
    times = {
        name: [mean(answer.seconds for answer in own) for own in by_case]
        for name, by_case in answers.items()
    }
    least = [min(each) for each in zip(*times.values(), strict=True)]
    for name, own in times.items():
        optimal = sum(
            answer.cost == case.best
            for case, by_seed in zip(cases, answers[name], strict=True)
            for answer in by_seed
        )
        wins = [case.path.stem for case, a, b in zip(cases, own, least, strict=True) if a == b]
        yield (
            name,
            f"{optimal} of {len(cases) * len(seeds)}",
            f"{sum(own):.2f} s",
            f"{cases[own.index(max(own))].path.stem}, {max(own):.2f} s",
            f"{median(a / b for a, b in zip(own, times['atta'], strict=True)):.1f} ×",
            ", ".join(wins) if 0 < len(wins) <= len(cases) / 2 else len(wins),
        )


def symmetric_tours(options: Options) -> Rows:
    solvers: dict[str, Solver | None] = {
        "atta": our_answer,
        "LKH": peers.lkh if peers.installed("elkai") else None,
        "GA-EAX": partial(peers.ga_eax, options.ga_eax) if options.ga_eax else None,
        "FocusedACO": partial(peers.focused_aco, options.faco) if options.faco else None,
        "ACOTSP": partial(peers.acotsp, options.acotsp) if options.acotsp else None,
    }
    present = {name: solver for name, solver in solvers.items() if solver}
    yield "instance", *solvers
    for name in options.some(("pr1002", "pr2392-shuffled", "fnl4461", "usa13509"), few=3):
        case = tsp(name)
        answers = two_at_a_time(
            partial(solver, case, options.seconds(10), seed)
            for seed in options.seeds(3)
            for solver in present.values()
        )
        cells = {
            peer: tour_cell(case, answers[place :: len(present)])
            for place, peer in enumerate(present)
        }
        yield name, *(cells.get(peer, NOT_RUN) for peer in solvers)


def large_tours(options: Options) -> Rows:
    yield "instance", "time", "threads", "above the reference", "certified gap", "peak memory"

    def cells(run: Run, reference: float) -> tuple[str, str, str]:
        gaps = (run.cost / reference - 1, run.result["gap"])
        return f"{gaps[0]:.2%}", f"{gaps[1]:.2%}", f"{run.peak_megabytes:,.0f} MB"

    case, seconds = instances("tsp-large/pla33810")[0], options.seconds(10)
    run = solve(case, "--time", seconds, "--threads", 1)
    yield case.path.stem, f"{seconds:g} s", 1, *cells(run, case.best)
    for nodes, seconds in options.some(
        ((100_000, options.seconds(10)), (1_000_000, options.seconds(60)))
    ):
        with uniform_points(nodes) as path:
            run = solve(path, "--time", seconds, "--threads", 2)
        expected = 0.7124 * math.sqrt(nodes) * SIDE
        yield f"{nodes:,} uniform points", f"{seconds:g} s", 2, *cells(run, expected)


def tour_cell(case: Instance, answers: list[Answer]) -> str:
    found = [answer for answer in answers if answer.cost < math.inf]
    if len(found) < len(answers):
        rest = f"; otherwise {tour_cell(case, found)}" if found else ""
        return f"no tour in {len(answers) - len(found)} of {len(answers)}{rest}"
    gaps = [case.gap(answer.cost) for answer in answers]
    quality = f"{gaps.count(0)} optimal" if not any(gaps) else f"{mean(gaps):.3f}%"
    if 0 < gaps.count(0) < len(gaps):
        quality += f", {gaps.count(0)} optimal"
    return f"{quality}; {mean(answer.seconds for answer in answers):.1f} s"


def speed_ups(case: Instance, *words: object) -> tuple[float, float, float]:
    """On two threads, on two ranks, and of two runs at once, which is what the machine gives."""

    def rate(threads: int, ranks: int = 0) -> float:
        return solve(case, *words, "--threads", threads, ranks=ranks).ants_per_second

    threaded, one, ranked = rate(2), rate(1, ranks=1), rate(1, ranks=2)
    return threaded / one, ranked / one, sum(two_at_a_time([partial(rate, 1)] * 2)) / one


def tour_scaling(options: Options) -> Rows:
    """Each pair has equal iterations, so that both sides do the same work in each colony."""
    yield "ants a second against one thread", "2 threads", "2 exchanging ranks", "2 separate runs"
    work = (
        ("`as`, pr1002", tsp("pr1002"), (*ANT_SYSTEM, "--candidates", 20, "--iterations", 100)),
        ("default, fnl4461", tsp("fnl4461"), ("--iterations", 80)),
    )
    for label, case, words in work:
        rounds = [speed_ups(case, *words) for _ in options.some(range(9))]
        yield (
            label,
            *(
                f"{median(ratios):.2f} × ({min(ratios):.2f}–{max(ratios):.2f})"
                for ratios in zip(*rounds, strict=True)
            ),
        )


def tour_limits(options: Options) -> Rows:
    yield "work", "result"
    walls = [solve(tsp("usa13509"), "--time", limit).wall_seconds for limit in (0.1, 1, 5)]
    yield "usa13509, `--time` 0.1, 1 and 5", ", ".join(f"{wall:.2f} s" for wall in walls)
    run = solve(tsp("d15112"), "--time", options.seconds(10))
    yield "d15112, 10 s", f"{run.peak_megabytes:.0f} MB at the peak"


PARTS = (ant_system, asymmetric_tours, symmetric_tours, large_tours, tour_scaling, tour_limits)
