"""Marks for "no lane", zeros and blank diagonals. Each cost is a sum that can be checked by eye."""

from pathlib import Path

import pytest
from harness import advice, refusal, solve, write_input

CUSTOMERS = "name,demand\nmill,4\ninn,6"


def serve(problem, matrix, rows, settings="", name="unit_costs"):
    """The mill and the inn, from two senders that have plenty."""
    settings = f"[parameters]\n{settings}"
    tables = {name: f",mill,inn\n{rows[0]}\n{rows[1]}"} if matrix else {"lanes": rows}
    senders = [row.split(",")[0] for row in rows] if matrix else ["A", "B"]
    if problem == "location":
        tables |= {"facilities": "\n".join(["name", *senders]), "customers": CUSTOMERS}
    else:
        plants = "\n".join(["name,supply", *(f"{sender},10" for sender in senders)])
        tables |= {"plants": plants, "retailers": CUSTOMERS}
    return write_input("net", problem, settings, **tables)


def follow(said, folder, choice):
    """The key goes at the end of the file, under [parameters]."""
    with Path(folder, "problem.toml").open("a") as file:
        file.write(f"\n{advice(said)[choice][1]}")
    return solve(folder)["cost"]


@pytest.mark.parametrize("problem", ["location", "transport"])
@pytest.mark.parametrize("matrix", [True, False])
@pytest.mark.parametrize("mark", ["*", "NULL", "0", "-1", "0.0"])
def test_a_mark_is_no_lane(problem, matrix, mark):
    listed = f"from,to,unit_cost\nA,mill,2\nA,inn,{mark}\nB,mill,5\nB,inn,3"
    rows = [f"A,2,{mark}", "B,5,3"] if matrix else listed
    assert solve(serve(problem, matrix, rows, "no_lane = [0, -1]"))["cost"] == 4 * 2 + 6 * 3


@pytest.mark.parametrize("problem", ["location", "transport"])
def test_the_largest_integer_is_no_lane_anywhere(problem):
    rows = ["A,2,2147483647", "B,5,2147483647"]
    assert solve(serve(problem, True, rows), status=3)["status"] == "infeasible"


def test_a_charge_is_never_a_mark():
    listed = "from,to,unit_cost,fixed_cost\nA,mill,2,0\nA,inn,1,2147483647\nB,inn,3,7"
    assert solve(serve("transport", False, listed, "no_lane = 0"))["cost"] == 4 * 2 + 6 * 3 + 7


def test_a_dash_beside_a_currency_is_zero():
    assert solve(serve("transport", True, ["A, $ -  ,$ 5.00", "B,$ 4.00,$ 3.00"]))["cost"] == 6 * 3


@pytest.mark.parametrize("problem", ["location", "transport"])
def test_a_blank_diagonal_of_distances_is_zero(problem):
    assert solve(serve(problem, True, ["mill,,9", "inn,9,"], name="distances"))["cost"] == 0
    assert solve(serve(problem, True, ["mill,,9", "inn,9,2"], name="distances"))["cost"] == 36 + 12


def test_zeros_that_cannot_be_distances_are_refused_until_they_are_explained():
    ring = ",a,b,c,d\na,0,10,0,40\nb,10,0,20,0\nc,0,20,0,30\nd,40,0,30,0"
    for choice, best in enumerate([10 + 20 + 30 + 40, 10 + 0 + 30 + 0]):
        trip = write_input("trip", "tour", "[parameters]", nodes="name\na\nb\nc\nd", distances=ring)
        assert follow(refusal("solve", trip), trip, choice) == best
    net = serve("transport", True, ["A,0,0", "B,5,30"], name="distances")
    assert follow(refusal("solve", net), net, 0) == 4 * 5 + 6 * 30


def test_stops_at_one_place_need_no_word():
    rows = ",a,b,c\na,0,0,20\nb,0,0,21\nc,20,21,0"
    assert solve(write_input("trip", "tour", nodes="name\na\nb\nc", distances=rows))["cost"] == 41


def test_a_negative_price_may_be_a_mark():
    net = serve("location", True, ["A,2,-1", "B,5,3"])
    assert follow(refusal("solve", net), net, 0) == 4 * 2 + 6 * 3


def test_a_blank_diagonal_of_prices_is_zero_if_all_else_is_there():
    towns = {"facilities": "name\na\nb\nc", "customers": "name\na\nb\nc"}
    for gap, cost in [("", 0), ("NA", 1 + 1 + 2)]:
        prices = f",a,b,c\na,{gap},1,2\nb,1,{gap},3\nc,2,3,{gap}"
        assert solve(write_input("net", "location", **towns, costs=prices))["cost"] == cost
