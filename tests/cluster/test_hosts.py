import subprocess
import tempfile
from pathlib import Path

import pytest
from harness import ATTA, PATIENCE, atta, attributes, table, wait_for
from hosts import running_hosts
from works import WORKS, essence, words_for

NAMES = ("ash", "elm", "fir", "oak")
SAVING = ("--checkpoint", "run.ckpt", "--resume", "--checkpoint-every", 0.5)


@pytest.fixture
def hosts():
    with tempfile.TemporaryDirectory() as folder, running_hosts(folder, NAMES) as running:
        yield running


@pytest.mark.parametrize("work", WORKS)
def test_four_hosts_give_what_one_does(hosts, work):
    words = words_for(work, size=0.5)
    subprocess.run(
        hosts.mpirun(ATTA, *words, *SAVING, "--out", "four.h5"), check=True, timeout=PATIENCE
    )
    atta(*words, "--out", "one.h5", ranks=4)
    assert essence("four.h5") == essence("one.h5")
    if work == "solve":
        assert (
            tuple(attributes("four.h5", f"colonies/{rank}")["host"] for rank in range(4)) == NAMES
        )
    if work == "sweep":
        assert set(table("four.h5", "runs").host) == set(NAMES)


def test_a_host_that_is_cut_off_ends_the_run_and_the_rest_resume_it(hosts):
    words = words_for("solve", size=2)
    process = subprocess.Popen(
        hosts.mpirun("-x", "ATTA_SILENCE=5", ATTA, *words, *SAVING),
        stderr=subprocess.PIPE,
        text=True,
    )
    wait_for(Path("run.ckpt").exists)
    hosts.plug("fir", "down")
    assert any("rank 2 on fir has been silent" in line for line in process.stderr)
    # mpirun itself waits for its daemon there.
    hosts.plug("fir", "up")
    assert process.wait(timeout=PATIENCE) != 0
    assert "saved by 4 rank(s)" in atta(*words, *SAVING, ranks=3).stderr
