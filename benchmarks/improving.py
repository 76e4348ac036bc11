"""Lateness of an overloaded factory under the priority rule, and after `plan --finite --improve`.

    python -m benchmarks.improving [--seconds 30]

A job shop makes products to order, each from two parts of its own and one that others share. It has 8 machines for
parts and a pool of 3 benches, and is asked for 115% of its hours over 13 weeks. The last row is the factory of
`benchmarks.finite` with half the hours it needs, where every part is made for many products at once.
"""

import argparse
import tempfile
import time
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.companies import TODAY, Tables, factory
from benchmarks.finite import first_day, with_resources
from plenish import Planner

_MACHINES, _BENCHES, _WORKDAYS, _LOAD = 8, 3, 65, 1.15


def job_shop(lines: int, *, priorities: bool = False, seed: int = 1) -> Tables:
    rng, count = np.random.default_rng(seed), lines // 2
    products, parts = ([f"{letter}{n:04d}" for n in range(size)] for letter, size in (("P", count), ("C", 3 * count)))
    shared = rng.choice(parts[2 * count :][: count // 10 + 1], count)
    bom = pd.DataFrame({"parent": products * 3, "component": [*parts[: 2 * count], *shared], "quantity": 1})
    made = bom["component"].unique()
    sales = pd.DataFrame({"order": [f"S{n}" for n in range(lines)], "item": rng.choice(products, lines)})
    sales["quantity"] = rng.lognormal(2.5, 0.8, lines).astype(int) + 1
    sales["due"] = np.busday_offset(TODAY, 8 + rng.integers(0, _WORKDAYS - 8, lines)).astype(str)
    if priorities:
        sales["priority"] = rng.choice([1, 2, 2, 2, 2], lines)

    cut = pd.DataFrame({"item": np.repeat(made, 2), "step": np.tile([1, 2], len(made))})
    cut = cut.assign(resource=[f"M{n}" for n in rng.integers(0, _MACHINES, len(cut))], offset_days=cut["step"] - 1)
    steps = pd.concat([cut, pd.DataFrame({"item": products, "step": 1, "resource": "BENCHES", "offset_days": 0})])
    steps["run_hours"] = rng.lognormal(0, 0.6, len(steps))
    sold = sales.groupby("item")["quantity"].sum()
    units = pd.concat([sold, bom["parent"].map(sold).groupby(bom["component"]).sum()])
    asked = (steps["run_hours"] * steps["item"].map(units)).groupby(steps["resource"]).transform("sum")
    steps["run_hours"] *= _LOAD * 8 * _WORKDAYS * np.where(steps["resource"] == "BENCHES", _BENCHES, 1) / asked
    names = [*(f"M{n}" for n in range(_MACHINES)), *(f"B{n}" for n in range(_BENCHES))]
    pools = [None] * _MACHINES + ["BENCHES"] * _BENCHES
    return {
        "locations": pd.DataFrame({"location": ["PLANT"]}),
        "items": pd.DataFrame({"item": [*products, *made]}),
        "skus": pd.DataFrame({"item": [*products, *made], "source": "make", "lead_time_days": 2}),
        "bom": bom,
        "resources": pd.DataFrame({"resource": names, "hours_per_day": 8, "pool": pools}),
        "routings": steps,
        "sales_orders": sales,
    }


def measure(tables: Tables, today: date, seconds: float) -> str:
    with (
        tempfile.TemporaryDirectory() as folder,
        Planner(Path(folder, "plenish.db"), broker="", today=today) as planner,
    ):
        planner.plan(tables, finite=True)
        begun = time.process_time()
        summary = planner.plan(finite=True, improve=seconds)
        spent, found = time.process_time() - begun, summary.improvement
        assert found and not planner.check().findings and (planner.capacity(by="day").variance >= 0).all()
    return (
        f"{summary.counts['planned_orders']:,} | {found.weighted_days_before:,} | {found.weighted_days_after:,} | "
        f"{1 - found.weighted_days_after / max(found.weighted_days_before, 1):.0%} | "
        f"{found.late_lines_before:,} | {found.late_lines_after:,} | "
        f"{found.longest_wait_before} | {found.longest_wait_after} | {spent:.0f} s"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seconds", type=float, default=30)
    seconds, shared = parser.parse_args().seconds, factory(300)
    figures = "weighted days late | improved | saved | late lines | improved | longest wait | improved"
    print(f"| factory | orders | {figures} | CPU |")
    for name, tables, today in (
        ("job shop, 60 sales lines", job_shop(60), TODAY),
        ("job shop, 300 lines", job_shop(300), TODAY),
        ("the same, a fifth with priority 1", job_shop(300, priorities=True), TODAY),
        ("job shop, 2,000 lines", job_shop(2000), TODAY),
        ("factory, 300 items", with_resources(shared, 0.5), first_day(shared)),
    ):
        print(f"| {name} | {measure(tables, today, seconds)} |", flush=True)


if __name__ == "__main__":
    main()
