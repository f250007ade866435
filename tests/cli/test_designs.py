"""One design for many scenarios, against enumeration and the extensive form."""

import json
import math
import re
import signal
import statistics
import subprocess
from pathlib import Path

import pandas as pd
import pytest
from futures import SETS, Future
from harness import (
    EXAMPLES,
    PATIENCE,
    atta,
    command,
    generate_plane,
    lp_optimum,
    refusal,
    table,
    wait_for,
    write,
    write_input,
)
from networks import random_network

PROBABILITIES = (0.4, 0.3, 0.2, 0.1)


def design(*arguments, **options):
    return json.loads(atta("design", *arguments, "--json", **options).stdout)


def cvar(costs, tail):
    """By Rockafellar and Uryasev's formula."""
    if math.inf in costs:
        return math.inf
    return min(
        level
        + sum(p * max(0, cost - level) for p, cost in zip(PROBABILITIES, costs, strict=True)) / tail
        for level in costs
    )


@pytest.mark.parametrize("seed", range(9))
def test_a_small_design_is_the_exact_optimum(seed):
    future = Future(seed, states=4)
    objective, tail = [('"expected"', 1), ('"worst"', 1e-6), ('"cvar"\ntail = 0.35', 0.35)][
        seed // 3
    ]
    text = f'input = "net"\n[design]\nobjective = {objective}\n'
    for state, probability in enumerate(PROBABILITIES):
        text += f"[[scenario]]\nprobability = {probability}\n{future.scale(state)}"
    result = design(write("d.toml", text), "--strict")

    def value(sites):
        return cvar([future.cost(state, sites) for state in range(4)], tail)

    chosen = frozenset(result["open"])
    best = min(map(value, SETS))
    assert result["status"] == "optimal"
    assert [result["objective"], result["bound"], value(chosen)] == pytest.approx([best] * 3)
    assert [own["cost"] for own in result["scenarios"]] == [
        future.cost(state, chosen) for state in range(4)
    ]

    future.factors.append(
        tuple(
            sum(p * own[side] for p, own in zip(PROBABILITIES, future.factors, strict=True))
            for side in (0, 1)
        )
    )
    average = frozenset(result["mean_value_open"])
    assert future.cost(4, average) == pytest.approx(min(future.cost(4, own) for own in SETS))
    assert (result["mean_value_cost"] or math.inf) == pytest.approx(value(average))


def extensive_form(models):
    """Joins linear models with equal weights. They share the variables that open sites."""
    parts = {"Minimize": [], "Subject To": [], "Bounds": [], "Binary": []}
    for index, text in enumerate(models):
        text = re.sub(r"\\.*", "", text)
        text = re.sub(
            r"\b(?!y_\d+\b(?!:))([a-z][a-z_]*_\d[\w]*|min_open|max_open)\b", rf"\1_s{index}", text
        )
        for name, body in re.findall(
            r"^(Minimize|Subject To|Bounds|Binar\w+)$(.*?)(?=^[A-Z])", text, re.M | re.S
        ):
            parts["Binary" if name.startswith("Binar") else name].append(body)
    costs = {}
    for body in parts["Minimize"]:
        for number, name in re.findall(r"([-+]? ?[\d.]+(?:e[-+]?\d+)?) ([a-z]\w*)", body):
            costs[name] = costs.get(name, 0) + float(number.replace(" ", "")) / len(models)
    objective = "\n".join(f" + {cost} {name}" for name, cost in costs.items())
    binaries = "\n".join(sorted(set(" ".join(parts["Binary"]).split())))
    rows = "".join(parts["Subject To"])
    return write(
        "all.lp", f"Minimize\n cost: {objective}\nSubject To{rows}Binary\n{binaries}\nEnd\n"
    )


@pytest.mark.parametrize("kind", ["single", "split", "transport"])
def test_a_design_under_all_rules_matches_the_extensive_form(kind):
    random_network(kind, 2)
    receivers = Path("net/retailers.csv" if kind == "transport" else "net/customers.csv")
    rows = pd.read_csv(receivers)
    models = []
    for factor in (0.75, 1.125, 1):
        rows.assign(demand=rows.demand * factor).to_csv(receivers, index=False)
        atta("export", "net", "--out", "one.lp")
        models.append(Path("one.lp").read_text())
    scenarios = "".join(f"[[scenario]]\nscale.demand = {factor}\n" for factor in (0.75, 1.125, 1))
    result = design(write("d.toml", f'input = "net"\nsolver.iterations = 12\n{scenarios}'))
    best = lp_optimum(extensive_form(models))
    assert result["objective"] == pytest.approx(best, rel=1e-7)
    assert 0.97 * best < result["bound"] <= best * (1 + 1e-7)


def test_scenarios_may_have_inputs_of_their_own():
    for name, sites, customers in (
        ("a", "Near,10,0,0\nFar,10,5,0", "x,4,0,0"),
        ("b", "Far,10,5,0", "x,4,0,0\ny,2,5,0"),
    ):
        write_input(
            name,
            "location",
            facilities=f"name,fixed_cost,x,y\n{sites}",
            customers=f"name,demand,x,y\n{customers}",
        )
    result = design(write("d.toml", '[[scenario]]\ninput = "a"\n[[scenario]]\ninput = "b"'))
    # Near is out in b, and is not paid for there.
    assert (result["open"], [own["cost"] for own in result["scenarios"]]) == (
        ["Near", "Far"],
        [20, 30],
    )
    assert result["status"] == "optimal"


def test_scenarios_that_no_design_can_serve_are_named():
    scenarios = '[[scenario]]\n[[scenario]]\nname = "boom"\nscale.demand = 9'
    done = atta(
        "design",
        write("d.toml", f'input = "{EXAMPLES / "location"}"\n{scenarios}'),
        "--json",
        status=3,
    )
    result = json.loads(done.stdout)
    assert "boom: no design can serve it" in done.stderr
    assert (result["status"], result["objective"]) == ("infeasible", None)
    assert [own["cost"] is None for own in result["scenarios"]] == [False, True]


def test_samples_have_the_stated_noise_and_fresh_ones_an_interval():
    write_input(
        "net", "location", facilities="name,x,y\nA,0,0", customers="name,demand,x,y\nc,1,1,0"
    )
    result = design(
        write("d.toml", 'input = "net"\ndesign = { samples = 2000, noise.demand = 0.2 }')
    )
    assert statistics.stdev(math.log(own["cost"]) for own in result["scenarios"]) == pytest.approx(
        0.2, rel=0.06
    )
    low, high = result["fresh"]["interval95"]
    assert high - low == pytest.approx(2 * 1.96 * math.sqrt(math.expm1(0.04) / 2000), rel=0.08)
    assert result["fresh"]["expected_cost"] == pytest.approx(1, abs=0.02)
    assert result["fresh"]["expected_cost"] != result["expected_cost"]


def stop_after_a_step(sign, *arguments, ranks=None):
    line = command("design", *arguments, "--checkpoint-every", 0.001, "--quiet", ranks=ranks)
    with subprocess.Popen(line, stdout=subprocess.DEVNULL) as process:
        wait_for(Path("d.ckpt").exists)
        process.send_signal(sign)
        assert process.wait(PATIENCE) == 75


def test_a_signal_saves_a_design_that_resumes_exactly_on_other_ranks():
    generate_plane("net", facilities=20, customers=60)
    path = write(
        "d.toml", 'input = "net"\nsolver.iterations = 5\ndesign = { samples = 80, noise = 0.2 }'
    )
    saving = ("--checkpoint", "d.ckpt", "--resume")
    stop_after_a_step(signal.SIGTERM, path, *saving, "--threads", 1)
    resumed = design(path, *saving, "--tables", "out.xlsx", ranks=3)
    assert resumed == design(path)
    assert list(pd.read_excel("out.xlsx", "sites").query("open == 1").name) == resumed["open"]
    assert "another input" in refusal("design", path, *saving, "--seed", 2)


def test_ranks_that_each_hold_some_samples_agree_with_one_and_resume_on_any_number():
    generate_plane("net", facilities=25, customers=80)
    path = write(
        "d.toml", 'input = "net"\nsolver.iterations = 3\ndesign = { samples = 300, noise = 0.2 }'
    )
    saving = ("--checkpoint", "d.ckpt", "--resume", "--threads", 1)
    stop_after_a_step(signal.SIGUSR1, path, *saving, ranks=3)
    resumed = design(path, *saving, "--out", "ranks.h5", ranks=2)
    assert resumed == design(path, "--out", "alone.h5") == design(path, *saving)
    assignment = table("ranks.h5", "solutions/assignment")
    assert len(assignment) == 300 * 80
    assert assignment.equals(table("alone.h5", "solutions/assignment"))


def test_too_many_samples_for_a_ranks_memory_are_refused():
    generate_plane("net", facilities=50, customers=200)
    path = write("d.toml", 'input = "net"\ndesign = { samples = 20001, noise = 0.2 }')
    assert "too many for 2 ranks" in refusal("design", path, ranks=2)


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ('design.objective = "best"', "expected, worst, cvar"),
        ("design.tail = 0.2", "is for objective"),
        ("design.noise.demand = 0.2", "needs a number of 'samples'"),
        ("design = { samples = 5, noise.demnad = 0.2 }", "did you mean 'demand'"),
        ("[[scenario]]\nprobability = 0.5\n[[scenario]]", "every scenario"),
        ("[[scenario]]\nprobability = 0.5", "add up to 0.5"),
        ("[[scenario]]\nscael.demand = 2", "did you mean 'scale'"),
        (
            f'[[scenario]]\ninput = "{EXAMPLES / "tour"}"',
            "only location, inventory, transport and network take one",
        ),
        ("plan.periods = 2", "atta plan"),
    ],
)
def test_the_whole_design_is_checked_first(lines, words):
    assert words in refusal(
        "design", write("d.toml", f'input = "{EXAMPLES / "location"}"\n{lines}')
    )
