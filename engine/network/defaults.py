"""Fills each SKU's empty planning fields from its item, vendor, lane and the settings."""

from functools import cache
from typing import Literal

import numpy as np

from domain.calendar import DAYS_A_YEAR, parse_workdays
from domain.columns import MISSING, Columns, Named, as_floats, coalesce, find, is_missing, pick, positions
from domain.company import MasterData
from domain.quantity import DECIMALS, SCALE
from domain.settings.planning import PlanningSettings
from domain.units import default_decimals
from engine.network.bills import Bills
from engine.network.calendars import order_gaps
from engine.network.vendor_terms import pack_sizes, vendor_terms

_TYPED = Literal[
    "id", "item", "location", "has_history", "source", "vendor", "from_location", "policy", "lead_time_days", "planner",
    "safety_days", "review_days", "frozen_days", "safety_stock", "order_point", "order_level", "safety_method",
    "fill_rate", "service_level", "months_supply", "forecast_method", "lot_rule", "lot_size", "lot_days", "min_qty",
    "multiple", "max_qty", "bin_max", "order_cost", "holding_rate", "job_quantity", "shortage_cost", "like",
    "customer_wait_days", "service_days",
    "units_per_day", "yield",
]  # fmt: skip
_DERIVED = Literal[
    "item_row", "location_row", "from_location_row", "vendor_row", "offer", "phantom", "fence", "gets_orders",
    "step", "reorder_rule", "unit_cost", "setup_cost", "yearly_output", "costs_known", "lead_time_known",
    "bill", "price", "life", "ends", "is_driven", "order_gap", "notice_days",
]  # fmt: skip
SkuField = Literal[_TYPED, _DERIVED]


class Skus(Named[SkuField]):
    """The planning fields with their defaults applied. Costs are plain numbers, NaN if unknown, and -1 is no row.

    `step` is the micros in the item's last decimal, and `setup_cost` the vendor's part of order_cost. The policies
    base_stock and qr appear as order_point, and in `reorder_rule`, which is otherwise min_max. `price` is the vendor's,
    else the unit cost. An order is good for `life` days after it arrives, and none is wanted from the day `ends` on.
    """


def sources_of(master: MasterData, skus: Columns, item: np.ndarray, bills: Bills) -> np.ndarray:
    default = np.where(is_missing(skus["from_location"]), np.where(bills.has_bill[item], "make", "buy"), "transfer")
    return np.where(master.items["phantom"][item], "make", coalesce(skus["source"], default))


def apply_defaults(
    master: MasterData, settings: PlanningSettings, bills: Bills, offers: Columns, skus: Columns, own: Columns
) -> Skus:
    """`skus` are as typed, or with a source's fields in their place. The SKUs' `own` then count after the vendor's."""
    items, locations = master.items, master.locations["location"]
    item, location = positions(skus["item"], items["item"]), positions(skus["location"], locations)
    source = sources_of(master, skus, item, bills)
    is_made, moved = (source == "make") | (source == "subcontract"), source == "transfer"
    bought = np.where((source != "make") & ~moved, np.arange(len(item)), -1)
    terms = {name: pick(values, bought) for name, values in vendor_terms(master, offers, item, skus["vendor"]).items()}
    vendor = positions(terms["vendor"], master.vendors["vendor"])
    order_gap = order_gaps(master, vendor, location)
    origin = np.where(moved, positions(skus["from_location"], locations), -1)

    lanes = master.lanes
    lane_keys = positions(lanes["from_location"], locations) * len(locations) + positions(lanes["location"], locations)
    lane_days = pick(lanes["lead_time_days"], find(origin * len(locations) + location, lane_keys))
    lead_time = coalesce(skus["lead_time_days"], terms["lead_time_days"], lane_days, own["lead_time_days"])
    if settings.default_lead_time_days is not None:
        lead_time = np.where((lead_time == MISSING) & (bought >= 0), settings.default_lead_time_days, lead_time)

    is_component = np.bincount(bills.lines["component"], minlength=len(items["item"])) > 0
    stocked_for_sale = ~is_made & skus["has_history"] & ~is_component[item]
    policy = coalesce(skus["policy"], np.where(stocked_for_sale, "order_point", "mrp"))
    # Base stock and (Q, r) are order-point policies that differ only in how much they order.
    reorder_rule = np.where((policy == "base_stock") | (policy == "qr"), policy, "min_max")
    policy = np.where(reorder_rule != "min_max", "order_point", policy)

    unit_cost = coalesce(as_floats(items["unit_cost"])[item], terms["price"])
    order_cost = coalesce(as_floats(skus["order_cost"]), terms["order_cost"], settings.order_cost)
    setup_cost = coalesce(terms["setup_cost"], 0)
    order_cost = np.where(setup_cost > 0, coalesce(order_cost, 0) + setup_cost, order_cost)
    costs_known = (unit_cost > 0) & ~np.isnan(order_cost)
    decimals = coalesce(items["decimals"], list(map(cache(default_decimals), items["unit"].tolist())))
    step = 10 ** (DECIMALS - decimals[item])
    phantom = items["phantom"][item]
    lot_rule = coalesce(skus["lot_rule"], np.where((policy == "order_point") & costs_known, "eoq", "lot_for_lot"))
    filled = {
        **skus,
        **_reorder_terms(skus, reorder_rule, lot_rule, step),
        "item_row": item,
        "location_row": location,
        "from_location_row": origin,
        "source": source,
        "vendor": terms["vendor"],
        "vendor_row": vendor,
        "bill": np.where(is_made, bills.numbers(item, skus["bill"]), -1),
        "price": coalesce(terms["price"], unit_cost),
        "review_days": np.maximum(skus["review_days"], order_gap),
        "order_gap": order_gap,
        "units_per_day": coalesce(skus["units_per_day"], 0),
        "yield": coalesce(skus["yield"], SCALE),
        "life": np.where(
            items["shelf_life_days"] == MISSING, MISSING, items["shelf_life_days"] - items["min_life_days"]
        )[item],
        "ends": pick(master.successors["start"], find(item, positions(master.successors["item"], items["item"]))),
        "is_driven": np.zeros(len(item), bool),
        "offer": terms["offer"],
        "from_location": pick(locations, origin),
        "policy": policy,
        "phantom": phantom,
        "fence": np.where((policy == "mps") & ~phantom, coalesce(skus["frozen_days"], 0), 0),
        "notice_days": np.minimum(skus["service_days"], skus["customer_wait_days"]).clip(0),
        "gets_orders": (policy != "none") | phantom,
        "step": step,
        "lead_time_days": coalesce(lead_time, 0),
        "lead_time_known": lead_time != MISSING,
        "min_qty": coalesce(skus["min_qty"], terms["min_qty"], own["min_qty"], 0),
        "multiple": pack_sizes(
            coalesce(skus["multiple"], terms["multiple"], own["multiple"], 0), terms["counted_unit"], step
        ),
        "max_qty": coalesce(skus["max_qty"], terms["max_qty"]),
        "unit_cost": unit_cost,
        "setup_cost": setup_cost,
        "yearly_output": as_floats(skus["production_rate"]) * _working_days_a_year(master)[location],
        "order_cost": order_cost,
        "costs_known": costs_known,
        "holding_rate": coalesce(skus["holding_rate"], settings.holding_rate),
        "fill_rate": coalesce(skus["fill_rate"], settings.fill_rate),
    }
    return Skus.of(filled, besides=skus)


def _reorder_terms(skus: Columns, reorder_rule: np.ndarray, lot_rule: np.ndarray, step: np.ndarray) -> Columns:
    """Base stock replaces whatever was used. (Q, r) orders its typed lot, if it has one."""
    base_stock, point, level = reorder_rule == "base_stock", skus["order_point"], skus["order_level"]
    typed_lot = (reorder_rule == "qr") & (skus["lot_size"] > 0) & is_missing(skus["lot_rule"])
    level = np.where(base_stock & (point != MISSING), coalesce(level, point + step), level)
    return {
        "reorder_rule": reorder_rule,
        "lot_rule": np.where(base_stock, "lot_for_lot", np.where(typed_lot, "fixed", lot_rule)),
        "order_point": np.where(base_stock & (level != MISSING), level - step, point),
        "order_level": level,
    }


def _working_days_a_year(master: MasterData) -> np.ndarray:
    return np.array([sum(parse_workdays(days)) * DAYS_A_YEAR / 7 for days in master.locations["workdays"]])
