"""A tour: its map and its legs."""

import numpy as np
import pandas as pd

from ..records import Solve
from .drawing import BLUE, MOST_NAMED, MOST_VECTORS, ORANGE, new_axes, short
from .maps import Label, Lines, Map, Marks
from .page import Section, Table
from .places import MOST_TIPS, Places
from .story import Story
from .wording import counted

MOST_MARKED = 3000
MOST_LABELLED = 300


def tour_story(solve: Solve) -> Story:
    legs = solve.solutions[0]["tour"]
    stops = [legs["from"].iloc[0], *legs.to]
    count = counted(len(solve.instance["nodes"]), "node")
    decision = f"A round trip of {count}" if stops[0] == stops[-1] else f"A path through {count}"
    note = " → ".join(stops if len(stops) <= 14 else [*stops[:10], "…", *stops[-2:]])
    table = legs.loc[:, (legs != 0).any()]
    if table.get("distance", pd.Series(dtype=float)).equals(table.get("cost")):
        table = table.drop(columns="distance")
    table.insert(0, "leg", range(1, len(legs) + 1))
    details = [
        Section("legs", "The legs", tables=[Table(table.assign(**{"so far": legs.cost.cumsum()}))])
    ]
    if not solve.places:
        return Story(decision, note, [], _leg_costs(legs), details)
    places = Places({"nodes": _in_degrees(solve)})
    picture = Section("solution", "The tour", figure=_tour_map(legs, places))
    today = _tour_map(solve.baseline.solution["tour"], places) if solve.baseline else None
    return Story(decision, note, [], [picture], details, today)


def _in_degrees(solve: Solve) -> pd.DataFrame:
    """TSPLIB's GEO writes degrees and minutes as DDD.MM."""
    nodes = solve.places["nodes"]
    if solve.parameters.get("edge_weight_type") != "GEO":
        return nodes
    nodes = nodes.rename(columns={"x": "latitude", "y": "longitude"})
    minutes, degrees = np.modf(nodes[["latitude", "longitude"]].to_numpy())
    nodes[["latitude", "longitude"]] = degrees + minutes * 100 / 60
    return nodes


def _tour_map(legs: pd.DataFrame, places: Places) -> Map:
    stops = [legs["from"].iloc[0], *legs.to]
    path = places.of("nodes", stops)
    count = len(stops) - (stops[0] == stops[-1])
    size = float(np.clip(60 / np.sqrt(count), 2, 7)) if count <= MOST_MARKED else 0
    tips = [
        f"{name}\nstop {number:,}" for number, name in enumerate(stops[: min(count, MOST_TIPS)], 1)
    ]
    return Map(
        places.frame,
        [
            Lines(path[None], BLUE, float(np.clip(30 / np.sqrt(count), 0.3, 1.8))),
            Marks(path[:count], np.full(count, size), BLUE, tips=tips),
            Lines(path[None, :2], ORANGE, 3, legend="first leg"),
            Marks(path[:1], np.array([10.0]), ORANGE, legend="start"),
        ],
        [
            Label(short(name), path[index], size / 2 if index else 5, index == 0)
            for index, name in enumerate(stops[: count if count <= MOST_LABELLED else 1])
        ],
    )


def _leg_costs(legs: pd.DataFrame) -> list[Section]:
    if len(legs) < 2:
        return []
    figure, axes = new_axes(xlabel="leg", ylabel="cost")
    edges = np.arange(len(legs) + 1) + 0.5
    axes.stairs(legs.cost, edges, fill=True, color=BLUE, rasterized=len(legs) > MOST_VECTORS)
    if len(legs) <= MOST_NAMED:
        axes.set_xticks(edges[1:] - 0.5, [short(name, 16) for name in legs.to], rotation=90)
        axes.set_xlabel("node arrived at")
    return [
        Section(
            "solution",
            "The tour",
            "Each leg's cost, in order. For a map, give coordinates.",
            figure,
        )
    ]
