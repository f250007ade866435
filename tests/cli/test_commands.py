import json
from pathlib import Path

import pandas as pd
import pytest
from harness import PROBLEMS, ROOT, atta, refusal, solve, write


def test_check_agrees_with_solve_on_a_generated_instance():
    atta("generate", "tour", "--nodes", 30, "--out", "trial")
    result = solve("trial", "--iterations", 3)
    write("result.json", json.dumps(result))
    checked = json.loads(atta("check", "trial", "result.json", "--json").stdout)
    assert (checked["feasible"], checked["cost"]) == (True, result["cost"])


def test_check_names_what_is_broken(matrix):
    write("result.json", json.dumps({"tour": [*range(1, 79), 1, "99"]}))
    report = atta("check", matrix, "result.json", status=3).stdout
    for words in ("'1' is visited 2 times", "'79' is never", "'80' is never", "'99' is not in"):
        assert words in report


def test_check_warns_of_a_wrong_stated_cost(matrix):
    write("result.json", json.dumps({"cost": 1, "solution": {"tour": list(range(1, 81))}}))
    assert "states the cost 1," in atta("check", matrix, "result.json").stderr


@pytest.mark.parametrize("text", ["", "{", '{"solution": null}', '{"tour": 3}', '{"a":' * 1000])
def test_check_refuses_what_is_no_result(matrix, text):
    assert "result.json" in refusal("check", matrix, write("result.json", text))


def test_generate_is_seeded_and_overwrites_nothing_unasked():
    for folder, seed in (("a", 1), ("b", 1), ("c", 2)):
        atta("generate", "tour", "--seed", seed, "--out", folder)
    a, b, c = (Path(folder, "nodes.csv").read_text() for folder in "abc")
    assert a == b != c
    assert "--overwrite" in refusal("generate", "tour", "--out", "c")
    atta("generate", "tour", "--out", "c", "--force")
    assert Path("c/nodes.csv").read_text() == a


def test_low_heterogeneity_has_the_papers_mean_and_deviation():
    atta("generate", "tour", "--nodes", 10_000, "--out", "low")
    scores = pd.read_csv("low/nodes.csv")["individualism"]
    assert (scores.mean(), scores.std()) == pytest.approx((50, 5), abs=0.25)


def test_info_is_printed_once_for_all_ranks():
    facts = json.loads(atta("info", "--json", ranks=2).stdout)
    assert facts["ranks"] == 2
    assert facts["vectors"] in ("avx512", "avx2", "portable")
    assert facts.keys() >= {"version", "mpi", "gpus"}


@pytest.mark.parametrize(
    "name",
    [
        *"solve check sweep plan design merge generate export tables info".split(),
        *(f"generate {problem}" for problem in PROBLEMS),
    ],
)
def test_help_has_an_example_of_its_own(name):
    assert f"atta {name} " in atta(*name.split(), "--help").stdout.split("Example:")[1]


def test_a_layout_is_never_guessed():
    assert "--format" in refusal("solve", write("numbers.txt", "2 2\n1 2 3 4"))


@pytest.mark.parametrize(
    ("command", "file", "words"),
    [
        ("solve", "examples/studies/depot-plan.toml", "atta sweep, plan or design"),
        ("sweep", "examples/studies/depot-plan.toml", "for atta plan"),
        ("plan", "examples/studies/depot-scenarios.toml", "for atta sweep"),
        ("sweep", "examples/location", "not a study"),
        ("plan", "examples/location/problem.toml", "not a study"),
        ("solve", "tests/formats/result-1.h5", "atta-report"),
    ],
)
def test_a_file_for_another_command_is_named_as_such(command, file, words):
    assert words in refusal(command, ROOT / file)
