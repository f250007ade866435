"""A part of the benchmark is a function that yields a table: its heading, then its rows."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import mean, stdev
from typing import TypeVar

T = TypeVar("T")
Rows = Iterator[Sequence[object]]
NOT_RUN = "not run"


@dataclass(frozen=True)
class Options:
    quick: bool
    acotsp: Path | None
    faco: Path | None
    ga_eax: Path | None = None
    cache: Path | None = None

    def seconds(self, full: float) -> float:
        return full / 5 if self.quick else full

    def some(self, items: Iterable[T], few: int = 1) -> list[T]:
        return list(items)[: few if self.quick else None]

    def seeds(self, count: int) -> list[int]:
        return self.some(range(1, count + 1), few=max(1, count // 4))


Part = Callable[[Options], Rows]


def table_line(cells: Iterable[object]) -> str:
    return "| " + " | ".join(map(str, cells)) + " |"


def two_at_a_time(jobs: Iterable[Callable[[], T]]) -> list[T]:
    """For jobs that each take one core."""
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(lambda job: job(), jobs))


def margin(values: Sequence[float]) -> float:
    """Half the width of the mean's 95% interval. Student's t is by Fisher's series."""
    z, freedom = 1.95996, len(values) - 1
    t = z + (z**3 + z) / (4 * freedom) + (5 * z**5 + 16 * z**3 + 3 * z) / (96 * freedom**2)
    return float(t * stdev(values) / len(values) ** 0.5)


def saving(costs: Sequence[float], baseline: Sequence[float]) -> str:
    """The mean of paired savings in percent, with its interval; bold if that leaves out 0."""
    savings = [100 * (base - cost) / base for cost, base in zip(costs, baseline, strict=True)]
    text = f"{mean(savings):+.3f} ± {margin(savings):.3f}%"
    return f"**{text}**" if abs(mean(savings)) > margin(savings) else text
