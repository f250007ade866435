"""Networks. Expected costs are by arithmetic, or by CBC on a model that is written without atta."""

import json
import re
import subprocess
from pathlib import Path

import pytest
from harness import EXAMPLES, atta, lp_optimum, refusal, solve, table, write, write_input
from network_model import CompanyModel
from network_shapes import company

# A plant, a depot and a shop in a row: 10 units cost 1 + 2 + 3 each.
CHAIN = {
    "sites": "name,kind\nP,plant\nD,depot",
    "customers": "name\nshop",
    "demand": "customer,quantity\nshop,10",
    "supply": "site,unit_cost\nP,1",
    "lanes": "from,to,unit_cost\nP,D,2\nD,shop,3",
}
SEASONS = "customer,period,quantity\nshop,1,10\nshop,2,30"
MIDDLING = ("--depots", 8, "--customers", 40, "--products", 3, "--periods", 3)


def chain(settings="", **tables):
    return write_input("net", "network", settings, **CHAIN | tables)


@pytest.mark.parametrize("seed", range(60))
def test_random_mixes_of_all_rules_reach_and_prove_the_optimum(seed):
    drawn = company(seed, small=True)
    folder = drawn.write(Path("net"))
    model = write("model.lp", CompanyModel(drawn).text())
    log = subprocess.run(["cbc", model, "solve"], capture_output=True, text=True, check=True).stdout
    if not (found := re.search(r"Objective value:\s+(\S+)", log)):
        assert "infeasible" in log
        assert solve(folder, status=3)["status"] == "infeasible"
        return
    result = solve(folder, "--iterations", 500)
    assert (result["status"], result["cost"]) == ("optimal", pytest.approx(float(found[1])))
    checked = atta("check", folder, write("result.json", json.dumps(result)), "--json")
    assert json.loads(checked.stdout)["cost"] == pytest.approx(result["cost"])
    exported = f"exported.{('lp', 'mps')[seed % 2]}"
    atta("export", folder, "--out", exported)
    assert lp_optimum(exported) == pytest.approx(result["cost"])


@pytest.mark.parametrize(
    ("tables", "cost"),
    [
        ({}, 60),
        # Lanes count in weight, and supplies in units.
        (
            {
                "products": "name,weight\nlead,4",
                "demand": "customer,product,quantity\nshop,lead,10",
            },
            10 * (1 + 4 * 5),
        ),
        # Ten of the second period's units are made early, and wait at the depot.
        (
            {
                "sites": "name,make_capacity,holding_cost,fixed_cost\nP,20,,0\nD,,0.5,7",
                "demand": SEASONS,
            },
            40 * 6 + 10 * 0.5 + 2 * 7,
        ),
        # One set-up and the stock cost less than two set-ups.
        (
            {
                "sites": "name,holding_cost\nP,1\nD,",
                "demand": SEASONS,
                "supply": "site,unit_cost,setup_cost\nP,1,50",
            },
            40 * 6 + 50 + 30,
        ),
        ({"lanes": "from,to,unit_cost,load_size\nP,D,2,4\nD,shop,3,"}, 10 + 3 * 4 * 2 + 30),
        ({"lanes": "from,to,Truck size,Cost per truck,cost\nP,D,4,7,2\nD,shop,,,3"}, 60 + 3 * 7),
        # The cheap mode asks for 12, and the two that are over stay in stock.
        (
            {
                "sites": "name,holding_cost\nP,\nD,1",
                "lanes": "from,to,mode,unit_cost,min_flow\nP,D,van,2,\nP,D,rail,1,12\nD,shop,,3,",
            },
            12 * 2 + 2 + 30,
        ),
        # Nothing arrives in the first period.
        (
            {
                "demand": "customer,period,quantity,unmet_cost\nshop,1,10,99\nshop,2,30,99",
                "lanes": "from,to,unit_cost,lead_time\nP,D,2,1\nD,shop,3,0",
            },
            10 * 99 + 30 * 6,
        ),
        (
            {
                "demand": "customer,product,quantity\nshop,bread,10",
                "recipes": "product,component,quantity\nbread,flour,0.5",
                "supply": "site,product,unit_cost\nP,flour,8\nD,bread,1",
            },
            5 * (8 + 2) + 10 * (1 + 3),
        ),
        (
            {
                "sites": "name,kind\nP,plant\nQ,plant\nD,depot",
                "supply": "site,unit_cost\nP,1\nQ,4",
                "lanes": "from,to,unit_cost\nplant,D,2\nD,customer,3",
                "limits": "from,to,max_share,each\nplant,D,0.7,from",
            },
            60 + 3 * 3,
        ),
    ],
)
def test_each_rule_costs_what_arithmetic_says(tables, cost):
    result = solve(chain(**tables))
    assert (result["status"], result["cost"]) == ("optimal", pytest.approx(cost))


def test_emissions_are_reported_priced_and_capped():
    lanes = "from,to,mode,unit_cost,distance,emissions\nP,D,road,2,10,1\nP,D,rail,4,10,0.2\n"
    tables = {"lanes": lanes + "D,shop,,3,,"}
    assert solve(chain(**tables))["solution"]["emissions"] == 100
    priced = solve(chain("parameters.emission_price = 0.5", **tables))
    assert (priced["cost"], priced["solution"]["emissions"]) == (80 + 0.5 * 20, 20)
    assert solve(chain("parameters.max_emissions = 60", **tables))["cost"] == pytest.approx(70)


def test_losing_a_products_only_plant_leaves_its_demand_unserved():
    chain(
        sites="name,status\nP,\nQ,closed\nD,",
        supply="site,product,unit_cost\nP,beer,1\nQ,water,1",
        demand="customer,product,quantity,unmet_cost\nshop,beer,10,50\nshop,water,30,50",
        lanes=CHAIN["lanes"] + "\nQ,D,2",
    )
    result = solve("net")
    assert result["cost"] == 60 + 30 * 50
    assert [(own["product"], own["quantity"]) for own in result["solution"]["unmet"]] == [
        ("water", 30)
    ]


def test_infeasible_names_the_product_the_period_and_the_rule():
    chain(
        sites="name,make_capacity\nP,20\nD,",
        demand="customer,product,period,quantity\nshop,tea,May,10\nshop,tea,June,30",
    )
    reason = solve("net", status=3)["reason"]
    assert all(word in reason for word in ("'tea'", "June", "make_capacity", "'P'"))
    assert "May" not in reason


def test_check_names_what_a_plan_of_ones_own_breaks():
    chain(sites="name,capacity\nP,\nD,8", lanes=CHAIN["lanes"] + "\nP,shop,9")
    flows = write("today.csv", "from,to,quantity\nP,D,10\nD,shop,10")
    assert re.search("'D'.*capacity|capacity.*'D'", atta("check", "net", flows, status=3).stdout)
    write(flows, "from,to,quantity\nP,shop,10")
    result = solve("net", "--baseline", flows)
    assert (result["cost"], result["baseline"]["cost"]) == (8 * 6 + 2 * 10, 100)


def test_scenarios_choose_rows_by_the_columns_of_their_products_and_customers():
    chain(
        products="name,range\ntea,hot\nice,cold",
        demand="customer,product,quantity\nshop,tea,10\nshop,ice,1",
    )
    assert solve("net", "--scale", "demand[range=hot]=2")["cost"] == 21 * 6
    assert solve("net", "--scale", "demand[product=ice]=3")["cost"] == 13 * 6
    assert solve("net", "--scale", "transport_cost=2")["cost"] == 11 * 11


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        ({"lanes": "from,to,unit_cost\nP,depot,2\nplant,D,4\nD,shop,3"}, "P.*D"),
        ({"lanes": "from,to,cost_per_distance\nP,D,2\nD,shop,3"}, "distance"),
        ({"demand": "customer,quantity\nshp,10"}, "'shp'"),
        ({"demand": "customer,quantity"}, "no rows"),
        ({"lanes": "from,to,cost_per_load\nP,D,2\nD,shop,3"}, "load_size"),
        (
            {
                "demand": "customer,product,quantity\nshop,hen,1",
                "recipes": "product,component,quantity\nhen,egg,1\negg,hen,1",
            },
            "hen|egg",
        ),
    ],
)
def test_tables_that_contradict_or_lack_something_are_refused(tables, said):
    assert re.search(said, refusal("solve", chain(**tables)))


def test_a_network_past_the_limits_is_refused():
    sites = "name,kind\n" + "".join(f"S{i},depot\n" for i in range(4000))
    chain(sites=sites, supply="site\nS0", lanes="from,to\ndepot,depot\ndepot,customer")
    assert "10,000,000" in refusal("solve", "net").replace("10000000", "10,000,000")


def test_millions_of_split_flows_get_a_checked_plan_that_splits_customers():
    shape = ("--depots", 40, "--customers", 600, "--products", 10, "--periods", 12)
    atta("generate", "network", *shape, "--out", "net")
    result = solve("net", "--iterations", 1)
    checked = atta("check", "net", write("result.json", json.dumps(result)), "--json")
    assert json.loads(checked.stdout)["cost"] == pytest.approx(result["cost"])
    assert result["bound"] < result["cost"]
    routes = {(own["from"], own["to"]) for own in result["solution"]["flows"]}
    assert sum(to.startswith("C") for _, to in routes) > 600


def test_a_distribution_stated_as_a_network_has_its_optimum():
    atta("export", EXAMPLES / "transport", "--out", "model.lp")
    solve(EXAMPLES / "transport", "--iterations", 1, "--out", "given.h5")
    plants, depots, shops, lanes = (
        table("given.h5", f"instance/{name}")
        for name in ("plants", "distributors", "retailers", "lanes")
    )
    sites = "name,capacity,fixed_cost\n" + "".join(f"{name},,0\n" for name in plants["name"])
    write_input(
        "net",
        "network",
        sites=sites + depots[["name", "capacity", "fixed_cost"]].to_csv(index=False, header=False),
        supply=plants[["name", "supply"]].to_csv(index=False, header=["site", "capacity"]),
        customers=shops["name"].to_csv(index=False),
        demand=shops[["name", "demand"]].to_csv(index=False, header=["customer", "quantity"]),
        lanes=lanes[["from", "to", "unit_cost", "fixed_cost"]].to_csv(index=False),
    )
    assert solve("net", "--iterations", 300)["cost"] == pytest.approx(lp_optimum("model.lp"))


@pytest.mark.parametrize(
    "rules", [("--sourcing", "single", "--service", "on"), ("--recipes", "on")]
)
def test_a_search_repeats_on_any_threads_and_after_a_checkpoint(rules):
    atta("generate", "network", *MIDDLING, *rules, "--out", "net")
    straight = solve("net", "--iterations", 3, "--threads", 1)
    assert straight["bound"] <= straight["cost"] < 1.1 * straight["bound"]
    saving = ("--checkpoint", "run.ckpt", "--resume", "--threads", 2)
    solve("net", "--iterations", 2, *saving)
    resumed = solve("net", "--iterations", 3, *saving)
    assert resumed["solution"] == straight["solution"]


def test_ranks_trade_plans_and_a_start_is_kept():
    atta("generate", "network", *MIDDLING, "--sourcing", "single", "--out", "net")
    first = solve("net", "--iterations", 2, "--threads", 1, "--tables", "plan", ranks=2)
    assert solve("net", "--iterations", 1, "--seed", 5, "--start", "plan")["cost"] <= first["cost"]


def two_depots():
    """A costs 20 + 6 a unit, and B 50 + 4, so B is better from 15 units on."""
    lanes = "from,to,unit_cost\nP,depot,2\nA,shop,3\nB,shop,1"
    sites = "name,kind,fixed_cost\nP,plant,0\nA,depot,10\nB,depot,25"
    return chain(sites=sites, lanes=lanes, demand="customer,period,quantity\nshop,1,5\nshop,2,5")


def test_a_sweep_costs_each_design_in_each_scenario():
    two_depots()
    write(
        "s.toml",
        'input = "net"\ncooperate = true\nsolver.iterations = 5\nvary.scale.demand = [1, 3]',
    )
    runs = json.loads(atta("sweep", "s.toml", "--out", "s.h5", "--json").stdout)["runs"]
    assert [run["cost"] for run in runs] == [20 + 60, 50 + 120]
    assert sorted(table("s.h5", "regret").regret) == [0, 0, 90 - 80, 200 - 170]


def test_the_costs_to_serve_add_up_to_the_cost():
    result = solve(EXAMPLES / "network", "--iterations", 1, "--out", "run.h5")
    served = table("run.h5", "solutions/0/cost_to_serve")
    assert served.cost.sum() == pytest.approx(result["cost"])


def test_a_customer_too_large_for_any_one_site_is_named():
    sites = "name,kind,capacity\nP,plant,\nA,depot,8\nB,depot,9"
    lanes = "from,to,unit_cost\nP,depot,2\ndepot,shop,3"
    folder = chain(sites=sites, lanes=lanes, customers="name,sourcing\nshop,single", demand=SEASONS)
    reason = solve(folder, status=3)["reason"]
    assert "customer 'shop' has the capacity for its weight of 30 in a period" in reason


def test_many_single_sources_are_packed_into_tight_depots():
    """Sizes 1 to 120 add up to 7,260, which fills three depots of 2,420 exactly."""
    shops = range(1, 121)
    folder = chain(
        sites="name,kind,capacity\nP,plant,\nA,depot,2420\nB,depot,2420\nC,depot,2420",
        customers="name,sourcing\n" + "\n".join(f"s{k},single" for k in shops),
        demand="customer,period,quantity\n"
        + "\n".join(f"s{k},{period},{k}" for k in shops for period in range(1, 5)),
        lanes="from,to,unit_cost\nP,depot,0\nA,customer,1\nB,customer,2\nC,customer,3",
    )
    assert solve(folder, "--iterations", 5)["cost"] == 4 * 2420 * (2 + 3 + 4)
