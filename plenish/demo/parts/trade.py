"""Three years of sales, today's stock and the open orders."""

import math
from datetime import date, timedelta

import numpy as np
import pandas as pd

from plenish.demo.parts import demo_part, table
from plenish.demo.parts.master_data import BRANCH_ITEMS, BRANCHES

_HISTORY_MONTHS = 36
# Monthly sales of the company, the seasonal swing, and the month in which sales peak.
_SALES = {
    "CITY-BIKE": (120, 0.35, 6),
    "TRAIL-BIKE": (60, 0.45, 7),
    "TYRE": (70, 0.2, 6),
    "HELMET": (90, 0.4, 6),
    "LIGHT-SET": (110, 0.6, 11),
    "INNER-TUBE": (320, 0.15, 7),
    "HANGER": (1.2, 0, 1),
    "WHEEL": (6, 0, 1),
}
_SHARES = {"NORTH": 0.6, "SOUTH": 0.4}
_COUNTER_SHARE, _SOLD_AT_THE_COUNTER = 0.15, ("LIGHT-SET", "INNER-TUBE")
# Stock in months of the branch's sales, and at the plant in months of both branches' sales.
_MONTHS_IN_STOCK: dict[str, dict[str, float]] = {
    "CITY-BIKE": {"NORTH": 0.3, "SOUTH": 0.7, "PLANT": 0.2},
    "TRAIL-BIKE": {"NORTH": 0.7, "SOUTH": 0.45, "PLANT": 0.3},
    "TYRE": {"NORTH": 0.9, "SOUTH": 1.2},
    "HELMET": {"NORTH": 1.2, "SOUTH": 7, "PLANT": 1},
    "LIGHT-SET": {"NORTH": 1.1, "SOUTH": 1.3, "PLANT": 0.33},
    "INNER-TUBE": {"NORTH": 0.27, "SOUTH": 0.9, "PLANT": 1.3},
    "HANGER": {"NORTH": 4, "SOUTH": 6, "PLANT": 3},
}
_BICYCLES_TO_ORDER = 90
# Stock at the plant, per bicycle to be built in a month.
_PARTS_IN_STOCK = {
    "FRAME-CITY": 0.25,
    "FRAME-TRAIL": 0.1,
    "WHEEL": 0.5,
    "TUBE": 3.3,
    "PAINT": 0.12,
    "RIM": 1.15,
    "SPOKE": 45,
    "HUB": 1.2,
    "TYRE": 1.3,
    "CALIPER": 2,
    "CABLE": 2.6,
    "DRIVETRAIN": 0.75,
    "FORK": 0.2,
    "SADDLE": 0.48,
}
_SALES_ORDERS = """
order,   item,       location, quantity, due, customer,           kind,   priority
SO-1041, CITY-BIKE,  PLANT,    40,       18,  City bike hire,     other,  1
SO-1042, TRAIL-BIKE, PLANT,    25,       25,  Forest park tours,  other,  2
SO-1043, CITY-BIKE,  NORTH,    6,        5,   University,         normal, 2
SO-1044, HELMET,     NORTH,    30,       9,   Cycling school,     normal, 3
SO-1045, WHEEL,      PLANT,    8,        4,   Repair cooperative, normal, 3
"""
_SUPPLY_ORDERS = """
order,   kind,       item,       location, quantity, due, vendor,  started
PO-2207, purchase,   DRIVETRAIN, PLANT,    120,      12,  GEARCO,
PO-2208, purchase,   FORK,       PLANT,    60,       31,  GEARCO,
PO-2209, purchase,   HUB,        PLANT,    100,      -2,  RIMWORK,
PO-2210, purchase,   PAINT,      PLANT,    50,       3,   METALS,
MO-0311, production, CITY-BIKE,  PLANT,    30,       2,   ,        true
MO-0312, production, WHEEL,      PLANT,    60,       4,   ,
"""


def monthly_rate(item: str, location: str, month: int) -> float:
    """The mean sales of an item at a location in a month of the year."""
    mean, swing, peak = _SALES.get(item, (0, 0, 1))
    at_the_plant = _COUNTER_SHARE * (item in _SOLD_AT_THE_COUNTER)
    share = _SHARES.get(location, at_the_plant) if item in BRANCH_ITEMS else float(location == "PLANT")
    return share * mean * (1 + swing * math.cos((month - peak) * math.pi / 6))


@demo_part
def trade(today: date) -> dict[str, pd.DataFrame]:
    return {
        "history": _history(today),
        "stock": _stock(today.month),
        "sales_orders": pd.concat([_dated(_SALES_ORDERS, today), _rush_order(today)]),
        "supply_orders": _dated(_SUPPLY_ORDERS, today),
    }


def _history(today: date) -> pd.DataFrame:
    random = np.random.default_rng(7)
    months = (np.datetime64(today, "M") - np.arange(_HISTORY_MONTHS, 0, -1)).tolist()
    rows = [
        (item, location, month, int(random.poisson(rate * random.gamma(80, 1 / 80))))
        for item in _SALES
        for location in ("PLANT", *BRANCHES)
        for month in months
        if (rate := monthly_rate(item, location, month.month))
    ]
    rows += [("CARGO-RACK", "PLANT", month, 9 - number // 2) for number, month in enumerate(months[:16])]
    return pd.DataFrame(rows, columns=["item", "location", "date", "quantity"])


def _stock(month: int) -> pd.DataFrame:
    def sold(item: str) -> float:
        return sum(monthly_rate(item, branch, month) for branch in BRANCHES)

    stock = {
        (item, location): math.ceil(months * sold(item) * _SHARES.get(location, 1))
        for item, places in _MONTHS_IN_STOCK.items()
        for location, months in places.items()
    }
    # Parts are bought ahead of the season, and a few large orders take as many in winter as in summer.
    bicycles = _BICYCLES_TO_ORDER + sum(
        monthly_rate(item, branch, month + 1) for item in ("CITY-BIKE", "TRAIL-BIKE") for branch in BRANCHES
    )
    stock |= {(item, "PLANT"): round(each * bicycles) for item, each in _PARTS_IN_STOCK.items()}
    stock["CARGO-RACK", "PLANT"] = 85
    return pd.DataFrame([(*sku, quantity) for sku, quantity in stock.items()], columns=["item", "location", "quantity"])


def _rush_order(today: date) -> pd.DataFrame:
    """Due just when bicycles started today are ready, whatever day of the week it is."""
    order = {"order": "SO-1046", "item": "CITY-BIKE", "location": "PLANT", "quantity": "35", "kind": "other"}
    due = np.busday_offset(today, 3, "forward").item()
    return pd.DataFrame([{**order, "due": due, "customer": "Courier service", "priority": "1"}])


def _dated(text: str, today: date) -> pd.DataFrame:
    orders = table(text)
    return orders.assign(due=[today + timedelta(int(days)) for days in orders["due"]])
