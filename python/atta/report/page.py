"""What a report says. Names stand here as they are, and are escaped when it becomes HTML."""

from dataclasses import dataclass, field

import pandas as pd
from matplotlib.figure import Figure

from ..records import Result
from .maps import Map


@dataclass
class Fact:
    label: str
    """As the terminal has it, if it does."""
    value: str
    remark: str = ""


@dataclass
class Table:
    rows: pd.DataFrame
    shares: tuple[str, ...] = ()
    """The columns to show as percentages."""


@dataclass
class Section:
    name: str
    """Of its figure's file."""
    title: str
    note: str = ""
    figure: Figure | Map | None = None
    tables: list[Table] = field(default_factory=list)


@dataclass
class Page:
    result: Result
    subject: str
    """The input, and what kind of work was done on it."""
    decision: str
    note: str
    facts: list[Fact]
    sections: list[Section] = field(default_factory=list)
