import h5py
import pytest
from harness import EXAMPLES, ROOT, attributes, solve, table

RELEASED = ROOT / "tests/formats"


def layout(path):
    """The type of each dataset and attribute."""
    found = {}

    def note(name, item):
        if isinstance(item, h5py.Dataset):
            found[name] = item.dtype
        found.update({f"{name}@{key}": type(value) for key, value in item.attrs.items()})

    with h5py.File(path) as file:
        note("", file)
        file.visititems(note)
    return found


def test_the_file_tells_the_whole_run(matrix):
    options = ("--algorithm", "mmas", "--iterations", 25, "--keep", 2, "--out", "run.h5")
    result = solve(matrix, *options, "--exchange-every", 20, ranks=2)
    assert attributes("run.h5", "/")["format_version"] == 1
    assert attributes("run.h5", "summary")["cost"] == result["cost"]
    assert attributes("run.h5", "settings")["persistence"] == 0.98
    assert attributes("run.h5", "build")["version"]
    assert attributes("run.h5", "host")["name"]

    traces = [table("run.h5", f"colonies/{rank}/trace") for rank in range(2)]
    for trace in traces:
        assert list(trace) == ["iteration", "seconds", "iteration_best", "best", "trail_entropy"]
        assert list(trace.iteration) == list(range(1, 26))
        assert trace.seconds.is_monotonic_increasing
        assert list(trace.best) == list(trace.iteration_best.cummin())
        assert 0 < trace.trail_entropy.iloc[-1] < trace.trail_entropy.iloc[0] <= 1
    assert min(trace.best.min() for trace in traces) == result["cost"]

    with h5py.File("run.h5") as file:
        costs = file["instance/matrix/cost"][:]
    for place, entry in enumerate(result["solutions"]):
        legs = table("run.h5", f"solutions/{place}/tour")
        assert list(legs["from"]) == entry["solution"]["tour"]
        ends = legs[["from", "to"]].astype(int) - 1
        assert costs[ends["from"], ends["to"]].sum() == entry["cost"]


def test_new_files_hold_all_that_version_1_did():
    options = ("--algorithm", "as", "--iterations", 3, "--exchange-every", 1, "--out", "run.h5")
    solve(EXAMPLES / "tour", *options, ranks=2)
    assert layout("run.h5").items() >= layout(RELEASED / "result-1.h5").items()


def test_a_file_of_version_1_opens_whole():
    path = RELEASED / "result-1.h5"
    legs = table(path, "solutions/0/tour")
    assert sorted(legs["from"]) == sorted(table(path, "instance/nodes").name)
    assert legs.cost.sum() == pytest.approx(attributes(path, "summary")["cost"])
