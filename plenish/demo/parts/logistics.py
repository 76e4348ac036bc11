"""Networks to compare, the plant's dock and pickers, rebuilt forks, and the company's partners."""

from datetime import date, timedelta

import numpy as np
import pandas as pd

from plenish.demo.parts import demo_part, table

_TABLES = {
    "network_designs": """
design,      location, role
as now,      PLANT,    master
as now,      NORTH,    site
as now,      SOUTH,    site
close south, PLANT,    master
close south, NORTH,    site
plant only,  PLANT,    master
""",
    "service_points": """
point,         location, activity,  service_minutes, hours_per_day, peak_factor, service_level, servers
Plant dock,    PLANT,    receiving, 75,              4,             2,           0.9,           1
North pickers, NORTH,    picking,   12,              8,             3,           0.8,           3
""",
    "items": """
item,         description,                unit, unit_cost, family, barcode
FORK-REBUILT, Suspension fork (rebuilt),  ea,   41,        spares, 2000000000015
FORK-CORE,    Suspension fork (returned), ea,   15,        spares, 2000000000022
FORK-SEAL,    Fork seal,                  ea,   3.2,       spares, 2000000000039
FORK-DAMPER,  Fork damper,                ea,   24,        spares, 2000000000046
""",
    "bom": "parent, component, quantity\nFORK-REBUILT, FORK-CORE, 1",
    "skus": """
item,         location, policy, lead_time_days, vendor
FORK-REBUILT, PLANT,    none,   5,
FORK-CORE,    PLANT,    none,   0,
FORK-SEAL,    PLANT,    none,   7,              GEARCO
FORK-DAMPER,  PLANT,    none,   7,              GEARCO
""",
    "stock": "item, location, quantity\nFORK-CORE, PLANT, 14",
    "rebuilds": "item, location, core, lot_size, monthly_demand\nFORK-REBUILT, PLANT, FORK-CORE, 12, 6",
    "salvage_rates": """
item,         component,   quantity, as_is, rework, safety_stock
FORK-REBUILT, FORK-SEAL,   2,        0,     0,      0
FORK-REBUILT, FORK-DAMPER, 1,        0.35,  0.25,   2
""",
    "consignments": """
item,      location, vendor, vendor_fraction
LIGHT-SET, NORTH,    KITBAG, 0.35
LIGHT-SET, SOUTH,    KITBAG, 0.35
""",
    "make_or_buy": """
item,       location, fixed_cost, buy_price
WHEEL,      PLANT,    14000,      61
FRAME-CITY, PLANT,    26000,      104
""",
}
_CUSTOMER_STOCK = """
customer,           item,       location, on_hand, order_point, order_level
City bike hire,     INNER-TUBE, NORTH,    14,      20,          60
City bike hire,     TYRE,       NORTH,    11,      6,           16
Repair cooperative, INNER-TUBE, SOUTH,    5,       10,          30
"""
# The chances of a late, a damaged and a wrongly billed shipment, and the marks for equipment and service.
_CARRIERS = {
    "Kestrel Freight": (0.05, 0.02, 0.1, 85, 70),
    "Longmoor Haulage": (0.22, 0.02, 0.03, 70, 90),
    "Parcel Relay": (0.1, 0.12, 0.05, 80, 65),
}


@demo_part
def logistics(today: date) -> dict[str, pd.DataFrame]:
    dated = {
        "customer_stock": table(_CUSTOMER_STOCK).assign(reported=today),
        "carrier_shipments": _carrier_shipments(today),
    }
    return {name: table(text) for name, text in _TABLES.items()} | dated


def _carrier_shipments(today: date) -> pd.DataFrame:
    random, rows = np.random.default_rng(13), list[tuple]()
    for weeks_ago in range(26, 0, -1):
        for carrier, (*chances, equipment, service) in _CARRIERS.items():
            promised, (late, damaged, misbilled) = today - timedelta(weeks=weeks_ago), random.random(3) < chances
            dates = (promised, promised + timedelta(int(late)))
            rows.append((carrier, f"SH-{4000 + len(rows)}", *dates, damaged, misbilled, equipment, service))
    columns = ["carrier", "shipment", "promised", "delivered", "damaged", "billing_error", "equipment", "service"]
    return pd.DataFrame(rows, columns=columns)
