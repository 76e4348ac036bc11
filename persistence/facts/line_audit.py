"""Finds the order lines whose quantities do not agree with their own total, or with the ledger."""

from collections import Counter

from sqlalchemy import Connection, Table, case, func, select, union_all

from domain.columns import Columns
from persistence.models.pruned import PrunedLine
from persistence.models.stock import LedgerEntry
from persistence.sql.reading import read_columns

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
    """Each order with what its lines have delivered and what the ledger has moved for it, where the two differ."""
    both = union_all(
        select(lines.c.order, lines.c.fulfilled),
        select(PrunedLine.order, PrunedLine.fulfilled).where(PrunedLine.side == lines.name),
    ).subquery()
    query = select(both.c.order, func.sum(both.c.fulfilled).label("quantity")).where(both.c.fulfilled != 0)
    read = read_columns(connection, query.group_by(both.c.order))
    delivered = Counter(dict(zip(read["order"].tolist(), read["quantity"].tolist(), strict=True)))

    kind, sign = _MOVES[lines.name]
    place = (func.instr if connection.dialect.name == "sqlite" else func.strpos)(LedgerEntry.reference, ORDER_MARK)
    order = func.substr(LedgerEntry.reference, place + len(ORDER_MARK), type_=LedgerEntry.reference.type)
    entries = select(order.label("order"), LedgerEntry.quantity).where(LedgerEntry.kind == kind, place > 0).subquery()
    query = select(entries.c.order, func.sum(entries.c.quantity).label("quantity"))
    read, moved = read_columns(connection, query.group_by(entries.c.order)), Counter[str]()
    for name, quantity in zip(read["order"].tolist(), read["quantity"].tolist(), strict=True):
        while name not in delivered and ORDER_MARK in name:  # the event's id held these words too
            name = name.partition(ORDER_MARK)[2]
        moved[name] += sign * quantity
    orders = sorted(name for name in {*delivered, *moved} if delivered[name] != moved[name])
    return [(name, delivered[name], moved[name]) for name in orders]
