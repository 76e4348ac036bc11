"""An item that ends and its successor share one forecast. This says which of them serves each day of it."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from domain.columns import Columns, stack, take
from domain.quantity import MAX_MICROS
from engine.mrp.forecast_layout import lay_out_forecast
from engine.mrp.kernel.forecast import spread_forecasts
from engine.network import Network
from engine.network.successors import final_successors, handed_on
from engine.network.ties import PASS

if TYPE_CHECKING:
    from engine.mrp.inputs import PlanInputs


def shared_forecasts(inputs: "PlanInputs", rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Those SKUs that end or succeed one, among `rows` and their partners, and their `Inputs.shared_forecasts`."""
    network, times = inputs.network, inputs.times
    passes = take(network.ties, network.ties["kind"] == PASS)
    shares = ~np.isnat(network.skus["ends"])
    shares[passes["partner"]] = True
    rows = network.with_partners(rows[shares[rows]])
    rows = rows[shares[rows]]
    series = np.zeros((len(rows), 3, times.horizon + 1), np.int64)
    if not len(rows):
        return rows, series
    place_of, by_day = np.full(len(network) + 1, -1), np.zeros((len(rows), times.horizon + 1), np.int64)
    place_of[rows] = np.arange(len(rows))
    forecast = lay_out_forecast(_with_sales_handed_on(inputs), rows, place_of)
    spread_forecasts(times.workdays, forecast, by_day)

    passes = take(passes, place_of[passes["sku"]] >= 0)
    passes = take(passes, np.argsort(network.levels[passes["sku"]], kind="stable"))
    starts, spare = times.days(network.skus["ends"][rows]).clip(0), _unclaimed_supply(inputs, place_of, len(rows))
    pairs = list(
        zip(
            place_of[passes["sku"]],
            place_of[passes["partner"]],
            passes["numerator"] / passes["denominator"],
            strict=True,
        )
    )
    for old, new, ratio in pairs:
        by_day[new, starts[old] :] += _scaled(by_day[old, starts[old] :], ratio, network.skus["step"][rows[new]])
        by_day[old, starts[old] :] = 0
    for old in np.flatnonzero(~np.isnat(network.skus["ends"][rows])):
        by_day[old, starts[old] :] = 0

    # The old stock goes first. What the old item turns out not to cover, it passes back like any other need.
    final, ratios = final_successors(network, None)
    for old, _, _ in pairs:
        new, ratio, start = place_of[final[rows[old]]], ratios[rows[old]], starts[old]
        step, left = network.skus["step"][rows[new]], spare[old] - by_day[old].sum()
        most = int(min(max(left, 0) * ratio + 0.5, MAX_MICROS)) // step * step
        taken = np.diff(np.minimum(by_day[new, start:].cumsum(), most), prepend=0)
        by_day[new, start:] -= taken
        by_day[old, start:] += _scaled(taken, 1 / ratio, 1, down=True)
        series[new, 2, start:] += taken[::-1].cumsum()[::-1]
        series[new, 2, :start] += taken.sum()
    series[:, 0] = by_day
    series[:, 1] = _by_week(inputs, rows, by_day, forecast.part_starts)
    return rows, series


def _with_sales_handed_on(inputs: "PlanInputs") -> "PlanInputs":
    """The sales of an item that has been replaced consume its successor's forecast, as it has none of its own."""
    network, facts = inputs.network, inputs.facts

    def consuming(sales: Columns) -> Columns:
        has_own = np.isin(sales["sku_id"], inputs.demand.sku_id)
        return stack([take(sales, has_own), type(sales)(handed_on(network, take(sales, ~has_own), inputs.today))])

    changed: dict = {"sales_orders": consuming(facts.sales_orders), "sold": consuming(facts.sold)}
    return replace(inputs, facts=replace(facts, **changed))


def _unclaimed_supply(inputs: "PlanInputs", place_of: np.ndarray, count: int) -> np.ndarray:
    """Stock that has not expired, and open orders, less open sales."""
    network: Network = inputs.network
    facts, stock, total = inputs.facts, take(inputs.stock, inputs.stock["last"] >= 0), np.zeros(count + 1, np.int64)
    np.add.at(total, place_of[stock["row"]], stock["quantity"])
    np.add.at(total, place_of[network.rows_of(facts.supply_orders["sku_id"])], facts.supply_orders["quantity"])
    np.subtract.at(total, place_of[network.rows_of(facts.sales_orders["sku_id"])], facts.sales_orders["quantity"])
    return total[:-1]


def _scaled(by_day: np.ndarray, ratio: float, step: int, *, down: bool = False) -> np.ndarray:
    """The running total is rounded, so that nothing is lost over the days."""
    steps = np.floor((by_day.cumsum() * ratio).clip(max=MAX_MICROS) / step + (1e-6 if down else 0.5))
    return np.diff(steps.astype(np.int64) * step, prepend=0)


def _by_week(inputs: "PlanInputs", rows: np.ndarray, by_day: np.ndarray, part_starts: np.ndarray) -> np.ndarray:
    """The sum of each part week on its first working day, as `add_forecast` has it."""
    times, by_week = inputs.times, np.zeros_like(by_day)
    place, day = np.nonzero(by_day)
    start = np.maximum(part_starts[np.searchsorted(part_starts, day, "right") - 1], times.fence[rows[place]])
    calendar = times.network.location_calendars[times.network.skus["location_row"][rows[place]]]
    np.add.at(
        by_week, (place, np.minimum(times.day_of(calendar, times.rank_of(calendar, start)), day)), by_day[place, day]
    )
    return by_week
