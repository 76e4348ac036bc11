"""Tells each planned order's kind, vendor and origin, which are its SKU's unless that has several sources."""

from functools import cache
from typing import Any

import sqlalchemy as sa

from persistence.models.plan import OrderTotals, PlannedOrder, SkuPlan, SourcePlan

_WAY = ("kind", "vendor", "from_location")
OF_ORDER = (SourcePlan.sku_id == PlannedOrder.sku_id) & (SourcePlan.option == PlannedOrder.option)
"""For an outer join of source_plans."""


def way(name: str) -> Any:
    """One of kind, vendor and from_location, in a query of planned orders with sku_plans and source_plans."""
    own, usual = SourcePlan.__table__.c[name], SkuPlan.__table__.c[name]
    return sa.case((SourcePlan.sku_id.is_(None), usual), else_=own).label(name)


@cache
def source_totals() -> sa.Subquery:
    """The totals of the planned orders, with a row for each SKU and source."""
    names = ("sku_id", *_WAY, *OrderTotals.__annotations__)
    single, several = (sa.select(*(table.__table__.c[name] for name in names)) for table in (SkuPlan, SourcePlan))
    return sa.union_all(single.where(SkuPlan.sources_digest == 0), several).subquery("source_totals")
