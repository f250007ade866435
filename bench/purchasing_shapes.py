"""Seeded markets of many shapes, beside HiGHS at points of the front."""

import csv
import math
import random
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from parts import NOT_RUN, Options, Rows, two_at_a_time
from peers import highs_range, installed
from runs import solve

SPEND_SHARES = (0.05, 0.3, 0.7, 1)


@dataclass(frozen=True)
class Market:
    orders: int = 8
    items: int = 50  # in each order
    suppliers: int = 60
    coverage: float = 0.2  # the share of the products that a supplier offers
    fee: float = 2  # the mean, in mean item costs
    funds: float = 0.6  # as a share of what an order's items typically cost
    price_spread: float = 1  # of the logarithm of the products' prices
    priorities: int = 5  # the highest
    priority_by_price: bool = False


MARKETS = {
    "middling": Market(),
    "small fees": Market(fee=0.1),
    "large fees": Market(fee=10),
    "specialist suppliers": Market(suppliers=200, coverage=0.03),
    "general suppliers": Market(coverage=0.9),
    "one large order": Market(orders=1, items=500),
    "many small orders": Market(orders=100, items=6),
    "ample funds": Market(funds=5),
    "prices over a wide range": Market(price_spread=2.2),
    "dear items have priority": Market(priorities=100, priority_by_price=True),
}


def write_market(folder: Path, market: Market, draw: random.Random) -> None:
    prices = [
        20 * draw.lognormvariate(0, market.price_spread) for _ in range(3 * market.items + 50)
    ]
    typical = 3 * sum(prices) / len(prices)
    orders, items, suppliers = [], [], []
    offers: list[Sequence[object]] = []
    for order in range(market.orders):
        total = 0.0
        for product in draw.sample(range(len(prices)), market.items):
            quantity = draw.randint(1, 5)
            cost = quantity * prices[product]
            share = min(1, cost / (3 * typical)) if market.priority_by_price else draw.random()
            items.append((f"O{order}", product, quantity, math.ceil(share * market.priorities)))
            total += cost
        orders.append((f"O{order}", round(market.funds * total + market.fee * typical)))
    for supplier in range(market.suppliers):
        level = draw.uniform(0.85, 1.15)
        suppliers.append((f"S{supplier}", round(market.fee * typical * draw.uniform(0.3, 1.7), 2)))
        offers += [
            (product, f"S{supplier}", round(0.01 + price * level * draw.uniform(0.7, 1.3), 2))
            for product, price in enumerate(prices)
            if draw.random() < market.coverage
        ]
    tables: dict[str, Sequence[Sequence[object]]] = {
        "orders": [("name", "funds"), *orders],
        "items": [("order", "product", "quantity", "priority"), *items],
        "offers": [("product", "supplier", "price"), *offers],
        "suppliers": [("name", "delivery_fee"), *suppliers],
    }
    for name, rows in tables.items():
        with (folder / f"{name}.csv").open("w", newline="") as file:
            csv.writer(file).writerows(rows)
    (folder / "problem.toml").write_text('problem = "purchasing"\n')


def shortfalls(
    folder: Path, front: list[dict[str, float]], spend: float, seconds: float
) -> list[float]:
    """How far the front's share within the spend is below that of HiGHS's plan, and its bound.

    It is −∞ where HiGHS has none.
    """
    ours = max(point["satisfied"] for point in front if point["spend"] <= spend)
    ends = highs_range(folder, seconds, "--spend", str(spend))
    return [1 - ours / (-end / 100) if -math.inf < end < 0 else -math.inf for end in ends]


def worst_shortfalls(
    folder: Path, front: list[dict[str, float]], shares: Sequence[float], seconds: float
) -> list[str]:
    """At these shares of the front's largest spend."""
    if not installed("highspy"):
        return [NOT_RUN] * 2
    gaps = two_at_a_time(
        partial(shortfalls, folder, front, round(share * front[-1]["spend"], 2), seconds)
        for share in shares
    )
    return [f"{round(max(column), 4) + 0.0:.2%}" for column in zip(*gaps, strict=True)]


def purchasing_shapes(options: Options) -> Rows:
    yield "shape", "points", "most below HiGHS's plan", "most below its bound"
    for name in options.some(MARKETS, 3):
        with tempfile.TemporaryDirectory() as temporary:
            folder = Path(temporary)
            write_market(folder, MARKETS[name], random.Random(name))
            run = solve(folder, "--time", options.seconds(5), "--threads", 2)
            front = run.result["solution"]["front"]
            cells = worst_shortfalls(folder, front, SPEND_SHARES, options.seconds(10))
        yield name, f"{len(front):,}", *cells


PARTS = (purchasing_shapes,)
