"""Acts on exceptions: changes open orders as the plan advises, or puts a message aside."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from typing import Any
from uuid import uuid4

import numpy as np

from domain.columns import Columns, coalesce, is_missing, line_places, positions, row_count, take, texts
from domain.errors import PlenishError
from domain.fields import Day, Money, Text
from domain.quantity import from_micros, to_micros
from domain.results.plan import NOT_PLANNED
from domain.views.plan import AdviceCode, OrderChange, SkuExceptionCode
from engine.mrp.snoozing import message_keys, severity
from engine.network import Network
from engine.network.reach import with_descendants
from engine.records import together
from engine.supply.dates import due_for
from engine.supply.lead_times import LeadTimes
from engine.supply.open_orders import open_options, options_if_released, start_dates
from persistence.database import Connection, Database, actor_of
from persistence.facts.company import load_supply_orders
from persistence.facts.order_lines import SupplyLine, load_lines
from persistence.facts.snoozes import delete_snoozes, load_snoozes, store_snoozes
from persistence.planned.plans import load_exceptions
from persistence.planned.results import exceptions_noted
from persistence.work.changes import mark_skus
from persistence.work.outbox import publish
from workers.actions.events import apply_events
from workers.actions.messages import are_referenced, skus_of
from workers.actions.releasing.current import releasing
from workers.loading.naming import checked, require_known, rows_matching
from workers.loading.network import load_network
from workers.loading.plan_inputs import plan_date

SNOOZE_DAYS = 30


@dataclass(frozen=True)
class Messages:
    """Which exceptions are meant. Every field that is given must match."""

    codes: Sequence[str]
    item: str | None = None
    location: str | None = None
    order: str | None = None
    line: str | None = None
    references: Sequence[str] | None = None

    def sku_ids(self, network: Network) -> np.ndarray | None:
        if self.line is not None and self.order is None:
            raise PlenishError("line: name the order that it belongs to.")
        if self.references is not None:
            return skus_of(self.references)
        rows = rows_matching(network, self.item, self.location)
        return None if len(rows) == len(network) else network.skus["id"][rows]

    def among(self, found: Columns) -> Columns:
        chosen = positions(found["code"], texts(self.codes)) >= 0
        for name, code in (("order", self.order), ("line", self.line)):
            chosen &= code is None or found[name] == code
        if self.references is not None:
            chosen &= are_referenced(found, self.references)
        return take(found, chosen)


def accept(
    database: Database,
    today: date,
    messages: Messages,
    vendor: str | None,
    min_value: Decimal | float | str | None,
    *,
    dry_run: bool,
) -> list[OrderChange]:
    """Posts one supply event for each order line. The messages are those of a plan that is up to date."""
    for code in messages.codes:
        checked("code", AdviceCode, code)
    least = checked("min_value", Money | None, min_value)
    with releasing(database, today, dry_run=dry_run) as connection:
        times = LeadTimes(network := load_network(connection), plan_date(connection))
        require_known(network, vendor=vendor)
        found = messages.among(load_exceptions(connection, messages.sku_ids(network)))
        lines = load_supply_orders(connection, np.unique(found["sku_id"]))
        lines = take(lines, line_places(found, lines))
        vendors = coalesce(lines["vendor"], network.skus["vendor"][network.rows_of(lines["sku_id"])])
        chosen = np.ones(row_count(found), bool) if least is None else found["value"] >= to_micros(least)
        chosen &= vendor is None or (vendors == vendor) & (lines["kind"] == "purchase")
        chosen &= (found["code"] == "expedite") | ~_are_below_unplanned(connection, network, found["sku_id"])
        changes = _changes(times, take(found, chosen), take(lines, chosen))
        if messages.order is not None and not changes:
            raise PlenishError(
                f"The plan has no such advice for order '{messages.order}'. See `plenish accept --dry-run`."
            )
        post_changes(connection, today, changes)
    return changes


def _are_below_unplanned(connection: Connection, network: Network, sku_ids: np.ndarray) -> np.ndarray:
    """A SKU that could not be planned passes no needs down, so its parts only seem to have too much."""
    unplanned = network.rows_of(exceptions_noted(connection, "data", NOT_PLANNED)["sku_id"])
    return np.isin(network.rows_of(sku_ids), with_descendants(network, unplanned))


def _changes(times: LeadTimes, found: Columns, lines: Columns) -> list[OrderChange]:
    """`lines` has the order line of each message. One line may be both moved and reduced."""
    network, is_moved = times.network, np.isin(found["code"], ("expedite", "defer"))
    due = times.dates(due_for(times.workdays, together(open_options(network, lines)), times.days(found["date"]), 0))
    # Only a vendor may beat the lead time. A date that cannot be kept would hide the shortage.
    soonest = np.minimum(times.soonest(options_if_released(network, lines))["due"], lines["due"])
    due = np.where(~lines["started"] & (lines["firm"] | (lines["kind"] != "purchase")), np.maximum(due, soonest), due)
    # A stated start moves with the due date, so that the order draws its parts, or is released, when it now has to.
    start = start_dates(network, lines | {"due": due, "start": np.full(len(due), "NaT", "datetime64[D]")}, times.today)
    restarts = (
        is_moved & ~lines["started"] & ~is_missing(lines["start"]) & (lines["firm"] | (lines["kind"] != "purchase"))
    )
    changes: dict[tuple[str, str], OrderChange] = {}
    for place, row in enumerate(network.rows_of(lines["sku_id"]).tolist()):
        if is_moved[place] and due[place] == lines["due"][place]:  # it cannot move by a working day
            continue
        key, was, quantity = (
            (lines["order"][place], lines["line"][place]),
            lines["due"][place].item(),
            from_micros(lines["quantity"][place]),
        )
        named = {
            "item": network.skus["item"][row],
            "location": network.skus["location"][row],
            "vendor": lines["vendor"][place],
        }
        change = changes.get(key) or OrderChange(
            codes=[],
            order=key[0],
            line=key[1],
            kind=lines["kind"][place],
            **named,
            was_quantity=quantity,
            quantity=quantity,
            was_due=was,
            due=was,
            start=None,
            value=None,
        )
        update: dict[str, Any] = {"codes": [*change.codes, found["code"][place]]}
        if found["value"][place] >= 0:
            update["value"] = (change.value or 0) + from_micros(found["value"][place])
        if is_moved[place]:
            update |= {"due": due[place].item(), "start": start[place].item() if restarts[place] else None}
        else:
            update["quantity"] = quantity - from_micros(found["quantity"][place])
        changes[key] = replace(change, **update)
    return sorted(changes.values(), key=lambda change: (-(change.value or 0), change.order, change.line))


def post_changes(connection: Connection, today: date, changes: list[OrderChange], *, returned: bool = False) -> None:
    """As supply events, of which the outbox tells. `returned` is the event's."""
    if not changes:
        return
    lines = load_lines(connection, SupplyLine, {change.order for change in changes})
    received, events = {(line.order, line.line): from_micros(line.fulfilled) for line in lines}, []
    for change in changes:
        event = {"id": f"plenish-{uuid4().hex}", "type": "supply", "order": change.order, "line": change.line}
        events.append(
            event
            | {
                "due": change.due,
                "start": change.start,
                "returned": returned,
                "quantity": change.quantity + received[change.order, change.line],
            }
        )
    apply_events(connection, events, today).require_applied()
    told = (vars(change) | {"code": ",".join(change.codes), "codes": None, "date": change.due} for change in changes)
    publish(connection, "order_changed", list(told))


def snooze(
    database: Database, today: date, messages: Messages, until: date | str | None, note: str | None, *, undo: bool
) -> Columns:
    """Returns the columns of `SnoozedException` for what it has hidden or, with `undo`, shows again."""
    for code in messages.codes:
        checked("code", SkuExceptionCode, code)
    last, note = (
        checked("until", Day | None, until) or today + timedelta(SNOOZE_DAYS),
        checked("note", Text | None, note),
    )
    if last <= today:
        raise PlenishError(f"until: {last} is not after today.")
    with releasing(database, today, dry_run=False) as connection:
        network = load_network(connection)
        if undo:
            snoozes = messages.among(load_snoozes(connection, today, messages.sku_ids(network)))
            delete_snoozes(connection, snoozes)
        else:
            snoozes = _as_snoozes(messages.among(load_exceptions(connection, messages.sku_ids(network))), last, note)
            store_snoozes(connection, today, snoozes)
        if not row_count(snoozes):
            state, table = ("snoozed", "snoozes") if undo else ("showing", "exceptions")
            raise PlenishError(f"No such exception is {state}. See `plenish export {table}`.")
        mark_skus(connection, snoozes["sku_id"])
        rows, actor = network.rows_of(snoozes["sku_id"]), actor_of(connection)
    named = {"item": network.skus["item"][rows], "location": network.skus["location"][rows]}
    return {"actor": np.full(len(rows), actor, object)} | snoozes | named


def _as_snoozes(found: Columns, until: date, note: str | None) -> Columns:
    keys = message_keys(found)
    distinct = texts(dict.fromkeys(keys.tolist()))
    message, count = positions(keys, distinct), len(distinct)
    first = take(found, np.unique(message, return_index=True)[1])
    named = {"sku_id": first["sku_id"], "code": first["code"]} | {
        name: coalesce(first[name], "") for name in ("order", "line")
    }
    return (
        named
        | severity(found, message, count)
        | {"until": np.full(count, np.datetime64(until)), "note": np.full(count, note, object)}
    )
