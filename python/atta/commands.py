"""The program's four commands as functions. docs/python.md describes them."""

import os
import sys
import tempfile
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, cast

from . import process
from .errors import AttaWarning, InputError, SolverError
from .results import Design, Plan, Result, Solve, Sweep, load
from .staging import Source, Stage
from .toml_text import toml_text, write_toml

SWITCHES = ("resume", "strict", "overwrite")
INPUT_KEYS = (
    "columns",
    "decimal",
    "encoding",
    "no_lane",
    "two_way",
    "plane",
    "currency",
    "unit",
    "as_written",
)
DONE, BAD_INPUT, NO_SOLUTION, STOPPED = 0, 2, 3, 75

# For each study, the keys at the top of its file, and those in the table of its own name.
STUDY_KEYS = {
    "sweep": (("vary", "case", "seeds", "regret", "cooperate"), ()),
    "plan": (
        ("plan", "states", "switching"),
        (
            "periods",
            "discount",
            "paths",
            "start",
            "sequence",
            "initial_open",
            "look_ahead",
            "warm_start",
        ),
    ),
    "design": (("design", "scenario"), ("objective", "tail", "samples", "noise")),
}


def solve(source: Source, problem: str | None = None, ranks: int = 1, **options: Any) -> Solve:
    """Solves a path, or a dictionary of DataFrames by table name.

    The options are those of `atta solve`, with _ for -, and the keys of problem.toml, such as
    `parameters` and `columns`. A refusal raises InputError. Ctrl-C returns the best so far.
    """
    with _stage(ranks) as stage:
        path = stage.input(source)
        for name in ("start", "baseline"):
            options[name] = stage.solution(name, options.get(name))
        return cast(Solve, _run(stage, "solve", path, problem, ranks, options))


def sweep(source: Source, problem: str | None = None, ranks: int = 1, **options: Any) -> Sweep:
    """Runs a study's file, or an input with that file's keys, such as vary={"alpha": [1, 2]}.

    All else is as for `solve`.
    """
    return cast(Sweep, _study("sweep", source, problem, ranks, options))


def plan(source: Source, problem: str | None = None, ranks: int = 1, **options: Any) -> Plan:
    """Runs a plan's file, or an input with that file's keys, such as periods=5 and states={…}.

    All else is as for `solve`.
    """
    return cast(Plan, _study("plan", source, problem, ranks, options))


def design(source: Source, problem: str | None = None, ranks: int = 1, **options: Any) -> Design:
    """Runs a design's file, or an input with that file's keys, such as scenario=[…] or samples=50.

    All else is as for `solve`.
    """
    return cast(Design, _study("design", source, problem, ranks, options))


@contextmanager
def _stage(ranks: int) -> Iterator[Stage]:
    # In a job, the ranks may be on nodes that share the working folder but not the temporary one.
    parent = Path.cwd() if ranks != 1 and "SLURM_JOB_ID" in os.environ else None
    with tempfile.TemporaryDirectory(prefix="atta-", dir=parent) as folder:
        yield Stage(Path(folder).absolute())


def _study(
    command: str, source: Source, problem: str | None, ranks: int, options: dict[str, Any]
) -> Result:
    top_keys, own_keys = STUDY_KEYS[command]
    keys = {key: options.pop(key) for key in (*top_keys, "solver") if key in options}
    own = {key: options.pop(key) for key in own_keys if key in options}
    with _stage(ranks) as stage:
        if isinstance(source, str | os.PathLike) and _is_study_file(Path(source)):
            if keys or own:
                raise InputError(f"{source} is a whole study; to give its keys, name its input")
            return _run(stage, command, Path(source), problem, ranks, options)
        study = (
            dict(source) if isinstance(source, Mapping) and "input" in source else {"input": source}
        )
        study |= keys | ({command: {**(study | keys).get(command, {}), **own}} if own else {})
        path = stage.folder / f"{command}.toml"
        write_toml(path, _with_staged_inputs(study, stage))
        return _run(stage, command, path, problem, ranks, options)


def _is_study_file(path: Path) -> bool:
    return path.suffix == ".toml" and path.name != "problem.toml"


def _with_staged_inputs(part: Any, stage: Stage) -> Any:
    """Every `input` of a study becomes a path from the stage, where its file is."""

    def staged(source: Any) -> Any:
        if isinstance(source, list | tuple):
            return [staged(own) for own in source]
        path = stage.input(source).absolute()
        return path.name if path.parent == stage.folder else path

    if isinstance(part, list | tuple):
        return [_with_staged_inputs(own, stage) for own in part]
    if not isinstance(part, Mapping):
        return part
    return {
        key: staged(own) if key == "input" else _with_staged_inputs(own, stage)
        for key, own in part.items()
    }


def _with_keys_as_text(options: dict[str, Any], problem: str | None) -> dict[str, Any]:
    keys = dict(options.pop("parameters", None) or {})
    keys |= {key: options.pop(key) for key in INPUT_KEYS if key in options}
    if not isinstance(options.get("ignore"), str | None):
        options["ignore"] = "\n".join(map(str, options["ignore"])) or None
    text = toml_text(keys) + (options.get("keys") or "")
    return options | {"problem": problem, "keys": text or None}


def _flags(options: Mapping[str, Any]) -> Iterator[str]:
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if name in ("json", "dry_run", "help"):
            raise InputError(f"{flag} only prints, so it is for the command line")
        if isinstance(value, Mapping):
            yield from (f"{flag}={key}={own}" for key, own in value.items())
        elif name in SWITCHES:
            yield from [flag] * bool(value)
        elif isinstance(value, bool):
            yield f"{flag}={'on' if value else 'off'}"
        elif value is not None:
            yield from (flag, os.fspath(value) if isinstance(value, os.PathLike) else str(value))


def _run(
    stage: Stage, command: str, path: Path, problem: str | None, ranks: int, options: dict[str, Any]
) -> Result:
    is_quiet = options.pop("quiet", True)
    out = Path(options.pop("out", None) or stage.folder / "result.h5")
    earlier = _version(out)
    argument = f".{os.sep}{path}" if str(path).startswith("-") else str(path)

    def show(line: str) -> None:
        if not is_quiet and not line.startswith(("atta: warning: ", "atta: error: ")):
            print(stage.as_users_see(line), end="", file=sys.stderr, flush=True)

    flags = _flags(_with_keys_as_text(options, problem) | {"out": out})
    ending = process.run([command, argument, *flags], ranks, show)
    result = _as_users_see(load(out), stage) if _version(out) != earlier else None
    if result is None and ending.was_interrupted:
        raise KeyboardInterrupt
    if result is None or ending.status not in (DONE, NO_SOLUTION, STOPPED):
        kind = InputError if ending.status == BAD_INPUT else SolverError
        error = kind(stage.as_users_see(ending.message()))
        error.result = result
        raise error
    for text in result.warnings:
        warnings.warn(text, AttaWarning, stacklevel=3 if command == "solve" else 4)
    return result


def _version(path: Path) -> tuple[int, int] | None:
    """Differs once the program has replaced the file."""
    return (path.stat().st_ino, path.stat().st_mtime_ns) if path.exists() else None


def _as_users_see(result: Solve | Sweep | Plan | Design, stage: Stage) -> Result:
    seen = stage.as_users_see
    for remarks in (result.warnings, result.notes):
        remarks[:] = map(seen, remarks)
    if not isinstance(result, Solve):
        return replace(result, study=result.study | {"input": seen(result.study["input"])})
    baseline = result.baseline and replace(result.baseline, input=seen(result.baseline.input))
    return replace(result, input=seen(result.input), baseline=baseline)
