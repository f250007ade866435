"""Numbers and lists for reading. No number has an exponent."""

import math
from collections.abc import Iterable
from pathlib import PurePath

import numpy as np

from ..records import Attributes
from .page import Fact

PROBLEM_TITLES = {
    "tour": "Supply tour",
    "location": "Facility location",
    "inventory": "Inventory-location",
    "transport": "Distribution",
    "purchasing": "Purchasing",
    "network": "Supply network",
}


def decimals_for(values: Iterable[float]) -> int:
    """Enough for a column of these values."""
    sizes = np.abs(np.fromiter(values, float))
    sizes = sizes[np.isfinite(sizes)]
    if not sizes.any() or np.allclose(sizes, np.round(sizes), rtol=1e-12, atol=0):
        return 0
    typical = np.median(sizes[sizes > 0])
    return 0 if typical >= 1e5 else min(9, max(2, 2 - math.floor(math.log10(typical))))


def shown(value: float, decimals: int | None = None) -> str:
    if not math.isfinite(value):
        return "–" if math.isnan(value) else "no plan found"
    decimals = decimals_for([value]) if decimals is None else decimals
    return f"{round(value, decimals) + 0.0:,.{decimals}f}"


def roughly(value: float) -> str:
    return shown(value, 0 if abs(value) >= 100 else None)


def percent(share: float, decimals: int = 1) -> str:
    return shown(100 * share, decimals) + ("%" if math.isfinite(share) else "")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(names: Iterable[object], most: int = 12) -> str:
    """As in "A, B and C". Names with commas of their own are set off by semicolons."""
    texts = [str(name) for name in names]
    if len(texts) > most:
        texts[most - 1 :] = [f"{len(texts) - most + 1:,} more"]
    mark = "; " if any("," in text for text in texts[: most - 1]) else ", "
    return f"{mark.join(texts[:-1])} and {texts[-1]}" if len(texts) > 1 else "".join(texts)


def input_name(path: str) -> str:
    """Without the folders of the machine that ran it."""
    own = PurePath(path)
    is_nameless = own.name == "problem.toml"
    return str(PurePath(*own.parts[-1 - is_nameless :])) if own.is_absolute() else path


def saving_fact(cost: float, other: float, against: str) -> list[Fact]:
    if not math.isfinite(other - cost):
        return []
    saving = 0 if math.isclose(cost, other, rel_tol=1e-12) else other - cost
    share = f" ({percent(saving / abs(other), 2)})" if other else ""
    return [Fact("saving", shown(saving) + share, f"against {shown(other)} {against}")]


def proof_facts(summary: Attributes) -> list[Fact]:
    """The status, and the gap if there is a bound and it proves less than optimality."""
    if "status" not in summary:
        return []
    if summary["status"] == "optimal":
        return [Fact("status", "optimal", "proved")]
    facts = [Fact("status", summary["status"])]
    if math.isfinite(gap := summary.get("gap", math.nan)):
        text = "<0.01%" if 0 < gap < 1e-4 else percent(max(gap, 0), 2)
        facts.append(Fact("gap", text, f"above the bound of {shown(summary['bound'])}"))
    return facts
