"""Style goods: a forecast split over sizes, and one seasonal buy released to stores."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.methods import MethodError, NonNegative, PositiveWhole, Series, Whole, method, require, require_same_length
from engine.numerics.levelling import Claim, level
from engine.numerics.portions import in_proportion


@dataclass(frozen=True)
class StyleSplit:
    sku_forecasts: list[float]


@dataclass(frozen=True)
class SeasonalShares:
    week_quantity: int
    weeks_of_supply: float | None
    allotments: list[int]
    stores_without_sales: list[int]


@method
def style_forecast_split(*, style_forecast: NonNegative, history_by_sku: Series) -> StyleSplit:
    """A style's forecast, shared among its sizes and widths by what each has sold."""
    require(any(history_by_sku), "history_by_sku must not all be 0")
    return StyleSplit((style_forecast * np.array(history_by_sku) / np.sum(history_by_sku)).tolist())


@method
def seasonal_fair_share(
    *,
    season_quantity: Whole,
    season_weeks: PositiveWhole = 10,
    week: PositiveWhole,
    sales_portions: Series | None = None,
    on_hand: Series | None = None,
    sales_to_date: Series | None = None,
    rule: Literal["rescale", "equalize"] = "rescale",
) -> SeasonalShares:
    """What each store gets this week of a buy that is released evenly over a season.

    Until there are sales, the week's quantity goes by sales_portions. From then on, it lifts the stores towards the
    same weeks of supply. An overstocked store gets nothing: rescale then cuts the others in proportion, and equalize
    levels them exactly. stores_without_sales, counted from 1, get nothing, though they may only have lacked stock.
    """
    require(week <= season_weeks, "week must not be after season_weeks")
    require(week == 1 or (on_hand and sales_to_date), "on_hand and sales_to_date are needed from week 2")
    require_same_length(sales_portions=sales_portions, on_hand=on_hand, sales_to_date=sales_to_date)
    quantity = season_quantity * week // season_weeks - season_quantity * (week - 1) // season_weeks
    if week == 1 or not any(sales_to_date or ()):
        if not (sales_portions and any(sales_portions)):
            raise MethodError("sales_portions, not all 0, are needed until there are sales")
        return SeasonalShares(quantity, None, in_proportion(quantity, sales_portions), [])

    stock, rates = np.array(on_hand), np.array(sales_to_date) / (week - 1)
    if rule == "equalize":
        stores = zip(rates.tolist(), stock.tolist(), strict=True)
        weeks = level([Claim(rate, held) for rate, held in stores if rate], quantity)
    else:
        weeks = float((stock.sum() + quantity) / rates.sum())
    allotments = in_proportion(quantity, (weeks * rates - stock).clip(0).tolist())
    return SeasonalShares(quantity, weeks, allotments, (np.flatnonzero(rates == 0) + 1).tolist())
