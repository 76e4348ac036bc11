"""What each file gave, in figures that a person can check against the system that it came from."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

import numpy as np

from domain.columns import MISSING
from domain.quantity import from_micros
from workers.actions.importing.incoming import Incoming, LeftOut

_COUNTED = ("history", "stock", "forecasts", "sales_orders", "supply_orders")


@dataclass(frozen=True)
class SourceTotal:
    """The rows of one file or sheet that went into one table, before units are converted and rows added up."""

    source: str
    table: str
    rows: int
    pieces: Decimal | None
    first: date | None
    last: date | None
    left_out: list[LeftOut]


def source_totals(incoming: Sequence[Incoming]) -> list[SourceTotal]:
    return [_total(part) for part in incoming if part.standing != "closing" and (len(part) or part.left_out)]


def _total(part: Incoming) -> SourceTotal:
    pieces = first = last = None
    if part.table.name in _COUNTED:
        quantities = part.columns["quantity"]
        high, low = np.divmod(quantities[quantities != MISSING], 2**31)  # their sum may not fit 64 bits
        pieces = from_micros(int(high.sum()) * 2**31 + int(low.sum()))
        days = next((part.columns[name] for name in ("date", "due", "month") if name in part.columns), None)
        if days is not None and len(days):
            first, last = np.fmin.reduce(days).item(), np.fmax.reduce(days).item()
    source = part.sources[0] if len(part) else part.source
    return SourceTotal(source, part.table.name, len(part), pieces, first, last, list(part.left_out))
