"""One view of a solution of location, inventory-location, distribution or a network."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..records import Tables

NETWORK_PROBLEMS = ("location", "inventory", "transport", "network")
SITE_TABLES = {"location": "facilities", "inventory": "warehouses"}
SITE_COSTS = ["fixed_cost", "handling_cost", "inventory_cost", "safety_stock_cost"]


@dataclass
class Network:
    """Sites of different tiers may share a name, so a site is known by its table and name."""

    sites: pd.DataFrame
    """The open ones: table, name, load, capacity, used (of that), and own_cost."""
    deliveries: pd.DataFrame
    """table, site, customer, quantity, distance, transport, and cost_to_serve."""
    supplies: pd.DataFrame
    """Between sites, such as plants and distributors: plant, site, quantity and transport."""
    unserved: pd.DataFrame
    """customer, quantity and cost."""
    customer_table: str
    supply_tables: tuple[str, str] = ("plants", "distributors")
    flows: pd.DataFrame | None = None
    """Where products and periods are told apart: the solution's own table."""

    @property
    def customer_noun(self) -> str:
        return self.customer_table.removesuffix("s")

    @property
    def serving_sites(self) -> pd.DataFrame:
        """Those that a planner counts: the distributors, if any is open."""
        is_distributor = self.sites.table == "distributors"
        return self.sites[is_distributor] if is_distributor.any() else self.sites

    def mean_distance(self) -> float:
        known = self.deliveries.dropna(subset="distance")
        total = known.quantity.sum()
        return float((known.distance * known.quantity).sum() / total) if total > 0 else np.nan


def network_of(problem: str, solution: Tables, instance: Tables) -> Network:
    """A study has no instance, and may give its places instead."""
    if problem == "network":
        return _company(solution)
    network = (
        _distribution(solution, instance)
        if problem == "transport"
        else _location(problem, solution)
    )
    _share_costs(network)
    return network


def _with(table: pd.DataFrame, **columns: object) -> pd.DataFrame:
    """Gives it these columns, with these values where it has none."""
    return table.assign(
        **{
            name: table[name].fillna(value) if name in table else value
            for name, value in columns.items()
        }
    )


def _unmet(solution: Tables, noun: str) -> pd.DataFrame:
    rows = solution.get("unmet", pd.DataFrame({noun: [], "quantity": [], "cost": []}))
    return rows.rename(columns={noun: "customer"})[["customer", "quantity", "cost"]]


def _location(problem: str, solution: Tables) -> Network:
    table = SITE_TABLES[problem]
    # A sweep may have both tables, of which a run fills one.
    rows = solution["flows" if len(solution.get("assignment", ())) == 0 else "assignment"]
    rows = rows.rename(columns={"facility": "site", "warehouse": "site", "demand": "quantity"})
    rows = _with(rows, distance=np.nan).assign(table=table, transport=rows.cost)
    opened = _with(solution["open_sites"], **dict.fromkeys(SITE_COSTS, 0))
    # A warehouse's capacity is for its stock, not for its daily demand.
    used = _with(opened, peak_stock=np.nan).peak_stock if problem == "inventory" else opened.load
    sites = opened[["name", "load", "capacity"]].assign(
        table=table, used=used, own_cost=opened[SITE_COSTS].sum(axis=1)
    )
    is_served = rows.site != ""
    unserved = _unmet(solution, "customer") if is_served.all() else rows[~is_served]
    supplies = pd.DataFrame({"plant": [], "site": [], "quantity": [], "transport": []})
    return Network(sites, rows[is_served].copy(), supplies, unserved, "customers")


def _distribution(solution: Tables, instance: Tables) -> Network:
    flows = _with(solution["flows"], distance=np.nan).rename(columns={"cost": "transport"})
    flows["table"] = np.where(flows.stage == 2, "distributors", "plants")
    is_supply = (flows.stage == 1) & ((flows.stage == 2).any() or "distributors" in instance)
    listed = solution.get("open_sites", pd.DataFrame({"name": [], "tier": []}))
    tiers = []
    for table, limit in (("distributors", "capacity"), ("plants", "supply")):
        loads = flows[flows.table == table].groupby("from", sort=False).quantity.sum()
        own = listed[listed.tier == table.removesuffix("s")].set_index("name")
        given = instance.get(table, pd.DataFrame({"name": []})).set_index("name")
        known = given.index.union(loads.index)
        # Results tell a plant from a distributor of the same name by a word in front.
        own.index = [name if name in known else name.removeprefix("plant ") for name in own.index]
        names = list(dict.fromkeys([*own.index, *loads.index]))
        terms = own.reindex(names).combine_first(
            given.rename(columns={limit: "capacity"}).reindex(names)
        )
        terms = _with(terms, capacity=np.nan, **dict.fromkeys(SITE_COSTS, 0)).reindex(names)
        load = loads.reindex(names, fill_value=0.0)
        tiers.append(
            pd.DataFrame(
                {
                    "name": names,
                    "table": table,
                    "load": load,
                    "used": load,
                    "capacity": terms.capacity,
                    "own_cost": terms[SITE_COSTS].sum(axis=1),
                }
            )
        )
    return Network(
        pd.concat([tier for tier in tiers if len(tier)] or tiers, ignore_index=True),
        flows[~is_supply].rename(columns={"from": "site", "to": "customer"}),
        flows[is_supply].rename(columns={"from": "plant", "to": "site"}),
        _unmet(solution, "retailer"),
        "retailers",
    )


def _company(solution: Tables) -> Network:
    """Summed over products, periods and modes. Quantities are weights, and loads are peaks."""
    flows = solution["flows"]
    pairs = (
        flows.groupby(["to_kind", "from", "to"], sort=False)
        .agg(quantity=("weight", "sum"), distance=("distance", "min"), transport=("cost", "sum"))
        .reset_index()
    )
    costs = solution["cost_to_serve"].groupby(["site", "customer"]).cost.sum()
    deliveries = pairs[pairs.to_kind == "customer"].rename(
        columns={"from": "site", "to": "customer"}
    )
    sites = solution["open_sites"]
    unserved = _unmet(solution, "customer").groupby("customer", sort=False)[["quantity", "cost"]]
    return Network(
        sites.assign(table="sites", used=sites.load, own_cost=sites.fixed_cost),
        deliveries.assign(table="sites").join(
            costs.rename("cost_to_serve"), on=["site", "customer"]
        ),
        pairs[pairs.to_kind == "site"].rename(columns={"from": "plant", "to": "site"}),
        unserved.sum().reset_index(),
        "customers",
        ("sites", "sites"),
        flows,
    )


def _share_costs(network: Network) -> None:
    """Each unit bears an equal part of what its site costs to run and to supply."""
    sites = network.sites.set_index(["table", "name"])
    costs, supplies = sites.own_cost.to_dict(), network.supplies
    loads = sites.load.to_dict()

    def rate(table: str, name: str) -> float:
        return float(costs[table, name] / loads[table, name]) if loads.get((table, name)) else 0

    for plant, site, quantity, transport in supplies[
        ["plant", "site", "quantity", "transport"]
    ].to_numpy():
        costs["distributors", site] += transport + quantity * rate("plants", plant)
    rows = network.deliveries
    rates = [rate(*site) for site in zip(rows.table, rows.site, strict=True)]
    rows["cost_to_serve"] = rows.transport + rows.quantity * np.array(rates)
