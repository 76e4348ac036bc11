"""Items that replace, stand in for or come with other items."""

from decimal import Decimal
from typing import Annotated

from domain.fields import Count, Day, ItemCode, Key, PositiveQuantity
from domain.tables import Entity


class Successor(Entity):
    """Items that are being replaced, or that end. What is left of them is used up first."""

    table = "successors"

    item: Annotated[ItemCode, Key]
    """The old item."""
    start: Day | None = None
    """The first day on which it is no longer ordered. Empty: the day on which the row is first imported."""
    successor: ItemCode | None = None
    """The item that takes over its demand. Empty: it ends."""
    ratio: PositiveQuantity = Decimal(1)
    """How much of the successor replaces one of the item."""


class Substitute(Entity):
    """Items whose spare stock may be used in place of another item."""

    table = "substitutes"

    item: Annotated[ItemCode, Key]
    """The item that is needed."""
    substitute: Annotated[ItemCode, Key]
    """The item that may stand in for it."""
    ratio: PositiveQuantity = Decimal(1)
    """How much of the substitute replaces one of the item."""
    priority: Count = 1
    """The lowest is used first."""


class Output(Entity):
    """Co-products and by-products: what else comes out when an item is made."""

    table = "outputs"

    parent: Annotated[ItemCode, Key]
    """The item that the production order is for."""
    item: Annotated[ItemCode, Key]
    """The item that comes with it."""
    quantity: PositiveQuantity
    """How much of it comes."""
    per: PositiveQuantity = Decimal(1)
    """How much of the parent gives that quantity."""
    drives: bool = False
    """The item has no source of its own, so the parent is made whenever the item is needed."""
