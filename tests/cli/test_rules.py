"""The rules of sites and networks, in every command."""

import json
import math
from pathlib import Path

import pandas as pd
import pytest
from harness import atta, lp_optimum, refusal, solve, table, write
from networks import random_network, tables, two_depots, warehouses

KINDS = ("single", "split", "transport")


def reason(*arguments):
    result = solve(*arguments, "--iterations", 20, status=3)
    assert result["status"] == "infeasible"
    return result["reason"]


def through_depots(parameters="", retailers="name,demand r,30", **more):
    """Through Near costs 100 + 30 × 2, and through Far 120 + 30 × 3."""
    texts = {
        "plants": "name P",
        "distributors": "name,fixed_cost Near,100 Far,120",
        "lanes": "from,to,unit_cost P,Near,1 P,Far,1 Near,r,1 Far,r,2",
    }
    return tables("transport", parameters, retailers=retailers, **texts | more)


@pytest.mark.parametrize("sourcing", ["single", "split"])
@pytest.mark.parametrize(
    ("parameters", "column", "near", "far", "cost"),
    [
        ("", "capacity", "", "inf", 130),
        ("", "status", "closed", "", 180),
        ("", "status", "", "open", 180),
        ("", "unit_cost", 1, 0, 160),
        ("", "unit_cost", 2, 0, 180),
        ("", "min_load", 31, "", 180),
        ("min_open = 2", "capacity", "", "", 250),
        ("min_open = 2", "min_load", "", 10, 260),
        ("max_open = 1", "capacity", 20, "", 180),
    ],
)
def test_each_site_rule_changes_the_cost(sourcing, parameters, column, near, far, cost):
    net = two_depots(parameters, near, far, column)
    result = solve(net, "--sourcing", sourcing)
    assert (result["status"], result["cost"]) == ("optimal", cost)


def test_only_one_size_of_a_depot_opens():
    sizes = "name,fixed_cost,capacity,group,x,y A,10,20,G,0,0 B,11,20,G,0,0 C,50,40,G,0,0"
    customers = "name,demand,x,y a,15,0,0 b,15,0,0"
    assert solve(tables("location", facilities=sizes, customers=customers))["cost"] == 50


def test_a_trip_pays_its_distance_once():
    texts = {"facilities": "name,x,y A,0,0", "customers": "name,demand,x,y a,7,3,4"}
    assert solve(tables("location", **texts))["cost"] == 35
    assert solve(tables("location", 'cost_basis = "trip"', **texts))["cost"] == 5


def test_split_sourcing_shares_a_lanes_cost_out_and_infeasible_suggests_it():
    net = tables(
        "location",
        facilities="name,capacity A,6 B,6",
        customers="name,demand c,10",
        lanes="facility,customer,cost A,c,50 B,c,100",
    )
    assert "split" in reason(net)
    result = solve(net, "--sourcing", "split", "--tables", "out")
    assert result["cost"] == 6 * 5 + 4 * 10
    assert result["solution"]["flows"][0] == {"facility": "A", "customer": "c", "quantity": 6}
    assert list(pd.read_csv("out/flows.csv").quantity) == [6, 4]


def test_a_benchmark_file_can_be_split():
    file = write("p", "2 1  6 0  6 0  10  50 100")
    assert solve(file, "--format", "holmberg", "--sourcing", "split")["cost"] == 70


@pytest.mark.parametrize(
    ("changes", "cost"),
    [
        ({}, 160),
        ({"plants": "name,fixed_cost,unit_cost P,7,2"}, 160 + 7 + 60),
        ({"retailers": "name,demand,unmet_cost r,30,5"}, 150),
        ({"lanes": "from,to,unit_cost P,Near,1 Near,r,1 P,r,5"}, 150),
        ({"lanes": "from,to,unit_cost,capacity P,Near,1,25 Near,r,1, P,r,20,"}, 100 + 50 + 100),
        ({"distributors": "name,fixed_cost,status Near,100,closed Far,120,"}, 210),
        ({"parameters": "min_open = 2"}, 280),
    ],
)
def test_each_rule_of_distribution_changes_the_cost(changes, cost):
    result = solve(through_depots(**changes))
    assert (result["status"], result["cost"]) == ("optimal", cost)


def test_coordinates_give_the_lanes_of_both_stages():
    net = tables(
        "transport",
        "cost_per_distance = 2\ninbound_cost_per_distance = 0.5",
        plants="name,x,y P,0,0",
        distributors="name,x,y D,6,8",
        retailers="name,x,y,demand r,9,12,3",
    )
    assert solve(net)["cost"] == 3 * (0.5 * 10 + 2 * 5)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", KINDS)
def test_all_rules_at_once_match_a_mip_solver_and_pass_check(kind, seed):
    net = random_network(kind, seed)
    atta("export", net, "--out", "model.lp")
    optimum = lp_optimum("model.lp")
    atta("export", net, "--out", "model.mps")
    assert lp_optimum("model.mps") == pytest.approx(optimum)
    done = atta("solve", net, "--iterations", 40, "--json", "--out", "run.h5")
    result = json.loads(done.stdout)
    assert "warning" not in done.stderr
    assert result["bound"] <= result["cost"] == pytest.approx(optimum)
    assert sum(result["cost_parts"].values()) == pytest.approx(optimum)
    checked = json.loads(atta("check", net, write("plan.json", done.stdout), "--json").stdout)
    assert checked["cost"] == pytest.approx(optimum)
    assert solve(net, "--start", "plan.json", "--iterations", 1)["cost"] == pytest.approx(optimum)

    name = "distributors" if kind == "transport" else "facilities"
    given, stored = pd.read_csv(f"net/{name}.csv"), table("run.h5", f"instance/{name}")
    assert list(stored.group) == list(given.group.fillna(""))
    assert list(stored.min_load) == list(given.min_load)
    assert "S6" in set(table("run.h5", "solutions/0/open_sites").name)


def test_warehouses_keep_the_rules():
    free = solve(warehouses())
    opened = [site["name"] for site in free["solution"]["warehouses"]]
    more = solve(warehouses(f"min_open = {len(opened) + 1}"))
    assert len(more["solution"]["warehouses"]) == len(opened) + 1
    demand = pd.read_csv("net/customers.csv").demand.sum()
    assert solve(warehouses(unit_cost=2))["cost"] == pytest.approx(free["cost"] + 2 * demand)


@pytest.mark.parametrize(
    ("parameters", "column", "near", "far", "words"),
    [
        ("max_open = 1", "capacity", "", "", "max_open"),
        ("", "group", "G", "G", "group 'G'"),
        ("", "min_load", 15, "", "min_load"),
        ("", "status", "closed", "", "closed"),
    ],
)
def test_check_names_the_broken_rule(parameters, column, near, far, words):
    plan = write("plan.json", json.dumps({"assignment": ["Near", "Far"]}))
    assert words in atta("check", two_depots(parameters, near, far, column), plan, status=3).stdout


@pytest.mark.parametrize("sourcing", ["single", "split"])
@pytest.mark.parametrize(
    ("parameters", "column", "near", "far", "words"),
    [
        ("max_open = 1", "capacity", 20, 20, "max_open"),
        ("min_open = 2", "group", "G", "G", "min_open"),
        ("", "min_load", 40, 40, "min_load"),
        ("", "status", "closed", "closed", "status"),
        ("min_open = 2\nmax_open = 1", "capacity", "", "", "max_open"),
    ],
)
def test_infeasible_names_the_rule(sourcing, parameters, column, near, far, words):
    assert words in reason(two_depots(parameters, near, far, column), "--sourcing", sourcing)


def test_infeasible_names_the_lane_capacities():
    assert "lane" in reason(through_depots(lanes="from,to,unit_cost,capacity P,Near,1,9 Near,r,1,"))


def test_a_papers_method_refuses_a_rule_by_name():
    assert "max_open" in refusal("solve", two_depots("max_open = 1"), "--algorithm", "kumweang")
    split = ("--sourcing", "split", "--algorithm", "greedy-ratio")
    assert "split" in refusal("solve", two_depots(), *split)
    assert "min_load" in refusal("solve", warehouses(min_load=1), "--algorithm", "tabu")
    short = through_depots(retailers="name,demand,unmet_cost r,30,5")
    assert "unmet_cost" in refusal("solve", short, "--algorithm", "panicker")


@pytest.mark.parametrize(
    ("parameters", "column", "near", "words"),
    [
        ("", "status", "shut", "facilities.csv"),
        ("", "min_load", -1, "min_load"),
        ("min_open = 1.5", "capacity", "", "min_open"),
        ('sourcing = "both"', "capacity", "", "sourcing"),
    ],
)
def test_a_bad_rule_is_refused(parameters, column, near, words):
    assert words in refusal("solve", two_depots(parameters, near, "", column))


def test_a_stray_line_that_reads_as_a_site_gets_a_warning():
    net = through_depots(distributors="name,fixed_cost Near,100 Far,120 (estimates)")
    assert "distributors.csv, line 4: no lane leaves '(estimates)'" in atta("solve", net).stderr


def test_a_sweep_varies_a_count():
    write("s.toml", f'input = "{through_depots()}"\nvary.set.min_open = [0, 2]')
    runs = json.loads(atta("sweep", "s.toml", "--json").stdout)["runs"]
    assert [run["cost"] for run in runs] == [160, 280]


def test_the_regret_of_distribution_keeps_the_sites_and_solves_the_flows_again():
    net = through_depots(distributors="name,fixed_cost,capacity Near,100,40 Far,120,")
    write("s.toml", f'input = "{net}"\nvary.scale.demand = [1, 2]')
    atta("sweep", "s.toml", "--out", "s.h5")
    # Near cannot hold 60. Far costs 120 + 3 × 30, where Near costs 160.
    assert list(table("s.h5", "regret").regret) == [0, math.inf, 50, 0]


@pytest.mark.parametrize("kind", KINDS)
def test_a_plan_keeps_the_rules_in_every_period(kind):
    write(
        "p.toml",
        f'input = "{random_network(kind, 1)}"\nsolver.iterations = 5\nplan.periods = 4\n'
        "states.s.drift = 0.2\nswitching = { open = 500, close = 500 }",
    )
    atta("plan", "p.toml", "--out", "p.h5")
    assert table("p.h5", "periods").cost.lt(math.inf).all()
    for _, rows in table("p.h5", "solutions/open_sites").groupby("period"):
        sites = {name for name in rows.name if name.startswith("S")}
        assert "S6" in sites and "S7" not in sites and len(sites) <= 4
        assert not {"S0", "S1"} <= sites and not {"S2", "S3"} <= sites


@pytest.mark.parametrize("kind", KINDS)
def test_islands_exchange_and_a_checkpoint_resumes_with_the_rules(kind):
    net = random_network(kind, 3)
    options = ("--exchange", "both", "--exchange-every", 1, "--checkpoint", "c", "--resume")
    first = solve(net, *options, "--iterations", 2, ranks=2)
    result = solve(net, *options, "--iterations", 5, ranks=2)
    assert result["cost"] <= first["cost"]
    Path("plan.json").write_text(json.dumps(result))
    atta("check", net, "plan.json")
