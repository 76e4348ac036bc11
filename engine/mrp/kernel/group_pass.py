"""The pass over the SKUs that are not plain. It is compiled apart, so a company without them never waits for it."""

import numpy as np

from domain.calendar import DAYS_A_YEAR
from engine.compiled import compiled, routine
from engine.mrp.kernel.daily_netting import plan_day_by_day
from engine.mrp.kernel.daily_order_point import review_day_by_day
from engine.mrp.kernel.forecast import Forecast
from engine.mrp.kernel.network_pass import gather, keep_record
from engine.mrp.kernel.ordering import sort_orders
from engine.mrp.kernel.records import (
    FORECAST,
    GROSS,
    HELD_ELSEWHERE,
    MAX_ORDERS,
    NEVER,
    NO_ORDERS,
    ORDER_POINT,
    PLANNED,
    TOO_MANY_ORDERS,
    WEEKS_FORECAST,
    WORK_ROWS,
    Inputs,
    Particulars,
    Results,
    Sku,
    Timeline,
)
from engine.mrp.kernel.review import review
from engine.mrp.kernel.shelf import DAY, QUANTITY
from engine.mrp.kernel.ties import OPTION, add_given, add_tied, find_spare, list_outputs, pass_on
from engine.mrp.kernel.waste import add_other_flows
from engine.mrp.kernel.whole import whole_of


@compiled
def plan_groups(
    time: Timeline, inputs: Inputs, more: Particulars, forecast: Forecast, results: Results, done: int, used: int
) -> tuple[int, int]:
    """As `plan_skus`, up to the next SKU that is plain.

    SKUs that are netted together first gather their requirements, are then planned, and are reviewed last.
    """
    room = np.zeros((more.largest_group, WORK_ROWS, time.horizon + 1), np.int64)
    plan, orders, group = whole_of(time, inputs, more, results), results.orders, done
    while group < len(inputs.skus) and not inputs.skus[group].is_plain:
        end, used_before = inputs.skus[group].group_end, used
        for place in range(group, end):
            sku, days, outcome = inputs.skus[place], room[place - group], results.outcomes[place]
            if not sku.keeps_orders:
                results.spans[sku.row].first = results.spans[sku.row].end = used
            gather(time, sku, inputs, forecast, results, days, place)
            if outcome.status == PLANNED:
                outcome.required += _date_forecast(sku, more.shared_forecasts, days)
                sku.yearly_use = float(outcome.required) * DAYS_A_YEAR / (time.horizon + 1)
            if sku.is_substitute and outcome.status == PLANNED:
                find_spare(plan, sku, days)

        for place in range(group, end):
            sku, days, outcome = inputs.skus[place], room[place - group], results.outcomes[place]
            if used + MAX_ORDERS + 1 >= len(orders):
                return group, used_before
            if sku.keeps_orders or outcome.status != PLANNED:
                continue
            span = results.spans[sku.row]
            span.first, span.end = used, used
            outputs = list_outputs(plan, sku, True)
            if sku.policy == ORDER_POINT:
                review_day_by_day(plan, sku, days, outputs, outcome)
            elif sku.policy != NO_ORDERS:
                plan_day_by_day(plan, room, group, place, outputs)
            if sku.ends <= time.horizon:
                pass_on(plan, sku, days, outputs)
            for row in range(len(outputs)):
                add_tied(plan, sku, outputs[row, OPTION], outputs[row, DAY], outputs[row, QUANTITY])
            if span.end - span.first > MAX_ORDERS:
                outcome.status, outcome.required, span.end = TOO_MANY_ORDERS, 0, used
            sort_orders(orders, results.reasons, span, more.first_tie_option)
            used = span.end

        for place in range(group, end):
            sku, days, outcome = inputs.skus[place], room[place - group], results.outcomes[place]
            if outcome.status == PLANNED:
                outcome.required += add_given(plan, sku, days)
                own = orders[results.spans[sku.row].first : add_other_flows(plan, sku, days, outcome)]
                opened = inputs.open_orders[sku.first_supply : sku.end_supply]
                review(time, sku, inputs.options[sku.row], opened, own, days, outcome)
                if sku.record >= 0:
                    keep_record(sku, days, results.records[sku.record])
        group = end
    return group, used


@routine
def _date_forecast(sku: Sku, shared: np.ndarray, days: np.ndarray) -> int:
    """Puts in a forecast that is shared, and returns its sum. What can expire is netted with the forecast by day."""
    total = 0
    for day in range(days.shape[1] if sku.shared_forecast != NEVER else 0):
        days[FORECAST, day], days[WEEKS_FORECAST, day] = (
            shared[sku.shared_forecast, 0, day],
            shared[sku.shared_forecast, 1, day],
        )
        days[HELD_ELSEWHERE, day] = shared[sku.shared_forecast, 2, day]
        if sku.policy == ORDER_POINT:
            days[GROSS, day] = total + days[HELD_ELSEWHERE, 0] - days[HELD_ELSEWHERE, day]
        total += days[FORECAST, day]
    for day in range(days.shape[1] if sku.can_expire and sku.policy != ORDER_POINT else 0):
        days[WEEKS_FORECAST, day] = days[FORECAST, day]
    return total
