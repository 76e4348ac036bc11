"""Histories by day and by week."""

import numpy as np
import pandas as pd

from tests.support.tables import TODAY, lines

EVERY_DAY = "location,workdays MAIN,Mon-Sun"


def sales(step=1, end=TODAY, location="MAIN", **series):
    """One figure for every `step` days, up to the day before `end`. A zero gets no row."""
    parts = []
    for item, sold in series.items():
        dates = np.datetime64(end) + step * np.arange(-len(sold), 0)
        parts.append(pd.DataFrame({"item": item, "location": location, "date": dates, "quantity": sold}))
    return {"history": pd.concat(parts).query("quantity != 0")}


def firm(table, **options):
    """The rows of a table by SKU and period, as the items S0, S1 and so on."""
    return sales(**options, **{f"S{number}": sold for number, sold in enumerate(table)})


def weeks(planner, item, column="quantity", **wanted):
    return [float(value) for value in lines(planner, "demand_weeks", column, item=item, **wanted)]


def bought_today(planner, item):
    return sum(map(float, lines(planner, "planned_orders", "quantity", item=item, release=str(planner.today))))
