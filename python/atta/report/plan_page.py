"""The report of a multi-period plan."""

import math

import numpy as np
import pandas as pd
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.ticker import MaxNLocator, PercentFormatter

from ..records import Plan
from .drawing import BLUE, MOST_VECTORS, ORANGE, legend_above, named_rows, new_axes
from .page import Fact, Page, Section, Table
from .search_sections import study_search
from .study_map import study_map
from .wording import PROBLEM_TITLES, counted, input_name, listed, proof_facts, saving_fact, shown

MOST_TOLD_PERIODS = 6


def plan_page(plan: Plan) -> Page:
    summary = plan.summary
    method = "looking ahead" if summary.get("look_ahead") else "one period at a time"
    subject = f"{PROBLEM_TITLES[summary['problem']]}, {method}: {input_name(plan.study['input'])}"
    periods = counted(summary["periods"], "period")
    if plan.periods.empty or plan.periods.cost.isna().all():
        return Page(
            plan, subject, f"No plan for {periods} was found", "", _facts(plan), _unsolved(plan)
        )
    shares = _open_shares(plan)
    is_schedule = len(plan.paths) == 1
    has_policy = not is_schedule and not plan.policy.empty
    kind = "A schedule" if is_schedule else "A policy" if has_policy else "A plan"
    decision = f"{kind} for {periods}"
    if is_schedule and len(shares):
        counts = plan.changes.kind.value_counts()
        deeds = [
            f"{verb} {counted(counts[verb], 'site')}"
            for verb in ("open", "close")
            if verb in counts
        ]
        decision = f"{' and '.join(deeds or ['keep the same sites']).capitalize()} over {periods}"
    sections = [
        *([_schedule(plan)] if is_schedule else [_policy(plan)] if has_policy else []),
        *_timeline(plan, shares),
        *_map(plan, shares),
        *_costs(plan),
        *([] if is_schedule else [_mean_periods(plan)]),
        *_unsolved(plan),
        *study_search(plan.search),
    ]
    note = _deeds(plan, shares)
    if unsolved := plan.periods.period[plan.periods.cost.isna()].nunique():
        decision = f"The plan fails in {unsolved:,} of {periods}"
        note = "So it has no expected cost. The page shows the periods that have a solution."
    return Page(plan, subject, decision, note, _facts(plan), sections)


def _facts(plan: Plan) -> list[Fact]:
    summary = plan.summary
    remark = (
        "cost" if summary["discount"] == 1 else f"cost, at a discount of {summary['discount']:g}"
    )
    paths = f"over {counted(summary['paths'], 'path')}"
    if summary["paths"] > 1 and math.isfinite(summary["low95"]):
        paths = f"95% from {shown(summary['low95'])} to {shown(summary['high95'])} {paths}"
    mean, exact = summary["expected_cost"], summary.get("policy_cost", math.nan)
    if math.isfinite(exact) and not math.isclose(exact, mean, rel_tol=1e-9):
        facts = [
            Fact("expected", shown(exact), f"{remark}, exactly"),
            Fact("sampled", shown(mean), paths),
        ]
    else:
        facts = [
            Fact("expected", shown(mean), f"{remark}; {paths}" if summary["paths"] > 1 else remark)
        ]
    if summary.get("look_ahead"):
        on = ", on the sampled paths" if summary["paths"] > 1 else ""
        facts += saving_fact(mean, summary["myopic_cost"], f"one period at a time{on}")
    return [*facts, *proof_facts(summary)]


def _site_changes(plan: Plan) -> pd.DataFrame:
    """Those of path 0, with the lists `open` and `close` for each period that has any."""
    rows = plan.changes.query("path == 0 and kind != 'reassign'")
    changes: dict[int, dict[str, list[str]]] = {}
    for period, kind, name in zip(rows.period, rows.kind, rows["name"], strict=True):
        changes.setdefault(period, {"open": [], "close": []})[kind].append(name)
    return pd.DataFrame(list(changes.values()), list(changes), ["open", "close"])


def _deeds(plan: Plan, shares: pd.DataFrame) -> str:
    if shares.empty:
        return "Each period has a solution of its own, which --tables writes."
    changes = _site_changes(plan)
    is_schedule = len(plan.paths) == 1
    sentences = []
    if plan.initial_sites is None:
        sentences.append(f"Begin with {listed(shares.index[shares[0] > 0]) or 'no site'}.")
    elif 0 not in changes.index:
        sentences.append("In period 0, keep today's sites.")
    for period, row in changes.head(MOST_TOLD_PERIODS).iterrows():
        if is_schedule or period == 0:
            deeds = (f"{verb} {listed(names)}" for verb, names in row.items() if names)
            sentences.append(f"In period {period}, {'; '.join(deeds)}.")
    if not is_schedule:
        sentences.append("Later steps depend on what happens.")
    elif len(changes) > MOST_TOLD_PERIODS:
        sentences.append("The schedule has the later steps.")
    return " ".join(sentences)


def _schedule(plan: Plan) -> Section:
    changes = _site_changes(plan)
    table = plan.periods[["period", "state"]].copy()
    for verb, names in changes.items():
        table[verb] = table.period.map(names.map(lambda own: listed(own, 50)))
    table = table.join(plan.periods[["reassigned", "cost", "switching_cost"]]).dropna(
        axis=1, how="all"
    )
    table = table.rename(columns={"switching_cost": "switching"})
    return Section("periods", "The schedule", "Costs are not discounted.", tables=[Table(table)])


def _policy(plan: Plan) -> Section:
    rows = plan.policy[(plan.policy.open != "") | (plan.policy.close != "")]
    table = rows[["period", "state", "sites", "open", "close", "probability"]]
    note = (
        "In this period and state, with these sites, do this. Otherwise, change nothing. The "
        "probability is that of getting there."
        if len(rows)
        else "Whatever happens, change nothing."
    )
    return Section(
        "policy",
        "The policy",
        note,
        tables=[Table(table.rename(columns={"sites": "with"}), ("probability",))],
    )


def _mean_periods(plan: Plan) -> Section:
    columns = ["cost", "switching_cost", "opened", "closed", "reassigned"]
    table = (
        plan.periods.groupby("period")[columns]
        .mean()
        .rename(columns={"switching_cost": "switching"})
    )
    return Section(
        "periods",
        "Periods",
        "Means over the paths, not discounted.",
        tables=[Table(table.reset_index())],
    )


def _unsolved(plan: Plan) -> list[Section]:
    if plan.periods.empty or plan.periods.cost.notna().all():
        return []
    rows = plan.periods.loc[plan.periods.cost.isna(), ["path", "period", "state", "reason"]]
    return [Section("unsolved", "Periods without a solution", tables=[Table(rows)])]


def _costs(plan: Plan) -> list[Section]:
    periods = plan.periods
    totals = (periods.cost + periods.switching_cost).groupby(periods.period)
    means = totals.mean()
    if means.count() < 2:
        return []
    figure, axes = new_axes(3.2, "period", "cost")
    note = "Not discounted."
    if len(plan.paths) > 1:
        band = totals.quantile(0.05), totals.quantile(0.95)
        axes.fill_between(
            means.index, *band, color=BLUE, alpha=0.15, linewidth=0, label="90% of paths"
        )
        note = "Means over the paths, not discounted."
    axes.plot(means, color=BLUE, marker="o" if len(means) <= 60 else "", label="with switching")
    if periods.switching_cost.any():
        axes.plot(
            periods.groupby("period").cost.mean(), color=ORANGE, linestyle="--", label="without"
        )
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    legend_above(axes)
    return [Section("cost", "Cost over time", note, figure)]


def _open_shares(plan: Plan) -> pd.DataFrame:
    """By site and period, the share of the paths in which it is open."""
    if "open_sites" in plan.solutions:
        used = plan.solutions["open_sites"]
    elif "flows" in plan.solutions:
        used = (
            plan.solutions["flows"].query("stage == 2").drop_duplicates(["path", "period", "from"])
        )
        used = used.rename(columns={"from": "name"})
    else:
        return pd.DataFrame()
    # Changes also cover the sites that stay open unused, and a solution does not.
    if plan.initial_sites is None:
        first = used[used.period == used.groupby("path").period.transform("min")]
        later = plan.changes.query("kind != 'reassign' and period > 0")
    else:
        paths = plan.periods[["path"]].drop_duplicates()
        first = paths.merge(pd.DataFrame({"name": plan.initial_sites, "period": 0}), how="cross")
        later = plan.changes.query("kind != 'reassign'")
    events = pd.concat(
        [first[["name", "period"]].assign(kind="open"), later[["name", "period", "kind"]]],
        ignore_index=True,
    )
    if events.empty:
        return pd.DataFrame()
    steps = events.kind.map({"open": 1, "close": -1}).groupby([events["name"], events.period]).sum()
    counts = steps.unstack(fill_value=0).reindex(
        columns=range(plan.periods.period.max() + 1), fill_value=0
    )
    shares = counts.cumsum(axis=1) / plan.periods.path.nunique()
    return shares.sort_values(list(shares.columns[:50]), ascending=False)


def _timeline(plan: Plan, shares: pd.DataFrame) -> list[Section]:
    if plan.initial_sites is not None and len(shares):
        shares = shares.copy()
        shares.insert(0, -1, shares.index.isin(plan.initial_sites).astype(float))
    if shares.size < 2:
        return []
    figure, axes = named_rows(shares.index, "period")
    cells = axes.pcolormesh(
        np.r_[shares.columns, shares.columns[-1] + 1] - 0.5,
        np.arange(len(shares) + 1) - 0.5,
        shares,
        cmap=LinearSegmentedColormap.from_list("open", ["#f1f4f7", BLUE]),
        vmin=0,
        vmax=1,
        edgecolors="white" if max(shares.shape) <= 60 else "none",
        rasterized=shares.size > MOST_VECTORS,
    )
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.xaxis.set_major_formatter(
        lambda value, _position: "today" if value < 0 else f"{value:.0f}"
    )
    axes.spines[:].set_visible(False)
    axes.tick_params(length=0)
    if len(plan.paths) > 1:
        figure.colorbar(cells, label="of paths", format=PercentFormatter(1))
    return [Section("open-sites", "What opens and closes", "Blue is open.", figure)]


def _map(plan: Plan, shares: pd.DataFrame) -> list[Section]:
    """A schedule's last period, or else the first, which alone is certain."""
    if shares.empty:
        return []
    is_schedule = len(plan.paths) == 1
    solved = plan.periods.query("path == 0").dropna(subset="cost").period
    if solved.empty:
        return []
    period = solved.max() if is_schedule else solved.min()
    remarks = {} if is_schedule else dict.fromkeys(shares.index[shares[period] == 0], "maybe later")
    for when, row in _site_changes(plan).iterrows():
        if when <= period:
            later = f" in period {when}" if when else ""
            remarks |= dict.fromkeys(row["open"], "new" + later)
            remarks |= dict.fromkeys(row["close"], "closes" + later)
    keys = {"path": 0, "period": period}
    title = f"The network in period {period}"
    return study_map(plan.summary["problem"], plan.solutions, keys, plan.places, title, "", remarks)
