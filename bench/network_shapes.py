"""Seeded networks with random mixes of all rules, as the tables that users write."""

import csv
import math
import random
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from shapes import Row

SIDE = 1000


@dataclass
class Company:
    tables: dict[str, list[Row]] = field(default_factory=lambda: defaultdict(list))
    parameters: Row = field(default_factory=dict)

    def write(self, folder: Path) -> Path:
        folder.mkdir(parents=True, exist_ok=True)
        for name, rows in self.tables.items():
            if rows:
                with (folder / f"{name}.csv").open("w", newline="") as file:
                    writer = csv.DictWriter(file, list({key: 0 for row in rows for key in row}))
                    writer.writeheader()
                    writer.writerows(rows)
        lines = ['problem = "network"', "[parameters]"]
        lines += (f"{key} = {value!r}" for key, value in self.parameters.items())
        (folder / "problem.toml").write_text("\n".join(lines) + "\n")
        return folder


class Draft:
    """Draws one company. A small one can be proved by any MIP solver; some have no plan."""

    def __init__(self, seed: int, small: bool) -> None:
        self.random = random.Random(seed)
        self.company = Company()
        self.tables = self.company.tables
        count = self.random.randint
        self.periods = [str(t + 1) for t in range(count(1, 3 if small else 6))]
        self.weights = {f"G{p}": count(1, 6) / 2 for p in range(count(1, 2 if small else 6))}
        self.goods = list(self.weights)
        depots = count(2, 3) if small else count(6, 20)
        self.wanted = max(1.2, depots / 3)
        self.add_customers(count(2, 5) if small else count(4, 8) * depots)
        self.plants = self.add_plants(count(1, 2) if small else count(2, 4))
        self.depots = self.add_depots(depots)
        self.add_lanes()
        if self.chance(0.3):
            self.add_components()
        self.add_site_rules()
        self.add_limits()
        self.tables["products"] += ({"name": p, "weight": w} for p, w in self.weights.items())
        self.tables["periods"] += ({"name": t} for t in self.periods)

    def chance(self, share: float) -> bool:
        return self.random.random() < share

    def about(self, size: float, low: float = 0.7, high: float = 1.3) -> float:
        return round(size * self.random.uniform(low, high), 2)

    def place(self, name: str, **cells: object) -> Row:
        x, y = self.random.randrange(SIDE), self.random.randrange(SIDE)
        return {"name": name, "x": x, "y": y, **cells}

    def add_sites(self, kind: str, count: int) -> list[Row]:
        sites = [self.place(f"{kind}{index}", kind=kind) for index in range(count)]
        self.tables["sites"] += sites
        return sites

    def add_customers(self, count: int) -> None:
        sourcings = self.random.choice(
            (["split"], ["split"], ["single"], ["product"], ["split", "single", "product"])
        )
        may_fall_short = self.chance(0.25)
        seasons = {t: self.about(1) for t in self.periods}
        loads = dict.fromkeys(self.periods, 0.0)
        for index in range(count):
            name = f"C{index}"
            self.tables["customers"].append(
                self.place(name, sourcing=self.random.choice(sourcings))
            )
            size = self.random.lognormvariate(3, 0.6)
            for product in (p for p in self.goods if p == "G0" or self.chance(0.8)):
                price = self.about(200 * self.weights[product])
                has_price = may_fall_short and self.chance(0.8)
                for period, season in seasons.items():
                    row = {"customer": name, "product": product, "period": period}
                    quantity = math.ceil(self.about(size * season))
                    self.tables["demand"].append(
                        row | {"quantity": quantity} | ({"unmet_cost": price} if has_price else {})
                    )
                    loads[period] += quantity * self.weights[product]
        self.load = sum(loads.values()) / len(loads)
        self.peak = max(loads.values())
        self.drop = self.load / count

    def add_plants(self, count: int) -> list[Row]:
        plants = self.add_sites("plant", count)
        share = self.load / count
        is_charged, is_tight, has_set_ups, has_stock = (
            self.chance(odds) for odds in (0.5, 0.6, 0.4, 0.5)
        )
        for plant in plants:
            plant["fixed_cost"] = self.about(10 * share) if is_charged else 0
            if is_tight:
                plant["make_capacity"] = self.about(self.peak / count, 1.1, 1.8)
            if has_stock:
                plant["holding_cost"] = self.about(2)
            for product in (p for p in self.goods if plant is plants[0] or self.chance(0.8)):
                weight = self.weights[product]
                row: Row = {"site": plant["name"], "product": product}
                row |= {"unit_cost": self.about(30 * weight), "emissions": self.about(20 * weight)}
                if has_set_ups:
                    each = share / len(self.goods)
                    row |= {
                        "setup_cost": self.about(6 * each),
                        "setup_usage": self.about(each / 20),
                    }
                if self.chance(0.2):
                    row["usage"] = self.about(weight, 0.5, 1)
                if plant is not plants[0] and self.chance(0.2):
                    row["capacity"] = self.about(share / len(self.goods) / weight)
                self.tables["supply"].append(row)
                if self.chance(0.2):
                    dear = {"period": self.periods[-1], "unit_cost": self.about(45 * weight)}
                    self.tables["supply"].append(row | dear)
        return plants

    def add_depots(self, count: int) -> list[Row]:
        depots = self.add_sites("depot", count)
        share = self.peak / self.wanted
        rent = self.random.choice((3, 15, 15, 50))
        is_limited, has_stock, has_handling = (self.chance(odds) for odds in (0.7, 0.6, 0.3))
        for depot in depots:
            depot["fixed_cost"] = self.about(rent * share)
            if is_limited:
                depot["capacity"] = self.about(share, 0.9, 1.6)
            if has_stock:
                depot |= {"holding_cost": self.about(3), "storage": self.about(share / 2)}
            for product in (p for p in self.goods if has_handling and self.chance(0.6)):
                usual = share / len(self.goods) / self.weights[product]
                row: Row = {"site": depot["name"], "product": product, "unit_cost": self.about(4)}
                if self.chance(0.4):
                    row["capacity"] = self.about(usual, 1, 2)
                if self.chance(0.6):
                    row |= {"holding_cost": self.about(4), "min_stock": self.about(usual / 20)}
                    row["initial_stock"] = self.about(usual / 5, 0, 1)
                self.tables["handling"].append(row)
        return depots

    def lane(self, source: str, to: str, rate: float, **cells: object) -> Row:
        row = {"from": source, "to": to, "cost_per_distance": rate, "emissions": rate, **cells}
        self.tables["lanes"].append(row)
        return row

    def add_lanes(self) -> None:
        trunk = self.lane("plant", "depot", 0.06)
        last = self.lane("depot", "customer", 0.2, unit_cost=2)
        bulk = self.load / self.wanted / len(self.plants)
        if self.chance(0.3):
            trunk["load_size"] = math.ceil(self.about(bulk, 0.1, 0.6))
            if self.chance(0.5):
                trunk["cost_per_load"] = self.about(10 * trunk["load_size"])
        if self.chance(0.2):
            trunk["fixed_cost"] = self.about(8 * bulk)
        if self.chance(0.15):
            trunk["min_flow"] = self.about(bulk / 2)
        if self.chance(0.15):
            trunk["capacity"] = self.about(bulk, 1, 2)
        if self.chance(0.25):
            self.lane("plant", "depot", 0.03, mode="rail", lead_time=1, min_flow=self.about(bulk))
        if self.chance(0.15):
            last["fixed_cost"] = self.about(10 * self.drop)
        if self.chance(0.15):
            last["max_distance"] = 0.8 * SIDE
        if self.chance(0.15):
            self.lane("depot", "customer", 0.16, mode="slow", lead_time=1)
        if self.chance(0.15):
            self.lane("depot", "customer", 0.3, product="G0")
        elif self.chance(0.15):
            self.lane("depot", "customer", 0.25, period=self.periods[-1])
        if self.chance(0.2):
            self.lane("plant", "customer", 0.3)
        if self.chance(0.2):
            self.lane("depot", "depot", 0.05, unit_cost=1)
        if self.chance(0.2):
            for hub in self.add_sites("hub", len(self.plants)):
                hub["fixed_cost"] = self.about(2 * bulk)
            self.lane("plant", "hub", 0.02)
            self.lane("hub", "depot", 0.04)
        if self.chance(0.2):
            self.company.parameters["circuity"] = 1.25

    def add_components(self) -> None:
        self.weights |= {"part": 0.5, "ore": 1}
        self.tables["recipes"] += (
            {"product": p, "component": "part", "quantity": self.weights[p]} for p in self.goods
        )
        self.tables["recipes"].append({"product": "part", "component": "ore", "quantity": 0.25})
        own = {"product": "G0", "component": "part", "quantity": 0.25, "site": "plant0"}
        self.tables["recipes"].append(own)
        for vendor in self.add_sites("vendor", 2):
            vendor["fixed_cost"] = self.about(self.load)
            for product, price in (("part", 6), ("ore", 9)):
                row = {"site": vendor["name"], "product": product, "unit_cost": self.about(price)}
                self.tables["supply"].append(row)
        self.lane("vendor", "plant", 0.02)
        if self.chance(0.4):
            limit = {"from": "vendor", "product": "part", "max_share": 0.7, "each": "from period"}
            self.tables["limits"].append(limit)

    def add_site_rules(self) -> None:
        share = self.load / self.wanted
        has_least, has_rate, has_groups = (self.chance(0.2) for _ in range(3))
        for index, depot in enumerate(self.depots):
            if has_least:
                depot["min_load"] = self.about(share, 0.2, 0.55)
            if has_rate:
                depot["unit_cost"] = self.about(10, 0, 1)
            if has_groups and index < 2 * len(self.depots) // 3:
                depot["group"] = f"G{index // 2}"
        if self.chance(0.15):
            self.depots[-1]["status"] = self.random.choice(("open", "closed"))
        enough = math.ceil(self.wanted)
        rule = self.random.choice(({"min_open": enough}, {"max_open": enough + 1}))
        if self.chance(0.2):
            self.tables["counts"].append({"kind": "depot"} | rule)
        elif self.chance(0.2):
            self.company.parameters |= rule

    def add_limits(self) -> None:
        total = self.load * len(self.periods)
        if self.chance(0.35):
            rule: Row = {"distance": 1.2 * SIDE / math.sqrt(self.wanted + 4)}
            rule["share"] = self.about(0.6)
            self.tables["service"].append(rule | ({"product": "G0"} if self.chance(0.3) else {}))
        limits: list[Row] = [
            {"from": "depot0", "to": "customer", "min": self.about(0.1 * total)},
            {"from": "depot", "to": "customer", "max_share": 0.8, "each": "from product"},
            {"from": "plant", "to": "depot", "max": self.about(self.peak), "each": "to period"},
            {"from": "plant0", "to": "depot", "product": "G0", "min_share": 0.4},
        ]
        self.tables["limits"] += (limit for limit in limits if self.chance(0.1))
        if self.chance(0.2):
            self.company.parameters["emission_price"] = self.about(0.3)
        if self.chance(0.15):
            usual = 70 + 0.13 * SIDE / math.sqrt(self.wanted)
            self.company.parameters["max_emissions"] = self.about(usual * total, 0.9, 1.1)


def company(seed: int, small: bool = False) -> Company:
    return Draft(seed, small).company
