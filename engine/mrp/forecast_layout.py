"""Lays the forecast, and the sales that consume it, out for the compiled plan."""

from typing import TYPE_CHECKING

import numpy as np

from domain.columns import Columns, find, group_starts, pick, stack, take
from domain.company import WeeklyForecasts
from domain.weeks import part_weeks
from engine.forecasting.requirements import with_advance_demand
from engine.mrp.kernel.forecast import Forecast, ForecastSku, Sale

if TYPE_CHECKING:
    from engine.mrp.inputs import PlanInputs


def lay_out_forecast(inputs: "PlanInputs", rows: np.ndarray, place_of: np.ndarray) -> Forecast:
    """`place_of` gives each row of the network its place among `rows`, or -1."""
    network, times, demand = inputs.network, inputs.times, inputs.demand
    if statistical := inputs.statistical:  # never stored, so that a sales order changes no forecast or policy
        demand = with_advance_demand(network.master.settings, demand, statistical, inputs.facts.sales_orders)
    parts, orders, sold = part_weeks(demand.starts), inputs.facts.sales_orders, inputs.facts.sold
    # Within the customers' notice their orders replace the forecast, so they must not consume that of later days too.
    notice, due = network.skus["notice_days"], times.days(orders["due"])
    replace_it = (due >= 0) & (due < pick(notice, network.rows_of(orders["sku_id"])))
    gone, orders = np.searchsorted(parts, demand.starts[0]), take(orders, ~orders["is_other"] & ~replace_it)
    part_starts, first_parts = times.days(parts[gone:]), np.searchsorted(parts[gone:], demand.starts)

    def consuming(sales: Columns, dates: np.ndarray, end: int, is_history: np.ndarray) -> Columns:
        """A line that was due in an earlier month belongs to that month."""
        day, place = times.days(dates), place_of[network.rows_of(sales["sku_id"])]
        found = {"place": place, "day": day, "quantity": sales["quantity"], "is_history": is_history}
        return take(found, (place >= 0) & (day >= part_starts[0]) & (day < end))

    sales = stack(
        [
            consuming(orders, orders["due"], times.horizon + 1, np.zeros(len(orders["due"]), bool)),
            consuming(sold, sold["date"], part_starts[-1], ~sold["is_ordered"]),
        ]
    )
    series = find(network.skus["id"][rows], demand.sku_id)
    sales = take(sales, series[sales["place"]] >= 0)
    sales = take(sales, np.argsort(sales["place"], kind="stable"))
    starts, part = group_starts(sales["place"], len(rows)), np.searchsorted(part_starts, sales["day"], "right") - 1

    weekly = statistical and statistical.weekly
    weekly = weekly or WeeklyForecasts(rows[:0], parts, np.zeros((0, len(parts) - 1), np.int64), np.zeros(0))
    by_month = np.add.reduceat(weekly.micros[:, gone:], first_parts[:-1], axis=1)
    calendars = np.arange(network.location_calendars.max(initial=0) + 1)[:, None]
    return Forecast(
        skus=ForecastSku.array(
            len(rows),
            series=series,
            weekly_series=find(network.skus["id"][rows], weekly.sku_id),
            calendar=network.location_calendars[network.skus["location_row"][rows]],
            fence=np.maximum(times.fence[rows], notice[rows]),
            step=network.skus["step"][rows],
            first_sale=starts[:-1],
            end_sale=starts[1:],
        ),
        sales=Sale.array(len(part), is_history=sales["is_history"], part=part, quantity=sales["quantity"]),
        monthly=np.array(demand.micros, np.int64, order="C", copy=None),
        weekly=np.array(weekly.micros[:, gone:], np.int64, order="C"),
        is_by_week=by_month == demand.micros[find(weekly.sku_id, demand.sku_id)],
        weekday=inputs.today.weekday(),
        consume_months=network.settings.consume_months,
        part_starts=part_starts,
        part_months=np.repeat(np.arange(len(first_parts) - 1), np.diff(first_parts)),
        first_parts=first_parts,
        worked=np.ascontiguousarray(-times.any_workdays.ranks[calendars, part_starts[part_starts <= 0][None]]),
        months=np.zeros((2, len(first_parts) - 1), np.int64),
        parts=np.zeros((2, len(part_starts) - 1), np.int64),
    )
