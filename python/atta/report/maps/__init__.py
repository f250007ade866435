"""Maps, described once and drawn for a page or as a picture."""

from .content import Label, Lines, Map, Marks
from .figure import map_figure
from .frame import Frame, Points
from .svg import map_html

__all__ = ["Frame", "Label", "Lines", "Map", "Marks", "Points", "map_figure", "map_html"]
