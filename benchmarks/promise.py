"""Time of one promise in a warm process, on the factory.

    python -m benchmarks.promise [--items 50000] [--db FILE]

Each promise is for another end item. FILE keeps the planned factory for the next run.
"""

import argparse
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.companies import TODAY, factory
from benchmarks.units import Spent, timed
from plenish import Planner

_PROMISES = 100


def measure(planner: Planner, size: int) -> list[Spent]:
    """On the planned factory of that size, whose first tenth are its end items."""
    numbers = np.random.default_rng(1).choice(size // 10, min(_PROMISES + 1, size // 10), replace=False)
    return [timed(partial(planner.promise, f"I{number:06d}", 50)) for number in numbers][1:]  # the first one warms up


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--items", type=int, default=50_000)
    parser.add_argument("--db", type=Path)
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        database = given.db or Path(folder, "plenish.db")
        is_new = not database.exists()
        with Planner(database, broker="", today=TODAY) as planner:
            if is_new:
                planner.plan(factory(given.items))
            spent = [(one.seconds, one.cpu_seconds) for one in measure(planner, given.items)]
    for clock, seconds in zip(("elapsed", "CPU"), np.transpose(spent), strict=True):
        median, high, most = 1000 * np.percentile(seconds, [50, 95, 100])
        print(
            f"{len(spent)} promises, {clock}: median {median:.0f} ms, 95% within {high:.0f} ms, at most {most:.0f} ms"
        )


if __name__ == "__main__":
    main()
