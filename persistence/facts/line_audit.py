"""Compares order lines with their own totals, and with what the ledger has moved for them."""

from collections import Counter
from datetime import date

from sqlalchemy import Connection, Table, case, func, literal, select, union_all

from domain.columns import Columns, texts
from persistence.models.pruned import PrunedLine
from persistence.models.stock import LedgerEntry
from persistence.sql.reading import among, read_columns

ORDER_MARK = ", order "
"""In the reference of a shipment or a receipt in the ledger, its order stands last, after these words."""
_MOVES = {"sales_orders": ("shipment", -1), "supply_orders": ("receipt", 1)}


def wrongly_open(connection: Connection, lines: Table) -> Columns:
    """order, line, quantity, total and fulfilled, where what is open is not the total less the deliveries."""
    line = lines.c
    left = case((line.total > line.fulfilled, line.total - line.fulfilled), else_=0)
    query = select(line.order, line.line, line.quantity, line.total, line.fulfilled)
    return read_columns(
        connection, query.where(line.total.is_not(None), line.quantity != left).order_by(line.order, line.line)
    )


def wrongly_fulfilled(connection: Connection, lines: Table) -> list[tuple[str, int, int]]:
    """Each order with what its lines have delivered and what the ledger has moved for it, where the two differ.

    One that is closed is passed over: it does no more harm, and nothing could clear the finding.
    """
    both = union_all(
        select(lines.c.order, lines.c.fulfilled, lines.c.quantity),
        select(PrunedLine.order, PrunedLine.fulfilled, literal(0)).where(PrunedLine.side == lines.name),
    ).subquery()
    query = select(both.c.order, func.sum(both.c.fulfilled).label("quantity")).where(both.c.fulfilled != 0)
    read = read_columns(connection, query.group_by(both.c.order))
    delivered = Counter(dict(zip(read["order"].tolist(), read["quantity"].tolist(), strict=True)))

    moved = Counter[str]()
    for name, quantity in _moved_by_order(connection, lines, date.min).items():
        while name not in delivered and ORDER_MARK in name:  # the event's id held these words too
            name = name.partition(ORDER_MARK)[2]
        moved[name] += quantity
    orders = {name for name in {*delivered, *moved} if delivered[name] != moved[name]}
    closed = select(both.c.order).where(among(connection, both.c.order, texts(orders))).group_by(both.c.order)
    orders -= set(connection.scalars(closed.having(func.max(both.c.quantity) == 0)))
    return [(name, delivered[name], moved[name]) for name in sorted(orders)]


def orders_moved_since(connection: Connection, lines: Table, day: date) -> set[str]:
    return {name.rpartition(ORDER_MARK)[2] for name in _moved_by_order(connection, lines, day)}


def _moved_by_order(connection: Connection, lines: Table, since: date) -> dict[str, int]:
    entry, (kind, sign) = LedgerEntry, _MOVES[lines.name]
    place = (func.instr if connection.dialect.name == "sqlite" else func.strpos)(entry.reference, ORDER_MARK)
    order = func.substr(entry.reference, place + len(ORDER_MARK), type_=entry.reference.type).label("order")
    entries = select(order, entry.quantity).where(entry.kind == kind, entry.date >= since, place > 0).subquery()
    query = select(entries.c.order, func.sum(entries.c.quantity).label("quantity")).group_by(entries.c.order)
    read = read_columns(connection, query)
    return dict(zip(read["order"].tolist(), (sign * read["quantity"]).tolist(), strict=True))
