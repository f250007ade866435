"""The report of one solve."""

from ..records import Solve
from .baseline_sections import baseline_sections
from .company_sections import company_story
from .drawing import labelled_bars
from .network_sections import network_story
from .page import Fact, Page, Section
from .purchasing_sections import purchasing_story
from .search_sections import solve_search
from .tour_sections import tour_story
from .wording import PROBLEM_TITLES, input_name, percent, proof_facts, saving_fact, shown

STORIES = {"tour": tour_story, "purchasing": purchasing_story, "network": company_story}


def solve_page(solve: Solve) -> Page:
    summary = solve.summary
    changes = "".join(
        f", {verb} {solve.settings[verb]}" for verb in ("set", "scale") if verb in solve.settings
    )
    subject = (
        f"{PROBLEM_TITLES[solve.problem]}: {input_name(solve.input)}{changes}; {solve.description}"
    )
    if not solve.solutions:
        is_proved = summary["status"] == "infeasible"
        decision = "There is no feasible plan" if is_proved else "No plan was found"
        note = (
            summary["reason"] or "It is not proved that none exists. A longer search may find one."
        )
        return Page(solve, subject, decision, note, proof_facts(summary), [solve_search(solve)])

    story = STORIES.get(solve.problem, network_story)(solve)
    facts = [Fact("cost", shown(summary["cost"]), "a day" if solve.problem == "inventory" else "")]
    sections = list(story.opening)
    if solve.baseline:
        against = "for the baseline" + (
            ", which is infeasible" if solve.baseline.violations else ""
        )
        facts += saving_fact(summary["cost"], solve.baseline.cost, against)
        sections += baseline_sections(solve, solve.baseline, story.baseline_map)
    sections += [*story.details[:2], *_cost_parts(solve), *story.details[2:], solve_search(solve)]
    return Page(
        solve,
        subject,
        story.decision,
        story.note,
        [*facts, *story.facts, *proof_facts(summary)],
        sections,
    )


def _cost_parts(solve: Solve) -> list[Section]:
    if "cost_parts" not in solve.solutions[0]:
        return []
    parts = solve.solutions[0]["cost_parts"].query("cost != 0")
    names = parts["name"].str.replace("_", " ")
    if len(parts) < 2:
        return []
    total = parts.cost.abs().sum()
    labels = [f"{shown(cost)} ({percent(cost / total, 0)})" for cost in parts.cost]
    return [Section("cost-parts", "Cost by part", figure=labelled_bars(names, parts.cost, labels))]
