"""Imported stock is a count."""

from datetime import date

from domain.columns import Columns
from persistence.database import Connection
from persistence.facts.event_log import next_receipt
from persistence.facts.ledger import Stamp, book_counts
from workers.running.clock import company_zone, day_begins, planning_time


def count_stock(connection: Connection, counts: Columns, today: date, *, zero_the_rest: bool) -> Columns:
    zone, now = company_zone(connection), next_receipt(connection)
    start, latest = Stamp(day_begins(today, zone), now), planning_time(now, today, zone)
    return book_counts(connection, counts, today, start, latest, zero_the_rest=zero_the_rest)
