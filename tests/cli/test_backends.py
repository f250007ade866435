import json
import os

import pytest
from harness import (
    BUILD,
    DATA,
    EXAMPLES,
    atta,
    attributes,
    needs_data,
    refusal,
    solve,
    table,
    write,
)

EMULATED = BUILD / "tests/atta_emulated"
BRIEF = ("--algorithm", "mmas", "--ants", 3, "--iterations", 4)


def emulated(**controls):
    settings = {f"ATTA_EMULATED_{name.upper()}": str(value) for name, value in controls.items()}
    return {"program": EMULATED, "env": {**os.environ, **settings}}


def test_without_a_device_auto_says_why_and_cuda_is_refused(matrix):
    done = atta("solve", matrix, *BRIEF, "--backend", "auto", "--json", ranks=2)
    assert json.loads(done.stdout)["backend"] == "cpu"
    assert done.stderr.count("cpu, since") == 1
    assert "--backend cuda: " in refusal("solve", matrix, "--backend", "cuda")


def test_auto_takes_a_device_that_works_and_gives_the_cpus_answer(matrix):
    on_device = solve(matrix, *BRIEF, **emulated())
    assert on_device["backend"] == "cuda"
    assert on_device["solution"] == solve(matrix, *BRIEF, "--backend", "cpu")["solution"]
    assert "GPU 1, emulated (sm_75" in atta("info", **emulated(gpus=2)).stdout


@pytest.mark.parametrize(
    ("controls", "reason"),
    [
        ({"gpus": 0}, "no device"),
        ({"launches": 0}, "launching a kernel"),
        ({"races": 1}, "failed its self-check"),
        ({"mib": 1}, "MiB on the device, and GPU 0, emulated has 1.0 free"),
    ],
)
def test_a_device_that_will_not_do_is_passed_over_with_the_reason(matrix, controls, reason):
    done = atta("solve", matrix, *BRIEF, "--json", **emulated(**controls))
    assert json.loads(done.stdout)["backend"] == "cpu"
    assert reason in done.stderr
    assert reason in refusal("solve", matrix, *BRIEF, "--backend", "cuda", **emulated(**controls))


def test_a_device_that_fails_during_the_search_loses_no_solution(matrix):
    options = ("--algorithm", "mmas", "--ants", 2, "--target", 0, "--out", "run.h5")
    done = atta("solve", matrix, *options, status=1, **emulated(launches=300))
    assert "CUDA, while launching a kernel" in done.stderr
    assert len(table("run.h5", "solutions/0/tour")) == 80


def test_ranks_take_the_devices_in_turn(matrix):
    solve(matrix, *BRIEF, "--out", "run.h5", ranks=3, **emulated(gpus=2))
    devices = [attributes("run.h5", f"colonies/{rank}")["device"] for rank in range(3)]
    assert devices == ["GPU 0, emulated", "GPU 1, emulated", "GPU 0, emulated"]


def test_a_lone_slurm_task_takes_the_device_of_its_place_on_the_node(matrix, monkeypatch):
    monkeypatch.setenv("SLURM_LOCALID", "4")
    assert "GPU 1, emulated" in atta("solve", matrix, *BRIEF, **emulated(gpus=3)).stderr


def test_cpu_and_gpu_ranks_share_a_run(matrix):
    write("c.toml", '[[colony]]\nbackend = "cpu"\n[[colony]]\nbackend = "cuda"')
    options = (matrix, *BRIEF, "--exchange", "both", "--exchange-every", 1)
    mixed = solve(*options, "--config", "c.toml", "--out", "mixed.h5", ranks=2, **emulated())
    solve(*options, "--backend", "cpu", "--out", "cpu.h5", ranks=2)
    assert mixed["backend"] == "mixed"
    assert attributes("mixed.h5", "colonies/1/settings")["backend"] == "cuda"
    assert table("mixed.h5", "migrations").best_after.equals(
        table("cpu.h5", "migrations").best_after
    )


@pytest.mark.parametrize("problem", ["location", "inventory", "transport", "purchasing"])
def test_every_problem_is_solved_with_scouts(problem):
    options = (EXAMPLES / problem, "--iterations", 25)
    result = solve(*options, "--backend", "cuda", "--scouts", 3, **emulated(mib=1))
    assert result["backend"] == "cuda"
    assert result["cost"] == pytest.approx(solve(*options)["cost"], rel=0.01)


@needs_data
@pytest.mark.parametrize("ranks", [None, 2])
@pytest.mark.parametrize(("name", "optimum"), [("br17", 39), ("ftv33", 1286)])
@pytest.mark.parametrize(
    "options", [("--scouts", 8), ("--algorithm", "mmas", "--local-search", "on")]
)
def test_an_emulated_solve_finds_the_optimum(name, optimum, options, ranks):
    stop = ("--backend", "cuda", "--iterations", 200, "--target", optimum)
    result = solve(DATA / f"atsp/{name}.atsp", *options, *stop, ranks=ranks, **emulated())
    assert (result["cost"], result["backend"]) == (optimum, "cuda")
