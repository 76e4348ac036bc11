"""The forecast that sales have not yet consumed, by day."""

from typing import NamedTuple

import numpy as np

from engine.compiled import subroutine
from engine.records import Record, Records, Small
from engine.supply.dates import Workdays
from engine.supply.draws import LIMIT

_LEFT, _ORDERED = range(2)


class ForecastSku(Record):
    series: Small
    """Its row of the forecast; -1 if it has none."""
    calendar: Small
    fence: Small
    step: int
    first_sale: int
    end_sale: int


class Sale(Record):
    """History or a normal sales line, which consume the forecast."""

    is_history: bool
    month: Small
    quantity: int


class Forecast(NamedTuple):
    """Of the SKUs of a layout, in its order."""

    skus: Records[ForecastSku]
    sales: Records[Sale]
    monthly: np.ndarray
    weekday: int
    """Of today; Monday is 0."""
    consume_months: int
    month_starts: np.ndarray
    worked_this_month: np.ndarray
    """By calendar: the working days of the current month before today."""
    months: np.ndarray
    """Room to work in: two rows by month."""


@subroutine
def add_forecast(
    workdays: Workdays, horizon: int, forecast: Forecast, place: int, by_day: np.ndarray, by_week: np.ndarray
) -> int:
    """Fills in the SKU's days, which hold zeros. Returns the total, or stops once it is above LIMIT.

    Stock is judged `by_day`. Time-phased netting orders for a week at once, so `by_week` has the sum of each week,
    within the month, on its first working day.
    """
    sku = forecast.skus[place]
    if sku.series < 0:
        return 0
    _consume(forecast, sku)
    return _spread(workdays, horizon, forecast, sku, by_day, by_week)


@subroutine
def _consume(forecast: Forecast, sku: ForecastSku) -> None:
    """Leaves in `months` what history and normal sales orders have not consumed of each month's forecast."""
    months, count = forecast.months, forecast.months.shape[1]
    for month in range(count):
        months[_LEFT, month] = forecast.monthly[sku.series, month]
        months[_ORDERED, month] = 0
    for index in range(sku.first_sale, sku.end_sale):
        sale = forecast.sales[index]
        if sale.is_history:
            months[_LEFT, sale.month] -= sale.quantity
        else:
            months[_ORDERED, sale.month] += sale.quantity
    for month in range(count):
        left = max(months[_LEFT, month], 0) - months[_ORDERED, month]
        months[_LEFT, month] = max(left, 0)
        months[_ORDERED, month] = max(-left, 0)
    reach = forecast.consume_months
    for month in range(count):
        for attempt in range(2 * reach):
            other = month - 1 - attempt if attempt < reach else month + 1 + attempt - reach
            if 0 <= other < count:
                taken = min(months[_ORDERED, month], months[_LEFT, other])
                months[_LEFT, other] -= taken
                months[_ORDERED, month] -= taken


@subroutine
def _spread(
    workdays: Workdays, horizon: int, forecast: Forecast, sku: ForecastSku, by_day: np.ndarray, by_week: np.ndarray
) -> int:
    """Spreads what is left of each month over its working days. Returns the total, or stops once it is above LIMIT."""
    calendar, months = sku.calendar, forecast.months
    # The running total is exact: `before` whole micros, plus carried ÷ carried_over from the current month.
    before, carried, carried_over, issued = 0, 0, 1, 0
    for month in range(months.shape[1]):
        start, end = max(forecast.month_starts[month], 0), forecast.month_starts[month + 1]
        if start > horizon or before > LIMIT:
            break
        working = workdays.ranks[calendar, end] - workdays.ranks[calendar, start]
        amount, over = months[_LEFT, month], max(working, 1)
        if month == 0:
            if working == 0:
                continue
            whole, whole_days = forecast.monthly[sku.series, 0], working + forecast.worked_this_month[calendar]
            if amount > whole // whole_days * working + whole % whole_days * working // whole_days:
                amount, over = whole, whole_days
        per_day, rest = amount // over, amount % over
        first = week_end = 0
        for elapsed in range(1, max(working, 1) + 1 if amount > 0 else 0):
            # A month of shutdown still has its demand, on its first day.
            day = workdays.days[calendar, workdays.ranks[calendar, start] + elapsed - 1] if working else start
            if day >= week_end and day >= sku.fence:
                first, week_end = day, day + 7 - (forecast.weekday + day) % 7
            if first > horizon:
                break
            fraction = 2 * (carried * over + rest * elapsed * carried_over) // (carried_over * over)
            rounded = (2 * (before + per_day * elapsed) + fraction + sku.step) // (2 * sku.step) * sku.step
            if day >= sku.fence:
                by_week[first] += rounded - issued
                if day <= horizon:
                    by_day[day] = rounded - issued
            issued = rounded
        if month == 0:
            before, carried, carried_over = per_day * working, rest * working, over
        else:
            before += amount
    return issued
