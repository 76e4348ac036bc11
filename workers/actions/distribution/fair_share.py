"""Allocation, transfer and share on the database. They write proposals and change nothing else."""

from collections import Counter
from collections.abc import Mapping
from datetime import date
from decimal import Decimal

import numpy as np

from domain.calendar import DAYS_A_MONTH
from domain.columns import Columns, row_count, stack, take
from domain.errors import PlenishError
from domain.fields import Number
from domain.quantity import MAX_MICROS, format_micros
from engine.distribution.expiring import lasting_stock, rescue_expiring
from engine.distribution.proposals import (
    Move,
    Proposed,
    allocatable,
    gathered_at_gates,
    propose_allocation,
    propose_shares,
    propose_transfers,
    supplied_through,
)
from engine.distribution.rebalancing import require_band
from engine.network import Network
from engine.network.successors import final_successors
from persistence.database import Connection, Database
from persistence.facts.lots import load_lots
from persistence.planned.proposals import load_proposals, replace_proposals
from persistence.work.changes import plan_state
from workers.loading.naming import checked, lot_of, rows_matching, rows_of_item
from workers.loading.network import load_network
from workers.loading.plan import load_plan
from workers.loading.plan_inputs import load_plan_inputs
from workers.loading.positions import by_item, load_positions, same_items, stocked_twice


def allocate_receipts(connection: Connection, network: Network, today: date, receipts: Mapping[int, int]) -> None:
    """Divides the micros just booked in at each SKU id, together with what earlier receipts left waiting there."""
    hubs, skus = network.rows_of(np.array(list(receipts), np.int64)), network.skus
    earlier = load_proposals(connection, skus["id"][same_items(network, hubs)])
    earlier = take(earlier, earlier["kind"] == "allocation")
    waiting: Counter[tuple[str, str]] = Counter()
    items = skus["item"][network.rows_of(earlier["sku_id"])]
    for item, origin, quantity in zip(items, earlier["from_location"], earlier["quantity"].tolist(), strict=True):
        waiting[item, origin] += quantity
    lots = {
        hub: max(quantity + waiting[skus["item"][hub], skus["location"][hub]], 0)
        for hub, quantity in zip(hubs.tolist(), receipts.values(), strict=True)
    }
    _allocate_lots(connection, network, today, lots)


def allocate(
    database: Database,
    today: date,
    item: str,
    quantity: Decimal | float | str | None,
    from_location: str,
    *,
    dry_run: bool = False,
) -> Proposed:
    """Divides a quantity of a location's stock (None: all it can spare). A dry run may divide more than is there."""
    with database.read() if dry_run else database.write() as connection:
        network = load_network(connection)
        hub = int(rows_of_item(network, item, from_location)[0])
        positions, name = _served_by(connection, network, today, hub), network.name(hub)
        spare, on_hand = int(positions["spare"][0]), int(positions["on_hand"][0])
        lot = allocatable(positions) if quantity is None else lot_of(network, hub, quantity)
        if row_count(positions) == 1:
            raise PlenishError(f"{name} supplies no other location. Set from_location in skus for those it should.")
        if not positions["forecast"].any():
            raise PlenishError(f"Neither {name} nor any location it supplies has a forecast to divide by.")
        if lot > spare and not dry_run:
            raise PlenishError(
                f"quantity: {name} has {format_micros(on_hand)} on hand, of which {format_micros(spare)} are not "
                f"committed to orders, so {format_micros(lot)} cannot be allocated. A dry run shows how a lot that "
                "is still to come would be divided."
            )
        positions["on_hand"][0] -= min(lot, spare)
        result = propose_allocation(network, positions, lot)
        if kept := lot - int(result.moves["quantity"].sum()):
            result.notes.append(f"{from_location} keeps {format_micros(kept)} as its own share.")
        if not dry_run:
            replace_proposals(connection, "allocation", network.skus["id"][positions["row"][1:]], result.moves)
    return result


def allocate_spare_stock(database: Database, today: date, item: str | None, location: str | None) -> int:
    """Divides all that a location, or every allocating one, can spare of an item or of all. Counts the proposals."""
    with database.write() as connection:
        network = load_network(connection)
        hubs = rows_matching(network, item, location)
        if location is None:
            hubs = hubs[network.master.locations["allocate"][network.skus["location_row"][hubs]]]
        return _allocate_lots(connection, network, today, dict.fromkeys(hubs.tolist(), MAX_MICROS))


def transfer(
    database: Database,
    today: date,
    item: str | None = None,
    *,
    low: float | None = None,
    high: float | None = None,
    dry_run: bool = False,
) -> Proposed:
    """Moves what would expire, and rebalances: one item or all.

    `low` and `high` stand in for the settings months_supply_low and _high.
    """
    with database.read() as connection:
        network = load_network(connection)
        low = network.settings.months_supply_low if low is None else checked("low", Number, low)
        high = network.settings.months_supply_high if high is None else checked("high", Number, high)
        require_band(low, high)
        rows = rows_matching(network, item, None)
        positions = load_positions(connection, network, today, by_item(network, stocked_twice(network, rows)))
        rescued, notes = _rescue(connection, network, today, positions, (low + 1) * DAYS_A_MONTH)
    result = propose_transfers(network, positions, low, high, rescued)
    result.notes.extend(notes)
    if not dry_run:
        _store(database, "transfer", None if item is None else network.skus["id"][rows], result)
    return result


def share(
    database: Database, today: date, location: str, keep: float, item: str | None = None, *, dry_run: bool = False
) -> Proposed:
    """Draws one item, or all, down to `keep` months of supply at a location."""
    keep = checked("keep", Number, keep)
    with database.read() as connection:
        network = load_network(connection)
        rows = same_items(network, rows_matching(network, item, location))
        positions = load_positions(connection, network, today, by_item(network, rows))
    result = propose_shares(network, positions, network.master.locations["location"].tolist().index(location), keep)
    if not dry_run:
        _store(database, "share", None if item is None else network.skus["id"][rows], result)
    return result


def _rescue(
    connection: Connection, network: Network, today: date, positions: Columns, days: float
) -> tuple[list[Move], list[str]]:
    """The moves of what would expire. What does not last the `days` that rebalancing fills is then no longer spare."""
    lots = load_lots(connection)
    dated = np.isin(network.skus["id"][positions["row"]], lots["sku_id"][~np.isnat(lots["expires"])])
    if not dated.any() or plan_state(connection).today is None:
        return [], []
    rows = same_items(network, positions["row"][dated])
    inputs, plan = load_plan_inputs(connection, network, today, rows), load_plan(connection)
    gone = max((today - plan.times.today).days, 0)

    def required(rows: np.ndarray) -> np.ndarray:
        """An item that has been replaced can also serve what customers ask of its successor."""
        final, ratio = final_successors(network, today)
        both, own, sold = np.union1d(rows, final[rows]), [], []
        for _, record in plan.records_in_batches(both):
            own.append(record.required[:, gone:])
            sold.append((record.sales + record.forecast)[:, gone:])
        share = ((final != np.arange(len(network))) / ratio)[rows, None]
        handed_on = np.concatenate(sold)[both.searchsorted(final[rows])] * share
        return np.concatenate(own)[both.searchsorted(rows)] + handed_on.astype(np.int64)

    found = rescue_expiring(inputs, positions, required)
    positions["spare"] = lasting_stock(inputs, positions, days)
    return found


def _allocate_lots(connection: Connection, network: Network, today: date, lots: Mapping[int, int]) -> int:
    """Proposes to divide each hub's lot, or as much of it as the hub can spare. Counts the proposals."""
    if not lots:
        return 0
    rows = same_items(network, np.array(list(lots)))
    everywhere, receivers, moves = load_positions(connection, network, today, rows), [], []
    for hub, most in lots.items():
        supplied = supplied_through(network, hub)
        positions = gathered_at_gates(take(everywhere, rows.searchsorted(supplied["row"])), supplied["gate"])
        lot = min(most, allocatable(positions))
        positions["on_hand"][0] -= lot
        receivers.append(network.skus["id"][positions["row"][1:]])
        moves.append(propose_allocation(network, positions, lot).moves)
    replace_proposals(connection, "allocation", np.concatenate(receivers), stack(moves))
    return sum(map(row_count, moves))


def _served_by(connection: Connection, network: Network, today: date, hub: int) -> Columns:
    """The hub's position, then those of the SKUs it supplies, each with what that one supplies in turn."""
    supplied = supplied_through(network, hub)
    return gathered_at_gates(load_positions(connection, network, today, supplied["row"]), supplied["gate"])


def _store(database: Database, kind: str, sku_ids: np.ndarray | None, result: Proposed) -> None:
    # Stock may have moved since the snapshot. That is harmless, as a release checks the sender's stock again.
    with database.write() as connection:
        replace_proposals(connection, kind, sku_ids, result.moves)
