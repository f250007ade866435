"""Workbooks from two independent writers, and ours through an independent reader."""

import datetime
import json
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
import xlsxwriter
from harness import EXAMPLES, PROBLEMS, advice, atta, faults, refusal, solve, write, write_input

KEYS = [["problem", "location"]]
SITES = [["name", "capacity", "fixed_cost"], [101, 50, 100], [102, 50, 120]]
CUSTOMERS = [["name", "demand"], ["city", 30], ["village", 10]]
COSTS = [[None, "city", "village"], [101, 1, None], [102, 3, 1]]
# 102 alone: 120 + 3 * 30 + 10.
BEST = 220


def book(path="net.xlsx", edit=lambda workbook: None, **sheets):
    given = {"problem": KEYS, "facilities": SITES, "customers": CUSTOMERS, "unit_costs": COSTS}
    workbook = openpyxl.Workbook()
    for name, rows in (given | sheets).items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    edit(workbook)
    workbook.save(path)
    return path


def rewritten(part, change, source=None):
    with (
        zipfile.ZipFile(source or book("whole.xlsx")) as old,
        zipfile.ZipFile("changed.xlsx", "w", 8, 1, 1) as new,
    ):
        for name in old.namelist():
            with new.open(name, "w") as file:
                file.writelines(change(old.read(name)) if name == part else [old.read(name)])
    return "changed.xlsx"


def replacing(old, new):
    return lambda xml: [xml.replace(old, new)]


def test_titles_gaps_formulas_and_runs_of_text():
    with xlsxwriter.Workbook("net.xlsx") as workbook:
        bold = workbook.add_format({"bold": True})
        keys = workbook.add_worksheet("Problem")
        rows = [["Settings"], ["Key", "Value"], *KEYS, ["Max open", 1, "one is enough"]]
        for row, cells in enumerate([*rows, ["columns.customers.demand", 2030]]):
            keys.write_row(row, 0, cells)
        sites = workbook.add_worksheet("Facilities")
        sites.merge_range("B1:D1", "Our depots")
        sites.write_row("B3", ["Depot", "Capacity (t)", "fixed_cost", "Notes"])
        sites.merge_range("C4:C6", 50, bold)
        sites.write_column("B4", [101, None, "102"])
        sites.write("D4", 100, workbook.add_format({"num_format": '#,##0.00 "days" [$€-407]'}))
        sites.write_formula("D6", "=D4*1.2", None, 120)
        sites.write_formula("E6", "=1/0", None, "#DIV/0!")
        customers = workbook.add_worksheet("Customers")
        customers.write_row("A1", ["name", 2030])
        customers.write_rich_string("A2", "ci", bold, "ty")
        customers.write_formula("A3", '="vil"&"lage"', None, "village")
        customers.write_column("B2", [30, "10"])
        costs = workbook.add_worksheet("Unit costs")
        for row, cells in enumerate(COSTS):
            costs.write_row(row + 1, 1, cells)
        workbook.add_worksheet("Sheet5")
        workbook.add_worksheet("Read me").write("A1", "For the board")
    result = solve("net.xlsx", "--strict")
    assert (result["cost"], result["solution"]["assignment"]) == (BEST, ["102", "102"])


def test_a_stored_number_is_never_ambiguous():
    sites = [SITES[0], [101, "50,5", 100], [102, 50, 120.125]]
    assert solve(book(facilities=sites))["cost"] == BEST + 0.125
    assert "ambiguous" in refusal("solve", book(facilities=[*SITES[:2], [102, 50, "1.200"]]))


@pytest.mark.parametrize(
    ("value", "said"),
    [("#N/A", "error #N/A"), ("=1+1", "never calculated"), (datetime.date(2030, 5, 1), "a date")],
)
def test_a_cell_without_a_usable_value_is_refused_by_its_place(value, said):
    line = refusal("solve", book(facilities=[*SITES[:2], [102, value, 120]]))
    assert "net.xlsx, sheet facilities, row 3, column B (capacity)" in line
    assert said in line


def test_a_formula_that_its_writer_could_not_calculate_is_not_zero():
    with xlsxwriter.Workbook("net.xlsx") as workbook:
        sites = [*SITES[:2], [102, 50, "=C2*1.2"]]
        given = {"problem": KEYS, "facilities": sites, "customers": CUSTOMERS, "unit_costs": COSTS}
        for name, rows in given.items():
            sheet = workbook.add_worksheet(name)
            for row, cells in enumerate(rows):
                sheet.write_row(row, 0, cells)
    line = refusal("solve", "net.xlsx")
    assert "row 3, column C (fixed_cost)" in line
    assert "never calculated" in line
    # A spreadsheet that has calculated a 0 no longer asks for a calculation.
    calculated = rewritten("xl/workbook.xml", replacing(b'fullCalcOnLoad="1"', b""), "net.xlsx")
    assert solve(calculated)["cost"] == BEST - 120


@pytest.mark.parametrize("rate", [2, "2,0"])
@pytest.mark.parametrize(("cells", "best"), [("B2:C2", 100 + 2 * 40), ("B2:C3", 90 + 2 * 40)])
def test_a_merged_rate_holds_for_each_lane_that_it_covers(rate, cells, best):
    path = book(
        edit=lambda workbook: workbook["unit_costs"].merge_cells(cells),
        facilities=[*SITES[:2], [102, 50, 90]],
        unit_costs=[COSTS[0], [101, rate], COSTS[2]],
    )
    assert solve(path, "--strict")["cost"] == best


def test_cells_merged_to_widen_a_column_add_none():
    def widen(workbook):
        for row in range(1, 4):
            workbook["customers"].merge_cells(f"B{row}:C{row}")

    assert solve(book(edit=widen), "--strict")["cost"] == BEST


@pytest.mark.parametrize("shown", [27, 36, 50, 58, 71, 81, "[h]", "[mm]:ss", "ss.00"])
def test_no_date_or_time_passes_for_a_number(shown):
    def show(workbook):
        cell = workbook["facilities"]["C3"]
        cell.number_format = shown if isinstance(shown, str) else "0.00"

    built_in = replacing(b'numFmtId="2"', f'numFmtId="{shown}"'.encode())
    path = rewritten("xl/styles.xml", built_in, book(edit=show))
    assert "a date or a time" in refusal("solve", path)


def test_packages_of_other_programs():
    module = b'<sheet name="Module1" sheetId="9" state="veryHidden" r:id=""/></sheets>'
    assert solve(rewritten("xl/workbook.xml", replacing(b"</sheets>", module)))["cost"] == BEST
    with zipfile.ZipFile(book()) as old, zipfile.ZipFile("windows.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(name.replace("/", "\\").upper(), old.read(name))
    assert solve("windows.xlsx")["cost"] == BEST


def test_a_spreadsheet_solvers_leftovers_are_harmless():
    def leave(workbook):
        workbook["facilities"]["XFD1048550"] = 1e-6
        workbook.create_sheet("Answer Report 1").append(["Cost", 220])

    assert solve(book(edit=leave))["cost"] == BEST


@pytest.mark.parametrize("shown", ["[$JPY] #,##0", '0 "kr"', "\\£0.00", "#,##0\\ [$€-407]"])
def test_a_currency_in_a_format_counts(shown):
    def show(first):
        def edit(workbook):
            workbook["facilities"]["C2"].number_format = shown
            workbook["unit_costs"]["B2"].number_format = first

        return book(edit=edit)

    assert solve(show(shown))["cost"] == BEST
    assert "is in $" in refusal("solve", show('_("$"* #,##0.00_)'))


@pytest.mark.parametrize("shown", ["[hh]:mm:ss", "h:mm", "mm:ss"])
def test_durations_are_minutes(shown):
    def show(workbook):
        for row in workbook["distances"]["B2:D4"]:
            for cell in row:
                cell.number_format = shown

    legs = [[0, 20, 1500], [20, 0, 0.5], [1500, 0.5, 0]]
    rows = [[name, *(own / 1440 for own in row)] for name, row in zip("abc", legs, strict=True)]
    sheets = {"facilities": [], "customers": [], "unit_costs": [], "problem": [["problem", "tour"]]}
    assert solve(book(edit=show, distances=[[None, *"abc"], *rows], **sheets))["cost"] == 1520.5


def test_a_heading_may_be_a_date_and_a_sheet_may_hold_the_keys_for_it():
    months = [datetime.date(2030, 1, 1), datetime.date(2030, 2, 1)]
    customers = [["name", *months], ["city", 1, 0.3], ["village", 1, 0.1]]
    keys = [
        ["columns.customers.demand", months[1]],
        ["ignore", months[0]],
        ["columns.customers.scale.demand", 100],
    ]
    assert "(2030-02-01)" in faults("solve", book(customers=customers))[1]
    assert solve(book(customers=customers, problem=KEYS + keys))["cost"] == BEST


def test_other_sheets_and_numbers_beside_a_table():
    scratch = [*CUSTOMERS, [None, None, None, 7]]
    (note,) = solve(book(Sheet2=[[1]], customers=scratch))["notes"]
    assert "the sheet Sheet2" in note
    rates = [["road", 1], ["rail", 2]]
    unheaded, sheet = faults(
        "solve", book(rates=rates, customers=[CUSTOMERS[0], *([*row, 1] for row in CUSTOMERS[1:])])
    )
    assert solve("net.xlsx", *advice(unheaded)[0], *advice(sheet)[0])["cost"] == BEST
    assert solve(book(problem=[*KEYS, ["ignore", "rates", "old"]], rates=rates))["cost"] == BEST
    assert solve(book(problem=[]), *advice(refusal("solve", "net.xlsx"))[1])["cost"] == BEST
    assert "row 2: unknown key 'max_opn'" in refusal("solve", book(problem=[*KEYS, ["max_opn", 1]]))


def test_a_folder_may_hold_workbooks():
    write_input("trip", "tour")
    pd.DataFrame({"name": ["A", "B", "C"], "x": [0, 3, 3], "y": [0, 0, 4]}).to_excel(
        "trip/nodes.xlsx"
    )
    assert solve("trip", "--strict")["cost"] == 12
    assert "is an input" in refusal("solve", "trip", "--tables", "trip/nodes.xlsx")
    write("trip/nodes.csv", "name,x,y\nA,0,0\nB,0,1")
    assert solve("trip", *advice(refusal("solve", "trip"))[0])["cost"] == 2


def test_damaged_and_oversized_workbooks_are_refused():
    sheet = "xl/worksheets/sheet2.xml"
    for change, said in [
        (lambda xml: [xml[:200]], "damaged"),
        (lambda xml: [b'<!DOCTYPE a [<!ENTITY b "c">]>', xml], "DOCTYPE"),
        (lambda xml: [b"<a>" * 1000], "nested"),
        (lambda xml: [xml, *[b" " * 2**20] * 513], "512 MiB"),
    ]:
        assert said in refusal("solve", rewritten(sheet, change))
    Path("cut.xlsx").write_bytes(Path("whole.xlsx").read_bytes()[:900])
    assert "cut short" in refusal("solve", "cut.xlsx")


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_generated_workbook_is_the_generated_folder(problem):
    costs = []
    for out in ("trial", "trial.xlsx"):
        atta("generate", problem, "--out", out)
        costs.append(solve(out, "--algorithm", "colony", "--iterations", 1, "--ants", 2)["cost"])
    assert costs[1] == pytest.approx(costs[0], rel=1e-12)
    assert "--overwrite" in refusal("generate", problem, "--out", "trial.xlsx")
    assert "it is an input" in refusal("solve", "trial.xlsx", "--tables", "trial.xlsx")


def test_names_stay_text_in_a_result():
    names = ["=1+1", "007", "1-2", "<b>&", "é中", "@x"]
    rows = "".join(f"{name},{place},0\n" for place, name in enumerate(names))
    solve(write_input("trip", "tour", nodes=f"name,x,y\n{rows}"), "--tables", "out.xlsx")
    workbook = openpyxl.load_workbook("out.xlsx")
    assert workbook.sheetnames == ["summary", "tour"]
    cells = workbook["tour"]["A"][1:]
    assert sorted((cell.value, cell.data_type) for cell in cells) == sorted((n, "s") for n in names)
    assert (
        pd.read_excel("out.xlsx", "summary").cost[0]
        == pd.read_excel("out.xlsx", "tour").cost.sum()
        == 10
    )


def test_studies_read_and_write_workbooks():
    write("study.toml", f'input = "{book()}"\n[vary]\n"scale.fixed_cost" = [1, 2]')
    atta("sweep", "study.toml", "--tables", "study.xlsx")
    assert list(pd.read_excel("study.xlsx", "runs").cost) == [BEST, BEST + 120]
    assert len(pd.read_excel("study.xlsx", "assignment")) == 4
    write("plan.toml", 'input = "net.xlsx"\n[plan]\nperiods = 3')
    atta("plan", "plan.toml", "--tables", "plan.xlsx")
    assert list(pd.read_excel("plan.xlsx", "periods").cost) == [BEST] * 3


def checked(*arguments, **options):
    return json.loads(atta("check", *arguments, "--json", **options).stdout)


@pytest.mark.parametrize("problem", [*PROBLEMS, "split"])
def test_every_form_of_a_result_can_be_checked_and_started_from(problem):
    given = (
        [EXAMPLES / "tutorial/network.xlsx", "--sourcing", "split"]
        if problem == "split"
        else [EXAMPLES / problem]
    )
    cost = solve(*given, "--iterations", 2, "--out", "run.h5", "--tables", "out")["cost"]
    solve(*given, "--iterations", 2, "--tables", "out.xlsx")
    for result in ("run.h5", "out", "out.xlsx"):
        verdict = checked(*given, result)
        assert verdict["cost"] == pytest.approx(cost, rel=1e-12)
        assert not [line for line in verdict["warnings"] if "not read" in line]
    assert solve(*given, "--start", "run.h5", "--iterations", 1, "--seed", 9)["cost"] <= cost


def test_todays_network_is_costed_from_a_planners_table():
    write("today.csv", "Store;Depot\ncity;101\nvillage;102")
    assert checked(book(), "today.csv", "--strict")["cost"] == 220 + 30 + 10
    assert solve("net.xlsx", "--start", "today.csv")["cost"] == BEST
    write("today.csv", "from,to,qty\n101,city,20\n102,city,10\n102,village,10")
    assert checked("net.xlsx", "today.csv", "--sourcing", "split")["cost"] == 220 + 20 + 30 + 10
    assert "served by both" in checked("net.xlsx", "today.csv", status=3)["violations"][0]
    assert "columns customer, facility" in refusal(
        "check", "net.xlsx", write("odd.csv", "a,b\n1,2")
    )

    places = {"plants": "name\nP", "distributors": "name\nD", "retailers": "name,demand\nR,4\nS,1"}
    write_input("flows", "transport", **places, unit_costs=",D,R,S\nP,1\nD,,2,3")
    write("flows/today.csv", "from,to\nP,D\nD,R\nD,S")
    assert checked("flows", "flows/today.csv", "--strict")["cost"] == 5 + 4 * 2 + 3

    write_input("trip", "tour", nodes="name,x,y\nA,0,0\nB,3,0\nC,3,4\nD,0,4")
    for text in (
        "stop\nA\nC\nB\nD\nA",
        "name,order\nB,3\nA,1\nC,2\nD,4",
        "from,to\nA,C\nB,D\nC,B\nD,A",
    ):
        assert checked("trip", write("today.csv", text))["cost"] == 5 + 4 + 5 + 4
