import re
import tempfile
from pathlib import Path

import pytest
import slurm
from harness import atta, table, wait_for
from hosts import running_hosts
from works import essence, words_for

SHAPE = ("--nodes=2", "--ntasks=4", "--ntasks-per-node=2")


@pytest.fixture
def cluster():
    with (
        tempfile.TemporaryDirectory() as folder,
        running_hosts(folder, ("head", "ash", "elm"), delay_ms=1, loss_percent=0) as hosts,
        slurm.running_cluster(Path(folder), hosts) as running,
    ):
        yield running


def test_a_job_that_meets_its_time_limit_is_requeued_and_ends_as_an_unbroken_one(cluster):
    _, *words = words_for("solve", size=15)
    limit = ("--time=1", "--signal=B:USR1@50")
    job = cluster.submit("cpu-islands.sbatch", *words, options=(*SHAPE, *limit), ATTA_OUT="out")
    cluster.wait()
    assert cluster.field(job, "JobState") == "COMPLETED"
    assert int(cluster.field(job, "Restarts")) >= 1
    assert "resumed" in Path(f"{job}.log").read_text()
    atta("solve", *words, "--out", "whole.h5", ranks=4)
    assert essence("out/run.h5") == essence("whole.h5")


@pytest.mark.parametrize("victim", ["ash", "elm"])
def test_no_finished_run_is_lost_with_a_node(cluster, victim):
    _, study = words_for("sweep", size=8)
    job = cluster.submit("sweep.sbatch", study, options=SHAPE, ATTA_OUT="out", ATTA_SILENCE="5")
    checkpoint = Path("out/study.ckpt")
    wait_for(lambda: checkpoint.exists() and checkpoint.stat().st_size > 500_000)
    saved = checkpoint.read_bytes()
    cluster.hosts.plug(victim, "down")
    cluster.hosts.kill_all_on(victim)
    wait_for(lambda: "down" in cluster.run("sinfo"), pause=0.5)
    cluster.hosts.plug(victim, "up")
    cluster.boot(victim)
    cluster.wait()
    assert [cluster.field(job, name) for name in ("JobState", "Restarts")] == ["COMPLETED", "1"]

    # Runs that were kept still have the times that they took before the kill.
    Path("early.ckpt").write_bytes(saved)
    said = atta(
        "sweep", study, "--checkpoint", "early.ckpt", "--resume", "--out", "early.h5", ranks=2
    ).stderr
    finished = int(re.search(r"of which (\d+) are done", said)[1])
    kept = table("out/study.h5", "runs").seconds == table("early.h5", "runs").seconds
    assert kept.sum() >= finished > 0
    atta("sweep", study, "--out", "whole.h5", ranks=2)
    assert essence("out/study.h5") == essence("whole.h5")
