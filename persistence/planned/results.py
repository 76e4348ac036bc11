"""Queries behind the result tables."""

from datetime import date
from typing import Any

import numpy as np
from sqlalchemy import BigInteger, Connection, Double, case, cast, func, or_, select, type_coerce

from domain.columns import Columns, take
from domain.quantity import SCALE
from domain.tables import Table
from persistence.models.base import all_tables
from persistence.models.master import Item
from persistence.models.plan import Alert, PlanException, PlannedOrder, SkuPlan, SourcePlan
from persistence.models.skus import Sku
from persistence.planned.by_source import OF_ORDER, source_totals, way
from persistence.sql.paging import Ordered
from persistence.sql.reading import Query, read_columns


def read_filtered(connection: Connection, query: Query, item: str | None, location: str | None) -> Columns:
    """The query's rows, or only those of an item or a location."""
    wanted = {"item": item, "location": location}
    conditions = (query.selected_columns[name] == code for name, code in wanted.items() if code is not None)
    return read_columns(connection, query.where(*conditions))


def stored_rows(table: Table) -> Ordered:
    """A result table that is stored under its own name and columns, with `sku_id` for item and location."""
    model = all_tables().tables[table.name]
    query = select(*(model.c[name] if name in model.c else Sku.__table__.c[name] for name in table.columns))
    if "sku_id" in model.c:
        query = query.join_from(model, Sku, Sku.id == model.c.sku_id)
    order: list[Any] = []
    for column in model.primary_key:
        order += [Sku.item, Sku.location] if column.name == "sku_id" else [column]
    return Ordered(query, order)


def planned_order_rows() -> Ordered:
    order = PlannedOrder
    query = (
        select(Sku.item, Sku.location, way("kind"), order.quantity, order.release, order.due, order.days_late)
        .add_columns(way("vendor"), way("from_location"), order.cost, Item.description, SourcePlan.source)
        .join_from(Sku, SkuPlan, SkuPlan.sku_id == Sku.id)
        .join(order, order.sku_id == Sku.id)
        .outerjoin(SourcePlan, OF_ORDER)
        .outerjoin(Item, Item.item == Sku.item)
    )
    return Ordered(query, (Sku.item, Sku.location, order.number))


def select_planned_orders() -> Query:
    return planned_order_rows().sorted()


def select_releases(day: date) -> Query:
    """What each SKU releases up to a day, its orders taken together, by kind and source."""
    order = PlannedOrder
    named = (way("kind"), way("vendor"), way("from_location"), Sku.item, Sku.location, Item.description)
    return (
        planned_order_rows()
        .query.with_only_columns(
            *named,
            func.sum(order.quantity).label("quantity"),
            func.min(order.release).label("release"),
            func.min(order.due).label("due"),
            func.max(order.days_late).label("days_late"),
            func.sum(order.cost).label("cost"),
        )
        .where(SkuPlan.first_release <= day, order.release <= day)
        .group_by(*named)
        .order_by(*(column.nulls_last() for column in named))
    )


def order_totals(connection: Connection) -> Columns:
    """By kind: orders, cost, late, unpriced and first_release."""
    own = source_totals().c
    query = select(
        own.kind,
        func.sum(own.orders).label("orders"),
        func.sum(own.cost).label("cost"),
        func.sum(own.late_orders).label("late"),
        func.sum(own.unpriced_orders).label("unpriced"),
        func.min(own.first_release).label("first_release"),
    )
    return read_columns(connection, query.where(own.orders > 0).group_by(own.kind).order_by(own.kind))


def first_release_totals(connection: Connection, day: date) -> Columns:
    """By kind: orders, cost, late and unpriced of the SKUs that first release on the day, each counted as one order."""
    own = source_totals().c
    query = select(
        own.kind,
        func.count().label("orders"),
        type_coerce(func.coalesce(func.sum(cast(own.first_cost, Double)), 0) / SCALE, Double).label("cost"),
        func.count().filter(own.first_days_late > 0).label("late"),
        (func.count() - func.count(own.first_cost)).label("unpriced"),
    ).where(own.first_release == day)
    return read_columns(connection, query.group_by(own.kind).order_by(own.kind))


def largest_first_releases(connection: Connection, day: date, most: int) -> Columns:
    """Of the SKUs that first release on the day: the dearest, then the largest."""
    own = source_totals().c
    named = (own.kind, own.vendor, own.from_location, Sku.item, Sku.location)
    figures = (own[f"first_{name}"].label(name) for name in ("quantity", "due", "days_late", "cost"))
    query = (
        select(*named, *figures, select(Item.description).where(Item.item == Sku.item).label("description"))
        .join_from(source_totals(), Sku, Sku.id == own.sku_id)
        .where(own.first_release == day)
        .order_by(own.first_cost.desc().nulls_last(), own.first_quantity.desc())
        .order_by(*(column.desc().nulls_first() for column in named))
    )
    return read_columns(connection, query.limit(most))


def first_shortages(connection: Connection, most: int) -> Columns:
    """The earliest, then the deepest."""
    query = select_exceptions(("shortage",)).order_by(None)
    ordered = query.order_by(PlanException.date, PlanException.quantity.desc(), Sku.item, Sku.location)
    return read_columns(connection, ordered.limit(most))


def select_exceptions(codes: tuple[str, ...] | None = None) -> Query:
    """A SKU's stand together, and the SKUs by the `top` value among theirs."""
    trouble, advice = (func.coalesce(value, -1) for value in (SkuPlan.trouble_value, SkuPlan.advice_value))
    top = cast(case((trouble > advice, trouble), else_=advice), BigInteger).label("top")
    query = (
        select(Sku.item, Sku.location, PlanException.__table__, top)
        .join_from(Sku, PlanException, PlanException.sku_id == Sku.id)
        .join(SkuPlan, SkuPlan.sku_id == Sku.id)
        .order_by(top.desc(), Sku.item, Sku.location, PlanException.number)
    )
    return query if codes is None else query.where(PlanException.code.in_(codes))


def most_at_stake(connection: Connection, most: int) -> Columns:
    """All exceptions of the SKUs that have the highest value in one."""
    best = [
        select(SkuPlan.sku_id).where(value > 0).order_by(value.desc(), SkuPlan.sku_id).limit(most)
        for value in (SkuPlan.trouble_value, SkuPlan.advice_value)
    ]
    found = read_columns(connection, select_exceptions().where(or_(*(Sku.id.in_(skus) for skus in best))))
    return take(found, np.cumsum(found["number"] == 0) <= most)


def exceptions_noted(connection: Connection, code: str, start: str) -> Columns:
    """Those whose note begins so."""
    return read_columns(connection, select_exceptions((code,)).where(PlanException.note.startswith(start)))


def exception_counts(connection: Connection) -> dict[str, int]:
    queries = (select(code, func.count()).group_by(code) for code in (PlanException.code, Alert.code))
    return {row[0]: row[1] for query in queries for row in connection.execute(query)}


def first_release(connection: Connection) -> date | None:
    return connection.scalar(select(func.min(SkuPlan.first_release)))
