"""Writes a lot down as planned orders."""

from engine.compiled import subroutine
from engine.mrp.kernel.records import MAX_ORDERS, Order, Reason, Sku, Span
from engine.network.options import Option
from engine.records import Records


@subroutine
def add_orders(
    sku: Sku, option: Option, orders: Records[Order], span: Span, lot: int, days: tuple[int, int, int, int]
) -> None:
    """Splits it above max_qty, and stops at one order more than a SKU may have."""
    while lot > 0 and span.end - span.first <= MAX_ORDERS:
        order = orders[span.end]
        order.quantity = min(lot, option.max_qty) if option.max_qty > 0 else lot
        order.option = sku.row
        order.release, order.due, order.arrival, order.need = days
        lot -= order.quantity
        span.end += 1


@subroutine
def add_reasons(reasons: Records[Reason], first: int, end: int) -> None:
    """The orders of one lot share the reason of the first."""
    for number in range(first + 1, end):
        reasons[number] = reasons[first]
