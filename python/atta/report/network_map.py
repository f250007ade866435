"""The map of a network: its open sites, and who serves whom."""

import numpy as np
import pandas as pd

from ..records import Tables
from .drawing import GREY, short
from .maps import Label, Lines, Map, Marks, Points
from .maps.content import NO_GROUP, FlowChoice, Shape
from .network import Network
from .places import MOST_TIPS, Places
from .wording import counted, percent, roughly, shown

COLOURS = (
    "#1f6fb2", "#d9730d", "#2e9150", "#c8383d", "#8a5fbf",
    "#0f9bab", "#cf5fa8", "#8c5a3c", "#94921a", "#4a55c9",
)  # fmt: skip
DARK = "#1c2128"
MOST_LABELLED_CUSTOMERS = 300
MOST_CHOSEN_FLOWS = 200_000


def network_map(
    network: Network, tables: Tables, remarks: dict[str, str] | None = None
) -> Map | None:
    """Nothing unless all its places have coordinates. A remark names even a closed site."""
    if not tables:
        return None
    places = Places(tables)
    wanted = [(network.customer_table, network.deliveries.customer)]
    wanted += [(table, own["name"]) for table, own in network.sites.groupby("table")]
    if not all(places.has(table, names) for table, names in wanted):
        return None
    return _Drawing(network, places, remarks or {}).content


class _Drawing:
    def __init__(self, network: Network, places: Places, remarks: dict[str, str]) -> None:
        self.network, self.places, self.remarks = network, places, remarks
        self.content = Map(places.frame)
        self.sites = network.sites.sort_values("load", ascending=False, kind="stable")
        self.site_points = np.array(
            [places.of(*site) for site in zip(self.sites.table, self.sites["name"], strict=True)]
        ).reshape(-1, 2)
        self.colours = _distinct_colours(self.site_points)
        self.has_two_tiers = "distributors" in places.tables
        self.demands = network.deliveries.groupby("customer").quantity.sum()
        count = len(places.tables[network.customer_table])
        self.largest_dot = float(np.clip(150 / np.sqrt(count), 3, 16))
        self.line_width = float(np.clip(14 / np.sqrt(count), 0.35, 1.3))
        self.largest_site = float(np.clip(90 / np.sqrt(len(self.sites) + 1), 7, 16))

        self._add_supplies()
        closed_labels = self._add_closed_sites()
        self._add_deliveries()
        self._add_unserved()
        self._add_open_sites()
        self.content.labels += closed_labels
        self._label_customers()
        if network.flows is not None:
            self._add_choice(network.flows)

    def _shape(self, table: str) -> Shape:
        return "diamond" if table == "plants" and self.has_two_tiers else "square"

    def _noun(self, table: str) -> str:
        return table.removesuffix("s") if self.has_two_tiers else "site"

    def _label(self, name: str) -> str:
        return short(name) + (f" ({self.remarks[name]})" if name in self.remarks else "")

    def _add_supplies(self) -> None:
        supplies = self.network.supplies
        widths = (2 + 8 * supplies.quantity / supplies.quantity.max()).round() / 2
        for width, own in supplies.groupby(widths):
            ends = list(map(self.places.of, self.network.supply_tables, (own.plant, own.site)))
            self.content.layers.append(
                Lines(np.stack(ends, axis=1), DARK, width, 0.45, legend="supply, wider for more")
            )

    def _add_closed_sites(self) -> list[Label]:
        labels = []
        for table, points in self.places.tables.items():
            if table == self.network.customer_table:
                continue
            closed = points.drop(self.sites["name"][self.sites.table == table])
            size = 0.55 * self.largest_site if len(closed) <= 100 else 3.5
            self.content.layers.append(
                Marks(
                    closed.to_numpy(),
                    np.full(len(closed), size),
                    "#fff",
                    self._shape(table),
                    GREY,
                    [f"{name}\n{self.remarks.get(name, 'not open')}" for name in closed.index],
                    legend=f"closed {self._noun(table)}",
                )
            )
            labels += [
                Label(self._label(name), points.loc[name].to_numpy(), size / 2)
                for name in closed.index
                if name in self.remarks
            ]
        return labels

    def _dot_sizes(self, quantities: pd.Series) -> Points:
        largest = max(self.demands.max(), self.network.unserved.quantity.max(), key=np.nan_to_num)
        shares = np.nan_to_num(quantities.to_numpy(float) / (largest or 1))
        return np.asarray(
            np.maximum(self.largest_dot * np.sqrt(shares), 0.25 * self.largest_dot + 1.5)
        )

    def _add_deliveries(self) -> None:
        deliveries = self.network.deliveries.sort_values("quantity", ascending=False, kind="stable")
        told = deliveries.head(MOST_TIPS)
        tips: dict[str, str] = {}
        for row in told.itertuples():
            distance = "" if np.isnan(row.distance) else f", distance {roughly(row.distance)}"
            tips[row.customer] = tips.get(row.customer, row.customer) + (
                f"\n{shown(row.quantity)} from {row.site}{distance}"
                f"\ncost to serve {shown(row.cost_to_serve)}"
            )
        # A customer of several sites has the colour of its main one.
        deliveries["is_main"] = ~deliveries.duplicated("customer")
        by_site = dict(list(deliveries.groupby(["table", "site"])))
        dots = []
        for group, site in enumerate(zip(self.sites.table, self.sites["name"], strict=True)):
            if site not in by_site:
                continue
            own, colour = by_site[site], self.colours[group]
            ends = self.places.of(self.network.customer_table, own.customer)
            starts = np.broadcast_to(self.site_points[group], ends.shape)
            self.content.layers.append(
                Lines(np.stack([starts, ends], axis=1), colour, self.line_width, 0.55, group)
            )
            names = own.customer[own.is_main]
            dots.append(
                Marks(
                    ends[own.is_main],
                    self._dot_sizes(self.demands[names]),
                    colour,
                    tips=[tips[name] for name in names if name in tips],
                    group=group,
                    legend=f"{self.network.customer_noun}, larger for more demand",
                )
            )
        self.content.layers += dots

    def _add_unserved(self) -> None:
        table = self.network.customer_table
        rows = self.network.unserved
        rows = rows[rows.customer.isin(self.places.tables[table].index)]
        tips = [f"{row.customer}\n{shown(row.quantity)} unserved" for row in rows.itertuples()]
        points, sizes = self.places.of(table, rows.customer), self._dot_sizes(rows.quantity)
        self.content.layers.append(
            Marks(points, sizes, "#fff", "circle", "#c8383d", tips, NO_GROUP, "demand unserved")
        )

    def _add_open_sites(self) -> None:
        served = self.network.deliveries.groupby(["table", "site"]).size()
        sizes = self.largest_site * (
            0.6 + 0.4 * np.sqrt(self.sites.load / (self.sites.load.max() or 1))
        )
        marks: list[Marks] = []
        labels: dict[tuple[str, float, float], Label] = {}
        for group, (site, size) in enumerate(zip(self.sites.itertuples(), sizes, strict=True)):
            count = served.get((site.table, site.name), 0)
            tip = f"{site.name}\nload {shown(site.load)}"
            if count:
                tip += f", for {counted(count, self.network.customer_noun)}"
            if site.capacity > 0 and np.isfinite(site.used):
                tip += f"\n{percent(site.used / site.capacity, 0)} of its capacity"
            point, shape = self.site_points[group], self._shape(site.table)
            legend = f"open {self._noun(site.table)}"
            if self.network.flows is not None and not count:
                shape, legend = "diamond", "open site that serves no customer"
            colour = DARK if shape == "diamond" and not count else self.colours[group]
            marks.append(
                Marks(
                    point[None],
                    np.array([size]),
                    colour,
                    shape,
                    DARK,
                    [tip],
                    group if count else NO_GROUP,
                    legend,
                )
            )
            clearance = size * (0.7 if shape == "diamond" else 0.5) + 1
            labels.setdefault(
                (site.name, point[0], point[1]),
                Label(self._label(site.name), point, clearance, True),
            )
        self.content.labels += labels.values()
        # Small marks lie on large ones, and a site's square on a plant in the same place.
        marks.sort(key=lambda mark: mark.shape != "diamond")
        self.content.layers += marks

    def _add_choice(self, flows: pd.DataFrame) -> None:
        flows = flows.nlargest(MOST_CHOSEN_FLOWS, "weight").sort_index()
        keys = ["to_kind", "from", "to"]
        lanes = flows[keys].drop_duplicates()
        is_delivery = (lanes.to_kind == "customer").to_numpy()
        ends = np.repeat(self.places.of("sites", lanes["from"])[:, None], 2, axis=1)
        ends[is_delivery, 1] = self.places.of("customers", lanes.to[is_delivery])
        ends[~is_delivery, 1] = self.places.of("sites", lanes.to[~is_delivery])
        colours = dict(zip(self.sites["name"], self.colours, strict=True))
        choices = {key: flows[key] for key in ("product", "period") if flows[key].nunique() > 1}
        if choices:
            self.content.choice = FlowChoice(
                ends,
                lanes["from"].map(colours).where(is_delivery, DARK).tolist(),
                flows.groupby(keys, sort=False).ngroup().to_numpy(),
                flows.weight.to_numpy(),
                choices,
            )

    def _label_customers(self) -> None:
        named = {*self.sites["name"], *self.remarks}
        largest = self.demands.nlargest(MOST_LABELLED_CUSTOMERS)
        points = self.places.of(self.network.customer_table, largest.index)
        self.content.labels += [
            Label(short(name), point, size / 2)
            for name, point, size in zip(
                largest.index, points, self._dot_sizes(largest), strict=True
            )
            if name not in named
        ]


def _distinct_colours(points: Points) -> list[str]:
    """Each point takes the colour whose nearest use is farthest from it."""
    nearest_use = np.full((len(points), len(COLOURS)), np.inf)
    colours = []
    for index, point in enumerate(points):
        colour = nearest_use[index].argmax()
        nearest_use[:, colour] = np.minimum(nearest_use[:, colour], np.hypot(*(points - point).T))
        colours.append(COLOURS[colour])
    return colours
