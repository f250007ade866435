"""Draws a result as one HTML page that loads nothing, or as pictures."""

import io
from pathlib import Path

import matplotlib

from ..records import Design, Plan, Result, Solve, Sweep
from .design_page import design_page
from .drawing import STYLE
from .files import FIGURE_MAKER, check_output, is_figure, write_all
from .maps import Map, coasts, map_figure
from .markup import opening_html, to_html
from .page import Page
from .plan_page import plan_page
from .privacy import without_the_machine
from .solve_page import solve_page
from .sweep_page import sweep_page


def page_of(result: Result) -> Page:
    result = without_the_machine(result)
    if isinstance(result, Solve):
        return solve_page(result)
    if isinstance(result, Sweep):
        return sweep_page(result)
    if isinstance(result, Plan):
        return plan_page(result)
    assert isinstance(result, Design)
    return design_page(result)


def write_report(
    result: Result, out: Path, png_folder: Path | None = None, overwrite: bool = False
) -> list[Path]:
    """Returns the files that it wrote. An earlier report's other figures go."""
    check_output(out, overwrite)
    with matplotlib.rc_context(STYLE):
        page = page_of(result)
        contents = {out: to_html(page).encode()}
        figures = _figures(page, png_folder) if png_folder else {}
    for path in figures:
        check_output(path, overwrite)
    if png_folder:
        png_folder.mkdir(parents=True, exist_ok=True)
    write_all(contents | figures)
    for path in png_folder.glob("*.png") if png_folder else ():
        if path not in figures and path.is_file() and is_figure(path):
            path.unlink()
    return [out, *figures]


def notebook_html(result: Result) -> str:
    with matplotlib.rc_context(STYLE):
        return opening_html(page_of(result))


def missing_data(result: Result) -> str:
    """What to install for this result's maps, if anything."""
    is_geographic = any("latitude" in table for table in result.places.values())
    return coasts.ABSENT if is_geographic and coasts.data_folder() is None else ""


def _figures(page: Page, folder: Path) -> dict[Path, bytes]:
    pictures = {}
    for section in page.sections:
        figure = map_figure(section.figure) if isinstance(section.figure, Map) else section.figure
        if figure is not None:
            picture = io.BytesIO()
            figure.savefig(picture, format="png", dpi=150, metadata={"Software": FIGURE_MAKER})
            pictures[folder / f"{section.name}.png"] = picture.getvalue()
    return pictures
