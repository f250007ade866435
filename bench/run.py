#!/usr/bin/env python3
"""Measures atta and its peers, and prints the tables of the docs. Run it on an idle machine."""

import argparse
import re
import sys
from pathlib import Path

import colonies
import companies
import flows
import foresight
import inventory_shapes
import networks
import papers
import plans
import purchasing_shapes
import reading
import sites
import steps
import studies
import tour_shapes
import tours
from parts import Options, Part, table_line
from runs import ROOT

PARTS: dict[str, Part] = {
    part.__name__: part
    for module in (
        tours,
        tour_shapes,
        sites,
        flows,
        networks,
        companies,
        steps,
        inventory_shapes,
        purchasing_shapes,
        reading,
        colonies,
        studies,
        plans,
        foresight,
        papers,
    )
    for part in module.PARTS
}
QUICK = ("ant_system", "asymmetric_tours", "symmetric_tours", "location", "transport", "trails")


def write_table(name: str, lines: list[str]) -> None:
    """Replaces the table that follows the part's mark in the docs."""
    mark = f"<!-- bench/run.py {name} -->\n"
    table = re.compile(re.escape(mark) + r"(\|.*\n)*")
    for page in (ROOT / "docs").glob("*.md"):
        text = page.read_text()
        if found := table.search(text):
            rows = "".join(f"{line}\n" for line in lines)
            page.write_text(text[: found.start()] + mark + rows + text[found.end() :])
            return
    raise SystemExit(f"no page in docs/ has the mark {mark.strip()}")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}")
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--quick", action="store_true", help="fewer and shorter runs")
    form.add_argument("--write", action="store_true", help="put each table into the docs")
    parser.add_argument("--acotsp", type=Path, help="ACOTSP 1.03, allowing 1,001 neighbours")
    parser.add_argument("--faco", type=Path, help="FocusedACO's program")
    parser.add_argument("--ga-eax", type=Path, help="GA-EAX-restart's program")
    parser.add_argument("--cache", type=Path, help="a folder that keeps HiGHS's costs of shapes")
    arguments = parser.parse_args()
    if arguments.quick and arguments.cache:
        parser.error("--cache is for full runs; --quick would fill it with short ones")
    for name in set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part '{name}'")
    for program in (arguments.acotsp, arguments.faco, arguments.ga_eax):
        if program and not program.is_file():
            parser.error(f"there is no program at {program}")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    options = Options(
        arguments.quick, arguments.acotsp, arguments.faco, arguments.ga_eax, arguments.cache
    )
    for name in arguments.parts or (QUICK if options.quick else PARTS):
        print(f"\n## {name}", flush=True)
        lines: list[str] = []
        for row in PARTS[name](options):
            for cells in (row,) if lines else (row, ["---"] * len(row)):
                lines.append(table_line(cells))
                print(lines[-1], flush=True)
        if arguments.write:
            write_table(name, lines)


if __name__ == "__main__":
    try:
        main()
    except FileNotFoundError as error:
        sys.exit(
            f"{error.filename} is missing; see docs/benchmarks.md for ATTA_DATA and ATTA_BUILD"
        )
