"""Stock, and today's orders, that go far beyond what is required."""

import numpy as np

from domain.calendar import DAYS_A_YEAR
from domain.columns import Columns, coalesce
from domain.quantity import MAX_MICROS
from engine.mrp.inputs import Layout, PlanInputs
from engine.mrp.kernel import records
from engine.mrp.kernel.records import Outcome
from engine.numerics.rounding import TOLERANCE
from engine.records import Records

_EXCESS_YEARS = 2


def excess_stock(layout: Layout, outcomes: Records[Outcome]) -> Columns:
    """By SKU: `where` it has too much on hand, and the `quantity` that will be left over at the horizon."""
    skus = layout.inputs.skus
    level = np.where(skus["reorder_lot"] > 0, skus["order_point"] + (skus["reorder_lot"] + 1) // 2, skus["order_level"])
    lasting = skus["on_hand"].copy()  # what expires has a message of its own
    np.subtract.at(lasting, layout.lots["place"], layout.more.lots["wasted"])
    above = lasting - np.maximum(skus["safety_stock"], np.where(skus["policy"] == records.ORDER_POINT, level, 0))
    yearly = outcomes["required"] * max(DAYS_A_YEAR / (layout.time.horizon + 1), 1)
    is_excess = (outcomes["status"] == records.PLANNED) & (above > _EXCESS_YEARS * yearly)
    return {"where": is_excess, "quantity": above - outcomes["required"]}


def overbuys(inputs: PlanInputs, layout: Layout, outcomes: Records[Outcome]) -> Columns:
    """By SKU: `where` the first day's orders are too much, their date and quantity, the `pieces` too many, and why.

    What booked demand needs of them is never too much, however little follows.
    """
    typed, rows, skus, settings = inputs.network.skus, layout.rows, layout.inputs.skus, inputs.network.settings
    ordered, step, reorders = outcomes["first_quantity"], typed["step"][rows], skus["policy"] == records.ORDER_POINT
    used = outcomes["required"] * (settings.overbuy_months * DAYS_A_YEAR / 12 / (layout.time.horizon + 1))
    used = np.ceil(used.clip(max=MAX_MICROS) / step - TOLERANCE).astype(np.int64) * step
    kept = np.maximum(coalesce(typed["safety_stock"][rows], 0), coalesce(typed["order_level"][rows], 0) * reorders)
    enough = np.maximum(kept, coalesce(typed["order_point"][rows], 0) * reorders) + np.maximum(
        used, outcomes["first_booked"]
    )
    causes = {
        "its minimum order": typed["min_qty"][rows] > enough,
        "its multiple": typed["multiple"][rows] > enough,
        "its lot size": (skus["lot_size"] > enough) & np.isin(skus["lot_rule"], (records.FIXED, records.ORDER_UP_TO)),
        "its negative balance": skus["on_hand"] + ordered <= enough,
        "its computed safety stock": (skus["safety_stock"] > kept) & (ordered - skus["safety_stock"] <= enough),
        "its computed order level": reorders & (skus["order_level"] > kept),
        "its lot rule": skus["lot_rule"] != records.LOT_FOR_LOT,
    }
    return {
        "where": (ordered > enough) & (skus["policy"] != records.PHANTOM),
        "date": inputs.times.dates(inputs.times.first_release(rows)),
        "quantity": ordered,
        "pieces": ordered - enough,
        "days": np.where(
            outcomes["required"] > 0, ordered * (layout.time.horizon + 1.0) / outcomes["required"].clip(1), 0
        )
        .clip(max=2**30)
        .astype(np.int64),
        "note": np.array([*causes, "rounding up to its multiple"], object)[
            np.select(list(causes.values()), range(len(causes)), len(causes))
        ],
    }
