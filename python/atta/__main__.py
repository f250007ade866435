"""Writes a result of atta as one self-contained HTML page."""

import argparse
import sys
from pathlib import Path

from .report import missing_data, write_report
from .results import ResultError, load


def main() -> int:
    parser = argparse.ArgumentParser(
        "atta-report", description=__doc__, epilog="Example: atta-report run.h5 --png figures"
    )
    parser.add_argument("result", type=Path, help="the HDF5 file of a solve, sweep, plan or design")
    parser.add_argument(
        "--out", type=Path, metavar="PAGE.html", help="by default beside the result"
    )
    parser.add_argument("--png", type=Path, metavar="DIR", help="also write each figure here")
    parser.add_argument("--overwrite", action="store_true", help="replace any file but a result")
    arguments = parser.parse_args()
    out = arguments.out or Path(f"{str(arguments.result).removesuffix('.h5')}.html")
    try:
        result = load(arguments.result)
        if advice := missing_data(result):
            print(f"atta-report: note: {advice}", file=sys.stderr)
        for path in write_report(result, out, arguments.png, arguments.overwrite):
            print(f"wrote      {path}")
    except (ResultError, OSError) as error:
        print(f"atta-report: error: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
