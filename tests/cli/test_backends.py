import json
import os

import pytest
from harness import (
    BUILD,
    DATA,
    EXAMPLES,
    MPIRUN,
    PAPER_PROBLEMS,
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
    done = atta("solve", matrix, *options, "--backend", "cuda", status=1, **emulated(launches=300))
    assert "CUDA, while launching a kernel" in done.stderr
    assert len(table("run.h5", "solutions/0/tour")) == 80


def test_auto_goes_on_with_the_cpu_after_a_fault_and_says_so(matrix):
    options = ("--algorithm", "mmas", "--ants", 2, "--iterations", 200, "--out", "run.h5")
    done = atta("solve", matrix, *options, "--json", **emulated(launches=300))
    result = json.loads(done.stdout)
    assert "sets aside GPU 0, emulated: CUDA, while launching a kernel" in done.stderr
    assert (result["backend"], result["iterations"]) == ("cpu", 200)
    assert table("run.h5", "colonies/0/trace").best.is_monotonic_decreasing
    assert devices_of(1) == [""]


def devices_of(ranks):
    return [attributes("run.h5", f"colonies/{rank}")["device"] for rank in range(ranks)]


@pytest.mark.parametrize(("backend", "third"), [("auto", ""), ("cuda", "GPU 0, emulated")])
def test_ranks_take_the_devices_in_turn_and_only_cuda_shares_one(matrix, backend, third):
    solve(matrix, *BRIEF, "--backend", backend, "--out", "run.h5", ranks=3, **emulated(gpus=2))
    assert devices_of(3) == ["GPU 0, emulated", "GPU 1, emulated", third]


def test_ranks_that_each_see_one_device_are_told_apart_by_its_identity(matrix):
    bind = 'ATTA_EMULATED_FIRST_GPU=$((OMPI_COMM_WORLD_RANK / 2)) exec "$@"'
    line = ("-n", 4, "sh", "-c", bind, "sh", EMULATED, "solve", matrix, *BRIEF, "--out", "run.h5")
    done = atta(*line, program=MPIRUN)
    assert devices_of(4) == ["GPU 0, emulated", "", "GPU 0, emulated", ""]
    assert "rank 3: cpu, since other ranks have this node's GPUs" in done.stderr


def test_a_rank_that_wants_no_device_leaves_it_to_another(matrix):
    write("c.toml", '[[colony]]\nbackend = "cpu"\n[[colony]]\nbackend = "auto"')
    solve(matrix, *BRIEF, "--config", "c.toml", "--out", "run.h5", ranks=2, **emulated())
    assert devices_of(2) == ["", "GPU 0, emulated"]


def test_a_lone_slurm_task_takes_the_device_of_its_place_on_the_node(matrix, monkeypatch):
    monkeypatch.setenv("SLURM_LOCALID", "4")
    options = ("solve", matrix, *BRIEF)
    assert "GPU 1, emulated" in atta(*options, "--backend", "cuda", **emulated(gpus=3)).stderr
    assert "cpu, since other ranks" in atta(*options, **emulated(gpus=3)).stderr
    monkeypatch.setenv("SLURM_GPUS_ON_NODE", "8")
    assert "GPU 0, emulated" in atta(*options, **emulated(gpus=1)).stderr


def test_memory_that_another_process_takes_at_the_last_moment_is_done_without(matrix):
    robbed = emulated(mib=64, taken_mib=64)
    done = atta("solve", matrix, *BRIEF, "--json", **robbed)
    result = json.loads(done.stdout)
    assert (result["backend"], result["device_share"]) == ("cpu", None)
    assert result["solution"] == solve(matrix, *BRIEF, "--backend", "cpu")["solution"]
    assert "sets aside GPU 0, emulated: CUDA, while allocating: out of memory" in done.stderr
    insisting = ("--backend", "cuda", "--scouts", 4)
    assert "out of memory" in atta("solve", matrix, *insisting, status=1, **robbed).stderr


@pytest.mark.parametrize("problem", PAPER_PROBLEMS)
def test_each_problem_checks_the_kernels_that_it_will_use(problem):
    options = (EXAMPLES / problem, "--backend", "cuda", "--scouts", 1)
    assert "failed its self-check" in refusal("solve", *options, **emulated(launches=0))


def test_the_devices_share_of_the_gain_is_reported_and_survives_a_checkpoint(matrix):
    options = (matrix, "--algorithm", "mmas", "--ants", 3, "--checkpoint", "run.ckpt")
    assert solve(*options, "--iterations", 10, **emulated())["device_share"] == 1
    early = solve(*options, "--iterations", 10, "--resume", "--out", "run.h5", **emulated())
    costs = table("run.h5", "colonies/0/trace").best
    late = solve(*options, "--iterations", 40, "--resume", "--backend", "cpu", "--out", "run.h5")
    share = (costs[0] - early["cost"]) / (costs[0] - late["cost"])
    assert 0 < late["device_share"] == pytest.approx(share)
    assert attributes("run.h5", "summary")["device_share"] == late["device_share"]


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
def test_every_problem_is_solved_with_a_device(problem):
    options = (EXAMPLES / problem, "--iterations", 6)
    result = solve(*options, "--backend", "cuda", "--scouts", 1, **emulated(mib=1))
    assert result["backend"] == "cuda"
    assert result["cost"] == pytest.approx(solve(*options)["cost"], rel=0.01)


def small_design(folder, *options, **how):
    study = write("d.toml", f'input = "{folder}"\ndesign = {{ samples = 2, noise.demand = 0.05 }}')
    return atta("design", study, "--iterations", 1, "--json", *options, **how)


@pytest.mark.parametrize(
    "recipe",
    [
        "location --recipe plane --facilities 5 --customers 15",
        "network --depots 3 --customers 6 --products 2 --periods 1",
    ],
)
def test_a_design_on_a_device_is_as_cheap_as_on_the_cpu(recipe):
    atta("generate", *recipe.split(), "--out", "net")
    on_device = small_design("net", "--backend", "cuda", **emulated())
    assert "GPU 0, emulated" in on_device.stderr
    on_cpu = json.loads(small_design("net").stdout)
    assert json.loads(on_device.stdout)["objective"] == pytest.approx(on_cpu["objective"], rel=0.01)


def test_a_design_whose_problem_has_no_batches_says_that_it_uses_no_device():
    done = small_design(EXAMPLES / "inventory", "--backend", "cuda", **emulated())
    assert "has no effect" in done.stderr


@needs_data
@pytest.mark.parametrize("ranks", [None, 2])
@pytest.mark.parametrize(("name", "optimum"), [("br17", 39), ("ftv33", 1286)])
@pytest.mark.parametrize(
    "options", [("--scouts", 2), ("--algorithm", "mmas", "--local-search", "on")]
)
def test_an_emulated_solve_finds_the_optimum(name, optimum, options, ranks):
    stop = ("--backend", "cuda", "--iterations", 200, "--target", optimum)
    result = solve(DATA / f"atsp/{name}.atsp", *options, *stop, ranks=ranks, **emulated())
    assert (result["cost"], result["backend"]) == (optimum, "cuda")
