"""Tables as people have them. Each expected cost is a sum that can be checked by eye."""

import json
from pathlib import Path

import pytest
from harness import EXAMPLES, PROBLEMS, ROOT, advice, atta, refusal, solve, write, write_input
from two_sites import BEST, LANES, network


def the_note(*arguments):
    (note,) = solve(*arguments, "--iterations", 2)["notes"]
    return note


def test_the_manual_lists_the_declared_tables():
    assert (ROOT / "docs/tables.md").read_text().endswith(atta("tables").stdout)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_examples_are_read_whole(problem):
    result = solve(EXAMPLES / problem, "--iterations", 1)
    assert not [line for line in result["warnings"] + result["notes"] if "read" in line]


def test_descriptions_and_synonyms_are_only_noted():
    network(
        facilities="Depot,Capacity (t),Fixed cost (EUR),Address\nEast,50,100,A 1\nWest,50,120,B 2",
        customers="Store ID,qty\ncity,30\nvillage,10",
    )
    done = atta("solve", "net", "--strict", "--json")
    assert json.loads(done.stdout)["cost"] == BEST
    for said in ("'Fixed cost (EUR)' as fixed_cost", "'qty' as demand", "not read: 'Address'"):
        assert said in done.stderr
    assert atta("solve", "net", "--quiet").stderr == ""


def test_columns_maps_headings_and_ignore_hides_even_a_known_one():
    customers = "Kunde,demand,Bedarf\ncity,999,30\nvillage,999,10"
    mapping = '[columns.customers]\nname = "Kunde"\ndemand = "Bedarf"\nignore = ["demand"]\n'
    assert solve(network(mapping, customers=customers), "--strict")["cost"] == BEST
    hidden = '[columns.facilities]\nignore = "fixed_cost"'
    assert solve(network(hidden), "--strict")["cost"] == 30 + 10
    assert "no heading 'Menge'" in refusal("solve", network('columns.customers.demand = "Menge"'))
    assert "columns.customers.name" in refusal("solve", network(customers=customers))


def tsplib(kind, *points, head=""):
    rows = "".join(f"{i + 1} {x} {y}\n" for i, (x, y) in enumerate(points))
    start = f"TYPE: TSP\nDIMENSION: {len(points)}\nEDGE_WEIGHT_TYPE: {kind}\n{head}"
    return write("x.tsp", f"{start}NODE_COORD_SECTION\n{rows}EOF\n")


def test_benchmark_files_are_checked_too():
    assert "round to no distance" in the_note(tsplib("EUC_2D", (0, 0), (0.2, 0.1), (0.1, 0.3)))
    assert "degrees.minutes" in the_note(tsplib("GEO", (48.85, 2.35), (45.1, 4.2), (43.3, 5.2)))
    assert "not on the globe" in the_note(tsplib("GEO", (120.1, 30), (45.1, 4.2), (43.3, 5.2)))
    numbers = "1 2  9  4 5  1 1  2 2"
    assert "the rest is ignored" in the_note(write("a", numbers + " 13"), "--format", "fctp")
    assert "4 more follow" in refusal("solve", write("a", numbers + " 0 0 0 1"), "--format", "fctp")


def test_no_hint_offers_another_problem():
    assert "did you mean" not in refusal("solve", tsplib("GEOM", (1, 2), (3, 4)))
    write_input("flows", "transport", plants="name\nP", retailers="name,demand\nR,1")
    assert "meant" not in atta("solve", "flows", status=2).stderr
    sites = "name,state,fixed_cost\nEast,OH,100\nWest,UT,120"
    assert (
        "status"
        not in atta("solve", network(facilities=sites), "--strict").stderr.split("input")[0]
    )


@pytest.mark.parametrize("gap", ["", "NA", "-", "inf"])
def test_a_gap_is_no_lane(gap):
    assert solve(network(lanes=f"{LANES}East,village,{gap}"), "--strict")["cost"] == BEST
    matrix = f",city,village\nEast,1,{gap}\nWest,3,1"
    assert solve(network(lanes=None, unit_costs=matrix), "--strict")["cost"] == BEST


@pytest.mark.parametrize(
    ("name", "matrix"),
    [
        ("costs", "EUR,village,city\nWest,10,90\nEast,,30"),
        ("distances", ",East,West\ncity,1,3\nvillage,,1"),
        (
            "distances",
            ",East,West,city,village\nEast,0,2,1,\nWest,2,0,3,1\ncity,1,3,0,2\nvillage,,1,2,0",
        ),
    ],
)
def test_matrices_for_location(name, matrix):
    assert solve(network(lanes=None, **{name: matrix}), "--strict")["cost"] == BEST


def test_a_blank_among_costs_is_refused_until_it_is_settled():
    sites = "name,fixed_cost,status\nEast,{},{}\nWest,120,"
    assert "line 2, column 2" in refusal("solve", network(facilities=sites.format("", "")))
    assert solve(network(facilities=sites.format(0, "")))["cost"] == 120 + 30 + 10
    assert solve(network(facilities=sites.format("", "closed")))["cost"] == BEST
    lanes = "from,to,unit_cost,distance\nEast,city,{},0.5\nWest,city,3,0\nWest,village,1,0"
    assert "line 2, column 3" in refusal("solve", network(lanes=lanes.format("")))
    assert solve(network(lanes=lanes.format("NA")))["cost"] == BEST
    rate = "parameters.cost_per_distance = 2"
    assert solve(network(rate, lanes=lanes.format("")))["cost"] == BEST


def test_a_total_of_rounded_rows_is_no_customer():
    customers = "name,demand\ncity,30.1\nvillage,10\nTotal,40"
    assert solve(network(customers=customers))["cost"] == pytest.approx(BEST + 3 * 0.1)


def test_the_points_of_coordinates_do_not_settle_an_amount():
    tables = {"facilities": "name,x,y\nA,0,0", "customers": "name;x;y;demand\nc;0.5;0;1.200"}
    assert "ambiguous" in refusal("solve", write_input("net", "location", **tables))
    assert solve(write_input("net", "location", 'decimal = ","', **tables))["cost"] == 600


def test_the_rows_of_a_numbered_matrix_show_which_way_it_lies():
    tables = {"facilities": "name\n1\n2", "customers": "name,demand\n1,1\n2,10\n3,100"}
    for matrix in (",1,2\n1,4,30\n2,27,6\n3,35,14", ",1,2,3\n1,4,27,35\n2,30,6,14"):
        assert solve(network(lanes=None, distances=matrix, **tables))["cost"] == 4 + 60 + 1400


def test_matrices_that_do_not_fit_are_refused():
    matrix = ",city,village\nEast,1,\nWest,3,1\n"
    assert "name it by what it holds" in refusal("solve", network(lanes=matrix))
    for more, said in [("Wset,1,1", "did you mean 'West'"), ("East,1,1", "already on line 2")]:
        assert said in refusal("solve", network(lanes=None, costs=matrix + more))
    assert "line 3, column 2 (city)" in refusal(
        "solve", network(lanes=None, costs=matrix.replace("3", "tbd"))
    )


def test_matrices_and_distances_for_distribution():
    places = {"plants": "name\nP", "distributors": "name\nD", "retailers": "name,demand\nR,4\nS,1"}
    matrices = {"unit_costs": ",D,R,S\nP,1,,5\nD,,2,3", "fixed_costs": ",R,S\nD,7,2"}
    # R through D for 4 * 3 + 7, and S directly for 5.
    assert solve(write_input("a", "transport", **places, **matrices), "--strict")["cost"] == 24
    rates = "[parameters]\ncost_per_distance = 2\ninbound_cost_per_distance = 1"
    for given in (
        {"distances": ",D,R,S\nP,1\nD,,2,3"},
        {"lanes": "from,to,km\nP,D,1\nD,R,2\nD,S,3"},
    ):
        folder = write_input(*given, "transport", rates, **places, **given)
        assert solve(folder, "--strict")["cost"] == 5 + 2 * (4 * 2 + 3)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("name,demand,x,y\nA,1,2,3", "as customers.csv, beside facilities.csv"),
        ("sku,vendor,price\nA,B,3", "as offers.csv, beside items.csv"),
        ("a,b\n1,2", "atta tables"),
    ],
)
def test_a_lone_table_gets_advice_that_fits(text, said):
    assert said in refusal("solve", write("data.csv", text))


@pytest.mark.parametrize(
    "text", ["City,x,y\nA,0,0\nB,3,0\nC,3,4", ",A,B,C\nA,0,3,5\nB,3,0,4\nC,5,4,0"]
)
def test_a_lone_table_of_places_or_distances_is_a_tour(text):
    (flag,) = advice(refusal("solve", write("data.csv", text)))
    assert solve("data.csv", *flag)["cost"] == 12


def test_a_folder_without_its_problem_gets_advice_that_fits():
    assert refusal("solve", f"{network()}/lanes.csv").endswith("give net")
    Path("net/problem.toml").unlink()
    Path("net/facilities.csv").rename("net/warehouses.csv")
    assert [solve("net", *own)["cost"] for own in advice(refusal("solve", "net"))] == [BEST] * 2
    assert "'tour' was asked for" in refusal("solve", network(), "--problem", "tour")


def test_paths_and_fixed_edges():
    nodes = "name,x,y\nA,0,0\nB,3,0\nC,3,4\nD,0,4"
    for parameters, cost, first in [
        ('start = "B"\nend = "D"', 3 + 5 + 3, "B"),
        ('end = "A"', 3 + 4 + 3, "D"),
        ('start = "C"\nend = "C"', 14, "C"),
    ]:
        result = solve(write_input("trip", "tour", f"[parameters]\n{parameters}", nodes=nodes))
        assert (result["status"], result["cost"]) == ("optimal", cost)
        assert result["solution"]["tour"][0] == first
    corners = [(0, 0), (3, 0), (3, 4), (0, 4)]
    assert solve(tsplib("EUC_2D", *corners, head="FIXED_EDGES_SECTION\n1 3\n-1\n"))["cost"] == 16


def test_revisiting_is_offered_and_carries_through_tables_and_plans():
    star = {"nodes": "name\nhub\nA\nB", "arcs": "from,to,distance\nhub,A,4\nhub,B,6"}
    reason = solve(write_input("trip", "tour", "parameters.two_way = true", **star), status=3)
    assert "revisit = true" in reason["reason"]
    write_input("trip", "tour", '[parameters]\ntwo_way = true\nrevisit = true\nstart = "A"', **star)
    result = solve("trip", "--tables", "out")
    assert (result["cost"], result["solution"]["route"]) == (10, ["A", "hub", "B"])
    assert json.loads(atta("check", "trip", "out", "--json").stdout)["cost"] == 10
    write(
        "plan.toml",
        'input = "trip"\n[plan]\nsequence = ["a", "b"]\n[switching]\nreassign = 1\n'
        "[states.a]\n[states.b]\nscale.distance = 2",
    )
    assert json.loads(atta("plan", "plan.toml", "--json").stdout)["expected_cost"] == 10 + 20


def test_price_breaks_and_buying_everything():
    market = {
        "orders": "name,funds\nshed,500",
        "items": "order,product,quantity\nshed,pump,1\nshed,nail,200\nshed,rope,9",
        "offers": "product,supplier,price,min_quantity,max_quantity\npump,A,300,,\n"
        "nail,A,0.05,,\nnail,A,0.02,200,\nnail,A,0.01,201,\nrope,A,1,,8",
    }
    thrifty = write_input("shop", "purchasing", 'parameters.recommend = "utility"', **market)
    assert 'recommend = "most"' in atta("solve", thrifty).stdout
    result = solve(write_input("shop", "purchasing", **market))
    assert result["cost"] == 300 + 4
    assert result["solution"]["unmet"][0]["reason"] == "no offer is for its quantity"
