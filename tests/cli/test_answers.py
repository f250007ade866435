"""Under default settings, what is stated is what is solved, and comparisons are true."""

import json
import signal

import pandas as pd
import pytest
from harness import atta, generate_plane, refusal, solve, start, write, write_input

import atta as package
from atta.report.sweep_effects import effect_sections

STOCKING = "name,order_cost,holding_cost,max_order,review_period,lead_time"


def study(command, text, *options):
    return json.loads(atta(command, write("study.toml", text), "--json", *options).stdout)


def stock(warehouses, settings="", deviation=0):
    lanes = "".join(f"{line.split(',')[0]},c,0\n" for line in warehouses.splitlines())
    return write_input(
        "stock",
        "inventory",
        settings,
        warehouses=f"{STOCKING}\n{warehouses}",
        customers=f"name,demand,demand_sd\nc,100,{deviation}",
        lanes=f"from,to,cost\n{lanes}",
    )


def test_inventory_opens_the_warehouse_that_is_really_cheaper():
    # Weekly orders of 700 cost 50 / 7 + 350, and orders of 400 cost 800 / 4 + 200. The paper adds
    # half a review's demand to each, and has the first order twice as often.
    warehouses = "Weekly,50,1,9999,7,2\nDaily,800,1,9999,1,2"
    result = solve(stock(warehouses), "--strict")
    assert (result["status"], result["solution"]["assignment"]) == ("optimal", ["Weekly"])
    assert result["cost"] == pytest.approx(50 / 7 + 350)
    paper = solve(stock(warehouses, 'parameters.stock_model = "paper"'))
    assert (paper["cost"], paper["solution"]["assignment"]) == (450, ["Daily"])


def test_real_orders_keep_their_limit():
    assert solve(stock("W,10,0.1,400,7,2"), status=3)["status"] == "infeasible"
    (warehouse,) = solve(stock("W,9000,0.1,350,1,2", deviation=60))["solution"]["warehouses"]
    assert warehouse["mean_order"] == pytest.approx(350)


def test_purchasing_buys_all_that_is_wanted_and_pays_no_fee_for_nothing():
    shop = write_input(
        "shop",
        "purchasing",
        orders="name,funds\no,10000",
        items="order,product,quantity\no,mouse,1\no,laptop,1\no,glue,0",
        offers="product,supplier,price\nmouse,S,10\nlaptop,S,900\nglue,T,1",
        suppliers="name,delivery_fee\nS,1\nT,8",
    )
    result = solve(shop)
    assert (result["cost"], result["solution"]["satisfied"], result["solution"]["unmet"]) == (
        911,
        1,
        [],
    )


@pytest.mark.parametrize(
    ("selector", "added"),
    [
        ("name!=big", 10 + 2),
        ("name == big", 100),
        ("qty>=10", 110),
        ("demand>10", 100),
        ("demand<10", 2),
        ("demand <= 1e1", 12),
        ("demand=10.0", 10),
        ("zip=0123", 10),
        ("since>2020-06", 100),
        ("weight>9", 100),
    ],
)
def test_selectors_compare_as_written(selector, added):
    net = write_input(
        "net",
        "location",
        'ignore = ["weight"]',
        facilities="name,x,y\nA,0,0",
        customers="name,qty,x,y,zip,since,weight\nsmall,10,1,0,0123,2019-12,9\n"
        "big,100,1,0,123,2021-01,10\ntiny,2,1,0,7,,",
    )
    assert solve(net, "--scale", f"demand[{selector}]=2")["cost"] == 112 + added


def chain(lanes="from,to,unit_cost\nP,D,1\nD,r,1", settings=""):
    return write_input(
        "chain",
        "transport",
        settings,
        plants="name\nP",
        distributors="name,fixed_cost,unit_cost\nD,1000,3",
        retailers="name,demand\nr,10",
        lanes=lanes,
    )


@pytest.mark.parametrize(
    ("change", "cost"),
    [
        ("--scale fixed_cost=2", 2050),
        ("--set fixed_cost=7", 57),
        ("--set lanes.fixed_cost=7", 1064),
        ("--scale unit_cost=2", 1100),
        ("--scale unit_cost[from=P]=2", 1060),
        ("--scale distributors.unit_cost=2", 1080),
        ("--scale handling_cost=2", 1080),
    ],
)
def test_a_name_that_is_a_column_means_that_column(change, cost):
    assert solve(chain(), *change.split())["cost"] == cost


@pytest.mark.parametrize(
    "change",
    [
        "supply=2",
        "min_load=2",
        "lane_capacity=2",
        "demand[demand>10]=2",
        "transport_cost[from=P]=2",
    ],
)
def test_a_change_that_reaches_no_number_is_refused(change):
    assert change in refusal("solve", chain(), "--scale", change)


def test_a_stated_rate_is_charged_and_road_distances_are_reported():
    lanes = "from,to,unit_cost,distance\nP,D,1,260\nD,r,1,290"
    assert solve(chain(lanes), "--tables", "out", "--strict")["cost"] == 1050
    assert list(pd.read_csv("out/flows.csv").distance) == [260, 290]
    rate = "parameters.cost_per_distance = 0.1"
    assert solve(chain(lanes, rate))["cost"] == pytest.approx(1050 + 550)
    tables = {"facilities": "name\nA\nB", "customers": "name,demand\nc,10"}
    lanes = "from,to,unit_cost,distance\nA,c,1,1000\nB,c,2,10"
    assert solve(write_input("net", "location", lanes=lanes, **tables))["cost"] == 10
    assert solve("net", "--set", "cost_per_distance=0.1")["cost"] == 30
    assert solve(write_input("net", "location", rate))["cost"] == 30
    write("net/lanes.csv", "from,to,unit_cost\nA,c,1\nB,c,2")
    assert "would not be charged" in refusal("solve", "net")


def test_sites_that_split_a_customer_each_pay_for_their_truck():
    tables = {
        "facilities": "name,capacity\nA,6\nB,6",
        "customers": "name,demand\nc,10",
        "distances": ",c\nA,100\nB,100",
    }
    for tariff in ("truck_capacity = 10", 'cost_basis = "trip"'):
        net = write_input("net", "location", f"parameters.{tariff}", **tables)
        assert solve(net, "--sourcing", "split")["cost"] == 200
    assert "several trucks" in refusal(
        "solve", net, "--sourcing", "split", "--set", "truck_capacity=4"
    )


@pytest.mark.parametrize("sourcing", ["single", "split"])
def test_a_customer_without_demand_costs_nothing(sourcing):
    net = write_input(
        "net",
        "location",
        facilities="name,fixed_cost\nA,1\nB,5",
        customers="name,demand\nx,0\ny,4",
        lanes="facility,customer,cost\nB,x,100\nA,y,1",
    )
    assert solve(net, "--sourcing", sourcing, "--tables", "out")["cost"] == 2
    assert (
        json.loads(atta("check", net, "out", "--sourcing", sourcing, "--json").stdout)["cost"] == 2
    )


@pytest.mark.parametrize("look_ahead", ["true", "false"])
@pytest.mark.parametrize(
    "plants", ["unit_cost\nP,1\nQ,2", "unit_cost,fixed_cost,status\nP,1,0,open\nQ,2,5,open"]
)
def test_a_plan_pays_to_open_only_the_sites_that_it_chooses(plants, look_ahead):
    write(f"{chain()}/plants.csv", f"name,{plants}")
    write("chain/lanes.csv", "from,to,unit_cost\nP,D,1\nQ,D,1\nD,r,1")
    text = (
        f'input = "chain"\nswitching.open = 7000\n[plan]\nperiods = 2\nlook_ahead = {look_ahead}\n'
    )
    running = 2 * (1060 + (5 if "status" in plants else 0))
    assert study("plan", text)["expected_cost"] == 7000 + running
    assert study("plan", text + 'initial_open = ["D", "P"]')["expected_cost"] == running


def test_an_interrupted_plan_shows_no_policy_that_its_paths_do_not_follow():
    generate_plane("net", facilities=60, customers=200)
    states = (
        "a.next = { a = 0.7, b = 0.3 }\nb = { scale.demand = 1.3, next = { a = 0.5, b = 0.5 } }"
    )
    course = 'plan = { periods = 3, paths = 2, start = "a" }\nswitching.open = 500'
    write("study.toml", f'input = "net"\n{course}\n[states]\n{states}')
    process = start("plan", "study.toml", "--time", 20, "--json")
    assert any("round" in line and "best" in line for line in process.stderr)
    process.send_signal(signal.SIGINT)
    result = json.loads(process.communicate()[0])
    opened = result["paths"][0]["periods"][0]["opened"]
    assert all(line["open"] == opened for line in result["policy"][:1])
    assert (result["policy_cost"] is None) == (result["policy"] == [])


def depots(status=""):
    return write_input(
        "net",
        "location",
        facilities=f"name,fixed_cost,capacity,status\nA,100,20,\nY,150,20,{status}",
        customers="name,demand\nc,10\nd,10",
        lanes="facility,customer,unit_cost\nA,c,1\nA,d,5\nY,c,30\nY,d,1",
    )


@pytest.mark.parametrize("sourcing", ["single", "split"])
def test_a_baseline_is_costed_as_it_is(sourcing):
    def against_today(*options):
        return solve("net", "--baseline", "today", "--sourcing", sourcing, *options)["baseline"]

    solve(depots(), "--tables", "today")
    depots("open")
    assert (against_today()["saving"], against_today()["opened"]) == (160 - 270, ["Y"])
    write("today/open_sites.csv", "name\nA\nY")
    depots()
    assert (against_today()["saving"], against_today()["closed"]) == (150, ["Y"])
    shown = atta(
        "solve",
        "net",
        "--baseline",
        "today",
        "--sourcing",
        sourcing,
        "--set",
        "capacity=15",
        "--quiet",
    ).stdout
    (line,) = [line for line in shown.splitlines() if line.startswith("saving")]
    assert "infeasible" in line
    assert "'A'" in line


def test_regret_is_over_futures_and_says_what_is_proved():
    head = f'input = "{depots()}"\n'
    assert "regret" not in study("sweep", head + 'vary."set.max_open" = [1, 2]')
    write("study.toml", head + 'regret = true\nvary."set.max_open" = [1, 2]')
    assert "decision" in refusal("sweep", "study.toml")
    result = study("sweep", head + 'vary = { "set.max_open" = [2], "scale.demand" = [1, 2] }')
    assert result["regret"]["designs"][0]["statuses"] == ["feasible", "infeasible"]


def test_an_effect_chart_compares_like_with_like():
    cases = '[[case]]\n[[case]]\n"set.capacity[name=A]" = 0\n[[case]]\n"scale.fixed_cost" = 9'
    study("sweep", f'input = "{depots()}"\n{cases}', "--out", "run.h5")
    (section,) = effect_sections(package.load("run.h5"), "set.capacity[name=A]")
    means = [bar.lines[0].get_xdata()[0] for bar in section.figure.axes[0].containers]
    assert means == [160, 150 + 310]
