"""A page as HTML. All text is escaped here and in the map's SVG; none reaches the script."""

import io
import warnings
from html import escape
from importlib.resources import files

import pandas as pd
from matplotlib.figure import Figure

from .files import PAGE_START
from .maps import Map, map_html
from .page import Fact, Page, Section, Table
from .wording import decimals_for, percent, shown

MOST_ROWS = 500
MOST_UNSCROLLED = 30
PHONE_INCHES = 4.4
LOADS_NOTHING = (
    "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'"
)


def to_html(page: Page) -> str:
    made = page.result.settings | page.result.build
    details = Table(pd.DataFrame({"name": made.keys(), "value": map(str, made.values())}))
    ending = [
        _remarks_html("notes", "How the input was read", page.result.notes),
        f"<details><summary>Settings and build</summary>{_table_html(details)}</details>",
    ]
    return "\n".join(
        [
            PAGE_START,
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f'<meta http-equiv="Content-Security-Policy" content="{LOADS_NOTHING}">',
            f"<title>{escape(page.subject)}</title>",
            _body_html(page, [*map(_section_html, page.sections), *ending]),
            "</html>\n",
        ]
    )


def opening_html(page: Page) -> str:
    """The decision and the first section, to stand within another page."""
    return _body_html(page, list(map(_section_html, page.sections[:1])))


def _body_html(page: Page, parts: list[str]) -> str:
    folder = files(__package__)
    return "\n".join(
        [
            f"<style>{folder.joinpath('page.css').read_text('utf-8')}</style>",
            f'<div class="atta"><div class="subject">{escape(page.subject)}</div>',
            f"<h1>{escape(page.decision)}</h1><p>{escape(page.note)}</p>",
            f"<dl>{''.join(map(_fact_html, page.facts))}</dl>",
            _labels_html(page.result.labels),
            _remarks_html("warnings", "Warnings", page.result.warnings),
            *parts,
            f"</div><script>{folder.joinpath('map.js').read_text('utf-8')}</script>",
        ]
    )


def _labels_html(labels: dict[str, str]) -> str:
    subjects = {"currency": "Costs", "unit": "Quantities"}
    said = [f"{subjects[key]} are in {text}." for key, text in labels.items() if key in subjects]
    return f"<p>{escape(' '.join(said))}</p>" if said else ""


def _fact_html(fact: Fact) -> str:
    remark = f"<small>{escape(fact.remark)}</small>" if fact.remark else ""
    return f"<div><dt>{escape(fact.label)}</dt><dd>{escape(fact.value)}{remark}</dd></div>"


def _remarks_html(name: str, title: str, lines: list[str]) -> str:
    items = "".join(f"<li>{escape(line)}</li>" for line in lines)
    return f'<aside id="{name}"><h2>{title}</h2><ul>{items}</ul></aside>' if lines else ""


def _section_html(section: Section) -> str:
    parts = [f"<h2>{escape(section.title)}</h2>"]
    if section.note:
        parts.append(f"<p>{escape(section.note)}</p>")
    if isinstance(section.figure, Map):
        parts.append(map_html(section.figure))
    elif section.figure is not None:
        parts.append(_figure_html(section.figure))
    parts += map(_table_html, section.tables)
    return f'<section id="{section.name}">{"".join(parts)}</section>'


def _figure_html(figure: Figure) -> str:
    """Drawn twice, since text that shrinks with the figure cannot be read on a phone."""
    wide = _svg(figure)
    width, height = figure.get_size_inches()
    figure.set_size_inches(PHONE_INCHES, height)
    narrow = _svg(figure)
    figure.set_size_inches(width, height)
    return f'<figure class="wide">{wide}</figure><figure class="narrow">{narrow}</figure>'


def _svg(figure: Figure) -> str:
    svg = io.StringIO()
    with warnings.catch_warnings():
        # Names stay text, which the browser draws with its own fonts.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        warnings.filterwarnings("ignore", "constrained_layout not applied")
        unsaid = dict.fromkeys(("Date", "Creator", "Format", "Type"))
        figure.savefig(svg, format="svg", dpi=150, metadata=unsaid)
    return svg.getvalue()[svg.getvalue().index("<svg") :]


def _cells(column: pd.Series, is_share: bool) -> list[str]:
    if not pd.api.types.is_numeric_dtype(column):
        return [f"<td>{'' if pd.isna(value) else escape(str(value))}</td>" for value in column]
    decimals = decimals_for(column)
    texts = (percent(value) if is_share else shown(value, decimals) for value in column)
    return [f'<td class="number">{text}</td>' for text in texts]


def _table_html(table: Table) -> str:
    rows = table.rows.head(MOST_ROWS)
    if rows.empty:
        return ""
    headings = "".join(
        ('<th class="number">' if pd.api.types.is_numeric_dtype(column) else "<th>")
        + f"{escape(str(name))}</th>"
        for name, column in rows.items()
    )
    columns = (_cells(column, name in table.shares) for name, column in rows.items())
    body = "".join(f"<tr>{''.join(cells)}</tr>" for cells in zip(*columns, strict=True))
    kind = "table long" if len(rows) > MOST_UNSCROLLED else "table"
    html = f'<div class="{kind}"><table><thead><tr>{headings}</tr></thead>{body}</table></div>'
    if len(table.rows) > MOST_ROWS:
        html += f"<p>The first {MOST_ROWS} of {len(table.rows):,} rows; see --tables for more.</p>"
    return html
