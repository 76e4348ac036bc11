"""Makes Plenish's tables equal to what another system's database says, all or nothing."""

import os
from contextlib import nullcontext
from dataclasses import dataclass
from datetime import date

import numpy as np

from domain.columns import Columns, row_count, take
from domain.errors import InputError, PlenishError
from domain.wording import some_of
from persistence.database import Connection, Database
from persistence.facts.inputs import delete_input, read_input
from persistence.facts.synced import SyncedTable, history_on, load_synced, store_synced
from persistence.source import open_source
from persistence.work.changes import request_rebuild
from persistence.work.job_requests import supersede_failed
from workers.actions.importing import Incoming, import_into
from workers.actions.importing.comparing import Comparison, is_always_kept
from workers.actions.importing.released import settle_released
from workers.actions.importing.trail import Trail
from workers.actions.linking.answers import with_keys
from workers.actions.linking.environment import filled_url
from workers.actions.linking.fetching import Fetched, Fetcher, queries_of
from workers.actions.linking.link_file import Link, read_link
from workers.actions.linking.losses import Shrinking, sudden_losses
from workers.running.clock import company_zone
from workers.running.runs import Progress, Run, recording_failure


@dataclass(frozen=True)
class TableChanges:
    """What a sync did to one table."""

    table: str
    rows: int
    """In the source, after adding up those that share a key, and without stock or order lines of quantity 0."""
    fetched: int
    only_changes: bool
    """Only the rows that had changed were fetched."""
    added: int
    changed: int
    removed: int
    """Order lines are closed, stock is set to 0, and other rows are deleted."""


@dataclass(frozen=True)
class SyncReport:
    """What a sync changed or, in a dry run, would change."""

    tables: list[TableChanges]
    created: dict[str, int]
    """Items and locations first met in history, stock or skus."""
    notes: list[str]
    dry_run: bool


def sync(
    database: Database,
    file: str | os.PathLike[str] | None,
    today: date,
    *,
    full: bool = False,
    accept_loss: bool = False,
    dry_run: bool = False,
    progress: Progress | None = None,
) -> SyncReport:
    """The source is read before the write transaction begins, so a slow query holds up no event."""
    link, run = read_link(file), Run("sync", today, progress)
    with nullcontext() if dry_run else recording_failure(database, run):
        with database.read() as connection:
            earlier = load_synced(connection, link.name)
        with run.step("read"):
            fetched = _fetch(database, link, run, {} if full else earlier)
        with database.write() as connection:
            if load_synced(connection, link.name) != earlier:
                raise PlenishError(f"Nothing was changed. Another sync of {link.path.name} ended while this one read.")
            tables, created = _store(connection, run, fetched, earlier, accept_loss, link.name)
            store_synced(connection, (_synced(link, run, *each, earlier) for each in zip(fetched, tables, strict=True)))
            supersede_failed(connection, "sync")
            run.record(connection)
            if dry_run:
                connection.rollback()
    return SyncReport(tables, created, run.warnings, dry_run)


def _fetch(database: Database, link: Link, run: Run, earlier: dict[str, SyncedTable]) -> list[Fetched]:
    if not (link.source and link.tables):
        raise PlenishError(f"{link.path} needs a [source] with its url, and a query under [tables.NAME].")
    queries = queries_of(link, link.source)
    with database.read() as connection:
        zone = company_zone(connection)
    with open_source(filled_url(link.source.url), link.path.parent, run.today, link.source.timeout_seconds) as source:
        if not source.is_guarded:
            run.warnings.append(
                "This kind of database cannot be told to refuse writes. Use an account that only reads."
            )
        fetched = Fetcher(database, source, run.today, zone).fetch_all(queries, earlier)
    for each in fetched:
        if each.rows.changed_since is not None and each.rows.fetched > len(each.rows.part):
            mend = f"Group it by {', '.join(each.query.table.key)}, so that only its changes need be fetched"
            run.warnings.append(f"{each.query.label}: gives several rows for one key. {mend}")
    return fetched


def _store(
    connection: Connection,
    run: Run,
    fetched: list[Fetched],
    earlier: dict[str, SyncedTable],
    accept_loss: bool,
    source: str,
) -> tuple[list[TableChanges], dict[str, int]]:
    incoming: list[Incoming] = []
    tables, sizes, deletions = [], {}, []
    for each in fetched:
        table = each.query.table
        both = Comparison(each.rows.part, _held(connection, each))
        removed, owned = _to_remove(connection, run, each, both)
        rows = int(both.counts.sum()) if each.total is None else each.total
        before = max(owned, earlier[table.name].rows if table.name in earlier else 0)
        sizes[table.name] = Shrinking(each.query, both, removed, rows, before)
        parts, deleted = both.to_write(removed)
        if each.rows.by_lot is not None:  # lots may change while the balance stays, so all of them are counted
            parts = [each.rows.by_lot, *parts[-1:] * bool(removed.any())]
        incoming += parts
        deletions += [(table, deleted)] if deleted else []
        figures = (int(which.sum()) for which in (both.is_new, both.is_changed, removed))
        tables.append(TableChanges(table.name, rows, each.rows.fetched, each.total is not None, *figures))
    if not accept_loss and (losses := list(sudden_losses(sizes))):
        raise InputError(losses)
    if not incoming:
        return tables, {}
    trail = Trail(connection, "sync", source)
    trail.watch([(part.table.name, part.columns) for part in incoming] + [(t.name, rows) for t, rows in deletions], ())
    for table, deleted in deletions:
        delete_input(connection, table, deleted)
        if table.shapes_plan:
            request_rebuild(connection)
    try:
        report = import_into(connection, run, incoming)
    except InputError as refusal:
        raise InputError(with_keys(refusal.faults, [each.rows.part for each in fetched])) from None
    trail.close()
    run.warnings += report.notes
    return tables, report.created


def _held(connection: Connection, fetched: Fetched) -> Columns:
    """Events wait meanwhile, so a few days' changes are not compared with years of history."""
    if fetched.total is not None and fetched.query.table.name == "history":
        return history_on(connection, np.unique(fetched.rows.part.columns["date"]).tolist())
    return read_input(connection, fetched.query.table)


def _to_remove(connection: Connection, run: Run, fetched: Fetched, both: Comparison) -> tuple[np.ndarray, int]:
    """The held rows that must go, and how many rows the source is expected to list."""
    table, is_whole = fetched.query.table, fetched.total is None
    owned = both.is_owned() if is_whole and fetched.query.removes else np.zeros(row_count(both.held), bool)
    if is_whole and is_always_kept(table) and table.name != "settings" and not both.is_listed.all():
        codes = take(both.held, ~both.is_listed)[table.key[0]]
        run.warnings.append(f"{table.name}: these are not in the source, and are kept: {some_of(codes)}")
    if table.name != "supply_orders":
        return owned & ~both.is_listed, int(owned.sum())
    released = settle_released(connection, both, fetched.rows.released_as, run.today)
    run.warnings += [f"{table.name}: {note}" for note in released.notes]
    removed = owned & ~both.is_listed & ~released.awaited | released.replaced
    return removed, int((owned & ~(released.awaited | released.replaced | released.overdue)).sum())


def _synced(
    link: Link, run: Run, fetched: Fetched, changes: TableChanges, earlier: dict[str, SyncedTable]
) -> SyncedTable:
    since = None if fetched.rows.changed_since is None else str(fetched.rows.changed_since)
    if since is None and changes.only_changes:
        since = earlier[changes.table].changed_since
    return SyncedTable(link.name, changes.table, run.started_at, changes.rows, fetched.query.digest, since)
