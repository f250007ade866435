import json
import random
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest
from harness import (
    PAPER_PROBLEMS,
    PATIENCE,
    PROBLEMS,
    ROOT,
    atta,
    attributes,
    command,
    refusal,
    solve,
    table,
    wait_for,
    write,
    write_atsp,
)
from works import survive_kills

SAVING = ("--checkpoint", "run.ckpt", "--resume")
TIMELESS = ("cost", "bound", "status", "iterations", "ants_built", "solution")


def essence(result):
    return {key: result[key] for key in TIMELESS}


def launch(*arguments, ranks=None):
    return subprocess.Popen(
        command("solve", *arguments, "--json", ranks=ranks), stdout=subprocess.PIPE, text=True
    )


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("ranks", [None, 2])
def test_a_run_in_pieces_ends_as_a_whole_one_does(problem, ranks):
    recipe = {
        "location": ("--recipe", "plane", "--facilities", 60, "--customers", 150),
        "purchasing": ("--fee", 300),
    }
    atta("generate", problem, *recipe.get(problem, ()), "--out", "case")
    options = ("case", "--ants", 4, "--exchange", "both", "--exchange-every", 2)
    whole = solve(*options, "--iterations", 9, ranks=ranks)
    for iterations in (3, 4, 9, 9):
        piece = solve(
            *options, *SAVING, "--checkpoint-every", 0, "--iterations", iterations, ranks=ranks
        )
    assert essence(piece) == essence(whole)


@pytest.mark.parametrize("ranks", [None, 2, 3])
def test_usr1_saves_and_the_resumed_run_is_exact(matrix, ranks):
    options = (
        matrix,
        "--algorithm",
        "mmas",
        "--exchange",
        "both",
        "--exchange-every",
        3,
        "--threads",
        1,
    )
    process = launch(
        *options, *SAVING, "--checkpoint-every", 0.05, "--iterations", 10**9, ranks=ranks
    )
    wait_for(Path("run.ckpt").exists)
    process.send_signal(signal.SIGUSR1)
    stopped = json.loads(process.communicate(timeout=PATIENCE)[0])
    assert (process.returncode, stopped["stop"]) == (75, "signal")

    options = (*options, "--iterations", stopped["iterations"] + 50)
    resumed = solve(*options, *SAVING, "--out", "a.h5", ranks=ranks)
    assert essence(resumed) == essence(solve(*options, "--out", "b.h5", ranks=ranks))
    for name in ("migrations", "colonies/0/trace"):
        a, b = (table(path, name).drop(columns="seconds") for path in ("a.h5", "b.h5"))
        assert a.equals(b)


def test_the_last_checkpoint_loads_after_a_kill_at_any_moment(matrix):
    options = (matrix, "--algorithm", "as", "--ants", 1)
    draw = random.Random(1)
    # It writes without pause, so most kills come in the middle of a write.
    for _ in range(10):
        process = launch(*options, *SAVING, "--checkpoint-every", 0, "--iterations", 10**9)
        wait_for(Path("run.ckpt").exists)
        time.sleep(0.02 + 0.05 * draw.random())
        process.kill()
        assert process.wait() == -signal.SIGKILL
    reached = solve(*options, *SAVING, "--iterations", 1)["iterations"]
    options = (*options, "--iterations", reached + 5)
    assert essence(solve(*options, *SAVING)) == essence(solve(*options))


@pytest.mark.parametrize("work", ["solve", "sweep", "plan-on-islands"])
def test_ranks_that_are_killed_end_as_unbroken_ones_do(work):
    survive_kills(work, kills=2, size=0.4)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_run_resumes_on_other_numbers_of_ranks_with_its_solutions_and_counts(problem):
    recipe = {
        "location": ("--recipe", "plane", "--facilities", 60, "--customers", 150),
        "purchasing": ("--fee", 300),
    }
    atta("generate", problem, *recipe.get(problem, ()), "--out", "case")
    options = ("case", *SAVING, "--ants", 4, "--keep", 2, "--exchange", "none", "--iterations", 2)
    before = solve(*options, ranks=3)
    for ranks in (None, 2):
        after = solve(*options, ranks=ranks)
        assert all(after[key] == before[key] for key in ("iterations", "ants_built", "bound"))
        # Taking solutions in may combine them into a better one.
        if problem == "purchasing":
            assert after["solution"]["hypervolume"] >= before["solution"]["hypervolume"]
        else:
            assert after["cost"] <= before["cost"]
        before = after


def test_regrouped_ranks_go_on_exchanging_and_only_the_last_states_stay(matrix):
    write("colonies.toml", '[[colony]]\nalgorithm = "as"\n[[colony]]\nalgorithm = "mmas"')
    options = (matrix, *SAVING, "--config", "colonies.toml", "--ants", 2, "--exchange-every", 2)
    solve(*options, "--iterations", 5, ranks=2)
    result = solve(*options, "--iterations", 10, "--out", "run.h5", ranks=4)
    assert result["ants_built"] == 2 * (2 * 5 + 4 * 5)
    # What is sent at 6 and 8 is taken in at 8 and 10.
    assert attributes("run.h5", "colonies/3")["messages"] == 2
    assert len(list(Path("run.ckpt.states").iterdir())) == 4
    assert solve(*options, "--iterations", 11)["ants_built"] == result["ants_built"] + 2
    assert not Path("run.ckpt.states").exists()


def test_a_ranks_missing_or_damaged_state_is_refused_by_name(matrix):
    options = ("solve", matrix, *SAVING, "--iterations", 2)
    atta(*options, ranks=2)
    (state,) = Path("run.ckpt.states").glob("rank-1-*")
    state.write_bytes(state.read_bytes()[:-1])
    assert f"{state.name}: this checkpoint is damaged" in refusal(*options, ranks=2)
    state.unlink()
    assert f"{state.name}: this part of the checkpoint is missing" in refusal(*options)


def test_zeros_after_a_checkpoint_are_passed_over_with_a_warning(matrix):
    first = solve(matrix, *SAVING, "--iterations", 2)
    Path("run.ckpt").write_bytes(Path("run.ckpt").read_bytes() + bytes(4096))
    again = solve(matrix, *SAVING, "--iterations", 2)
    assert essence(again) == essence(first)
    assert "4096 stray bytes" in again["warnings"][0]


def test_time_counts_across_resumes(matrix):
    first = solve(matrix, *SAVING, "--time", 0.3)
    assert solve(matrix, *SAVING, "--time", 0.2)["iterations"] == first["iterations"]


@pytest.mark.parametrize("position", [0, 9, 14, 40, 300, -1, None])
def test_a_damaged_checkpoint_is_refused_and_left(matrix, position):
    solve(matrix, *SAVING, "--iterations", 2)
    damaged = bytearray(Path("run.ckpt").read_bytes())
    if position is None:
        del damaged[-10:]
    else:
        damaged[position] ^= 0x10
    Path("run.ckpt").write_bytes(damaged)
    line = refusal("solve", matrix, *SAVING, "--iterations", 3)
    assert "run.ckpt" in line
    assert ("not as atta wrote it" if position == 0 else "damaged") in line
    assert Path("run.ckpt").read_bytes() == damaged


def test_a_checkpoint_of_other_work_is_refused_and_left(matrix):
    solve(matrix, *SAVING, "--iterations", 2)
    saved = Path("run.ckpt").read_bytes()
    assert "another input" in refusal("solve", write_atsp("other.atsp", 81), *SAVING)
    assert "seed=2" in refusal("solve", matrix, *SAVING, "--seed", 2)
    assert "seed=2" in refusal("solve", matrix, *SAVING, "--seed", 2, ranks=2)
    assert Path("run.ckpt").read_bytes() == saved
    assert "--overwrite" in refusal("solve", matrix, "--checkpoint", write("notes", "mine"))
    assert "--checkpoint" in refusal("solve", matrix, "--resume")


def test_a_disk_that_takes_no_more_keeps_the_last_checkpoint(matrix):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    solve(matrix, *SAVING, "--iterations", 2)
    saved = Path("run.ckpt").read_bytes()
    options = ("--checkpoint-every", 0, "--iterations", 10**9)
    done = atta("solve", matrix, *SAVING, *options, status=2, preexec_fn=limit_file_size)
    assert "run.ckpt: cannot be written" in done.stderr
    assert "feasible" in done.stdout
    assert Path("run.ckpt").read_bytes() == saved


def test_a_distribution_checkpoint_of_version_1_keeps_its_plan_and_counts():
    shutil.copy(ROOT / "tests/formats/checkpoint-1-transport", "run.ckpt")
    # These are what the release that wrote it reports.
    for _ in ("from version 1", "and from what that saved"):
        result = solve(ROOT / "tests/formats/inputs/transport", *SAVING, "--iterations", 1)
        assert (result["cost"], result["iterations"], result["ants_built"]) == (190747, 1, 2)


@pytest.mark.parametrize(
    ("version", "problem"),
    [
        *((1, name) for name in PAPER_PROBLEMS),
        (2, "transport"),
        (2, "split"),
        (3, "transport"),
        (3, "tour"),
        (3, "lanes"),
        (3, "lanes-thermostat"),
        (3, "lanes-premiums"),
        (3, "crowd"),
        (3, "path"),
        (3, "location"),
        *((4, name) for name in ("inventory", "lanes", "location", "network", "tour")),
    ],
)
def test_checkpoints_of_each_version_resume(version, problem):
    shutil.copy(ROOT / f"tests/formats/checkpoint-{version}-{problem}", "run.ckpt")
    source = ROOT / "tests/formats/inputs" / problem.partition("-")[0]
    done = atta("solve", source, *SAVING, "--iterations", 5, "--json")
    assert "resumed" in done.stderr
    atta("check", source, write("result.json", done.stdout))


@pytest.mark.parametrize(
    ("problem", "former"),
    [("inventory", 'stock_model = "paper"'), ("purchasing", 'recommend = "utility"')],
)
def test_an_old_checkpoint_keeps_its_objective_to_the_end(problem, former):
    shutil.copy(ROOT / f"tests/formats/checkpoint-1-{problem}", "run.ckpt")
    source = shutil.copytree(ROOT / "tests/formats/inputs" / problem, Path("input"))
    results = [solve(source, *SAVING, "--iterations", count) for count in (3, 5)]
    head, _, parameters = (source / "problem.toml").read_text().partition("[parameters]")
    write("input/problem.toml", f"{head}\n[parameters]\n{former}{parameters}")
    for result in results:
        checked = atta("check", source, write("result.json", json.dumps(result)), "--json")
        assert json.loads(checked.stdout)["cost"] == result["cost"]
    if problem == "purchasing":
        assert results[-1]["cost"] == solve(source, "--algorithm", "exact")["cost"]


@pytest.mark.parametrize("version", [2, 3])
def test_the_checkpoints_of_two_ranks_resume_as_if_unbroken(version):
    saved = ROOT / f"tests/formats/checkpoint-{version}-ranks"
    shutil.copy(saved, "run.ckpt")
    if version > 2:
        shutil.copytree(f"{saved}.states", "run.ckpt.states")
    options = (ROOT / "tests/formats/inputs/tour", "--algorithm", "as", "--ants", 2)
    options = (*options, "--exchange", "both", "--exchange-every", 2, "--iterations", 9)
    done = atta("solve", *options, *SAVING, "--out", "a.h5", ranks=2)
    assert "resumed" in done.stderr
    solve(*options, "--out", "b.h5", ranks=2)
    a, b = (table(path, "migrations").drop(columns="seconds") for path in ("a.h5", "b.h5"))
    assert len(a) == 6
    assert a.equals(b)
