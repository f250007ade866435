"""How the search went, for the end of a page."""

import math

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..records import Solve
from .drawing import BLUE, GREY, MOST_VECTORS, ORANGE, legend_above, new_axes, plain_numbers
from .page import Section, Table
from .wording import counted, shown

MOST_COLOURED = 4


def solve_search(solve: Solve) -> Section:
    summary = solve.summary
    note = (
        f"{shown(summary['seconds'], 2)} s and {counted(summary['iterations'], 'iteration')} "
        f"on {counted(summary['ranks'], 'rank')}. Stopped: {summary['stop']}."
    )
    accepted = solve.migrations.query("accepted == 1")
    if len(solve.colonies) > 1:
        listed = len(solve.migrations)
        messages = int(solve.colonies.messages.sum()) if "messages" in solve.colonies else listed
        sample = f"of the {listed:,} that are listed, " if listed < messages else ""
        note += (
            f" {counted(messages, 'message')} passed between colonies; {sample}{len(accepted):,} "
            "brought a solution that was taken in."
        )
    columns = ["colony", "algorithm", "threads", "cost", "iterations", "ants_built", "stop"]
    table = solve.colonies[columns].rename(columns={"ants_built": "ants", "cost": _measure(solve)})
    return Section("convergence", "The search", note, _convergence(solve, accepted), [Table(table)])


def study_search(rounds: pd.DataFrame) -> list[Section]:
    """Of a plan that looks ahead, or a design."""
    if rounds.empty:
        return []
    note = f"{counted(rounds['round'].max(), 'round')} in {shown(rounds.seconds.max(), 2)} s."
    figure = None
    if rounds.best.nunique() > 1:
        figure, axes = new_axes(2.8, "seconds", "cost")
        axes.step(rounds.seconds, rounds.best, where="post", color=BLUE, label="best")
        axes.step(rounds.seconds, rounds.bound, where="post", color=ORANGE, ls="--", label="bound")
        legend_above(axes)
    return [Section("convergence", "The search", note, figure)]


def _measure(solve: Solve) -> str:
    return "1 − hypervolume" if solve.problem == "purchasing" else "best cost"


def _convergence(solve: Solve, accepted: pd.DataFrame) -> Figure | None:
    traces = solve.traces.dropna(subset="best")
    if traces.empty or traces.groupby("colony").best.nunique().max() < 2:
        return None
    figure, axes = new_axes(3.2, "seconds", _measure(solve))
    is_few = len(solve.colonies) <= MOST_COLOURED
    for colony, trace in traces.groupby("colony"):
        steps = trace[(trace.best.diff() != 0) | (trace.iteration == trace.iteration.max())]
        style = {"label": f"colony {colony}"} if is_few else {"color": GREY}
        axes.step(steps.seconds, steps.best, where="post", marker=".", markevery=[-1], **style)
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
        axes.axhline(solve.summary["bound"], color=ORANGE, linestyle="--", label="bound")
    _scale_time(axes, traces.seconds)
    if axes.get_legend_handles_labels()[0]:
        legend_above(axes)
    return figure


def _scale_time(axes: Axes, seconds: pd.Series) -> None:
    """Most gains come early."""
    if seconds.max() > 20 * seconds.min() > 0:
        axes.set_xscale("log")
        axes.tick_params(which="minor", labelbottom=False)
        axes.xaxis.set_major_formatter(plain_numbers())
    else:
        axes.set_xlim(0, 1.03 * max(seconds.max(), 1e-6))
