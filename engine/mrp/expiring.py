"""The lots and the orders that will expire before they are used."""

import numpy as np

from domain.columns import Columns, pick, take
from engine.mrp.inputs import Layout, PlanInputs
from engine.mrp.kernel import records
from engine.mrp.kernel.records import Outcome
from engine.records import Records


def expiring_lots(inputs: PlanInputs, layout: Layout, outcomes: Records[Outcome]) -> Columns:
    """sku_ids, the last `date`, the `quantity` that is left then, and a `note` that names the lot."""
    lots = layout.lots | {"quantity": layout.more.lots["wasted"]}
    lots = take(lots, (lots["quantity"] > 0) & (outcomes["status"][lots["place"]] == records.PLANNED))
    return {
        "sku_ids": inputs.network.skus["id"][lots["row"]],
        "date": inputs.times.dates(lots["last"]),
        "days": lots["last"],
        "quantity": lots["quantity"],
        "note": np.array([f"lot:{name or ''}" for name in lots["lot"]], object),
    }


def expiring_orders(inputs: PlanInputs, layout: Layout, outcomes: Records[Outcome]) -> Columns:
    """The same for each SKU's first order that is wasted in part, with the order and line of an open one."""
    places = np.flatnonzero((outcomes["wasted"] > 0) & (outcomes["status"] == records.PLANNED))
    found = outcomes[places]
    return {
        "sku_ids": inputs.network.skus["id"][layout.rows[places]],
        "date": inputs.times.dates(found["wasted_day"]),
        "days": found["wasted_day"],
        "quantity": found["wasted"],
        **{name: pick(layout.supply[name], found["wasted_order"]) for name in ("order", "line")},
        "note": np.where(found["wasted_order"] == records.NEVER, "planned", "open"),
    }
