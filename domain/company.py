"""The columns that persistence loads and the engine plans from."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

import numpy as np

from domain.columns import Columns, Named
from domain.units import UnitFactors


@dataclass(frozen=True)
class MasterData:
    """What changes rarely. Each table has the columns of its entity."""

    settings: Mapping[str, str | None]
    items: Columns
    units: Columns
    locations: Columns
    holidays: Columns
    lanes: Columns
    vendors: Columns
    vendor_items: Columns
    bom: Columns
    skus: Columns
    """Listed and implied SKUs by rising `id`, with `has_history`."""
    sources: Columns
    """With `sku_id` for item and location."""
    vendor_closures: Columns
    currencies: Columns
    successors: Columns
    substitutes: Columns
    outputs: Columns


def unit_factors(units: Columns) -> UnitFactors:
    rows = zip(units["item"], units["unit"], units["factor"], strict=True)
    return {(item or "", unit.lower()): Fraction(factor) for item, unit, factor in rows}


class Stock(Named[Literal["sku_id", "quantity"]]):
    """On hand."""


class OpenSales(Named[Literal["sku_id", "quantity", "due", "is_other"]]):
    """Sales lines with an open quantity."""


_LINE = Literal["sku_id", "order", "line", "kind", "quantity", "due"]


_PARTY = Literal["vendor", "from_location", "source"]


class OpenSupply(Named[Literal[_LINE, _PARTY, "start", "started", "firm", "ordered", "undrawn", "has_drawn"]]):
    """Supply lines with an open quantity. `undrawn` was added to a started one, and has yet to take its parts.

    One that `has_drawn` for any of its quantity has had what is drawn once for each order.
    """


class Sold(Named[Literal["sku_id", "date", "quantity", "is_ordered"]]):
    """What has been sold for the current month or later. What an order line shipped is dated when it was due."""


class Controls(Named[Literal["sku_id", "safety_stock", "order_point", "order_level"]]):
    """What netting reads of the stock policies."""


class SkuPlans(Named[Literal["sku_id", "kind", "policy", "vendor", "from_location", "lead_time_days", "level"]]):
    """How each SKU was planned."""


class PlannedOrders(Named[Literal["sku_id", "number", "quantity", "release", "due", "days_late", "cost", "option"]]):
    """As they are stored. `option` is the number of an order's source among those of its SKU."""


_FIGURES = Literal["date", "quantity", "days", "note", "chance", "value"]


class Exceptions(Named[Literal["sku_id", "number", "code", "order", "line", _FIGURES]]):
    """The figures that their messages are worded from."""


@dataclass(frozen=True)
class Facts:
    """What changes daily."""

    stock: Stock
    sales_orders: OpenSales
    supply_orders: OpenSupply
    sold: Sold
    lots: Columns
    """sku_id, quantity, expires, blocked, blocked_until and lot. The rest of a balance keeps, and is free."""
    carried: Columns
    """The same, with order and line, of what open transfers have taken."""
    delivered: Columns
    """sku_id, quantity, kind, vendor, from_location and source of a year's receipts; empty without shares."""


@dataclass(frozen=True)
class Asides:
    """What changes no order, but bears on the exceptions."""

    stale: OpenSupply
    """The supply lines that are so long overdue that the facts leave them out."""
    far_sales: Columns
    """sku_id, order, line, quantity and due of the sales lines after the horizon."""
    snoozes: Columns
    """Those that hold today."""


@dataclass(frozen=True)
class MonthlyDemand:
    """A monthly series for each of some SKUs."""

    sku_id: np.ndarray
    starts: np.ndarray
    """The first day of each month, and of the month after the last."""
    micros: np.ndarray
    """By SKU and month."""


@dataclass(frozen=True)
class WeeklyForecasts:
    """Forecasts by part week. A week that spans two months is cut in two, so parts add up to weeks and months."""

    sku_id: np.ndarray
    starts: np.ndarray
    """The first day of each part, from the Monday on or before the current month, and the day after the last."""
    micros: np.ndarray
    """By SKU and part."""
    persistence: np.ndarray
    """The correlation of the errors of different weeks. NaN for a SKU that has only the planner's weeks."""


@dataclass(frozen=True)
class Forecasts:
    """Statistical forecasts from the current month on."""

    monthly: MonthlyDemand
    sigma: np.ndarray
    """Standard deviation of the one-month error, in stock units."""
    method: np.ndarray
    weekly: WeeklyForecasts | None = None
    """Of those SKUs that are forecast by week."""
    as_made: "Forecasts | None" = None
    """Where the planner's weeks have been put into `weekly`: the forecasts without them."""


@dataclass(frozen=True)
class Plan:
    """The dated plan of some SKUs. Each table is sorted by `sku_id`."""

    skus: SkuPlans
    orders: PlannedOrders
    exceptions: Exceptions
