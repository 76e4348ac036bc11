"""Sources short sales order lines from other locations."""

from datetime import date

import numpy as np

from domain.columns import Columns, is_missing, row_count, take
from domain.errors import PlenishError
from domain.suggestions import did_you_mean
from engine.distribution.short_orders import nearest_sources, shortfalls
from engine.supply.lead_times import LeadTimes
from persistence.database import Database
from persistence.facts.stock_and_sales import load_sales_lines
from workers.actions.releasing.orders import open_orders
from workers.loading.network import load_network
from workers.loading.plan_inputs import load_counted_supply
from workers.loading.positions import by_item, load_positions, same_items


def source_short_lines(
    database: Database, today: date, order: str | None, line: str | None, *, release: bool
) -> Columns:
    """The columns of `ShortLine`, for one order or for every line that is due before its usual supply could come.

    With `release`, a transfer is opened for each line that has a source.
    """
    if line is not None and order is None:
        raise PlenishError("line: name the order that it belongs to.")
    with database.write() if release else database.read() as connection:
        network, lines = load_network(connection), load_sales_lines(connection, None, named=True)
        skus = network.skus
        lines = take(lines, network.rows_of(lines["sku_id"]) >= 0)
        rows = network.rows_of(lines["sku_id"])
        if order is None:
            usual = LeadTimes(network, today).soonest(network.options[rows])["due"]
            lines["chosen"] = (lines["due"] < usual) | (lines["due"] <= np.datetime64(today))
        else:
            lines["chosen"] = _lines_named(lines, order, line)
        stocked = by_item(network, same_items(network, rows[lines["chosen"]]))
        positions = load_positions(connection, network, today, stocked)
        supply = load_counted_supply(connection, network, today, skus["id"][stocked])
        lines = shortfalls(network, take(lines, np.isin(rows, stocked)), positions, supply, today)
        lines = take(lines, lines["chosen"] & (lines["short"] > 0))
        lines |= nearest_sources(network, lines, positions, today)
        lines |= {"item": skus["item"][lines["row"]], "location": skus["location"][lines["row"]]}
        lines["transfer"] = np.full(row_count(lines), None)
        if release and (sourced := ~is_missing(lines["from_location"])).any():
            moves = {
                **{name: lines[name] for name in ("sku_id", "from_location", "release")},
                "kind": np.full(row_count(lines), "transfer", object),
                "quantity": lines["short"],
                "due": lines["arrival"],
                "vendor": np.full(row_count(lines), None),
            }
            lines["transfer"][sourced] = open_orders(connection, network, today, take(moves, sourced))["order"]
    return lines


def _lines_named(lines: Columns, order: str, line: str | None) -> np.ndarray:
    if not (named := lines["order"] == order).any():
        raise PlenishError(f"There is no open sales order '{order}'.{did_you_mean(order, lines['order'])}")
    if line is not None and not (named := named & (lines["line"] == line)).any():
        raise PlenishError(f"The sales order {order} has no open line '{line}'.")
    return named
