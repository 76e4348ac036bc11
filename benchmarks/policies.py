"""CPU seconds that safety stock takes for a large company.

python benchmarks/policies.py [SKUS]
"""

import sys
import tempfile
import time
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from domain.columns import as_floats, as_micros
from domain.company import MonthlyDemand
from engine.forecasting import forecast_history, forecast_months
from engine.inventory.auto.past import Past
from engine.inventory.policies import CompanyFigures, demand_reaching, stock_policies
from persistence.database import Database
from persistence.facts.inputs import read_input
from plenish import Planner
from workers.loading.network import load_network
from workers.planning.past import SAMPLE_SKUS

MONTHS, TODAY = 36, date(2027, 1, 1)


def main(count: int) -> None:
    random = np.random.default_rng(1)
    skus = {"item": np.arange(count).astype(str), "policy": "order_point", "order_cost": 20}
    skus["lead_time_days"] = random.integers(3, 90, count)
    items = {"item": skus["item"], "unit_cost": random.lognormal(3, 1, count).round(2)}
    with tempfile.TemporaryDirectory() as folder, Planner(path := Path(folder, "plenish.db"), broker="") as planner:
        planner.load({"items": pd.DataFrame(items), "skus": pd.DataFrame(skus)})
        with Database(str(path)).read() as connection:
            network, targets = load_network(connection), read_input(connection, "fill_targets")

    sold = random.poisson(random.lognormal(0.5, 1.5, (count, 1)) * random.gamma(2, 0.5, (count, MONTHS)))
    starts = (np.datetime64(TODAY, "M") - MONTHS + np.arange(MONTHS + 1)).astype("datetime64[D]")
    history, rows = MonthlyDemand(network.skus["id"], starts, as_micros(sold)), np.arange(count)
    forecasts = forecast_history(history, forecast_months(TODAY, network.settings))

    began = time.process_time()
    past = Past(
        MonthlyDemand(history.sku_id[:SAMPLE_SKUS], starts, history.micros[:SAMPLE_SKUS]),
        as_floats(network.skus["step"][:SAMPLE_SKUS]),
        lambda before: forecast_history(before, forecast_months(before.starts[-1].item(), network.settings)),
    )
    figures, calibrated = CompanyFigures(past.calibration(MONTHS)), time.process_time()
    demand = demand_reaching(network, rows, history, forecasts, forecasts.monthly)
    stock_policies(network, rows, demand, figures, targets)
    print(
        f"calibration {calibrated - began:.1f} s, policies of {count:,} SKUs {time.process_time() - calibrated:.1f} s"
    )


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 100_000)
