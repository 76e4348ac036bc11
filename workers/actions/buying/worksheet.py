"""The drafts with a buyer's edits."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from typing import Any

import numpy as np

from domain.errors import Outdated
from domain.planning_choices import Measure
from domain.views.buying import LineEdit, PurchaseOrder
from engine.buying import Need, read_needs
from engine.buying.worksheet import edited, numbered
from engine.network import Network
from persistence.database import Connection
from persistence.planned.purchases import load_planned_purchases
from workers.actions.releasing.purchases import standing_orders
from workers.loading.naming import checked, require_known
from workers.loading.plan import load_plan


def with_edits(
    connection: Connection,
    network: Network,
    today: date,
    orders: list[PurchaseOrder],
    typed: Sequence[LineEdit | Mapping[str, Any]],
    released: Mapping[tuple[str | None, Measure], int],
) -> list[PurchaseOrder]:
    orders, edits = numbered(orders), [_checked(edit) for edit in typed]
    if not edits:
        return orders
    for edit in edits:
        require_known(network, item=edit.item, location=edit.location, vendor=edit.vendor)

    def needs_of(rows: np.ndarray) -> list[Need]:
        none = load_planned_purchases(connection, today - timedelta(1), rows[:0]) | {"is_ahead": np.zeros(0, bool)}
        records = load_plan(connection).records_in_batches(rows)
        return [need for batch, record in records for need in read_needs(network, today, rows[batch], record, none)]

    orders = edited(network, today, orders, edits, needs_of, released)
    _refuse_repeats(standing_orders(connection, network, today, day=today), orders, edits)
    return orders


def _checked(edit: LineEdit | Mapping[str, Any]) -> LineEdit:
    given = vars(edit) if isinstance(edit, LineEdit) else edit
    named = given.get("item") or "edits"
    for name, declared in LineEdit.__annotations__.items():  # one by one, so that a refusal names the field
        if name in given:
            checked(f"{name} of {named}", declared, given[name])
    return checked("edits", LineEdit, dict(given))


def _refuse_repeats(sent: list[PurchaseOrder], drafts: list[PurchaseOrder], edits: Sequence[LineEdit]) -> None:
    """A released line leaves the plan, but a typed one would come again with every click."""
    typed = {(edit.item, edit.location, edit.number) for edit in edits if edit.quantity is not None or not edit.number}
    numbers = {(o.vendor, x.item, x.location, x.quantity, x.due): o.order for o in sent for x in o.lines}
    for order in drafts:
        for line in order.lines:
            number = numbers.get((order.vendor, line.item, line.location, line.quantity, line.due))
            if number and (line.item, line.location, line.number) in typed:
                raise Outdated(
                    f"{line.quantity:,f} {line.item} for {line.due} was already ordered today, on {number}. "
                    "To have more, change that order."
                )
