"""What the four kinds of result hold. The manual describes their tables."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

Attributes = dict[str, Any]
Tables = dict[str, pd.DataFrame]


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
