"""Regret and cooperation in sweeps over scenarios."""

import itertools
import json
import math
import random
import shutil

import pytest
from harness import EXAMPLES, PAPER_PROBLEMS, atta, refusal, table, write, write_network


def sweep(*arguments, **options):
    return json.loads(atta("sweep", *arguments, "--json", **options).stdout)


@pytest.mark.parametrize("seed", range(4))
def test_the_regret_of_open_sites_is_that_of_enumeration(seed):
    draw = random.Random(seed)
    fixed = {site: draw.uniform(20, 60) for site in "ABCD"}
    demands = {name: draw.randint(1, 4) for name in "uvwxy"}
    lanes = {pair: draw.uniform(1, 20) for pair in itertools.product(fixed, demands)}
    write_network("net", fixed, demands, lanes, capacity=12)
    scales = (0.2, 1, 1.9)
    write("s.toml", f'input = "net"\nvary.scale.demand = {list(scales)}')

    def cost(sites, scale):
        options = [math.inf]
        for chosen in itertools.product(sites, repeat=5):
            pairs = list(zip(chosen, demands, strict=True))
            if all(
                scale * sum(demands[name] for own, name in pairs if own == site) <= 12
                for site in sites
            ):
                options.append(
                    sum(lanes[site, name] * scale * demands[name] for site, name in pairs)
                )
        return min(options) + sum(fixed[site] for site in sites)

    subsets = [sites for size in range(1, 5) for sites in itertools.combinations(fixed, size)]
    designs = [min(subsets, key=lambda sites: cost(sites, scale)) for scale in scales]
    regrets = [
        [cost(sites, scale) - cost(own, scale) for scale, own in zip(scales, designs, strict=True)]
        for sites in designs
    ]
    result = sweep("s.toml", "--out", "s.h5")["regret"]
    assert list(table("s.h5", "regret").regret) == pytest.approx(sum(regrets, []), abs=1e-9)
    assert result["safest_run"] == min(range(3), key=lambda design: max(regrets[design]))


def test_a_tours_regret_is_its_cost_under_the_other_weights():
    atta("generate", "tour", "--nodes", 12, "--heterogeneity", "high", "--out", "t")
    write(
        "s.toml",
        'input = "t"\nsolver.iterations = 30\n[vary]\nset.noise_sd = [0]\n'
        "set.weight_culture = [0, 40]",
    )
    sweep("s.toml", "--out", "s.h5")
    sums = table("s.h5", "solutions/tour/tour").groupby("run").sum(numeric_only=True)
    expected = [
        row.distance + row.structure + row.unmet + weight * row.culture
        for row in sums.itertuples()
        for weight in (0, 40)
    ]
    assert list(table("s.h5", "regret").cost) == pytest.approx(expected)
    assert table("s.h5", "designs").worst_regret.min() > 0


def test_merged_shards_have_the_regret_of_the_whole():
    shutil.copytree(EXAMPLES / "inventory", "net")
    write(
        "s.toml",
        'input = "net"\nseeds = 2\nsolver.iterations = 3\nvary.scale.fixed_cost = [0.1, 1, 5]',
    )
    whole = sweep("s.toml")["regret"]
    for shard in (0, 1):
        assert "regret" not in sweep("s.toml", "--shard", f"{shard}/2", "--out", f"{shard}.h5")
    shutil.move("s.toml", "moved.toml")
    merge = ("merge", "0.h5", "1.h5", "--out", "all.h5", "--json")
    assert "the regret is left out" in atta(*merge).stderr
    assert json.loads(atta(*merge, "--study", "moved.toml").stdout)["regret"] == whole


def test_regret_is_refused_for_purchasing():
    assert "regret needs" in refusal(
        "sweep", write("s.toml", f'input = "{EXAMPLES / "purchasing"}"\nregret = true')
    )


@pytest.mark.parametrize("problem", PAPER_PROBLEMS)
@pytest.mark.parametrize("ranks", [None, 2])
def test_cooperating_scenarios_take_in_repaired_migrants(problem, ranks):
    name, algorithm = {
        "tour": ("distance", "as"),
        "location": ("demand", "kumweang"),
        "inventory": ("demand", "pso"),
        "transport": ("demand", "panicker"),
        "purchasing": ("price", "acs"),
    }[problem]
    solver = f'solver = {{ algorithm = "{algorithm}", iterations = 10, exchange_every = 2 }}'
    write(
        "s.toml",
        f'input = "{EXAMPLES / problem}"\nseeds = 2\ncooperate = true\n{solver}\n'
        f"vary.scale.{name} = [0.7, 0.8, 0.9, 1, 1.05]",
    )
    runs = sweep("s.toml", "--out", "s.h5", ranks=ranks)["runs"]
    assert all(run["cost"] is not None for run in runs)
    migrations = table("s.h5", "migrations")
    assert migrations.accepted.any()
    assert (migrations.sender != migrations.receiver).all()
    assert (migrations.sender % 2 == migrations.receiver % 2).all()
    if problem != "purchasing":
        assert (migrations.best_after <= migrations.migrant_cost).all()


def test_ranks_trade_both_ways_while_they_run_and_costs_are_the_receivers(matrix):
    solver = 'solver = { algorithm = "as", time = 1, exchange_every = 5 }'
    write(
        "s.toml", f'input = "{matrix}"\ncooperate = true\n{solver}\nvary.scale.distance = [1, 1024]'
    )
    costs = [run["cost"] for run in sweep("s.toml", "--out", "s.h5", ranks=2)["runs"]]
    for receiver, cost in enumerate(costs):
        own = table("s.h5", "migrations").query(f"receiver == {receiver}")
        assert own.blended.any()
        assert own.migrant_cost.between(cost, 2 * cost).all()
