"""Lays the forecast, and the sales that consume it, out for the compiled plan."""

from typing import TYPE_CHECKING

import numpy as np

from domain.columns import Columns, find, group_starts, stack, take
from engine.mrp.kernel.forecast import Forecast, ForecastSku, Sale

if TYPE_CHECKING:
    from engine.mrp.inputs import PlanInputs


def lay_out_forecast(inputs: "PlanInputs", rows: np.ndarray, place_of: np.ndarray) -> Forecast:
    """`place_of` gives each row of the network its place among `rows`, or -1."""
    network, times, demand = inputs.network, inputs.times, inputs.demand
    month_starts, orders = times.days(demand.starts), inputs.facts.sales_orders
    orders, sold = take(orders, ~orders["is_other"]), inputs.facts.sold

    def consuming(sales: Columns, dates: np.ndarray, end: int, *, is_history: bool) -> Columns:
        day, place = times.days(dates).clip(0), place_of[network.rows_of(sales["sku_id"])]
        found = {"place": place, "day": day, "quantity": sales["quantity"], "is_history": np.full(len(day), is_history)}
        return take(found, (place >= 0) & (day < end))

    sales = stack(
        [
            consuming(orders, orders["due"], times.horizon + 1, is_history=False),
            consuming(sold, sold["date"], month_starts[-1], is_history=True),
        ]
    )
    series = find(network.skus["id"][rows], demand.sku_id)
    sales = take(sales, series[sales["place"]] >= 0)
    sales = take(sales, np.argsort(sales["place"], kind="stable"))
    starts, month = group_starts(sales["place"], len(rows)), np.searchsorted(month_starts, sales["day"], "right") - 1
    return Forecast(
        skus=ForecastSku.array(
            len(rows),
            series=series,
            calendar=network.location_calendars[network.skus["location_row"][rows]],
            fence=times.fence[rows],
            step=network.skus["step"][rows],
            first_sale=starts[:-1],
            end_sale=starts[1:],
        ),
        sales=Sale.array(len(month), is_history=sales["is_history"], month=month, quantity=sales["quantity"]),
        monthly=np.array(demand.micros, np.int64, order="C", copy=None),
        weekday=inputs.today.weekday(),
        consume_months=network.settings.consume_months,
        month_starts=month_starts,
        worked_this_month=-times.any_workdays.ranks[np.arange(len(network.calendars)), month_starts[0]],
        months=np.zeros((2, demand.micros.shape[1]), np.int64),
    )
