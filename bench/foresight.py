"""Plans that look ahead and designs for many scenarios, beside HiGHS on the whole model."""

import re
import time
from collections.abc import Iterator, MutableSequence, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from multiprocessing import Manager, Process
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import numpy as np
from numpy.typing import NDArray
from parts import Options, Rows
from runs import ATTA, ROOT, Run, atta, columns

Array = NDArray[np.float64]
REGIONS = 4
SECONDS_TO_BUILD_A_MODEL = 15


@dataclass(frozen=True)
class Future:
    """A network in the manner of Cornuéjols, Sridharan and Thizy, in four regions."""

    capacities: Array
    fixed_costs: Array
    demands: Array
    regions: NDArray[np.int64]
    unit_costs: Array
    """By site, then customer."""

    @staticmethod
    def draw(sites: int, customers: int, room: float, seed: int) -> "Future":
        random = np.random.default_rng(seed)
        places, towns = random.random((sites, 2)), random.random((customers, 2))
        demands = random.integers(5, 36, customers).astype(float)
        sizes = random.uniform(10, 160, sites)
        capacities = np.round(sizes * room * demands.sum() / sizes.sum())
        fixed = np.round(
            random.uniform(0, 90, sites) + random.uniform(100, 110, sites) * sizes**0.5
        )
        costs = np.round(10 * np.linalg.norm(places[:, None] - towns[None], axis=2), 3)
        return Future(capacities, fixed, demands, (towns > 0.5) @ np.array([1, 2]), costs)

    @property
    def prices(self) -> tuple[int, int]:
        """To open and to close a site."""
        return round(2 * self.fixed_costs.mean()), round(self.fixed_costs.mean() / 2)

    @property
    def switching(self) -> str:
        return "switching = {{ open = {}, close = {} }}\n".format(*self.prices)

    @contextmanager
    def folder(self, sourcing: str) -> Iterator[Path]:
        with TemporaryDirectory() as name:
            path = Path(name)
            (path / "problem.toml").write_text(
                f'problem = "location"\nparameters.sourcing = "{sourcing}"'
            )
            tables = {
                "facilities": ["name,capacity,fixed_cost"]
                + [f"F{i},{size},{self.fixed_costs[i]}" for i, size in enumerate(self.capacities)],
                "customers": ["name,demand,region"]
                + [f"C{j},{demand},R{self.regions[j]}" for j, demand in enumerate(self.demands)],
                "unit_costs": ["".join(f",C{j}" for j in range(len(self.demands)))]
                + [f"F{i}," + ",".join(map(str, row)) for i, row in enumerate(self.unit_costs)],
            }
            for table, lines in tables.items():
                (path / f"{table}.csv").write_text("\n".join(lines))
            yield path


def scale_line(factors: Array) -> str:
    entries = (f'"demand[region=R{region}]" = {factor}' for region, factor in enumerate(factors))
    return f"scale = {{ {', '.join(entries)} }}\n"


def run(command: str, folder: Path, text: str, *flags: object, ranks: int = 2) -> Run:
    study = folder / "study.toml"
    study.write_text(f'input = "."\n{text}')
    return atta(command, study, "--threads", 1, *flags, ranks=ranks)


@dataclass(frozen=True)
class Whole:
    """Each row of demands is a period if there are prices to open and close, and otherwise one of
    equally likely scenarios."""

    future: Future
    demands: Array
    single: bool
    prices: tuple[int, int] | None
    seconds: float

    def excess_over(self, cost: float) -> str:
        """Of HiGHS's answer, on the better of the two models. They run side by side."""
        with Manager() as manager:
            costs = manager.list([np.inf])
            peers = [Process(target=run_highs, args=(self, own, costs)) for own in (False, True)]
            for process in peers:
                process.start()
            # On the largest models HiGHS passes its own limit by many minutes.
            end = time.monotonic() + self.seconds + SECONDS_TO_BUILD_A_MODEL
            for process in peers:
                process.join(max(0, end - time.monotonic()))
                process.kill()
            peer = min(costs[:])
        return f"{peer / cost - 1:+.3%}" if peer < np.inf else "no solution"


def run_highs(problem: Whole, strong: bool, costs: MutableSequence[float]) -> None:
    """Adds the cost of each solution as it is found. The strong model links lanes to sites."""
    import highspy
    from scipy import sparse

    future, demands, prices = problem.future, problem.demands, problem.prices
    count, (m, n) = len(demands), future.unit_costs.shape
    sets, weight = (count, 1.0) if prices else (1, 1 / count)
    chosen = sparse.eye(count) if prices else sparse.csr_matrix(np.ones((count, 1)))
    changes = (sets - 1) * m
    loads = sparse.block_diag([sparse.kron(sparse.eye(m), row[None]) for row in demands])
    step = (
        sparse.kron(sparse.eye(sets - 1, sets, 1) - sparse.eye(sets - 1, sets), sparse.eye(m))
        if prices
        else sparse.csr_matrix((0, m))
    )
    links = count * m * n if strong else 0
    sites_of_lanes = sparse.kron(chosen, sparse.kron(sparse.eye(m), np.ones((n, 1))))
    matrix = sparse.bmat(
        [
            [
                sparse.kron(sparse.eye(count), sparse.kron(np.ones((1, m)), sparse.eye(n))),
                None,
                None,
            ],
            [loads, -sparse.kron(chosen, sparse.diags(future.capacities)), None],
            [sparse.eye(links, count * m * n), -sites_of_lanes.tocsr()[:links], None],
            [
                None,
                step,
                sparse.kron(np.array([[-1, 1]]), sparse.eye(changes)) if prices else step[:, :0],
            ],
        ],
        format="csc",
    )
    model = highspy.HighsLp()
    model.num_row_, model.num_col_ = matrix.shape
    lanes = weight * (demands[:, None, :] * future.unit_costs).ravel()
    model.col_cost_ = np.concatenate(
        [lanes, np.tile(future.fixed_costs, sets), np.repeat(prices or (0, 0), changes)]
    )
    model.col_lower_, model.col_upper_ = np.zeros(model.num_col_), np.ones(model.num_col_)
    limits = count * m + links
    model.row_lower_ = np.repeat([1, -np.inf, 0], [count * n, limits, changes])
    model.row_upper_ = np.repeat([1.0, 0], [count * n, limits + changes])
    whole, real = highspy.HighsVarType.kInteger, highspy.HighsVarType.kContinuous
    model.integrality_ = (
        [whole if problem.single else real] * len(lanes)
        + [whole] * (sets * m)
        + [real] * (2 * changes)
    )
    model.a_matrix_.start_, model.a_matrix_.index_, model.a_matrix_.value_ = (
        matrix.indptr,
        matrix.indices,
        matrix.data,
    )
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("time_limit", problem.seconds)
    solver.passModel(model)
    solver.cbMipImprovingSolution.subscribe(
        lambda event: costs.append(event.data_out.objective_function_value)
    )
    solver.run()
    if solver.getInfo().primal_solution_status:
        costs.append(solver.getInfo().objective_function_value)


def forecast_study(future: Future) -> tuple[str, Array]:
    factors = np.round(np.array([1.07, 1.03, 1, 0.94]) ** np.arange(12)[:, None], 3)
    text = f"plan.sequence = {[f't{t}' for t in range(12)]}\n{future.switching}"
    text += 'plan.initial_open = "free"\n'
    text += "".join(f"[states.t{t}]\n{scale_line(row)}" for t, row in enumerate(factors))
    return text, future.demands * factors[:, future.regions]


def chain_study(future: Future) -> str:
    text = 'plan = { periods = 24, discount = 0.98, start = "s0", initial_open = "free" }\n'
    text += future.switching
    for state, factors in enumerate(
        [(1, 1, 1, 1), (1.6, 1.3, 0.9, 0.7), (0.6, 0.9, 1.3, 1.6), (0.7, 0.7, 0.7, 0.7)]
    ):
        steps = ", ".join(f"s{other} = {0.85 if other == state else 0.05}" for other in range(4))
        text += f"[states.s{state}]\nnext = {{ {steps} }}\n{scale_line(np.array(factors))}"
    return text


def design_study(samples: int) -> str:
    return f"design = {{ samples = {samples}, noise.demand = 0.3 }}\n" + "".join(
        f"[[scenario]]\n{scale_line(np.array(factors))}"
        for factors in [(1, 1, 1, 1), (1.4, 1.2, 0.9, 0.7), (0.7, 0.9, 1.2, 1.4)]
    )


def forecasts(options: Options) -> Rows:
    yield "sourcing", "capacity / demand", "certified gap", "saving", "HiGHS, 10 × the time"
    for sourcing, room in options.some([("single", 3), ("split", 3), ("single", 8)]):
        future = Future.draw(30, 200, room, seed=room)
        text, demands = forecast_study(future)
        with future.folder(sourcing) as folder:
            result = run("plan", folder, text, "--time", options.seconds(30)).result
        peer = Whole(future, demands, sourcing == "single", future.prices, options.seconds(300))
        cost = result["expected_cost"]
        yield (
            sourcing,
            room,
            f"{result['gap']:.2%}",
            f"{1 - cost / result['myopic_cost']:.1%}",
            peer.excess_over(cost),
        )


def chains(options: Options) -> Rows:
    yield "capacity / demand", "certified gap", "saving on 30 paths"
    for room in options.some((3, 8)):
        future = Future.draw(60, 300, room, seed=room)
        with future.folder("single") as folder:
            result = run("plan", folder, chain_study(future), "--time", options.seconds(60)).result
        yield (
            room,
            f"{result['gap']:.2%}",
            f"{1 - result['expected_cost'] / result['myopic_cost']:.1%}",
        )


def designs(options: Options) -> Rows:
    yield "capacity / demand", "certified gap", "HiGHS, 5 × the time"
    for room in options.some((3, 8)):
        future = Future.draw(50, 200, room, seed=room)
        with future.folder("single") as folder:
            result = run(
                "design",
                folder,
                design_study(200),
                "--time",
                options.seconds(60),
                "--out",
                folder / "d.h5",
            ).result
            # The very samples that atta drew.
            demands = columns(folder / "d.h5", "solutions/assignment", "demand")[0].reshape(200, -1)
        peer = Whole(future, demands, True, None, options.seconds(300))
        yield room, f"{result['gap']:.2%}", peer.excess_over(result["objective"])


def design_scaling(options: Options) -> Rows:
    yield "samples", "ranks", "seconds for 3 rounds", "MB of a rank", "speed against one rank"
    future = Future.draw(50, 200, 3, seed=3)
    with future.folder("single") as folder:

        def timed(samples: int, ranks: int) -> Run:
            return run("design", folder, design_study(samples), "--iterations", 3, ranks=ranks)

        def cells(runs: Sequence[Run]) -> tuple[str, str]:
            seconds = median(own.wall_seconds for own in runs)
            return f"{seconds:.1f}", f"{max(own.peak_megabytes for own in runs):.0f}"

        pairs = [(timed(200, 1), timed(200, 2)) for _ in options.seeds(5)]
        ratios = [one.wall_seconds / two.wall_seconds for one, two in pairs]
        speed = f"{median(ratios):.2f} × ({min(ratios):.2f}–{max(ratios):.2f})"
        yield 200, 1, *cells([one for one, _ in pairs]), ""
        yield 200, 2, *cells([two for _, two in pairs]), speed


def bytes_sent(counts: Path) -> int:
    return sum(map(int, re.findall(r"^E\t\d+\t\d+\t(\d+) bytes", counts.read_text(), re.M)))


def design_on_ranks(options: Options) -> Rows:
    """Open MPI's monitoring counts the bytes, with those inside its collective calls."""
    yield "ranks", "MB of a rank", "MB that the busiest rank sends", "certified gap"
    with Future.draw(50, 200, 3, seed=3).folder("single") as folder:
        study = folder / "study.toml"
        study.write_text(f'input = "."\n{design_study(200 if options.quick else 2000)}')
        for ranks in (1, 2, 8):
            counts = folder / f"sent-{ranks}"
            settings = {
                "pml": "ob1,monitoring",
                "osc": "^monitoring",  # or no window could be shared
                "pml_monitoring_enable": 1,
                "pml_monitoring_enable_output": 3,
                "pml_monitoring_filename": counts,
            }
            flags = [word for pair in settings.items() for word in ("--mca", *pair)]
            words = ("design", study, "--iterations", 1, "--threads", 1)
            done = atta(*flags, "-n", ranks, ATTA, *words, program=ROOT / "scripts/mpirun")
            sent = max(map(bytes_sent, folder.glob(f"{counts.name}.*")), default=0)
            gap = done.result["gap"]
            yield ranks, f"{done.peak_megabytes:.0f}", f"{sent / 1e6:.1f}", f"{gap:.2%}"


PARTS = (forecasts, chains, designs, design_scaling, design_on_ranks)
