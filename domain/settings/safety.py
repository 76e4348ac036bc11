"""How safety stock is computed."""

from typing import Annotated, Literal

from pydantic import Field

from domain.fields import Number, Share
from domain.settings import SettingsGroup

SafetyMethod = Literal[
    "auto", "least_cost", "percent_fill", "service_level", "months_supply", "lagrange", "poisson", "none"
]


class SafetySettings(SettingsGroup):
    safety_method: SafetyMethod = "auto"
    """The method of the SKUs whose own safety_method is auto."""
    least_stock: Literal["pieces", "value"] = "pieces"
    """What auto holds the least of. With value, cheap items are filled better than dear ones."""
    shortage_cost: Annotated[Number, Field(gt=0)] | None = None
    """The cost of one piece short, where the method least_cost finds none on the SKU."""
    service_level: Share = 0.95
    """The chance of no stock-out in an order cycle, where the method service_level finds none on the SKU."""
    months_supply: Annotated[Number, Field(le=120)] = 1
    """Months of forecast held as safety stock, where the method months_supply finds none on the SKU."""
    lagrange_parameter: Annotated[Number, Field(gt=0)] | None = None
    """For the method lagrange, where the item's family has none in fill_targets. Lower means more stock."""
    lead_time_distribution: Literal["by_cov", "normal", "truncated_normal"] = "by_cov"
    """The shape of lead-time demand for the methods percent_fill, service_level and lagrange."""
    truncated_above_cov: Number = 0.5
    """Under by_cov, lead-time demand that varies by more than this share of its mean is truncated normal."""
    backorder_share: Annotated[float, Field(ge=0, le=1)] = 1
    """The share of unfilled demand that waits. At 0 the plan does not order for what will be lost anyway."""
    class_a_share: Share = 0.8
    """The SKUs with the largest yearly usage, up to this share of the total, are class A."""
    class_b_share: Share = 0.95
    """The next ones, up to this share, are class B. The rest are class C."""
    class_x_cov: Number = 0.5
    """A SKU whose monthly demand varies by at most this share of its mean is class X."""
    class_y_cov: Number = 1
    """Up to this share it is class Y, and above it class Z."""
