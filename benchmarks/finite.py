"""Time and lateness of `plan --finite`, from files to a stored plan.

    python -m benchmarks.finite [--items 10000]

The factory gets one resource for every 50 made items of a level, with 120% and then 100% of its mean load as
capacity. It is planned from 27 weeks before the first demand, with a horizon that covers the last.
"""

import argparse
import tempfile
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.companies import Tables, factory, write_company
from benchmarks.units import bare_insert, run_plenish
from plenish import Planner

_ITEMS_A_RESOURCE = 50
_HEAD_START = timedelta(weeks=27)
_RUN_HOURS = 0.01


def with_resources(tables: Tables, share_of_load: float) -> Tables:
    bom, sales = tables["bom"].reset_index(drop=True), tables["sales_orders"]
    weekly = use = sales.groupby("item").quantity.sum() / sales.due.nunique()
    level, depth = pd.Series(0, weekly.index), 0
    while len(use := (bom.quantity * bom.parent.map(use)).dropna().groupby(bom.component).sum()):
        depth += 1
        weekly, level = weekly.add(use, fill_value=0), pd.Series(depth, use.index).combine_first(level)
    made = pd.DataFrame({"weekly": weekly, "level": level.astype(int)}).loc[np.unique(bom.parent)]
    group = made.groupby("level").cumcount() // _ITEMS_A_RESOURCE
    made["resource"] = "R" + made.level.astype(str) + "-" + group.astype(str)
    hours = made.groupby("resource").weekly.sum() * _RUN_HOURS / 7 * share_of_load
    horizon = date.fromisoformat(sales.due.max()) - first_day(tables)
    return tables | {
        "resources": pd.DataFrame({"resource": hours.index, "location": "PLANT", "hours_per_day": hours.to_numpy()}),
        "routings": pd.DataFrame({"item": made.index, "step": 1, "resource": made.resource, "run_hours": _RUN_HOURS}),
        "settings": pd.DataFrame({"name": ["horizon_days"], "value": [horizon.days]}),
    }


def first_day(tables: Tables) -> date:
    return date.fromisoformat(tables["sales_orders"].due.min()) - _HEAD_START


def measure(tables: Tables, share_of_load: float, folder: Path, unit: float) -> str:
    today, database = first_day(tables), folder / "plenish.db"
    files = write_company(with_resources(tables, share_of_load), folder / "tables")
    spent = run_plenish("plan", files, "--finite", "--db", database, "--today", today)
    with Planner(database, broker="", today=today) as planner:
        late, days = planner.table("expected_dates").days_late, planner.capacity(by="day")
    return (
        f"capacity {share_of_load:.0%} of mean load: {spent.seconds:.1f} s, {spent.cpu_seconds:.1f} s CPU, "
        f"{spent.seconds / unit:.2f} bare inserts; {(late > 0).sum():,} of {len(late):,} sales lines late, "
        f"by {late.sum():,} days in all and {late.max()} at most; {late.isna().sum()} never; "
        f"{(days.variance < 0).sum()} days overloaded"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--items", type=int, default=10_000)
    tables, unit = factory(parser.parse_args().items), bare_insert()
    print(f"bare insert: {unit.seconds:.1f} s, {unit.cpu_seconds:.1f} s CPU")
    with tempfile.TemporaryDirectory() as folder:
        measure(factory(100), 1.0, Path(folder, "compiling"), unit.seconds)
        for share in (1.2, 1.0):
            print(measure(tables, share, Path(folder, str(share)), unit.seconds))


if __name__ == "__main__":
    main()
