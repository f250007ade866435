"""What a sweep costs beyond its runs."""

from statistics import median

from parts import Options, Rows
from runs import atta, generated


def sweep_overhead(_: Options) -> Rows:
    yield "tiny runs", "wall time", "overhead a run", "peak memory"
    with generated("tour", nodes=6) as folder:
        study = folder / "study.toml"
        for count in (1000, 10_000):
            study.write_text(f'input = "."\nseeds = {count}\nsolver.iterations = 1')
            files = ("--out", folder / "out.h5", "--checkpoint", folder / f"{count}.ckpt")
            sweep = atta("sweep", study, "--threads", 1, *files)
            outside = sweep.wall_seconds - sum(run["seconds"] for run in sweep.result["runs"])
            yield (
                f"{count:,}",
                f"{sweep.wall_seconds:.2f} s",
                f"{1000 * outside / count:.2f} ms",
                f"{sweep.peak_megabytes:.0f} MB",
            )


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


PARTS = (sweep_overhead, sweep_balance)
