"""A map as SVG for a page, whose script zooms and explains it."""

import json
from collections.abc import Iterable
from html import escape

import numpy as np

from . import coasts
from .content import NO_GROUP, FlowChoice, Lines, Map, Marks, Shape
from .frame import Points
from .labels import SCALES, USUAL, PlacedLabel, font_size, placed_labels

# A mark is the cap of a line that has next to no length, so zooming does not enlarge it.
STUBS = {"circle": "h0", "square": "h.001", "diamond": "l.001 .001"}
SIGNS = {"circle": "●○", "square": "■□", "diamond": "◆◇", None: "━━"}
BUTTONS = (("2", "+", "Zoom in"), ("0.5", "−", "Zoom out"), ("0", "⌂", "Show all"))


def map_html(content: Map) -> str:
    width, height = content.frame.size
    backdrop = coasts.backdrop(content.frame)
    layers = [
        _lines(layer) if isinstance(layer, Lines) else _marks(layer) for layer in content.layers
    ]
    buttons = "".join(
        f'<button value="{factor}" title="{title}" aria-label="{title}">{sign}</button>'
        for factor, sign, title in BUTTONS
    )
    caption = [
        f"<span>{_sign(*key)} {escape(text)}</span>" for text, key in content.legend().items()
    ]
    caption.append('<span class="hint">Scroll to zoom, drag to move, point for details.</span>')
    if content.frame.is_geographic:
        caption.append(f"<span>{coasts.CREDIT if backdrop else coasts.ABSENT}</span>")
    return (
        f"<figure class=\"map\" data-tips='{_tips(content)}'>"
        f'<svg viewBox="0 0 {width:g} {height:g}" role="img" aria-label="Map" '
        f'style="background:{coasts.WATER if backdrop else "#fff"}">'
        f"{_backdrop(backdrop) if backdrop else ''}<g class=\"chosen\"></g>{''.join(layers)}"
        f"{''.join(map(_label, placed_labels(content)))}</svg>"
        f'<div class="buttons">{buttons}</div><div class="tip hidden"></div>'
        f"{_choice(content.choice) if content.choice else ''}"
        f"<figcaption>{''.join(caption)}</figcaption></figure>"
    )


def _numbers(values: Points) -> str:
    return " ".join(f"{value:g}" for value in values.ravel().tolist())


def _outline(lines: Iterable[Points]) -> str:
    """Steps are shorter to write than points."""
    rounded = (line.round(2) for line in lines if len(line) > 1)
    return "".join(
        f"M{_numbers(line[0])}l{_numbers(np.diff(line, axis=0).round(2))}" for line in rounded
    )


def _path(outline: str, colour: str, width: float, more: str = "") -> str:
    return (
        f'<path d="{outline}" stroke="{colour}" style="--width:{width:g}" {more}/>'
        if outline
        else ""
    )


def _backdrop(backdrop: coasts.Backdrop) -> str:
    land = _path(_outline(backdrop.shores), coasts.COAST, 0.6, 'class="land"')
    states = _path(_outline(backdrop.states), coasts.STATE, 0.7)
    countries = _path(_outline(backdrop.countries), coasts.COUNTRY, 0.8)
    return f'<g class="coasts" style="--land:{coasts.LAND}">{land}{states}{countries}</g>'


def _grouped(group: int, paths: str) -> str:
    return paths if group == NO_GROUP else f'<g data-group="{group}">{paths}</g>'


def _lines(lines: Lines) -> str:
    opacity = f'class="line" stroke-opacity="{lines.opacity:g}"'
    return _grouped(lines.group, _path(_outline(lines.paths), lines.colour, lines.width, opacity))


def _marks(marks: Marks) -> str:
    paths = []
    sizes = (2 * marks.sizes).round() / 2
    kind = "" if marks.shape == "circle" else 'class="cornered"'
    for size in np.unique(sizes)[::-1]:
        points = marks.points[sizes == size].round(2).tolist()
        stubs = "".join(f"M{x:g} {y:g}{STUBS[marks.shape]}" for x, y in points)
        if marks.outline:
            paths.append(_path(stubs, marks.outline, size + 2, kind))
        paths.append(_path(stubs, marks.colour, size, kind))
    return _grouped(marks.group, "".join(paths))


def _label(placed: PlacedLabel) -> str:
    label = placed.label
    (x, y), (dx, dy) = label.point, placed.offset / font_size(label)
    classes = ["bold"] * label.is_bold + ["hidden"] * bool(placed.scale > SCALES[USUAL])
    anchor = ("end", "middle", "start")[placed.side[0] + 1]
    return (
        f'<text x="{x:.2f}" y="{y:.2f}" dx="{dx:.2f}em" dy="{dy + 0.35:.2f}em" '
        f'text-anchor="{anchor}" class="{" ".join(classes)}" data-scale="{placed.scale:g}">'
        f"{escape(label.text)}</text>"
    )


def _sign(colour: str, shape: Shape | None, outline: str) -> str:
    is_hollow = colour == "#fff"
    return (
        f'<span style="color:{outline if is_hollow else colour}">{SIGNS[shape][is_hollow]}</span>'
    )


def _choice(choice: FlowChoice) -> str:
    menus, codes = [], []
    for key, values in choice.keys.items():
        own = values.astype("category").cat
        options = "".join(f"<option>{escape(str(name))}</option>" for name in own.categories)
        menus.append(f"<label>{key} <select><option>all</option>{options}</select></label>")
        codes.append((own.codes.astype(int) + 1).tolist())
    flows = {
        "ends": choice.ends.reshape(-1, 4).round(2).tolist(),
        "colours": choice.colours,
        "lanes": choice.lanes.tolist(),
        "weights": [float(f"{weight:.3g}") for weight in choice.weights],
        "codes": codes,
    }
    return f"<div class=\"choice\" data-flows='{_attribute(flows)}'>{''.join(menus)}</div>"


def _attribute(data: object) -> str:
    """As JSON for an attribute in single quotes."""
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    return escape(text, quote=False).replace("'", "&#39;")


def _tips(content: Map) -> str:
    """With the topmost marks first."""
    tips = [
        [x, y, tip, layer.group]
        for layer in reversed(content.layers)
        if isinstance(layer, Marks)
        for (x, y), tip in zip(layer.points.round(2).tolist(), layer.tips, strict=False)
    ]
    return _attribute(tips)
