"""Reads result files into records that can write their reports."""

from os import PathLike
from pathlib import Path
from typing import Any

import h5py
import pandas as pd

from . import records
from .records import Attributes, Baseline, Tables

NEWEST_FORMAT = 1


class ResultError(ValueError):
    """A file that is not a result, or cannot be read. The message names it."""


class Result(records.Result):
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


class Solve(Result, records.Solve):
    """Of `atta solve`."""


class Sweep(Result, records.Sweep):
    """Of `atta sweep`."""


class Plan(Result, records.Plan):
    """Of `atta plan`."""


class Design(Result, records.Design):
    """Of `atta design`."""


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
