"""The Python API. Each module holds one topic's share of `Planner`."""

from plenish.planner.access import Access
from plenish.planner.advice import Advice
from plenish.planner.aggregate import Aggregate
from plenish.planner.buying import Buying
from plenish.planner.distribution import Distribution
from plenish.planner.events import Events
from plenish.planner.forecasting import Forecasting
from plenish.planner.linking import Linking
from plenish.planner.logistics import Logistics
from plenish.planner.planning import Planning
from plenish.planner.quality import Quality
from plenish.planner.releasing import Releasing
from plenish.planner.scenarios import Scenarios
from plenish.planner.scheduling import Scheduling
from plenish.planner.service import Service
from plenish.planner.shop_floor import ShopFloor


class Planner(
    Planning,
    Events,
    Linking,
    Releasing,
    Advice,
    Distribution,
    Buying,
    Forecasting,
    Service,
    Scheduling,
    Aggregate,
    Scenarios,
    ShopFloor,
    Quality,
    Logistics,
    Access,
):
    """One company's database, and everything that can be done with it.

    >>> planner = Planner("company.db", today="2027-03-01")
    >>> summary = planner.plan("tables/")
    >>> planner.table("planned_orders")
    """
