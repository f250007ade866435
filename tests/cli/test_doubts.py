"""What has several readings is refused, and each piece of advice settles it."""

import json
import shlex
from pathlib import Path

import pytest
from harness import advice, atta, faults, refusal, solve, write, write_input
from two_sites import BEST, CUSTOMERS, LANES, SITES, network


def costs_by_advice(folder, *arguments):
    first = faults("solve", folder, *arguments)[0]
    return [solve(folder, *arguments, *own)["cost"] for own in advice(first)]


def test_an_unread_column_of_numbers_is_mapped_or_ignored():
    sites = "name,Max pallets,fixed_cost\nEast,50,100\nWest,20,120"
    assert costs_by_advice(network(facilities=sites)) == [220 + 30 + 10, BEST]


@pytest.mark.parametrize("heading", ["it's $(x) `y`", "-limit", "a, b", "two\nlines"])
def test_advice_quotes_any_heading(heading):
    network(customers=f'name,demand,"{heading}"\ncity,30,1\nvillage,10,2')
    flag = atta("solve", "net", status=2).stderr.rpartition("give `")[2].rpartition("`")[0]
    assert solve("net", *shlex.split(flag))["cost"] == BEST


@pytest.mark.parametrize("command", ["solve", "check", "export", "sweep", "plan"])
def test_every_command_refuses_what_is_unread_until_it_is_set_aside(command):
    write("today.csv", "customer,facility\ncity,West\nvillage,West")
    write("sweep.toml", 'input = "net"')
    write("plan.toml", 'input = "net"\n[plan]\nperiods = 2')
    arguments = {
        "solve": ["net"],
        "check": ["net", "today.csv"],
        "export": ["net", "--out", "x.lp"],
    }.get(command, [f"{command}.toml"])
    tables = {"customers": "name,demand,tier\ncity,30,1\nvillage,10,2", "rates": "a\n1"}
    network(**tables)
    flags = [word for line in faults(command, *arguments) for word in advice(line)[-1]]
    assert flags == ["--ignore", "tier", "--ignore", "rates.csv"]
    atta(command, *arguments, *flags, "--strict")
    atta(command, *arguments, "--ignore", "rates,customers.tier")
    network('ignore = ["rates.csv"]\n[columns.customers]\nignore = ["tier"]', **tables)
    atta(command, *arguments, "--strict")


def test_descriptions_leftovers_and_results_never_stop_a_run():
    customers = (
        "No.,name,demand,ZIP,Tel,Segment,Since,\n"
        "1,city,30,89073,5551234,A1,2019-04-01,\n2,village,10,01067,5554321,M2,2020-01-31,see above"
    )
    network(customers=customers, notes="a,b\n1,2", todo="Ask about the rent\nThen run again")
    write("net/out.txt", "cost 220\nbound 220")
    for results in ("net", "net/plan.xlsx", "net"):
        assert solve("net", "--strict", "--tables", results)["cost"] == BEST


def test_one_refusal_lists_every_fault():
    network(
        facilities="name,capacity,fixed_cost,rent\nEast,many,100,1\nWest,50,-1,2",
        customers=CUSTOMERS + "city,\n",
        lanes=LANES + "Wset,city,1\nEast,village,tbd",
        rates="a,b\n1,2",
    )
    said = "\n".join(faults("solve", "net"))
    for place in (
        "facilities.csv, line 2, column 2 (capacity): 'many'",
        "facilities.csv, line 3, column 3 (fixed_cost): -1",
        "facilities.csv, line 1, column 4 (rent)",
        "customers.csv, line 4, column 1 (name): 'city' is already on line 2",
        "customers.csv, line 4, column 2 (demand): the cell is empty",
        "lanes.csv, line 5, column 1 (facility): 'Wset' is not in facilities.csv; did you mean",
        "lanes.csv, line 6, column 3 (unit_cost): 'tbd'",
        "the file rates.csv",
    ):
        assert place in said


def test_a_table_that_cannot_be_read_hides_no_fault_of_the_others():
    network(customers="Kunde,demand\ncity,30", facilities=SITES.replace("120", "dear"))
    first, second, _ = faults("solve", "net")
    assert 'columns.customers.name = "Kunde"' in first
    assert "'dear'" in second


def test_many_faults_of_a_kind_are_counted():
    said = faults("solve", network(customers=CUSTOMERS + "".join(f"c{i},x\n" for i in range(500))))
    assert said[10:] == ["  and 490 more in demand of customers.csv"]


def test_the_advice_for_unknown_headings_names_each():
    network(lanes=LANES.replace("facility,customer,unit_cost", "InputID,TargetID,Distance"))
    keys = [word for line in faults("solve", "net") for own in advice(line) for word in own]
    assert solve("net", *keys)["cost"] == BEST
    network(
        "[columns.lanes]\nfrom = 'A'\nto = 'B'", lanes="A,B" + LANES[len("facility,customer") :]
    )
    assert solve("net")["cost"] == BEST


def test_a_table_of_another_name_is_offered():
    assert costs_by_advice(network(customers=None, shops_2030=CUSTOMERS)) == [BEST]
    places = {"facilities": "name,x,y\nEast,0,0", "customers": "name,x,y,demand\ncity,3,4,1"}
    network(**places, lanes=None, distances_km=",city\nEast,7")
    assert costs_by_advice("net") == [7, 5]


def test_two_headings_for_one_column_are_not_guessed():
    network(customers="name,Demand (t),Demand (pallets)\ncity,30,3\nvillage,10,1")
    first, second, _ = faults("solve", "net")
    assert solve("net", *advice(first)[0], *advice(second)[1])["cost"] == BEST


@pytest.mark.parametrize(
    "tables",
    [
        {"lanes": "from,to,unit_cost,min_quantity\nP,D,1,5\nD,R,2,"},
        {"distributors": "name,supply\nD,9"},
        {"plants": "name,product\nP,beer", "retailers": "name,product,demand\nR,water,4"},
    ],
)
def test_what_needs_a_larger_model_is_refused(tables):
    given = {"plants": "name\nP", "distributors": "name\nD", "retailers": "name,demand\nR,4"}
    given |= {"lanes": "from,to,unit_cost\nP,D,1\nD,R,2"} | tables
    assert "'network'" in refusal("solve", write_input("flows", "transport", **given))
    assert costs_by_advice("flows") == [12]


def test_an_opening_cost_is_in_doubt_only_over_several_periods():
    sites = {"facilities": "name,Opening cost\nA,0\nB,100", "customers": "name\nc"}
    assert solve(network(**sites, lanes="from,to,cost\nA,c,50\nB,c,10"))["cost"] == 50
    write("plan.toml", 'input = "net"\n[plan]\nperiods = 5\ninitial_open = ["A"]')
    plans = [
        atta("plan", "plan.toml", "--json", *own) for own in advice(refusal("plan", "plan.toml"))
    ]
    assert [json.loads(own.stdout)["expected_cost"] for own in plans] == [100 + 5 * 10, 5 * 50]


def test_a_column_of_words_that_would_force_sites_open():
    network(facilities="name,fixed_cost,Must open\nEast,100,yes\nWest,120,no")
    assert "'status'" in refusal("solve", "net")
    assert costs_by_advice("net") == [BEST]


def test_a_total_that_does_not_add_up():
    tables = {"customers": CUSTOMERS + "Total,45", "lanes": LANES + "East,Total,0"}
    assert costs_by_advice(network(**tables)) == [BEST + 100]


def test_a_customer_without_lanes_may_be_a_slip():
    network("unit_price = 9\npenalty_factor = 1", customers=CUSTOMERS + "vilage,5")
    assert "did you mean 'village'" in refusal("solve", "net")
    assert costs_by_advice("net") == [BEST + 5 * 9]


TOWNS = [(52.52, 13.41), (53.55, 9.99), (48.14, 11.58), (50.94, 6.96), (50.11, 8.68), (51.3, 12.37)]


def trip(header, last):
    rows = "".join(f"n{i},{a},{b}\n" for i, (a, b) in enumerate([*TOWNS, last]))
    return write_input("trip", "tour", nodes=f"name,{header}\n{rows}")


@pytest.mark.parametrize(
    ("last", "said"), [((9.18, 48.78), "swapped"), ((-48.78, 9.18), "sign"), ((0, 0), "missing")]
)
def test_a_far_place_that_a_slip_explains(last, said):
    assert said in refusal("solve", trip("lat,lon", last))
    assert costs_by_advice("trip")[0] > 9000
    solve(trip("lat,lon", (1.35, 103.82)))


def test_x_and_y_that_look_like_degrees():
    on_globe = solve(trip("lat,lon", (48.78, 9.18)))["cost"]
    as_degrees, on_plane = costs_by_advice(trip("y,x", (48.78, 9.18)))
    assert as_degrees == on_globe
    assert on_plane < 30


def test_the_average_scenario_is_not_doubted_again():
    sites = "name,x,y\nA,10.01,60.01\nB,11.01,61.01"
    network("plane = true", facilities=sites, customers="name,x,y\nc,10.51,60.01", lanes=None)
    write("design.toml", 'input = "net"\ndesign = { samples = 3, noise = 0.1 }')
    atta("design", "design.toml", "--iterations", 1, "--strict")


def test_the_encoding_settles_a_code_page():
    network(lanes="from,to,unit_cost\nŁódź,city,1\nŁódź,village,1")
    Path("net/facilities.csv").write_bytes("name\nŁódź".encode("cp1250"))
    result = solve("net", "--keys", 'encoding = "windows-1250"')
    assert result["solution"]["assignment"] == ["Łódź"] * 2
    assert "no encoding 'klingon'" in refusal("solve", "net", "--keys", "encoding = 'klingon'")


def test_merging_reads_the_input_as_the_shards_did():
    network(rates="a,b\n1,2")
    write("study.toml", 'input = "net"\nregret = true\n[vary]\n"scale.demand" = [1, 1.2]')
    for shard in range(2):
        atta("sweep", "study.toml", "--ignore=rates", f"--shard={shard}/2", f"--out={shard}.h5")
    assert "warning" not in atta("merge", "0.h5", "1.h5", "--out", "all.h5").stderr
