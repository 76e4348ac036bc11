"""How demand is forecast."""

from typing import Annotated, Literal

from pydantic import Field

from domain.settings import SettingsGroup

ForecastMethod = Literal[
    "auto",
    "none",
    "top_down",
    "family",
    "moving_average",
    "weighted_average",
    "horizontal_discount",
    "horizontal_smoothing",
    "linear_regression",
    "trend_discount",
    "trend_smoothing",
    "seasonal_multiplicative",
    "seasonal_additive",
    "deseasonalized_smoothing",
    "time_series_decomposition",
    "polynomial_regression",
    "nonlinear_trend",
]


class ForecastSettings(SettingsGroup):
    forecast_method: ForecastMethod = "auto"
    """The method of every SKU whose own forecast_method is auto."""
    history_months: Annotated[int, Field(ge=1, le=600)] = 144
    """The most months of history that a forecast uses."""
    forecast_window: Annotated[int, Field(ge=1, le=600)] = 12
    """The months in moving_average and weighted_average, and those by which a total is split."""
    forecast_discount: Annotated[float, Field(gt=0, le=1)] = 0.9
    """In horizontal_discount and trend_discount, a month's weight beside that of the next."""
    forecast_alpha: Annotated[float, Field(gt=0, le=1)] = 0.1
    """In the smoothing models, the newest month's share in the level and in sigma."""
    forecast_beta: Annotated[float, Field(ge=0, le=1)] = 0.1
    """Its share in the slope."""
    forecast_gamma: Annotated[float, Field(ge=0, le=1)] = 0.1
    """Its share in the seasonal pattern."""
    outliers: Literal["auto", "replace", "spread", "keep"] = "auto"
    """What forecasts do with freak months. auto replaces a lone one, and leaves the named models their history."""
    outlier_threshold: Annotated[float, Field(ge=1, allow_inf_nan=False)] = 4
    """Robust deviations from the median beyond which a month is a freak."""
    advance_demand: bool = False
    """Whether normal sales orders for a future month raise its forecast to what is expected, given those orders."""
    non_stock_items: str | None = None
    """The codes, with commas between them, of postage, fees and the like. They get no forecast and no orders."""

    @property
    def non_stock(self) -> list[str]:
        return listed_codes(self.non_stock_items)


def listed_codes(text: str | None) -> list[str]:
    return [code.strip() for code in (text or "").split(",") if code.strip()]
