"""Runs atta as users do."""

import json
import os
import random
import re
import shlex
import subprocess
import time
from pathlib import Path

import h5py
import pandas as pd
import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("ATTA_BUILD", ROOT / "build"))
DATA = Path(os.environ.get("ATTA_DATA", ROOT.parent / "shared/data"))
EXAMPLES = ROOT / "examples"
ATTA = BUILD / "atta"
MPIRUN = ROOT / "scripts/mpirun"
# These also take plans, run on a GPU, and have their papers' algorithms.
PAPER_PROBLEMS = ("tour", "location", "inventory", "transport", "purchasing")
PROBLEMS = (*PAPER_PROBLEMS, "network")
# Only a hang takes so long.
PATIENCE = 240

needs_data = pytest.mark.skipif(
    not DATA.exists(), reason="no benchmark data; set ATTA_DATA to its folder"
)


def command(*arguments, ranks=None, program=ATTA):
    launcher = [] if ranks is None else [MPIRUN, "-n", ranks]
    return [str(word) for word in (*launcher, program, *arguments)]


def atta(*arguments, ranks=None, status=0, program=ATTA, **options):
    done = subprocess.run(
        command(*arguments, ranks=ranks, program=program),
        capture_output=True,
        text=True,
        timeout=PATIENCE,
        **options,
    )
    assert done.returncode == status, done.stdout + done.stderr
    return done


def solve(*arguments, **options):
    return json.loads(atta("solve", *arguments, "--json", **options).stdout)


def refusal(*arguments, **options):
    """The first line of the error of a run that must end with status 2."""
    done = atta(*arguments, status=2, **options)
    assert done.stdout == ""
    (line,) = [line for line in done.stderr.splitlines() if line.startswith("atta: error:")]
    return line


def faults(*arguments):
    """Each line of a refusal."""
    return atta(*arguments, status=2).stderr.partition("atta: error: ")[2].splitlines()


def advice(line):
    """The arguments for each key and flag that a fault offers."""
    offered = re.findall(r"`([^`]+)`", line)
    return [shlex.split(own) if own.startswith("--") else ["--keys", own] for own in offered]


def start(*arguments, ranks=None, **options):
    """A process that has shown its first line of progress."""
    process = subprocess.Popen(
        command(*arguments, ranks=ranks),
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        **options,
    )
    assert any(" s  " in line for line in process.stderr)
    return process


def wait_for(condition, pause=0.002):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(pause)


def table(path, name):
    with h5py.File(path) as file:
        return pd.DataFrame(
            {
                heading: (column.asstr() if column.dtype == object else column)[:]
                for heading, column in file[name].items()
            }
        )


def attributes(path, name):
    with h5py.File(path) as file:
        return dict(file[name].attrs)


def write(path, text):
    Path(path).parent.mkdir(exist_ok=True)
    Path(path).write_text(text)
    return Path(path)


def write_input(folder, problem, settings="", **tables):
    write(f"{folder}/problem.toml", f'problem = "{problem}"\n{settings}')
    for name, text in tables.items():
        write(f"{folder}/{name}.csv", text)
    return folder


def generate_plane(folder, facilities, customers):
    sizes = ("--facilities", facilities, "--customers", customers)
    atta("generate", "location", "--recipe", "plane", *sizes, "--out", folder)


def write_atsp(path, size):
    """Distances between random points, each with a random toll."""
    draw = random.Random(size)
    points = [complex(draw.randrange(1000), draw.randrange(1000)) for _ in range(size)]
    rows = (" ".join(str(int(abs(a - b)) + draw.randrange(30)) for b in points) for a in points)
    header = "TYPE: ATSP\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
    return write(path, f"{header}DIMENSION: {size}\nEDGE_WEIGHT_SECTION\n" + "\n".join(rows))


def lp_optimum(path):
    """By the MIP solver CBC."""
    log = subprocess.run(["cbc", path, "solve"], capture_output=True, text=True, check=True).stdout
    return float(re.search(r"Objective value:\s+(\S+)", log)[1])


def write_network(folder, fixed, demands, lanes, capacity=1000):
    write(f"{folder}/problem.toml", 'problem = "location"')
    write(
        f"{folder}/facilities.csv",
        "name,capacity,fixed_cost\n"
        + "".join(f"{site},{capacity},{cost}\n" for site, cost in fixed.items()),
    )
    write(
        f"{folder}/customers.csv",
        "name,demand\n" + "".join(f"{name},{demand}\n" for name, demand in demands.items()),
    )
    write(
        f"{folder}/lanes.csv",
        "facility,customer,distance\n"
        + "".join(f"{a},{b},{cost}\n" for (a, b), cost in lanes.items()),
    )
