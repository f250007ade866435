"""A map as a matplotlib figure, for a PNG."""

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke

from . import coasts
from .content import Lines, Map
from .labels import SCALES, USUAL, font_size, placed_labels

MARKERS = {"circle": "o", "square": "s", "diamond": "D", None: "_"}
PIXELS_IN_AN_INCH = 96
POINTS_IN_A_PIXEL = 72 / PIXELS_IN_AN_INCH
CAPTION_PIXELS = 30


def map_figure(content: Map) -> Figure:
    width, height = content.frame.size
    figure = Figure((width / PIXELS_IN_AN_INCH, (height + CAPTION_PIXELS) / PIXELS_IN_AN_INCH))
    caption = CAPTION_PIXELS / (height + CAPTION_PIXELS)
    axes = figure.add_axes((0, caption, 1, 1 - caption), xlim=(0, width), ylim=(height, 0))
    axes.set(xticks=[], yticks=[])
    axes.spines[:].set_visible(False)
    if backdrop := coasts.backdrop(content.frame):
        _draw_backdrop(axes, backdrop)
    for order, layer in enumerate(content.layers, 2):
        if isinstance(layer, Lines):
            style = {"linewidths": layer.width * POINTS_IN_A_PIXEL, "alpha": layer.opacity}
            axes.add_collection(
                LineCollection(list(layer.paths), colors=layer.colour, zorder=order, **style)
            )
        else:
            axes.scatter(
                *layer.points.T,
                (layer.sizes * POINTS_IN_A_PIXEL) ** 2,
                color=layer.colour,
                marker=MARKERS[layer.shape],
                edgecolors=layer.outline or "none",
                linewidths=0.8,
                zorder=order,
            )
    _draw_labels(axes, content)
    keys = [
        Line2D(
            [], [], color=colour, marker=MARKERS[shape], mec=outline or colour, ls="", label=text
        )
        for text, (colour, shape, outline) in content.legend().items()
    ]
    figure.legend(
        handles=keys, loc="lower left", ncols=max(len(keys), 1), fontsize=8, handletextpad=0
    )
    return figure


def _draw_backdrop(axes: Axes, backdrop: coasts.Backdrop) -> None:
    axes.set_facecolor(coasts.WATER)
    faces = [coasts.WATER if is_lake else coasts.LAND for is_lake in backdrop.is_lake]
    axes.add_collection(
        PolyCollection(backdrop.shores, facecolors=faces, edgecolors=coasts.COAST, linewidths=0.45)
    )
    for lines, colour in ((backdrop.states, coasts.STATE), (backdrop.countries, coasts.COUNTRY)):
        axes.add_collection(LineCollection(lines, colors=colour, linewidths=0.55, zorder=1))
    axes.text(
        0.995, 0.008, coasts.CREDIT, transform=axes.transAxes, ha="right", size=6, color="#57606a"
    )


def _draw_labels(axes: Axes, content: Map) -> None:
    for placed in placed_labels(content):
        if placed.scale > SCALES[USUAL]:
            continue
        label = placed.label
        axes.annotate(
            label.text,
            label.point,
            placed.offset * [POINTS_IN_A_PIXEL, -POINTS_IN_A_PIXEL],
            textcoords="offset points",
            ha=("right", "center", "left")[placed.side[0] + 1],
            va="center",
            size=0.92 * font_size(label) * POINTS_IN_A_PIXEL,
            weight="bold" if label.is_bold else "normal",
            color="#1c2128" if label.is_bold else "#48505a",
            path_effects=[withStroke(linewidth=2, foreground="white")],
            zorder=len(content.layers) + 2,
        )
