"""Draws a result as one HTML page that loads nothing, or as pictures."""

from pathlib import Path

import matplotlib

from ..results import Design, Plan, Result, Solve, Sweep
from .design_page import design_page
from .drawing import STYLE
from .maps import Map, coasts, map_figure
from .markup import opening_html, to_html
from .page import Page
from .plan_page import plan_page
from .solve_page import solve_page
from .sweep_page import sweep_page


def page_of(result: Result) -> Page:
    if isinstance(result, Solve):
        return solve_page(result)
    if isinstance(result, Sweep):
        return sweep_page(result)
    if isinstance(result, Plan):
        return plan_page(result)
    assert isinstance(result, Design)
    return design_page(result)


def write_report(result: Result, out: Path, png_folder: Path | None = None) -> list[Path]:
    """Returns the files that it wrote."""
    with matplotlib.rc_context(STYLE):
        page = page_of(result)
        out.write_text(to_html(page), encoding="utf-8")
        return [out, *(_write_figures(page, png_folder) if png_folder else [])]


def notebook_html(result: Result) -> str:
    with matplotlib.rc_context(STYLE):
        return opening_html(page_of(result))


def missing_data(result: Result) -> str:
    """What to install for this result's maps, if anything."""
    is_geographic = any("latitude" in table for table in result.places.values())
    return coasts.ABSENT if is_geographic and coasts.data_folder() is None else ""


def _write_figures(page: Page, folder: Path) -> list[Path]:
    folder.mkdir(parents=True, exist_ok=True)
    written = []
    for section in page.sections:
        figure = map_figure(section.figure) if isinstance(section.figure, Map) else section.figure
        if figure is not None:
            written.append(folder / f"{section.name}.png")
            figure.savefig(written[-1], dpi=150)
    return written
