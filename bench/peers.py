"""Other solvers. `atta check` gives the cost of each answer, unless a function says otherwise."""

import importlib.util
import json
import math
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from runs import ATTA, Instance, Source, checked_cost, source_words

# Up to so many nodes, the population that did best in 10 s.
GA_EAX_POPULATIONS = ((1500, 30), (3000, 45), (6000, 20), (math.inf, 10))


@dataclass(frozen=True)
class Answer:
    cost: float
    seconds: float


def installed(*packages: str) -> bool:
    return all(importlib.util.find_spec(package) for package in packages)


def call(solver: str, *arguments: object) -> dict[str, Any]:
    script = Path(__file__).with_name("peer_process.py")
    command = [sys.executable, str(script), solver, json.dumps(arguments, default=str)]
    answer: dict[str, Any] = json.loads(subprocess.check_output(command).splitlines()[-1])
    return answer


@contextmanager
def exported(source: Source, *options: str) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / "model.lp"
        command = [str(ATTA), "export", *source_words(source), "--out", str(model), *options]
        subprocess.run(command, check=True, capture_output=True)
        yield model


def plan_of(model: Path, values: dict[str, float]) -> dict[str, Any]:
    """A location or transport solution, from x_i_j and the names in the model's comments."""
    names = {
        (kind, int(number)): name
        for kind, number, name in re.findall(r"^\\ (\w+) (\d+): (.*)$", model.read_text(), re.M)
    }
    used = [
        (int(lane[1]), int(lane[2]), round(value, 4))
        for variable, value in values.items()
        if value > 1e-4 and (lane := re.fullmatch(r"x_(\d+)_(\d+)", variable))
    ]
    if ("facility", 1) in names:
        used.sort(key=lambda lane: lane[1])
        return {"assignment": [names["facility", site] for site, _, _ in used]}
    receivers = {to for _, to, _ in used}
    return {
        "flows": [
            {
                "stage": 2 if source in receivers else 1,
                "from": names["place", source],
                "to": names["place", to],
                "quantity": quantity,
            }
            for source, to, quantity in used
        ]
    }


def without_links(model: Path) -> Path | None:
    """A copy in which only a site's whole load is tied to its opening, if that differs."""
    link = re.compile(r"^ link_\w+: \+ 1 [xy]_\w+ - 1 y_\d+ <= 0\n", re.M)
    text, dropped = link.subn("", model.read_text())
    if not dropped:
        return None
    weak = model.with_stem("weak")
    weak.write_text(text)
    return weak


def mip_cost(solver: str, source: Source, seconds: float, threads: int) -> float:
    """By `highs` or `cp_sat` on atta's export; infinite if it finds no plan.

    HiGHS gets the whole time for each of two models, and the better plan counts.
    """
    with exported(source) as model:
        if solver == "cp_sat":
            call("as_mps", model)
        weak = without_links(model) if solver == "highs" else None
        answers = [call(solver, own, seconds, threads)["values"] for own in (model, weak) if own]
        costs = [checked_cost(source, plan_of(model, values)) for values in answers if values]
    return min(costs, default=math.inf)


def highs_range(source: Source, seconds: float, *export: str) -> tuple[float, float]:
    """The objective of its plan, and its bound."""
    with exported(source, *export) as model:
        answer = call("highs", model, seconds, 1)
    return float(answer["objective"]), float(answer["bound"])


def tour_cost(case: Instance, nodes: list[int]) -> float:
    return checked_cost(case, {"tour": [str(node) for node in nodes]})


def node_count(case: Instance) -> int:
    return int(re.findall(r"DIMENSION\s*:\s*(\d+)", case.path.read_text())[0])


def lkh(case: Instance, seconds: float, seed: int) -> Answer:
    """It stops at the optimum. Its default set-up alone would overrun 10 s on large instances."""
    size = node_count(case)
    parameters: dict[str, object] = {
        "SEED": seed,
        "RUNS": 1,
        "MAX_TRIALS": 1_000_000,
        "TOTAL_TIME_LIMIT": seconds,
        "OPTIMUM": int(case.best),
    }
    if case.path.suffix == ".atsp":
        parameters |= {"PATCHING_C": 3, "PATCHING_A": 2}
    elif size > 2000:
        parameters["CANDIDATE_SET_TYPE"] = "DELAUNAY"
    if size > (500 if case.path.suffix == ".atsp" else 2000):
        parameters["INITIAL_PERIOD"] = 100
    answer = call("lkh", case.path, parameters)
    found = len(set(answer["tour"])) == size
    return Answer(tour_cost(case, answer["tour"]) if found else math.inf, answer["seconds"])


def run_in(folder: str, program: Path, *options: object) -> tuple[str, float]:
    """What it prints, and its wall time."""
    started = time.monotonic()
    command = [str(word) for word in (program.resolve(), *options)]
    return subprocess.check_output(command, cwd=folder, text=True), time.monotonic() - started


def acotsp_rate(program: Path, case: Instance, ants: int, candidates: int, tours: int) -> float:
    """Tours a second by Ant System. It stops once both its tours and its time are reached."""
    options = f"--as -m {ants} -g {candidates} -l 0 -e 0.5 -r 1 -t 0.001 -s {tours} --quiet"
    with tempfile.TemporaryDirectory() as folder:
        output, _ = run_in(folder, program, "-i", case.path, *options.split())
    return tours / float(re.findall(r"t_avgtotal\s*=\s*([\d.]+)", output)[0])


def acotsp(program: Path, case: Instance, seconds: float, seed: int) -> Answer:
    """Its defaults: MMAS with 3-opt. It writes no tour, so the cost is the one that it prints."""
    options = f"-r 1 -s 1 -t {seconds} -o {case.best:.0f} --seed {seed} --quiet"
    with tempfile.TemporaryDirectory() as folder:
        try:
            output, wall = run_in(folder, program, "-i", case.path, *options.split())
        except subprocess.CalledProcessError:
            return Answer(math.inf, seconds)
    return Answer(float(re.findall(r"Best Solution in try 0 is (\d+)", output)[0]), wall)


def ga_eax(program: Path, case: Instance, seconds: float, seed: int) -> Answer:
    """It seldom looks at its clock, so a signal ends it. Its population is fitted to the size."""
    size = node_count(case)
    population = next(own for nodes, own in GA_EAX_POPULATIONS if size <= nodes)
    options = (case.path, population, 30, int(case.best), math.ceil(seconds), seed)
    command = [str(word) for word in ("timeout", seconds, program.resolve(), *options)]
    started = time.monotonic()
    output = subprocess.run(command, check=False, capture_output=True, text=True).stdout
    wall = time.monotonic() - started
    tour = re.search(rf"^{size} \d+\n([\d ]+)$", output, re.M)
    nodes = [int(node) for node in tour[1].split()] if tour else []
    return Answer(tour_cost(case, nodes) if len(set(nodes)) == size else math.inf, wall)


def focused_aco(program: Path, case: Instance, seconds: float, seed: int) -> Answer:
    """It has no time limit, so a short run tells how many iterations fit."""
    options = ("-p", case.path, "--threads", 1, "--seed", seed)
    with tempfile.TemporaryDirectory() as folder:
        set_up, short = (run_in(folder, program, *options, "-i", count)[1] for count in (1, 21))
        iterations = max(1, round(20 * (seconds - set_up) / (short - set_up)))
        _, wall = run_in(folder, program, *options, "-i", iterations)
        picture = next(Path(folder).glob("results/*.svg")).read_text()
    return Answer(tour_cost(case, nodes_in_picture(case, picture)), wall)


def nodes_in_picture(case: Instance, svg: str) -> list[int]:
    """FocusedACO gives its tour only as a drawing, mirrored and 1,000 wide."""
    numpy = importlib.import_module("numpy")
    rows = case.path.read_text().split("NODE_COORD_SECTION")[1].replace("EOF", "").split()
    places = numpy.array(rows, float).reshape(-1, 3)[:, 1:]
    places -= places.min(axis=0)
    places *= 1000 / places[:, 0].max()
    drawn = (1000 - places[:, 0]) + 1j * places[:, 1]
    nodes = []
    for point in re.findall(r'points="(.*?)"', svg)[0].split()[1:]:
        nearest = int(abs(drawn - complex(*map(float, point.split(",")))).argmin())
        drawn[nearest] = math.inf
        nodes.append(nearest + 1)
    return nodes
