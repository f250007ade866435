"""What a sweep costs beyond its runs, and what many ranks cost the first."""

import subprocess
import time
from pathlib import Path
from statistics import median

from parts import Options, Rows
from runs import ATTA, CPU, ROOT, atta, generated


def root_usage(folder: Path, *words: object, ranks: int) -> tuple[float, float]:
    """The wall seconds of a command with all its outputs, and rank 0's peak megabytes.

    It needs GNU time, since a child of Python starts with Python's own peak.
    """
    files = ("--out", folder / "out.h5", "--checkpoint", folder / "out.ckpt", "--json")
    command = (ATTA, *words, *CPU, "--threads", 1, *files)
    timed = ("time", "--format=%M", f"--output={folder}/peak", *command)
    others = (":", "-n", ranks - 1, *command) if ranks > 1 else ()
    (folder / "out.ckpt").unlink(missing_ok=True)
    started = time.monotonic()
    subprocess.run(
        [str(word) for word in (ROOT / "scripts/mpirun", "-n", 1, *timed, *others)],
        check=True,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    return time.monotonic() - started, int((folder / "peak").read_text()) / 1024


def sweep_overhead(_: Options) -> Rows:
    yield "tiny runs", "ranks", "10,000", "100,000", "time", "memory"
    with generated("tour", nodes=6) as folder:
        study = folder / "study.toml"
        alphas = [index / 100 for index in range(100)]
        for kind, ranks in (("seeds", 1), ("cases", 1), ("seeds", 2)):
            usages = []
            for count in (10_000, 100_000):
                betas = [index / 1000 for index in range(count // 100)]
                runs = (
                    f"seeds = {count}"
                    if kind == "seeds"
                    else f"vary.alpha = {alphas}\nvary.beta = {betas}"
                )
                study.write_text(f'input = "."\n{runs}\nsolver.iterations = 1')
                usages.append(root_usage(folder, "sweep", study, ranks=ranks))
            few, many = usages
            yield (
                f"of as many {kind}",
                str(ranks),
                *(f"{seconds:.1f} s, {megabytes:.0f} MB" for seconds, megabytes in usages),
                *(f"{b / a:.2f} ×" for a, b in zip(few, many, strict=True)),
            )


def root_memory(_: Options) -> Rows:
    yield "work", "16 ranks", "128 ranks", "ratio"
    with generated("tour", nodes=400) as large, generated("tour", nodes=20) as small:
        study = small / "study.toml"
        study.write_text('input = "."\nseeds = 20000\n[solver]\nalgorithm = "as"\niterations = 5')
        ants = ("--algorithm", "as", "--ants", 1, "--exchange-every", 1, "--checkpoint-every", 2)
        for name, words in {
            "400 nodes, 100 exchanges of trails": (
                "solve",
                large,
                *ants,
                "--exchange",
                "both",
                "--iterations",
                100,
            ),
            "20 nodes, 5,000 exchanges": ("solve", small, *ants, "--iterations", 5000),
            "a sweep of 20,000 runs": ("sweep", study),
        }.items():
            few, many = (root_usage(small, *words, ranks=ranks)[1] for ranks in (16, 128))
            yield name, f"{few:.0f} MB", f"{many:.0f} MB", f"{many / few:.2f} ×"


def sweep_balance(options: Options) -> Rows:
    yield "sweep", "2 ranks against 1"
    with generated("tour", nodes=200) as folder:
        study = folder / "study.toml"
        study.write_text(
            'input = "."\nseeds = 8\nsolver.algorithm = "as"\nvary.iterations = [100, 10, 300, 30]'
        )

        def seconds(ranks: int) -> float:
            return atta("sweep", study, "--threads", 1, ranks=ranks).wall_seconds

        ratios = [seconds(1) / seconds(2) for _ in options.some(range(3))]
    yield "32 runs of 10 to 300 iterations", f"{median(ratios):.2f} ×"


PARTS = (sweep_overhead, sweep_balance, root_memory)
