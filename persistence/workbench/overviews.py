"""Lists of vendors, orders sent, proposals and resources. None of them reads the planned orders."""

from datetime import date

import sqlalchemy as sa
from sqlalchemy.orm import aliased

from persistence.models.base import as_number
from persistence.models.master import Item, Resource
from persistence.models.orders import SupplyOrder
from persistence.models.plan import Alert
from persistence.models.proposals import Proposal
from persistence.models.skus import Sku
from persistence.models.vendors import PurchaseLine, Vendor
from persistence.models.workbench import Mailing
from persistence.planned.by_source import source_totals
from persistence.sql.paging import Ordered


def vendor_rows(day: date) -> Ordered:
    """Each vendor of the plan, with the SKUs whose first order is to be released by a day. The dearest come first."""
    own = source_totals().c
    due, count = own.first_release <= day, sa.func.count()
    totals = (
        sa.select(
            own.vendor,
            count.filter(due).label("skus"),
            count.filter(due, own.first_days_late > 0).label("late"),
            sa.func.sum(as_number(own.first_cost)).filter(due).label("cost"),
            sa.func.min(own.first_release).label("next_release"),
        )
        .where(own.kind == "purchase", own.first_release.is_not(None))
        .group_by(own.vendor)
        .subquery()
    )
    query = sa.select(totals, Vendor.name, Vendor.buy_limit, Vendor.buy_goal)
    measure = sa.case((sa.func.coalesce(Vendor.buy_limit, Vendor.buy_goal).is_not(None), Vendor.measure))
    query = query.add_columns(measure.label("measure"))
    query = query.outerjoin_from(totals, Vendor, Vendor.vendor == totals.c.vendor)
    return Ordered(query, (totals.c.cost.desc().nulls_last(), totals.c.next_release, totals.c.vendor))


def purchase_order_rows() -> Ordered:
    """Newest first, with the lines that they were released with at their present quantities."""
    line, now, every = PurchaseLine, SupplyOrder, aliased(SupplyOrder)
    share = as_number(sa.func.coalesce(now.revised_quantity, line.quantity)) / as_number(line.quantity)
    cost = (as_number(line.cost) - as_number(line.setup_cost)) * share + as_number(line.setup_cost)
    total = sa.func.sum(cost * (1 - line.discount_rate)).filter(share > 0).label("total")
    query = sa.select(line.order, line.date, line.vendor, sa.func.count().filter(share > 0).label("lines"), total)
    last = sa.select(sa.func.max(Mailing.revision)).where(Mailing.order == line.order).correlate(line).scalar_subquery()
    changes = sa.select(sa.func.sum(every.revision)).where(every.order == line.order).correlate(line).scalar_subquery()
    mailed = sa.case((last < changes, "changed since"), (last.is_not(None), "yes"))
    query = query.add_columns(mailed.label("mailed")).outerjoin(
        now, (now.order == line.order) & (now.line == line.line)
    )
    return Ordered(query.group_by(line.order, line.date, line.vendor), (line.date.desc(), line.order.desc()))


def proposal_rows(kind: str) -> Ordered:
    query = sa.select(Sku.item, Item.description, Sku.location, Proposal.__table__)
    query = query.join_from(Proposal, Sku, Sku.id == Proposal.sku_id).outerjoin(Item, Item.item == Sku.item)
    return Ordered(query.where(Proposal.kind == kind), (Sku.item, Sku.location, Proposal.from_location))


def proposal_counts(connection: sa.Connection) -> dict[str, int]:
    counts = connection.execute(sa.select(Proposal.kind, sa.func.count()).group_by(Proposal.kind))
    return {row[0]: row[1] for row in counts}


def resource_rows() -> Ordered:
    """With their overloaded weeks, the most overloaded first."""
    over = (
        sa.select(
            Alert.subject,
            sa.func.count().label("weeks_over"),
            sa.func.sum(as_number(Alert.quantity)).label("hours_over"),
            sa.func.min(Alert.date).label("first_over"),
        )
        .where(Alert.code == "overload")
        .group_by(Alert.subject)
        .subquery()
    )
    pools = sa.select(Resource.pool, Resource.location, sa.func.sum(Resource.hours_per_day), sa.null())
    listed = sa.union_all(
        sa.select(Resource.resource, Resource.location, Resource.hours_per_day, Resource.pool),
        pools.where(Resource.pool.is_not(None)).group_by(Resource.pool, Resource.location),
    ).subquery()
    query = sa.select(listed).add_columns(
        sa.func.coalesce(over.c.weeks_over, 0).label("weeks_over"), over.c.hours_over, over.c.first_over
    )
    query = query.outerjoin_from(listed, over, over.c.subject == listed.c.resource)
    return Ordered(query, (over.c.hours_over.desc().nulls_last(), listed.c.resource))
