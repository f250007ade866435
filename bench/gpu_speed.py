"""How fast a GPU is, against all of the host's cores."""

import math
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from gpu_rig import PATIENCE, Rig
from runs import atta, columns


@dataclass(frozen=True)
class Trace:
    """In the colony's own measure, which for purchasing is 1 − hypervolume."""

    costs: list[float]
    seconds: list[float]
    backend: str
    device_share: float

    def time_to(self, cost: float) -> float:
        pairs = zip(self.costs, self.seconds, strict=True)
        return next((seconds for own, seconds in pairs if own <= cost), math.inf)


@dataclass(frozen=True)
class Race:
    cores: Trace
    auto: Trace

    @property
    def goal(self) -> float:
        return self.cores.costs[-1]

    def __str__(self) -> str:
        return (
            f"the cores reach {self.goal:.10g} at {self.cores.time_to(self.goal):.2f} s; "
            f"`auto` ({self.auto.backend}) at {self.auto.time_to(self.goal):.2f} s, "
            f"and ends at {self.auto.costs[-1]:.10g}"
        )


def trace_of(rig: Rig, source: Path, *options: object) -> Trace:
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / "run.h5"
        result = rig.solve(source, *options, "--time", rig.seconds, "--out", out).result
        costs, seconds = columns(out, "colonies/0/trace", "best", "seconds")
    return Trace(list(costs), list(seconds), result["backend"], result["device_share"] or 0)


def race(rig: Rig, label: str, seed: int) -> Race:
    """Both have the same time limit, and `auto` stops at the cost that the cores end with."""
    cores = trace_of(rig, rig.cases[label], "--seed", seed)
    options = ("--backend", "auto", *rig.narrowing, "--target", cores.costs[-1])
    with rig.timing_kernels(label):
        return Race(cores, trace_of(rig, rig.cases[label], "--seed", seed, *options))


def summary(races: Sequence[Race]) -> tuple[str, ...]:
    """The medians. If most runs miss the goal, it tells by how much."""
    times = [one.auto.time_to(one.goal) for one in races]
    dearer = median(one.auto.costs[-1] / one.goal - 1 for one in races)
    return (
        f"{median(one.cores.time_to(one.goal) for one in races):.1f} s",
        f"{median(times):.1f} s" if median(times) < math.inf else f"{dearer:.3%} dearer",
        f"{sum(seconds < math.inf for seconds in times)} of {len(races)}",
        f"{median(one.auto.device_share for one in races):.0%}",
    )


def gap_after(rig: Rig, label: str, backend: str, seconds: float) -> str:
    words = (*rig.large_works[label], "--backend", backend, *rig.narrowing, "--time", seconds)
    with rig.timing_kernels(f"{label}, {backend}"):
        run = atta(*words, program=rig.program, kill_after=PATIENCE, may_lack_plan=True)
    gap = "no plan" if run.result["gap"] is None else f"{run.result['gap']:.2%}"
    return f"{gap} after {run.wall_seconds:.1f} s"


def tours_a_second(rig: Rig, source: Path, backend: str, *options: object) -> float:
    """Of Ant System, from the end of its first iteration to the end of its last."""
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / "run.h5"
        limits = ("--time", 0.3 * rig.seconds, "--out", out)
        result = rig.solve(source, "--algorithm", "as", *options, "--backend", backend, *limits)
        iterations, seconds = columns(out, "colonies/0/trace", "iteration", "seconds")
    ants = result.result["ants_built"] / result.result["iterations"]
    return float(ants * (iterations[-1] - iterations[0]) / (seconds[-1] - seconds[0]))
