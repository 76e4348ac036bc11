"""The firm order that follows from an initial, a final or a season buy."""

from datetime import date

import numpy as np

from domain.errors import PlenishError
from domain.fields import Month
from domain.views.buying import BuyAdvice
from domain.wording import some_of
from engine.aggregate_planning.usage import origin_rows
from engine.mrp.planning import order_kinds
from workers.loading.naming import checked, rows_of_item
from workers.studies.next_step import NextStep, firm_order, sku_change
from workers.studies.outlook import Outlook


def buy_once(outlook: Outlook, advice: BuyAdvice, season: date | str | None = None) -> NextStep:
    """It comes as soon as it can, or for its season. After a final buy the plan orders no more."""
    network, times = outlook.network, outlook.times
    rows = np.unique(origin_rows(network)[rows_of_item(network, advice.item, advice.location)])
    if len(rows) > 1:
        places = some_of(network.skus["location"][rows])
        raise PlenishError(f"{advice.item} is bought at {places}. Name the location that is to get the order.")
    row, changes = int(rows[0]), []
    kind, due = order_kinds(network, row), times.arrival(row)
    if season:
        months = network.settings.months
        begins = months.starts(np.array([checked("season", Month, season)], "datetime64[M]"))[0]
        due = times.arrival(row, times.latest_release(row, times.days(begins)))
    if advice.quantity:
        sku, vendor = (advice.item, network.skus["location"][row]), advice.vendor if kind == "purchase" else None
        changes.append(firm_order(*sku, kind, float(advice.quantity), times.dates(due).item(), vendor=vendor))
    if advice.kind == "final":
        changes.append(sku_change(network, row, policy="none"))
    return NextStep(f"The {advice.kind} buy of {advice.item}", changes, "PO" if kind == "purchase" else "MO")
