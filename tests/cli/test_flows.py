import json
from pathlib import Path

import pandas as pd
import pytest
from harness import DATA, EXAMPLES, atta, lp_optimum, needs_data, refusal, solve, table, write


def network(lanes="from,to,unit_cost,fixed_cost\nP,D,1,10\nP,E,2,0\nD,R,1,0\nE,R,1,5\n"):
    write("net/problem.toml", 'problem = "transport"')
    write("net/plants.csv", "name,supply\nP,100")
    write("net/distributors.csv", "name,capacity,fixed_cost\nD,30.25,3\nE,,0\n")
    write("net/retailers.csv", "name,demand\nR,40.5")
    write("net/lanes.csv", lanes)
    return "net"


def market(suppliers=None):
    write("shop/problem.toml", 'problem = "purchasing"\nas_written = ["flsak"]')
    write("shop/orders.csv", "name,funds\nLab,10.30")
    write(
        "shop/items.csv",
        "order,product,quantity\nLab,pipette,3\nLab,flask,\nLab,laser,\nLab,flsak,",
    )
    write(
        "shop/offers.csv",
        "product,supplier,price\npipette,A,0.1\npipette,B,0.2\nflask,B,10\nlaser,A,11",
    )
    if suppliers:
        write("shop/suppliers.csv", suppliers)
    return "shop"


def test_a_distributor_needs_a_fixed_cost_if_another_has_one():
    net = network()
    write("net/distributors.csv", "name,fixed_cost\nD,3\nE,")
    assert "line 3, column 2 (fixed_cost)" in refusal("solve", net)


def test_a_delivery_is_split_where_a_distributor_is_full():
    result = solve(network(), "--iterations", 3, "--tables", "plan")
    assert result["cost"] == 13 + 2 * 30.25 + 5 + 3 * 10.25
    assert result["solution"]["flows"][0] == {"stage": 1, "from": "P", "to": "D", "quantity": 30.25}
    assert list(pd.read_csv("plan/flows.csv").quantity) == [30.25, 10.25, 30.25, 10.25]


@pytest.mark.parametrize(
    ("lane", "words"),
    [("D,E,1,1", "needs the problem 'network'"), ("D,X,1,1", "not in retailers.csv")],
)
def test_a_lane_that_fits_no_stage_is_refused(lane, words):
    assert words in refusal("solve", network(f"from,to,unit_cost,fixed_cost\n{lane}"))


@pytest.mark.parametrize(("seed", "distributors"), [(1, 0), (2, 4), (3, 4)])
def test_transport_matches_a_mip_solver_on_its_export(seed, distributors):
    recipe = ("--plants", 3, "--distributors", distributors, "--retailers", 10, "--limited", "on")
    atta("generate", "transport", *recipe, "--seed", seed, "--out", "net")
    atta("export", "net", "--out", "model.lp")
    assert solve("net", "--iterations", 20)["cost"] == lp_optimum("model.lp")


def test_both_benchmark_layouts_are_read():
    one = solve(write("p", "2 1  6 50  10  1 5  30 20"), "--format", "fctp", "--iterations", 2)
    assert one["cost"] == 70
    two = atta("solve", write("p", "1 1 2  1 10  2 3 20 30  9  4 5  9 4 5"), "--format", "fctp2")
    assert "cost       92" in two.stdout
    assert "the rest is ignored" in two.stderr


def test_purchasing_gives_the_front_the_plan_and_what_is_unmet():
    done = atta("solve", market(), "--json")
    result = json.loads(done.stdout)
    solution = result["solution"]
    assert [(point["satisfied"], point["spend"]) for point in solution["front"]] == [
        (0, 0),
        (0.25, 0.3),
        (0.5, 10.3),
    ]
    assert (result["status"], result["cost"], result["bound"]) == ("optimal", 10.3, None)
    assert {"order": "Lab", "product": "pipette", "supplier": "A"} in solution["purchases"]
    reasons = {entry["product"]: entry["reason"] for entry in solution["unmet"]}
    assert "more than the order's funds" in reasons["laser"]
    assert reasons["flsak"] == "nobody offers it"


def test_check_names_a_purchase_that_breaks_the_funds_with_its_fee():
    purchases = [{"order": "Lab", "product": "flask", "supplier": "B"}]
    write("plan.json", json.dumps({"purchases": purchases}))
    shop = market("name,delivery_fee\nA,\nB,0.31")
    assert "spends 10.31 and has 10.30" in atta("check", shop, "plan.json", status=3).stdout


def test_ranks_merge_their_fronts_and_the_file_has_the_plan_behind_every_point():
    options = ("--iterations", 2, "--ants", 3, "--exchange", "none", "--out", "run.h5")
    solve(EXAMPLES / "purchasing", *options, ranks=2)
    prices = table("run.h5", "instance/offers").set_index(["product", "supplier"]).price
    items = table("run.h5", "instance/items").set_index(["order", "product"])
    fees = table("run.h5", "instance/suppliers").set_index("name").delivery_fee
    changes = table("run.h5", "solutions/0/front_changes")
    for point in table("run.h5", "solutions/0/front").itertuples():
        latest = changes[changes.point <= point.point].groupby(["order", "product"]).supplier.last()
        plan = latest[latest != ""].to_dict()
        goods = sum(prices[key[1], name] * items.quantity[key] for key, name in plan.items())
        deliveries = sum(fees[name] for _, name in {(key[0], name) for key, name in plan.items()})
        assert goods + deliveries == pytest.approx(point.spend)
        assert items.priority[list(plan)].sum() / items.priority.sum() == pytest.approx(
            point.satisfied
        )


def test_the_front_matches_a_mip_solver_at_a_spend_level():
    front = solve(EXAMPLES / "purchasing")["solution"]["front"]
    atta("export", EXAMPLES / "purchasing", "--spend", 3000, "--out", "model.mps")
    best = max(point["satisfied"] for point in front if point["spend"] <= 3000)
    assert -lp_optimum("model.mps") == pytest.approx(100 * best)


@pytest.mark.parametrize("problem", ["transport", "purchasing"])
def test_the_examples_are_solved_on_islands_checked_and_restarted(problem):
    options = ("--iterations", 3, "--exchange", "both", "--exchange-every", 1, "--keep", 2)
    result = solve(EXAMPLES / problem, *options, ranks=2)
    Path("result.json").write_text(json.dumps(result))
    checked = json.loads(atta("check", EXAMPLES / problem, "result.json", "--json").stdout)
    assert (checked["cost"], len(result["solutions"])) == (result["cost"], 2)
    again = solve(EXAMPLES / problem, "--start", "result.json", "--iterations", 1)
    assert again["cost"] == result["cost"]


@needs_data
@pytest.mark.parametrize(
    ("file", "layout", "optimum"),
    [("jawahar/248.txt", "fctp2", 77400), ("gottlieb/bal8x12.txt", "fctp", 471.55)],
)
def test_published_optima_are_found(file, layout, optimum):
    result = solve(DATA / file, "--format", layout, "--iterations", 50, "--target", optimum + 1e-6)
    assert result["bound"] <= result["cost"] == pytest.approx(optimum)
