"""The commands of docs/tutorial.md."""

import os
import re
import sys
from pathlib import Path

from harness import ATTA, ROOT, write

TEXT = (ROOT / "docs/tutorial.md").read_text()


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```", TEXT, re.MULTILINE | re.DOTALL)


def steps():
    """Each command, and the lines that the page shows it printing."""
    for block in blocks("console"):
        for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
            command, *lines = step.splitlines()
            yield command, lines


def checkout():
    """Makes the working folder look like one, and returns the environment that it is used in."""
    for name in ("examples", "jobs"):
        Path(name).symlink_to(ROOT / name)
    write("bin/atta-report", f'#!/bin/sh\nexec "{sys.executable}" -m atta "$@"\n').chmod(0o755)
    Path("bin/atta").symlink_to(ATTA)
    path = f"{Path('bin').resolve()}:{os.environ['PATH']}"
    return os.environ | {"PATH": path, "PYTHONPATH": str(ROOT / "python")}
