"""Designs and plans of networks. Expected costs are by arithmetic, or by CBC over all sets."""

import itertools
import json
import math
import re
import subprocess
from copy import deepcopy
from pathlib import Path

import pytest
from harness import atta, refusal, write, write_input
from network_model import CompanyModel
from network_shapes import company


def two_depots():
    """For a year's two seasons of 5 units each, A costs 20 + 6 a unit, and B 50 + 4."""
    return write_input(
        "net",
        "network",
        "",
        sites="name,kind,fixed_cost\nP,plant,0\nA,depot,10\nB,depot,25",
        customers="name\nshop",
        demand="customer,period,quantity\nshop,1,5\nshop,2,5",
        supply="site,unit_cost\nP,1",
        lanes="from,to,unit_cost\nP,depot,2\nA,shop,3\nB,shop,1",
    )


def study(command, text, *options, **how):
    file = write("study.toml", f'input = "{two_depots()}"\n{text}')
    return json.loads(atta(command, file, "--json", *options, **how).stdout)


@pytest.mark.parametrize("ranks", [0, 2])
@pytest.mark.parametrize(("boom", "site", "cost"), [(0.1, "A", 20 + 72), (0.5, "B", 50 + 80)])
def test_a_design_weighs_its_scenarios(ranks, boom, site, cost):
    scenarios = f"[[scenario]]\nprobability = {1 - boom}\n[[scenario]]\nprobability = {boom}\n"
    result = study("design", scenarios + "scale.demand = 3", ranks=ranks)
    assert (result["status"], result["objective"]) == ("optimal", pytest.approx(cost))
    assert sorted(result["open"]) == sorted(["P", site])
    assert sorted(result["mean_value_open"]) == sorted(["P", site])


GROWTH = '[plan]\nsequence = ["small", "large", "large"]\n[states.small]\n[states.large]\n'


@pytest.mark.parametrize(
    ("opening", "ahead", "cost"),
    [
        (5, "true", 5 + 80 + 5 + 2 * 170),  # A, and then B
        (25, "true", 25 + 90 + 2 * 170),  # B from the start
        (25, "false", 25 + 80 + 25 + 2 * 170),
        (40, "false", 40 + 80 + 2 * 200),  # no one year pays for B
    ],
)
def test_sites_open_between_the_years_of_a_plan(opening, ahead, cost):
    text = GROWTH.replace("[states.small]", f"look_ahead = {ahead}\n[states.small]")
    result = study("plan", f"{text}scale.demand = 3\n[switching]\nopen = {opening}")
    assert result["expected_cost"] == pytest.approx(cost)
    assert result["bound"] is None or result["bound"] <= cost * (1 + 1e-9)


def test_a_plan_of_a_network_refuses_a_price_for_reassigning():
    file = write("study.toml", f'input = "{two_depots()}"\n{GROWTH}[switching]\nreassign = 1')
    assert "takes no price for 'reassign'" in refusal("plan", file)


def least_cost(drawn, factor, opened):
    fixed = deepcopy(drawn)
    for row in fixed.tables["demand"]:
        row["quantity"] *= factor
    for site in fixed.tables["sites"]:
        site.setdefault("status", "open" if site["name"] in opened else "closed")
    model = write("model.lp", CompanyModel(fixed).text())
    log = subprocess.run(["cbc", model, "solve"], capture_output=True, text=True, check=True).stdout
    found = re.search(r"Objective value:\s+(\S+)", log)
    return float(found[1]) if found else math.inf


@pytest.mark.parametrize("seed", range(12))
def test_designs_of_random_networks_reach_the_best_of_all_sets(seed):
    drawn = company(seed, small=True)
    names = [site["name"] for site in drawn.tables["sites"] if "status" not in site]
    sets = (s for size in range(len(names) + 1) for s in itertools.combinations(names, size))
    best = min((least_cost(drawn, 1, s) + least_cost(drawn, 0.75, s)) / 2 for s in sets)
    text = f'input = "{drawn.write(Path("net"))}"\n[[scenario]]\n[[scenario]]\nscale.demand = 0.75'
    done = atta("design", write("study.toml", text), "--json", status=3 if best == math.inf else 0)
    result = json.loads(done.stdout)
    if best < math.inf:
        assert (result["status"], result["objective"]) == ("optimal", pytest.approx(best))
