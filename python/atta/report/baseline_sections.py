"""What changes from a baseline, and what that saves."""

import pandas as pd

from ..records import Baseline, Solve
from .drawing import paired_bars
from .maps import Map
from .page import Section, Table
from .wording import counted, input_name, listed

# What moves, and the headings of its links before and after.
MOVES = {
    "tour": ("node", "next to, in the baseline", "in this plan"),
    "transport": ("receiver", "from, in the baseline", "in this plan"),
    "network": ("receiver", "from, in the baseline", "in this plan"),
    "purchasing": ("item", "from, in the baseline", "in this plan"),
}
CUSTOMER_MOVES = ("customer", "served by, in the baseline", "in this plan")


def baseline_sections(solve: Solve, baseline: Baseline, today: Map | None) -> list[Section]:
    noun, before, after = MOVES.get(solve.problem, CUSTOMER_MOVES)
    changes = baseline.changes
    moves = changes[changes.kind == "reassign"]
    sentences = [
        f"{verb} {listed(names, 25)}."
        for kind, verb in (("open", "Open"), ("close", "Close"))
        if len(names := changes["name"][changes.kind == kind])
    ]
    if len(moves):
        sentences.append(f"Reassign {counted(len(moves), noun)}.")
    if changes.empty:
        sentences.append("The sites and links stay as they are.")
    if baseline.violations:
        faults = "; ".join(baseline.violations[:3])
        more = f"; and {len(baseline.violations) - 3} more" if len(baseline.violations) > 3 else ""
        sentences.append(f"The baseline is infeasible: {faults}{more}.")

    costs = pd.DataFrame(
        {
            "baseline": baseline.solution["cost_parts"].set_index("name").cost,
            "this plan": solve.solutions[0]["cost_parts"].set_index("name").cost,
        }
    )
    costs = costs[costs.any(axis=1)].rename(lambda name: name.replace("_", " "))
    figure = paired_bars(costs.index, "cost", dict(costs.items())) if len(costs) > 1 else None
    costs = pd.concat([costs, costs.sum().to_frame("total").T]) if len(costs) > 1 else costs
    costs = (
        costs.assign(saving=costs.baseline - costs["this plan"]).rename_axis("cost").reset_index()
    )
    sections = [
        Section(
            "baseline",
            f"Against {input_name(baseline.input)}",
            " ".join(sentences),
            figure,
            [Table(costs)],
        )
    ]
    if today:
        sections.append(Section("baseline-map", "The baseline", figure=today))
    if len(moves):
        table = (
            moves[["name", "from", "to"]]
            .replace("", "none")
            .set_axis([noun, before, after], axis=1)
        )
        sections.append(Section("moves", "What is reassigned", tables=[Table(table)]))
    return sections
