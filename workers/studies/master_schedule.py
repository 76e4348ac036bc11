"""Turns quantities by month or by week into firm orders by item."""

from dataclasses import dataclass

import numpy as np

from domain.changes import RowChange
from domain.columns import Columns, as_floats, as_micros, take
from domain.quantity import SCALE
from engine.buckets import bucket_edges
from engine.capacity.levelling import level_weeks
from engine.mrp.planning import order_kinds
from engine.network import Network
from engine.network.reach import with_descendants
from engine.supply.lots import raised_to_terms
from workers.loading.plan_inputs import load_counted_supply
from workers.studies.next_step import NextStep, firm_order
from workers.studies.outlook import Outlook

MASTER_SERIES = "MS"


@dataclass(frozen=True)
class Output:
    """What the SKUs `rows` are to get in each period between the `edges`, in stock units."""

    rows: np.ndarray
    edges: np.ndarray
    quantities: np.ndarray


def by_equal_cover(totals: np.ndarray, per_unit: np.ndarray, spare: np.ndarray, required: np.ndarray) -> np.ndarray:
    """Divides each period's total among items so that their stock would run out together."""
    if not required.any():
        return np.zeros(required.shape)
    return level_weeks(totals, per_unit, per_unit, spare, required, lambda wanted, _: wanted).quantities


def schedule_receipts(outlook: Outlook, output: Output, reason: str, unmet: np.ndarray | None = None) -> NextStep:
    """All that is to arrive. Open orders count towards it, and an earlier master schedule gives way to this one.

    It comes sooner where stock would run out for other demand than that which is to stay `unmet`.
    """
    network, times = outlook.network, outlook.times
    opened = load_counted_supply(outlook.connection, network, outlook.today, network.skus["id"][output.rows])
    opened = take(opened, (opened["kind"] != "transfer") & (times.days(opened["due"]) < output.edges[-1]))
    is_replaced = (
        opened["firm"] & ~opened["started"] & np.char.startswith(opened["order"].astype(str), f"{MASTER_SERIES}-")
    )
    follows = np.isin(output.rows, with_descendants(network, network.children_of(output.rows)))
    outlook.note(
        "These go into other items of this schedule, so the plan orders them for it",
        network.skus["item"][output.rows[follows]],
    )
    changes, unmet = [], 0 * output.quantities if unmet is None else unmet
    for batch, records in outlook.plan.records_in_batches(output.rows):
        short = as_floats(records.required.cumsum(axis=1) - records.on_hand[:, None])
        for place, short_by in zip(np.arange(len(output.rows))[batch], short, strict=True):
            row, own = output.rows[place], opened["sku_id"] == network.skus["id"][output.rows[place]]
            days, ends, wanted = _by_week(outlook, row, output.edges, output.quantities[place])
            needed = short_by[ends - 1] - _by_week(outlook, row, output.edges, unmet[place])[2].cumsum()
            kept, due = (
                take(opened, own & ~is_replaced),
                np.maximum(days, max(times.arrival(row), times.first_due(row))),
            )
            # An open order serves the weeks before it too, as in the plan: it is to be hurried, not ordered twice.
            comes = times.days(kept["due"]) <= due[:, None] + network.settings.reschedule_days
            so_far = (np.maximum(wanted.cumsum(), needed) - comes @ as_floats(kept["quantity"])) * ~follows[place]
            orders = [
                _order(outlook, row, lot, times.latest_release(row, day), day)
                for day, lot in _lots(outlook, row, due, so_far)
            ]
            changes += _instead_of(take(opened, own & is_replaced), orders)
    return NextStep(reason, changes, MASTER_SERIES)


def schedule_starts(outlook: Outlook, output: Output, reason: str) -> NextStep:
    """What is to be started, on top of the open and firm orders."""
    times, changes = outlook.times, []
    for row, quantities in zip(output.rows.tolist(), output.quantities, strict=True):
        days, _, wanted = _by_week(outlook, row, output.edges, quantities)
        lots = _lots(outlook, row, days, wanted.cumsum())
        changes += [_order(outlook, row, quantity, day, times.arrival(row, day)) for day, quantity in lots]
    return NextStep(reason, changes, MASTER_SERIES)


def _by_week(outlook: Outlook, row: int, edges: np.ndarray, quantities: np.ndarray) -> tuple[np.ndarray, ...]:
    """For each week within a period: its first working day, its end, and its part of the period's quantity."""
    times, calendar = outlook.times, outlook.times.calendar[row]
    cuts = np.union1d(edges, bucket_edges(outlook.today, int(edges[-1]) - 1, "week"))
    period, worked = np.searchsorted(edges, cuts[:-1], "right") - 1, outlook.workdays(calendar, cuts) + 1e-9
    share = worked / np.bincount(period, worked)[period]
    return times.day_of(calendar, times.rank_of(calendar, cuts[:-1])), cuts[1:], quantities[period] * share


def lot_multiples(network: Network, rows: np.ndarray) -> np.ndarray:
    """In micros: the fixed lot, else the multiple, else 0."""
    skus = network.skus
    is_fixed = (skus["lot_rule"][rows] == "fixed") & (skus["lot_size"][rows] > 0)
    return np.where(is_fixed, skus["lot_size"][rows], network.options["multiple"][rows])


def whole_lots(outlook: Outlook, row: int, so_far: np.ndarray) -> np.ndarray:
    """The micros to order in each period, under the SKU's minimum and multiple, to keep up with a running total."""
    options, lots = outlook.network.options, np.zeros(len(so_far), np.int64)
    multiple = lot_multiples(outlook.network, np.array([row])).item()
    for period, total in enumerate(as_micros(so_far.round(4)).tolist()):
        if (short := total - lots.sum()) > 0:
            lots[period] = raised_to_terms(short, options["min_qty"][row], multiple, options["step"][row])
    return lots


def _lots(outlook: Outlook, row: int, days: np.ndarray, so_far: np.ndarray) -> list[tuple[int, float]]:
    """One for each day that needs it, or several where it is above the maximum."""
    totals, most = dict(zip(days.tolist(), so_far, strict=True)), int(outlook.network.options["max_qty"][row])
    lots = zip(totals, whole_lots(outlook, row, np.array([*totals.values()])).tolist(), strict=True)
    return [
        (day, min(size, lot - begun) / SCALE)
        for day, lot in lots
        if (size := most if most > 0 else lot)
        for begun in range(0, lot, size)
    ]


def _order(outlook: Outlook, row: int, quantity: float, start: int, due: int) -> RowChange:
    skus, times = outlook.network.skus, outlook.times
    sku, terms = (
        (skus["item"][row], skus["location"][row]),
        {"vendor": skus["vendor"][row], "start": times.date(max(start, 0))},
    )
    return firm_order(*sku, order_kinds(outlook.network, row), quantity, times.dates(due).item(), **terms)


def _instead_of(earlier: Columns, orders: list[RowChange]) -> list[RowChange]:
    """An earlier order that is wanted again keeps its number."""
    changes = list(orders)
    for order, line, due, quantity in zip(
        earlier["order"], earlier["line"], earlier["due"].tolist(), as_floats(earlier["quantity"]).tolist(), strict=True
    ):
        same = (new for new in changes if (new.values.get("due"), new.values.get("quantity")) == (due, quantity))
        if again := next(same, None):
            changes.remove(again)
        else:
            changes.append(RowChange("supply_orders", {"order": order, "line": line}, "delete", {"firm": True}))
    return changes
