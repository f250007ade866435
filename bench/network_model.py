"""A network's tables as a mixed-integer model, written from the manual and without atta.

It has a plain variable for each flow, so it shares nothing with atta's own formulation.
"""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from network_shapes import Company
from shape_model import Model, Sum
from shapes import Row


@dataclass(frozen=True)
class Flow:
    name: str
    keys: Row  # its from, to, product, mode and period
    weight: float
    distance: float


def most_specific(rows: Iterable[Row], **cells: str) -> Row | None:
    fitting = [row for row in rows if all(row.get(k, v) == v for k, v in cells.items())]
    return max(fitting, key=lambda row: len(row.keys() & cells)) if fitting else None


def scaled(terms: Sum, factor: float) -> Sum:
    return [(factor * own, name) for own, name in terms]


def weights_of(flows: Iterable[Flow]) -> Sum:
    return [(flow.weight, flow.name) for flow in flows]


class CompanyModel(Model):
    """The variable of a site is y_ and its name. No other name starts so."""

    def __init__(self, company: Company) -> None:
        super().__init__()
        self.tables, self.parameters = company.tables, company.parameters
        self.weights = {row["name"]: row.get("weight", 1) for row in self.tables["products"]}
        self.periods = [row["name"] for row in self.tables["periods"]]
        self.sites = {row["name"]: row for row in self.tables["sites"]}
        self.customers = {row["name"]: row for row in self.tables["customers"]}
        self.needs = {(r["customer"], r["product"], r["period"]): r for r in self.tables["demand"]}
        # No useful plan makes or moves more weight in a period.
        self.plenty = 2 * sum(r["quantity"] * self.weights[k[1]] for k, r in self.needs.items())
        self.balances: dict[tuple[str, str, str], Sum] = defaultdict(list)
        self.emissions: Sum = []
        self.flows: list[Flow] = []
        self.sources: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)
        self.add_lanes()
        for site in self.sites:
            self.add_site(site)
        self.add_balances()
        self.add_counts()
        self.add_service()
        for limit in self.tables["limits"]:
            self.add_limit(limit)
        self.objective += scaled(self.emissions, self.parameters.get("emission_price", 0))
        self.at_most(self.emissions, self.parameters.get("max_emissions"))

    def new(self, cost: float = 0, binary: bool = False) -> str:
        return self.variable(f"v{len(self.objective)}", cost, binary)

    def at_most(self, terms: Sum, limit: float | None) -> None:
        if limit is not None:
            self.require(terms, "<=", limit)

    def only_if(self, terms: Sum, switch: str, limit: float | None = None) -> None:
        self.require([*terms, (-(self.plenty if limit is None else limit), switch)], "<=", 0)

    def places(self, end: str | None) -> list[str]:
        if end is None:
            return [*self.sites, *self.customers]
        if end == "customer":
            return list(self.customers)
        return [name for name, site in self.sites.items() if site.get("kind") == end] or [end]

    def add_lanes(self) -> None:
        rules: dict[tuple[str, str, str], list[Row]] = defaultdict(list)
        for row in self.tables["lanes"]:
            for source, to in itertools.product(self.places(row["from"]), self.places(row["to"])):
                if source != to:
                    rules[source, to, row.get("mode", "")].append(row)
        places = self.sites | self.customers
        for ((source, to, mode), rows), period in itertools.product(rules.items(), self.periods):
            ends = [(places[end]["x"], places[end]["y"]) for end in (source, to)]
            distance = math.dist(*ends) * self.parameters.get("circuity", 1)
            chosen = {p: most_specific(rows, product=p, period=period) for p in self.weights}
            keys = {"from": source, "to": to, "mode": mode, "period": period}
            for row in rows:
                if distance <= row.get("max_distance", math.inf):
                    self.add_lane(row, keys, distance, [p for p in chosen if chosen[p] is row])

    def add_lane(self, row: Row, keys: Row, distance: float, products: list[str]) -> None:
        source, to, period = keys["from"], keys["to"], keys["period"]
        arrivals = self.periods[self.periods.index(period) + row.get("lead_time", 0) :]
        if to in self.customers:
            products = [p for p in products if arrivals and (to, p, arrivals[0]) in self.needs]
        if not arrivals or not products:
            return
        rate = row.get("unit_cost", 0) + row.get("cost_per_distance", 0) * distance
        as_if_full = "load_size" in row and "cost_per_load" not in row
        load: Sum = []
        most = 0.0
        for product in products:
            weight = self.weights[product]
            flow = self.new(0 if as_if_full else rate * weight)
            self.flows.append(Flow(flow, keys | {"product": product}, weight, distance))
            self.balances[source, product, period].append((-1, flow))
            self.balances[to, product, arrivals[0]].append((1, flow))
            self.emissions.append((row.get("emissions", 0) * distance * weight, flow))
            load.append((weight, flow))
            if to in self.customers:
                quantity = self.needs[to, product, arrivals[0]]["quantity"]
                self.only_if([(1, flow)], self.source(source, to, product), quantity)
                most += quantity * weight
        most = min(most or self.plenty, row.get("capacity", math.inf))
        self.only_if(load, f"y_{to if to in self.sites else source}", most)
        if "fixed_cost" in row or "min_flow" in row:
            is_used = self.new(row.get("fixed_cost", 0), True)
            self.only_if(load, is_used, most)
            self.require([*load, (-row.get("min_flow", 0), is_used)], ">=", 0)
        if "load_size" in row:
            trucks = self.new(row.get("cost_per_load", rate * row["load_size"]))
            self.integers.append(trucks)
            self.only_if(load, trucks, row["load_size"])

    def source(self, site: str, customer: str, product: str) -> str:
        """The switch that lets the site serve the customer with the product."""
        sourcing = self.customers[customer].get("sourcing", "split")
        if sourcing == "split":
            return f"y_{site}"
        choice = self.sources[customer, product if sourcing == "product" else ""]
        if site not in choice:
            choice[site] = self.new(0, True)
            self.only_if([(1, choice[site])], f"y_{site}", 1)
        return choice[site]

    def add_site(self, name: str) -> None:
        site = self.sites[name]
        is_open = self.variable(f"y_{name}", site.get("fixed_cost", 0) * len(self.periods), True)
        if "status" in site:
            self.require([(1, is_open)], "=", int(site["status"] == "open"))
        sent = [flow for flow in self.flows if flow.keys["from"] == name]
        for period in self.periods:
            leaving = [flow for flow in sent if flow.keys["period"] == period]
            load = weights_of(leaving)
            self.objective += scaled(load, site.get("unit_cost", 0))
            self.only_if(load, is_open, site.get("capacity"))
            self.require([*load, (-site.get("min_load", 0), is_open)], ">=", 0)
            usage: Sum = []
            stored: Sum = []
            for product in self.weights:
                handling = most_specific(self.tables["handling"], site=name, product=product) or {}
                handled = [(1.0, own.name) for own in leaving if own.keys["product"] == product]
                self.objective += scaled(handled, handling.get("unit_cost", 0))
                self.at_most(handled, handling.get("capacity"))
                usage += self.add_making(name, product, period)
                stored += self.add_stock(name, product, period, handling)
            self.only_if(usage, is_open, site.get("make_capacity"))
            self.only_if(stored, is_open, site.get("storage"))

    def add_making(self, site: str, product: str, period: str) -> Sum:
        """Returns what it takes of the site's capacity."""
        supply = most_specific(self.tables["supply"], site=site, product=product, period=period)
        if supply is None:
            return []
        made = self.new(supply.get("unit_cost", 0))
        self.balances[site, product, period].append((1, made))
        self.emissions.append((supply.get("emissions", 0), made))
        for component in self.weights:
            cells = {"product": product, "component": component, "site": site}
            if recipe := most_specific(self.tables["recipes"], **cells):
                self.balances[site, component, period].append((-recipe["quantity"], made))
        most = supply.get("capacity", self.plenty / self.weights[product])
        self.only_if([(1, made)], f"y_{site}", most)
        usage = [(supply.get("usage", self.weights[product]), made)]
        if "setup_cost" in supply:
            set_up = self.new(supply["setup_cost"], True)
            self.only_if([(1, made)], set_up, most)
            usage.append((supply.get("setup_usage", 0), set_up))
        return usage

    def add_stock(self, site: str, product: str, period: str, handling: Row) -> Sum:
        """Returns its weight."""
        if period == self.periods[0]:
            initial = handling.get("initial_stock", 0)
            self.balances[site, product, period].append((initial, f"y_{site}"))
        if "holding_cost" not in handling | self.sites[site]:
            return []
        weight = self.weights[product]
        stock = self.new(handling.get("holding_cost") or self.sites[site]["holding_cost"] * weight)
        self.balances[site, product, period].append((-1, stock))
        for following in self.periods[self.periods.index(period) + 1 :][:1]:
            self.balances[site, product, following].append((1, stock))
        self.require([(1, stock), (-handling.get("min_stock", 0), f"y_{site}")], ">=", 0)
        return [(weight, stock)]

    def add_balances(self) -> None:
        for key, need in self.needs.items():
            unmet = [(1, self.new(need["unmet_cost"]))] if "unmet_cost" in need else []
            self.require([*self.balances.pop(key, []), *unmet], "=", need["quantity"])
        for terms in self.balances.values():
            self.require(terms, "=", 0)
        for choice in self.sources.values():
            self.require([(1, switch) for switch in choice.values()], "<=", 1)

    def add_counts(self) -> None:
        last = sorted({own.keys["from"] for own in self.flows if own.keys["to"] in self.customers})
        counts = [(self.places(row["kind"]), row) for row in self.tables["counts"]]
        for group in sorted({site["group"] for site in self.sites.values() if "group" in site}):
            members = [name for name, site in self.sites.items() if site.get("group") == group]
            counts.append((members, {"max_open": 1}))
        for sites, rule in [*counts, (last, self.parameters)]:
            opened = [(1.0, f"y_{site}") for site in sites]
            self.require(opened, ">=", rule.get("min_open", 0))
            self.at_most(opened, rule.get("max_open"))

    def add_service(self) -> None:
        for rule in self.tables["service"]:
            products = [p for p in self.weights if rule.get("product", p) == p]
            needs = [need for need in self.needs.values() if need["product"] in products]
            demanded = sum(need["quantity"] * self.weights[need["product"]] for need in needs)
            near = weights_of(
                flow
                for flow in self.flows
                if flow.keys["to"] in self.customers
                and flow.keys["product"] in products
                and flow.distance <= rule["distance"]
            )
            self.require(near, ">=", rule["share"] * demanded)

    def add_limit(self, limit: Row) -> None:
        allowed = {key: self.places(limit.get(key)) for key in ("from", "to")}
        modes = sorted({flow.keys["mode"] for flow in self.flows})
        for key, values in (("product", self.weights), ("mode", modes), ("period", self.periods)):
            allowed[key] = [limit[key]] if key in limit else list(values)
        each = limit.get("each", "").split()
        for own in itertools.product(*(allowed[key] for key in each)):
            wanted = allowed | {key: [value] for key, value in zip(each, own, strict=True)}
            part, whole = (
                weights_of(f for f in self.flows if all(f.keys[k] in wanted[k] for k in keys))
                for keys in (wanted, ("to", "product", "period"))
            )
            self.require(part, ">=", limit.get("min", 0))
            self.at_most(part, limit.get("max"))
            self.require(part + scaled(whole, -limit.get("min_share", 0)), ">=", 0)
            self.require(part + scaled(whole, -limit.get("max_share", 1)), "<=", 0)
