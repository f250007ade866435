"""The report of a sweep."""

from collections import Counter

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ..records import Sweep
from .drawing import MOST_NAMED, named_rows, plain_numbers
from .page import Fact, Page, Section, Table
from .study_map import study_map
from .sweep_designs import SweepDesign, distinct_designs, scenarios_of
from .sweep_effects import algorithm_sections, effect_sections
from .wording import PROBLEM_TITLES, counted, input_name, listed, percent, roughly, shown

MOST_DESIGNS = 500
MOST_COLUMNS = 26
MOST_WRITTEN_CELLS = 6


def sweep_page(sweep: Sweep) -> Page:
    runs = sweep.runs
    problems = listed(PROBLEM_TITLES[problem] for problem in sweep.solutions)
    subject = f"{problems}, a sweep: " if problems else "A sweep: "
    page = Page(sweep, subject + input_name(sweep.study["input"]), "No run has a solution", "", [])
    cases = (
        runs.groupby(["case", "label"])
        .cost.agg(solved="count", mean="mean", deviation="std", best="min")
        .reset_index()
    )
    designs = distinct_designs(sweep)
    if runs.cost.count() > 0:
        _decide(page, sweep, cases, designs)
        page.sections += [
            *_designs(sweep, designs),
            *_map(sweep, designs),
            *_regret(sweep, designs),
        ]
        for key in sweep.varied:
            page.sections += effect_sections(sweep, key)
        page.sections += algorithm_sections(sweep)
    if failures := (cases.solved == 0).sum():
        page.note += f" There is no solution in {failures:,} of {counted(len(cases), 'case')}."
    if len(runs) != sweep.study["runs"]:
        page.note += f" These are {len(runs):,} of the sweep's {sweep.study['runs']:,} runs."
    optimal = (runs.status == "optimal").sum()
    page.facts.append(
        Fact(
            "solved",
            f"{runs.cost.count():,} of {counted(len(runs), 'run')}",
            f"{optimal:,} proved optimal",
        )
    )
    table = cases.rename(columns={"label": "settings"}).dropna(axis=1, how="all")
    note = f"The runs took {shown(runs.seconds.sum(), 2)} s in all."
    page.sections.append(Section("cases", "Cases", note, tables=[Table(table)]))
    if (unsolved := runs[runs.cost.isna()]).size:
        table = unsolved[["run", "label", "status", "reason"]].rename(columns={"label": "settings"})
        page.sections.append(Section("unsolved", "Runs without a solution", tables=[Table(table)]))
    return page


def _decide(page: Page, sweep: Sweep, cases: pd.DataFrame, designs: list[SweepDesign]) -> None:
    scenarios = scenarios_of(sweep)
    best_costs = sweep.runs.cost.groupby(scenarios).min().dropna()
    if scenarios.nunique() == 1:
        cheapest = cases.loc[cases["mean"].idxmin()]
        ties = np.isclose(cases["mean"], cheapest["mean"], rtol=1e-9, atol=0).sum()
        page.decision = (
            f"The cheapest settings are {cheapest.label}"
            if len(cases) > 1
            else f"One case, in {counted(len(sweep.runs), 'run')}"
        )
        if designs:
            page.note = f"The best run opens {listed(designs[0].members, 25)}."
        if ties > 1:
            page.decision = f"{ties:,} of {counted(len(cases), 'case')} share the least mean cost"
        page.facts = [
            Fact("mean", shown(cheapest["mean"]), cheapest.label),
            Fact("best", shown(best_costs.min()), "of all runs"),
        ]
        return
    solved = counted(len(best_costs), "scenario")
    page.decision = f"The costs of {solved}"
    page.facts = [
        Fact("best", f"{shown(best_costs.min())} to {shown(best_costs.max())}", "cost, by scenario")
    ]
    if decisions := sweep.study.get("decisions"):
        page.decision = f"The cost against {decisions}"
        page.note = "That is a decision and not a future, so there is no regret."
    elif len(designs) == 1:
        page.decision = f"One design is best in {solved}"
        page.note = f"{listed(designs[0].members, 25)}."
    elif safest := _safest(sweep, designs):
        page.decision = f"Design {safest.letter} is the safest of {len(designs)} for {solved}"
        page.note = f"It has the least worst-case regret: {listed(safest.members, 25)}."
        page.facts.append(
            Fact(
                "worst regret",
                shown(_regrets(sweep, safest).worst_regret),
                f"of design {safest.letter}",
            )
        )
    elif designs:
        page.decision = f"{solved} lead to {len(designs):,} designs"
        page.note = "" if sweep.designs.empty else "No design was found to serve every scenario."


def _safest(sweep: Sweep, designs: list[SweepDesign]) -> SweepDesign | None:
    runs = () if sweep.designs.empty else sweep.designs.run[sweep.designs.safest == 1]
    return next((design for design in designs if design.runs.run.isin(runs).any()), None)


def _regrets(sweep: Sweep, design: SweepDesign) -> pd.Series:
    return sweep.designs.set_index("run").loc[design.runs.run[0]]


def _designs(sweep: Sweep, designs: list[SweepDesign]) -> list[Section]:
    if not designs:
        return []
    is_tour = list(sweep.solutions) == ["tour"]
    rows = []
    for design in designs[:MOST_DESIGNS]:
        row = {
            "design": design.letter,
            "best for": "; ".join(design.runs.label[:12])
            + ("; …" if len(design.runs) > 12 else ""),
            "order" if is_tour else "open": listed(design.members, 12 if is_tour else 30),
        }
        if not sweep.designs.empty:
            regrets = _regrets(sweep, design)
            row |= {"worst regret": regrets.worst_regret, "mean regret": regrets.mean_regret}
            if "status" in regrets and (sweep.designs.status == "infeasible").any():
                row["proved"] = "infeasible in a scenario" * (regrets.status == "infeasible")
        rows.append(row)
    note = "Each scenario's best design. Equal ones are listed once."
    if len(designs) > MOST_DESIGNS:
        note += f" These are the first {MOST_DESIGNS} of {len(designs):,}."
    sections = [Section("designs", "The designs", note, tables=[Table(pd.DataFrame(rows))])]
    if is_tour or len(designs) < 2:
        return sections
    shares = _shares(designs)
    table = pd.DataFrame({"site": shares.keys(), "of scenarios": shares.values()})
    for design in designs[:MOST_COLUMNS]:
        table[design.letter] = np.where(table.site.isin(design.members), "●", "")
    always = [site for site, share in shares.items() if share == 1]
    note = (
        f"Every scenario opens {listed(always)}." if always else "No site opens in every scenario."
    )
    return [
        *sections,
        Section("open-sites", "Which sites open", note, tables=[Table(table, ("of scenarios",))]),
    ]


def _shares(designs: list[SweepDesign]) -> dict[str, float]:
    """For each site, the share of the scenarios that open it, largest first."""
    counts: Counter[str] = Counter()
    for design in designs:
        counts.update(dict.fromkeys(design.members, len(design.runs)))
    total = sum(len(design.runs) for design in designs)
    return {site: count / total for site, count in counts.most_common()}


def _map(sweep: Sweep, designs: list[SweepDesign]) -> list[Section]:
    if not designs or len(sweep.solutions) != 1:
        return []
    ((problem, solutions),) = sweep.solutions.items()
    design = _safest(sweep, designs) or max(designs, key=lambda own: len(own.runs))
    run = design.runs.iloc[0]
    remarks = {site: percent(share, 0) for site, share in _shares(designs).items() if share < 1}
    note = f"With {run.label}."
    if remarks:
        note += " A percentage is the share of the scenarios that open a site, where not all do."
    keys = {"run": run.run, "place": 0}
    return study_map(
        problem, solutions, keys, sweep.places, f"Design {design.letter}", note, remarks
    )


def _regret(sweep: Sweep, designs: list[SweepDesign]) -> list[Section]:
    if sweep.designs.empty or len(designs) < 2:
        return []
    cells = sweep.regret.pivot(index="under_case", columns="run", values="regret")
    cells = cells.loc[sweep.designs.case, [design.runs.run[0] for design in designs]]
    labels = sweep.cases.set_index("case").label[sweep.designs.case]
    note = "What each design costs beyond the best, in each scenario."
    if np.isinf(cells.to_numpy()).any():
        note += " Orange is where no way to serve the demand was found."
    figure = _regret_figure(cells.to_numpy(), labels, [design.letter for design in designs])
    return [Section("regret", "Regret", note, figure)]


def _regret_figure(
    regrets: NDArray[np.float64], scenarios: pd.Series, letters: list[str]
) -> Figure:
    figure, axes = named_rows(scenarios, "design")
    colours = colormaps["Blues"].with_extremes(bad="#f3d3b5")
    edges = (np.arange(count + 1) - 0.5 for count in regrets.shape[::-1])
    image = axes.pcolormesh(
        *edges,
        np.where(np.isfinite(regrets), regrets, np.nan),
        cmap=colours,
        vmin=0,
        rasterized=regrets.size > 400,
    )
    step = 1 + len(letters) // 20
    axes.set_xticks(range(0, len(letters), step), letters[::step])
    axes.spines[:].set_visible(False)
    axes.tick_params(length=0)
    is_written = len(letters) <= MOST_WRITTEN_CELLS and len(scenarios) <= MOST_NAMED
    if not is_written:
        figure.colorbar(image, label="regret", format=plain_numbers())
    for (row, column), regret in np.ndenumerate(regrets) if len(scenarios) <= MOST_NAMED else ():
        if is_written or not np.isfinite(regret):
            text = roughly(float(regret)) if np.isfinite(regret) else "×"
            is_dark = np.isfinite(regret) and image.norm(regret) > 0.6
            axes.text(
                column,
                row,
                text,
                ha="center",
                va="center",
                size=7.5,
                color="white" if is_dark else "black",
            )
    return figure
