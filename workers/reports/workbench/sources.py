"""The sources of one SKU: their terms, and how much each has been given."""

from datetime import date, timedelta
from typing import Any

import numpy as np

from domain.calendar import DAYS_A_YEAR
from domain.columns import Columns, find, pick, take
from domain.quantity import SCALE, from_micros
from engine.network.bills import ALWAYS_FROM, ALWAYS_TO
from engine.supply.open_orders import open_sources
from persistence.database import Connection
from persistence.facts.deliveries import load_received
from workers.loading.plan import load_plan
from workers.reports.explaining.sourcing import source_names

_QUANTITIES = ("min_qty", "multiple", "units_per_day", "weekly_limit")


def sources_of_sku(connection: Connection, row: int, today: date) -> list[dict[str, Any]]:
    """The preferred one first; none if it has only the source of its own fields. Shares count as the plan counts."""
    plan, rows = load_plan(connection), np.array([row])
    network = plan.network
    own = take(network.sources.by_any_name | {"option": network.source_options}, network.sources["sku"] == row)
    if not len(own["sku"]):
        return []
    own = take(own, np.lexsort((own["rank"], own["priority"])))

    def by_source(options: np.ndarray, lines: Columns) -> np.ndarray:
        totals = np.zeros(len(own["sku"]) + 1, np.int64)
        np.add.at(totals, find(options, own["option"]), lines["quantity"])
        return totals[:-1]

    received = load_received(connection, network.skus["id"][rows], today - timedelta(DAYS_A_YEAR))
    opened, planned = plan.source.inputs(rows).facts.supply_orders.by_any_name, plan.orders(rows)
    given = {
        "received": by_source(open_sources(network, received), received),
        "open": by_source(open_sources(network, opened), opened),
        "planned": by_source(planned["option"], planned),
    }
    total, names, is_named = np.sum(list(given.values()), axis=0), source_names(own), own["name"].astype(bool)
    order_days, options = network.master.vendors["order_days"], network.options[own["option"]]
    return [
        {
            "source": names[at],
            "kind": own["source"][at],
            "from": pick(network.master.vendors["vendor"], options["vendor"])[at]
            or pick(network.master.locations["location"], options["origin"])[at],
            "priority": int(own["priority"][at]) if is_named[at] else None,
            "valid_from": None if own["valid_from"][at] == ALWAYS_FROM else own["valid_from"][at].item(),
            "valid_to": None if own["valid_to"][at] == ALWAYS_TO else own["valid_to"][at].item(),
            "order_days": pick(order_days, options["vendor"])[at],
            "lead_time_days": int(own["lead_time_days"][at]),
            "price": float(own["price"][at]),
            "yield": None if own["yield"][at] == SCALE else from_micros(own["yield"][at]),
            **{name: from_micros(own[name][at]) if own[name][at] > 0 else None for name in _QUANTITIES},
            **{name: from_micros(quantities[at]) for name, quantities in given.items()},
            "share": own["share"][at] / own["share"][own["priority"] == own["priority"][at]].sum()
            if own["share"][at]
            else None,
            "actual_share": total[at] / total.sum() if total.any() else None,
        }
        for at in range(len(total))
    ]
