"""What a map shows. Points are in the frame's units, and sizes in pixels at any zoom."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import pandas as pd

from .frame import Frame, Points

NO_GROUP = -1

Shape = Literal["circle", "square", "diamond"]


@dataclass
class Lines:
    paths: Points
    """By line, then by point."""
    colour: str
    width: float
    opacity: float = 1
    group: int = NO_GROUP
    """Pointing at a mark dims all other groups."""
    legend: str = ""


@dataclass
class Marks:
    points: Points
    sizes: Points
    colour: str
    shape: Shape = "circle"
    outline: str = ""
    tips: Sequence[str] = ()
    """What pointing at each of the first marks shows."""
    group: int = NO_GROUP
    legend: str = ""


@dataclass
class Label:
    text: str
    point: Points
    clearance: float
    """The radius of its mark."""
    is_bold: bool = False


@dataclass
class FlowChoice:
    """Flows of which a page's reader chooses some, to be drawn in place of the map's lines."""

    ends: Points
    """These two are by lane, and the rest by flow."""
    colours: list[str]
    lanes: Points
    weights: Points
    keys: dict[str, pd.Series]
    """Such as the product. An ordered categorical is offered in its order."""


@dataclass
class Map:
    frame: Frame
    layers: list[Lines | Marks] = field(default_factory=list)
    """The lowest first."""
    labels: list[Label] = field(default_factory=list)
    """Earlier ones get their room first."""
    choice: FlowChoice | None = None

    def legend(self) -> dict[str, tuple[str, Shape | None, str]]:
        """The colour, shape and outline for each text. A line has no shape."""
        keys: dict[str, tuple[str, Shape | None, str]] = {}
        for layer in reversed(self.layers):
            if isinstance(layer, Lines):
                keys[layer.legend] = (layer.colour, None, "")
            elif len(layer.points):
                keys[layer.legend] = (layer.colour, layer.shape, layer.outline)
        return {text: key for text, key in keys.items() if text}
