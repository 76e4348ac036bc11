"""Does safety stock keep its fill target? Replays real and synthetic demand.

    python benchmarks/fill_rate.py DATA             # `replay` for three targets, beside the textbook rule
    python benchmarks/fill_rate.py DATA --nightly   # 24 real nightly plans a set, scored from outside

DATA is a folder with carparts.csv.gz (Hyndman, Koehler, Ord and Snyder 2008) and m3_monthly_micro.csv.gz (Makridakis
and Hibon 2000), each with the columns series, month and quantity. The exit status is 1 if a limit is missed.
"""

import argparse
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from plenish import Planner

TARGET, TOLERANCE, MONTHS, UNSCORED = 0.95, 0.015, 24, 3
MONTHLY = {"lead_time_days": 30, "review_days": 30}
LAST_DAY = np.datetime64("2026-12-31")


@dataclass(frozen=True)
class Case:
    name: str
    demand: np.ndarray
    """By series, and by month or day."""
    most_stock: float | None = None
    """In months of demand. A case with this limit must also be within the tolerance of the target."""
    unit: str = "M"
    skus: dict[str, object] = field(default_factory=lambda: MONTHLY)

    @property
    def dates(self) -> np.ndarray:
        periods = self.demand.shape[1]
        return (LAST_DAY.astype(f"datetime64[{self.unit}]") + 1 - periods + np.arange(periods)).astype("datetime64[D]")

    def tables(self) -> dict[str, pd.DataFrame]:
        series, period = np.nonzero(self.demand >= (self.unit == "D"))
        items = np.char.add("S", np.arange(len(self.demand)).astype(str))
        history = {"item": items[series], "date": self.dates[period], "quantity": self.demand[series, period]}
        skus = {"item": items, "policy": "order_point", "lot_rule": "lot_for_lot", **self.skus}
        return {"history": pd.DataFrame(history), "skus": pd.DataFrame(skus)}


def cases(data: Path) -> Iterator[Case]:
    def series(name: str, length: int) -> np.ndarray:
        table = pd.read_csv(data / f"{name}.csv.gz", dtype={"series": str}).dropna()
        return np.array([values for _, values in table.groupby("series")["quantity"] if len(values) == length])

    yield Case("car parts", series("carparts", 51), 13.3)
    yield Case("M3 micro, 69 months", series("m3_monthly_micro", 69), 0.42)
    yield Case("M3 micro, 126 months", series("m3_monthly_micro", 126))

    random = np.random.default_rng(2026)
    chance, size = random.uniform(0.03, 0.12, (1000, 1)), random.uniform(10, 80, (1000, 1))
    spares = (random.random((1000, 60)) < chance) * np.ceil(size * random.lognormal(0, 0.6, (1000, 60)))
    yield Case("lumpy spares", spares)

    working = np.is_busday(LAST_DAY - np.arange(1461)[::-1])
    orders = random.poisson(np.exp(random.uniform(-4, 0.7, (200, 1))) * working)
    daily = orders + random.negative_binomial(orders + 1e-9, 1 / random.uniform(1, 6, (200, 1)))
    yield Case("daily, lead time 7", daily, unit="D", skus={"lead_time_days": 7})
    yield Case("daily, lead time 60", daily, unit="D", skus={"lead_time_days": 60})
    lots = {"lead_time_days": 21, "lot_rule": "period", "lot_days": 30}
    yield Case("daily, lead time 21, monthly lots", daily, unit="D", skus=lots)


def replayed(case: Case, database: Path) -> pd.DataFrame:
    with Planner(database, broker="", today=(LAST_DAY + 1).item()) as planner:
        planner.load(case.tables())
        rules = planner.replay(months=MONTHS, skus=len(case.demand)).rules
    return rules[rules["rule"] != "current"][["rule", "target", "fill_rate", "stock_months"]]


def planned_nightly(case: Case, database: Path) -> pd.DataFrame:
    """Shares no code with `replay`: it reads the table policies after each plan, and keeps the stock itself."""
    tables, loaded = case.tables(), np.datetime64("1900-01-01")
    history, items = tables.pop("history"), tables["skus"]["item"]
    tables["settings"] = pd.DataFrame({"name": ["horizon_days", "fill_rate"], "value": ["1", str(TARGET)]})
    filled, held, net, coming = [], [], None, 0
    for today, demand in zip(case.dates[-MONTHS:], case.demand.T[-MONTHS:], strict=True):
        with Planner(database, broker="", today=today.item()) as planner:
            planner.plan({**tables, "history": history[(history["date"] >= loaded) & (history["date"] < today)]})
            policies = planner.table("policies").set_index("item").loc[items]
        point, level = (policies[name].to_numpy(float) for name in ("order_point", "order_level"))
        net = level if net is None else net + coming
        coming = np.where(net <= point, level - net, 0)
        filled.append(np.minimum(demand, net.clip(0)).sum())
        net = net - demand
        held.append(net.clip(0).sum())
        tables, loaded = {}, today
    asked = case.demand[:, UNSCORED - MONTHS :].sum()
    scores = {"fill_rate": sum(filled[UNSCORED:]) / asked, "stock_months": sum(held[UNSCORED:]) / asked}
    return pd.DataFrame([{"rule": "auto", "target": TARGET, **scores}])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("--nightly", action="store_true", help="score real nightly plans; monthly cases only")
    parser.add_argument("--only", default="", help="only the cases whose name contains this")
    options, missed = parser.parse_args(), False
    for case in cases(options.data):
        if options.only not in case.name or (options.nightly and case.unit != "M"):
            continue
        with tempfile.TemporaryDirectory() as folder:
            scores = (planned_nightly if options.nightly else replayed)(case, Path(folder, "plenish.db"))
        print(f"\n{case.name}: {len(case.demand):,} series\n{scores.round(4).to_string(index=False)}", flush=True)
        ours = scores[(scores["rule"] == "auto") & (scores["target"] == TARGET)].iloc[0]
        if case.most_stock and (abs(ours.fill_rate - TARGET) > TOLERANCE or ours.stock_months > case.most_stock):
            print(f"MISSED: a fill within {TOLERANCE} of {TARGET} with at most {case.most_stock} months of stock")
            missed = True
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
