"""The quantities that a supply option accepts."""

from engine.compiled import subroutine


@subroutine
def round_up(quantity: int, multiple: int) -> int:
    if multiple <= 1:
        return quantity
    return (quantity + multiple - 1) // multiple * multiple


@subroutine
def raised_to_terms(wanted: int, min_qty: int, multiple: int, step: int) -> int:
    """The smallest order that covers what is wanted."""
    return round_up(round_up(max(wanted, min_qty), multiple), step)


@subroutine
def constrained_buy(wanted: int, min_qty: int, multiple: int) -> int:
    """The nearest multiple to what is wanted, and at least the minimum; nothing if nothing is wanted."""
    if wanted <= 0:
        return 0
    if multiple == 0:
        return max(wanted, min_qty)
    return max((2 * wanted + multiple) // (2 * multiple) * multiple, round_up(min_qty, multiple), multiple)
