"""No output replaces what it should not, and each appears whole or not at all."""

import json
import re
import resource
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from harness import atta, refusal, solve, table, write, write_input


@pytest.fixture(autouse=True)
def net(in_scratch_folder):
    return write_input(
        "net",
        "location",
        facilities="name,capacity,fixed_cost\nA,10,1\nB,10,1",
        customers="name,demand,region\nc,6,West\nd,2,East",
        lanes="facility,customer,unit_cost\nA,c,1\nA,d,1\nB,c,2\nB,d,2",
    )


def snapshot():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def limit_files_to(size):
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


def report(*arguments, **options):
    words = [sys.executable, "-m", "atta", *arguments]
    return subprocess.run(words, capture_output=True, text=True, check=False, **options)


@pytest.mark.parametrize(
    "words",
    [
        "solve net/problem.toml --out net/customers.csv",
        "solve net --checkpoint link.csv",
        "solve net --out net/distances.csv",
        "solve net --baseline today --tables today",
        "solve net --config solver.toml --out solver.toml",
        "export net --out net/lanes.csv",
        "sweep study.toml --out study.toml",
        "merge shard.h5 --out net/facilities.csv",
    ],
)
def test_an_input_is_never_replaced(words):
    Path("link.csv").symlink_to("net/lanes.csv")
    write("today/assignment.csv", "customer,facility\nc,B\nd,B")
    write("solver.toml", "solver.seed = 2")
    atta("sweep", write("study.toml", 'input = "net"'), "--out", "shard.h5")
    before = snapshot()
    assert "input" in refusal(*words.split(), "--overwrite")
    assert snapshot() == before


@pytest.mark.parametrize(
    ("words", "path"),
    [
        ("solve net --out notes.h5", "notes.h5"),
        ("solve net --tables notes.xlsx", "notes.xlsx"),
        ("solve net --tables out", "out/open_sites.csv"),
        ("export net --out notes.lp", "notes.lp"),
    ],
)
def test_only_attas_own_results_are_replaced_unasked_and_they_keep_their_mode(words, path):
    write(path, "precious").chmod(0o600)
    assert "--overwrite" in refusal(*words.split())
    assert Path(path).read_text() == "precious"
    atta(*words.split(), "--overwrite")
    atta(*words.split())
    assert Path(path).stat().st_mode & 0o777 == 0o600


def test_a_checkpoint_is_replaced_only_by_the_work_that_resumes_it():
    solve("net", "--checkpoint", "run.ckpt")
    before = snapshot()
    assert "--resume" in refusal("solve", "net", "--checkpoint", "run.ckpt")
    line = refusal("solve", "net", "--checkpoint", "run.ckpt", "--resume", "--scale", "demand=0.5")
    assert "'demand' of customers" in line
    assert snapshot() == before


def test_no_table_of_an_earlier_run_stays():
    solve("net", "--tables", "out")
    write("out/notes.csv", "mine")
    split = ("--sourcing", "split", "--scale", "demand=2")
    solve("net", "--tables", "out", *split)
    assert {path.name for path in Path("out").glob("*.csv")} == {
        "flows.csv",
        "open_sites.csv",
        "notes.csv",
    }
    assert (
        json.loads(atta("check", "net", "out", *split, "--json").stdout)["cost"] == 2 + 10 + 2 * 6
    )
    atta("solve", "net", "--tables", "out", "--scale", "demand=9", status=3)
    assert [path.name for path in Path("out").glob("*.csv")] == ["notes.csv"]


@pytest.mark.parametrize(
    "words", ["solve big --tables out", "solve big --tables out.xlsx", "export big --out out.lp"]
)
def test_a_full_disk_leaves_the_old_output_whole(words):
    atta("generate", "location", "--recipe", "plane", "--customers", 400, "--out", "big")
    words = [*words.split(), *(["--iterations", 1] if "solve" in words else [])]
    atta(*words)
    before = snapshot()
    atta(*words, "--scale", "demand=0.5", status=2, preexec_fn=limit_files_to(9000))
    assert snapshot() == before


@pytest.mark.parametrize(
    ("command", "study"),
    [
        ("sweep", 'vary."scale.demand[region=West]" = [1.1, 1.2]'),
        ("design", '[[scenario]]\nscale = { "demand[region=West]" = 1.1 }'),
        ("plan", 'plan.periods = 2\nstates.a.scale = { "demand[region=West]" = 1.1 }'),
    ],
)
def test_an_edit_to_a_column_that_selects_rows_is_named_on_resuming(command, study):
    words = (
        command,
        write("study.toml", f'input = "net"\n{study}'),
        "--checkpoint",
        "c",
        "--resume",
    )
    atta(*words)
    atta(*words)
    write("net/customers.csv", "name,demand,region\nc,6,West\nd,2,West")
    assert "'region'" in refusal(*words)


def test_a_slash_in_a_varied_key_stays_text():
    write("net/customers.csv", "name,demand,region\nc,6,N/A\nd,2,East")
    key = "scale.demand[region=N/A]"
    atta("sweep", write("study.toml", f'input = "net"\nvary."{key}" = [0.5, 1]'), "--out", "run.h5")
    assert list(table("run.h5", "cases")[key.replace("/", "%2F")]) == [0.5, 1]


@pytest.mark.parametrize("name", ["=x", "'=x", "''-x", "'x"])
def test_a_name_comes_back_from_its_table_as_it_was(name):
    write("net/customers.csv", f"name,demand\n{name},6")
    write("net/lanes.csv", f"facility,customer,cost\nA,{name},1\nB,{name},2")
    solve("net", "--tables", "out")
    atta("check", "net", "out")


def test_a_report_replaces_only_a_report_and_tells_nothing_of_the_machine(tmp_path):
    write("net/extra.csv", "To be checked")
    solve(tmp_path / "net", "--out", "run.h5")
    write("run.html", "precious")
    assert "--overwrite" in report("run.h5").stderr
    assert report("run.h5", "--overwrite").returncode == 0
    page = Path("run.html").read_text()
    assert "extra.csv" in page
    assert tmp_path.parent.name not in page
    assert not re.search(rf">[^<]*\b{re.escape(socket.gethostname())}\b[^<]*</t", page)
    assert report("run.h5", preexec_fn=limit_files_to(5000)).returncode != 0
    assert Path("run.html").read_text() == page
