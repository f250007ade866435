import json
import os
import pty
import resource
import signal
import subprocess
from pathlib import Path

import pandas as pd
import pytest
from harness import (
    DATA,
    EXAMPLES,
    PATIENCE,
    atta,
    attributes,
    command,
    needs_data,
    refusal,
    solve,
    start,
    table,
    write,
)


def rectangle():
    write("box/problem.toml", 'problem = "tour"')
    write("box/nodes.csv", "name,x,y\nA,0,0\n=B,1.5,2\nŁ,1.5,0\nD,0,2\n")
    return "box"


def test_json_holds_what_scripts_rely_on():
    result = solve(rectangle(), "--seed", 7)
    assert result.keys() >= {"iterations", "ants_built", "seconds", "seconds_to_best"}
    expected = {
        "problem": "tour",
        "status": "optimal",
        "cost": 7,
        "bound": 7,
        "ranks": 1,
        "backend": "cpu",
        "seed": 7,
        "solution": {"tour": ["A", "Ł", "=B", "D"]},
    }
    assert {key: result[key] for key in expected} == expected


def test_a_run_names_its_default_stop_and_closes_with_status_cost_bound_and_gap():
    done = atta("solve", rectangle() + "/problem.toml")
    assert "the default rule" in done.stderr
    assert done.stdout.split()[:8] == [
        "status",
        "optimal",
        "cost",
        "7",
        "bound",
        "7",
        "gap",
        "0.00%",
    ]


def test_keep_lists_the_best_distinct_tours():
    result = solve(rectangle(), "--keep", 5, "--iterations", 5)
    assert [entry["cost"] for entry in result["solutions"]] == [7, 8, 9]


def test_tables_hold_the_legs_with_names_kept_as_text():
    atta("solve", rectangle(), "--tables", "plan/new")
    legs = pd.read_csv("plan/new/tour.csv")
    assert list(legs["from"]) == ["A", "Ł", "'=B", "D"]
    assert list(legs["cost"]) == [1.5, 2, 1.5, 2]


def test_each_stopping_rule_stops(matrix):
    assert solve(matrix, "--iterations", 3)["iterations"] == 3
    assert solve(matrix, "--stall", 2)["stop"] == "stall"
    assert solve(matrix, "--target", 1e6)["stop"] == "target"
    at_once = solve(matrix, "--time", 0)
    assert (at_once["stop"], at_once["status"]) == ("time", "feasible")


@pytest.mark.parametrize("algorithm", ["colony", "as", "mmas", "acs"])
def test_threads_and_instruction_sets_change_nothing(matrix, algorithm):
    options = (matrix, "--algorithm", algorithm, "--iterations", 10)
    portable = {**os.environ, "ATTA_VECTORS": "portable"}
    assert (
        solve(*options, "--threads", 1, env=portable)["solution"]
        == solve(*options, "--threads", 4)["solution"]
    )


def test_a_start_is_never_worsened(matrix):
    good = solve(matrix, "--iterations", 30)
    write("good.json", json.dumps(good))
    weak = (matrix, "--algorithm", "as", "--ants", 1, "--iterations", 1)
    assert solve(*weak)["cost"] > good["cost"]
    assert solve(*weak, "--start", "good.json")["cost"] == good["cost"]


def test_a_start_that_is_no_solution_is_refused():
    write("bad.json", '{"solution": {"tour": ["A"]}}')
    assert "never visited" in refusal("solve", rectangle(), "--start", "bad.json")


def test_an_instance_without_a_tour_ends_with_status_3_and_the_reason():
    write("box/arcs.csv", "from,to,distance\nA,D,1\nD,Ł,1\nŁ,A,1\nA,=B,1\n")
    result = solve(rectangle(), "--keys", "two_way = false", "--out", "run.h5", status=3)
    assert (result["status"], result["cost"], result["solution"]) == ("infeasible", None, None)
    assert "'=B'" in result["reason"]
    assert attributes("run.h5", "summary")["status"] == "infeasible"


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--persistence", "1.5"], "--persistence must be a number from 0 to 1"),
        (["--time", "nan"], "--time"),
        (["--ants", "0"], "--ants"),
        (["--iteration", "5"], "did you mean '--iterations'"),
        (["--topology", "rign"], "did you mean 'ring'"),
        (["--algorithm", "genetic"], "no algorithm 'genetic'"),
        (["--exchange-every", "0s"], "--exchange-every"),
        (["--config", "absent.toml"], "absent.toml"),
        (["--format", "tsplob"], "did you mean 'tsplib'"),
    ],
)
def test_bad_options_are_refused_by_name(matrix, options, words):
    assert words in refusal("solve", matrix, *options)


def test_flags_override_the_config_whose_unknown_keys_are_refused(matrix):
    write("study/c.toml", '[solver]\niterations = 2\nseed = 4\nout = "run.h5"')
    result = solve(matrix, "--config", "study/c.toml", "--seed", 5)
    assert (result["iterations"], result["seed"]) == (2, 5)
    assert Path("study/run.h5").exists()
    write("c.toml", "[solver]\nalhpa = 2")
    assert "c.toml, line 2, column 1" in refusal("solve", matrix, "--config", "c.toml")


@pytest.mark.parametrize("out", ["absent/run.h5", ".", "matrix.atsp"])
def test_an_unwritable_out_fails_before_the_search(matrix, out):
    assert out in refusal("solve", matrix, "--target", 0, "--out", out)


def test_a_failed_write_keeps_the_old_file_and_still_prints_the_result(matrix):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    write("run.h5", "old")
    options = ("--iterations", 1, "--out", "run.h5", "--overwrite")
    done = atta("solve", matrix, *options, status=2, preexec_fn=limit_file_size)
    assert "run.h5: cannot be written" in done.stderr
    assert "feasible" in done.stdout
    assert {path.name for path in Path().iterdir()} == {"matrix.atsp", "run.h5"}
    assert Path("run.h5").read_text() == "old"


def test_ctrl_c_reports_the_best_so_far(matrix):
    process = start("solve", matrix, "--target", 0, "--json", "--out", "run.h5")
    process.send_signal(signal.SIGINT)
    output, log = process.communicate(timeout=PATIENCE)
    result = json.loads(output)
    assert (process.returncode, result["stop"], result["status"]) == (75, "signal", "feasible")
    assert table("run.h5", "solutions/0/tour")["cost"].sum() == result["cost"]
    assert "\x1b" not in log


def test_a_terminal_gets_one_line_that_is_redrawn(matrix):
    screen, terminal = pty.openpty()
    subprocess.run(
        command("solve", matrix, "--iterations", 3),
        stderr=terminal,
        env={**os.environ, "TERM": "xterm"},
        check=True,
    )
    assert b"iteration 1" in os.read(screen, 1 << 16).split(b"\r\x1b")[1]


def test_quiet_prints_only_the_result(matrix):
    assert atta("solve", matrix, "--iterations", 1, "--quiet").stderr == ""


def test_the_example_runs_with_its_mixed_colonies():
    config = EXAMPLES / "mixed-colonies.toml"
    result = solve(EXAMPLES / "tour", "--config", config, "--iterations", 5, ranks=3)
    assert len(set(result["solution"]["tour"])) == 24
    assert sum(result["cost_parts"].values()) == pytest.approx(result["cost"])


@needs_data
def test_two_ranks_find_the_optimum_of_ftv170():
    result = solve(DATA / "atsp/ftv170.atsp", "--iterations", 2000, "--target", 2755, ranks=2)
    # The assignment bound is 2631, and Held-Karp's is above it.
    assert 2631 < result["bound"] <= result["cost"] == 2755


@needs_data
@pytest.mark.parametrize(
    ("name", "optimum"), [("gr17", 2085), ("burma14", 3323), ("brazil58", 25395), ("si175", 21407)]
)
def test_published_optima_are_found(name, optimum):
    result = solve(DATA / f"tsp/{name}.tsp", "--iterations", 2000, "--target", optimum)
    assert result["bound"] <= result["cost"] == optimum
