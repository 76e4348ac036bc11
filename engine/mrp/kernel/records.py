"""The records that the compiled plan reads and writes."""

from typing import Annotated, NamedTuple

import numpy as np

from engine.network.options import Option
from engine.records import Record, Records, Small
from engine.supply.dates import Workdays
from engine.supply.draws import Link

MAX_ORDERS = 20_000
"""Per SKU; more comes only from a max_qty typed in the wrong unit."""
NEVER = -1

MRP, ORDER_POINT, NO_ORDERS, PHANTOM = range(4)
LOT_RULES = (
    "lot_for_lot",
    "fixed",
    "period",
    "order_up_to",
    "eoq",
    "silver_meal",
    "least_unit_cost",
    "part_period_balancing",
    "wagner_whitin",
)
LOT_FOR_LOT, FIXED, PERIOD, ORDER_UP_TO, EOQ, SILVER_MEAL, LEAST_UNIT_COST, PART_PERIOD, WAGNER_WHITIN = range(9)
ORDER_LEVEL, WHOLE_LOTS, BOOKED_AHEAD, PASSED_ON = range(9, 13)
"""What can size an order besides a lot rule."""
PLANNED, TOO_LARGE, TOO_MANY_ORDERS = range(3)

# Rows of the by-day workspace. The first five are the SKU's time-phased record.
SALES, DEPENDENT, FORECAST, SCHEDULED, ARRIVING, WEEKS_FORECAST, SUPPLY, NET, COVERED_UNTIL = range(9)
LOST = COVERED_UNTIL
"""Of an order-point SKU: the forecast that finds no stock and does not wait."""
RECORD_ROWS, WORK_ROWS = 5, 9


class Sku(Record):
    """A SKU's policy and stock. Its links, demands and open orders stand from `first_` up to `end_` in the layout."""

    row: Small
    policy: Small
    lot_rule: Small
    safety_days: Small
    fence: Small
    lot_days: Small
    on_hand: int
    safety_stock: int
    order_point: int
    order_level: int
    reorder_lot: int
    """The Q of a (Q, r) policy, or 0."""
    loses_sales: bool
    """Forecast demand that finds no stock does not wait."""
    lot_size: int
    bin_max: int
    order_cost: float
    daily_holding_cost: float
    daily_output: float
    first_link: int
    end_link: int
    first_demand: int
    end_demand: int
    first_supply: int
    end_supply: int
    keeps_orders: bool = False
    """It is not netted: the orders that it has are reviewed."""
    record: Small = NEVER
    """Where to keep its time-phased record, if that is wanted."""


class Demand(Record):
    """A sales line, or the draw of an open order."""

    is_draw: bool
    day: Small
    quantity: int


class OpenOrder(Record):
    """The review fills in the fields that have a default."""

    due: int
    arrival: int
    quantity: int
    beyond: int
    """What is required after the horizon, as far as that is a reason to keep the order."""
    needed: int = NEVER
    runs_out: int = NEVER
    short: int = 0
    """How much of it is missed before it is due."""
    would_do: int = NEVER
    """0 if it is not needed at all, and NEVER if it is needed only after the horizon."""
    is_missed: bool = False


class Order(Record):
    """A planned order, or what a phantom passes on. Pegging fills in the last two fields."""

    quantity: int
    option: Small
    release: Small
    due: Small
    arrival: Small
    need: Small
    is_missed: bool = False
    """It is late, and stock is below zero meanwhile."""
    rank: Annotated[int, "u4"] = 0
    """The best among the demands that it serves."""
    start_by: Small = 0
    """The last release that keeps those demands whole."""


class Reason(Record):
    """How an order came by its quantity. The sums run from today up to the day `until`."""

    rule: Small
    until: Small
    sales: int
    dependent: int
    forecast: int
    on_order: int
    planned_earlier: int
    shortfall: int
    """Below the safety stock; for an order point, below the order level or what is booked ahead."""
    sized: int
    """What the rule asked for."""
    fitted: int
    """That, within the bin."""
    lot: int
    """That, under the option's minimum and multiple. It is split into orders above the maximum."""


class Span(Record):
    """Where a SKU's rows stand in a longer array."""

    first: int
    end: int


class Outcome(Record):
    status: int
    required: int
    shortage_day: int
    shortage: int
    deepest_day: int
    forecast_by_then: int
    sales_short: int
    parts_short: int
    first_quantity: int
    """This is released on the first day, for needs up to `first_need`. `first_booked` is booked by then."""
    first_need: int
    first_booked: int
    frozen_day: int
    frozen: int


class Timeline(NamedTuple):
    workdays: Workdays
    horizon: int
    last_release: int
    """A parent's order that is released later draws nothing. Up to this day, it draws on the horizon's last day."""
    reschedule_days: int


class Inputs(NamedTuple):
    """Of some SKUs, in planning order."""

    skus: Records[Sku]
    options: Records[Option]
    """All of the network's."""
    links: Records[Link]
    demands: Records[Demand]
    open_orders: Records[OpenOrder]


class Results(NamedTuple):
    orders: Records[Order]
    spans: Records[Span]
    """By row of the network."""
    parent_spans: Records[Span]
    """Where the orders of the SKUs' parents are read. Usually these are the same `spans`."""
    outcomes: Records[Outcome]
    records: np.ndarray
    """By SKU's `record`, series and day."""
    reasons: Records[Reason]
    """One for each of the `orders`, or none if they are not wanted."""
