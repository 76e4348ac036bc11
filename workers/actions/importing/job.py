"""The import job."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date

import numpy as np

from domain.changes import ChangeReport
from domain.columns import Columns, texts
from domain.errors import Fault, InputError
from domain.tables import input_tables
from domain.wording import some_of
from engine.network import CycleError
from persistence.database import Connection, Database
from persistence.facts.company import load_supply_orders
from persistence.facts.inputs import clear_input, register_skus, write_input
from persistence.facts.order_lines import ORDER_SIDES, keep_first_promises, open_lines
from persistence.work.changes import mark_skus, plan_state, request_rebuild
from workers.actions.events.closed_days import watching_closed_days
from workers.actions.events.intake import wake_parked
from workers.actions.importing.counting import count_stock, set_lots_aside
from workers.actions.importing.demand_rules import broken_demand_rules
from workers.actions.importing.edits import ITEMS_NAMED_IN, Edit
from workers.actions.importing.implied import name_by_codes, settled, wherever_kept
from workers.actions.importing.incoming import Incoming
from workers.actions.importing.keys import merge_sources
from workers.actions.importing.old_news import OldNews
from workers.actions.importing.own_lines import OwnLines
from workers.actions.importing.references import Codes
from workers.actions.importing.related_items import broken_item_rules, with_start_days
from workers.actions.importing.removing import delete_rows, left_to_write
from workers.actions.importing.repeats import without_repeats
from workers.actions.importing.replacing import what_goes, what_reopens
from workers.actions.importing.resource_rules import broken_resource_rules
from workers.actions.importing.rules import as_faults, broken_rules
from workers.actions.importing.source_rules import broken_source_rules, broken_term_rules
from workers.actions.importing.stock_units import changed_stock_units
from workers.actions.importing.study_rules import broken_study_rules
from workers.actions.importing.totals import SourceTotal, source_totals
from workers.actions.importing.trail import Trail
from workers.actions.importing.units import convert_units
from workers.loading.network import complete_network, load_master_data_to_plan, mark_drawn_skus
from workers.running.runs import Progress, Run

_NEEDED_WHOLE = ("settings", "sources", "vendor_closures", "successors")
"""No network can be built while one of these tables breaks a rule."""


@dataclass(frozen=True)
class ImportReport:
    """What an import loaded or, in a dry run, would load."""

    rows: dict[str, int]
    """Rows by table, after adding up those that share a key."""
    created: dict[str, int]
    """Items and locations first met in history, stock or skus."""
    notes: list[str]
    """What was guessed, rounded or ignored."""
    dry_run: bool
    totals: list[SourceTotal] = field(default_factory=list)
    """For each file and table: its rows, pieces and dates, and what was left out."""
    changes: ChangeReport | None = None
    """How the stored rows differ afterwards."""


def import_tables(
    database: Database,
    incoming: Sequence[Incoming],
    today: date,
    *,
    faults: Sequence[Fault] = (),
    notes: Sequence[str] = (),
    replace: bool = False,
    dry_run: bool = False,
    itemize: bool = False,
    reason: str | None = None,
    progress: Progress | None = None,
) -> ImportReport:
    """Stores the tables, or raises InputError with every fault, including the `faults` found while reading them."""
    run = Run("import", today, progress)
    with database.write() as connection:
        sources = list(dict.fromkeys(str(part.sources[0]) for part in incoming if len(part)))
        trail = Trail(connection, "import", reason or some_of(sources), itemize)
        report = import_into(connection, run, incoming, faults=faults, replace=replace, from_files=True, trail=trail)
        changes = trail.close(dry_run=dry_run)
        if dry_run:
            connection.rollback()
        else:
            run.record(connection)
    return ImportReport(report.rows, report.created, [*notes, *report.notes], dry_run, report.totals, changes)


def import_into(
    connection: Connection,
    run: Run,
    incoming: Sequence[Incoming],
    *,
    faults: Sequence[Fault] = (),
    replace: bool = False,
    from_files: bool = False,
    removed: Sequence[Incoming] = (),
    creates: bool = True,
    trail: Trail | None = None,
) -> ImportReport:
    """The import, within the caller's exclusive write transaction.

    Sound rows are written even when others are not, so that rules across tables are checked in the same pass.
    The transaction must be rolled back if this raises. A caller whose rows are not `from_files` has itself compared
    them with what is stored, and with the orders that Plenish released. `removed` are stored rows to take out.
    Without `creates`, every unknown code is refused. The caller closes the `trail`.
    """
    found = list(faults)
    with run.step("check"):
        notes = name_by_codes(connection, incoming)
        incoming = without_repeats(connection, incoming, notes, replace=replace) if from_files else incoming
        totals = source_totals(incoming)
        given = [part for part in incoming if part.is_given]
        replaced = {part.table.name for part in given} if replace else set()
        codes = Codes(connection, incoming, replaced, removed, creates=creates)
        implied = [*convert_units(connection, incoming, replaced, found), *(p for p in incoming if not p.is_given)]
        for part in given:
            codes.fill_location(part, found)
            codes.check(part, found)
        given, lots = set_lots_aside(given, found)
        by_table = ([part for part in given if part.table.name == name] for name in input_tables())
        merged = [part for parts in by_table if parts for part in merge_sources(parts, found)]
        merged += _placed(connection, implied, given, codes, found, notes)
        found += changed_stock_units(connection, merged, replaced)
        merged += map(left_to_write, removed)
        own = OwnLines.before(connection, merged, run.today, is_whole=replace, settle=from_files)
        notes += [*own.notes, *what_goes(connection, merged, replaced, own.awaited | own.taken_over)]
        old_news = OldNews.before(connection, merged if from_files else (), is_whole=replace)
        notes += [*old_news.notes, *what_reopens(connection, merged, old_news)] if from_files else ()
    with run.step("import"), watching_closed_days(connection, run.today, _sales_orders(merged, replace)):
        if trail:
            trail.watch(_keys_written([*merged, *removed], codes, own), replaced)
        edit = None if replace else Edit.before(connection, merged, removed)
        if _needs_whole_run(merged, codes, edit):
            request_rebuild(connection)
        touched = _open_lines(connection, merged, replace)
        delete_rows(connection, removed)
        _write(connection, run, merged, lots, codes, replace)
        old_news.restore(connection)
        touched += own.restore(connection)
    with run.step("check"):
        _check_whole(connection, merged, codes, found)
    if found:
        raise InputError(found)
    if edit:
        edit.note(connection)
    _follow_orders(connection, run.today, merged, touched)
    created = {table: len(new) for table, new in sorted(codes.created.items()) if new}
    return ImportReport(run.counts, created, [*notes, *codes.notes], dry_run=False, totals=totals)


def _placed(
    connection: Connection,
    implied: Sequence[Incoming],
    given: Sequence[Incoming],
    codes: Codes,
    faults: list[Fault],
    notes: list[str],
) -> Iterator[Incoming]:
    for part in implied:
        if not codes.can_place(part):
            if "policy" in part.given:
                yield wherever_kept(connection, part, given)
            if not (unused := part.given.difference(part.table.key, ["policy"])):
                continue
            what = f"its {', '.join(sorted(unused))} did not go into {part.table.name}"
            notes.append(f"{part.sources[0]}: {what}, as it names no location")
            continue
        if part.standing != "closing":
            codes.fill_location(part, faults)
            codes.check(part, [])  # the file's own table reports its unknown codes
        yield part


def _keys_written(parts: Sequence[Incoming], codes: Codes, own: OwnLines) -> list[tuple[str, Columns]]:
    keys = [(part.table.name, part.columns) for part in parts]
    keys += [(name, codes.new_rows(input_tables()[name])) for name, created in codes.created.items() if created]
    taken_over = {"order": texts(o for o, _ in own.taken_over), "line": texts(n for _, n in own.taken_over)}
    return [*keys, ("supply_orders", taken_over)]


def _needs_whole_run(merged: Sequence[Incoming], codes: Codes, edit: Edit | None) -> bool:
    written = {part.table.name for part in merged if part.table.shapes_plan}
    written |= {name for name, created in codes.created.items() if created}
    return bool(written - {"stock", *ORDER_SIDES, *(ITEMS_NAMED_IN if edit else ())})


def _write(
    connection: Connection, run: Run, merged: Sequence[Incoming], lots: Sequence[Incoming], codes: Codes, replace: bool
) -> None:
    for name, table in input_tables().items():
        parts = [part for part in merged if part.table is table]
        if name == "successors":
            for part in parts:
                part.columns.update(with_start_days(connection, part.columns, run.today))
        if replace and name != "stock" and any(part.is_given for part in parts):
            clear_input(connection, table)
        if codes.created.get(name):
            write_input(connection, table, codes.new_rows(table), given=())
        for part in parts:
            sound = part if part.sound.all() else part.only(part.sound)
            if not part.is_given and not len(part := (sound := settled(connection, sound))):
                continue
            run.counts[name] = run.counts.get(name, 0) + len(part)
            columns, is_whole = sound.columns, replace and part.is_given
            if name == "stock":
                sku_ids = register_skus(connection, columns["item"], columns["location"], sound.labels)
                counts = {"sku_id": sku_ids, "quantity": columns["quantity"]}
                changed = count_stock(
                    connection, counts, lots if part.is_given else (), run.today, zero_the_rest=is_whole
                )
                if not _awaits_whole_run(connection):
                    mark_skus(connection, changed)
            elif is_whole and name in ORDER_SIDES:  # the closed line may still be there, and must take the defaults
                write_input(connection, table, columns, {*table.columns} - {"ordered"} | {*part.given}, sound.labels)
            else:
                write_input(connection, table, columns, part.given, sound.labels)


def _sales_orders(merged: Sequence[Incoming], replace: bool) -> np.ndarray | None:
    """Those that the import may change. None: any."""
    orders = [part.columns["order"][part.sound] for part in merged if part.table.name == "sales_orders"]
    return None if orders and replace else np.concatenate([texts(()), *orders])


def _awaits_whole_run(connection: Connection) -> bool:
    state = plan_state(connection)
    return (state.rebuild is not None or state.today is None) and state.cycle is None


def _open_lines(connection: Connection, merged: Sequence[Incoming], replace: bool) -> list[Columns]:
    """The open lines of the imported orders as they stand. Nothing if the whole company is to be planned anyway."""
    if _awaits_whole_run(connection):
        return []
    return [
        open_lines(connection, ORDER_SIDES[part.table.name], None if replace else part.columns["order"])
        for part in merged
        if part.table.name in ORDER_SIDES
    ]


def _follow_orders(connection: Connection, today: date, merged: Sequence[Incoming], before: list[Columns]) -> None:
    for lines in (*before, *_open_lines(connection, merged, replace=False)):
        mark_skus(connection, lines["sku_id"])
        if "kind" in lines:
            mark_drawn_skus(connection, lines)
    if any(part.table.name == "supply_orders" for part in merged):
        keep_first_promises(connection)
    wake_parked(connection, today)


def _check_whole(connection: Connection, merged: Sequence[Incoming], codes: Codes, faults: list[Fault]) -> None:
    earlier_faults = len(faults)
    codes.release_removed(connection, faults)
    master, supply_orders = load_master_data_to_plan(connection), load_supply_orders(connection)
    imported = {part.table.name for part in merged}
    breaches = [*broken_rules(master, supply_orders), *broken_study_rules(connection, imported)]
    breaches += broken_demand_rules(connection, master, imported)
    breaches += broken_resource_rules(connection, imported)
    breaches += broken_item_rules(connection, master, imported)
    if not any(breach.table == "settings" for breach in breaches):
        breaches += broken_source_rules(master, supply_orders)
    codes_are_whole = len(faults) == earlier_faults and all(
        part.sound.all() for part in merged if part.table.name in codes.known
    )
    faults += as_faults(breaches, [part for part in reversed(merged) if part.standing != "closing"])
    if codes_are_whole and not any(breach.table in _NEEDED_WHOLE for breach in breaches):
        try:
            faults += as_faults([*broken_term_rules(complete_network(connection, master, supply_orders))], merged)
        except CycleError as cycle:
            sources = (part.sources[0] for part in merged if part.table.name == cycle.table and len(part))
            faults.append(Fault(next(sources, cycle.table), str(cycle)))
