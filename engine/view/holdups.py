"""Says what a late supply or requirement waits for."""

import numpy as np

from domain.columns import Columns, find, texts
from engine.mrp.planning import order_kinds
from engine.pegging.flows import NOTHING, OPEN, PLANNED, numbers_within
from engine.view.plan_view import PlanView


def holdups(plan: PlanView, flows: Columns) -> np.ndarray:
    """In words, the supply at the root of each one's wait."""
    network, rows, kinds = plan.network, flows["cause_row"], flows["cause_kind"]
    codes = np.full(len(rows), None)
    if (is_open := kinds == OPEN).any():
        opened = plan.source.commitments(np.unique(rows[is_open]), named=False).open_orders
        ordering = network.rows_of(opened["sku_id"])
        place = find((rows << 31 | flows["cause_number"])[is_open], ordering << 31 | numbers_within(ordering))
        codes[is_open] = opened["order"][place]

    if (is_planned := kinds == PLANNED).any():
        planned = plan.orders(np.unique(rows[is_planned]), passes=True)
        place = find((rows << 31 | flows["cause_number"])[is_planned], planned["row"] << 31 | planned["number"])
        codes[is_planned] = order_kinds(network, planned["option"][place])

    def worded(row: int, kind: int, code: str | None, arrives: object) -> str:
        if kind == NOTHING:
            return f"{network.name(row)}, of which too little is in stock, on order or planned"
        what = {OPEN: f"order {code} for", PLANNED: f"the planned {code} of"}.get(kind, "stock of")
        return f"{what} {network.name(row)}, which arrives on {arrives}"

    return texts(map(worded, rows.tolist(), kinds.tolist(), codes, plan.times.dates(flows["cause_day"]).tolist()))
