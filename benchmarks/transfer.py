"""Times `transfer` on 100,000 SKUs: python benchmarks/transfer.py"""

import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from plenish import Planner

ITEMS, LOCATIONS = 10_000, 10


def company() -> dict[str, pd.DataFrame]:
    """Every location holds from 0 to 6 months of every item, so nearly every item has a routing problem to solve."""
    random = np.random.default_rng(1)
    places = [f"L{number}" for number in range(LOCATIONS)]
    skus = pd.MultiIndex.from_product([[f"I{n}" for n in range(ITEMS)], places], names=["item", "location"])
    skus, monthly = skus.to_frame(index=False), random.integers(5, 200, ITEMS * LOCATIONS)
    points = {"latitude": random.uniform(45, 55, LOCATIONS), "longitude": random.uniform(0, 20, LOCATIONS)}
    return {
        "locations": pd.DataFrame({"location": places, **points}),
        "skus": skus.assign(policy="none"),
        "stock": skus.assign(quantity=(monthly * random.uniform(0, 6, len(skus))).round()),
        "forecasts": pd.concat(skus.assign(month=f"2027-0{month}", quantity=monthly) for month in (4, 5, 6)),
    }


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as folder,
        Planner(Path(folder, "plenish.db"), broker="", today="2027-03-01") as planner,
    ):
        planner.plan(company())
        wall, cpu = time.perf_counter(), time.process_time()
        moves = len(planner.transfer().proposals)
        print(f"{moves:,} moves: {time.process_time() - cpu:.1f} s of CPU, {time.perf_counter() - wall:.1f} s in all")
