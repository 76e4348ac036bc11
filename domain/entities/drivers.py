"""What demand depends on."""

from typing import Annotated

from pydantic import Field

from domain.fields import Code, ItemCode, Key, Month
from domain.tables import Entity


class Driver(Entity):
    """Figures that demand follows, such as a price or an index, for `backtest --driver`. Each holds until the next."""

    table = "drivers"
    shapes_plan = False

    driver: Annotated[Code, Key]
    """Its name, such as price."""
    item: Annotated[ItemCode | None, Key] = None
    """Empty: every item that has no rows of its own for this driver."""
    month: Annotated[Month, Key]
    """A past month, or one to forecast."""
    value: Annotated[float, Field(ge=-1e12, le=1e12)]
    """What it was, or is expected to be."""
