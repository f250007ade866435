import itertools
import json
import math
import random
import resource
import shutil
import signal
import statistics
import subprocess
import time
from pathlib import Path

import pandas as pd
import pytest
from harness import (
    EXAMPLES,
    PAPER_PROBLEMS,
    PATIENCE,
    ROOT,
    atta,
    command,
    refusal,
    solve,
    table,
    wait_for,
    write,
    write_network,
)

SAVING = ("--checkpoint", "plan.ckpt", "--resume")
TWO_STATES = """
[states.calm]
next = { calm = 0.8, surge = 0.2 }
[states.surge]
scale = { demand = 2 }
next = { calm = 0.5, surge = 0.5 }
"""


def plan(*arguments, **options):
    return json.loads(atta("plan", *arguments, "--json", **options).stdout)


def periods(*arguments, **options):
    return plan(*arguments, **options)["paths"][0]["periods"]


def test_the_expected_cost_of_a_two_state_chain_is_the_closed_form():
    write_network("net", {"A": 100}, {"x": 10}, {("A", "x"): 5})
    write(
        "p.toml",
        'input = "net"\n[plan]\nperiods = 6\ndiscount = 0.9\npaths = 2000\nstart = "calm"\n'
        f"{TWO_STATES}",
    )
    result = plan("p.toml")
    # Calm costs 150 and a surge 200. The chance of a surge nears 2/7 by a factor of 0.3 a period.
    expected = sum(0.9**t * (150 + 50 * 2 / 7 * (1 - 0.3**t)) for t in range(6))
    totals = [path["total"] for path in result["paths"]]
    error = statistics.stdev(totals) / math.sqrt(2000)
    assert abs(result["expected_cost"] - expected) < 3.5 * error
    mean = statistics.mean(totals)
    assert result["interval95"] == pytest.approx([mean - 1.9612 * error, mean + 1.9612 * error])
    for path in result["paths"][:20]:
        costs = [{"calm": 150, "surge": 200}[period["state"]] for period in path["periods"]]
        assert path["total"] == pytest.approx(sum(0.9**t * cost for t, cost in enumerate(costs)))


@pytest.mark.parametrize("seed", range(8))
def test_each_period_has_the_least_cost_with_switching_by_enumeration(seed):
    draw = random.Random(seed)
    networks = []
    for name, sites, customers in (
        ("a", "ABC", "uvwx"),
        ("b", "BCD", "vwxy"),
        ("c", "ABCD", "uwxy"),
    ):
        fixed = {site: draw.uniform(5, 60) for site in sites}
        lanes = {pair: draw.uniform(1, 40) for pair in itertools.product(sites, customers)}
        write_network(name, fixed, dict.fromkeys(customers, 1), lanes, capacity=3)
        networks.append((fixed, customers, lanes))
    states = "".join(f'[states.{name}]\ninput = "{name}"\n' for name in "abc")
    write(
        "p.toml",
        'plan = { sequence = ["a", "b", "c"], look_ahead = false }\n'
        f"switching = {{ open = 9, close = 25, reassign = 6 }}\n{states}",
    )

    was_open, was_at = set(), {}
    for period, (fixed, customers, lanes) in zip(periods("p.toml"), networks, strict=True):
        options = []
        for flags, chosen in itertools.product(
            itertools.product((0, 1), repeat=len(fixed)), itertools.product(fixed, repeat=4)
        ):
            is_open, at = (
                set(itertools.compress(fixed, flags)),
                dict(zip(customers, chosen, strict=True)),
            )
            if not is_open.issuperset(chosen) or len(set(chosen)) == 1:
                continue
            cost = sum(fixed[site] for site in is_open) + sum(
                lanes[site, name] for name, site in at.items()
            )
            moves = sum(was_at.get(name, site) != site for name, site in at.items())
            switching = 9 * len(is_open - was_open) + 25 * len(was_open - is_open) + 6 * moves
            options.append((cost + switching, switching, is_open, at))
        total, switching, was_open, was_at = min(options, key=lambda option: option[0])
        assert (period["cost"], period["switching_cost"]) == pytest.approx(
            (total - switching, switching)
        )


@pytest.mark.parametrize("symmetric", [True, False])
def test_a_tour_weighs_new_legs_against_their_gain(symmetric):
    draw = random.Random(5)
    costs = {}
    for name, nodes in (("a", "PQRSTU"), ("b", "VUTSRQ")):
        own = costs[name] = {pair: draw.uniform(1, 50) for pair in itertools.permutations(nodes, 2)}
        if symmetric:
            own.update({(a, b): own[min(a, b), max(a, b)] for a, b in own})
        write(f"{name}/problem.toml", 'problem = "tour"')
        write(f"{name}/nodes.csv", "name\n" + "\n".join(nodes))
        write(
            f"{name}/arcs.csv",
            "from,to,distance\n" + "".join(f"{a},{b},{cost}\n" for (a, b), cost in own.items()),
        )
    write(
        "p.toml",
        'plan.sequence = ["a", "b"]\nswitching.reassign = 12\nstates.a.input = "a"\n'
        'states.b.input = "b"',
    )

    def tours(nodes):
        return [
            list(zip(order, order[1:] + order[:1], strict=True))
            for order in itertools.permutations(nodes)
        ]

    old = min(tours("PQRSTU"), key=lambda legs: sum(costs["a"][leg] for leg in legs))

    def is_new(a, b):
        return (a, b) not in old and a != "V" and not (symmetric and (b == "V" or (b, a) in old))

    least = min(
        sum(costs["b"][leg] + 12 * is_new(*leg) for leg in legs) for legs in tours("VUTSRQ")
    )
    second = periods("p.toml", "--iterations", 20)[1]
    assert second["cost"] + second["switching_cost"] == pytest.approx(least)


def drifting(problem, lines="", paths=1):
    drift = "{ fixed_cost = 0.7 }" if problem == "inventory" else 0.1
    return write(
        "p.toml",
        f'input = "{EXAMPLES / problem}"\nsolver.iterations = 4\n'
        f"plan = {{ periods = 4, paths = {paths} }}\nstates.s.drift = {drift}\n{lines}",
    )


@pytest.mark.parametrize("problem", PAPER_PROBLEMS)
def test_every_problem_drifts_and_switching_costs_hold_it_back(problem):
    free = periods(drifting(problem), "--out", "free.h5")
    assert free[0]["cost"] == solve(EXAMPLES / problem, "--iterations", 4)["cost"]
    assert len({period["cost"] for period in free}) == 4
    held = periods(drifting(problem, "switching.reassign = 1e6"))
    assert sum(period["reassigned"] for period in held) < sum(
        period["reassigned"] for period in free
    )
    assert [period["switching_cost"] for period in held] == [
        1e6 * period["reassigned"] for period in held
    ]
    assert (table("free.h5", "changes").kind == "reassign").sum() == table(
        "free.h5", "periods"
    ).reassigned.sum()


@pytest.mark.parametrize("problem", PAPER_PROBLEMS)
def test_paths_do_not_depend_on_the_ranks(problem):
    path = drifting(problem, "switching = { open = 50, close = 20, reassign = 1 }", paths=4)
    alone = plan(path)
    assert len({path["total"] for path in alone["paths"]}) == 4
    assert plan(path, ranks=3) == alone


def test_drift_is_a_random_walk_of_the_stated_size():
    write_network("net", {"A": 0}, {"x": 1}, {("A", "x"): 1})
    write(
        "p.toml", 'input = "net"\nplan = { periods = 5, paths = 1000 }\nstates.s.drift.demand = 0.1'
    )
    last = [path["periods"][4]["cost"] for path in plan("p.toml")["paths"]]
    assert statistics.mean(last) == pytest.approx(1, abs=0.025)
    assert statistics.stdev(map(math.log, last)) == pytest.approx(0.1 * math.sqrt(4), rel=0.1)


@pytest.mark.parametrize("warm", [True, False])
def test_a_period_inherits_the_tour_and_trails_though_nodes_come_and_go(warm):
    atta("generate", "tour", "--nodes", 80, "--out", "a")
    shutil.copytree("a", "b")
    nodes = pd.read_csv("a/nodes.csv")
    nodes[2:].to_csv("a/nodes.csv", index=False)
    nodes[:-2][::-1].to_csv("b/nodes.csv", index=False)
    solver = 'solver = { algorithm = "as", iterations = 40 }'
    write(
        "p.toml",
        f'{solver}\nplan = {{ sequence = ["a", "b"], warm_start = {str(warm).lower()} }}\n'
        'states.a.input = "a"\nstates.b.input = "b"',
    )
    costs = [period["cost"] for period in periods("p.toml", "--out", "p.h5")]
    cold, second = (rows.iloc[0] for _, rows in table("p.h5", "traces").groupby("period"))
    assert (second.best < 1.1 * costs[0]) == warm
    assert (second.iteration_best < 0.85 * cold.iteration_best) == warm
    assert set(table("p.h5", "solutions/tour").query("period == 1")["from"]) == set(nodes.name[:-2])


def test_an_infeasible_period_is_named_and_the_rest_go_on():
    write(
        "p.toml",
        f'input = "{EXAMPLES / "location"}"\nplan.sequence = ["a", "b", "a"]\n[states.a]\n'
        '[states.b]\nscale.demand = 9',
    )
    done = atta("plan", "p.toml", "--json", "--tables", "out", status=3)
    assert "period 1 (b)" in done.stderr
    assert json.loads(done.stdout)["expected_cost"] is None
    assert list(pd.read_csv("out/periods.csv").status) == ["optimal", "infeasible", "optimal"]


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ("", "[plan]"),
        ("plan.periods = 0", "'periods'"),
        ("plan = { periods = 2, discount = 1.5 }", "'discount'"),
        ('plan = { periods = 2, start = "clam" }' + TWO_STATES, "did you mean 'calm'"),
        ("plan.periods = 2" + TWO_STATES, "'start'"),
        ('plan = { periods = 3, sequence = ["calm"] }' + TWO_STATES, "lists 1"),
        ("plan.periods = 2\nstates.a.next.a = 0.9", "add up to 0.9"),
        ("plan.periods = 2\nstates.a.scael.demand = 2", "did you mean 'scale'"),
        ("plan.periods = 2\nstates.a.drift.demnad = 0.1", "did you mean 'demand'"),
        ("plan.periods = 2\nswitching.open = -1", "line 3"),
        (
            f'plan.sequence = ["a"]\n[states.a]\n[states.b]\ninput = "{EXAMPLES / "tour"}"',
            "is a tour problem",
        ),
    ],
)
def test_the_whole_plan_is_checked_first(lines, words):
    assert words in refusal("plan", write("p.toml", f'input = "{EXAMPLES / "location"}"\n{lines}'))


def long_plan(matrix, paths):
    solver = 'solver = { algorithm = "mmas", iterations = 1200, threads = 1, exchange = "both" }'
    return write(
        "p.toml",
        f'input = "{matrix}"\n{solver}\nplan = {{ periods = 4, paths = {paths} }}\n'
        "states.s.drift = 0.05\nswitching.reassign = 3",
    )


def launch_until_saved(path, ranks):
    words = command("plan", path, *SAVING, "--checkpoint-every", 0.02, "--json", ranks=ranks)
    size = Path("plan.ckpt").stat().st_size if Path("plan.ckpt").exists() else 0
    process = subprocess.Popen(words, stdout=subprocess.PIPE, text=True)
    wait_for(lambda: Path("plan.ckpt").exists() and Path("plan.ckpt").stat().st_size > size + 1000)
    return process


@pytest.mark.parametrize(("paths", "ranks", "later_ranks"), [(3, 2, 3), (1, 2, 2), (1, None, None)])
def test_usr1_saves_a_plan_that_resumes_exactly(matrix, paths, ranks, later_ranks):
    path = long_plan(matrix, paths)
    process = launch_until_saved(path, ranks)
    process.send_signal(signal.SIGUSR1)
    assert json.loads(process.communicate(timeout=PATIENCE)[0])["paths"][-1]["total"] is None
    assert process.returncode == 75
    assert plan(path, *SAVING, ranks=later_ranks) == plan(path, ranks=ranks)


def test_the_islands_of_a_single_path_resume_on_other_ranks(matrix):
    path = long_plan(matrix, 1)
    process = launch_until_saved(path, 2)
    process.send_signal(signal.SIGUSR1)
    done = json.loads(process.communicate(timeout=PATIENCE)[0])["paths"][0]["periods"]
    resumed = periods(path, *SAVING, ranks=3)
    assert (len(resumed), resumed[: len(done)]) == (4, done)


def test_a_killed_plan_resumes_exactly(matrix):
    path = long_plan(matrix, 2)
    for pause in (0, 0.013, 0.05):
        process = launch_until_saved(path, None)
        time.sleep(pause)
        process.kill()
        process.wait()
    assert plan(path, *SAVING) == plan(path)
    assert "another input" in refusal("plan", path, *SAVING, "--seed", 2)


def test_a_disk_that_takes_no_more_stops_a_plan_that_then_resumes():
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    path = drifting("location", paths=5)
    done = atta("plan", path, *SAVING, status=2, preexec_fn=limit_file_size)
    assert "plan.ckpt: cannot be written" in done.stderr
    assert plan(path, *SAVING) == plan(path)


def test_a_plans_checkpoint_of_version_1_resumes():
    shutil.copy(ROOT / "tests/formats/checkpoint-1-plan", "plan.ckpt")
    done = atta("plan", ROOT / "tests/formats/inputs/plan.toml", *SAVING, "--json")
    assert "of which 1 are done" in done.stderr
    totals = [path["total"] for path in json.loads(done.stdout)["paths"]]
    assert totals == pytest.approx(list(table(ROOT / "tests/formats/plan-1.h5", "paths").total))
