"""The lots of bought SKUs that belong together: on shared order days, or within a budget or a space."""

from dataclasses import dataclass

import numpy as np

from domain.calendar import DAYS_A_YEAR
from domain.columns import Columns, as_floats, coalesce, take
from domain.errors import PlenishError
from domain.quantity import DECIMALS
from engine.inventory_models import eoq_power_of_two, eoq_resource_constrained
from engine.numerics.rounding import TOLERANCE
from engine.order_quantity import usual_lots
from engine.order_quantity.lot_costs import economic_lot, lot_cost
from workers.loading.naming import require_known, rows_matching
from workers.studies.costs import holding_costs
from workers.studies.next_step import NextStep, sku_change
from workers.studies.outlook import Outlook
from workers.studies.shop_floor.usage import yearly_usage


@dataclass(frozen=True)
class OrderCycles:
    skus: Columns
    limit_used: float | None
    step: NextStep


def plan_order_cycles(
    outlook: Outlook,
    vendor: str | None,
    location: str | None,
    budget: float | None,
    space: float | None,
    base_days: int,
) -> OrderCycles:
    """Without a limit, each of the vendor's SKUs is ordered every 1, 2, 4, 8 … times `base_days`."""
    if budget is not None and space is not None:
        raise PlenishError("Give a budget or a space, not both.")
    name, limit = ("budget", budget) if space is None else ("space", space)
    if limit is None and vendor is None:
        raise PlenishError("Name a resource or a vendor, or give a budget or a space.")
    if limit is not None and not 0 < limit < np.inf:
        raise PlenishError(f"{name} must be above 0.")
    network, skus = outlook.network, _bought(outlook, vendor, location)
    costs, used = (skus["usage"], skus["order_cost"], skus["holding"]), None
    if limit is None:
        longest = np.clip(coalesce(skus["life"], DAYS_A_YEAR), base_days, DAYS_A_YEAR)
        days = np.array([_power_of_two(*each, base_days) for each in zip(*costs, longest, strict=True)])
        lots, reason = skus["usage"] * days / DAYS_A_YEAR, f"Shared order cycles for {vendor}"
        fields = [{"lot_rule": "period", "lot_days": each} for each in days.tolist()]
    else:
        size = skus["unit_cost"] if space is None else network.master.items["volume"][skus["item_row"]]
        outlook.note("These have no volume, and are taken to need no space", skus["item"][np.isnan(size)])
        size = np.nan_to_num(size)
        lots, reason = _within(skus, size, limit, name), f"Order quantities within a {name} of {limit:,g}"
        days, used = np.rint(lots / skus["usage"] * DAYS_A_YEAR).astype(np.int64), round(float(lots @ size), 2)
        fields = [{"lot_rule": "fixed", "lot_size": each} for each in lots.round(DECIMALS).tolist()]
    columns = {
        **{name: skus[name] for name in ("item", "location", "vendor")},
        "yearly_usage": skus["usage"].round(2),
        "current_lot": usual_lots(network, skus["row"], skus["usage"]).round(2),
        "economic_lot": economic_lot(*costs).round(2),
        "lot": lots.round(DECIMALS),
        "cycle_days": days,
        "yearly_cost": lot_cost(*costs, lots).round(2),
        "least_yearly_cost": lot_cost(*costs, economic_lot(*costs)).round(2),
    }
    changes = [sku_change(network, row, **each) for row, each in zip(skus["row"], fields, strict=True)]
    return OrderCycles(columns, used, NextStep(reason, changes))


def _bought(outlook: Outlook, vendor: str | None, location: str | None) -> Columns:
    network = outlook.network
    require_known(network, vendor=vendor)
    skus = network.skus | {"row": np.arange(len(network)), "holding": holding_costs(outlook)}
    skus = take(skus, rows_matching(network, None, location))
    skus = take(skus, (skus["source"] == "buy") & skus["gets_orders"] & ((skus["vendor"] == vendor) | (vendor is None)))
    skus["usage"] = yearly_usage(outlook, skus["row"])
    skus = take(skus, skus["usage"] > 0)
    has_costs = (skus["order_cost"] > 0) & (skus["holding"] > 0)
    is_typed = (skus["policy"] == "order_point") & ((skus["order_level"] >= 0) | (skus["reorder_rule"] == "base_stock"))
    outlook.note("These lack an order_cost or a unit_cost, and are left out", skus["item"][~has_costs])
    outlook.note("These order up to a level that is typed, or by base stock, and are left out", skus["item"][is_typed])
    if not len((skus := take(skus, has_costs & ~is_typed))["row"]):
        raise PlenishError(f"Nothing with an order_cost and a unit_cost is needed from {vendor or 'a vendor'}.")
    return take(skus, np.lexsort((skus["location"].astype(str), skus["item"].astype(str))))


def _power_of_two(usage: float, order_cost: float, holding: float, most_days: int, base_days: int) -> int:
    """In days, and within `most_days`: a year, or the shelf life."""
    terms = {"demand_rate": usage / DAYS_A_YEAR, "order_cost": order_cost, "holding_cost": holding / DAYS_A_YEAR}
    longest = base_days * 2 ** int(np.log2(most_days / base_days))
    return min(round(eoq_power_of_two(**terms, base_period=base_days).cycle_time), longest)


def _within(skus: Columns, size: np.ndarray, limit: float, name: str) -> np.ndarray:
    """Whole packs. A SKU that would fall below its minimum gets that, and the others share the rest."""
    pack = as_floats(np.maximum(skus["multiple"], skus["step"]))
    least = np.maximum(np.ceil(as_floats(skus["min_qty"]) / pack - TOLERANCE), 1) * pack
    if least @ size > limit:
        raise PlenishError(f"The smallest orders that the vendors take need a {name} of {least @ size:,.2f}.")
    lots, free = least.copy(), np.ones(len(size), bool)
    while free.any():
        lots[free] = eoq_resource_constrained(
            demand_rates=skus["usage"][free].tolist(),
            order_costs=skus["order_cost"][free].tolist(),
            holding_costs=skus["holding"][free].tolist(),
            resource_per_unit=size[free].tolist(),
            resource_limit=max(limit - least[~free] @ size[~free], TOLERANCE),
        ).lot_sizes
        if not (lots < least).any():
            break
        free, lots = free & (lots >= least), np.maximum(lots, least)
    return np.maximum(np.floor(np.minimum(lots, skus["usage"]) / pack + TOLERANCE) * pack, least)
