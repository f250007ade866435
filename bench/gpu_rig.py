"""What bench/gpu.py measures: a real GPU, or for a rehearsal the emulated one."""

import csv
import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from dataclasses import dataclass, field
from pathlib import Path

from gpu_cases import CASES, LARGEST_NETWORK, sampled
from runs import ATTA, ROOT, Run, generated, solve

EXAMPLES = ("tour", "location", "inventory", "transport", "network", "purchasing")
# No step takes a third of this unless it hangs.
PATIENCE = 90


@dataclass
class Rig:
    program: Path
    tests: Path
    cases: dict[str, Path]
    # The command and the input of each, by its label.
    large_works: dict[str, tuple[str, Path]]
    seconds: float
    # For each run that may use the device.
    narrowing: tuple[object, ...] = ()
    # The rows of ATTA_KERNEL_TIMES, by the label of their run.
    kernels: dict[str, list[dict[str, str]]] = field(default_factory=dict)

    def solve(self, source: Path, *options: object) -> Run:
        """The answer is confirmed by `atta check`."""
        return solve(source, *options, program=self.program, kill_after=PATIENCE)

    @contextmanager
    def timing_kernels(self, label: str) -> Iterator[None]:
        with tempfile.NamedTemporaryFile("r") as file:
            os.environ["ATTA_KERNEL_TIMES"] = file.name
            try:
                yield
            finally:
                del os.environ["ATTA_KERNEL_TIMES"]
            self.kernels[label] = list(csv.DictReader(file))


def job_name(kernel: str) -> str:
    """`AnnealChains` for `atta::gpu::OnWarp<atta::transport::AnnealChains>`."""
    return re.sub(r"(\w+|\(anonymous namespace\))::|OnWarp<", "", kernel).split("<")[0].rstrip("> ")


@contextmanager
def real_rig(seconds: float) -> Iterator[Rig]:
    with ExitStack() as stack:
        cases = {label: stack.enter_context(make()) for label, make in CASES.items()}
        sites = generated("location", recipe="plane", facilities=50, customers=200)
        works = {
            LARGEST_NETWORK: ("solve", cases[LARGEST_NETWORK]),
            "design, 2,000 samples": ("design", stack.enter_context(sampled(2000, sites))),
        }
        yield Rig(ATTA, ATTA.parent / "tests/gpu_tests", cases, works, seconds)


@contextmanager
def emulated_rig(seconds: float) -> Iterator[Rig]:
    tests = ATTA.parent / "tests"
    cases = {name: ROOT / "examples" / name for name in EXAMPLES}
    with sampled(2, nullcontext(cases["location"])) as study:
        works = {"network": ("solve", cases["network"]), "design": ("design", study)}
        programs = tests / "atta_emulated", tests / "emulated_tests"
        yield Rig(*programs, cases, works, seconds, ("--scouts", 2))
