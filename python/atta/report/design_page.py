"""The report of one design for many scenarios."""

import math

import pandas as pd
from matplotlib.ticker import PercentFormatter

from ..records import Design
from .drawing import BLUE, GREY, legend_above, new_axes, paired_bars
from .page import Fact, Page, Section, Table
from .search_sections import study_search
from .study_map import study_map
from .wording import (
    PROBLEM_TITLES,
    counted,
    input_name,
    listed,
    percent,
    proof_facts,
    saving_fact,
    shown,
)

MOST_BARS = 20
AVERAGE = "the average's design"


def design_page(design: Design) -> Page:
    summary = design.summary
    opened = design.sites["name"][design.sites.open == 1]
    count = counted(len(design.scenarios), "sample" if "fresh_samples" in summary else "scenario")
    note = f"{listed(opened, 25)}." if len(opened) else ""
    if failures := design.scenarios.cost.isna().sum():
        note += f" They do not serve {failures} of {count}."
    if failures := summary["mean_value_unserved"]:
        note += f" For the average scenario's design, no plan was found in {failures} of {count}."
    if failures := summary.get("fresh_unserved"):
        note += f" No plan was found in {failures} of {summary['fresh_samples']} fresh samples."
    scenarios = (
        design.scenarios.drop(columns="scenario").replace("", math.nan).dropna(axis=1, how="all")
    )
    scenarios = scenarios.rename(columns={"name": "scenario", "mean_value_cost": f"with {AVERAGE}"})
    sections = [
        *_map(design),
        *_costs(design),
        *_sites(design),
        Section("scenarios", "Scenarios", tables=[Table(scenarios, ("probability",))]),
        *study_search(design.search),
    ]
    subject = f"{PROBLEM_TITLES[summary['problem']]}, a design: {input_name(design.study['input'])}"
    decision = f"Open {counted(len(opened), 'site')} for {count}"
    if design.scenarios.cost.isna().all():
        decision, note = "No design was found", "The table of scenarios says why."
    return Page(design, subject, decision, note, _facts(design), sections)


def _facts(design: Design) -> list[Fact]:
    summary = design.summary
    facts = [Fact("expected", shown(summary["expected_cost"]), "cost")]
    if summary["criterion"] != "expected":
        tail = f"mean of the dearest {percent(summary['tail'], 0)}"
        remark = tail if summary["criterion"] == "cvar" else "scenario's cost"
        facts.insert(0, Fact(summary["criterion"], shown(summary["objective"]), remark))
    facts += saving_fact(summary["objective"], summary["mean_value_cost"], f"for {AVERAGE}")
    if "fresh_samples" in summary:
        interval = f"95% from {shown(summary['fresh_low95'])} to {shown(summary['fresh_high95'])}"
        facts.append(
            Fact("fresh", shown(summary["fresh_expected_cost"]), f"on new samples, {interval}")
        )
    return [*facts, *proof_facts(summary)]


def _map(design: Design) -> list[Section]:
    served = design.scenarios.dropna(subset="cost")
    if served.empty:
        return []
    # The likeliest, and of equally likely ones that nearest to the mean cost.
    shown_one = served.assign(off=(served.cost - served.cost.mean()).abs()).sort_values(
        ["probability", "off"], ascending=[False, True]
    )
    scenario = shown_one.iloc[0]
    remarks = {}
    if design.sites.open_for_average.any():
        differing = design.sites[design.sites.open != design.sites.open_for_average]
        remarks = dict(
            zip(differing["name"], differing.open.map({1: "added", 0: "dropped"}), strict=True)
        )
    note = f"The sites are the same in all scenarios. The lanes are those of: {scenario['name']}."
    if remarks:
        note += f" Sites are added and dropped against {AVERAGE}."
    keys = {"scenario": scenario.scenario}
    return study_map(
        design.summary["problem"],
        design.solutions,
        keys,
        design.places,
        "The network",
        note,
        remarks,
    )


def _sites(design: Design) -> list[Section]:
    if design.sites.empty:
        return []
    words = {1: "open", 0: "closed"}
    table = pd.DataFrame(
        {"site": design.sites["name"], "this design": design.sites.open.map(words)}
    )
    if design.sites.open_for_average.any():
        table[AVERAGE] = design.sites.open_for_average.map(words)
    if "open_sites" in design.solutions:
        rows = design.solutions["open_sites"]
        rows = rows.assign(share=rows.load / rows.capacity.where(rows.capacity > 0))
        loads = rows.groupby("name").agg(
            **{
                "least load": ("load", "min"),
                "most load": ("load", "max"),
                "most utilisation": ("share", "max"),
            }
        )
        # A warehouse's capacity is for its stock.
        if design.summary["problem"] == "inventory":
            loads = loads.drop(columns="most utilisation")
        table = table.join(loads.dropna(axis=1, how="all"), on="site")
    return [Section("sites", "Sites", tables=[Table(table, ("most utilisation",))])]


def _costs(design: Design) -> list[Section]:
    scenarios = design.scenarios
    if scenarios.cost.count() < 2:
        return []
    costs = {AVERAGE: scenarios.mean_value_cost, "this design": scenarios.cost}
    note = f"From {shown(scenarios.cost.min())} to {shown(scenarios.cost.max())}."
    is_any_unserved = any(own.isna().any() for own in costs.values())
    if len(scenarios) <= MOST_BARS:
        figure = paired_bars(scenarios["name"], "cost", costs)
        note += " A design has no bar where no plan was found." * is_any_unserved
    else:
        figure, axes = new_axes(3.2, "cost", "chance of costing no more")
        for (label, own), colour in zip(costs.items(), (GREY, BLUE), strict=True):
            own = own.dropna().sort_values()
            axes.step(
                own,
                scenarios.probability[own.index].cumsum(),
                where="post",
                color=colour,
                label=label,
            )
        axes.yaxis.set_major_formatter(PercentFormatter(1))
        legend_above(axes)
        note += " A line that ends below 100% leaves scenarios unserved." * is_any_unserved
    return [Section("costs", "Costs over the scenarios", note, figure)]
