"""The best design of each of a sweep's scenarios."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..records import Sweep


@dataclass
class SweepDesign:
    letter: str
    members: tuple[str, ...]
    """Its open sites, or a tour's nodes."""
    runs: pd.DataFrame
    """The best run of each scenario that has it."""


def changes_instance(key: str) -> bool:
    return key in ("input", "format", "capacity", "sourcing") or key.startswith(("scale.", "set."))


def levels(runs: pd.DataFrame, keys: list[str]) -> pd.Series:
    """Each run's values of the keys, as the terminal writes them."""

    def text(value: object) -> str:
        return (
            np.format_float_positional(value, trim="-") if isinstance(value, float) else str(value)
        )

    words = pd.Series("", runs.index)
    for key in keys:
        known = {
            value: f"{key}={text(value)} " for value in runs[key].dropna().unique() if value != ""
        }
        words += [known.get(value, "") for value in runs[key]]
    return words.str.strip().replace("", "as given")


def scenarios_of(sweep: Sweep) -> pd.Series:
    """Of each run."""
    return levels(sweep.runs, list(filter(changes_instance, sweep.varied)))


def distinct_designs(sweep: Sweep) -> list[SweepDesign]:
    """In the order of the scenarios, and lettered as the terminal has them."""
    solved = sweep.runs.dropna(subset="cost")
    if not sweep.designs.empty:
        best = solved.set_index("run", drop=False).loc[sweep.designs.run]
        members = sweep.design_members
    else:
        best = solved.loc[
            solved.cost.groupby(scenarios_of(sweep)[solved.index], sort=False).idxmin()
        ]
        opened = [own["open_sites"] for own in sweep.solutions.values() if "open_sites" in own]
        members = pd.concat(opened).query("place == 0") if opened else pd.DataFrame()
    if members.empty:
        return []
    names = {
        run: tuple(own["name"]) for run, own in members[members.run.isin(best.run)].groupby("run")
    }
    rows_by_design: dict[tuple[str, ...], list[int]] = {}
    for row, run in enumerate(best.run):
        rows_by_design.setdefault(names.get(run, ()), []).append(row)
    return [
        SweepDesign(_letter(index), own, best.iloc[rows].reset_index(drop=True))
        for index, (own, rows) in enumerate(rows_by_design.items())
    ]


def _letter(index: int) -> str:
    return (_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
