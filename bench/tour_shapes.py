"""Seeded tours of many shapes, from symmetric to wholly asymmetric, beside LKH and the bound."""

import math
import random
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import peers
from parts import NOT_RUN, Options, Rows, two_at_a_time
from runs import Instance, Run, generated, solve

NODES = 1000
SIDE = 100_000
FORBIDDEN = 2_147_483_647
# LKH multiplies costs within 32 bits, so it gets this for a missing arc.
DEAR = 10 * SIDE

Points = list[complex]
Matrix = list[list[float]]


def uniform(draw: random.Random) -> Points:
    return [complex(draw.random(), draw.random()) * SIDE for _ in range(NODES)]


def clustered(draw: random.Random) -> Points:
    towns = uniform(draw)[:20]
    sizes = [draw.paretovariate(1.5) for _ in towns]
    homes = draw.choices(towns, sizes, k=NODES)
    return [town + complex(draw.gauss(0, 1), draw.gauss(0, 1)) * SIDE / 60 for town in homes]


def gridded(draw: random.Random) -> Points:
    """Two thirds of a square grid's crossings."""
    count = math.isqrt(NODES * 3 // 2)
    crossings = [complex(x, y) * SIDE / count for x in range(count) for y in range(count)]
    return draw.sample(crossings, NODES)


def detours(layout: Callable[[random.Random], Points], most: float, draw: random.Random) -> Matrix:
    """Each direction is longer than the straight line by its own share, of up to `most`."""
    points = layout(draw)
    return [[abs(a - b) * (1 + most * draw.random()) for b in points] for a in points]


def one_way_streets(draw: random.Random) -> Matrix:
    """A tenth of the arcs have a detour of one or two blocks, and the others none."""
    points, block = uniform(draw), SIDE / math.sqrt(NODES)
    return [
        [abs(a - b) + (draw.random() < 0.1) * block * draw.uniform(1, 2) for b in points]
        for a in points
    ]


def hills(draw: random.Random) -> Matrix:
    """Climbing costs, and descending saves nothing."""
    points = uniform(draw)
    heights = [
        SIDE / 20 * math.sin(p.real / 8000) * math.cos(p.imag / 11000) + draw.gauss(0, 500)
        for p in points
    ]
    places = list(zip(points, heights, strict=True))
    return [[abs(a - b) + max(0, to - start) for b, to in places] for a, start in places]


def sparse(draw: random.Random) -> Matrix:
    """Only the arcs to each node's 20 nearest exist, less a tenth of them."""
    rows = detours(uniform, 0.15, draw)
    for row in rows:
        reach = sorted(row)[20]
        row[:] = [cost if cost <= reach and draw.random() > 0.1 else FORBIDDEN for cost in row]
    return rows


def unrelated(draw: random.Random) -> Matrix:
    return [[SIDE * draw.random() for _ in range(NODES)] for _ in range(NODES)]


SHAPES: dict[str, Callable[[random.Random], Matrix]] = {
    "clustered, symmetric": partial(detours, clustered, 0),
    "gridded, symmetric": partial(detours, gridded, 0),
    "uniform, detours of up to 1%": partial(detours, uniform, 0.01),
    "uniform, 15%": partial(detours, uniform, 0.15),
    "clustered, 15%": partial(detours, clustered, 0.15),
    "gridded, 15%": partial(detours, gridded, 0.15),
    "uniform, 50%": partial(detours, uniform, 0.5),
    "uniform, 100%": partial(detours, uniform, 1),
    "one-way streets": one_way_streets,
    "hills": hills,
    "sparse, 15%": sparse,
    "unrelated costs": unrelated,
}


def write_matrix(stem: Path, rows: Matrix, most: int) -> Instance:
    is_symmetric = all(row[0] == rows[0][index] for index, row in enumerate(rows))
    kind = "TSP" if is_symmetric else "ATSP"
    heading = f"TYPE: {kind}\nDIMENSION: {len(rows)}\nEDGE_WEIGHT_TYPE: EXPLICIT\n"
    heading += "EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n"
    lines = (" ".join(str(min(round(cost), most)) for cost in row) for row in rows)
    path = stem.with_suffix(f".{kind.lower()}")
    path.write_text(heading + "\n".join(lines) + "\nEOF\n")
    return Instance(path, "tsplib", 0, False)


def shape_row(name: str, seconds: float) -> Iterator[str]:
    rows = SHAPES[name](random.Random(name))
    with tempfile.TemporaryDirectory() as folder:
        ours = solve(
            write_matrix(Path(folder, "ours"), rows, FORBIDDEN), "--time", seconds, "--threads", 1
        )
        yield from (name, certified(ours))
        if not peers.installed("elkai"):
            yield from (NOT_RUN, "")
            return
        theirs = peers.lkh(write_matrix(Path(folder, "theirs"), rows, DEAR), seconds, 1)
    yield from (f"{theirs.cost / ours.cost - 1:+.3%}", f"{theirs.seconds:.1f} s")


def certified(run: Run) -> str:
    return f"{run.result['gap']:.2%}"


def tour_shapes(options: Options) -> Rows:
    yield "shape", "atta's certified gap", "LKH is dearer by", "LKH's time"
    seconds = options.seconds(10)
    yield from two_at_a_time(
        partial(list, shape_row(name, seconds)) for name in options.some(SHAPES, 4)
    )


def noisy_tours(options: Options) -> Rows:
    yield "nodes", "low heterogeneity", "high"

    def gap(nodes: int, heterogeneity: str) -> str:
        with generated("tour", nodes=nodes, heterogeneity=heterogeneity) as folder:
            return certified(solve(folder, "--time", options.seconds(10), "--threads", 1))

    for nodes in options.some((100, 512, 1000, 3000)):
        yield f"{nodes:,}", *two_at_a_time(partial(gap, nodes, kind) for kind in ("low", "high"))


PARTS = (tour_shapes, noisy_tours)
