"""Released lines that another system holds under its own number. The event log keeps their successors."""

from collections.abc import Mapping

from persistence.database import Connection, actor_of
from persistence.facts.event_log import LogEntry, entries_with_ids, next_receipt, store_entries
from persistence.facts.order_lines import OrderLine, SupplyLine
from workers.actions.events.handlers import Rejected
from workers.actions.events.parsing import content_of


def log_takeovers(connection: Connection, successors: Mapping[tuple[str, str], str]) -> None:
    """By order and line, the name of the line that stands for it from now on."""
    ids, now, entries = {key: _id(*key) for key in successors}, next_receipt(connection), []
    earlier = {entry.key: entry for entry in entries_with_ids(connection, set(ids.values()))}
    for (order, line), key in ids.items():
        content = content_of({"id": key, "type": "supply", "order": order, "line": line, "quantity": 0})
        entry = earlier.get(key) or LogEntry(None, None, content, now, actor_of(connection))
        entry.id, entry.key, entry.type, entry.status = key, key, "supply", "applied"
        entry.reason = f"{order} line {line} is now {successors[order, line]}"
        entries.append(entry)
    store_entries(connection, entries)


def reject_if_taken_over(connection: Connection, line: OrderLine) -> None:
    """Its successor would stay open, and the same pieces would count twice."""
    is_closed_by_import = not line.quantity and line.total is None
    if isinstance(line, SupplyLine) and is_closed_by_import:
        for entry in entries_with_ids(connection, {_id(line.order, line.line)}):
            raise Rejected(f"{entry.reason}. Send the event for that line, with a new id")


def _id(order: str, line: str) -> str:
    return f"takeover of {order} line {line}"
