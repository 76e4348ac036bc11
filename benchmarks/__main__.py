"""Measures Plenish's speed and memory, and prints a Markdown table. Use a quiet machine."""

import argparse
import compileall
import statistics
import tempfile
from pathlib import Path

from benchmarks.report import HEADER, duration, machine
from benchmarks.suites import LONG, USUAL, Bench
from benchmarks.units import bare_insert

_PACKAGES = ("domain", "engine", "persistence", "workers", "plenish")


def main() -> None:
    suites = USUAL | LONG
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("suite", nargs="*", help=f"default: {', '.join(USUAL)}; on request: {', '.join(LONG)}")
    parser.add_argument("--scale", type=float, default=1, help="shrinks the companies; targets hold only at 1")
    given = parser.parse_args()
    if unknown := [name for name in given.suite if name not in suites]:
        parser.error(f"there is no suite {unknown[0]}; choose from {', '.join(suites)}")
    if given.scale < 0.002:
        parser.error("--scale must be at least 0.002")

    for package in _PACKAGES:  # as installing does
        compileall.compile_dir(Path(__file__).parents[1] / package, quiet=1)
    print(HEADER, flush=True)
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), given.scale)
        bench.compile()
        for name in given.suite or USUAL:
            for figure in suites[name](bench):
                print(figure.row(judged=given.scale == 1), flush=True)
        units = sorted(bench.units or [bare_insert().seconds])
    spread = f" (from {duration(units[0])} to {duration(units[-1])})" * (len(units) > 1)
    print(f"\n{machine()}. One unit, the bare insert, took {duration(statistics.median(units))}{spread}.")


if __name__ == "__main__":
    main()
