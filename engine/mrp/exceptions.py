"""Finds what needs a planner's attention in a finished plan, and the money that each message is about."""

import numpy as np

from domain.calendar import DAYS_A_YEAR
from domain.columns import MISSING, Columns, as_floats, as_micros, coalesce, find, pick, positions, stack, take, texts
from domain.company import Exceptions, PlannedOrders
from domain.quantity import MAX_QUANTITY
from domain.results.plan import NOT_PLANNED
from engine.mrp.expiring import expiring_lots, expiring_orders
from engine.mrp.inputs import Layout, PlanInputs
from engine.mrp.kernel import records
from engine.mrp.kernel.records import Outcome, Results
from engine.mrp.shortages import shortage_figures
from engine.mrp.snoozing import without_snoozed
from engine.mrp.too_much import excess_stock, overbuys
from engine.network import Network
from engine.records import Records
from engine.supply.dates import END_OF_TIME

_FAILURES = {
    records.TOO_LARGE: f"its quantities pass {MAX_QUANTITY:,}, or a bill line's ratio has too many digits",
    records.TOO_MANY_ORDERS: f"max_qty would split it into more than {records.MAX_ORDERS:,} orders",
}
_AT_MARGIN = ("shortage", "late", "blocked", "frozen", "expedite", "beyond_horizon")
"""These are about pieces that are missing. The others are about pieces that are held, or on order."""


def find_exceptions(
    inputs: PlanInputs, layout: Layout, netted: Results, orders: PlannedOrders, missed: np.ndarray
) -> Columns:
    """Of every SKU in the layout. `missed` marks the `orders` without which stock is below zero until they arrive."""
    times, outcomes, skus = inputs.times, netted.outcomes, layout.inputs.skus
    ids, planned = inputs.network.skus["id"][layout.rows], outcomes["status"] == records.PLANNED
    # A SKU with service_days holds no stock for so long a wait: the stock of those that draw on it covers that.
    may_take = coalesce(inputs.network.skus["service_days"][layout.rows], 0) * (outcomes["sales_short"] == 0)
    is_late = orders["days_late"] > may_take[find(orders["sku_id"], ids)] if may_take.any() else orders["days_late"] > 0
    late = take(orders, is_late & (missed | _alerts_at_any_dip(inputs)))
    has_orders = np.searchsorted(orders["sku_id"], ids, "right") > np.searchsorted(orders["sku_id"], ids)
    short, frozen = planned & (outcomes["shortage"] > 0), planned & (outcomes["frozen"] > 0)
    short &= outcomes["deepest_day"] >= may_take
    today, stale = np.full(len(ids), np.datetime64(inputs.today)), inputs.asides.stale
    stale = take(stale, np.isin(stale["sku_id"], ids))
    return stack(
        [
            exception_rows("shortage", ids[short], **shortage_figures(inputs, layout.rows[short], outcomes[short])),
            exception_rows(
                "late",
                late["sku_id"],
                date=late["due"],
                quantity=late["quantity"],
                days=late["days_late"],
                pieces=_missed(late["quantity"], outcomes["shortage"][find(late["sku_id"], ids)]),
            ),
            exception_rows(
                "frozen", ids, frozen, date=times.dates(outcomes["frozen_day"]), quantity=outcomes["frozen"]
            ),
            *_open_order_exceptions(inputs, layout, outcomes),
            _of_lines(
                "overdue",
                stale,
                date=stale["due"],
                days=-times.days(stale["due"]),
                note=np.full(len(stale["due"]), "stale"),
            ),
            exception_rows("negative_stock", ids, skus["on_hand"] < 0, date=today, quantity=skus["on_hand"]),
            exception_rows("overbuy", ids, **overbuys(inputs, layout, outcomes)),
            exception_rows("excess", ids, **excess_stock(layout, outcomes)),
            exception_rows("expiring", **expiring_lots(inputs, layout, outcomes)),
            exception_rows("expiring", **expiring_orders(inputs, layout, outcomes)),
            *_unmet_needs(inputs, layout, outcomes),
            _beyond_horizon(inputs, ids),
            _data_exceptions(inputs, layout, outcomes, has_orders),
        ]
    )


def finished(inputs: PlanInputs, found: Columns) -> Exceptions:
    """With their values and without those that are snoozed, by SKU. Each SKU's are numbered in the order given."""
    network = inputs.network
    rows, found = network.rows_of(found["sku_id"]), dict(found)
    cost, price = (
        network.skus["unit_cost"][rows],
        as_floats(network.master.items["price"])[network.skus["item_row"][rows]],
    )
    each = np.where(
        np.isin(found["code"], _AT_MARGIN), np.where(price > cost, price - cost, coalesce(cost, price)), cost
    )
    years_held = np.select(
        [found["code"] == "defer", found["code"] == "excess"], [found["days"] / DAYS_A_YEAR, 1], np.nan
    )
    share = coalesce(network.skus["holding_rate"][rows] * years_held, coalesce(found["chance"], 100) / 100)
    found["value"] = as_micros(
        (np.abs(as_floats(coalesce(found.pop("pieces"), found["quantity"]))) * each * share).round(2)
    )
    found = without_snoozed(found, inputs.asides.snoozes)
    found = take(found, np.argsort(found["sku_id"], kind="stable"))
    found["number"] = np.arange(len(found["sku_id"])) - np.searchsorted(found["sku_id"], found["sku_id"])
    return Exceptions.of(found)


def exception_rows(code: str, sku_ids: np.ndarray, where: np.ndarray | None = None, **given: np.ndarray) -> Columns:
    """Exceptions of one code with the `given` figures, for all of `sku_ids` or where the mask holds.

    Their value is that of their `pieces`, where these are not the same as their quantity.
    """
    chosen = {"sku_id": sku_ids, **given}
    if where is not None:
        chosen = take(chosen, where)
    count = len(chosen["sku_id"])
    empty = {name: np.full(count, None) for name in ("order", "line", "note")}
    empty |= {name: np.full(count, MISSING) for name in ("quantity", "days", "chance", "pieces")}
    empty |= {"date": np.full(count, "NaT", "datetime64[D]")}
    if "note" in chosen:
        chosen["note"] = chosen["note"].astype(object)
    return {"code": np.full(count, code, object), **empty, **chosen}


def _alerts_at_any_dip(inputs: PlanInputs) -> bool:
    return inputs.network.settings.alert_below == "safety_stock"


def _missed(quantity: np.ndarray, shortage: np.ndarray) -> np.ndarray:
    """Of late orders. Where stock never runs out, all of an order is missing from the safety stock."""
    return np.where(shortage > 0, np.minimum(quantity, shortage), quantity)


def _of_lines(code: str, lines: Columns, where: np.ndarray | None = None, **given: np.ndarray) -> Columns:
    return exception_rows(
        code, lines["sku_id"], where, **{name: lines[name] for name in ("order", "line", "quantity")} | given
    )


def _open_order_exceptions(inputs: PlanInputs, layout: Layout, outcomes: Records[Outcome]) -> list[Columns]:
    times, supply, opened = inputs.times, layout.supply, layout.inputs.open_orders
    needed, due, would_do, quantity = opened["needed"], opened["due"], opened["would_do"], opened["quantity"]
    reviewed, any_dip = outcomes["status"][supply["place"]] == records.PLANNED, _alerts_at_any_dip(inputs)
    changeable, overdue_by, late_by = reviewed & ~supply["started"], -times.days(supply["due"]), opened["arrival"] - due
    is_early = (needed > due + inputs.network.settings.defer_days) & (
        layout.inputs.skus["policy"][supply["place"]] != records.ORDER_POINT
    )
    wanted, missing = (
        needed if any_dip else opened["runs_out"],
        _missed(quantity, outcomes["shortage"][supply["place"]]),
    )
    on_the_road = supply["started"] & (supply["kind"] == "transfer")
    is_early &= ~_too_small_to_defer(inputs.network, supply, needed - due)
    is_reduced = changeable & (would_do > 0) & (would_do <= quantity // 2)
    lasts = np.where(opened["runs_out"] == records.NEVER, "lasts", np.array(None))
    return [
        _of_lines(
            "late",
            supply,
            reviewed & (late_by > 0) & (opened["is_missed"] | any_dip),
            date=times.dates(due),
            days=late_by,
            pieces=missing,
        ),
        _of_lines(
            "expedite",
            supply,
            reviewed & ~on_the_road & (wanted >= 0) & (wanted < due),
            date=times.dates(wanted),
            days=due - wanted,
            pieces=opened["short"],
            note=lasts,
        ),
        _of_lines("overdue", supply, overdue_by > 0, date=supply["due"], days=overdue_by),
        _of_lines(
            "defer",
            supply,
            changeable & is_early,
            date=times.dates(needed),
            days=needed - due,
            pieces=np.where(is_reduced, would_do, quantity),  # what is taken off counts in that message
        ),
        _of_lines("cancel", supply, changeable & (would_do == 0), date=supply["due"]),
        _of_lines("reduce", supply, is_reduced, date=supply["due"], quantity=quantity - would_do),
    ]


def _too_small_to_defer(network: Network, supply: Columns, days: np.ndarray) -> np.ndarray:
    """The purchases that cost less to hold for these days than it costs to deal with their vendor about an order."""
    rows, skus, vendors = supply["row"], network.skus, network.master.vendors
    yearly = as_floats(supply["quantity"]) * skus["unit_cost"][rows] * skus["holding_rate"][rows]
    effort = as_floats(
        pick(vendors["order_cost"], positions(coalesce(supply["vendor"], skus["vendor"][rows]), vendors["vendor"]))
    )
    return (supply["kind"] == "purchase") & (yearly * days / DAYS_A_YEAR < effort)


def _beyond_horizon(inputs: PlanInputs, ids: np.ndarray) -> Columns:
    """The sales lines after the horizon for which something would have to be ordered within it."""
    times, far = inputs.times, take(inputs.asides.far_sales, np.isin(inputs.asides.far_sales["sku_id"], ids))
    rows, due = inputs.network.rows_of(far["sku_id"]), times.days(far["due"])
    days = times.from_scratch[rows] if len(rows) else rows
    days = np.where(days < END_OF_TIME, days, times.arrival(rows)) - times.first_release(rows)
    return _of_lines(
        "beyond_horizon", far, times.gets_orders[rows] & (due - days <= times.horizon), date=far["due"], days=days
    )


def _unmet_needs(inputs: PlanInputs, layout: Layout, outcomes: Records[Outcome]) -> list[Columns]:
    ids, short, found = inputs.network.skus["id"][layout.rows], outcomes["shortage_day"], []
    first_days = {
        "it has no source that is still valid. Add one to sources, or move a valid_to": outcomes["no_source_day"],
        "any order would expire too soon. Check its shelf life, lead time and days": outcomes["too_perishable_day"],
        "it has ended. Name a successor, or move its start": np.where(
            short >= layout.inputs.skus["ends"], short, records.NEVER
        ),
    }
    for cause, first in first_days.items():
        unmet = (first != records.NEVER) & (outcomes["status"] == records.PLANNED)
        days = inputs.times.dates(first[unmet])
        notes = texts(f"Nothing is ordered for its need on {day}: {cause}" for day in days.tolist())
        found.append(exception_rows("data", ids[unmet], date=days, note=notes))
    return found


def _data_exceptions(inputs: PlanInputs, layout: Layout, outcomes: Records[Outcome], has_orders: np.ndarray) -> Columns:
    """Gaps in the master data are reported only where they touch the plan."""
    network, rows = inputs.network, layout.rows
    skus = take(network.skus, rows)
    makes = np.isin(skus["source"], ("make", "subcontract")) & (
        has_orders | (skus["phantom"] & (outcomes["required"] > 0))
    )
    weighs_costs = np.isin(skus["lot_rule"], records.LOT_RULES[records.EOQ :])
    gaps = {
        "no lead time, so 0 days is used": has_orders & ~skus["lead_time_known"],
        "no vendor": has_orders & np.isin(skus["source"], ("buy", "subcontract")) & ~skus["vendor"].astype(bool),
        "no bill, so no parts are planned": makes & (np.diff(network.bills.starts)[skus["bill"]] == 0),
        "no cost": has_orders & np.isnan(skus["unit_cost"]),
        "no costs for its lot rule, so it is planned lot for lot": has_orders & weighs_costs & ~skus["costs_known"],
    }
    bits = sum(found * (1 << bit) for bit, found in enumerate(gaps.values()))
    notes = texts(
        "It has " + "; ".join(gap for bit, gap in enumerate(gaps) if combination >> bit & 1)
        for combination in range(1 << len(gaps))
    )[bits]
    for status, failure in _FAILURES.items():
        notes[outcomes["status"] == status] = (
            f"{NOT_PLANNED}: {failure}. Its parts lack its needs, so keep their orders"
        )
    return exception_rows("data", skus["id"], (bits > 0) | (outcomes["status"] != records.PLANNED), note=notes)
