"""Writes what is in memory as the files that the program reads."""

import json
import os
from collections.abc import Mapping
from numbers import Integral
from pathlib import Path
from typing import Any

import pandas as pd

from .errors import InputError
from .results import Solve
from .toml_text import write_toml

MATRICES = ("distances", "unit_costs", "costs", "fixed_costs", "arcs")
NOT_PARAMETERS = ("problem", "decimal", "ignore")

Source = str | os.PathLike[str] | Mapping[str, Any]


class Stage:
    """A folder for one run's files."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._counts: dict[str, int] = {}

    def as_users_see(self, text: str) -> str:
        """Without the folder, which is gone by the time they read it."""
        return text.replace(f"{self.folder}{os.sep}", "")

    def input(self, source: Source, problem: str | None, parameters: Mapping[str, Any]) -> Path:
        """Tables in memory, or a folder that lacks its problem.toml, become a whole input."""
        if isinstance(source, Mapping):
            return self._tables_input(dict(source), problem, parameters)
        if not isinstance(source, str | os.PathLike):
            kind = type(source).__name__
            raise InputError(f"an input is a path or a dictionary of DataFrames, not a {kind}")
        path = Path(source)
        if problem is None or not path.is_dir() or any(path.glob("[Pp]roblem.*")):
            if parameters:
                raise InputError(f"{path} has its own parameters; change one with set={{name: 4}}")
            return path
        folder = self._new_folder(path.resolve().name)
        for file in path.iterdir():
            (folder / file.name).symlink_to(file.resolve())
        write_toml(folder / "problem.toml", {"problem": problem, "parameters": parameters})
        return folder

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
            if not isinstance(table, pd.DataFrame):
                raise InputError(f"the table {key!r} is a {type(table).__name__}, not a DataFrame")
            if not isinstance(key, str) or os.sep in key:
                raise InputError(f"{key!r} is no name of a table")
            _write_table(folder / f"{key.removesuffix('.csv')}.csv", table)
        return folder

    def _tables_input(
        self, tables: dict[str, Any], problem: str | None, parameters: Mapping[str, Any]
    ) -> Path:
        sheets = [key for key in tables if str(key).strip().lower() == "problem"]
        settings = _problem_settings(tables.pop(sheets[0])) if sheets else {}
        settings["parameters"] = {
            **settings.get("parameters", {}),
            **tables.pop("parameters", {}),
            **parameters,
        }
        if problem is not None and settings.setdefault("problem", problem) != problem:
            raise InputError(
                f"the problem is {problem!r}, but the tables say {settings['problem']!r}"
            )
        if "problem" not in settings:
            raise InputError(
                "tables need a problem: tour, location, inventory, transport or purchasing"
            )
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
        path = path or ([] if name in NOT_PARAMETERS else ["parameters"])
        table = settings
        for part in path:
            table = table.setdefault(part, {})
        if name in ("ignore", "no_lane"):
            table[name] = [cell for cell in cells if not pd.isna(cell)]
        else:
            table[name] = _number_if_one(cells[0]) if path == ["parameters"] else cells[0]
    return settings


def _number_if_one(cell: object) -> object:
    """A column that also holds the problem's name may hold its numbers as text."""
    try:
        return json.loads(cell) if isinstance(cell, str) else cell
    except ValueError:
        return cell


def _write_table(path: Path, table: pd.DataFrame) -> None:
    is_matrix = path.stem in MATRICES
    is_named = any(name is not None for name in table.index.names)
    if is_named:
        has_names = not set(table.index.names) <= set(table.columns)
    elif pd.api.types.is_integer_dtype(table.index):
        has_names = is_matrix and all(isinstance(heading, Integral) for heading in table.columns)
    else:
        has_names = "name" not in table
    label = None if is_named or is_matrix or table.index.nlevels > 1 else "name"
    table.to_csv(path, index=has_names, index_label=label, float_format=_shortest, encoding="utf-8")


def _shortest(value: float) -> str:
    """It reads back the same, and a name that pandas made a float is still 17 and not 17.0."""
    return repr(float(value)).removesuffix(".0")
