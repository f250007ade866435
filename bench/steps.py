"""The work in one step of a network's ants, beside a library's products of matrices."""

import json
import subprocess
import timeit

import numpy as np
from parts import Options, Rows
from runs import ATTA


def seconds_of_a_product(rows: int, inner: int, columns: int) -> float:
    """The least of several, in single precision."""
    left, right, out = (
        np.ones(shape, np.float32) for shape in ((rows, inner), (inner, columns), (rows, columns))
    )
    return min(timeit.repeat(lambda: np.matmul(left, right, out=out), number=1, repeat=10))


def network_step(_: Options) -> Rows:
    """Run it with OPENBLAS_NUM_THREADS=1, and a NumPy that has OpenBLAS."""
    done = subprocess.run(ATTA.parent / "tests/network_step", check=True, capture_output=True)
    step = json.loads(done.stdout)
    ants, seconds = step["ants"], step["seconds"]
    sites, cells, customers = ants * step["depots"], step["cells"], step["customers"]
    library = seconds_of_a_product(sites, cells, customers)
    library += seconds_of_a_product(sites, customers, cells)
    peak = 2 * 2000**3 / seconds_of_a_product(2000, 2000, 2000)
    rate = ants * (step["products"] + step["others"]) / seconds
    moved = (step["shared_bytes"] + ants * step["own_bytes"]) / seconds
    yield f"a step of {ants} ants on one core", ""
    yield "operations of an ant in the products", f"{step['products'] / 1e6:.1f} million"
    yield "and along the arcs, without exponentials", f"{step['others'] / 1e6:.1f} million"
    yield "bytes that the ants share", f"{step['shared_bytes'] / 1e6:.1f} MB"
    yield "bytes of each ant", f"{step['own_bytes'] / 1e6:.2f} MB"
    yield "time", f"{1000 * seconds:.1f} ms"
    yield "operations a second", f"{rate / 1e9:.0f} billion, {rate / peak:.0%} of OpenBLAS's best"
    yield "those bytes, once a step", f"{moved / 1e9:.1f} GB/s"
    yield "OpenBLAS, for the two whole products alone", f"{1000 * library:.1f} ms"


PARTS = (network_step,)
