import json
import os
import shlex
import signal
import subprocess
from pathlib import Path

import pytest
from harness import ATTA, EXAMPLES, PATIENCE, atta, attributes, command, refusal, solve, wait_for
from works import ranks_of

STUDIES = EXAMPLES / "studies"


def environment(**variables):
    return os.environ | {name: str(value) for name, value in variables.items()}


@pytest.mark.parametrize("binding", [{"OMP_PROC_BIND": "true"}, {"OMP_PLACES": "threads"}])
def test_openmp_binding_leaves_a_rank_all_its_cores(binding):
    facts = json.loads(atta("info", "--json", env=environment(**binding)).stdout)
    assert facts["threads"] == len(os.sched_getaffinity(0))


@pytest.mark.parametrize(
    "words",
    [
        ("solve", EXAMPLES / "tour", "--checkpoint", "c"),
        ("sweep", STUDIES / "depot-scenarios.toml", "--checkpoint", "c"),
        ("plan", STUDIES / "depot-plan.toml", "--checkpoint", "c"),
        ("design", STUDIES / "depot-design.toml", "--checkpoint", "c"),
        ("generate", "tour", "--out", "c"),
        ("info",),
    ],
)
def test_tasks_that_mpi_did_not_join_are_refused(words):
    line = refusal(*words, env=environment(SLURM_STEP_NUM_TASKS=4, SLURM_PROCID=1))
    assert "4 tasks were not joined" in line
    assert "srun --mpi" in line
    assert not Path("c").exists()


@pytest.mark.parametrize("reason", [{"ATTA_ALONE": 1}, {"SLURM_PTY_PORT": 4000}])
def test_tasks_may_run_apart_on_purpose(reason):
    variables = environment(SLURM_STEP_NUM_TASKS=4, **reason)
    assert solve(EXAMPLES / "tour", "--iterations", 1, env=variables)["ranks"] == 1


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_launched_shell_runs_one_command_after_another(ranks):
    program = shlex.quote(str(ATTA))
    lines = (
        "--version",
        "generate tour --nodes 20 --out case",
        "solve case --iterations 2 --quiet --out first.h5",
        "check case first.h5",
        "solve case --iterations 2 --quiet --out second.h5",
        "--version",
    )
    shell = command(
        "-ec", "\n".join(f"{program} {line}" for line in lines), ranks=ranks, program="sh"
    )
    # docs/cluster.md says why a busy node needs the batch policy.
    done = atta("--batch", 0, *shell, program="chrt")
    assert done.stdout.count("atta 0.") == 2
    assert attributes("first.h5", "summary")["ranks"] == ranks
    assert attributes("second.h5", "summary")["ranks"] == ranks or "works alone" in done.stderr


def test_a_silent_rank_ends_the_run_and_the_checkpoint_resumes(matrix):
    saving = (matrix, "--algorithm", "as", "--checkpoint", "run.ckpt", "--resume")
    process = subprocess.Popen(
        command("solve", *saving, "--iterations", 10**9, "--checkpoint-every", 0.05, ranks=3),
        env=environment(ATTA_SILENCE=3),
        stderr=subprocess.PIPE,
        text=True,
    )
    wait_for(Path("run.ckpt").exists)
    os.kill(ranks_of(process.pid)[1], signal.SIGSTOP)
    assert "has been silent for 3 s" in process.communicate(timeout=PATIENCE)[1]
    assert process.returncode != 0
    assert "resumed" in atta("solve", *saving, "--iterations", 1, ranks=3).stderr


def test_a_bad_limit_of_silence_is_refused():
    done = atta("info", ranks=2, status=2, env=environment(ATTA_SILENCE="soon"))
    assert "ATTA_SILENCE" in done.stderr
