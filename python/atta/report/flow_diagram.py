"""Distribution without coordinates, drawn tier by tier."""

import numpy as np
import pandas as pd
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from .drawing import BLUE, MOST_NAMED, MOST_VECTORS, ORANGE, new_axes, short


def flow_diagram(flows: pd.DataFrame) -> Figure:
    # Tiers are numbered from the left; stage 0 passes the distributors by.
    lanes = flows.assign(left=(flows.stage == 2).astype(int), right=flows.stage.replace(0, 2))
    senders = lanes["from"][lanes.left == 0].unique()
    tiers = [pd.Series((np.arange(len(senders)) + 0.5) / len(senders), senders)]
    lanes["start"] = lanes["end"] = 0.0
    for tier_index in range(1, lanes.right.max() + 1):
        leaving, arriving = lanes.left == tier_index - 1, lanes.right == tier_index
        lanes.loc[leaving, "start"] = lanes["from"][leaving].map(tiers[-1]).astype(float)
        # Each receiver stands near its senders, so that few lanes cross.
        rows = lanes[arriving]
        received = rows.groupby("to").quantity.sum()
        pull = (rows.start * rows.quantity).groupby(rows.to).sum() / received
        tiers.append((pull.rank(method="first") - 0.5) / max(len(pull), 1))
        lanes.loc[arriving, "end"] = rows.to.map(tiers[-1]).astype(float)
    figure, axes = new_axes(float(np.clip(0.2 * max(map(len, tiers)) + 1, 3, 9)))
    along = np.linspace(0, 1, 24)
    bend = (3 - 2 * along) * along**2
    curves = [
        np.column_stack([left + (right - left) * along, start + (end - start) * bend])
        for left, right, start, end in lanes[["left", "right", "start", "end"]].to_numpy()
    ]
    axes.add_collection(
        LineCollection(
            curves,
            linewidths=0.4 + 12 * flows.quantity / flows.quantity.max(),
            colors=[ORANGE if stage == 0 else BLUE for stage in flows.stage],
            alpha=0.45,
            rasterized=len(flows) > MOST_VECTORS,
        )
    )
    for index, tier in enumerate(tiers):
        axes.scatter([index] * len(tier), tier, 24, color="#1c2128", zorder=3)
        offset, align = (
            ((-8, -3), "right")
            if index == 0
            else ((8, -3), "left")
            if index == len(tiers) - 1
            else ((0, 8), "center")
        )
        for name, height in tier.items() if len(tier) <= MOST_NAMED else ():
            axes.annotate(
                short(name, 20), (index, height), offset, textcoords="offset points", ha=align
            )
    axes.set_ylim(1, -0.02)
    axes.set_axis_off()
    return figure
