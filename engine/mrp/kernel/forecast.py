"""The forecast that sales have not yet consumed, by day."""

from typing import NamedTuple

import numpy as np

from engine.compiled import compiled, subroutine
from engine.mrp.kernel.records import GROSS
from engine.records import Record, Records, Small
from engine.supply.dates import Workdays
from engine.supply.draws import LIMIT

_LEFT, _ORDERED = range(2)


class ForecastSku(Record):
    series: Small
    """Its row of the forecast; -1 if it has none."""
    weekly_series: Small
    """The same, of the forecast by week."""
    calendar: Small
    fence: Small
    step: int
    first_sale: int
    end_sale: int


class Sale(Record):
    """History, or a normal sales line that is open or shipped. Both consume the forecast."""

    is_history: bool
    part: Small
    quantity: int


class Forecast(NamedTuple):
    """Of the SKUs of a layout, in its order. A part is the days that a week and a month share."""

    skus: Records[ForecastSku]
    sales: Records[Sale]
    monthly: np.ndarray
    weekly: np.ndarray
    """By weekly series and part."""
    is_by_week: np.ndarray
    """By weekly series and month. False where another figure has taken the place of the statistical one."""
    weekday: int
    """Of today; Monday is 0."""
    consume_months: int
    part_starts: np.ndarray
    part_months: np.ndarray
    first_parts: np.ndarray
    """Of each month, and the number of parts."""
    worked: np.ndarray
    """By calendar and part: the working days from its start until today."""
    months: np.ndarray
    parts: np.ndarray
    """Room to work in: two rows by month, and two by part."""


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
def add_gross_forecast(forecast: Forecast, place: int, days: np.ndarray) -> None:
    """The sum before each day of the whole forecast, consumed or not, spread evenly over all days."""
    sku, gross, total, part = forecast.skus[place], days[GROSS], 0.0, 0
    for day in range(len(gross) if sku.series >= 0 else 0):
        gross[day] = int(min(total, LIMIT))
        while part + 1 < len(forecast.part_months) and forecast.part_starts[part + 1] <= day:
            part += 1
        month, starts = forecast.part_months[part], forecast.part_starts
        if _is_by_week(forecast, sku, month):
            total += forecast.weekly[sku.weekly_series, part] / (starts[part + 1] - starts[part])
        else:
            length = starts[forecast.first_parts[month + 1]] - starts[forecast.first_parts[month]]
            total += forecast.monthly[sku.series, month] / length


@compiled
def spread_forecasts(workdays: Workdays, forecast: Forecast, by_day: np.ndarray) -> None:
    """Fills in a row for each of the SKUs."""
    by_week = np.zeros(by_day.shape[1], np.int64)
    for place in range(len(by_day)):
        add_forecast(workdays, by_day.shape[1] - 1, forecast, place, by_day[place], by_week)


@subroutine
def _is_by_week(forecast: Forecast, sku: ForecastSku, month: int) -> bool:
    return sku.weekly_series >= 0 and forecast.is_by_week[sku.weekly_series, month]


@subroutine
def _consume(forecast: Forecast, sku: ForecastSku) -> None:
    """Leaves in `months`, and in the `parts` of a month made by week, what sales have not consumed."""
    months, parts, count = forecast.months, forecast.parts, forecast.months.shape[1]
    for month in range(count):
        months[_LEFT, month], months[_ORDERED, month] = forecast.monthly[sku.series, month], 0
    for part in range(parts.shape[1] if sku.weekly_series >= 0 else 0):
        parts[_LEFT, part], parts[_ORDERED, part] = forecast.weekly[sku.weekly_series, part], 0
    for index in range(sku.first_sale, sku.end_sale):
        sale = forecast.sales[index]
        month = forecast.part_months[sale.part]
        table, column = (parts, sale.part) if _is_by_week(forecast, sku, month) else (months, np.int32(month))
        if sale.is_history:
            table[_LEFT, column] -= sale.quantity
        else:
            table[_ORDERED, column] += sale.quantity
    for month in range(count):
        if _is_by_week(forecast, sku, month):
            _consume_weeks(forecast, sku, month)
        _net(months, month)
    reach = forecast.consume_months
    for month in range(count):
        for attempt in range(2 * reach):
            other = month - 1 - attempt if attempt < reach else month + 1 + attempt - reach
            if 0 <= other < count:
                taken = min(months[_ORDERED, month], months[_LEFT, other])
                months[_LEFT, other] -= taken
                months[_ORDERED, month] -= taken
    for month in range(count):
        if _is_by_week(forecast, sku, month):
            # What orders took from the month comes off its earlier weeks first.
            left = months[_LEFT, month]
            for part in range(forecast.first_parts[month + 1] - 1, forecast.first_parts[month] - 1, -1):
                parts[_LEFT, part] = min(parts[_LEFT, part], left)
                left -= parts[_LEFT, part]


@subroutine
def _consume_weeks(forecast: Forecast, sku: ForecastSku, month: int) -> None:
    """Nets each week of the month, and makes what is left over on either side the month's."""
    months, parts = forecast.months, forecast.parts
    months[_LEFT, month] = 0
    for part in range(forecast.first_parts[month], forecast.first_parts[month + 1]):
        if forecast.part_starts[part] < -forecast.weekday:  # the forecast was made from this week's sales
            parts[_LEFT, part] = parts[_ORDERED, part] = 0
        parts[_LEFT, part] = min(parts[_LEFT, part], forecast.weekly[sku.weekly_series, part])
        _net(parts, part)
        months[_LEFT, month] += parts[_LEFT, part]
        months[_ORDERED, month] += parts[_ORDERED, part]


@subroutine
def _net(table: np.ndarray, column: int) -> None:
    left = max(table[_LEFT, column], 0) - table[_ORDERED, column]
    table[_LEFT, column], table[_ORDERED, column] = max(left, 0), max(-left, 0)


@subroutine
def _spread(
    workdays: Workdays, horizon: int, forecast: Forecast, sku: ForecastSku, by_day: np.ndarray, by_week: np.ndarray
) -> int:
    """Spreads what is left of each month or part over its working days. Returns the total, or stops above LIMIT."""
    calendar, following = sku.calendar, 0
    # The running total is exact: `before` whole micros, plus carried ÷ carried_over from the current month or part.
    before, carried, carried_over, issued = 0, 0, 1, 0
    while following < len(forecast.part_months):
        part, month = following, forecast.part_months[following]
        if _is_by_week(forecast, sku, month):
            following, amount, whole = part + 1, forecast.parts[_LEFT, part], forecast.weekly[sku.weekly_series, part]
        else:
            following = forecast.first_parts[month + 1]
            amount, whole = forecast.months[_LEFT, month], forecast.monthly[sku.series, month]
        start, end = max(forecast.part_starts[part], 0), forecast.part_starts[following]
        if start > horizon or before > LIMIT:
            break
        working = workdays.ranks[calendar, end] - workdays.ranks[calendar, start] if end > 0 else 0
        over = max(working, 1)
        if start == 0:
            if working == 0:
                continue
            whole_days = working + forecast.worked[calendar, part]
            if amount > whole // whole_days * working + whole % whole_days * working // whole_days:
                amount, over = whole, whole_days
        per_day, rest = amount // over, amount % over
        first = week_end = 0
        for elapsed in range(1, max(working, 1) + 1 if amount > 0 else 0):
            # A shutdown still has its demand, on its first day.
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
        if start == 0:
            before, carried, carried_over = per_day * working, rest * working, over
        else:
            before += amount
    return issued
