"""Forecast accuracy on public data, and speed beside statsforecast's AutoETS.

    python benchmarks/forecasting.py FOLDER [--statsforecast PYTHON]

FOLDER holds carparts.csv.gz and m3_monthly_micro.csv.gz, with the columns series, month and quantity. PYTHON is the
interpreter of a separate environment that has statsforecast.
"""

import argparse
import json
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from domain.columns import MISSING, as_micros
from domain.company import MonthlyDemand
from engine.forecasting import forecast_history
from plenish import Planner

HELD_OUT = {"carparts": 12, "m3_monthly_micro": 18}
THIS_MONTH = np.datetime64("2027-01")
AUTO_ETS = """
import json, sys, time
import numpy as np
from statsforecast.models import AutoETS

series = [np.array(values) for values in json.load(sys.stdin)]
AutoETS(season_length=12).forecast(series[0], 18)
began = time.process_time()
for values in series:
    AutoETS(season_length=12).forecast(values, 18)
print(len(series) / (time.process_time() - began))
"""


def complete_series(path: Path) -> list[np.ndarray]:
    rows = pd.read_csv(path, dtype={"series": str}).sort_values("month", kind="stable")
    return [values.to_numpy(float) for _, values in rows.groupby("series")["quantity"] if values.notna().all()]


def planned_forecasts(training: list[np.ndarray], months: int) -> np.ndarray:
    """The demand plan of a company whose history is these series, all ending last month."""
    lengths = [len(values) for values in training]
    history = {
        "item": np.repeat([f"S{number:06d}" for number in range(len(training))], lengths),
        "date": np.concatenate([THIS_MONTH + np.arange(-length, 0) for length in lengths]).astype(str),
        "quantity": np.concatenate(training),
    }
    with (
        tempfile.TemporaryDirectory() as folder,
        Planner(Path(folder, "p.db"), broker="", today=f"{THIS_MONTH}-01") as planner,
    ):
        planner.plan({"history": pd.DataFrame(history)})
        return planner.table("demand_plan")["quantity"].to_numpy(float).reshape(len(training), -1)[:, :months]


def rmsse(training: list[np.ndarray], actual: np.ndarray, forecasts: np.ndarray) -> float:
    scale = np.array([np.mean(np.diff(values) ** 2) for values in training])
    return float(np.sqrt(((forecasts - actual) ** 2).mean(axis=1)[scale > 0] / scale[scale > 0]).mean())


def series_a_second(series: list[np.ndarray]) -> float:
    months = max(map(len, series))
    micros = np.array(
        [np.pad(as_micros(values), (months - len(values), 0), constant_values=MISSING) for values in series]
    )
    starts = (THIS_MONTH + np.arange(-months, 19)).astype("datetime64[D]")
    began = time.process_time()
    forecast_history(MonthlyDemand(np.arange(len(series)), starts[: months + 1], micros), starts[months:])
    return len(series) / (time.process_time() - began)


def auto_ets_series_a_second(python: str, series: list[np.ndarray]) -> float:
    sent = json.dumps([values.tolist() for values in series])
    return float(
        subprocess.run([python, "-c", AUTO_ETS], input=sent, stdout=subprocess.PIPE, text=True, check=True).stdout
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--statsforecast", metavar="PYTHON")
    parser.add_argument("--sample", type=int, default=60, help="series of each set on which AutoETS is timed")
    options = parser.parse_args()
    for name, months in HELD_OUT.items():
        if not (path := options.folder / f"{name}.csv.gz").exists():
            print(f"{name}: skipped, there is no {path}")
            continue
        series = complete_series(path)
        training, actual = [values[:-months] for values in series], np.array([values[-months:] for values in series])
        forecasts, naive = planned_forecasts(training, months), np.array([values[-1:] for values in training])
        print(f"{name}: {len(series):,} series, last {months} months held out")
        print(f"  RMSSE {rmsse(training, actual, forecasts):.4f} (naive {rmsse(training, actual, naive):.4f})")
        print(f"  total forecast {forecasts.sum() / actual.sum():.1%} of total demand")
        print(f"  {(ours := series_a_second(training)):,.0f} series a CPU second")
        if options.statsforecast:
            theirs = auto_ets_series_a_second(
                options.statsforecast, training[:: max(len(training) // options.sample, 1)]
            )
            print(f"  AutoETS {theirs:.1f} series a CPU second: {ours / theirs:,.0f} times slower")
    random = np.random.default_rng(1)
    mixed = random.poisson(random.lognormal(1, 2, (100_000, 1)), (100_000, 36)).astype(float)
    print(f"100,000 random series of 36 months: {len(mixed) / series_a_second(list(mixed)):.1f} CPU seconds")


if __name__ == "__main__":
    main()
