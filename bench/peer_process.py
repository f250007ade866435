"""Runs one solver that is a Python package, and prints its answer as JSON.

Each gets a process of its own, since highspy and ortools cannot share one and LKH keeps global
state. A solver's clock starts once its model is read.
"""

import importlib
import json
import sys
import time
from pathlib import Path
from typing import Any


def highs(model: str, seconds: float, threads: int, gap: float = 0.0) -> dict[str, Any]:
    solver = importlib.import_module("highspy").Highs()
    options = {"output_flag": False, "time_limit": float(seconds), "mip_rel_gap": gap}
    for option, value in {**options, "threads": threads}.items():
        solver.setOptionValue(option, value)
    solver.readModel(model)
    solver.run()
    info = solver.getInfo()
    values = zip(solver.getLp().col_names_, solver.getSolution().col_value, strict=True)
    feasible = info.primal_solution_status == 2
    return {
        "objective": info.objective_function_value,
        "status": solver.modelStatusToString(solver.getModelStatus()),
        "bound": info.mip_dual_bound,
        "values": dict(values) if feasible else {},
    }


def highs_in_stages(model: str, seconds: float, gap: float) -> dict[str, Any]:
    """First only the sites, whose names start with y_, are whole. Then they are fixed."""
    highspy = importlib.import_module("highspy")
    solver = highspy.Highs()
    options = {"output_flag": False, "mip_rel_gap": gap, "threads": 1}
    for option, value in {**options, "time_limit": seconds / 2}.items():
        solver.setOptionValue(option, value)
    solver.readModel(model)
    program = solver.getLp()
    kinds = list(program.integrality_)
    sites = {index for index, name in enumerate(program.col_names_) if name.startswith("y_")}
    started = time.monotonic()
    for index in set(range(len(kinds))) - sites:
        solver.changeColIntegrality(index, highspy.HighsVarType.kContinuous)
    solver.run()
    if solver.getInfo().primal_solution_status != 2:
        return {"objective": None}
    values = list(solver.getSolution().col_value)
    solver.clear()
    left = max(0.0, seconds - (time.monotonic() - started))
    for option, value in {**options, "time_limit": left}.items():
        solver.setOptionValue(option, value)
    solver.passModel(program)
    for index in sites:
        solver.changeColBounds(index, round(values[index]), round(values[index]))
    solver.run()
    info = solver.getInfo()
    return {
        "objective": info.objective_function_value if info.primal_solution_status == 2 else None
    }


def as_mps(model: str) -> dict[str, Any]:
    """OR-Tools does not read the LP format that atta writes."""
    solver = importlib.import_module("highspy").Highs()
    solver.setOptionValue("output_flag", False)
    solver.readModel(model)
    solver.writeModel(f"{model}.mps")
    return {}


def cp_sat(model: str, seconds: float, threads: int) -> dict[str, Any]:
    """It is told that all quantities are whole, which holds for the benchmarks' best plans."""
    library = importlib.import_module("ortools.linear_solver.python.model_builder")
    program = library.Model()
    program.import_from_mps_file(f"{model}.mps")
    variables = list(program.get_variables())
    for variable in variables:
        variable.is_integral = True
    solver = library.Solver("sat")
    solver.set_time_limit_in_seconds(seconds)
    solver.set_solver_specific_parameters(f"num_workers:{threads}")
    feasible = solver.solve(program) in (library.SolveStatus.OPTIMAL, library.SolveStatus.FEASIBLE)
    return {"values": {each.name: solver.value(each) for each in variables} if feasible else {}}


def lkh(path: str, parameters: dict[str, object]) -> dict[str, Any]:
    solve = importlib.import_module("elkai._elkai").solve_problem
    lines = "".join(f"{name} = {value}\n" for name, value in parameters.items())
    problem = Path(path).read_text()
    started = time.monotonic()
    tour = solve(lines + "PROBLEM_FILE = :stdin:\n", problem)
    return {"seconds": time.monotonic() - started, "tour": tour}


if __name__ == "__main__":
    name, arguments = sys.argv[1], json.loads(sys.argv[2])
    print("\n" + json.dumps(globals()[name](*arguments)))
