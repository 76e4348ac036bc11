"""What a planner would do with a study's advice, as changes to the input tables.

Every study ends in such a step. It is previewed, recorded and undone like any other change of rows.
"""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from domain.changes import RowChange
from engine.network import Network
from persistence.database import Database
from persistence.planned.releases import new_order_numbers


@dataclass(frozen=True)
class NextStep:
    reason: str
    changes: list[RowChange]
    series: str = "MO"
    """How the numbers of its new firm orders begin."""


def sku_change(network: Network, row: int, table: str = "skus", **fields: Any) -> RowChange:
    """Of the SKU's row in a table."""
    return RowChange(table, {"item": network.skus["item"][row], "location": network.skus["location"][row], **fields})


def firm_order(item: str, location: str, kind: str, quantity: float, due: date, **terms: Any) -> RowChange:
    """It gets its number when the step is taken."""
    line = {"item": item, "location": location, "kind": kind, "quantity": round(quantity, 6), "due": due}
    return RowChange("supply_orders", line | {"firm": True, **terms}, "add")


def numbered(database: Database, today: date, step: NextStep) -> list[RowChange]:
    """The changes, with a number for each new order. A number is used up only when its order is stored."""
    is_new = [change.table == "supply_orders" and "order" not in change.values for change in step.changes]
    if not any(is_new):
        return step.changes
    with database.write() as connection:
        numbers = iter(new_order_numbers(connection, f"{step.series}-{today:%y%m%d}", sum(is_new)))
        connection.rollback()
    return [
        replace(change, values={"order": next(numbers), "line": "1", **change.values}) if new else change
        for change, new in zip(step.changes, is_new, strict=True)
    ]
