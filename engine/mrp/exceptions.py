"""Finds what needs a planner's attention in a finished plan."""

import numpy as np

from domain.calendar import DAYS_A_YEAR
from domain.columns import MISSING, Columns, stack, take, texts
from domain.company import Exceptions, PlannedOrders
from domain.quantity import MAX_QUANTITY
from engine.mrp.inputs import Layout, PlanInputs
from engine.mrp.kernel import records
from engine.mrp.kernel.records import Outcome
from engine.records import Records

_EXCESS_YEARS = 2
_FAILURES = {
    records.TOO_LARGE: f"Not planned: its quantities pass {MAX_QUANTITY:,}, or a bill line's ratio has too many digits",
    records.TOO_MANY_ORDERS: f"Not planned: max_qty would split it into more than {records.MAX_ORDERS:,} orders",
}


def find_exceptions(
    inputs: PlanInputs, layout: Layout, outcomes: Records[Outcome], orders: PlannedOrders
) -> Exceptions:
    """The exceptions of every SKU in the layout, by `sku_id` and `number`."""
    ids, skus = inputs.network.skus["id"][layout.rows], layout.inputs.skus
    planned = outcomes["status"] == records.PLANNED
    late = take(orders, orders["days_late"] > 0)
    has_orders = np.searchsorted(orders["sku_id"], ids, "right") > np.searchsorted(orders["sku_id"], ids)
    short, frozen = planned & (outcomes["shortage"] > 0), planned & (outcomes["frozen"] > 0)
    negative, today = skus["on_hand"] < 0, np.datetime64(inputs.today)

    level = np.where(skus["reorder_lot"] > 0, skus["order_point"] + (skus["reorder_lot"] + 1) // 2, skus["order_level"])
    kept = np.maximum(skus["safety_stock"], np.where(skus["policy"] == records.ORDER_POINT, level, 0))
    yearly = outcomes["required"] * max(DAYS_A_YEAR / (layout.time.horizon + 1), 1)
    excess = planned & (skus["on_hand"] - kept > _EXCESS_YEARS * yearly)
    surplus = skus["on_hand"] - kept - outcomes["required"]

    found = stack(
        [
            exception_rows(
                "shortage", ids, short, date=inputs.times.dates(outcomes["shortage_day"]), quantity=outcomes["shortage"]
            ),
            exception_rows(
                "late", late["sku_id"], None, date=late["due"], quantity=late["quantity"], days=late["days_late"]
            ),
            exception_rows(
                "frozen", ids, frozen, date=inputs.times.dates(outcomes["frozen_day"]), quantity=outcomes["frozen"]
            ),
            *_open_order_exceptions(inputs, layout, planned),
            exception_rows("negative_stock", ids, negative, date=np.full(len(ids), today), quantity=skus["on_hand"]),
            exception_rows("excess", ids, excess, quantity=surplus),
            _data_exceptions(inputs, layout, outcomes, has_orders),
        ]
    )
    return numbered(found)


def numbered(found: Columns) -> Exceptions:
    """The exceptions by SKU, each SKU's numbered in the order given."""
    found = take(found, np.argsort(found["sku_id"], kind="stable"))
    found["number"] = np.arange(len(found["sku_id"])) - np.searchsorted(found["sku_id"], found["sku_id"])
    return Exceptions.of(found)


def exception_rows(code: str, sku_ids: np.ndarray, where: np.ndarray | None, **given: np.ndarray) -> Columns:
    """Exceptions of one code with the `given` figures, for all of `sku_ids` or where the mask holds."""
    chosen = {"sku_id": sku_ids, **given}
    if where is not None:
        chosen = take(chosen, where)
    count = len(chosen["sku_id"])
    empty = {name: np.full(count, None) for name in ("order", "line", "note")}
    empty |= {name: np.full(count, MISSING) for name in ("quantity", "days")}
    empty |= {"date": np.full(count, "NaT", "datetime64[D]")}
    return {"code": np.full(count, code, object), **empty, **chosen}


def _open_order_exceptions(inputs: PlanInputs, layout: Layout, planned: np.ndarray) -> list[Columns]:
    supply, needed, due = layout.supply, layout.inputs.open_orders["needed"], layout.inputs.open_orders["due"]
    reviewed, used = planned[supply["place"]], needed != records.NEVER
    movable = reviewed & ~supply["started"] & (layout.inputs.skus["policy"][supply["place"]] != records.ORDER_POINT)
    overdue_by = -inputs.times.days(supply["due"])

    def rows(code: str, where: np.ndarray, **given: np.ndarray) -> Columns:
        line = {name: supply[name] for name in ("order", "line", "quantity")}
        return exception_rows(code, supply["sku_id"], where, **line, **given)

    too_early = needed > due + inputs.network.settings.defer_days
    return [
        rows("expedite", reviewed & used & (needed < due), date=inputs.times.dates(needed), days=due - needed),
        rows("overdue", overdue_by > 0, date=supply["due"], days=overdue_by),
        rows("defer", movable & too_early, date=inputs.times.dates(needed), days=needed - due),
        rows("cancel", movable & ~used, date=supply["due"]),
    ]


def _data_exceptions(inputs: PlanInputs, layout: Layout, outcomes: Records[Outcome], has_orders: np.ndarray) -> Columns:
    """Gaps in the master data are reported only where they touch the plan."""
    network, rows = inputs.network, layout.rows
    skus = take(network.skus, rows)
    makes = (skus["source"] == "make") & (has_orders | (skus["phantom"] & (outcomes["required"] > 0)))
    weighs_costs = np.isin(skus["lot_rule"], records.LOT_RULES[records.EOQ :])
    gaps = {
        "no lead time, so 0 days is used": has_orders & ~skus["lead_time_known"],
        "no vendor": has_orders & (skus["source"] == "buy") & ~skus["vendor"].astype(bool),
        "no bill, so no parts are planned": makes & ~network.bills.has_bill[skus["item_row"]],
        "no cost": has_orders & np.isnan(skus["unit_cost"]),
        "no costs for its lot rule, so it is planned lot for lot": has_orders & weighs_costs & ~skus["costs_known"],
    }
    bits = sum(found * (1 << bit) for bit, found in enumerate(gaps.values()))
    notes = texts(
        "It has " + "; ".join(gap for bit, gap in enumerate(gaps) if combination >> bit & 1)
        for combination in range(1 << len(gaps))
    )[bits]
    for status, failure in _FAILURES.items():
        notes[outcomes["status"] == status] = failure
    return exception_rows("data", skus["id"], (bits > 0) | (outcomes["status"] != records.PLANNED), note=notes)
