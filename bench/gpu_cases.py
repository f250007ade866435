"""An instance of real size for each problem, which needs no benchmark data."""

import random
import tempfile
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from pathlib import Path

from runs import generated, uniform_points


@contextmanager
def lane_charges() -> Iterator[Path]:
    """50 plants and 100 retailers, in the ranges of type F of Sun et al. (1998)."""
    draw = random.Random(1)
    tables = {"lanes": ["from,to,unit_cost,fixed_cost"]}
    for table, column, count in (("plants", "supply", 50), ("retailers", "demand", 100)):
        cuts = [0, *sorted(draw.sample(range(1, 50_000), count - 1)), 50_000]
        rows = [f"{table[0]}{n},{cuts[n + 1] - cuts[n]}" for n in range(count)]
        tables[table] = [f"name,{column}", *rows]
    for plant in range(50):
        for retailer in range(100):
            costs = f"{draw.randint(3, 8)},{draw.randint(1600, 6400)}"
            tables["lanes"].append(f"p{plant},r{retailer},{costs}")
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "problem.toml").write_text('problem = "transport"\n')
        for table, rows in tables.items():
            (Path(folder) / f"{table}.csv").write_text("\n".join(rows) + "\n")
        yield Path(folder)


@contextmanager
def sampled(samples: int, source: AbstractContextManager[Path]) -> Iterator[Path]:
    """The file of a design for so many samples of an input's demand."""
    with source as folder, tempfile.NamedTemporaryFile("w", suffix=".toml") as study:
        study.write(f'input = "{folder}"\ndesign = {{ samples = {samples}, noise.demand = 0.3 }}')
        study.flush()
        yield Path(study.name)


LARGEST_NETWORK = "network, 100 × 2,000 × 20 × 12"
CASES: dict[str, Callable[[], AbstractContextManager[Path]]] = {
    "tours, 100,000 points": partial(uniform_points, 100_000),
    "tours, 10,000 points": partial(uniform_points, 10_000),
    "location, 500 × 500": partial(
        generated, "location", recipe="plane", facilities=500, customers=500
    ),
    "inventory, 100 × 600": partial(generated, "inventory", warehouses=100, customers=600),
    "distribution, 50 × 100": lane_charges,
    "distribution, 10 × 50 × 300": partial(
        generated, "transport", plants=10, distributors=50, retailers=300, limited="on"
    ),
    LARGEST_NETWORK: partial(
        generated,
        "network",
        depots=100,
        customers=2000,
        products=20,
        periods=12,
        sourcing="single",
        service="on",
    ),
    "purchasing, 300 suppliers": partial(
        generated, "purchasing", suppliers=300, priorities=9, fee=100
    ),
}
