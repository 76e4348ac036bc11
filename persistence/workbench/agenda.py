"""What needs doing today. It reads each SKU's totals, never all orders or exceptions."""

from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import sqlalchemy as sa
from sqlalchemy import ColumnElement, Connection

from domain.columns import Columns
from domain.selection import Page, Window
from persistence.models.base import as_number
from persistence.models.orders import SalesOrder, SupplyOrder
from persistence.models.plan import SkuPlan
from persistence.models.proposals import Proposal
from persistence.sql.paging import Ordered, containing, read_page, read_records
from persistence.sql.reading import among, read_columns
from persistence.sql.sku_rows import read_rows
from persistence.workbench.sku_names import of_sku, sku_has

_ACTIONS = {"buy": "purchase", "make": "production", "move": "transfer"}
_FIRM = (SupplyOrder.firm, ~SupplyOrder.started, SupplyOrder.quantity > 0)


@dataclass(frozen=True)
class Agenda:
    """Counts of SKUs, apart from firm orders and proposals."""

    release_day: date
    """The day that was asked for or, if nothing is due by then, the next on which something is."""
    to_release: int
    late_releases: int
    release_cost: float | None
    unpriced: int
    firm_orders: int
    proposals: int


def read_agenda(connection: Connection, day: date) -> Agenda:
    count, due = sa.func.count(), SkuPlan.first_release <= day
    cost = sa.func.sum(as_number(SkuPlan.first_cost)).filter(due)
    releases = (count.filter(due), count.filter(due, SkuPlan.first_days_late > 0), cost)
    unpriced = count.filter(due, SkuPlan.first_cost.is_(None))
    totals: list[Any]
    first, *totals = connection.execute(sa.select(sa.func.min(SkuPlan.first_release), *releases, unpriced)).one()
    if first is not None and first > day:
        return read_agenda(connection, first)
    others = (
        sa.select(count).where(*_FIRM),
        sa.select(count).select_from(Proposal),
    )
    return Agenda(day, *totals, *connection.execute(sa.select(*(other.scalar_subquery() for other in others))).one())


@dataclass(frozen=True)
class SkuList:
    """A list with one row for each SKU."""

    rows: Ordered
    total: int

    def page(self, connection: Connection, window: Window) -> Page:
        return read_page(connection, self.rows, window, having=lambda word: _has(connection, word), total=self.total)

    def sku_ids(self, connection: Connection, words: tuple[str, ...]) -> np.ndarray:
        query = self.rows.query.with_only_columns(SkuPlan.sku_id).where(*(_has(connection, word) for word in words))
        return np.sort(read_columns(connection, query)["sku_id"])

    def records(self, connection: Connection, sku_ids: np.ndarray) -> list[dict[str, Any]]:
        """Of these of its SKUs, in this order."""
        found = read_records(connection, self.rows.query.where(among(connection, SkuPlan.sku_id, sku_ids)))
        places = {sku_id: place for place, sku_id in enumerate(sku_ids.tolist())}
        return sorted(found, key=lambda row: places[row["sku_id"]])


def to_release(agenda: Agenda) -> SkuList:
    return SkuList(_release_rows().where(SkuPlan.first_release <= agenda.release_day), agenda.to_release)


def page_of_firm_orders(connection: Connection, window: Window) -> Page:
    """Those to be started or received soonest come first."""
    line = SupplyOrder
    query = sa.select(line.sku_id, line.order, line.line, line.kind, line.quantity, line.due).where(*_FIRM)
    query = query.add_columns(*(of_sku(line.sku_id, name) for name in ("item", "location")))

    def having(word: str) -> ColumnElement[bool]:
        return containing(connection, word, line.order, line.kind, line.vendor) | sku_has(connection, line.sku_id, word)

    rows = Ordered(query, (sa.func.coalesce(line.start, line.due), line.order, line.line))
    return read_page(connection, rows, window, having=having)


def ids_by_own_urgency(connection: Connection) -> np.ndarray:
    """As the list would be if no sales were at stake."""
    return read_columns(connection, _release_rows().sorted().with_only_columns(SkuPlan.sku_id))["sku_id"]


def load_plan_dates(connection: Connection) -> Columns:
    dates = ("first_release", "first_due", "trouble_from", "trouble_until")
    return read_rows(connection, SkuPlan.__table__, None, "sku_id", *dates)


def load_sales_with_customers(connection: Connection) -> Columns:
    """The open lines."""
    line = SalesOrder
    query = sa.select(line.sku_id, line.quantity, line.due, line.customer)
    return read_columns(connection, query.where(line.quantity > 0))


def _release_rows() -> Ordered:
    """The late ones first, then the dearest."""
    columns = [SkuPlan.kind, sa.func.coalesce(SkuPlan.vendor, SkuPlan.from_location).label("source")]
    columns += [SkuPlan.__table__.c[f"first_{n}"].label(n) for n in ("quantity", "release", "days_late", "cost")]
    return _highest_first(
        columns, SkuPlan.first_days_late > 0, SkuPlan.first_cost, SkuPlan.first_days_late, SkuPlan.first_quantity
    )


def _highest_first(columns: list[Any], *figures: Any) -> Ordered:
    names = (of_sku(SkuPlan.sku_id, name) for name in ("item", "location", "description"))
    order = (figure.desc().nulls_last() for figure in figures)
    return Ordered(sa.select(SkuPlan.sku_id, *names, *columns), (*order, SkuPlan.sku_id))


def _has(connection: Connection, word: str) -> ColumnElement[bool]:
    source = (SkuPlan.kind, SkuPlan.vendor, SkuPlan.from_location)
    by_action = [SkuPlan.kind == kind for action, kind in _ACTIONS.items() if word.lower() in action]
    return sa.or_(*by_action, containing(connection, word, *source), sku_has(connection, SkuPlan.sku_id, word))
