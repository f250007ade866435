"""What a network with products and periods adds to the story of its sites."""

from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ..records import Solve, Tables
from .drawing import labelled_bars, legend_above, new_axes, short
from .network_map import COLOURS
from .network_sections import for_each_unit, network_story, without_blank_columns
from .page import Fact, Section, Table
from .story import Story
from .wording import counted, listed, percent, roughly, shown

# What is used, and its limit, in the table of loads.
USES = {
    "sent": ("load", "capacity"),
    "made": ("usage", "make_capacity"),
    "stored": ("stock", "storage"),
}
MOST_STACKED = 6
MOST_KINDS = 4
MOST_PERIOD_COLUMNS = 24


def company_story(solve: Solve) -> Story:
    periods = solve.solutions[0]["loads"].period.unique()
    plan = {name: _in_order(table, periods) for name, table in solve.solutions[0].items()}
    story = network_story(replace(solve, solutions=[plan]))
    emissions = _emissions_by_source(plan)
    facts = [
        Fact("service", percent(rule.reached), f"within {shown(rule.distance)}{_of(rule.product)}")
        for rule in plan["service"].head(3).itertuples()
    ]
    if len(emissions):
        facts.append(Fact("emissions", roughly(emissions.sum())))
    details = [
        *story.details[:1],
        *_utilisation(plan["loads"]),
        *_cost_to_serve(plan["cost_to_serve"]),
        *_making(plan["made"]),
        *_stock(plan["stock"]),
        *_service(plan["service"]),
        *_emissions(emissions),
        *story.details[1:],
    ]
    decision = _decision(solve.instance["sites"], plan["open_sites"]) or story.decision
    return replace(story, decision=decision, facts=[*story.facts, *facts], details=details)


def _in_order(table: pd.DataFrame, periods: pd.Series) -> pd.DataFrame:
    if "period" not in table:
        return table
    return table.assign(period=pd.Categorical(table.period, periods, ordered=True))


def _of(product: object) -> str:
    return f", of {product}" if product else ""


def _decision(sites: pd.DataFrame, opened: pd.DataFrame) -> str:
    """By kind, where each site has one of a few."""
    if "kind" not in sites or (sites.kind == "").any() or sites.kind.nunique() > MOST_KINDS:
        return ""
    counts = sites.groupby("kind", sort=False).size().items()
    return "Open " + listed(f"{(opened.kind == k).sum():,} of {counted(n, k)}" for k, n in counts)


def _utilisation(loads: pd.DataFrame) -> list[Section]:
    """A row for each limit of each open site, the fullest first."""
    rows = pd.concat(
        loads.assign(use=use, share=for_each_unit(loads[used], loads[limit]))
        for use, (used, limit) in USES.items()
    ).dropna(subset="share")
    if rows.empty:
        return []
    by_limit = rows.groupby(["site", "use"], sort=False).share
    table = pd.DataFrame({"peak": by_limit.max(), "mean": by_limit.mean()})
    if 1 < loads.period.nunique() <= MOST_PERIOD_COLUMNS:
        by_period = rows.pivot(index=["site", "use"], columns="period", values="share")
        table = table.join(by_period.set_axis([f"in {name}" for name in by_period], axis=1))
    table = table.sort_values("peak", ascending=False, kind="stable")
    reached = (table.peak > 0.999).sum()
    note = f"The share of each limit that is used. Reached: {reached:,} of {len(table):,}."
    return [
        Section(
            "utilisation", "Utilisation", note, tables=[Table(table.reset_index(), tuple(table))]
        )
    ]


def _cost_to_serve(rows: pd.DataFrame) -> list[Section]:
    table = rows.groupby("product", as_index=False)[["quantity", "cost"]].sum()
    if len(table) < 2:
        return []
    table["for each unit"] = for_each_unit(table.cost, table.quantity)
    note = "All that a product's deliveries cost, with their share of the sites, set-ups and stock."
    table = table.sort_values("cost", ascending=False).rename(columns={"cost": "cost to serve"})
    return [Section("products", "Cost to serve by product", note, tables=[Table(table)])]


def _making(made: pd.DataFrame) -> list[Section]:
    if made.empty:
        return []
    table = made.groupby(["site", "product"], sort=False, as_index=False).agg(
        periods=("period", "size"), quantity=("quantity", "sum"), cost=("cost", "sum")
    )
    figure = _stacked(made, "site", "weight made or bought")
    table = without_blank_columns(table.replace({"product": {"": None}}))
    return [Section("made", "What is made or bought", figure=figure, tables=[Table(table)])]


def _stock(stock: pd.DataFrame) -> list[Section]:
    if stock.empty:
        return []
    totals = stock.groupby("period", observed=False).weight.sum()
    when = f" at the end of period {totals.idxmax()}" if len(totals) > 1 else ""
    note = f"The stock weighs most{when}: {shown(totals.max())}. "
    note += f"It costs {shown(stock.cost.sum())} in all."
    return [
        Section("stock", "Stock over time", note, _stacked(stock, "product", "weight in stock"))
    ]


def _stacked(rows: pd.DataFrame, key: str, ylabel: str) -> Figure | None:
    """Weight by period, with a colour for each of the heaviest values of the key."""
    weights = rows.groupby(["period", key], observed=False).weight.sum().unstack(fill_value=0)
    if len(weights) < 2:
        return None
    weights = weights[weights.sum().sort_values(ascending=False, kind="stable").index]
    layers = [(short(name, 20), own) for name, own in weights.iloc[:, :MOST_STACKED].items()]
    if weights.shape[1] > MOST_STACKED:
        rest = weights.iloc[:, MOST_STACKED - 1 :]
        layers[-1] = (f"{rest.shape[1]:,} others", rest.sum(axis=1))
    figure, axes = new_axes(3, "period", ylabel)
    floor = np.zeros(len(weights))
    for (name, own), colour in zip(layers, COLOURS, strict=False):
        # A legend leaves out a label that starts with an underscore.
        axes.bar(np.arange(len(own)), own, bottom=floor, color=colour, label=f" {name}")
        floor += own.to_numpy()
    names = dict(enumerate(weights.index))
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda at, _: short(names.get(at, ""), 14)))
    if len(layers) > 1:
        legend_above(axes)
    return figure


def _service(rules: pd.DataFrame) -> list[Section]:
    table = rules.rename(columns={"distance": "within", "share": "asked"})
    table = table.replace({"product": {"": "all"}})
    note = "The share of the demanded weight that arrives over lanes no longer than that."
    section = Section("service", "Service", note, tables=[Table(table, ("asked", "reached"))])
    return [section] if len(rules) else []


def _emissions_by_source(plan: Tables) -> pd.Series:
    flows = plan["flows"]
    stage = flows.to_kind.map({"customer": "to customers", "site": "between sites"})
    sources = stage.astype(str) + (", " + flows["mode"].astype(str)).where(flows["mode"] != "", "")
    making = pd.Series({"making": plan["made"].emissions.sum()})
    amounts = pd.concat([making, flows.emissions.groupby(sources).sum()])
    return amounts[amounts > 0]


def _emissions(amounts: pd.Series) -> list[Section]:
    if amounts.empty:
        return []
    labels = [f"{roughly(own)} ({percent(own / amounts.sum(), 0)})" for own in amounts]
    return [Section("emissions", "Emissions", figure=labelled_bars(amounts.index, amounts, labels))]
