import os
import re
import subprocess
import sys
from pathlib import Path

import tutorial
from harness import EXAMPLES, PATIENCE, ROOT, atta, lp_optimum


def test_each_command_prints_what_the_page_shows():
    environment = tutorial.checkout()

    def run(*words):
        done = subprocess.run(
            words,
            env=environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=PATIENCE,
        )
        assert done.returncode == 0, done.stdout
        return done.stdout

    for command, lines in tutorial.steps():
        if command.startswith("cd "):
            os.chdir(command.removeprefix("cd "))
            continue
        pattern = "".join("(?:.*\n)*" if line == "…" else f"{re.escape(line)}\n" for line in lines)
        printed = run("sh", "-c", command)
        assert re.fullmatch(pattern, printed), f"{command}\n{printed}"
    (script,) = tutorial.blocks("python")
    assert "Chicago" in run(sys.executable, "-c", script)
    assert len(list(Path().glob("*.html"))) == 6


def test_the_pages_optima_are_those_of_a_mip_solver():
    for changes in ((), ("--set", "max_open=5"), ("--scale", "demand=1.8")):
        atta("export", EXAMPLES / "tutorial/network.xlsx", *changes, "--out", "model.lp")
        assert f" {lp_optimum('model.lp'):.2f}" in tutorial.TEXT


def test_the_page_shows_the_files_as_they_are_and_has_its_pictures():
    files = [
        (EXAMPLES / f"tutorial/{name}.toml").read_text() for name in ("sweep", "design", "plan")
    ]
    assert tutorial.blocks("toml") == files
    for link in re.findall(r"\]\((?!https)([^)#]+)", tutorial.TEXT):
        assert (ROOT / "docs" / link).exists()
