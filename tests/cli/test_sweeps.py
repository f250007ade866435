import json
import os
import resource
import shutil
import signal
import subprocess
from pathlib import Path

import pandas as pd
import pytest
from harness import (
    EXAMPLES,
    PATIENCE,
    ROOT,
    atta,
    command,
    refusal,
    solve,
    table,
    wait_for,
    write,
    write_atsp,
)

SAVING = ("--checkpoint", "sweep.ckpt", "--resume")


def study(matrix, iterations=5, seeds=2):
    solver = f'[solver]\nalgorithm = "as"\nants = 4\nthreads = 1\niterations = {iterations}'
    grid = '[vary]\nalpha = [0, 2]\n"scale.distance" = [1, 0.5]'
    return write("study/s.toml", f'input = "../{matrix.name}"\nseeds = {seeds}\n{solver}\n{grid}')


def sweep(*arguments, **options):
    runs = json.loads(atta("sweep", *arguments, "--json", **options).stdout)["runs"]
    return [{key: run[key] for key in ("id", "settings", "seed", "status", "cost")} for run in runs]


def launch(*arguments, ranks=None):
    return subprocess.Popen(
        command("sweep", *arguments, "--json", ranks=ranks), stdout=subprocess.PIPE, text=True
    )


def test_each_run_is_the_solve_that_it_names_on_any_number_of_ranks(matrix):
    runs = sweep(study(matrix))
    assert [run["id"] for run in runs] == list(range(8))
    assert (runs[5]["settings"], runs[5]["seed"]) == ({"alpha": 2, "scale.distance": 1}, 2)
    alone = solve(
        matrix, "--algorithm", "as", "--ants", 4, "--iterations", 5, "--alpha", 2, "--seed", 2
    )
    assert runs[5]["cost"] == alone["cost"] == 2 * runs[7]["cost"]
    assert sweep(study(matrix), ranks=3) == sweep(study(matrix), ranks=11) == runs


def test_the_file_and_the_summary_hold_every_run_and_the_root_works_too(matrix):
    summary = atta(
        "sweep", study(matrix, iterations=1000), "--out", "s.h5", ranks=2
    ).stdout.splitlines()
    runs = table("s.h5", "runs").merge(table("s.h5", "cases"))
    assert set(runs["rank"]) == {0, 1}
    assert list(table("s.h5", "traces").groupby("run").best.last()) == list(runs.cost)
    assert list(table("s.h5", "solutions/tour/tour").groupby("run").cost.sum()) == list(runs.cost)
    costs = runs.query("alpha == 0 and `scale.distance` == 1").cost
    shown = [float(word) for word in summary[1].split()[1:5]]
    assert shown == pytest.approx([2, costs.mean(), costs.std(), costs.min()], rel=1e-4)


@pytest.mark.parametrize(
    ("problem", "changes", "file", "column", "factor"),
    [
        ("location", "scale.fixed_cost = 2", "facilities.csv", "fixed_cost", 2),
        ("inventory", "scale.demand_sd = 0.5", "customers.csv", "demand_sd", 0.5),
        ("transport", "scale.demand = 0.5", "retailers.csv", "demand", 0.5),
        ("purchasing", "scale.funds = 0.5", "orders.csv", "funds", 0.5),
    ],
)
def test_a_scenario_is_the_input_with_that_column_changed(problem, changes, file, column, factor):
    shutil.copytree(EXAMPLES / problem, "edited")
    edited = pd.read_csv(f"edited/{file}")
    edited.assign(**{column: edited[column] * factor}).to_csv(f"edited/{file}", index=False)
    write("s.toml", f'input = "{EXAMPLES / problem}"\nsolver.iterations = 3\n[[case]]\n{changes}')
    assert sweep("s.toml")[0]["cost"] == solve("edited", "--iterations", 3)["cost"]


def test_an_infeasible_run_is_recorded_and_the_rest_go_on():
    cases = (
        '[[case]]\nscale.capacity = 0.1\n[[case]]\nset.max_distance = 500\n[[case]]\n'
        f'input = "{EXAMPLES / "tour"}"'
    )
    write("s.toml", f'input = "{EXAMPLES / "location"}"\nsolver.iterations = 2\n{cases}')
    runs = sweep("s.toml", "--out", "s.h5")
    assert [run["cost"] is None for run in runs] == [True, False, False]
    assert runs[0]["status"] == "infeasible"
    assert "exceeds the capacity" in table("s.h5", "runs").reason[0]


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ("[vary]\nalpah = [1]", "did you mean 'alpha'"),
        ("[vary]\npersistence = [0.5, 2]", "s.toml, line 3, column 21"),
        ("[vary]\nalpha = 1", "must be a list"),
        ('[vary]\nalgorithm = ["colony", "pso"]', "case 1 (algorithm=pso)"),
        ("[vary]\nscale.demnad = [1]", "did you mean 'demand'"),
        ("[vary]\nscale.demand = [1, -1]", "not from 0"),
        ('[[case]]\n[[case]]\ninput = "absent"', "absent"),
        ("seeds = 0", "'seeds'"),
    ],
)
def test_the_whole_study_is_checked_before_any_run(lines, words):
    write("s.toml", f'input = "{EXAMPLES / "location"}"\n{lines}')
    assert words in refusal("sweep", "s.toml", "--out", "s.h5")
    assert not Path("s.h5").exists()


def test_a_dry_run_lists_the_runs(matrix):
    lines = atta("sweep", study(matrix, iterations=10**9), "--dry-run").stdout.splitlines()
    assert len(lines) == 8
    assert lines[3].startswith("run 3: alpha=0 scale.distance=0.5, seed 2")


def test_shards_merge_into_the_whole(matrix):
    sweep(study(matrix), "--out", "whole.h5")
    for shard in range(1, 10):
        sweep("study/s.toml", "--shard", f"{shard}/9", "--out", f"{shard}.h5")
    atta("merge", *(f"{shard}.h5" for shard in range(1, 10)), "--out", "merged.h5")
    for name in ("cases", "solutions/tour/tour"):
        assert table("merged.h5", name).equals(table("whole.h5", name))
    assert table("merged.h5", "runs").cost.equals(table("whole.h5", "runs").cost)

    assert "--partial" in refusal("merge", "1.h5", "2.h5", "--out", "part.h5")
    part = atta("merge", "1.h5", "2.h5", "--out", "part.h5", "--partial", "--json")
    assert "2 of the study's 8" in json.loads(part.stdout)["warnings"][0]
    assert "earlier file too" in refusal("merge", "1.h5", "whole.h5", "--out", "x.h5")
    assert "matrix.atsp" in refusal("merge", matrix, "--out", "x.h5")
    sweep(study(matrix, iterations=6), "--shard", "2/9", "--out", "other.h5")
    assert "another study" in refusal("merge", "1.h5", "other.h5", "--out", "x.h5")


def test_usr1_saves_a_sweep_that_resumes_on_other_ranks(matrix):
    path = study(matrix, iterations=3000, seeds=3)
    process = launch(path, *SAVING, "--checkpoint-every", 0.01, ranks=2)
    wait_for(lambda: Path("sweep.ckpt").exists() and Path("sweep.ckpt").stat().st_size > 10_000)
    process.send_signal(signal.SIGUSR1)
    assert len(json.loads(process.communicate(timeout=PATIENCE)[0])["runs"]) < 12
    assert process.returncode == 75
    assert sweep(path, *SAVING, ranks=3) == sweep(path, ranks=2)


def test_no_finished_run_is_lost_to_a_kill_or_half_a_frame(matrix):
    path = study(matrix, iterations=200, seeds=25)
    process = launch(path, *SAVING)
    wait_for(lambda: Path("sweep.ckpt").exists() and Path("sweep.ckpt").stat().st_size > 40_000)
    process.kill()
    process.wait()
    Path("sweep.ckpt").write_bytes(Path("sweep.ckpt").read_bytes()[:-7])
    assert "of which 0 are" not in atta("sweep", path, *SAVING).stderr
    assert "of which 100 are done" in atta("sweep", path, *SAVING).stderr
    assert sweep(path, *SAVING) == sweep(path)
    assert "another input" in refusal("sweep", study(matrix, iterations=7), *SAVING)


@pytest.mark.parametrize(("place", "lost"), [(1, 0), (0.5, 1)])
def test_zeros_in_a_checkpoint_cost_only_the_runs_that_they_cover(matrix, place, lost):
    whole = sweep(study(matrix), *SAVING)
    saved = bytearray(Path("sweep.ckpt").read_bytes())
    at = saved.find(b"serialization", int(place * len(saved))) if lost else len(saved)
    saved[at : at + 100] = bytes(100)
    Path("sweep.ckpt").write_bytes(saved)
    said = atta("sweep", "study/s.toml", *SAVING).stderr
    assert f"damaged; its {8 - lost} sound frames are kept" in said
    assert f"of which {8 - lost} are done" in said
    assert sweep("study/s.toml", *SAVING, "--strict") == whole


def test_thousands_of_short_runs_reach_every_output_in_order():
    # So few nodes need no ascent, which would take most of each run.
    matrix = write_atsp("small.atsp", 8)
    alphas = [index / 1000 for index in range(2500)]
    solver = '[solver]\nalgorithm = "as"\nants = 1\nthreads = 1\niterations = 1'
    write("s.toml", f'input = "{matrix}"\nvary.alpha = {alphas}\n{solver}')
    runs = sweep("s.toml", "--shard", "0/2", "--out", "0.h5", "--tables", "csv", ranks=3)
    assert [run["settings"]["alpha"] for run in runs] == alphas[::2]
    costs = [run["cost"] for run in runs]
    assert list(pd.read_csv("csv/tour.csv").groupby("run").cost.sum()) == costs
    sweep("s.toml", "--shard", "1/2", "--out", "1.h5")
    lines = atta("merge", "1.h5", "0.h5", "--out", "all.h5").stdout.splitlines()
    assert [float(line.split("alpha=")[1]) for line in lines[1:]] == alphas
    tours = table("all.h5", "solutions/tour/tour")
    assert tours.run.is_monotonic_increasing
    assert list(tours.groupby("run").cost.sum()) == list(table("all.h5", "runs").cost)


def test_large_states_wait_in_the_folder_and_resume_exactly():
    atta("generate", "tour", "--nodes", 400, "--out", "case")
    solver = '[solver]\nalgorithm = "as"\nants = 1\ncandidates = 399\nthreads = 1'
    write("s.toml", f'input = "case"\nseeds = 2\n{solver}\niterations = 1500')
    process = launch("s.toml", *SAVING, "--checkpoint-every", 0.02, ranks=2)
    wait_for(lambda: any(Path().glob("sweep.ckpt.states/job-*")))
    process.send_signal(signal.SIGUSR1)
    process.communicate(timeout=PATIENCE)
    assert process.returncode == 75
    assert len(list(Path("sweep.ckpt.states").iterdir())) == 1
    assert sweep("s.toml", *SAVING, ranks=2) == sweep("s.toml", ranks=2)
    assert not Path("sweep.ckpt.states").exists()


@pytest.mark.parametrize("name", ["sweep", "merge"])
def test_a_signal_before_the_regret_keeps_the_runs_and_asks_for_a_requeue(matrix, name):
    sweep(study(matrix), *SAVING, "--out", "shard.h5")
    # The study is read through a pipe, which holds atta until the signal has come.
    text = Path("study/s.toml").read_text()
    Path("study/s.toml").unlink()
    os.mkfifo("study/s.toml")
    words = ("study/s.toml", *SAVING) if name == "sweep" else ("shard.h5",)
    process = subprocess.Popen(command(name, *words, "--out", "s.h5"), stdout=subprocess.DEVNULL)
    with Path("study/s.toml").open("w") as pipe:
        process.send_signal(signal.SIGUSR1)
        write("study/plain", text).replace("study/s.toml")
        pipe.write(text)
    assert process.wait(timeout=PATIENCE) == 75
    assert len(table("s.h5", "runs")) == 8


def test_a_disk_that_takes_no_more_stops_the_sweep_and_keeps_its_runs(matrix):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000))

    done = atta("sweep", study(matrix), *SAVING, status=2, preexec_fn=limit_file_size)
    assert "sweep.ckpt: cannot be written" in done.stderr
    assert "of which 0 are" not in atta("sweep", "study/s.toml", *SAVING).stderr


def test_a_sweeps_checkpoint_and_result_of_version_1_open():
    released = ROOT / "tests/formats"
    shutil.copy(released / "checkpoint-1-sweep", "sweep.ckpt")
    done = atta("sweep", released / "inputs/sweep.toml", *SAVING)
    assert "of which 4 are done" in done.stderr
    assert atta("merge", released / "sweep-1.h5", "--out", "again.h5").stdout == done.stdout


def test_the_example_study_runs():
    runs = sweep(EXAMPLES / "studies/depot-scenarios.toml", "--iterations", 1)
    assert len(runs) == 18


@pytest.mark.parametrize(
    ("name", "runs"),
    [
        ("tour-table-2", 120),
        ("tour-table-3", 2048),
        ("inventory-scenarios", 88),
        ("transport-taguchi", 180),
    ],
)
def test_the_papers_studies_run(name, runs):
    shard = sweep(
        EXAMPLES / f"studies/papers/{name}.toml", "--iterations", 1, "--shard", f"{runs - 1}/{runs}"
    )
    assert [(run["id"], run["status"]) for run in shard] == [(runs - 1, "feasible")]
