"""The usual order quantity of each SKU, on which its order level and safety stock are built."""

import numpy as np

from domain.calendar import DAYS_A_YEAR
from domain.columns import MISSING, Columns, as_floats, coalesce, pick, take
from domain.planning_choices import RULES_WITHOUT_COSTS
from engine.network import Network
from engine.numerics import Numbers
from engine.numerics.rounding import TOLERANCE
from engine.order_quantity.lot_costs import economic_lot, lot_cost


def usual_lots(network: Network, rows: np.ndarray, yearly_demand: np.ndarray, proven: Numbers = np.inf) -> np.ndarray:
    """In stock units, by each SKU's lot rule, costs and constraints; 0 where it orders only what it needs.

    Costs alone never make a lot larger than what is `proven` to sell.
    """
    skus = take(network.skus, rows) | {"demand": yearly_demand, "most": np.minimum(yearly_demand, proven)}
    rule, job = skus["lot_rule"], coalesce(as_floats(skus["job_quantity"]), 0)
    weighs_costs = np.all([rule != plain for plain in RULES_WITHOUT_COSTS], axis=0)
    priced = np.flatnonzero(weighs_costs & skus["costs_known"] & (yearly_demand > 0))
    lot = np.where(
        rule == "period", np.minimum(yearly_demand * coalesce(skus["lot_days"], 0) / DAYS_A_YEAR, _room(skus)), 0
    )
    lot[priced] = _cheapest_lots(network.offers, take(skus, priced))
    lot = np.where(rule == "fixed", as_floats(skus["lot_size"]), np.maximum(lot, job))
    return _up_to_packs(np.maximum(lot, as_floats(skus["min_qty"])), as_floats(skus["multiple"]))


def fit_order_levels(skus: Columns, point: np.ndarray, level: np.ndarray) -> np.ndarray:
    """Computed order levels (micros) within the bin and in whole jobs, yet above the order point. Typed ones stay."""
    job, has_bin = np.maximum(skus["job_quantity"], 1), skus["bin_max"] > 0
    fitted = -(-level // job) * job
    fitted = np.where(has_bin, np.minimum(fitted, skus["bin_max"] // job * job), fitted)
    fitted = np.where(fitted == level, level, np.maximum(fitted, -(-(point + skus["step"]) // job) * job))
    typed_lot = (skus["reorder_rule"] == "qr") & (skus["lot_rule"] == "fixed")
    fitted = np.where(typed_lot, point + skus["lot_size"], fitted)
    return np.where((skus["order_level"] == MISSING) & (level != MISSING) & (point != MISSING), fitted, level)


def _cheapest_lots(offers: Columns, skus: Columns) -> np.ndarray:
    """Tries the best lot within each price break. A lot never covers more than a year: the forecast ends there."""
    place, tier = _tiers(offers, skus)
    sku = take({name: values for name, values in skus.items() if name != "lot_rule"}, place)
    demand, rate, multiple = sku["demand"], sku["holding_rate"], as_floats(sku["multiple"])
    order_cost = sku["order_cost"] - sku["setup_cost"] + tier["setup_cost"] + tier["surcharge"]
    kept = np.where(sku["yearly_output"] > 0, 1 - demand / np.maximum(sku["yearly_output"], TOLERANCE), 1)
    holding = np.maximum(tier["price"] * rate * kept.clip(TOLERANCE), 1e-300)

    most = np.minimum(sku["most"], _room(sku))
    best = np.minimum(economic_lot(demand, order_cost.clip(0), holding), np.minimum(most, tier["top"]))
    lot = np.maximum(best, np.maximum(tier["bottom"], as_floats(sku["min_qty"])))
    lot = _up_to_packs(lot, multiple)
    lot = np.where((lot > _room(sku) + TOLERANCE) & (lot > multiple), np.maximum(lot - multiple, tier["bottom"]), lot)
    cost = demand * tier["price"] + lot_cost(demand, order_cost, holding, lot.clip(TOLERANCE))
    cost += rate * tier["surcharge"] / 2
    cost[(tier["bottom"] > most + TOLERANCE) | (tier["top"] < as_floats(sku["min_qty"]))] = np.inf
    by_cost = np.lexsort((cost, place))
    return lot[by_cost[np.searchsorted(place, np.arange(len(skus["offer"])))]]


def _tiers(offers: Columns, skus: Columns) -> tuple[np.ndarray, Columns]:
    """Each SKU's price breaks. One without breaks has a single tier at its unit cost."""
    first, end = (np.searchsorted(offers["offer"], skus["offer"], side) for side in ("left", "right"))
    count = np.maximum(end - first, 1)
    place = np.repeat(np.arange(len(count)), count)
    rank = np.arange(len(place)) - np.searchsorted(place, place)
    row = np.where(count[place] > 1, first[place] + rank, -1)
    above = pick(offers["from_quantity"], np.where(rank + 1 < count[place], row + 1, -1))
    return place, {
        "bottom": np.where(rank > 0, as_floats(pick(offers["from_quantity"], row)), 0),
        "top": coalesce(as_floats(above) - as_floats(skus["step"][place]), np.inf),
        "price": coalesce(pick(offers["price"], row), skus["unit_cost"][place]),
        "setup_cost": coalesce(pick(offers["setup_cost"], row), skus["setup_cost"][place]),
        "surcharge": coalesce(pick(offers["surcharge"], row), 0),
    }


def _room(skus: Columns) -> np.ndarray:
    """The largest lot that the bin and the vendor allow."""
    return np.minimum(*(np.where(skus[name] > 0, as_floats(skus[name]), np.inf) for name in ("max_qty", "bin_max")))


def _up_to_packs(lot: np.ndarray, multiple: np.ndarray) -> np.ndarray:
    packs = np.maximum(np.ceil(lot / np.where(multiple > 0, multiple, 1) - TOLERANCE), 1)
    return np.where(multiple > 0, packs * multiple, lot)
