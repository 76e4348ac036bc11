"""Keeps the due date of what order lines ship, so that their demand stays on the day it was wanted."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any

from persistence.database import Connection
from persistence.facts.demand import add_shipped_lines
from persistence.facts.order_lines import SalesLine
from workers.actions.events.batch import Batch


@dataclass
class _ShippedLines:
    connection: Connection
    rows: list[dict[str, Any]] = field(default_factory=list)

    def write(self) -> None:
        add_shipped_lines(self.connection, self.rows)


def note_shipped_line(batch: Batch, sku_id: int, line: SalesLine, day: date, quantity: int) -> None:
    if line.kind == "normal":
        shipped = batch.parts.setdefault(_ShippedLines, _ShippedLines(batch.connection))
        shipped.rows.append({"sku_id": sku_id, "date": day, "due": line.due, "quantity": quantity})
