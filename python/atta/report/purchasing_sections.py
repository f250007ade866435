"""Purchasing: what to buy from whom, the spend against the funds, and the front."""

import pandas as pd
from matplotlib.ticker import PercentFormatter

from ..records import Solve, Tables
from .drawing import BLUE, GREY, ORANGE, filled_bars, legend_above, new_axes
from .page import Fact, Section, Table
from .story import Story
from .wording import counted, listed, percent, shown

MOST_DOTS = 60


def purchasing_story(solve: Solve) -> Story:
    tables = solve.solutions[0]
    purchases = _purchases(solve, tables)
    items, orders = solve.instance["items"], solve.instance["orders"]
    suppliers = _totals(purchases, "supplier").sort_values("spend", ascending=False).reset_index()
    decision = f"Buy {len(purchases):,} of {counted(len(items), 'item')}"
    note = f"From {listed(suppliers.supplier)}." if len(purchases) else ""
    funds = orders.funds.sum()
    today = (
        _satisfied(solve, _purchases(solve, solve.baseline.solution)) if solve.baseline else None
    )
    facts = [
        Fact(
            "funds",
            shown(funds),
            f"{percent(solve.summary['cost'] / funds)} spent" if funds else "",
        ),
        Fact(
            "satisfied",
            percent(_satisfied(solve, purchases), 2),
            "of all priority" + ("" if today is None else f"; baseline {percent(today, 2)}"),
        ),
    ]
    unmet = tables["unmet"][["order", "product", "reason"]].merge(items, how="left")
    unmet = unmet[["order", "product", "quantity", "priority", "reason"]]
    lists = [
        (
            "purchases",
            "Purchases",
            purchases[["order", "product", "supplier", "quantity", "price", "cost"]],
        ),
        ("suppliers", "Suppliers", suppliers),
        ("unmet", "Unmet items", unmet),
    ]
    details = [
        Section(name, title, tables=[Table(rows)]) for name, title, rows in lists if len(rows)
    ]
    return Story(
        decision, note, facts, [_spend(solve, purchases)], [*details, *_front(solve, today)]
    )


def _purchases(solve: Solve, tables: Tables) -> pd.DataFrame:
    """With each one's quantity, price, priority, and the fee if it is its order's first there."""
    rows = tables["purchases"].drop(columns="quantity", errors="ignore")
    rows = rows.merge(solve.instance["items"], on=["order", "product"], how="left")
    if "price" not in rows:
        rows["price"] = rows.cost / rows.quantity
    fees = rows.supplier.map(solve.instance["suppliers"].set_index("name").delivery_fee)
    return rows.assign(delivery=fees.mask(rows.duplicated(["order", "supplier"]), 0).astype(float))


def _satisfied(solve: Solve, purchases: pd.DataFrame) -> float:
    return float(purchases.priority.sum() / (solve.instance["items"].priority.sum() or 1))


def _totals(purchases: pd.DataFrame, key: str) -> pd.DataFrame:
    totals = purchases.groupby(key).agg(
        items=("cost", "size"), goods=("cost", "sum"), delivery=("delivery", "sum")
    )
    return totals.assign(spend=totals.goods + totals.delivery)


def _spend(solve: Solve, purchases: pd.DataFrame) -> Section:
    funds = solve.instance["orders"].set_index("name").funds.rename_axis("order")
    table = _totals(purchases, "order").reindex(funds.index, fill_value=0).assign(funds=funds)
    table.insert(
        1, "of", solve.instance["items"].order.value_counts().reindex(funds.index, fill_value=0)
    )
    table = table.assign(
        left=(funds - table.spend).round(2), spent=table.spend / funds.where(funds > 0)
    )
    figure = (
        filled_bars(table.index, table.spend, funds, ("spend", "funds")) if len(table) > 1 else None
    )
    return Section(
        "spend", "Spend against funds", "", figure, [Table(table.reset_index(), ("spent",))]
    )


def _front(solve: Solve, satisfied_today: float | None) -> list[Section]:
    front = solve.solutions[0].get("front", ())
    if len(front) < 2:
        return []
    chosen = front.loc[(front.spend - solve.summary["cost"]).abs().idxmin()]
    most = front.loc[front.satisfied.idxmax()]
    figure, axes = new_axes(3.8, "spend", "satisfied")
    marker = "o" if len(front) <= MOST_DOTS else ""
    axes.step(front.spend, front.satisfied, where="post", color=BLUE, marker=marker, markersize=3)
    axes.plot(chosen.spend, chosen.satisfied, "o", color=ORANGE, markersize=9, label="this plan")
    if solve.baseline:
        axes.plot(
            solve.baseline.cost, satisfied_today, "s", color=GREY, markersize=8, label="baseline"
        )
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    legend_above(axes)
    note = f"Each of {len(front):,} plans is the cheapest found for its share."
    if most.satisfied > chosen.satisfied:
        note += (
            f" The most within the funds is {percent(most.satisfied)}, for {shown(most.spend)}; "
            'recommend = "most" gives that plan.'
        )
    return [Section("solution", "What more or less money buys", note, figure)]
