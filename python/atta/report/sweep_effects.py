"""What each varied setting does to the cost."""

import numpy as np
import pandas as pd

from ..records import Sweep
from .drawing import BLUE, GREY, MOST_VECTORS, named_rows
from .page import Section, Table
from .sweep_designs import changes_instance, levels


def _repeats(runs: pd.DataFrame) -> pd.Series:
    return runs["seed_run" if "seed_run" in runs else "seed"]


def _comparable(sweep: Sweep, key: str) -> pd.Series:
    """Whether each run is among those that solved the most levels of the key, all else equal."""
    runs = sweep.runs
    others = levels(runs, [other for other in sweep.varied if other != key])
    context = others + " " + _repeats(runs).astype(str)
    own = levels(runs, [key])
    solved = own[runs.cost.notna()].groupby(context).agg(frozenset)
    shown = max(solved.value_counts().index, key=len)
    return context.isin(solved.index[solved == shown]) & own.isin(shown)


def effect_sections(sweep: Sweep, key: str) -> list[Section]:
    runs = sweep.runs
    values, label = runs.cost, "cost"
    instances = levels(runs, [other for other in sweep.varied if changes_instance(other)])
    best = runs.cost.groupby(instances).transform("min")
    if not changes_instance(key) and instances.nunique() > 1 and (best != 0).all():
        values, label = (
            100 * (runs.cost - best) / best.abs(),
            "% above the best run on the same instance",
        )
    is_comparable = _comparable(sweep, key)
    by_seed = (
        values.where(is_comparable)
        .groupby([levels(runs, [key]), _repeats(runs)], sort=False)
        .mean()
    )
    groups = dict(list(by_seed.groupby(level=0, sort=False)))
    if sum(means.count() > 0 for means in groups.values()) < 2:
        return []
    figure, axes = named_rows((level.removeprefix(f"{key}=") for level in groups), label)
    for row, means in enumerate(groups.values()):
        axes.scatter(
            means,
            row + np.linspace(-0.25, 0.25, len(means) + 2)[1:-1],
            14,
            color=GREY,
            linewidths=0,
            rasterized=len(by_seed) > MOST_VECTORS,
        )
        if means.count() == 0:
            continue
        axes.errorbar(
            means.mean(), row, xerr=np.nan_to_num(means.std()), fmt="o", color=BLUE, capsize=3
        )
    note = "Each dot is a mean over the other settings." if len(sweep.varied) > 1 else ""
    if _repeats(runs).nunique() > 1:
        note += " Grey is one seed; blue is the seeds' mean and standard deviation."
    if not is_comparable.all():
        note += " Only settings under which all the values shown have a solution are compared."
    name = f"effect-{sweep.varied.index(key) + 1}"
    return [Section(name, f"The effect of {key}", note.strip(), figure)]


def algorithm_sections(sweep: Sweep) -> list[Section]:
    runs = sweep.runs
    if "algorithm" not in sweep.varied:
        return []
    others = levels(runs, [key for key in sweep.varied if key != "algorithm"])
    names = levels(runs, ["algorithm"]).str.removeprefix("algorithm=")
    costs = runs.cost.groupby([others, _repeats(runs), names]).mean().unstack()
    first, *rivals = names.unique()
    gaps = {
        name: (100 * (costs[name] - costs[first]) / costs[first].abs())
        .replace([np.inf, -np.inf], np.nan)
        .dropna()
        for name in rivals
    }
    gaps = {name: own for name, own in gaps.items() if len(own)}
    if not gaps:
        return []
    figure, axes = named_rows(gaps, f"% dearer than {first}")
    axes.axvline(0, color="black", linewidth=0.8)
    draws = np.random.default_rng(1)
    rows = []
    for row, (name, own) in enumerate(gaps.items()):
        means = [draws.choice(own.to_numpy(), len(own)).mean() for _ in range(2000)]
        low, high = np.percentile(means, [2.5, 97.5]) if len(own) > 1 else (np.nan, np.nan)
        axes.scatter(
            own,
            row + draws.uniform(-0.25, 0.25, len(own)),
            14,
            color=GREY,
            linewidths=0,
            rasterized=len(own) > MOST_VECTORS,
        )
        axes.plot([low, high], [row, row], color=BLUE)
        axes.plot(own.mean(), row, "o", color=BLUE)
        rows.append(
            (
                name,
                (own < -1e-9).sum(),
                (own.abs() <= 1e-9).sum(),
                (own > 1e-9).sum(),
                own.mean(),
                low,
                high,
            )
        )
    table = pd.DataFrame(
        rows, columns=["algorithm", "wins", "ties", "losses", "mean %", "from", "to"]
    )
    note = (
        "Each pair of runs has the same seed and other settings. The mean's 95% interval is a "
        "bootstrap."
    )
    return [
        Section(
            "algorithms",
            f"Algorithms against {first}",
            note,
            figure if sum(map(len, gaps.values())) > 1 else None,
            [Table(table)],
        )
    ]
