"""How long a million lanes take to read."""

import random
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from parts import Options, Rows
from runs import ATTA

PLACES = range(1000)
TARGET_SECONDS = 1


def _as_list(price: Callable[[], str]) -> str:
    rows = (f"Site {site},Store {store},{price()}\n" for site in PLACES for store in PLACES)
    return "from,to,unit_cost\n" + "".join(rows)


def _as_matrix(price: Callable[[], str]) -> str:
    rows = (f"Site {site},{','.join(price() for _ in PLACES)}\n" for site in PLACES)
    return "".join(f",Store {store}" for store in PLACES) + "\n" + "".join(rows)


def _seconds_to_check(name: str, lanes: str) -> float:
    """The least of three."""
    with tempfile.TemporaryDirectory() as folder:
        for file, text in {
            name: lanes,
            "facilities": "name\n" + "".join(f"Site {site}\n" for site in PLACES),
            "customers": "name\n" + "".join(f"Store {store}\n" for store in PLACES),
            "plan": "from,to\n" + "".join(f"Site 0,Store {store}\n" for store in PLACES),
        }.items():
            Path(folder, f"{file}.csv").write_text(text, encoding="utf-8")
        times = []
        for _ in range(3):
            start = time.perf_counter()
            command = [str(ATTA), "check", folder, f"{folder}/plan.csv", "--problem", "location"]
            subprocess.run(command, check=True, capture_output=True)
            times.append(time.perf_counter() - start)
        return min(times)


def reading(_options: Options) -> Rows:
    draw = random.Random(1)

    def price() -> str:
        return f"{draw.uniform(1, 99):.2f}"

    yield "a million lanes as", "seconds", "target"
    for form, name, lanes in (
        ("a list", "lanes", _as_list(price)),
        ("a list with a currency in each cell", "lanes", _as_list(lambda: f"€{price()}")),
        ("a matrix", "unit_costs", _as_matrix(price)),
    ):
        yield form, f"{_seconds_to_check(name, lanes):.2f}", TARGET_SECONDS


PARTS = (reading,)
