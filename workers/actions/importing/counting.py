"""Imported stock is a count, of the balance and of its lots."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date

import numpy as np

from domain.columns import Columns, is_missing, take, with_rows
from domain.errors import Fault, InputError
from domain.lots import Lot, Pieces, added, negated, recounted, with_rest
from persistence.database import Connection
from persistence.facts.event_log import next_receipt
from persistence.facts.inputs import register_skus
from persistence.facts.ledger import Stamp, balances_of, book_counts, with_the_rest_at_zero
from persistence.facts.lots import kept, lot_columns, lots_by_sku, store_lots
from persistence.sql.forms import as_values
from workers.actions.importing.comparing import matching_rows
from workers.actions.importing.incoming import Incoming
from workers.running.clock import company_zone, day_begins, planning_time


def set_lots_aside(given: Sequence[Incoming], faults: list[Fault]) -> tuple[list[Incoming], list[Incoming]]:
    """The parts without their lot columns, so that a SKU's rows can be added up; and the parts that had some."""
    with_lots = [part for part in given if part.given.intersection(part.table.details)]
    for part in with_lots:
        if "blocked" not in part.given:
            part.columns["blocked"] = ~is_missing(part.columns["blocked_until"])
        is_free = ~part.columns["blocked"] & ~is_missing(part.columns["blocked_until"]) & part.sound
        problem = "is given for stock that is not blocked. Set blocked to true, or leave the date out"
        faults += part.faults(np.flatnonzero(is_free), "blocked_until", problem)
    balances = [part for part in given if part.table.details and not part.given.intersection(part.table.details)]
    return [_without_lots(part, balances, faults) for part in given], with_lots


def count_stock(
    connection: Connection, counts: Columns, with_lots: Sequence[Incoming], today: date, *, zero_the_rest: bool
) -> np.ndarray:
    """Sets balances (sku_id, quantity) and lots. Returns the ids of the SKUs that change."""
    counts = with_the_rest_at_zero(connection, counts) if zero_the_rest else counts
    sku_ids, were = counts["sku_id"], balances_of(connection, counts["sku_id"])
    differences = {"sku_id": sku_ids, "quantity": counts["quantity"] - were}
    held = lots_by_sku(connection, None if zero_the_rest else sku_ids)
    listed, new_lots, entries = _listed_lots(connection, with_lots, held), {}, []
    rows = np.flatnonzero(np.isin(sku_ids, [*held, *listed]))
    for sku_id, was, counted in zip(*(c[rows].tolist() for c in (sku_ids, were, counts["quantity"])), strict=True):
        old = with_rest(held.get(sku_id, {}), was)
        new = with_rest(
            listed[sku_id] if sku_id in listed else added(old, recounted(old, counted - was, today)), counted
        )
        new = dict.fromkeys((lot for lot in old if lot.lot not in {each.lot for each in added(new)}), 0) | new
        if kept(new) != kept(old):
            new_lots[sku_id] = new
        change = added(*({lot.unblocked: amount} for part in (new, negated(old)) for lot, amount in part.items()))
        entries += [(sku_id, lot, quantity) for lot, quantity in change.items()]
    changed = np.union1d(sku_ids[differences["quantity"] != 0], np.array(list(new_lots), np.int64))
    if entries:
        differences["quantity"][rows] = 0
        of_lots = lot_columns(entries)
        differences = with_rows({name: of_lots[name] for name in (*differences, "lot", "expires")}, differences)
        differences = take(differences, np.argsort(differences["sku_id"], kind="stable"))
    zone, now = company_zone(connection), next_receipt(connection)
    start, latest = Stamp(day_begins(today, zone), now), planning_time(now, today, zone)
    book_counts(
        connection,
        differences,
        today,
        start,
        latest,
        of_all=zero_the_rest,
        by_lot=[key for key in listed if kept(listed[key])],
    )
    store_lots(connection, new_lots)
    return changed


def _without_lots(part: Incoming, balances: Sequence[Incoming], faults: list[Fault]) -> Incoming:
    """A list of lots may come beside a list of balances. It then says what those balances consist of."""
    if not part.given.intersection(details := part.table.details):
        return part
    for other in (other for other in balances if other.channel == part.channel):
        place = matching_rows(part.columns, other.columns, part.table.key)
        own = matching_rows(other.columns, other.columns, part.table.key)
        left = np.zeros(len(other) + 1, np.int64)
        np.add.at(left, own, other.columns["quantity"])
        np.subtract.at(left, place, part.columns["quantity"])
        problem = f"has more in its lots than its balance in {other.source}. Export both at the same time"
        faults += part.faults(np.flatnonzero((place >= 0) & (left[place] < 0) & part.sound), "item", problem)
        part = part.only(place < 0)
    columns, labels = ({n: c for n, c in each.items() if n not in details} for each in (part.columns, part.labels))
    return replace(part, columns=columns, labels=labels, given=part.given.difference(details))


def _listed_lots(connection: Connection, parts: Sequence[Incoming], held: dict[int, Pieces]) -> dict[int, Pieces]:
    listed: dict[int, Pieces] = defaultdict(dict)
    for part in (part.only(part.sound) for part in parts):
        sku_ids = register_skus(connection, part.columns["item"], part.columns["location"], part.labels).tolist()
        lots = map(Lot, *(as_values(part.columns[name]) for name in Lot._fields))
        for sku_id, lot, quantity in zip(sku_ids, lots, part.columns["quantity"].tolist(), strict=True):
            for each, amount in _as_known(lot, quantity, held.get(sku_id, {}), part.given).items():
                listed[sku_id][each] = listed[sku_id].get(each, 0) + amount
        for sku_id, row in {sku_id: row for row, sku_id in enumerate(sku_ids)}.items():
            # A status alone, or empty columns, must not wipe out names and dates.
            is_plain = _tell_lots_apart(held.get(sku_id, {})) and not _tell_lots_apart(listed[sku_id])
            if is_plain and _blocked(listed.pop(sku_id)) > _blocked(held[sku_id]):
                problem = "is kept by lot, and the file blocks some of it. Say which, in a column `lot`"
                raise InputError(part.faults([row], "item", problem))
    return {sku_id: added(pieces) for sku_id, pieces in listed.items()}


def _tell_lots_apart(pieces: Pieces) -> bool:
    return any(lot.lot or lot.expires for lot in pieces)


def _blocked(pieces: Pieces) -> int:
    return sum(quantity for lot, quantity in pieces.items() if lot.blocked)


def _as_known(lot: Lot, quantity: int, held: Pieces, given: Collection[str]) -> Pieces:
    """A file that has no column for a lot's date or block leaves them as they are."""
    known = [each for each in held if lot.lot and each.lot == lot.lot]
    if known and "expires" not in given:
        lot = lot._replace(expires=known[0].expires)
    blocked = next((each for each in known if each.blocked), None)
    if blocked is None or "blocked" in given or "blocked_until" in given:
        return {lot: quantity}
    still = quantity if all(each.blocked for each in known) else min(quantity, held[blocked])
    return {lot._replace(blocked=True, blocked_until=blocked.blocked_until): still, lot: quantity - still}
