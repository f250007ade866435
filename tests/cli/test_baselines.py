"""--baseline, --set and --scale, and what results say beside the solution."""

import json

import pandas as pd
import pytest
from harness import EXAMPLES, PROBLEMS, atta, refusal, solve, table, write
from networks import tables, two_depots


def on_a_line(parameters=""):
    """A is at 0 and B at 100. Each costs 500, and holds 25."""
    return tables(
        "location",
        parameters,
        facilities="name,x,y,fixed_cost,capacity A,0,500,500,25 B,100,500,500,25",
        customers="name,x,y,demand,side a,3,504,10,left b,100,510,20,right",
    )


def test_a_baseline_is_costed_and_its_changes_are_named():
    write("today.csv", "customer,facility\na,Far\nb,Far")
    result = solve(two_depots(), "--baseline", "today.csv", "--tables", "out")
    assert result["baseline"] == {
        "cost": 180,
        "saving": 50,
        "cost_parts": {"fixed": 120, "transport": 60, "penalty": 0},
        "opened": ["Near"],
        "closed": ["Far"],
        "reassigned": [{"name": name, "from": "Far", "to": "Near"} for name in "ab"],
        "feasible": True,
        "violations": [],
    }
    assert pd.read_csv("out/comparison.csv").plan.tolist() == [100, 30, 0]
    assert pd.read_csv("out/changes.csv").kind.tolist() == ["open", "close", "reassign", "reassign"]
    assert "50 (27.78%)" in atta("solve", "net", "--baseline", "today.csv").stdout


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_result_saves_nothing_against_its_own_tables(problem):
    words = (EXAMPLES / problem, "--iterations", 2)
    first = solve(*words, "--tables", "today")
    again = solve(*words, "--baseline", "today")
    assert again["baseline"]["saving"] == pytest.approx(0, abs=1e-9)
    assert again["baseline"]["reassigned"] == again["baseline"]["opened"] == []
    assert (again["solution"], again["warnings"]) == (first["solution"], first["warnings"])


def test_a_baseline_may_break_limits_but_must_have_a_whole_cost():
    write("net-today.csv", "customer,facility\na,A\nb,A")
    result = solve(on_a_line("max_distance = 50"), "--baseline", "net-today.csv")
    assert result["baseline"]["cost"] == pytest.approx(500 + 10 * 5 + 20 * 10100**0.5)
    assert ["forbidden" in text for text in result["baseline"]["violations"]] == [True, False]
    assert not result["baseline"]["feasible"]
    write("part.csv", "customer,facility\na,A")
    assert "'b' is not served" in refusal("solve", "net", "--baseline", "part.csv")
    write("part.csv", "customer,facility\na,A\nb,C")
    assert "'C'" in refusal("solve", "net", "--baseline", "part.csv")


def test_a_site_that_must_close_is_listed_as_closing():
    two_depots(column="status", near="closed")
    write("net/today.csv", "customer,facility\na,Near\nb,Near")
    result = solve("net", "--baseline", "net/today.csv", "--strict")
    assert (result["baseline"]["closed"], result["baseline"]["saving"]) == (["Near"], -50)


def test_set_and_scale_change_the_input_of_solve_and_check():
    changes = ("--scale", "demand[side=left]=2", "--set", "fixed_cost=7", "--scale", "fixed_cost=3")
    result = solve(on_a_line(), *changes)
    assert result["cost"] == 2 * 21 + 20 * 5 + 20 * 10
    write("result.json", json.dumps(result))
    assert json.loads(atta("check", "net", "result.json", *changes, "--json").stdout)["cost"] == 342
    assert "did you mean 'max_open'" in refusal("solve", "net", "--set", "max_opn=1")
    assert "NAME=NUMBER" in refusal("solve", "net", "--set", "max_open")
    assert "--set max_open=X" in refusal("solve", "net", "--max-open", 1)


@pytest.mark.parametrize(("sourcing", "name"), [("single", "assignment"), ("split", "flows")])
def test_a_lanes_own_distance_comes_before_that_of_the_coordinates(sourcing, name):
    solve(on_a_line(), "--sourcing", sourcing, "--tables", "out")
    assert pd.read_csv(f"out/{name}.csv").distance.tolist() == [5, 10]
    write("net/lanes.csv", "facility,customer,unit_cost,distance\nA,a,1,8\nB,b,1,")
    solve("net", "--sourcing", sourcing, "--tables", "out")
    assert pd.read_csv(f"out/{name}.csv").distance.tolist() == [8, 10]


def test_distribution_and_tours_keep_their_coordinates_beside_lanes():
    places = {"plants": "name,x,y P,0,500", "retailers": "name,x,y,demand r,30,540,2"}
    for lanes, distance in (("unit_cost P,r,1", 50), ("distance P,r,70", 70)):
        solve(
            tables("transport", **places, lanes=f"from,to,{lanes}"),
            "--scale",
            "demand=2",
            "--out",
            "run.h5",
        )
        assert table("run.h5", "solutions/0/flows").distance.tolist() == [distance]
        assert table("run.h5", "places/retailers").y.tolist() == [540]
    tables("tour", nodes="name,x,y a,0,500 b,30,540", arcs="from,to,distance a,b,1 b,a,2")
    assert solve("net", "--out", "run.h5")["cost"] == 3
    assert table("run.h5", "places/nodes").x.tolist() == [0, 30]


def test_an_assignment_follows_its_customers_names_when_rows_move():
    result = solve(on_a_line())
    assert (result["solution"]["customers"], result["solution"]["assignment"]) == (
        ["a", "b"],
        ["A", "B"],
    )
    write("result.json", json.dumps(result))
    pd.read_csv("net/customers.csv")[::-1].to_csv("net/customers.csv", index=False)
    assert json.loads(atta("check", "net", "result.json", "--json").stdout)["cost"] == 1250


def test_a_purchase_has_its_quantity_and_the_price_of_its_break():
    tables(
        "purchasing",
        'recommend = "most"',
        orders="name,funds shop,10",
        items="order,product,quantity shop,nail,333",
        offers="product,supplier,price,min_quantity nail,Acme,0.05, "
        "nail,Acme,0.0125,200 nail,Acme,0.01,500",
    )
    solve("net", "--tables", "out")
    assert pd.read_csv("out/purchases.csv")[["quantity", "price", "cost"]].to_numpy().tolist() == [
        [333, 0.0125, 4.16]
    ]
