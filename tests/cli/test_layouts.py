"""Tables as textbooks, spreadsheets and pandas lay them out."""

import itertools
import random

import pytest
from harness import advice, faults, refusal, solve, write, write_input
from two_sites import BEST, CUSTOMERS, LANES, SITES, network

TEXTBOOK = ",X,Y,Z,,Supply\nNorth,2,7,9,,200\nSouth,8,3,2,,200\n,,,,,400\nDemand,120,80,150,350,"
TURNED = "to,North,South,Demand\nX,2,8,120\nY,7,3,80\nZ,9,2,150\nCapacity,200,200"
# South holds only 200 of the 230 that it is cheaper for.
TEXTBOOK_COST = 120 * 2 + 150 * 2 + 50 * 3 + 30 * 7


@pytest.mark.parametrize("matrix", [TEXTBOOK, TURNED])
def test_margins_give_the_places_or_agree_with_them(matrix):
    assert solve(write("table.csv", matrix), "--problem", "transport")["cost"] == TEXTBOOK_COST
    places = {
        "plants": "name,supply\nNorth,200\nSouth,200",
        "retailers": ",X,Y,Z\nDemand,120,80,150",
    }
    assert solve(write_input("a", "transport", costs=matrix, **places))["cost"] == TEXTBOOK_COST
    write("a/plants.csv", "name\nNorth\nSouth")
    (flag,) = advice(refusal("solve", "a"))
    assert solve("a", *flag)["cost"] == 120 * 2 + 150 * 2 + 80 * 3


def test_a_margin_of_totals_is_no_supply_until_it_is_said_to_be():
    write_input("a", "transport", costs=TEXTBOOK.replace("Supply", "Total"))
    assert solve("a", *advice(refusal("solve", "a"))[0])["cost"] == TEXTBOOK_COST


def test_one_matrix_can_be_a_whole_location_problem():
    matrix = "Cost per unit,city,village,Fixed cost\nEast,1,,100\nWest,3,1,120\nDemand,30,10"
    assert (
        solve(write_input("a", "location", costs=matrix + "\n\nSource: the ledger"))["cost"] == BEST
    )


@pytest.mark.parametrize(
    "customers",
    [
        CUSTOMERS + "Total demand,40\nAverage,20",
        CUSTOMERS + ",40",
        "name,demand\nTotal,40\ncity,30\nNorth total,30\nvillage,10\nSouth total,10",
        CUSTOMERS + "\nNotes\n1. From the ledger",
        CUSTOMERS + "\nPrepared by,the planners\n(provisional)",
    ],
)
def test_totals_and_notes_are_no_customers(customers):
    assert solve(network(customers=customers))["cost"] == BEST


@pytest.mark.parametrize(
    "matrix", ["a,b,c\n0,3,9\n9,0,4\n5,9,0", '"a","b","c"\n"a",0,3,9\n"b",9,0,4\n"c",5,9,0']
)
def test_a_square_may_lack_its_corner_or_the_names_of_its_rows(matrix):
    assert solve(write_input("a", "tour", arcs=matrix))["cost"] == 12
    assert solve(write_input("a", "tour", nodes="name\nc\nb\na", arcs=matrix))["cost"] == 12


def test_a_name_that_starts_like_a_note_is_a_name_beside_its_numbers():
    places = {
        "plants": "name,supply\nA,1\nSource - B,5",
        "retailers": "name,demand\nr,4\nSource - the ledger",
    }
    assert (
        solve(write_input("a", "transport", **places, costs=",r\nA,1\nSource - B,2"))["cost"] == 7
    )


def test_the_first_row_of_bare_numbers_is_not_taken_for_names():
    assert "needs names" in refusal("solve", write_input("a", "tour", arcs="0,3,5\n3,0,4\n5,4,0"))


def test_tables_that_share_a_sheet_are_reached_by_their_ranges():
    write_input(
        "a",
        "location",
        facilities=f'"Our\nsites"\n{SITES}\nOur customers\n{CUSTOMERS}',
        lanes=LANES,
    )
    absent, stacked, _ = faults("solve", "a")
    keys = [*advice(absent), advice(stacked)[0]]
    assert keys[1:] == [
        ["--keys", 'columns.customers.range = "A7:B9"'],
        ["--keys", 'columns.facilities.range = "A2:C4"'],
    ]
    assert solve("a", *itertools.chain(*keys))["cost"] == BEST


@pytest.mark.parametrize("first", ["Depot,capacity", "Depot,capacity,fixed_cost,status"])
def test_of_stacked_tables_none_is_taken_for_a_title(first):
    network(facilities=f"Closed\n{first}\nNorth,5\n\nOn offer\n{SITES}")
    assert solve("net", *advice(refusal("solve", "net"))[1])["cost"] == BEST


def test_range_from_and_transpose():
    data = "junk,1,2,3\n,,city,village,9\n,East,1,,9\n,West,3,1,9\n4,5,6,7"
    network(
        '[columns.unit_costs]\nfrom = "Data 2030.csv"\nrange = "$B$2:$D$4"',
        lanes=None,
        **{"Data 2030": data},
    )
    assert solve("net")["cost"] == BEST
    towns = {"facilities": "name\na\nb", "customers": "name,demand\na,0\nb,1", "lanes": None}
    network(
        "[columns.facilities]\nrange = 'A1:A2'",
        **towns | {"customers": "name\na\nb"},
        distances=",a,b\na,0,5\nb,7,0",
    )
    assert solve("net")["cost"] == 5
    assert solve("net", "--keys", "columns.distances.transpose = true")["cost"] == 7
    assert "must look like" in refusal("solve", "net", "--keys", "columns.distances.range = 'B'")


def test_from_is_still_a_heading_of_lanes():
    places = {"plants": "name\nP", "retailers": "name,demand\nR,4"}
    write_input(
        "a", "transport", "columns.lanes.from = 'Plants'", **places, lanes="Plants,to,cost\nP,R,2"
    )
    assert solve("a")["cost"] == 8


def test_rows_go_by_their_ids_too():
    sites = "ID,Name,fixed_cost\n1,East,100\n2,West,120"
    lanes = "from,to,unit_cost,mode\n1,11,1,road\n2,11.0,3,rail\nWEST,12,1,road"
    network(facilities=sites, customers="Store ID,Name,demand\n11,Ely,30\n12,Ely,10", lanes=lanes)
    solution = solve("net")["solution"]
    assert (solution["customers"], solution["assignment"]) == (["11", "12"], ["West"] * 2)
    assert solve("net", "--scale", "lanes.unit_cost[mode=rail]=0.5")["cost"] == BEST - 45


def test_what_pandas_writes():
    pivot = ",cost,cost,cost\nto,city,village,All\nfrom,,,\nEast,1.0,,1\nWest,3.0,1.0,4\nAll,4,1,5"
    sites = "Unnamed: 0,fixed_cost\nEast,100\nWest,120"
    assert (
        solve(
            network(
                lanes=None,
                unit_costs=pivot,
                facilities=sites,
                customers=",name,demand\n0,city,30\n1,village,10",
            )
        )["cost"]
        == BEST
    )


def test_a_site_and_a_customer_in_one_town():
    places = {
        "plants": "name\nWorks",
        "distributors": "name,fixed_cost\nHull,5",
        "retailers": "name,demand\nHull,10\nYork,1",
    }
    outbound = ",Hull,York\nHull,1,6"
    write_input("a", "transport", **places, unit_costs=outbound + "\nWorks,2,")
    assert "inbound_costs.csv" in refusal("solve", "a")
    write_input("a", "transport", unit_costs=outbound, inbound_costs=",Hull\nWorks,2")
    assert solve("a")["cost"] == 5 + 11 * 2 + 10 + 6
    # By distance, the plant reaches both of Hull's places.
    write_input("b", "transport", **places, distances=",Hull,York\nWorks,2,20\nHull,,6")
    assert solve("b")["cost"] == 10 * 2 + 5 + 2 + 6


def test_distances_beside_lanes_and_as_a_list():
    places = {"facilities": "name,x,y\nA,0,0\nB,10,0", "customers": "name,x,y\nc,1,0"}
    for roads in (",c\nA,100\nB,12", "from,to,km\nA,c,100\nB,c,12"):
        assert solve(network(**places, lanes=None, distances=roads))["cost"] == 12
        network("max_distance = 50", **places, lanes="from,to,cost\nA,c,5\nB,c,20", distances=roads)
        assert solve("net")["cost"] == 20
    flows = {"plants": "name\nA\nB", "retailers": "name,demand\nc,2", "distances": roads}
    write_input(
        "a", "transport", "cost_per_distance = 1", **flows, lanes="from,to,cost\nA,c,5\nB,c,20"
    )
    assert solve("a")["cost"] == 2 * 32


def forms_of_half(towns, distance):
    pairs = list(itertools.combinations(towns, 2))

    def matrix(is_given):
        rows = [[a, *(str(distance[a, b]) if is_given(a, b) else "" for b in towns)] for a in towns]
        return "\n".join(map(",".join, [["", *towns], *rows]))

    def listed(given):
        return "\n".join(["from,to,distance", *given])

    return [
        matrix(lambda a, b: a < b),
        matrix(lambda a, b: a > b),
        listed(f"{a},{b},{distance[a, b]}" for a, b in pairs),
        listed(f"{a},{b},{distance[a, b] if a > b else ''}" for a in towns for b in towns),
    ]


@pytest.mark.parametrize("problem", ["tour", "location", "some sites", "transport"])
def test_half_a_table_of_distances_means_the_same_in_every_problem(problem):
    draw = random.Random(problem)
    towns = list("abcde")
    distance = {(a, a): 0 for a in towns}
    for a, b in itertools.combinations(towns, 2):
        distance[a, b] = distance[b, a] = draw.randrange(20, 40)
    sites = towns if problem == "location" else ["b", "d"]
    names = "\n".join(["name", *sites])
    customers = "\n".join(["name,demand", *(f"{town},1" for town in towns)])
    if problem == "tour":
        tables = {}
        best = min(
            sum(map(distance.get, zip(own, own[1:] + own[:1], strict=True)))
            for own in itertools.permutations(towns)
        )
    else:
        keys = ("plants", "retailers") if problem == "transport" else ("facilities", "customers")
        tables = dict(zip(keys, (names, customers), strict=True))
        best = min(
            sum(min(distance[site, town] for site in own) for town in towns)
            for own in itertools.combinations(sites, 2)
        )
    for form in forms_of_half(towns, distance):
        if problem == "tour":
            write_input("a", "tour", nodes="\n".join(["name", *towns]), distances=form)
        else:
            write_input(
                "a",
                problem.replace("some sites", "location"),
                "max_open = 2",
                **tables,
                distances=form,
            )
        assert solve("a", *advice(refusal("solve", "a"))[0])["cost"] == best, form
