"""Gathers what is known of past demand, for all SKUs, for some, or for a sample."""

import zlib
from datetime import date

import numpy as np

from domain.columns import Columns, group_starts, is_missing, members, positions, stack, take
from domain.company import MonthlyDemand
from domain.settings.forecasting import ForecastSettings
from domain.weeks import monday_of
from engine.forecasting import forecast_months
from engine.forecasting.company import History
from engine.forecasting.months import history_span
from engine.forecasting.record import DemandRecord, added_up, by_due_date, empty_shelves, with_stand_ins
from engine.forecasting.refresh import chosen_methods
from engine.network import Network
from engine.network.successors import final_successors, handed_on, with_predecessors
from engine.network.ties import PASS
from persistence.database import Connection
from persistence.facts import demand
from persistence.facts.company import load_history as load_entries
from persistence.planned.forecasts import load_history_extents
from workers.planning.once_a_cycle import once_a_cycle

SAMPLE_SKUS = 1500
_LEDGER_DAYS = 730


def load_history(connection: Connection, network: Network, today: date, rows: np.ndarray | None = None) -> History:
    """Of all SKUs or of `rows`, before the current week or month, whichever began later."""
    month = forecast_months(today, network.settings)[0]
    kept = ForecastSettings.of(network.master.settings).history_months
    span = history_span(history_extents(connection, month), today, network.settings.months, kept)
    end = max(month, monday_of(np.datetime64(today)))
    if (network.ties["kind"] == PASS).any():
        return History(_load_inherited(connection, network, today, end, rows), today, span)
    return History(_load_record(connection, network, end, rows), today, span)


def load_monthly_history(
    connection: Connection, network: Network, today: date, rows: np.ndarray | None = None
) -> MonthlyDemand:
    """Demand in the company's closed months, less returns, of all SKUs or of `rows`. Outliers are still in it."""
    return load_history(connection, network, today, rows).by_month


def history_extents(connection: Connection, before: np.datetime64) -> Columns:
    return once_a_cycle(("history before", before), lambda: load_history_extents(connection, before.astype(date)))


def load_sample(
    connection: Connection, network: Network, today: date, most: int = SAMPLE_SKUS, rows: np.ndarray | None = None
) -> History:
    """Of at most so many forecast SKUs, among all or `rows`. One that first sold this week takes no other's place."""
    skus, candidates = network.skus, np.flatnonzero(is_forecast(network))
    candidates, tried = drawn(network, candidates if rows is None else np.intersect1d(candidates, rows)), most
    while True:
        history = load_history(connection, network, today, candidates[:tried])
        found = skus["id"][candidates[:tried]]
        found = found[np.isin(found, history.record.entries["sku_id"])]
        if len(found) >= most or tried >= len(candidates):
            return History(history.record.of(np.sort(found[:most])), today, history.months)
        tried *= 2


def is_forecast(network: Network) -> np.ndarray:
    methods = chosen_methods(network.skus, ForecastSettings.of(network.master.settings))
    return network.skus["has_history"] & (methods != "none")


def drawn(network: Network, rows: np.ndarray) -> np.ndarray:
    """In an order drawn by name, so that a sample is the same every night and in every copy of the company."""
    return rows[np.argsort([zlib.crc32(network.name(row).encode()) for row in rows.tolist()], kind="stable")]


def _load_inherited(
    connection: Connection, network: Network, today: date, end: np.datetime64, rows: np.ndarray | None
) -> DemandRecord:
    """An item that has been replaced and its successor are one series, which is the successor's."""
    record = _load_record(connection, network, end, None if rows is None else with_predecessors(network, rows, today))
    final, ids = final_successors(network, today)[0], network.skus["id"]
    replaced = np.flatnonzero(final != np.arange(len(network)))
    # While one of the two sold, an empty shelf of the other lost nothing.
    stockouts = take(record.stockouts, ~np.isin(record.stockouts["sku_id"], ids[np.append(replaced, final[replaced])]))
    entries, promotions = (handed_on(network, part, today) for part in (record.entries, record.promotions))
    merged = DemandRecord(added_up(entries), stockouts, promotions)
    return merged if rows is None else merged.of(np.sort(ids[rows]))


def _load_record(connection: Connection, network: Network, end: np.datetime64, rows: np.ndarray | None) -> DemandRecord:
    ids = None if rows is None else network.skus["id"][rows]
    rows = np.arange(len(network)) if rows is None else rows
    entries = _load_demand(connection, end, ids)
    entries = entries if (known := np.isin(entries["sku_id"], network.skus["id"])).all() else take(entries, known)
    stockouts = [_with_ends(demand.load_stockouts(connection, ids))]
    if len(entries["date"]):
        balances = demand.load_closing_balances(connection, (end - _LEDGER_DAYS).astype(date), ids)
        stockouts.append(empty_shelves(take(balances, balances["date"] < end), entries, end))
    if len(new := rows[~is_missing(network.skus["like"][rows])]):
        models = network.skus["id"][_models(network, new)]
        entries = with_stand_ins(entries, _load_demand(connection, end, models), network.skus["id"][new], models)
    return DemandRecord(entries, stack(stockouts), _load_promotions(connection, network, rows, ids is None))


def _load_demand(connection: Connection, end: np.datetime64, ids: np.ndarray | None) -> Columns:
    history, shipped = load_entries(connection, ids), demand.load_shipped_lines(connection, ids)
    entries = by_due_date(history, shipped, demand.load_overdue_sales(connection, end.astype(date), ids))
    return entries if (earlier := entries["date"] < end).all() else take(entries, earlier)


def _models(network: Network, rows: np.ndarray) -> np.ndarray:
    """The SKU that each is like: that item at the same location, or else at the first that has a history."""
    skus = network.skus
    item = positions(skus["like"][rows], network.master.items["item"])
    sellers = np.flatnonzero(skus["has_history"])[::-1]
    anywhere = np.full(len(network.master.items["item"]) + 1, -1)
    anywhere[skus["item_row"][sellers]] = sellers
    here = network.rows_at(item, skus["location_row"][rows])
    model = np.where((here >= 0) & skus["has_history"][here], here, anywhere[item])
    return np.where((model >= 0) & (item >= 0), model, rows)


def _load_promotions(connection: Connection, network: Network, rows: np.ndarray, of_all: bool) -> Columns:
    skus, items = network.skus, network.master.items["item"]
    rows = rows[np.argsort(skus["item_row"][rows], kind="stable")]
    listed = demand.load_promotions(connection, None if of_all else items[np.unique(skus["item_row"][rows])])
    promotion, sku = members(group_starts(skus["item_row"][rows], len(items)), positions(listed["item"], items))
    listed = take(listed, promotion)
    applies = (listed["location"] == "") | (listed["location"] == skus["location"][rows[sku]])
    return take(_with_ends(listed | {"sku_id": skus["id"][rows[sku]]}) | {"uplift": listed["uplift"]}, applies)


def _with_ends(stretches: Columns) -> Columns:
    """From their last days to the days after."""
    end = np.where(is_missing(stretches["end"]), stretches["start"], stretches["end"]) + 1
    return {"sku_id": stretches["sku_id"], "start": stretches["start"], "end": end}
