"""Fetches every table of a link from one snapshot: only its changes, where those can be shown to be all."""

import hashlib
import math
from dataclasses import dataclass
from datetime import date, tzinfo

import numpy as np

from domain.errors import Fault, InputError, PlenishError
from domain.quantity import SCALE
from domain.tables import Table, input_tables
from persistence.database import Database
from persistence.facts.inputs import read_input
from persistence.facts.synced import SyncedTable
from persistence.source import Snapshot, with_views
from workers.actions.importing.comparing import COUNTED_TABLES, Comparison, is_always_kept
from workers.actions.linking.answers import Rows, read_answer
from workers.actions.linking.link_file import Link, Source
from workers.actions.linking.values import day_of


@dataclass(frozen=True)
class Query:
    table: Table
    label: str
    sql: str
    removes: bool
    """Rows that the source does not list are removed."""
    most_lost: float
    digest: str


@dataclass(frozen=True)
class Fetched:
    query: Query
    rows: Rows
    total: int | None = None
    """The rows that the source has, if only its changes were fetched."""


def queries_of(link: Link, source: Source) -> list[Query]:
    """Each after the tables that it refers to."""
    queries = []
    for name, table in input_tables().items():
        if given := link.tables.get(name):
            if given.absent == "remove" and is_always_kept(table):
                mend = "Take absent out; `plenish import --replace` removes those that nothing names any more"
                raise PlenishError(f"In {link.path}, tables.{name}: a sync never removes {name}. {mend}.")
            removes = given.absent != "keep" and not is_always_kept(table)
            sql = with_views(given.query, source.views)
            digest = hashlib.sha256(f"{source.url} {removes} {sql}".encode()).hexdigest()
            label = f"{link.path.name}, the query for {name}"
            queries.append(Query(table, label, sql, removes, given.most_lost, digest))
    return queries


@dataclass(frozen=True)
class Fetcher:
    database: Database
    source: Snapshot
    today: date
    zone: tzinfo | None

    def fetch_all(self, queries: list[Query], earlier: dict[str, SyncedTable]) -> list[Fetched]:
        """Raises InputError with the faults of all the answers."""
        fetched: list[Fetched] = []
        faults: list[Fault] = []
        for query in queries:
            try:
                changes = self._changes(query, earlier.get(query.table.name))
                fetched.append(changes or Fetched(query, self._rows(query, None)))
            except InputError as refusal:
                faults += refusal.faults
        if faults:
            raise InputError(faults)
        return fetched

    def _rows(self, query: Query, since: date | int | None) -> Rows:
        with self.source.rows(query.label, query.sql, since) as answer:
            return read_answer(query.label, query.table, answer, self.today, self.zone)

    def _changes(self, query: Query, last: SyncedTable | None) -> Fetched | None:
        """None if the whole table must be read.

        A stamp does not show a deleted row, nor one that is backdated. So the changes are trusted only if, with them,
        Plenish would have as many rows as the source, and the same total quantity.
        """
        if last is None or last.changed_since is None or last.digest != query.digest:
            return None
        mark, table = last.changed_since, query.table
        rows = self._rows(query, int(mark) if mark.lstrip("-").isdigit() else date.fromisoformat(mark))
        is_compared = query.removes or bool(table.adds_up)
        is_summed, is_dated = is_compared and "quantity" in rows.part.given, table.name == "history"
        theirs = self.source.totals(
            query.label, query.sql, quantity=is_summed, nonzero=table.name in COUNTED_TABLES, dated=is_dated
        )
        if not theirs.rows:
            return None
        with self.database.read() as connection:
            both = Comparison(rows.part, read_input(connection, table))
        if not is_compared:
            agrees = theirs.rows == last.rows + (both.is_new & both.counts).sum()
            return Fetched(query, rows, theirs.rows) if agrees else None
        try:
            first_day = np.datetime64(day_of(theirs.first_date, self.zone)) if is_dated else None
        except ValueError:
            return None  # the whole answer names the row
        others = both.is_owned(first_day) & ~both.is_listed
        agrees = theirs.rows == others.sum() + both.counts.sum()
        if is_summed:
            ours = both.held["quantity"][others].sum(dtype=float) + rows.part.columns["quantity"].sum(dtype=float)
            agrees &= math.isclose(ours / SCALE, theirs.quantity, rel_tol=1e-12, abs_tol=1e-4)
        return Fetched(query, rows, theirs.rows) if agrees else None
