"""Releases, pins and unpins chosen lines.

Each is one exclusive transaction that first brings the plan up to date. Whoever comes second therefore sees a plan
that already counts the first one's orders, and finds nothing left to release.
"""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

import numpy as np

from domain.columns import Columns, is_missing, positions, row_count, stack, take
from domain.errors import PlanChanged, PlenishError
from engine.network import Network
from engine.supply.open_orders import start_dates
from persistence.database import Connection, Database
from persistence.planned.proposals import keep_proposals, load_proposals
from persistence.planned.releases import next_release
from workers.actions.releasing.candidates import STAGES, Choice, Stage, candidates, line_costs, list_candidates
from workers.actions.releasing.current import releasing
from workers.actions.releasing.orders import number_lines, open_orders, post_lines
from workers.actions.releasing.parts import note_missing_parts
from workers.actions.releasing.transfers import senders_of, what_can_leave
from workers.loading.naming import lot_of
from workers.loading.network import load_network
from workers.loading.positions import same_items
from workers.planning.replanning import update_plan

_SUPERSEDED = "outdated by the lines released with it"


@dataclass(frozen=True)
class Outcome:
    lines: Columns
    """The columns of `ReleaseLine`."""
    held: Columns
    """The columns of `HeldLine`."""
    next_release: date | None
    """The next day on which a planned order of the chosen SKUs is to be released."""
    notes: list[str] = field(default_factory=list)


def release(database: Database, today: date, choice: Choice, *, allow_short: bool, dry_run: bool) -> Outcome:
    """Opens the chosen lines. What a transfer's source does not have free is held back, unless `allow_short`."""
    with releasing(database, today, dry_run=dry_run) as connection:
        network = load_network(connection)
        return _open(connection, network, today, choice, firm=False, check_stock=not allow_short, dry_run=dry_run)


def firm(
    database: Database,
    today: date,
    choice: Choice,
    *,
    quantity: Decimal | float | str | None,
    due: date | None,
    dry_run: bool,
) -> Outcome:
    """Pins the chosen planned orders and proposals. One line, a firm one too, may get another quantity or date."""
    with releasing(database, today, dry_run=dry_run) as connection:
        network = load_network(connection)
        if quantity is None and due is None:
            return _open(connection, network, today, choice, firm=True, check_stock=False, dry_run=dry_run)
        line = _all_found(list_candidates(connection, network, today, choice), choice)
        if row_count(line) != 1:
            raise PlenishError(f"A quantity or a due date is for one line, but {row_count(line)} are chosen.")
        line = _amended(network, today, line, quantity, due)
        done = _post(connection, network, today, line, line["origin"][0], firm=True)
        return Outcome(line if dry_run else done, _held(take(line, slice(0)), _SUPERSEDED), None)


def unfirm(database: Database, today: date, choice: Choice, *, dry_run: bool) -> Outcome:
    """Drops the chosen firm orders, which leaves their needs to the plan again."""
    with releasing(database, today, dry_run=dry_run) as connection:
        network = load_network(connection)
        lines = _all_found(candidates(connection, network, today, choice, Stage("firm")), choice)
        post_lines(connection, network, today, {**lines, "quantity": 0 * lines["quantity"]}, firm=True)
        return Outcome(lines, _held(take(lines, slice(0)), _SUPERSEDED), None)


def _open(
    connection: Connection,
    network: Network,
    today: date,
    choice: Choice,
    *,
    firm: bool,
    check_stock: bool,
    dry_run: bool,
) -> Outcome:
    stages = [stage for stage in STAGES if not (firm and stage.origin == "firm")]
    listed = {stage: candidates(connection, network, today, choice, stage) for stage in stages}
    opened: list[Columns] = []
    numbered: list[Columns] = []
    held = [_held(take(listed[stages[0]], slice(0)), _SUPERSEDED)]
    for stage, lines in listed.items():
        if any(row_count(earlier) for earlier in opened):
            if stage.origin == "planned":
                update_plan(connection)
            before, lines = lines, candidates(connection, network, today, choice, stage)
            # A planned order that is chosen by filters has simply been planned again.
            if stage.origin != "planned" or choice.references is not None:
                held.append(_held(take(before, positions(before["reference"], lines["reference"]) < 0), _SUPERSEDED))
        if check_stock:
            in_part = stage.origin == "planned" and choice.references is None
            lines, short = _split_by_stock(connection, network, today, lines, in_part=in_part)
            held.append(short)
        opened.append(lines)
        numbered.append(_post(connection, network, today, lines, stage.origin, firm=firm))
    if check_stock and choice.references is None and row_count(held[-1]) and row_count(opened[-1]):
        # A transfer that leaves in part moves the later ones, and so may bring other orders forward to today.
        update_plan(connection)
        lines = candidates(connection, network, today, choice, stages[-1])
        opened.append(take(lines, lines["kind"] != "transfer"))
        numbered.append(_post(connection, network, today, opened[-1], "planned", firm=firm))
    _all_found(stack([*opened, *held]), choice)
    later = next_release(connection, choice.sku_ids(network), choice.through or today)
    notes = [] if firm else note_missing_parts(connection, network, today, stack(numbered))
    return Outcome(stack(opened if dry_run else numbered), stack(held), later, notes)


def _post(connection: Connection, network: Network, today: date, lines: Columns, origin: str, *, firm: bool) -> Columns:
    if not row_count(lines):
        return lines
    if origin == "firm":
        post_lines(connection, network, today, lines, firm=firm)
        return lines
    if origin == "planned":
        return open_orders(connection, network, today, lines, firm=firm)
    moves = {**lines, "kind": np.full(row_count(lines), "transfer", object)}
    moves |= number_lines(connection, network, today, moves, each_alone=firm)
    post_lines(connection, network, today, moves, firm=firm)
    _retire_proposals(connection, network, lines)
    return {**moves, "kind": lines["kind"]}


def _retire_proposals(connection: Connection, network: Network, released: Columns) -> None:
    """Removes the released proposals, and those of other kinds that counted on the same senders or receivers."""
    sku_ids = network.skus["id"][same_items(network, network.rows_of(released["sku_id"]))]
    proposals, kind = load_proposals(connection, sku_ids), released["kind"][0]
    receivers, senders = network.rows_of(proposals["sku_id"]), senders_of(network, proposals)
    touched = np.union1d(network.rows_of(released["sku_id"]), senders_of(network, released))
    used = np.isin(
        receivers * len(network) + senders,
        network.rows_of(released["sku_id"]) * len(network) + senders_of(network, released),
    )
    gone = np.where(proposals["kind"] == kind, used, np.isin(receivers, touched) | np.isin(senders, touched))
    keep_proposals(connection, sku_ids, take(proposals, ~gone))


def _split_by_stock(
    connection: Connection, network: Network, today: date, lines: Columns, *, in_part: bool
) -> tuple[Columns, Columns]:
    """What can leave, and what is held back."""
    leaving = what_can_leave(connection, network, today, lines, in_part=in_part)
    short, in_two = ~is_missing(leaving.reasons), (leaving.quantity > 0) & (leaving.quantity < lines["quantity"])

    def resized(quantity: np.ndarray) -> Columns:
        return {
            **lines,
            "quantity": quantity,
            "cost": np.where(in_two, line_costs(network, lines, quantity), lines["cost"]),
        }

    rest = take(resized(lines["quantity"] - leaving.quantity), short)
    return take(resized(leaving.quantity), leaving.quantity > 0), _held(rest, leaving.reasons[short])


def _amended(
    network: Network, today: date, line: Columns, quantity: Decimal | float | str | None, due: date | None
) -> Columns:
    rows, line = network.rows_of(line["sku_id"]), dict(line)
    if quantity is not None:
        line["quantity"] = np.array([lot_of(network, int(rows[0]), quantity)])
        if not line["quantity"][0]:
            raise PlenishError(f"quantity of {line['item'][0]}: must be above 0.")
        line["cost"] = line_costs(network, line, line["quantity"])
    if due is not None:
        if due < today:
            raise PlenishError(f"due of {line['item'][0]}: {due} is in the past.")
        line |= {"due": np.array([due], "M8[D]"), "days_late": np.zeros(1, np.int64)}
        kind = np.array(["transfer"], object) if line["origin"][0] == "proposal" else line["kind"]
        line["release"] = start_dates(network, {**line, "kind": kind, "start": np.array(["NaT"], "M8[D]")}, today)
    return line


def _held(lines: Columns, reasons: np.ndarray | str) -> Columns:
    return {**lines, "reason": np.broadcast_to(np.asarray(reasons, object), row_count(lines))}


def _all_found(lines: Columns, choice: Choice) -> Columns:
    found = set(lines["reference"].tolist())
    if missing := [reference for reference in choice.references or () if reference not in found]:
        raise PlanChanged(missing)
    if choice.order is not None and not found:
        raise PlenishError(f"There is no firm order '{choice.order}' among the chosen lines.")
    return lines
