"""Brook Dairy: milk, yogurt and butter from one plant, sold every day at two depots."""

import math
from datetime import date, timedelta

import numpy as np
import pandas as pd

from plenish.demo.parts import table

_ITEMS = """
item,       description,             unit, decimals, unit_cost, price, family,    shelf_life_days, min_life_days
RAW-MILK,   Raw milk,                l,    0,        0.45,      ,      materials, 3,
CULTURE,    Yogurt culture (sachet), ea,   ,         6,         ,      materials, 120,
FRUIT,      Strawberry preparation,  kg,   0,        3.2,       ,      materials, 45,
BOTTLE,     Bottle,                  ea,   ,         0.08,      ,      packaging, ,
BOTTLE-PET, Bottle of another make,  ea,   ,         0.1,       ,      packaging, ,
CUP,        Cup with lid,            ea,   ,         0.04,      ,      packaging, ,
CREAM,      Cream,                   l,    0,        2.4,       ,      materials, 8,
MILK,       Fresh milk 1 l,          ea,   ,         0.7,       1.3,   milk,      10,              4
KEFIR,      Kefir 1 l,               ea,   ,         0.9,       2.1,   milk,      14,              4
YOGURT-150, Strawberry yogurt 150 g, ea,   ,         0.25,      0.65,  yogurt,    24,              6
YOGURT-180, Strawberry yogurt 180 g, ea,   ,         0.29,      0.75,  yogurt,    24,              6
BUTTER,     Butter 250 g,            ea,   ,         1.6,       2.7,   butter,    50,              10
"""
_LANES = """
from_location, location, lead_time_days, distance
DAIRY,         TOWN,     1,              20
DAIRY,         COAST,    1,              70
TOWN,          COAST,    1,              60
"""
_BOM = """
parent,     component, quantity, per
MILK,       RAW-MILK,  106,      100
MILK,       BOTTLE,    1,
KEFIR,      RAW-MILK,  1,
KEFIR,      CULTURE,   1,        50
KEFIR,      BOTTLE,    1,
YOGURT-150, RAW-MILK,  13,       100
YOGURT-150, FRUIT,     2,        100
YOGURT-150, CULTURE,   1,        500
YOGURT-150, CUP,       1,
YOGURT-180, RAW-MILK,  16,       100
YOGURT-180, FRUIT,     3,        100
YOGURT-180, CULTURE,   1,        500
YOGURT-180, CUP,       1,
BUTTER,     CREAM,     55,       100
"""
_VENDORS = """
vendor, name,                  order_cost, email
FARMS,  Valley Farms,          10,         milk@farms.example
CULTRA, Cultra Ingredients,    40,         orders@cultra.example
PACKCO, Lakeside Packaging,    60,         orders@packco.example
"""
_VENDOR_ITEMS = """
vendor, item,       price, lead_time_days, multiple
FARMS,  RAW-MILK,   0.45,  1,              50
FARMS,  CREAM,      2.9,   1,              10
CULTRA, CULTURE,    6,     10,             10
CULTRA, FRUIT,      3.2,   7,              25
PACKCO, BOTTLE,     0.08,  10,             2000
PACKCO, BOTTLE-PET, 0.1,   10,             2000
PACKCO, CUP,        0.04,  14,             5000
"""
_PLANT_SKUS = """
item,       lead_time_days, safety_stock, lot_rule, lot_days, multiple, order_cost
MILK,       1,              ,             ,         ,         50,
KEFIR,      2,              ,             eoq,      ,         50,       25
YOGURT-150, 2,              ,             period,   7,        500,
YOGURT-180, 2,              ,             period,   7,        500,
BUTTER,     1,              ,             period,   7,        20,
RAW-MILK,   ,               ,             ,         ,         ,
CREAM,      ,               0,            ,         ,         ,
CULTURE,    ,               10,           eoq,      ,         ,
FRUIT,      ,               50,           eoq,      ,         ,
BOTTLE,     ,               4000,         period,   14,       ,
BOTTLE-PET, ,               0,            ,         ,         ,
CUP,        ,               5000,         period,   28,       ,
"""
# The last two columns are days from today.
_STOCK = """
item,       location, lot,    quantity, expires, blocked_until
RAW-MILK,   DAIRY,    R-101,  1600,     2,
RAW-MILK,   DAIRY,    R-102,  900,      3,       1
CULTURE,    DAIRY,    C-17,   45,       60,
FRUIT,      DAIRY,    F-40,   150,      25,
FRUIT,      DAIRY,    F-41,   50,       32,      never
BOTTLE,     DAIRY,    ,       9000,     ,
BOTTLE-PET, DAIRY,    ,       6000,     ,
CUP,        DAIRY,    ,       16000,    ,
CREAM,      DAIRY,    M-208,  120,      6,
MILK,       DAIRY,    M-210,  1100,     9,
MILK,       TOWN,     M-208,  500,      7,
MILK,       TOWN,     M-209,  700,      8,
MILK,       COAST,    M-209,  600,      8,
KEFIR,      DAIRY,    K-31,   60,       12,
KEFIR,      TOWN,     K-30,   50,       9,
KEFIR,      COAST,    K-30,   12,       9,
YOGURT-150, DAIRY,    Y-77,   2400,     20,
YOGURT-150, TOWN,     Y-76,   1100,     15,
YOGURT-150, COAST,    Y-76,   500,      15,
BUTTER,     DAIRY,    B-12,   240,      45,
BUTTER,     TOWN,     B-11,   180,      38,
BUTTER,     COAST,    B-09,   700,      20,
"""
_DEPOTS = {"TOWN": 0.7, "COAST": 0.3}
_DAILY_SALES = {"MILK": 800, "KEFIR": 18, "YOGURT-150": 500, "BUTTER": 90}
_CRATES = {"MILK": 10, "KEFIR": 6, "YOGURT-150": 20, "YOGURT-180": 20, "BUTTER": 10}
_BY_WEEKDAY = (0.9, 0.85, 0.9, 1.0, 1.25, 1.4, 0.7)
_HISTORY_DAYS = 730
_PROMOTIONS, _PROMOTION_DAYS, _UPLIFT = (-189, -98, 21), 7, 1.8
"""Butter is promoted from these days on. The plan has to learn the uplift from the past ones."""
_EMPTY_SHELF = (-40, -37)


def sales_on(day: date, first_day: date, random: np.random.Generator) -> dict[tuple[str, str], int]:
    """What customers ask for, by item and depot, in a company whose demo begins on `first_day`."""
    number, summer = (day - first_day).days, math.cos((day.timetuple().tm_yday - 200) * 2 * math.pi / 365)
    is_promoted = any(0 <= number - start < _PROMOTION_DAYS for start in _PROMOTIONS)
    sales = {}
    for item, mean in _DAILY_SALES.items():
        for depot, share in _DEPOTS.items():
            rate = mean * share * _BY_WEEKDAY[day.weekday()] * (1 + summer * (0.3 if depot == "COAST" else -0.05))
            rate *= _UPLIFT if item == "BUTTER" and is_promoted else 1
            sales[item, depot] = int(random.poisson(rate * random.gamma(40, 1 / 40)))
    return sales


def dairy_tables(today: date) -> dict[str, pd.DataFrame]:
    def after(days: int) -> date:
        return today + timedelta(days)

    stock = table(_STOCK)
    stock["blocked"] = stock["blocked_until"] != ""
    for name in ("expires", "blocked_until"):
        stock[name] = [after(int(days)) if days.isdigit() else None for days in stock[name]]
    at_depots = [(item, depot, "DAIRY", crate) for item, crate in _CRATES.items() for depot in _DEPOTS]
    promotions = [
        (f"Baking week {number}", "BUTTER", after(start), after(start + _PROMOTION_DAYS - 1))
        for number, start in enumerate(_PROMOTIONS, 1)
    ]
    return {
        "settings": table(
            "name, value\ncompany_name, Brook Dairy\nhorizon_days, 90\nfill_rate, 0.98\nbackorder_share, 0"
        ),
        "items": table(_ITEMS),
        "locations": table("location, description\nDAIRY, Dairy\nTOWN, Town depot\nCOAST, Coast depot").assign(
            workdays="Mon-Sun"
        ),
        "lanes": table(_LANES),
        "bom": table(_BOM),
        "vendors": table(_VENDORS),
        "vendor_items": table(_VENDOR_ITEMS),
        "skus": pd.concat(
            [
                table(_PLANT_SKUS).assign(location="DAIRY"),
                pd.DataFrame(at_depots, columns=["item", "location", "from_location", "multiple"]),
            ]
        ),
        "successors": pd.DataFrame([{"item": "YOGURT-150", "start": today, "successor": "YOGURT-180"}]),
        "substitutes": table("item, substitute\nBOTTLE, BOTTLE-PET"),
        "outputs": table("parent, item, quantity, per\nMILK, CREAM, 5, 100"),
        "stock": stock,
        "history": _history(today),
        "stockouts": pd.DataFrame(
            [("MILK", "COAST", *map(after, _EMPTY_SHELF))], columns=["item", "location", "start", "end"]
        ),
        "promotions": pd.DataFrame(promotions, columns=["promotion", "item", "start", "end"]),
    }


def _history(today: date) -> pd.DataFrame:
    random = np.random.default_rng(11)
    rows = [
        (item, depot, day, quantity)
        for number in range(-_HISTORY_DAYS, 0)
        for day in [today + timedelta(number)]
        for (item, depot), quantity in sales_on(day, today, random).items()
        if not ((item, depot) == ("MILK", "COAST") and _EMPTY_SHELF[0] <= number <= _EMPTY_SHELF[1])
    ]
    return pd.DataFrame(rows, columns=["item", "location", "date", "quantity"])
