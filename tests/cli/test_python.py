import os
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from harness import ATTA, EXAMPLES, MPIRUN, PATIENCE, PROBLEMS, ROOT, refusal, solve, write

import atta


@pytest.fixture(autouse=True)
def program(monkeypatch):
    monkeypatch.setenv("ATTA", str(ATTA))
    monkeypatch.setenv("ATTA_LAUNCHER", str(MPIRUN))


@pytest.fixture
def depots():
    """Near alone costs 100 + 30 × 1, and Far alone 120 + 30 × 2."""
    return {
        "facilities": pd.DataFrame(
            {"fixed_cost": [100, 120], "capacity": [40, None]}, ["Near", "Far"]
        ),
        "customers": pd.DataFrame({"name": [17.0, 4.0], "demand": [10, 20]}, [5, 3]),
        "unit_costs": pd.DataFrame([[1, 1], [2, 2]], ["Near", "Far"], [17, 4]),
    }


def opened(result):
    return result.solutions[0]["open_sites"]["name"].tolist()


@pytest.mark.filterwarnings("ignore::atta.AttaWarning")
@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_path_and_its_dataframes_give_what_the_program_does(problem):
    given = solve(EXAMPLES / problem, "--iterations", 2)["cost"]
    first = atta.solve(EXAMPLES / problem, iterations=2)
    again = atta.solve(first.instance, problem, parameters=first.parameters, iterations=2)
    assert first.summary["cost"] == given == pytest.approx(again.summary["cost"])


@pytest.mark.filterwarnings("error")
def test_dataframes_keep_their_names_and_take_options(depots):
    result = atta.solve(depots, "location", ranks=2, local_search=True, strict=True, out="run.h5")
    assert (result.summary["cost"], result.summary["ranks"]) == (130, 2)
    assert result.solutions[0]["assignment"].customer.tolist() == ["17", "4"]
    both = atta.solve(depots, "location", parameters={"min_open": np.int64(2)}, baseline=result)
    assert (opened(both), both.baseline.saving) == (["Near", "Far"], -120)
    today = pd.DataFrame({"customer": [17, 4], "facility": "Far"})
    cheap = atta.solve(depots, "location", set={"fixed_cost[name=Far]": 0}, baseline=today)
    assert (opened(cheap), cheap.baseline.cost) == (["Far"], 60)
    assert [path.name for path in Path().iterdir()] == ["run.h5"]


def test_a_workbooks_sheets_and_a_bare_folder_are_inputs(depots):
    workbook = EXAMPLES / "tutorial/network.xlsx"
    assert (
        atta.solve(pd.read_excel(workbook, sheet_name=None)).summary["cost"]
        == solve(workbook)["cost"]
    )
    for name, rows in depots.items():
        write(
            f"bare/{name}.csv",
            rows.to_csv(index=name != "customers", index_label="name", float_format="%g"),
        )
    assert opened(atta.solve("bare", "location")) == ["Near"]


@pytest.mark.parametrize("ranks", [1, 2])
def test_studies_take_dataframes_and_keys(depots, ranks):
    # At twice the demand Near is too small: Far alone costs 240, and both 220 + 40 + 2 × 20.
    sweep = atta.sweep(depots, "location", ranks, vary={"scale.demand": np.array([1, 2])})
    assert sweep.runs.cost.tolist() == [130, 240]
    doubled = depots | {"customers": depots["customers"].assign(demand=[20, 40])}
    design = atta.design(
        depots, "location", ranks, scenario=[{}, {"input": doubled}], objective="worst"
    )
    assert (design.summary["objective"], design.summary["expected_cost"]) == (240, 210)
    study = {"input": depots, "states": {"flat": {}}, "switching": {"open": 60}}
    plan = atta.plan(study, "location", ranks, periods=3, initial_open=["Far"])
    assert (plan.summary["expected_cost"], plan.initial_sites) == (60 + 3 * 130, ["Far"])


def test_a_studys_file_takes_the_commands_options():
    sweep = atta.sweep(EXAMPLES / "tutorial/sweep.toml", shard="1/2", tables="out.xlsx")
    assert sweep.runs.run.tolist() == pd.read_excel("out.xlsx", "runs").run.tolist() == [1, 3]
    with pytest.raises(atta.InputError, match="whole study"):
        atta.sweep(EXAMPLES / "tutorial/sweep.toml", seeds=2)


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_refusal_is_an_exception_with_the_programs_message(depots, ranks):
    with pytest.raises(atta.InputError) as caught:
        atta.solve("absent", ranks=ranks)
    assert f"atta: error: {caught.value}" == refusal("solve", "absent")
    depots["customers"]["demand"] = [10, -1]
    with pytest.raises(ValueError, match=r"^tables/customers.csv, line 3, column 2 \(demand\)"):
        atta.solve(depots, "location", ranks)


def test_mistakes_in_the_call_are_named(depots, monkeypatch):
    for call, words in (
        (lambda: atta.solve(depots), "names no problem"),
        (lambda: atta.solve(depots, "location", tim=1), "did you mean '--time'"),
        (lambda: atta.solve(depots, "location", ranks=0), "ranks must"),
        (lambda: atta.solve(depots["customers"], "location"), "not a DataFrame"),
        (lambda: atta.solve({"nodes": [1]}, "tour"), "'nodes' is a list"),
        (lambda: atta.solve(EXAMPLES / "location", "tour"), "the problem is 'location'"),
    ):
        with pytest.raises(atta.InputError, match=words):
            call()
    monkeypatch.setenv("ATTA", "absent")
    with pytest.raises(atta.SolverError, match="ATTA is absent"):
        atta.solve(depots, "location")


def test_the_keys_of_an_input_are_arguments():
    sites = pd.DataFrame({"Rent": [0.1, 0.2], "built": [1990, 2001]}, index=[7, 9])
    matrix = pd.DataFrame({"7": [0, 0], "9": [40, 0]}, index=[7, 9])
    tables = {
        "facilities": sites,
        "customers": pd.Series({7: 2, 9: 1}, name="demand"),
        "distances": matrix,
    }
    keys = {"no_lane": [], "currency": "EUR", "ignore": ["built"]}
    columns = {"facilities": {"fixed_cost": "Rent", "scale": {"fixed_cost": 1e3}}}
    with pytest.raises(atta.InputError, match="built"):
        atta.solve(tables, "location", columns=columns)
    result = atta.solve(tables, "location", columns=columns, **keys)
    assert (result.summary["cost"], result.labels) == (100 + 40, {"currency": "EUR"})
    Path("half.csv").write_text(",a,b,c\na,,3,5\nb,,,4")
    assert atta.sweep("half.csv", "tour", two_way=True).runs.cost[0] == 12


def test_warnings_are_raised_and_no_solution_is_a_result(depots):
    with pytest.warns(atta.AttaWarning, match="q0") as caught:
        result = atta.solve(depots, "location", set={"capacity": 5}, q0=0.5)
    assert (result.summary["status"], result.solutions) == ("infeasible", [])
    assert caught[0].filename == __file__


@pytest.mark.parametrize("ranks", [1, 2])
def test_ctrl_c_returns_the_best_so_far(matrix, ranks):
    script = (
        "import atta, signal; signal.signal(signal.SIGINT, signal.default_int_handler);"
        "options = dict(time=1000, algorithm='mmas', quiet=False);"
        f"result = atta.solve({str(matrix)!r}, ranks={ranks}, **options);"
        "print(result.summary['stop'], len(result.solutions[0]['tour']))"
    )
    process = subprocess.Popen(
        [sys.executable, "-c", script],
        env=os.environ | {"PYTHONPATH": str(ROOT / "python")},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    )
    assert any(" s  " in line for line in process.stderr)
    # A terminal signals the whole group.
    os.killpg(process.pid, signal.SIGINT)
    assert process.communicate(timeout=PATIENCE)[0] == "signal 80\n"


def test_a_result_draws_itself_in_a_notebook():
    result = atta.solve(EXAMPLES / "tutorial/network.xlsx")
    html = result._repr_html_()
    assert "Open 6 of 17 sites" in html and "<svg" in html and "<html" not in html
    assert repr(result).startswith("<atta.Solve status='optimal'")
