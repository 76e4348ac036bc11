"""Writes a lot down as planned orders."""

from engine.compiled import routine, subroutine
from engine.mrp.kernel.records import MAX_ORDERS, PREFERRED, Order, Reason, Sku, Span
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
        order.option, order.choice = sku.row, PREFERRED
        order.release, order.due, order.arrival, order.need = days
        lot -= order.quantity
        span.end += 1


@subroutine
def add_reasons(reasons: Records[Reason], first: int, end: int) -> None:
    """The orders of one lot share the reason of the first."""
    for number in range(first + 1, end):
        reasons[number] = reasons[first]


@routine
def sort_orders(orders: Records[Order], reasons: Records[Reason], span: Span, first_tie_option: int) -> None:
    """By due date, and what ties supply last. The place after the last order is used for swapping."""
    spare = span.end
    for start in range(span.first + 1, span.end):
        index = start
        while index > span.first and _key(orders[index], first_tie_option) < _key(orders[index - 1], first_tie_option):
            for target, origin in ((spare, index), (index, index - 1), (index - 1, spare)):
                orders[target] = orders[origin]
                if len(reasons):
                    reasons[target] = reasons[origin]
            index -= 1


@subroutine
def _key(order: Order, first_tie_option: int) -> int:
    return order.due + (2**40 if order.option >= first_tie_option else 0)
