"""Fill rate and turnover, as they are shown on request."""

from domain.tables import Row


class ReplayedRule(Row):
    """What one rule would have delivered on the company's history."""

    table = "replay"

    rule: str
    """current (each SKU's own settings), auto, or textbook (percent fill with normal demand)."""
    target: float | None
    fill_rate: float | None
    """The share of the pieces demanded that were filled from stock."""
    stock_months: float | None
    """Average stock, in months of demand."""
    stock_value: float | None
    """Average stock at cost, of the SKUs that have one."""
    short: float
    """Pieces a year that found no stock."""
    lost_sales: float | None
    """Pieces a year that would not have been recorded as demand, by the setting backorder_share."""


class GroupTurnover(Row):
    """How fast the stock of a group of SKUs turns. Values are at cost, or in pieces if no item has a cost."""

    table = "turnover"

    group: str | None
    skus: int
    yearly_usage: float
    share: float | None
    """Of the usage of all groups."""
    stock: float
    turnover: float | None
    """Yearly usage over the stock on hand."""
    planned_stock: float
    """Safety stock plus half an order."""
    planned_turnover: float | None


class PlacedLevel(Row):
    """The safety stock of one level of the network, now and when it is placed."""

    table = "placed_levels"

    level: int
    """0 is what nothing else draws on. Its sources and parts are on level 1, and so on."""
    skus: int
    stocked_before: int
    stocked: int
    """The SKUs that hold safety stock."""
    value_before: float
    value: float


class PlacedSku(Row):
    """The safety stock of one SKU, now and when it is placed."""

    table = "placed_skus"

    level: int
    item: str
    location: str
    service_days: int
    covered_days: int
    """How long its stock must last: the service_days of its slowest source and its own time, less its own."""
    safety_stock_before: float
    safety_stock: float
    value_before: float
    value: float
