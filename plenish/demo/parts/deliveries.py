"""A year of past deliveries, by which one vendor is punctual and another is not."""

from datetime import date, timedelta

import numpy as np
import pandas as pd

from plenish.demo.parts import demo_part

# By vendor: the chance of a delay, its mean days, and the lead time and usual order of some of its items.
_HABITS = {
    "METALS": (0.08, 2, {"TUBE": (14, 360), "PAINT": (10, 50)}),
    "RIMWORK": (0.3, 4, {"RIM": (14, 200), "HUB": (21, 200), "TYRE": (14, 225)}),
    "GEARCO": (0.45, 9, {"DRIVETRAIN": (35, 90), "FORK": (42, 60), "CALIPER": (28, 350)}),
    "KITBAG": (0.12, 2, {"HELMET": (10, 90), "LIGHT-SET": (10, 108), "SADDLE": (10, 180)}),
}


@demo_part
def deliveries(today: date) -> dict[str, pd.DataFrame]:
    random = np.random.default_rng(11)
    rows: list[tuple] = []
    for months_ago in range(14, 2, -1):
        for vendor, (chance, mean_delay, items) in _HABITS.items():
            order, ordered = f"PO-{1800 + len(rows)}", today - timedelta(30 * months_ago)
            for line, (item, (lead_time, quantity)) in enumerate(items.items(), 1):
                delay = min(random.geometric(1 / mean_delay), 30) if random.random() < chance else -random.integers(2)
                due = ordered + timedelta(lead_time)
                rows.append((order, str(line), vendor, item, quantity, ordered, due, due + timedelta(int(delay))))
    columns = ["order", "line", "vendor", "item", "quantity", "ordered", "due", "received"]
    return {"past_deliveries": pd.DataFrame(rows, columns=columns)}
