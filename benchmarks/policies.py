"""CPU seconds that forecasts and safety stock take for a large company with two years of daily sales.

python -m benchmarks.policies [SKUS]
"""

import resource
import sys
import tempfile
import time
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from plenish import Planner

TODAY, DAYS, ROWS_A_SKU = date(2027, 1, 4), 728, 100


def main(count: int) -> None:
    random, items = np.random.default_rng(1), np.char.add("S", np.arange(count).astype(str))
    rate = random.lognormal(0, 1, count).clip(max=10)
    cells = np.repeat(np.arange(count), random.poisson(rate / rate.mean() * 1.22 * ROWS_A_SKU)) * DAYS
    sku, day = np.divmod(np.unique(cells + random.integers(0, DAYS, len(cells))), DAYS)
    history = {"item": pd.Categorical.from_codes(sku, items), "date": np.datetime64(TODAY) - DAYS + day}
    tables = {
        "items": pd.DataFrame({"item": items, "unit_cost": random.lognormal(3, 1, count).round(2)}),
        "skus": pd.DataFrame({"item": items, "order_cost": 20, "lead_time_days": random.integers(3, 90, count)}),
        "history": pd.DataFrame(history | {"quantity": random.geometric(0.3, len(sku))}),
    }
    with tempfile.TemporaryDirectory() as folder, Planner(Path(folder, "p.db"), broker="", today=TODAY) as planner:
        planner.load(tables)
        began, clock = time.process_time(), time.perf_counter()
        timings = planner.plan().timings
        spent, waited = time.process_time() - began, time.perf_counter() - clock
    steps = ", ".join(f"{step} {seconds * spent / waited:.1f}" for step, seconds in timings.items())
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    print(f"{count:,} SKUs, {len(sku):,} rows: {spent:.1f} CPU seconds ({steps}); {peak:.1f} GiB with the import")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 100_000)
