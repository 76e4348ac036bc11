"""The MRP record of each item, period by period."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from engine import lot_sizing
from engine.lot_sizing.rules import LotPlan
from engine.master_schedule.weekly import offset_by_lead_time
from engine.material_planning.bills import Bill, BillLine
from engine.methods import Input, MethodError, NonNegative, Positive, PositiveWhole, Series, Whole, method, require
from engine.numerics.rounding import TOLERANCE, up


class LotRule(Input):
    method: Literal[
        "lot_for_lot",
        "fixed_order_quantity",
        "eoq_lot_sizing",
        "fixed_order_period",
        "silver_meal",
        "least_unit_cost",
        "part_period_balancing",
        "wagner_whitin",
        "shortest_path_lot_sizing",
    ] = "lot_for_lot"
    setup_cost: NonNegative | None = None
    holding_cost: NonNegative | None = None
    quantity: Positive | None = None
    trim_last: bool | None = None
    periods: PositiveWhole | None = None


class PlannedItem(Input):
    lead_time: Whole
    on_hand: NonNegative = 0
    committed: NonNegative = 0
    safety_stock: NonNegative = 0
    safety_lead_time: Whole = 0
    min_quantity: NonNegative = 0
    multiple: Positive | None = None
    demand: Series | None = None
    scheduled_receipts: Series | None = None
    firm_orders: Series | None = None
    lot_rule: LotRule | None = None


@dataclass(frozen=True)
class ItemRecord:
    gross: list[float]
    projected: list[float]
    net: list[float]
    planned_receipts: list[float]
    planned_releases: list[float]
    past_due_release: float
    ending_on_hand: list[float]
    expedite_candidates: list[int]
    pegging: list[tuple[int, str, float]]


@dataclass(frozen=True)
class MaterialPlan:
    items: dict[str, ItemRecord]


@method
def mrp_plan(
    *,
    horizon: Annotated[int, Field(ge=1, le=10_000)],
    items: Annotated[dict[str, PlannedItem], Field(min_length=1)],
    bom: list[BillLine] | None = None,
) -> MaterialPlan:
    """Time-phased MRP: nets each item, sizes its lots, offsets them by lead time and passes them to its parts.

    `bom` lists [parent, child, quantity per parent], and `lot_rule` names a lot-sizing method with its inputs.
    `projected` is stock without new orders, and `net` what is then missing to keep the safety stock. Firm orders are
    released and exploded like planned ones; scheduled receipts are not. Releases before period 1 are summed in
    `past_due_release`, and their parts are needed in period 1. `expedite_candidates` are the periods of scheduled
    receipts that come after the first net requirement, and `pegging` splits `gross` into [period, source, quantity].
    """
    bill = Bill(bom or [], items)
    records: dict[str, ItemRecord] = {}
    for name in bill.parents_first():
        drawn = [(parent, each * _started(records[parent])) for parent, each in bill.parents[name].items()]
        try:
            records[name] = _record(items[name], drawn, horizon)
        except MethodError as refusal:
            raise MethodError(f"items.{name}.{refusal}") from None
    return MaterialPlan(records)


def _started(record: ItemRecord) -> np.ndarray:
    started = np.array(record.planned_releases)
    started[0] += record.past_due_release
    return started


def _record(item: PlannedItem, drawn: list[tuple[str, np.ndarray]], horizon: int) -> ItemRecord:
    def by_period(name: str) -> np.ndarray:
        values = getattr(item, name) or [0.0] * horizon
        require(len(values) == horizon, f"{name} has {len(values)} periods, but the horizon is {horizon}")
        return np.array(values)

    scheduled, firm = by_period("scheduled_receipts"), by_period("firm_orders")
    sources = [("demand", by_period("demand")), *drawn]
    gross = np.sum([quantities for _, quantities in sources], axis=0)
    projected = item.on_hand - item.committed + np.cumsum(scheduled + firm - gross)
    net = np.diff(np.maximum.accumulate(np.maximum(item.safety_stock - projected, 0)), prepend=0)
    net[net < TOLERANCE] = 0
    receipts = _receipts(item, _lots(item.lot_rule or LotRule(), net.tolist()))
    releases = offset_by_lead_time((firm + receipts).tolist(), item.lead_time + item.safety_lead_time)
    after_a_need = np.cumsum(net > 0) > (net > 0)
    return ItemRecord(
        gross=gross.tolist(),
        projected=projected.tolist(),
        net=net.tolist(),
        planned_receipts=receipts,
        planned_releases=releases.by_period,
        past_due_release=releases.past_due,
        ending_on_hand=(projected + np.cumsum(receipts)).tolist(),
        expedite_candidates=(np.flatnonzero(after_a_need & (scheduled > 0)) + 1).tolist(),
        pegging=sorted(
            (period, source, quantity)
            for source, quantities in sources
            for period, quantity in enumerate(quantities.tolist(), start=1)
            if quantity > TOLERANCE
        ),
    )


def _lots(rule: LotRule, net: list[float]) -> list[float]:
    size: Callable[..., LotPlan] = getattr(lot_sizing, rule.method)
    try:
        return size(demands=net, **rule.model_dump(exclude={"method"}, exclude_none=True)).lots
    except MethodError as refusal:
        raise MethodError(f"lot_rule: {refusal}") from None


def _receipts(item: PlannedItem, lots: list[float]) -> list[float]:
    """The lots under the item's minimum and multiple. What rounding adds comes off later lots."""
    receipts, owed = [], 0.0
    for lot in lots:
        owed += lot
        receipt = max(owed, item.min_quantity) if owed > TOLERANCE else 0.0
        receipts.append(receipt if item.multiple is None else up(receipt, item.multiple))
        owed -= receipts[-1]
    return receipts
