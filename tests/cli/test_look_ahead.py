"""Plans that look ahead, against backward induction over all sets of sites."""

import functools
import json
import math
import shutil
import signal

import pytest
from futures import SETS, Future
from harness import (
    EXAMPLES,
    PATIENCE,
    ROOT,
    atta,
    generate_plane,
    refusal,
    start,
    table,
    write,
    write_input,
)
from networks import random_network

SAVING = ("--checkpoint", "plan.ckpt", "--resume")


def plan(*arguments, **options):
    return json.loads(atta("plan", *arguments, "--json", **options).stdout)


@pytest.mark.parametrize("seed", range(10))
def test_a_small_plan_is_the_exact_optimum(seed):
    future = Future(seed)
    draw = future.draw
    sequence = [draw.randrange(3) for _ in range(5)] if seed % 2 else None
    chain = [draw.sample((0, 0.25, 0.75), 3) for _ in range(3)]
    initial = draw.choice(SETS) if seed % 4 < 2 else None
    course = f"sequence = {[f's{state}' for state in sequence]}" if sequence else 'start = "s0"'
    text = f'input = "net"\n[plan]\nperiods = 5\ndiscount = 0.9\n{course}\n'
    text += "" if initial is None else f"initial_open = {sorted(initial)}\n"
    text += "[switching]\nopen = 150\nclose = 40\n"
    for state, chances in enumerate(chain):
        steps = ", ".join(f"s{other} = {chance}" for other, chance in enumerate(chances))
        text += f"[states.s{state}]\nnext = {{ {steps} }}\n{future.scale(state)}"

    change = functools.cache(lambda before, after: future.change(before, after, 150, 40))

    @functools.cache
    def staying(period, state, sites):
        if period == 4:
            return future.cost(state, sites)
        steps = [(sequence[period + 1], 1)] if sequence else enumerate(chain[state])
        return future.cost(state, sites) + 0.9 * sum(
            p * least(period + 1, s, sites) for s, p in steps if p
        )

    @functools.cache
    def least(period, state, before):
        return min(staying(period, state, own) + change(before, own) for own in SETS)

    initial = initial or frozenset()
    best = least(0, sequence[0] if sequence else 0, initial)
    result = plan(write("p.toml", text), "--strict")
    assert result["status"] == "optimal"
    assert (result["policy_cost"], result["bound"]) == pytest.approx((best, best))
    if sequence:
        assert result["expected_cost"] == pytest.approx(best)
        myopic = plan(write("m.toml", text.replace("[plan]", "[plan]\nlook_ahead = false")))
        assert result["myopic_cost"] == pytest.approx(myopic["expected_cost"])

    # The policy, read as a planner would, costs the same.
    total = 0
    for line in result["policy"]:
        before = frozenset(line["sites"])
        after = before - set(line["close"]) | set(line["open"])
        paid = change(before, after)
        total += (
            0.9 ** line["period"]
            * line["probability"]
            * (paid + future.cost(int(line["state"][1]), after))
        )
    assert total == pytest.approx(best)


def moving_demand(sequence, settings):
    """Two towns 10 apart, each with a site at 100 a period. In `after` the large one is W."""
    write_input(
        "net",
        "location",
        facilities="name,x,y,fixed_cost\nEast,0,0,100\nWest,10,0,100",
        customers="name,x,y,demand\nE,0,0,100\nW,10,0,1",
    )
    after = 'set = { "demand[name=E]" = 1, "demand[name=W]" = 100 }'
    states = f"[states.before]\n[states.after]\n{after}"
    return write("p.toml", f'input = "net"\nplan.sequence = {sequence}\n{settings}\n{states}')


def test_an_investment_that_takes_two_periods_to_pay_back_is_made():
    settings = 'switching = { open = 1500, close = 200 }\nplan.initial_open = ["East"]'
    result = plan(moving_demand(["before"] + 5 * ["after"], settings))
    assert (result["expected_cost"], result["myopic_cost"]) == (6 * 110 + 1700, 110 + 5 * 1100)
    assert result["paths"][0]["periods"][1]["opened"] == ["West"]


def test_period_0_pays_for_its_sites_unless_that_is_said_to_be_free():
    def cost(settings):
        prices = "switching = { open = 1500, close = 200 }"
        return plan(moving_demand(["before"] + 5 * ["after"], f"{prices}\n{settings}"))[
            "expected_cost"
        ]

    assert cost("") == 1500 + 1100 + 5 * 110
    assert cost('plan.initial_open = "free"') == 200 + 5 * 110 + 200


def test_reassigning_is_paid_and_can_make_staying_the_better_plan():
    def cost(price):
        settings = f'plan.initial_open = ["East"]\nswitching = {{ open = 500, reassign = {price} }}'
        return plan(moving_demand(["before"] + 3 * ["after"], settings))["expected_cost"]

    # Both towns move to West; or only the large one does, and East stays for the other; or neither.
    assert cost(1) == 4 * 110 + 500 + 2
    assert cost(5000) == 110 + 3 * 1100


def test_todays_sites_count_one_period_at_a_time_too():
    settings = (
        'plan.look_ahead = false\nplan.initial_open = ["West"]\nswitching = { open = 7, close = 3 }'
    )
    (first,) = plan(moving_demand(["before"], settings))["paths"][0]["periods"]
    assert (first["opened"], first["closed"], first["switching_cost"]) == (["East"], ["West"], 10)
    assert "did you mean 'West'" in refusal(
        "plan", moving_demand(["before"], 'plan.initial_open = ["Wset"]')
    )


def chain(source, lines="", periods=5, paths=12):
    return write(
        "p.toml",
        f'input = "{source}"\nsolver.iterations = 3\n'
        f'plan = {{ periods = {periods}, paths = {paths}, start = "low" }}\n'
        f"switching.open = 900\nswitching.close = 300\n{lines}\n"
        "states.low.scale.demand = 0.6\nstates.low.next = { low = 0.6, high = 0.4 }\n"
        "states.high.next = { low = 0.3, high = 0.7 }",
    )


@pytest.mark.parametrize("lines", ["", "switching.reassign = 15", "states.high.drift = 0.05"])
@pytest.mark.parametrize("kind", ["single", "split", "transport", "inventory"])
def test_paths_that_begin_alike_act_alike_on_any_ranks(kind, lines):
    if kind != "inventory":
        random_network(kind, 1)
    path = chain(EXAMPLES / kind if kind == "inventory" else "net", lines, periods=3, paths=8)
    result = plan(path, "--threads", 2)
    if kind == "single" or not lines:
        assert plan(path, "--threads", 1, ranks=3) == result
    met = {}
    for own in result["paths"]:
        for index, period in enumerate(own["periods"]):
            states = tuple(earlier["state"] for earlier in own["periods"][: index + 1])
            if "drift" not in lines or "high" not in states:
                assert met.setdefault(states, period) == period
    if lines:
        assert result["expected_cost"] <= result["myopic_cost"]
    if "reassign" not in lines:
        cost = result["expected_cost"] if lines else result["policy_cost"]
        assert 0.8 * cost < result["bound"] <= cost


def test_a_state_that_no_sites_can_serve_is_named():
    path = chain(EXAMPLES / "location", "states.high.scale.demand = 9", periods=2)
    done = atta("plan", path, "--json", status=3)
    assert "period 1 (high)" in done.stderr
    assert json.loads(done.stdout)["status"] == "infeasible"


def test_a_signal_saves_a_plan_that_resumes_exactly_on_other_ranks():
    generate_plane("net", facilities=30, customers=100)
    path = chain("net", periods=12)
    process = start("plan", path, *SAVING, "--iterations", 25, "--threads", 1)
    process.send_signal(signal.SIGUSR1)
    process.communicate(timeout=PATIENCE)
    assert process.returncode == 75
    resumed = plan(path, *SAVING, "--iterations", 25, "--out", "p.h5", ranks=2)
    assert resumed == plan(path, "--iterations", 25)
    assert math.isclose(table("p.h5", "search").best.min(), resumed["policy_cost"])
    assert len(table("p.h5", "policy")) == len(resumed["policy"])


def test_a_checkpoint_of_one_period_at_a_time_goes_on_so():
    sequence = ["before"] + 5 * ["after"]
    plan(moving_demand(sequence, "plan.look_ahead = false\nswitching.open = 1500"), *SAVING)
    result = plan(moving_demand(sequence, "switching.open = 1500"), *SAVING)
    assert (result["look_ahead"], result["expected_cost"]) == (False, 1500 + 110 + 5 * 1100)


@pytest.mark.parametrize(("command", "name"), [("plan", "look-ahead"), ("design", "design")])
def test_checkpoints_of_version_2_resume(command, name):
    study = ROOT / f"tests/formats/inputs/{name}.toml"
    shutil.copy(ROOT / f"tests/formats/checkpoint-2-{name}", "plan.ckpt")
    done = atta(command, study, *SAVING, "--json")
    assert "resumed" in done.stderr
    fresh = json.loads(atta(command, study, "--json").stdout)
    assert json.loads(done.stdout)["expected_cost"] == pytest.approx(
        fresh["expected_cost"], rel=0.01
    )


@pytest.mark.parametrize(
    ("target", "words"),
    [
        ("demand[zone=w]", "did you mean 'W'"),
        ("demand[area=W]", "a column 'area'"),
        ("capacity[zone=W]", "both 'capacity'"),
        ("demand[zone]", "demand[region=West]"),
    ],
)
def test_rows_that_cannot_be_selected_are_refused(target, words):
    Future(1)
    assert words in refusal("sweep", write("s.toml", f'input = "net"\nvary."scale.{target}" = [2]'))
