"""Many locations, many parts: fair shares of what is scarce, and buys that fit a limit or a goal."""

from engine.distribution.allocating import allocation, apportion, share
from engine.distribution.combined_buys import discount_buy, limit_buy
from engine.distribution.locations import location_buy, location_forecast, location_order_point_level
from engine.distribution.order_sourcing import sourcing
from engine.distribution.rebalancing import transfer

__all__ = [
    "allocation",
    "apportion",
    "discount_buy",
    "limit_buy",
    "location_buy",
    "location_forecast",
    "location_order_point_level",
    "share",
    "sourcing",
    "transfer",
]
