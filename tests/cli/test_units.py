"""Units in headings and cells. Each input is two_sites' in other units, unless it says so."""

import math

import pytest
from harness import advice, faults, refusal, solve, write_input
from two_sites import BEST, network

import atta as package

POUND = 0.45359237


def in_units(
    demand=("demand", 1),
    capacity=("capacity", 1),
    rent=("fixed_cost", 1),
    rate=("unit_cost", 1),
    settings="",
):
    """Each column has a heading, and what its numbers are multiplied by."""
    sites = [
        f"{name},{35 * capacity[1]},{cost * rent[1]}"
        for name, cost in [("East", 100), ("West", 120)]
    ]
    lanes = [("East,city", 1), ("West,city", 3), ("West,village", 1)]
    return network(
        settings,
        facilities="\n".join([f'name,"{capacity[0]}","{rent[0]}"', *sites]),
        customers=f'name,"{demand[0]}"\ncity,{30 * demand[1]}\nvillage,{10 * demand[1]}',
        lanes="\n".join(
            [f'from,to,"{rate[0]}"', *(f"{ends},{own * rate[1]}" for ends, own in lanes)]
        ),
    )


# Neither site holds all 40.
BOTH = 220 + 30 + 10
TONNES = {"demand": ("Demand (t)", 1), "rate": ("Cost per t", 1)}


@pytest.mark.parametrize(
    "columns",
    [
        TONNES | {"capacity": ("Capacity (kg)", 1000)},
        TONNES | {"capacity": ("capacity_lbs", 1000 / POUND)},
        TONNES | {"capacity": ("Capacity ['000 kg]", 1)},
        TONNES | {"rate": ("Cost (EUR/100 kg)", 0.1)},
        TONNES | {"rate": ("Freight rate ($ per 1,000 kg)", 1)},
        TONNES | {"rate": ("Rate per cwt", POUND / 10)},
        {"rate": ("Cost per thousand", 1000)},
        {"demand": ("Demand (000s)", 0.001)},
        {"rent": ("Fixed cost (k€)", 0.001)},
        {"rent": ("Fixed cost £m", 1e-6)},
        {"rent": ("fixed_cost_million_kes", 1e-6)},
        {"rent": ("Fixed cost TEUR", 0.001)},
        {"rent": ("Site fixed cost (MM USD)", 1e-6), "rate": ("Unit cost (cents)", 100)},
        {"demand": ("Demand (10^3 kWh)", 0.001), "rate": ("$/MWh", 1000)},
        {"rate": ("Price per dozen", 12)},
        {
            "demand": ("Monthly demand", 1),
            "capacity": ("Capacity per year", 12),
            "rent": ("Fixed cost p.a.", 12),
        },
        {
            "demand": ("Demand (m³)", 1),
            "capacity": ("Capacity (litres)", 1000),
            "rate": ("Cost/hl", 0.1),
        },
    ],
)
def test_units_are_converted(columns):
    assert solve(in_units(**columns), "--strict")["cost"] == pytest.approx(BOTH)


def test_cells_may_have_their_own_units():
    tables = {
        "customers": 'name,demand\ncity,30 t\nvillage,"10,000 kg"',
        "facilities": "name,fixed_cost\nEast,€0.1k\nWest,120 EUR",
    }
    assert solve(network('decimal = "."\nunit = "t"', **tables))["cost"] == BEST


def test_a_column_without_a_unit_among_units_that_differ():
    in_units(demand=("Demand (t)", 1), capacity=("Capacity (kg)", 1000))
    (key,) = advice(refusal("solve", "net"))
    assert solve("net", *key)["cost"] == BOTH
    assert solve("net", "--keys", "unit = 'kg'")["cost"] == 220 + 40_000
    in_units(demand=("Weekly demand", 1), capacity=("Daily capacity", 1 / 7))
    assert solve("net", *advice(refusal("solve", "net"))[0])["cost"] == BOTH


@pytest.mark.parametrize(
    ("columns", "factor"),
    [
        (TONNES | {"capacity": ("Capacity (pallets)", 2)}, 0.5),
        ({"demand": ("Demand (tons)", 1), "capacity": ("Capacity (lb)", 2000)}, 1 / 2000),
        ({"rent": ("Fixed cost (USD)", 2), "rate": ("Cost per unit (€)", 2)}, None),
        (TONNES | {"capacity": ("Capacity (bushels)", 40)}, 1 / 40),
        ({"demand": ("Demand (M)", 1e-6)}, 1e6),
    ],
)
def test_what_does_not_convert_needs_a_scale(columns, factor):
    ((flag, key),) = advice(refusal("solve", in_units(**columns)))
    cost = solve("net", flag, key.replace("= X", f"= {factor or 0.5}"))["cost"]
    assert cost == pytest.approx(BOTH if factor else BOTH + 220)


def test_a_scale_and_a_unit_are_never_both_applied():
    rent = ("Fixed cost (thousands)", 0.001)
    assert (
        solve(in_units(rent=rent, settings="columns.facilities.scale.fixed_cost = 1e3"))["cost"]
        == BOTH
    )
    assert "a scale of 2" in refusal(
        "solve", in_units(rent=rent, settings="columns.facilities.scale.fixed_cost = 2")
    )
    assert (
        solve(in_units(settings="[columns.facilities]\nscale = { fixed_cost = 2 }"))["cost"]
        == BOTH + 220
    )


def test_a_multiplier_in_a_title_does_not_say_for_which_columns():
    network(facilities="Rents in thousands\nname,capacity,fixed_cost\nEast,50,0.1\nWest,50,0.12")
    _, rent = advice(refusal("solve", "net"))
    assert solve("net", *rent)["cost"] == BEST


@pytest.mark.parametrize(
    ("sites", "agree"),
    [
        ("name,fixed_cost\nEast,US$100\nWest,$120", True),
        ("name,fixed_cost\nEast,¥100\nWest,¥120", False),
        ("name,fixed_cost,Currency\nEast,100,USD\nWest,120,CAD", False),
    ],
)
def test_currencies_must_agree_across_files(sites, agree):
    network(facilities=sites, lanes=None, unit_costs="USD/t,city,village\nEast,1,\nWest,3,1")
    if agree:
        assert solve("net")["cost"] == BEST
    else:
        assert "USD" in faults("solve", "net")[0]


def test_the_corner_or_title_of_a_matrix_says_what_it_holds():
    for head, scale in [("Cost per unit", 1), ("Freight in EUR per 100 kg\n", 100), ("O/D", None)]:
        east, west, near = (scale, 3 * scale, scale) if scale else (30, 90, 10)
        network(lanes=None, costs=f"{head},city,village\nEast,{east},\nWest,{west},{near}")
        assert solve("net")["cost"] == BEST


def test_a_rate_for_a_truck_is_paid_for_whole_trucks():
    lanes = "from,to,Cost per truck\nEast,city,1\nWest,city,3\nWest,village,1"
    by_size, by_trip = advice(refusal("solve", network(lanes=lanes)))
    assert solve("net", *by_size)["cost"] == 120 + 2 * 3 + 1
    assert (
        solve("net", *by_size, "--scale", "demand=1.1", "--set", "truck_capacity=10")["cost"]
        == 120 + 4 * 3 + 2
    )
    assert (
        solve("net", *by_trip)["cost"] == solve("net", *by_trip, "--sourcing=split")["cost"] == 124
    )
    network(
        "truck_capacity = 20\ncolumns.lanes.cost = 'Tarif per FTL'",
        lanes=lanes.replace("Cost per truck", "Tarif per FTL"),
    )
    assert solve("net")["cost"] == 120 + 2 * 3 + 1
    flows = {"plants": "name\nEast\nWest", "lanes": lanes}
    assert "for each truck" in refusal(
        "solve", write_input("a", "transport", **flows, retailers="name,demand\ncity,3\nvillage,1")
    )
    write_input("a", "transport", **flows, retailers="name,Demand (trucks)\ncity,3\nvillage,1")
    assert solve("a")["cost"] == 4


@pytest.mark.parametrize(
    ("demands", "times"),
    [
        ("demand,demand_sd\nc,100,10", "Lead time (weeks),Review period (days)\nA,200,0.1,2,1"),
        ("demand,demand_sd\nc,100,10", "lead_time,review_period\nA,200,0.1,2 weeks,24:00"),
        (f"Weekly demand,sd\nc,700,{10 * math.sqrt(7)}", "lead_time,review_period\nA,200,0.1,14,1"),
    ],
)
def test_inventory_counts_in_days(demands, times):
    tables = {"customers": f"name,{demands}", "warehouses": f"name,order_cost,holding_cost,{times}"}
    (site,) = solve(write_input("stock", "inventory", **tables, costs=",c\nA,0"))["solution"][
        "warehouses"
    ]
    assert site["reorder_point"] == pytest.approx(100 * 15 + 1.644854 * 10 * math.sqrt(15))


def test_distances_and_durations():
    arcs = "from,to,distance\na,b,{}\nb,c,{}\nc,a,{}"
    for legs, length in [
        (("2 km", "500 m", "1 mile"), 4.109344),
        (("0:20", "1:10:30", "0 days 02:00:00"), 210.5),
    ]:
        trip = write_input("trip", "tour", nodes="name\na\nb\nc", arcs=arcs.format(*legs))
        assert solve(trip)["cost"] == pytest.approx(length)
    places = {
        "facilities": "name,x (km),y (km)\nA,0,0",
        "customers": "name,x (m),y (m)\nc,3000,4000",
    }
    assert solve(network(lanes=None, **places))["cost"] == 5000


def test_results_name_the_currency_and_the_unit(tmp_path):
    result = solve(in_units(**TONNES, settings='currency = "<EUR>"'), "--out", "run.h5")
    assert (result["currency"], result["unit"]) == ("<EUR>", "t")
    package.load("run.h5").report(tmp_path / "run.html")
    assert "Costs are in &lt;EUR&gt;. Quantities are in t." in (tmp_path / "run.html").read_text()
