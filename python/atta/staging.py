"""Writes what is in memory as the files that the program reads."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from .errors import InputError
from .results import Solve
from .toml_text import write_toml

LISTS = ("ignore", "no_lane", "as_written")

Source = str | os.PathLike[str] | Mapping[str, Any]


class Stage:
    """A folder for one run's files."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._counts: dict[str, int] = {}

    def as_users_see(self, text: str) -> str:
        """Without the folder, which is gone by the time they read it."""
        return text.replace(f"{self.folder}{os.sep}", "")

    def input(self, source: Source) -> Path:
        """Tables in memory become a folder. A path stays as it is."""
        if isinstance(source, Mapping):
            return self._tables_input(dict(source))
        if not isinstance(source, str | os.PathLike):
            kind = type(source).__name__
            raise InputError(f"an input is a path or a dictionary of DataFrames, not a {kind}")
        return Path(source)

    def solution(self, name: str, given: object) -> object:
        """For `start` and `baseline`: a result, its tables or one table. A path stays as it is."""
        if isinstance(given, Solve):
            if not given.solutions:
                raise InputError(f"{name}: this result holds no solution")
            given = given.solutions[0]
        if isinstance(given, pd.DataFrame):
            _write_table(self.folder / f"{name}.csv", given)
            return self.folder / f"{name}.csv"
        return self._write_tables(name, given) if isinstance(given, Mapping) else given

    def _new_folder(self, name: str) -> Path:
        count = self._counts[name] = self._counts.get(name, 0) + 1
        folder = self.folder / (name if count == 1 else f"{name}-{count}")
        folder.mkdir()
        return folder

    def _write_tables(self, name: str, tables: Mapping[str, Any]) -> Path:
        folder = self._new_folder(name)
        for key, table in tables.items():
            if not isinstance(table, pd.DataFrame | pd.Series):
                raise InputError(f"the table {key!r} is a {type(table).__name__}, not a DataFrame")
            if not isinstance(key, str) or os.sep in key:
                raise InputError(f"{key!r} is no name of a table")
            _write_table(folder / f"{key.removesuffix('.csv')}.csv", pd.DataFrame(table))
        return folder

    def _tables_input(self, tables: dict[str, Any]) -> Path:
        sheets = [key for key in tables if str(key).strip().lower() == "problem"]
        settings = _problem_settings(tables.pop(sheets[0])) if sheets else {}
        settings |= {**settings.pop("parameters", {}), **tables.pop("parameters", {})}
        folder = self._write_tables("tables", tables)
        write_toml(folder / "problem.toml", settings)
        return folder


def _problem_settings(given: object) -> dict[str, Any]:
    """As problem.toml has them, from that, a problem's name, or a workbook's sheet `problem`."""
    if isinstance(given, Mapping):
        return dict(given)
    if not isinstance(given, pd.DataFrame):
        return {"problem": given}
    rows = given.to_numpy(object).tolist()
    # pandas takes the first row for headings, even if the sheet has none.
    if str(given.columns[0]).strip().lower() not in ("key", "0", "parameter", "name", "setting"):
        rows.insert(0, [None if str(cell).startswith("Unnamed: ") else cell for cell in given])
    settings: dict[str, Any] = {}
    for key, *cells in rows:
        if pd.isna(key) or not cells or pd.isna(cells[0]):
            continue
        *path, name = str(key).strip().split(".")
        table = settings
        for part in path:
            table = table.setdefault(part, {})
        if name in LISTS:
            table[name] = [cell for cell in cells if not pd.isna(cell)]
        else:
            table[name] = (
                _number_if_one(cells[0]) if path[:1] != ["columns"] or "scale" in path else cells[0]
            )
    return settings


def _number_if_one(cell: object) -> object:
    """A column that also holds the problem's name may hold its numbers as text."""
    try:
        return json.loads(cell) if isinstance(cell, str) else cell
    except ValueError:
        return cell


def _write_table(path: Path, table: pd.DataFrame) -> None:
    if any(name is not None for name in table.index.names):
        has_names = not set(table.index.names) <= set(table.columns)
    elif "name" in table:
        has_names = False
    else:
        has_names = not pd.api.types.is_integer_dtype(table.index) or _is_numbered_by_index(table)
    table.to_csv(path, index=has_names, float_format=_shortest, encoding="utf-8")


def _is_numbered_by_index(table: pd.DataFrame) -> bool:
    """Not if a column may hold the names, as the first of a matrix does under its corner."""
    if not all(map(pd.api.types.is_numeric_dtype, table.dtypes)):
        return False
    is_number = [str(heading).isdigit() for heading in table.columns]
    return is_number[0] if any(is_number) else not isinstance(table.index, pd.RangeIndex)


def _shortest(value: float) -> str:
    """It reads back the same, and a name that pandas made a float is still 17 and not 17.0."""
    return repr(float(value)).removesuffix(".0")
