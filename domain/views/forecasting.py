"""Forecasts from drivers, as they are shown on request."""

from domain.fields import Month
from domain.tables import Row


class DrivenSku(Row):
    """How a SKU's demand follows the drivers. Errors are in percent of the demand of the held-out months."""

    table = "driven_skus"

    item: str
    location: str
    effects: str
    """What one more of each driver adds to a month's demand."""
    error_percent: float
    statistical_error_percent: float
    is_better: bool


class DrivenMonth(Row):
    """A month's demand, as the drivers foretell it."""

    table = "driven_months"

    item: str
    location: str
    month: Month
    quantity: float
