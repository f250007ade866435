"""The four kinds of result file. The manual describes their tables."""

from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

import h5py
import pandas as pd

NEWEST_FORMAT = 1

Attributes = dict[str, Any]
Tables = dict[str, pd.DataFrame]


class ResultError(ValueError):
    """A file that is not a result, or cannot be read. The message names it."""


@dataclass(frozen=True, repr=False)
class Result:
    settings: Attributes
    build: Attributes
    host: Attributes
    traces: pd.DataFrame
    warnings: list[str] = field(default_factory=list, kw_only=True)
    notes: list[str] = field(default_factory=list, kw_only=True)
    """Harmless remarks on how the input was read."""
    labels: dict[str, str] = field(default_factory=dict, kw_only=True)
    """The input's `currency` and `unit`, where they are known."""
    places: Tables = field(default_factory=dict, kw_only=True)
    """Names and coordinates, by the input's table. Empty if it has none."""

    def report(
        self,
        path: str | PathLike[str],
        png: str | PathLike[str] | None = None,
        overwrite: bool = False,
    ) -> None:
        """Writes the HTML page, and each figure into the folder `png`.

        Without `overwrite`, a file there that is not from an earlier report raises FileExistsError.
        """
        # matplotlib takes a second to load, and reading results does not need it.
        from .report import write_report

        write_report(self, Path(path), None if png is None else Path(png), overwrite)

    def _repr_html_(self) -> str:
        from .report import notebook_html

        return notebook_html(self)

    def __repr__(self) -> str:
        known = getattr(self, "study", {}) | getattr(self, "summary", {})
        keys = [key for key in ("status", "cost", "expected_cost", "runs") if key in known]
        return f"<atta.{type(self).__name__} {' '.join(f'{key}={known[key]!r}' for key in keys)}>"


@dataclass(frozen=True)
class Baseline:
    """What a solve was compared with."""

    input: str
    cost: float
    saving: float
    solution: Tables
    changes: pd.DataFrame
    violations: list[str]


@dataclass(frozen=True, repr=False)
class Solve(Result):
    problem: str
    summary: Attributes
    input: str
    description: str
    parameters: Attributes
    instance: Tables
    solutions: list[Tables]
    """The best first."""
    colonies: pd.DataFrame
    migrations: pd.DataFrame
    baseline: Baseline | None = field(default=None, kw_only=True)


@dataclass(frozen=True, repr=False)
class Sweep(Result):
    study: Attributes
    varied: list[str]
    cases: pd.DataFrame
    runs: pd.DataFrame
    """With the label and the varied settings of each run's case."""
    solutions: dict[str, Tables]
    """By problem."""
    migrations: pd.DataFrame
    regret: pd.DataFrame
    designs: pd.DataFrame
    design_members: pd.DataFrame


@dataclass(frozen=True, repr=False)
class Plan(Result):
    study: Attributes
    summary: Attributes
    paths: pd.DataFrame
    periods: pd.DataFrame
    changes: pd.DataFrame
    solutions: Tables
    policy: pd.DataFrame = field(default_factory=pd.DataFrame, kw_only=True)
    search: pd.DataFrame = field(default_factory=pd.DataFrame, kw_only=True)
    initial_sites: list[str] | None = field(default=None, kw_only=True)


@dataclass(frozen=True, repr=False)
class Design(Result):
    study: Attributes
    summary: Attributes
    sites: pd.DataFrame
    scenarios: pd.DataFrame
    search: pd.DataFrame
    solutions: Tables


def load(path: str | PathLike[str]) -> Solve | Sweep | Plan | Design:
    """Reads a whole file. A table that it does not have is an empty DataFrame."""
    if not Path(path).is_file():
        raise ResultError(f"{path}: there is no such file")
    try:
        with h5py.File(path, "r", locking=False) as file:
            if file.attrs.get("format") != "atta-result":
                raise ResultError(f"{path}: this is not a result of atta")
            if file.attrs["format_version"] > NEWEST_FORMAT or file.attrs["kind"] not in _READERS:
                raise ResultError(f"{path}: this is from a later version of atta")
            common: Attributes = {
                name: _attributes(file[name]) for name in ("settings", "build", "host")
            }
            for name in ("warnings", "notes"):
                common[name] = list(_table(file.get(name)).get("text", []))
            labels = _table(file.get("labels"))
            common["labels"] = {row.key: row.text for row in labels.itertuples()}
            common["places"] = _tables(file["places"]) if "places" in file else {}
            result: Solve | Sweep | Plan | Design = _READERS[file.attrs["kind"]](file, common)
            return result
    except (OSError, KeyError, RuntimeError) as error:
        raise ResultError(f"{path}: this is not HDF5, or is damaged: {error}") from error


def _attributes(group: h5py.Group) -> Attributes:
    return {
        name: value.item() if hasattr(value, "item") else value
        for name, value in group.attrs.items()
    }


def _table(group: h5py.Group | None) -> pd.DataFrame:
    columns = {}
    for name, column in group.items() if group is not None else ():
        if column.ndim == 2:
            return pd.DataFrame(column[:])
        values = column.asstr(errors="replace") if column.dtype == object else column
        columns[name.replace("%2F", "/")] = values[:]
    return pd.DataFrame(columns)


def _tables(group: h5py.Group) -> Tables:
    return {name: _table(member) for name, member in group.items() if name != "parameters"}


def _numbered(group: h5py.Group) -> list[h5py.Group]:
    return [group[str(number)] for number in range(len(group))]


def _read_solve(file: h5py.File, common: Attributes) -> Solve:
    colonies = dict(enumerate(_numbered(file["colonies"])))
    traces = [_table(colony["trace"]).assign(colony=rank) for rank, colony in colonies.items()]
    rows = [
        {"colony": rank} | _attributes(colony["settings"]) | _attributes(colony)
        for rank, colony in colonies.items()
    ]
    instance = _tables(file["instance"])
    common["places"] = common["places"] or _places_in(instance)
    return Solve(
        **common,
        traces=pd.concat(traces, ignore_index=True),
        problem=file.attrs["problem"],
        summary=_attributes(file["summary"]),
        input=file["instance"].attrs["input"],
        description=file["instance"].attrs["description"],
        parameters=_attributes(file["instance/parameters"]),
        instance=instance,
        solutions=[_tables(solution) for solution in _numbered(file["solutions"])],
        colonies=pd.DataFrame(rows),
        migrations=_table(file["migrations"]),
        baseline=_read_baseline(file["baseline"]) if "baseline" in file else None,
    )


def _places_in(instance: Tables) -> Tables:
    return {
        name: table.filter(["name", "x", "y", "latitude", "longitude"])
        for name, table in instance.items()
        if "x" in table or "latitude" in table
    }


def _read_baseline(group: h5py.Group) -> Baseline:
    return Baseline(
        **_attributes(group),
        solution=_tables(group["solution"]),
        changes=_table(group["changes"]),
        violations=list(_table(group["violations"])["text"]),
    )


def _read_sweep(file: h5py.File, common: Attributes) -> Sweep:
    cases = _table(file["cases"])
    names = ("traces", "migrations", "regret", "designs", "design_members")
    tables: dict[str, Any] = {name: _table(file.get(name)) for name in names}
    # Some keys that may vary, such as `iterations`, are also outcomes of a run.
    runs = _table(file["runs"]).merge(cases, on="case", how="left", suffixes=("_run", ""))
    return Sweep(
        **common,
        **tables,
        study=_attributes(file["study"]),
        varied=list(cases.columns[2:]),
        cases=cases,
        runs=runs,
        solutions={problem: _tables(group) for problem, group in file["solutions"].items()},
    )


def _read_plan(file: h5py.File, common: Attributes) -> Plan:
    tables: dict[str, Any] = {
        name: _table(file.get(name))
        for name in ("traces", "paths", "periods", "changes", "policy", "search")
    }
    return Plan(
        **common,
        **tables,
        study=_attributes(file["study"]),
        summary=_attributes(file["summary"]),
        solutions=_tables(file["solutions"]),
        initial_sites=list(_table(file["initial_sites"])["name"])
        if "initial_sites" in file
        else None,
    )


def _read_design(file: h5py.File, common: Attributes) -> Design:
    tables: dict[str, Any] = {
        name: _table(file.get(name)) for name in ("traces", "sites", "scenarios", "search")
    }
    return Design(
        **common,
        **tables,
        study=_attributes(file["study"]),
        summary=_attributes(file["summary"]),
        solutions=_tables(file["solutions"]),
    )


_READERS: dict[str, Any] = {
    "solve": _read_solve,
    "sweep": _read_sweep,
    "plan": _read_plan,
    "design": _read_design,
}
