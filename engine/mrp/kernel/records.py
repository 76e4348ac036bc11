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

PREFERRED, STEPS_IN, OVERFLOW, EARLIER_WEEK, LATER_WEEK = range(5)
"""Why an order has its source, or its week."""
GIVES, DRIVEN_BY = range(6, 8)
"""The ties of a substitution and of a driving output, as seen from the partner."""

# Rows of the by-day workspace. A plain SKU uses only the first nine.
SALES, DEPENDENT, FORECAST, SCHEDULED, ARRIVING, WEEKS_FORECAST, SUPPLY, NET, COVERED_UNTIL = range(9)
FREED, OUTPUTS, SUBSTITUTED, PASSED, GIVEN, EXPIRED, OTHER, HELD_ELSEWHERE = range(9, 17)
"""OTHER is the net of the six before it. HELD_ELSEWHERE is the forecast still to be served by the item it replaces."""
LOST, GROSS = COVERED_UNTIL, WEEKS_FORECAST
"""Of an order-point SKU: the forecast that finds no stock and does not wait; and all forecast before each day."""
PLAIN_ROWS, WORK_ROWS = 9, 17
RECORDED = (SALES, DEPENDENT, FORECAST, SCHEDULED, ARRIVING, FREED, OUTPUTS, SUBSTITUTED, PASSED, GIVEN, EXPIRED)
"""The SKU's time-phased record."""


class Sku(Record):
    """A SKU's policy and stock. Its links, demands and open orders stand from `first_` up to `end_` in the layout."""

    row: Small
    policy: Small
    lot_rule: Small
    safety_days: Small
    fence: Small
    notice_days: Small
    """Its customers order so far ahead, so an order point counts what is required until then."""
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
    holding_cost: float
    """Of a millionth for a day."""
    holding_rate: float
    daily_output: float
    first_link: int
    end_link: int
    first_demand: int
    end_demand: int
    first_supply: int
    end_supply: int
    group_end: int
    """The place after the last of the SKUs that are netted together with it."""
    follows_forecast: bool
    """Its order point is computed, and so will move with the forecast."""
    review_days: Small
    is_plain: bool
    """It has one source with a fixed lead time, stock that keeps, and no ties. The fields below are for the others."""
    sources: int
    first_other: int
    """The option of its second source."""
    is_limited: bool
    soonest: int
    """When an order would arrive from the source in force."""
    awaited_source: int
    awaited_until: int
    """Of the last open order that cannot be hurried; NEVER if there is none, or no other source."""
    life: int
    ends: int
    can_expire: bool
    is_substitute: bool
    deficit: int
    """What its lots must first make up for."""
    first_lot: int
    end_lot: int
    first_tie: int
    end_tie: int
    first_output: int
    end_output: int
    shared_forecast: int
    """Its place among those, if it replaces an item or ends."""
    yearly_use: float = 0
    keeps_orders: bool = False
    """It is not netted: the orders that it has are reviewed."""
    record: Small = NEVER
    """Where to keep its time-phased record, if that is wanted."""


class Demand(Record):
    """A sales line, or the draw of an open order."""

    is_draw: bool
    day: Small
    quantity: int


class Lot(Record):
    """Stock that can be used from one day to another. The kernel fills in the last two fields."""

    quantity: int
    day: int
    last: int
    spare: int = 0
    wasted: int = 0


class Tie(Record):
    """As in `engine.network.ties`. `role` is its kind, or GIVES or DRIVEN_BY."""

    role: int
    option: int
    partner: int
    place: int
    """Of the partner among the SKUs, if they are netted together."""
    drives: bool
    numerator: int
    denominator: int


class Output(Record):
    """What comes with an open order of the parent."""

    day: int
    option: int
    quantity: int


class Price(Record):
    """From the quantity `start` on, a unit costs the price, and an order the `fixed` sum on top."""

    start: int
    price: float
    fixed: float


class OpenOrder(Record):
    """The review fills in the fields that have a default."""

    due: int
    arrival: int
    quantity: int
    beyond: int
    """What is required after the horizon, as far as that is a reason to keep the order."""
    counted: int
    """The day from which netting counts it."""
    last: int
    source: int
    """Its number among its SKU's, or NEVER."""
    is_hurried: bool
    """It was given no more than its lead time, so asking will not bring it sooner."""
    wasted: int = 0
    needed: int = NEVER
    runs_out: int = NEVER
    short: int = 0
    """How much of it is missed before it is due."""
    would_do: int = NEVER
    """0 if it is not needed at all, and NEVER if it is needed only after the horizon."""
    is_missed: bool = False


class Order(Record):
    """A planned order, what a phantom passes on, or what a tie supplies. Pegging fills in the last two fields."""

    quantity: int
    option: Small
    release: Small
    due: Small
    arrival: Small
    need: Small
    is_missed: bool = False
    """It is late, and stock is below zero meanwhile."""
    choice: Annotated[int, "i1"] = PREFERRED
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
    gained: int
    """Stock that is freed from a block, comes as an output, or is stood in for."""
    expired: int
    point: int
    """The order point of that day."""
    preferred: Small
    """The option that was first asked."""
    asked_by: Small
    """The driving output that needed more than the SKU itself, or NEVER."""
    reach: Small
    """The last day that the lot may cover, or NEVER."""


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
    no_source_day: int
    too_perishable_day: int
    """The first need for which every order would expire too soon."""
    wasted: int
    """Of the first order that will expire in part: how much, its last day, and its place if it is an open one."""
    wasted_day: int
    wasted_order: int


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


class Particulars(NamedTuple):
    """What the SKUs that are not plain need besides."""

    lots: Records[Lot]
    """First to expire first."""
    ties: Records[Tie]
    outputs: Records[Output]
    shared_forecasts: np.ndarray
    """By SKU, series and day: the forecast by day, by week, and what is HELD_ELSEWHERE."""
    given: np.ndarray
    """By option: what it delivered in the last year or has on order."""
    prices: Records[Price]
    price_spans: Records[Span]
    """By option."""
    first_tie_option: int
    largest_group: int
    today: int
    """In days from 1970."""
    weekday: int
    weighs_excess: bool
    """Vendors are chosen by cost."""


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
