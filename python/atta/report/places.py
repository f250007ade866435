"""An input's coordinates, ready for a map."""

import numpy as np
import pandas as pd

from ..records import Tables
from .maps import Frame, Points

# Beyond so many, the smallest places say nothing when they are pointed at.
MOST_TIPS = 50_000


class Places:
    def __init__(self, tables: Tables) -> None:
        """There must be a table, and each has coordinates."""
        is_geographic = "latitude" in next(iter(tables.values()))
        columns = ["longitude", "latitude"] if is_geographic else ["x", "y"]
        given = {name: table[columns].to_numpy(float) for name, table in tables.items()}
        self.frame = Frame(np.concatenate(list(given.values())), is_geographic)
        self.tables = {
            name: pd.DataFrame(self.frame.place(given[name]), table["name"])
            for name, table in tables.items()
        }

    def of(self, table: str, names: object) -> Points:
        return np.asarray(self.tables[table].loc[names].to_numpy())

    def has(self, table: str, names: pd.Series) -> bool:
        return names.empty or (table in self.tables and names.isin(self.tables[table].index).all())
