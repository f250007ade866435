import json
import signal

import pytest
from harness import (
    ATTA,
    PATIENCE,
    attributes,
    refusal,
    solve,
    start,
    table,
    write,
)

COUNTED = ("--algorithm", "as", "--ants", 4, "--iterations", 12, "--exchange-every", 2)


def history(path, ranks):
    """All of a run that does not depend on the clock."""
    names = ["migrations", *(f"colonies/{rank}/trace" for rank in range(ranks))]
    return [table(path, name).drop(columns="seconds").to_csv() for name in names]


@pytest.mark.parametrize(
    ("ranks", "topology", "links"),
    [(1, "ring", 0), (2, "ring", 2), (3, "hypercube", 4), (3, "all", 6), (8, "hypercube", 24)],
)
def test_exchange_by_iterations_replays_on_any_number_of_threads(matrix, ranks, topology, links):
    options = (matrix, *COUNTED, "--exchange", "both", "--topology", topology)
    first = solve(*options, "--out", "a.h5", "--threads", 1, ranks=ranks)
    second = solve(*options, "--out", "b.h5", "--threads", 2, ranks=ranks)
    assert first["solution"] == second["solution"]
    assert history("a.h5", ranks) == history("b.h5", ranks)
    assert (first["ranks"], first["ants_built"]) == (ranks, ranks * 4 * 12)
    assert len(table("a.h5", "migrations")) == links * 5


def test_a_migrant_arrives_and_changes_the_receiver(matrix):
    write("c.toml", '[[colony]]\n[[colony]]\nalgorithm = "as"\nants = 1\nbeta = 0')
    options = (matrix, "--config", "c.toml", "--iterations", 6, "--exchange-every", 2)
    solve(*options, "--exchange", "none", "--out", "apart.h5", ranks=2)
    solve(*options, "--exchange", "best", "--out", "together.h5", ranks=2)

    sender = table("together.h5", "colonies/0/trace").set_index("iteration")
    receiver = table("together.h5", "colonies/1/trace").set_index("iteration")
    alone = table("apart.h5", "colonies/1/trace").set_index("iteration")
    migrant = table("together.h5", "migrations").query("receiver == 1").iloc[0]
    assert (migrant.sent_iteration, migrant.iteration, migrant.accepted) == (2, 4, 1)
    assert migrant.migrant_cost == sender.best[2] == receiver.best[4] < alone.best[4]
    assert receiver.best[3] == alone.best[3]
    assert attributes("together.h5", "colonies/1/settings")["algorithm"] == "as"


def test_blended_trails_change_what_the_receivers_ants_build(matrix):
    for cargo in ("none", "pheromone"):
        solve(matrix, *COUNTED, "--exchange", cargo, "--out", f"{cargo}.h5", ranks=2)
    apart, blended = (
        list(table(path, "colonies/1/trace").iteration_best) for path in ("none.h5", "pheromone.h5")
    )
    assert apart[:4] == blended[:4]
    assert apart[4:] != blended[4:]


def test_colonies_of_any_algorithms_trade_by_time(matrix):
    tables = "".join(f'[[colony]]\nalgorithm = "{name}"\n' for name in ("colony", "acs", "as"))
    options = ("--time", 3, "--exchange", "both", "--exchange-every", "0.05s", "--out", "run.h5")
    solve(matrix, "--config", write("c.toml", tables), *options, ranks=3)
    assert set(table("run.h5", "migrations").receiver) == {0, 1, 2}


@pytest.mark.parametrize("ranks", [2, 8])
def test_bad_input_gives_one_message(ranks):
    assert "absent.tsp" in refusal("solve", "absent.tsp", ranks=ranks)


def test_an_error_on_one_rank_ends_all_with_one_message(matrix):
    other = (":", "-n", 1, ATTA, "solve", "absent.tsp")
    assert "rank 2: absent.tsp" in refusal("solve", matrix, *other, ranks=2)


def test_ranks_that_would_wait_for_each_other_in_vain_are_refused(matrix):
    other = (":", "-n", 1, ATTA, "solve", matrix, "--topology", "all")
    assert "the ranks differ" in refusal("solve", matrix, *other, ranks=2)


def test_usr1_through_mpirun_stops_all_ranks_with_a_result(matrix):
    process = start("solve", matrix, "--target", 0, "--json", ranks=3)
    process.send_signal(signal.SIGUSR1)
    result = json.loads(process.communicate(timeout=PATIENCE)[0])
    assert (process.returncode, result["stop"], result["ranks"]) == (75, "signal", 3)


def test_32_ranks_complete_and_each_sends_no_more_than_one_of_4(matrix):
    sizes = []
    for ranks in (4, 32):
        solve(
            matrix,
            "--iterations",
            3,
            "--exchange-every",
            1,
            "--exchange",
            "both",
            "--out",
            "run.h5",
            ranks=ranks,
        )
        sizes.append(set(table("run.h5", "migrations").groupby("sender").bytes.sum()))
    assert sizes[0] == sizes[1]
