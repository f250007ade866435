"""What a planner asks of a network: its sites, its service, and who serves whom."""

import numpy as np
import pandas as pd
from matplotlib.ticker import MaxNLocator, PercentFormatter

from ..records import Solve
from .drawing import BLUE, GREY, filled_bars, legend_above, new_axes
from .flow_diagram import flow_diagram
from .network import Network, network_of
from .network_map import network_map
from .page import Fact, Section, Table
from .story import Story
from .wording import counted, listed, percent, roughly, shown

EARTH_RADIUS_KM = 6371.0088


def network_story(solve: Solve) -> Story:
    network = network_of(solve.problem, solve.solutions[0], solve.instance)
    today = (
        network_of(solve.problem, solve.baseline.solution, solve.instance)
        if solve.baseline
        else None
    )
    sites = network.serving_sites
    table = sites.table.iloc[0] if len(sites) else None
    noun = table.removesuffix("s") if solve.problem == "transport" and table else "site"
    decision = (
        f"Open {len(sites):,} of {counted(len(solve.instance[table]), noun)}"
        if table
        else "Open no site"
    )
    note = f"{listed(sites['name'], 25)}. " if table else ""
    if len(network.unserved):
        short_of = counted(len(network.unserved), network.customer_noun)
        note += (
            f"A demand of {shown(network.unserved.quantity.sum())} is left unserved, at {short_of}."
        )
    unit = _distance_unit(solve, network)
    facts = []
    if np.isfinite(mean := network.mean_distance()):
        before = f"; baseline {roughly(today.mean_distance())}" if today else ""
        facts.append(Fact("mean distance", roughly(mean) + unit, f"weighted by demand{before}"))
    details = [
        *_sites(network, solve.problem),
        *_stock_policies(solve),
        *_distances(network, today, unit),
        *_deliveries(network),
        *_supplies(network),
        *_unserved(network),
    ]
    today_map = network_map(today, solve.places) if today else None
    return Story(decision, note, facts, _picture(solve, network), details, today_map)


def _picture(solve: Solve, network: Network) -> list[Section]:
    remarks = {}
    if solve.baseline:
        changes = solve.baseline.changes.query("kind != 'reassign'")
        remarks = dict(
            zip(changes["name"], changes.kind.map({"open": "new", "close": "closes"}), strict=True)
        )
    if content := network_map(network, solve.places, remarks):
        return [Section("solution", "The network", figure=content)]
    if solve.problem != "transport" or solve.solutions[0]["flows"].empty:
        return []
    flows = solve.solutions[0]["flows"]
    note = "From plants on the left to retailers on the right; width is quantity."
    if (flows.stage == 0).any():
        note += " Orange lanes pass the distributors by."
    return [
        Section(
            "solution", "The flows", f"{note} For a map, give coordinates.", flow_diagram(flows)
        )
    ]


def _distance_unit(solve: Solve, network: Network) -> str:
    """Kilometres for great circles. Any other distances have the planner's own unit."""
    rows = network.deliveries.nlargest(20, "quantity")
    if rows.empty or "latitude" not in solve.places.get(network.customer_table, ()):
        return ""
    tables = {
        name: own.set_index("name")[["latitude", "longitude"]] for name, own in solve.places.items()
    }
    a = np.radians(
        [tables[table].loc[site] for table, site in zip(rows.table, rows.site, strict=True)]
    )
    b = np.radians(tables[network.customer_table].loc[rows.customer].to_numpy())
    halves = np.sin((a - b) / 2) ** 2
    arcs = 2 * np.arcsin(np.sqrt(halves[:, 0] + np.cos(a[:, 0]) * np.cos(b[:, 0]) * halves[:, 1]))
    return " km" if np.allclose(EARTH_RADIUS_KM * arcs, rows.distance, atol=1e-3) else ""


def without_blank_columns(table: pd.DataFrame) -> pd.DataFrame:
    return table.dropna(axis=1, how="all")


def for_each_unit(costs: pd.Series, quantities: pd.Series) -> pd.Series:
    return costs / quantities.where(quantities > 0)


def _sites(network: Network, problem: str) -> list[Section]:
    if network.sites.empty:
        return []
    rows = network.deliveries
    served = (
        rows.assign(
            count=1,
            haul=rows.distance * rows.quantity,
            measured=rows.quantity.where(rows.distance.notna()),
        )
        .groupby(["table", "site"])[["count", "quantity", "haul", "measured", "cost_to_serve"]]
        .sum(min_count=1)
    )
    sites = network.sites.sort_values(["table", "load"], ascending=[True, False]).join(
        served, on=["table", "name"]
    )
    table = pd.DataFrame(
        {
            "site": sites["name"],
            "tier": sites.table.str.removesuffix("s") if sites.table.nunique() > 1 else None,
            network.customer_table: sites["count"].fillna(0),
            "load": sites.load,
            "capacity": sites.capacity,
            "utilisation": for_each_unit(sites.used, sites.capacity),
            "mean distance": for_each_unit(sites.haul, sites.measured),
            "site's own cost": sites.own_cost,
            "cost to serve": sites.cost_to_serve,
            "for each unit": for_each_unit(sites.cost_to_serve, sites.quantity),
        }
    )
    note = "The cost to serve is the site's own cost, the transport from it, and any supply."
    if problem == "network":
        note = (
            "The load is the most weight that leaves in a period. The cost to serve has all that "
            "the site's deliveries cost, from their components on. A unit here is one of weight."
        )
    has_stock = problem == "inventory" and sites.used.notna().all()
    if problem == "inventory":
        note += " The load is the mean demand a day; capacity is for the peak stock."
    figure = None
    if len(sites) > 1 and (has_stock or problem != "inventory"):
        labels = ("peak stock" if has_stock else "load", "capacity")
        is_plant = (sites.table == "plants") & (sites.table.nunique() > 1)
        figure = filled_bars(
            sites["name"].mask(is_plant, "plant " + sites["name"]),
            sites.used,
            sites.capacity,
            labels,
        )
    return [
        Section(
            "loads",
            "Open sites",
            note,
            figure,
            [Table(without_blank_columns(table), ("utilisation",))],
        )
    ]


def _stock_policies(solve: Solve) -> list[Section]:
    if solve.problem != "inventory":
        return []
    headings = {
        "name": "site",
        "reorder_point": "s",
        "order_up_to": "S",
        "order_size": "Q",
        "mean_order": "mean order",
        "real_safety_stock": "safety stock",
        "real_stock_cost": "stock cost",
    }
    sites = solve.solutions[0]["open_sites"].sort_values("load", ascending=False)
    table = sites[[name for name in headings if name in sites]].rename(columns=headings)
    note = (
        "At each review, if the stock on hand and on order is below the reorder point s, order up "
        "to S. Q is S − s, so with a Q of 0 every review orders."
    )
    return [Section("policies", "Stock policies", note, tables=[Table(table)])]


def _distances(network: Network, today: Network | None, unit: str) -> list[Section]:
    lines = {"baseline": today, "this plan": network}
    known = {label: own.deliveries.dropna(subset="distance") for label, own in lines.items() if own}
    known = {label: rows for label, rows in known.items() if rows.quantity.sum() > 0}
    if "this plan" not in known or known["this plan"].distance.nunique() < 2:
        return []
    figure, axes = new_axes(2.8, f"distance{unit and ', km'}", "of the demand")
    reaches = _bands(known["this plan"])
    table = pd.DataFrame({"within": [shown(reach) + unit for reach in reaches]})
    for label, rows in known.items():
        rows = rows.sort_values("distance")
        shares = np.r_[0, rows.quantity.cumsum() / rows.quantity.sum()]
        kept = np.unique(np.linspace(0, len(rows), 1000).astype(int))
        colour = BLUE if label == "this plan" else GREY
        axes.step(
            np.r_[0, rows.distance][kept], shares[kept], where="post", color=colour, label=label
        )
        table[label] = shares[np.searchsorted(rows.distance, reaches, "right")]
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.set(xlim=(0, None), ylim=(0, 1.02))
    axes.grid(axis="y", color="#e1e5ea")
    if today:
        legend_above(axes)
    rows = known["this plan"]
    farthest = rows.loc[rows.distance.idxmax()]
    near = np.searchsorted(table["this plan"], 0.5)
    note = (
        f"{percent(table['this plan'][near], 0)} of the demand is served from within "
        f"{table.within[near]}. The longest lane is {roughly(farthest.distance)}{unit}, from "
        f"{farthest.site} to {farthest.customer}."
    )
    across = table.set_index("within").T.rename_axis("within").reset_index()
    return [
        Section(
            "distances", "Demand by distance", note, figure, [Table(across, tuple(table.within))]
        )
    ]


def _bands(deliveries: pd.DataFrame) -> list[float]:
    """Round distances in equal steps past most of the demand, and then in growing ones past all."""
    rows = deliveries.sort_values("distance")
    longest = rows.distance.iloc[-1]
    most = rows.distance[rows.quantity.cumsum() >= 0.9 * rows.quantity.sum()].iloc[0] or longest
    reaches = list(MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]).tick_values(0, most)[1:])
    while reaches[-1] < longest:
        reaches.append(2 * reaches[-1])
    return reaches


def _deliveries(network: Network) -> list[Section]:
    rows = network.deliveries.sort_values("cost_to_serve", ascending=False, kind="stable")
    table = pd.DataFrame(
        {
            network.customer_noun: rows.customer,
            "served by": rows.site,
            "quantity": rows.quantity,
            "distance": rows.distance,
            "transport": rows.transport,
            "cost to serve": rows.cost_to_serve,
            "for each unit": for_each_unit(rows.cost_to_serve, rows.quantity),
        }
    )
    note = "The dearest first. The cost to serve adds a share of the site's costs, by quantity."
    if network.flows is not None:
        note = "The dearest first, by weight over all products and periods."
    section = Section(
        "customers", "Who serves whom", note, tables=[Table(without_blank_columns(table))]
    )
    return [section] if len(rows) else []


def _supplies(network: Network) -> list[Section]:
    if network.supplies.empty:
        return []
    rows = network.supplies[["plant", "site", "quantity", "distance", "transport"]]
    if network.flows is not None:
        table = without_blank_columns(rows.rename(columns={"plant": "from", "site": "to"}))
        return [Section("supplies", "Weight moved between sites", tables=[Table(table)])]
    table = without_blank_columns(rows.rename(columns={"site": "distributor"}))
    return [Section("supplies", "Who supplies the distributors", tables=[Table(table)])]


def _unserved(network: Network) -> list[Section]:
    rows = network.unserved[["customer", "quantity", "cost"]]
    table = rows.rename(columns={"customer": network.customer_noun, "cost": "penalty"})
    return [Section("unserved", "Unserved demand", tables=[Table(table)])] if len(rows) else []
