"""What the charts share."""

import textwrap
from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

BLUE = "#1f6fb2"
ORANGE = "#d9730d"
GREY = "#98a1ab"
PALE = "#dde2e8"
# More than so many things get no names, and more than so many are drawn as pixels.
MOST_NAMED = 40
MOST_VECTORS = 3000

STYLE: dict[Any, Any] = {
    # A name such as "$5 depot$" is no formula.
    "text.parse_math": False,
    "text.usetex": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "atta",
    "font.family": "sans-serif",
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
}


def new_axes(height: float = 3.2, xlabel: str = "", ylabel: str = "") -> tuple[Figure, Axes]:
    figure = Figure((9, height), layout="constrained")
    axes = figure.add_subplot(xlabel=xlabel, ylabel=ylabel)
    axes.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 2.5, 5, 10]))
    axes.xaxis.set_major_formatter(plain_numbers())
    axes.yaxis.set_major_formatter(plain_numbers())
    return figure, axes


def plain_numbers() -> FuncFormatter:
    def text(value: float, _position: int) -> str:
        whole, _, rest = np.format_float_positional(value + 0.0, 10, fractional=False).partition(
            "."
        )
        return f"{float(whole):,.0f}" + (f".{rest}" if rest else "")

    return FuncFormatter(lambda value, position: text(round(value, 12), position))


def legend_above(axes: Axes) -> None:
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=3, borderaxespad=0, columnspacing=1)


def short(name: object, most: int = 30) -> str:
    """On one line, and short enough to leave room. Names often differ at their ends."""
    text = " ".join(str(name).split())
    return text if len(text) <= most else f"{text[: most - 11]}…{text[-10:]}"


def named_rows(names: Iterable[object], xlabel: str = "") -> tuple[Figure, Axes]:
    """Axes on which y = 0, 1, … are these names from the top."""
    labels = [textwrap.fill(short(name, 80), 28) for name in names]
    lines = 1 + max((label.count("\n") for label in labels), default=0)
    is_named = len(labels) <= MOST_NAMED
    figure, axes = new_axes(0.9 + (0.08 + 0.16 * lines) * len(labels) if is_named else 4, xlabel)
    axes.set_yticks(range(len(labels)) if is_named else [], labels if is_named else [])
    axes.set_ylim(len(labels) - 0.5, -0.5)
    return figure, axes


def labelled_bars(names: Iterable[object], sizes: Any, labels: list[str]) -> Figure:
    figure, axes = named_rows(names)
    axes.bar_label(axes.barh(range(len(labels)), sizes, color=BLUE), labels, padding=3)
    axes.xaxis.set_visible(False)
    axes.spines["bottom"].set_visible(False)
    axes.margins(x=0.3)
    return figure


def filled_bars(names: Iterable[object], used: Any, limits: Any, labels: tuple[str, str]) -> Figure:
    """What each has used of its limit, if it has one. A far larger limit is cut off."""
    figure, axes = named_rows(names)
    rows = np.arange(len(used))
    limits = np.nan_to_num(np.asarray(limits, float), posinf=0)
    if len(rows) > 10 * MOST_NAMED:
        for values, colour, label in ((limits, PALE, labels[1]), (used, BLUE, labels[0])):
            axes.fill_betweenx(rows, values, step="mid", color=colour, label=label, rasterized=True)
    else:
        axes.barh(rows, limits, color=PALE, label=labels[1] if limits.any() else None)
        axes.barh(rows, used, color=BLUE, label=labels[0])
    if max(used) > 0:
        axes.set_xlim(0, 1.02 * max(max(used), min(limits.max(), 4 * max(used))))
    legend_above(axes)
    return figure


def paired_bars(names: Iterable[object], xlabel: str, bars: dict[str, Any]) -> Figure:
    """Two bars for each name: first what is compared with, then ours."""
    figure, axes = named_rows(names, xlabel)
    figure.set_figheight(1.3 * figure.get_figheight())
    for (label, values), shift, colour in zip(bars.items(), (-0.2, 0.2), (GREY, BLUE), strict=True):
        axes.barh(np.arange(len(values)) + shift, values, 0.4, color=colour, label=label)
    legend_above(axes)
    return figure
