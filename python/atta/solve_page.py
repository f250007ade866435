"""The report of one solve."""

import math

from .drawing import BLUE, GREY, MOST_VECTORS, ORANGE, named_rows, new_axes, plain_numbers
from .page import Page, Section, shown
from .pictures import solution_sections
from .results import Solve


def solve_page(solve: Solve) -> Page:
    summary = solve.summary
    headline = {name: summary[name] for name in ("status", "cost", "bound")}
    headline["gap"] = summary["gap"] if math.isnan(summary["gap"]) else f"{summary['gap']:.2%}"
    headline |= {name: summary[name] for name in ("seconds", "iterations", "ranks")}
    note = (
        f"{solve.problem.capitalize()}: {solve.description}. Stopped: {summary['stop']}. "
        f"{summary['reason']}"
    )
    return Page(
        solve,
        solve.input,
        note,
        headline,
        [*solution_sections(solve), *_cost_parts(solve), *_convergence(solve)],
    )


def _cost_parts(solve: Solve) -> list[Section]:
    if not solve.solutions or "cost_parts" not in solve.solutions[0]:
        return []
    parts = solve.solutions[0]["cost_parts"].query("cost != 0")
    if parts.empty:
        return []
    figure, axes = named_rows(parts.name.str.replace("_", " "))
    axes.bar_label(
        axes.barh(range(len(parts)), parts.cost, color=BLUE),
        [shown(cost) for cost in parts.cost],
        padding=3,
    )
    axes.xaxis.set_major_formatter(plain_numbers())
    axes.margins(x=0.12)
    return [Section("cost-parts", "Cost by part", figure=figure)]


def _convergence(solve: Solve) -> list[Section]:
    traces = solve.traces.dropna(subset="best")
    if traces.empty:
        return []
    figure, axes = new_axes(
        4, "seconds", "1 − hypervolume" if solve.problem == "purchasing" else "best cost"
    )
    few = len(solve.colonies) <= 10
    for colony, trace in traces.groupby("colony"):
        steps = trace[(trace.best.diff() != 0) | (trace.iteration == trace.iteration.max())]
        axes.step(
            steps.seconds,
            steps.best,
            where="post",
            marker=".",
            markevery=[-1],
            color=None if few else GREY,
            label=f"colony {colony}" if few else None,
        )
    accepted = solve.migrations.query("accepted == 1")
    if not accepted.empty:
        axes.scatter(
            accepted.seconds,
            accepted.best_after,
            30,
            marker="v",
            color="black",
            label="migrant accepted",
            zorder=3,
            rasterized=len(accepted) > MOST_VECTORS,
        )
    if math.isfinite(solve.summary["bound"]):
        axes.axhline(solve.summary["bound"], color=ORANGE, linestyle="--", label="lower bound")
    # Most gains come early.
    if traces.seconds.max() > 20 * traces.seconds.min() > 0:
        axes.set_xscale("log")
        axes.tick_params(which="minor", labelbottom=False)
    else:
        axes.set_xlim(0, 1.03 * max(traces.seconds.max(), 1e-6))
    axes.xaxis.set_major_formatter(plain_numbers())
    axes.yaxis.set_major_formatter(plain_numbers())
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    listed = len(solve.migrations)
    messages = int(solve.colonies.messages.sum()) if "messages" in solve.colonies else listed
    sample = f"of the {listed:,} that are listed, " if listed < messages else ""
    note = (
        f"{messages:,} messages passed between colonies; {sample}{len(accepted):,} brought "
        "a solution that was taken in."
    )
    table = solve.colonies[
        ["colony", "algorithm", "host", "threads", "cost", "iterations", "ants_built", "stop"]
    ]
    return [
        Section(
            "convergence", "Convergence", note if len(solve.colonies) > 1 else "", figure, table
        )
    ]
