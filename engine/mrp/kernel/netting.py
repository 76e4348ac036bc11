"""Turns a SKU's requirements into planned orders by time-phased netting."""

import math

import numpy as np

from engine.compiled import subroutine
from engine.mrp.kernel.ordering import add_orders, add_reasons
from engine.mrp.kernel.records import (
    COVERED_UNTIL,
    DEPENDENT,
    EOQ,
    FIXED,
    LEAST_UNIT_COST,
    LOT_FOR_LOT,
    NET,
    NEVER,
    ORDER_UP_TO,
    PART_PERIOD,
    PASSED_ON,
    PERIOD,
    PHANTOM,
    SALES,
    SUPPLY,
    WAGNER_WHITIN,
    WEEKS_FORECAST,
    OpenOrder,
    Outcome,
    Reason,
    Results,
    Sku,
    Timeline,
)
from engine.network.options import Option
from engine.records import Records
from engine.supply.dates import arrival, due_for, first_release, release_for
from engine.supply.lot_rules import (
    TOLERANCE,
    cheapest_average_end,
    economic_quantity,
    part_period_end,
    wagner_whitin_ends,
)
from engine.supply.lots import raised_to_terms, round_up

_UNIT = 1_000_000


@subroutine
def plan_time_phased(
    time: Timeline,
    sku: Sku,
    option: Option,
    open_orders: Records[OpenOrder],
    days: np.ndarray,
    outcome: Outcome,
    results: Results,
) -> None:
    workdays, orders, span = time.workdays, results.orders, results.spans[sku.row]
    first_day = first_release(workdays, option, 0)
    for index in range(sku.first_supply, sku.end_supply):
        days[SUPPLY, open_orders[index].counted] += open_orders[index].quantity
    net, uncovered = days[NET], _find_needs(time, sku, days, outcome)
    if uncovered == 0:
        return

    lot_size, ends = (
        economic_lot(sku, uncovered / len(net)) if sku.lot_rule == EOQ else sku.lot_size,
        days[COVERED_UNTIL],
    )
    if sku.lot_rule == WAGNER_WHITIN:
        wagner_whitin_ends(net, sku.order_cost, sku.holding_cost, ends, np.zeros(len(net) + 1))
    excess = planned = 0
    for day in range(time.horizon + 1):
        if net[day] <= excess:
            excess -= net[day]
            continue
        net[day] = shortfall = net[day] - excess
        sized = shortfall if sku.lot_rule == LOT_FOR_LOT else size_lot(sku, net, ends, day, lot_size, uncovered)
        fitted = fit_lot(sku, sized, shortfall)
        lot = raised_to_terms(fitted, option.min_qty, option.multiple, option.step)
        due, first = due_for(workdays, option, day - sku.safety_days, sku.fence), span.end
        release = max(release_for(workdays, option, due), first_day)
        add_orders(sku, option, orders, span, lot, (release, due, arrival(workdays, option, release), day))
        if len(results.reasons):
            reason = results.reasons[first]
            reason.rule, reason.planned_earlier = PASSED_ON if sku.policy == PHANTOM else sku.lot_rule, planned
            reason.shortfall, reason.sized, reason.fitted, reason.lot = shortfall, sized, fitted, lot
            reason.gained, reason.expired, reason.preferred, reason.asked_by, reason.reach = 0, 0, sku.row, NEVER, NEVER
            _sum_up_to_deepest(days, day, reason)
            add_reasons(results.reasons, first, span.end)
        excess, uncovered, planned = lot - shortfall, uncovered - lot, planned + lot


@subroutine
def _find_needs(time: Timeline, sku: Sku, days: np.ndarray, outcome: Outcome) -> int:
    """Fills in what each day adds to the shortfall below the safety stock. Returns the sum."""
    projected, uncovered = sku.on_hand, 0
    for day in range(time.horizon + 1):
        projected += days[SUPPLY, day] - days[SALES, day] - days[DEPENDENT, day] - days[WEEKS_FORECAST, day]
        need = sku.safety_stock - projected - uncovered
        if need > 0:
            if day < sku.fence:
                outcome.frozen += need
                if outcome.frozen_day == NEVER:
                    outcome.frozen_day = day
            if sku.fence <= time.horizon:
                days[NET, max(day, sku.fence)] += need
            uncovered += need
    return uncovered


@subroutine
def economic_lot(sku: Sku, rate: float) -> int:
    # Part of a lot is used while the lot is being made, and is never held.
    kept = max(1 - rate / sku.daily_output, TOLERANCE) if sku.daily_output > 0 else 1.0
    best = economic_quantity(rate, sku.order_cost, sku.holding_cost * kept) / _UNIT
    return max(math.floor(min(best, 1e12) + 0.5 + TOLERANCE), 1) * _UNIT


@subroutine
def fit_lot(sku: Sku, sized: int, shortfall: int) -> int:
    return min(sized, shortfall + max(sku.bin_max - sku.safety_stock, 0)) if sku.bin_max > 0 else sized


@subroutine
def size_lot(sku: Sku, net: np.ndarray, ends: np.ndarray, day: int, lot_size: int, uncovered: int) -> int:
    """For the need of a `day` among those in `net`. `ends` are those of Wagner and Whitin."""
    shortfall, holding = net[day], sku.holding_cost
    if sku.lot_rule == FIXED:
        return round_up(shortfall, lot_size)
    if sku.lot_rule == EOQ:
        return min(round_up(shortfall, lot_size), uncovered)
    if sku.lot_rule == ORDER_UP_TO:
        return shortfall + max(lot_size - sku.safety_stock, 0)
    if sku.lot_rule == PERIOD:
        end = min(day + max(sku.lot_days, 1), len(net))
    elif sku.lot_rule == WAGNER_WHITIN:
        end = ends[day]
    elif sku.lot_rule == PART_PERIOD:
        end = part_period_end(net, day, sku.order_cost, holding)
    else:
        end = cheapest_average_end(net, day, sku.order_cost, holding, sku.lot_rule == LEAST_UNIT_COST)
    lot = 0
    for covered in range(day, end):
        lot += net[covered]
    return lot


@subroutine
def _sum_up_to_deepest(days: np.ndarray, need: int, reason: Reason) -> None:
    """That is the day of the need, unless the need arose inside the frozen period and was moved to its end."""
    sales = dependent = forecast = on_order = deepest = 0
    for day in range(need + 1):
        sales, dependent = sales + days[SALES, day], dependent + days[DEPENDENT, day]
        forecast, on_order = forecast + days[WEEKS_FORECAST, day], on_order + days[SUPPLY, day]
        if day == 0 or sales + dependent + forecast - on_order >= deepest:
            deepest, reason.until = sales + dependent + forecast - on_order, day
            reason.sales, reason.dependent, reason.forecast, reason.on_order = sales, dependent, forecast, on_order
