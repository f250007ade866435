"""Runs the atta solver, reads its results as DataFrames, and draws them."""

from .commands import design, plan, solve, sweep
from .errors import AttaError, AttaWarning, InputError, SolverError
from .records import Baseline
from .results import Design, Plan, ResultError, Solve, Sweep, load

__all__ = [
    "AttaError",
    "AttaWarning",
    "Baseline",
    "Design",
    "InputError",
    "Plan",
    "ResultError",
    "Solve",
    "SolverError",
    "Sweep",
    "design",
    "load",
    "plan",
    "solve",
    "sweep",
]
