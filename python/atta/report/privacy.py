"""A report is mailed around, so it tells nothing of the machine that made it."""

import re
from dataclasses import replace
from typing import Any, TypeVar

import pandas as pd

from ..records import Result

Kind = TypeVar("Kind", bound=Result)

# The folders of an absolute path. Their names may have spaces, but end with none.
FOLDERS = re.compile(r"(?<![\w.)/])/(?:[^/\n]*[^/\s]/)*(?=[^/\s])")
# Where atta itself writes paths. Names in the input and the solutions are the user's own text.
FIELDS_WITH_PATHS = (
    "settings",
    "warnings",
    "notes",
    "summary",
    "cases",
    "runs",
    "periods",
    "paths",
)
COLUMNS_WITH_PATHS = ("input", "label", "reason", "error")


def without_the_machine(result: Kind) -> Kind:
    fields = {
        name: _without_folders(getattr(result, name))
        for name in FIELDS_WITH_PATHS
        if hasattr(result, name)
    }
    return replace(result, **fields)


def _without_folders(value: Any) -> Any:
    if isinstance(value, str):
        return FOLDERS.sub("", value)
    if isinstance(value, list):
        return [_without_folders(own) for own in value]
    if isinstance(value, dict):
        return {key: _without_folders(own) for key, own in value.items()}
    if isinstance(value, pd.DataFrame):
        columns = value.filter(COLUMNS_WITH_PATHS)
        return value.assign(**{name: _column_without_folders(columns[name]) for name in columns})
    return value


def _column_without_folders(column: pd.Series) -> pd.Series:
    """Inputs that differ only in their folders must stay apart."""
    shown: dict[str, str] = {}
    counts: dict[str, int] = {}
    for text in column.dropna().unique():
        short = _without_folders(text)
        counts[short] = counts.get(short, 0) + 1
        shown[text] = short if counts[short] == 1 else f"{short} ({counts[short]})"
    return column.map(shown)
