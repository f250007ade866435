import os
import shutil
import signal
import tempfile
from pathlib import Path

import pytest
import slurm
import tutorial
from harness import EXAMPLES, atta, attributes, solve, table, wait_for, write
from works import essence, is_atta, words_for

pytestmark = pytest.mark.skipif(bool(slurm.why_not()), reason=slurm.why_not())


@pytest.fixture(scope="module")
def cluster():
    # A short path, since sockets live in it.
    with tempfile.TemporaryDirectory() as folder, slurm.running_cluster(Path(folder)) as running:
        yield running


def warn_after_checkpoint(cluster, job, folder):
    wait_for(Path(f"{folder}/run.ckpt").exists)
    cluster.run("scancel", "--batch", "--signal=USR1", job)


def test_a_warned_job_requeues_itself_and_ends_as_an_unbroken_one(cluster, matrix):
    options = (matrix, "--algorithm", "mmas", "--iterations", 12_000, "--threads", 1)
    job = cluster.submit("cpu-islands.sbatch", *options, "--checkpoint-every", 0.05)
    warn_after_checkpoint(cluster, job, f"atta-{job}")
    cluster.wait()
    assert [cluster.field(job, name) for name in ("JobState", "Restarts")] == ["COMPLETED", "1"]
    assert "resumed" in Path(f"{job}.log").read_text()
    solve(*options, "--out", "whole.h5", ranks=2)
    for name in ("solutions/0/tour", "colonies/1/trace"):
        a, b = (
            table(path, name).drop(columns="seconds", errors="ignore")
            for path in (f"atta-{job}/run.h5", "whole.h5")
        )
        assert a.equals(b)


def test_a_job_that_loses_a_rank_is_requeued_but_a_cancelled_one_is_not(cluster):
    _, *words = words_for("solve", size=2)
    job = cluster.submit("cpu-islands.sbatch", *words, "--checkpoint-every", 0.05, ATTA_OUT="lost")
    wait_for(Path("lost/run.ckpt").exists)
    tasks = cluster.run("scontrol", "listpids", job).splitlines()[1:]
    pids = {int(line.split()[0]) for line in tasks}
    os.kill(max(pid for pid in pids if is_atta(pid)), signal.SIGKILL)
    cancelled = cluster.submit(
        "cpu-islands.sbatch", words[0], "--time", 100, "--checkpoint-every", 0.05
    )
    wait_for(Path(f"atta-{cancelled}/run.ckpt").exists)
    cluster.run("scancel", cancelled)
    atta("solve", *words, "--out", "whole.h5", ranks=2)
    cluster.wait()
    assert [cluster.field(job, name) for name in ("JobState", "Restarts")] == ["COMPLETED", "1"]
    assert essence("lost/run.h5") == essence("whole.h5")
    assert [cluster.field(cancelled, name) for name in ("JobState", "Restarts")] == [
        "CANCELLED",
        "0",
    ]


def test_a_plugin_that_does_not_join_the_tasks_fails_the_job(cluster, matrix):
    job = cluster.submit("cpu-islands.sbatch", matrix, ATTA_MPI="none")
    cluster.wait()
    assert [cluster.field(job, name) for name in ("ExitCode", "Restarts")] == ["2:0", "0"]
    assert "were not joined" in Path(f"{job}.log").read_text()


def test_requeues_are_bounded(cluster, matrix):
    options = (matrix, "--iterations", 10**9, "--checkpoint-every", 0.05)
    job = cluster.submit("cpu-islands.sbatch", *options, ATTA_REQUEUES="0", ATTA_OUT="my run")
    warn_after_checkpoint(cluster, job, "my run")
    cluster.wait()
    assert [cluster.field(job, name) for name in ("ExitCode", "Restarts")] == ["75:0", "0"]
    assert attributes("my run/run.h5", "summary")["stop"] == "signal"


def test_a_sweep_an_array_a_plan_and_a_design_give_what_the_commands_do(cluster):
    study, plan = (EXAMPLES / f"studies/depot-{name}.toml" for name in ("scenarios", "plan"))
    cluster.submit("sweep.sbatch", study, ATTA_OUT="sweep")
    cluster.submit(
        "array-sweep.sbatch", study, options=["--array=1-3", "--ntasks=1"], ATTA_OUT="array"
    )
    cluster.submit("plan.sbatch", plan, ATTA_OUT="plan")
    cluster.submit("design.sbatch", EXAMPLES / "studies/depot-design.toml", ATTA_OUT="design")
    atta("design", EXAMPLES / "studies/depot-design.toml", "--out", "design.h5")
    atta("sweep", study, "--out", "study.h5")
    atta("plan", plan, "--out", "plan.h5")
    cluster.wait()
    for folder in ("sweep", "array"):
        assert table(f"{folder}/study.h5", "runs").cost.equals(table("study.h5", "runs").cost)
        assert table(f"{folder}/study.h5", "regret").equals(table("study.h5", "regret"))
    assert table("design/design.h5", "scenarios").equals(table("design.h5", "scenarios"))
    assert table("plan/plan.h5", "paths").equals(table("plan.h5", "paths"))


def test_the_gpu_script_asks_for_gpus_and_fails_without_them(cluster, matrix):
    script = slurm.ROOT / "jobs/gpu-islands.sbatch"
    shape = ("--ntasks-per-node=2", "--cpus-per-task=1")
    assert "gres" in cluster.run("sbatch", *shape, script, matrix, check=False).lower()

    write("jobs/common.sh", (script.parent / "common.sh").read_text())
    copy = write("jobs/gpu.sbatch", script.read_text().replace("#SBATCH --gpus", "# --gpus"))
    job = cluster.submit(copy.resolve(), matrix, options=shape, CUDA_VISIBLE_DEVICES="")
    cluster.wait()
    assert [cluster.field(job, name) for name in ("ExitCode", "Restarts")] == ["2:0", "0"]
    assert "--backend cuda" in Path(f"{job}.log").read_text()


def test_a_job_that_asks_for_no_gpu_sees_none(cluster):
    script = f'#!/bin/bash\nsource {slurm.ROOT}/jobs/common.sh\necho "[$CUDA_VISIBLE_DEVICES]"'
    job = cluster.submit(write("look.sbatch", script).resolve(), CUDA_VISIBLE_DEVICES="0,1")
    cluster.wait()
    assert "[]" in Path(f"{job}.log").read_text()


def test_the_tutorials_jobs_give_what_its_commands_do(cluster):
    tutorial.checkout()
    os.chdir(shutil.copytree(EXAMPLES / "tutorial", "trial"))
    # Side by side, since sbatch is slow to see that a job has ended.
    cluster.run("sh", "-c", tutorial.blocks("sh")[-1].replace("\n", " &\n") + "wait")
    results = {path.stem: path for path in Path().glob("atta-*/*.h5")}
    costs = [
        attributes(results["run"], "summary")["cost"],
        *table(results["study"], "runs").cost,
        *(attributes(results[name], "summary")["expected_cost"] for name in ("design", "plan")),
    ]
    assert [f"{cost:.10g}" in tutorial.TEXT for cost in costs] == [True] * 7
