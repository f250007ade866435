import json
from pathlib import Path

import pandas as pd
import pytest
from harness import (
    DATA,
    EXAMPLES,
    atta,
    attributes,
    lp_optimum,
    needs_data,
    refusal,
    solve,
    table,
    write,
)


def depots(parameters="", lanes=None):
    write("net/problem.toml", f'problem = "location"\n[parameters]\n{parameters}')
    write("net/facilities.csv", "name,capacity,fixed_cost,x,y\n+A,30,100,0,0\nB,30,150,10,0\n")
    write("net/customers.csv", "name,demand,x,y\np,10,3,4\nq,11,10,2\n")
    if lanes:
        write("net/lanes.csv", lanes)
    return "net"


@pytest.mark.parametrize(
    ("parameters", "lanes", "cost", "assignment"),
    [
        ("cost_per_distance = 5", None, 250 + 5 * (5 * 10 + 2 * 11), ["+A", "B"]),
        ("truck_capacity = 10\nmax_distance = 5", None, 250 + 5 * 1 + 2 * 2, ["+A", "B"]),
        ("unit_price = 2\npenalty_factor = 1.5", None, 3 * 21, [None, None]),
        ("", "facility,customer,cost\nB,p,1.5\nB,q,2\n+A,p,0", 153.5, ["B", "B"]),
        ("truck_capacity = 4", "facility,customer,distance\n+A,p,2\n+A,q,1", 109, ["+A", "+A"]),
    ],
)
def test_tables_give_the_papers_costs(parameters, lanes, cost, assignment):
    result = solve(depots(parameters, lanes))
    assert (result["status"], result["cost"]) == ("optimal", cost)
    assert result["solution"]["assignment"] == assignment
    assert sum(result["cost_parts"].values()) == cost
    for model in ("model.lp", "model.mps", "model.mps"):
        atta("export", "net", "--out", model)
        assert lp_optimum(model) == cost


def test_a_planner_gets_the_sites_their_loads_and_who_serves_whom():
    report = atta(
        "solve", depots("cost_per_distance = 5"), "--tables", "plan", "--out", "run.h5"
    ).stdout
    assert "+A: 1 customer, load 10 of 30" in report
    assert "fixed 250, transport 360" in report
    assert list(pd.read_csv("plan/assignment.csv").facility) == ["'+A", "B"]
    assert list(pd.read_csv("plan/open_sites.csv").load) == [10, 11]
    assert list(table("run.h5", "solutions/0/open_sites").name) == ["+A", "B"]
    assert attributes("run.h5", "instance/parameters")["cost_per_distance"] == 5


def test_a_customer_outside_every_radius_is_named():
    assert "'p' has no site" in solve(depots("max_distance = 4"), status=3)["reason"]


@pytest.mark.parametrize(
    ("file", "text", "words"),
    [
        ("customers.csv", "name,demand,x,y\np,-1,0,0", "customers.csv, line 2, column 2"),
        ("customers.csv", "name,demand,latitude,longitude\np,1,0,0", "keep one pair"),
        ("facilities.csv", "name,capacity,fixed_cost,status\nA,1,1,opne", "did you mean 'open'"),
        ("lanes.csv", "facility,customer,distance\nB,p,far", "lanes.csv, line 2, column 3"),
        ("lanes.csv", "facility,customer,cost\nB,p,1\nB,p,2", "already on line 2"),
        ("problem.toml", 'problem = "location"\nparameters.unit_price = 1', "needs both"),
    ],
)
def test_bad_tables_are_refused_by_place(file, text, words):
    write(Path(depots(), file), text)
    assert words in refusal("solve", "net")


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("holmberg", "2 3  5 10. 6 20  2 3 4  2 6 12  8 3 4 \0\0\0 7 7"),
        ("orlib", "2 3  5 10 6 20  2 2 8  3 6 3  4 12 4"),
        ("diaz", "3 2  2 8 6 3 12 4  2 3 4  10 20  5 6\x1a"),
        ("tbed", "2 3  2 3 4  5 6  10 20  1 2 3  4 1 1"),
    ],
)
def test_each_benchmark_layout_gives_the_same_instance(layout, numbers):
    result = solve(write("p", numbers), "--format", layout)
    assert (result["cost"], result["solution"]["assignment"]) == (42, ["1", "1", "2"])
    assert "the file ends" in refusal("solve", write("p", numbers[:20]), "--format", layout)


def test_an_unstated_capacity_must_be_given():
    write("p", "1 1 capacity 10 2 3")
    assert "--capacity" in refusal("solve", "p", "--format", "orlib")
    assert solve("p", "--format", "orlib", "--capacity", 2)["cost"] == 13


def test_inventory_reports_the_papers_policy_and_cost_parts():
    write("inv/problem.toml", 'problem = "inventory"\nparameters.stock_model = "paper"')
    columns = "name,fixed_cost,order_cost,holding_cost,capacity,max_order,review_period,lead_time"
    write("inv/warehouses.csv", f"{columns}\nW,5000,900,2,900,550,1,3")
    write("inv/customers.csv", "name,demand,demand_sd\na,120,30\nb,80,10")
    write("inv/lanes.csv", "warehouse,customer,cost,unit_cost\nW,a,7,\nW,b,,0.5")
    result = solve("inv")
    safety = 1.6448536 * 2 * 1000**0.5
    batch = (900 * 200) ** 0.5
    assert result["cost_parts"] == pytest.approx(
        {
            "fixed": 5000,
            "transport": 47,
            "inventory": 2 * batch,
            "safety_stock": 2 * (97.5 + safety),
        }
    )
    (warehouse,) = result["solution"]["warehouses"]
    assert warehouse["reorder_point"] == pytest.approx(800 + safety)
    assert warehouse["order_up_to"] == pytest.approx(800 + safety + batch - 102.5)
    assert "no linear model" in refusal("export", "inv", "--out", "model.lp")


@pytest.mark.parametrize("problem", ["location", "inventory"])
def test_generated_instances_are_solved_on_islands_checked_and_restarted(problem):
    atta("generate", problem, "--customers", 40, "--out", "net")
    options = ("--iterations", 4, "--ants", 4, "--exchange", "both", "--exchange-every", 1)
    result = solve("net", *options, ranks=2)
    assert result["solution"] == solve("net", *options, "--threads", 2, ranks=2)["solution"]
    write("result.json", json.dumps(result))
    assert (
        json.loads(atta("check", "net", "result.json", "--json").stdout)["cost"] == result["cost"]
    )
    assert solve("net", "--start", "result.json", "--time", 0)["cost"] <= result["cost"]


@pytest.mark.parametrize("problem", ["location", "inventory"])
def test_the_examples_are_solved_within_a_few_per_cent_of_the_bound(problem):
    assert solve(EXAMPLES / problem, "--iterations", 30)["gap"] < 0.03


@needs_data
@pytest.mark.parametrize(
    ("file", "layout", "optimum"),
    [
        ("holmberg/p47", "holmberg", 6228),
        ("diaz/p43", "diaz", 5114),
        ("orlib/cap63.txt", "orlib", 1014099.61),
    ],
)
def test_published_optima_are_found(file, layout, optimum):
    result = solve(DATA / file, "--format", layout, "--iterations", 500, "--target", optimum + 0.01)
    assert result["bound"] <= result["cost"] == pytest.approx(optimum, abs=0.01)


@needs_data
def test_cap41_is_infeasible():
    assert "12912" in solve(DATA / "orlib/cap41.txt", "--format", "orlib", status=3)["reason"]
