import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from harness import (
    BUILD,
    EXAMPLES,
    PATIENCE,
    ROOT,
    atta,
    attributes,
    lp_optimum,
    refusal,
    solve,
    write,
)

CACHE = (BUILD / "CMakeCache.txt").read_text()
needs_plain_build = pytest.mark.skipif(
    "-fsanitize" in CACHE, reason="a build with sanitizers is not installed"
)


def run(*words, check=True, **options):
    done = subprocess.run(
        [str(word) for word in words], capture_output=True, text=True, timeout=PATIENCE, **options
    )
    assert (done.returncode == 0) == check, done.stdout + done.stderr
    return done.stdout + done.stderr


def solve_on_two_ranks(prefix):
    example = prefix / "share/atta/examples/tour"
    result = atta(
        "solve",
        example,
        "--iterations",
        5,
        "--out",
        "run.h5",
        "--json",
        ranks=2,
        program=prefix / "bin/atta",
    )
    assert json.loads(result.stdout)["cost"] == attributes("run.h5", "summary")["cost"]
    assert os.access(prefix / "share/atta/jobs/sweep.sbatch", os.X_OK)


@needs_plain_build
def test_an_installed_copy_solves_and_links_wherever_it_is_moved():
    run("cmake", "--install", BUILD, "--prefix", Path("first").resolve())
    prefix = Path("first").rename("my prefix").resolve()
    solve_on_two_ranks(prefix)
    shutil.copytree(prefix / "share/atta/examples/library", "program")
    run(
        "cmake",
        "-S",
        "program",
        "-B",
        "program/build",
        "-G",
        "Ninja",
        f"-DCMAKE_PREFIX_PATH={prefix}",
    )
    run("cmake", "--build", "program/build")
    # Neither depot holds all 60, so both open. South has room for one shop, and Aalen saves most.
    assert run("program/build/depots").splitlines() == [
        "cost 235, optimal",
        "Aalen: South",
        "Bonn: North",
        "Celle: North",
    ]
    workbook = EXAMPLES / "tutorial/network.xlsx"
    atta("export", workbook, "--out", "model.lp")
    assert (
        run("program/build/solve_file", workbook)
        == f"location, cost {lp_optimum('model.lp'):.10g}\n"
    )
    write("broken/problem.toml", 'problem = "locaton"')
    assert run("program/build/solve_file", "broken", check=False).strip() in refusal(
        "solve", "broken"
    )


@needs_plain_build
@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="no dpkg-dev")
def test_the_debian_package_names_its_libraries_and_runs():
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", Path.cwd())
    (package,) = Path().glob("atta_*.deb")
    assert "libopenmpi" in run("dpkg-deb", "--field", package, "Depends")
    run("dpkg-deb", "--extract", package, "root")
    solve_on_two_ranks(Path("root/usr").resolve())


def test_all_missing_dependencies_are_named():
    hidden = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("hwy", "MPI", "HDF5")]
    text = run("cmake", "-S", ROOT, "-B", "build", "-G", "Ninja", *hidden, check=False)
    assert "hwy 1.0 or later (libhwy-dev)" in text
    assert "MPI (libopenmpi-dev)" in text
    assert "fmt" not in text


def test_pip_installs_the_report_command():
    shutil.copytree(ROOT / "python", "source")
    run(
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-index",
        "--no-deps",
        "--no-build-isolation",
        "--target",
        "site",
        "./source",
    )
    solve(EXAMPLES / "tour", "--iterations", 1, "--out", "run.h5")
    run("site/bin/atta-report", "run.h5", env=os.environ | {"PYTHONPATH": "site"})
    assert "<svg" in Path("run.html").read_text()
