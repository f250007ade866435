"""Reads the HDF5 results of the atta solver as DataFrames."""

from .results import Plan, ResultError, Solve, Sweep, load

__all__ = ["Plan", "ResultError", "Solve", "Sweep", "load"]
