"""What the figures share."""

from collections.abc import Iterable
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

BLUE = "#1f6fb2"
ORANGE = "#d9730d"
GREY = "#98a1ab"
# More than so many things get no names, and more than so many are drawn as pixels.
MOST_NAMED = 60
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
    "axes.formatter.useoffset": False,
    "legend.frameon": False,
}


def new_axes(height: float = 3.6, xlabel: str = "", ylabel: str = "") -> tuple[Figure, Axes]:
    figure = Figure((9, height), layout="constrained")
    return figure, figure.add_subplot(xlabel=xlabel, ylabel=ylabel)


def plain_numbers() -> FuncFormatter:
    return FuncFormatter(lambda value, _position: f"{value:,.10g}")


def short(name: object, most: int = 36) -> str:
    """On one line, and of a length that leaves room for the figure."""
    text = " ".join(str(name).split())
    return text if len(text) <= most else text[: most - 1] + "…"


def named_rows(names: Iterable[object], xlabel: str = "") -> tuple[Figure, Axes]:
    """Axes on which y = 0, 1, … are these names from the top."""
    labels = [short(name, 60) for name in names]
    figure, axes = new_axes(1 + 0.25 * min(len(labels), MOST_NAMED), xlabel)
    if len(labels) <= MOST_NAMED:
        axes.set_yticks(range(len(labels)), labels)
    axes.set_ylim(len(labels) - 0.5, -0.5)
    return figure, axes
