"""Keeps the network in memory, and keeps it whole after the master data or the open orders change."""

import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from importlib import import_module

from domain.columns import Columns, row_count
from domain.company import MasterData
from domain.discovery import import_modules
from domain.tables import input_tables
from engine.network import Network, build_network, implied_skus
from engine.network.bills import read_bills
from persistence.database import Connection
from persistence.facts.company import load_master_data, load_skus, load_supply_orders
from persistence.facts.inputs import last_sku_id, register_skus
from persistence.facts.order_lines import drawn_on
from persistence.models.base import all_tables
from persistence.work.changes import mark_skus, structure_stamp

_PLANNER = "workers.planning.nightly"
_SKUS_WORTH_A_THREAD = 5_000
_LAST_NETWORK: dict[str, Network] = {}
_LOADING = threading.Lock()


def load_network(connection: Connection, read: Callable[[Connection], MasterData] = load_master_data) -> Network:
    """The network as this transaction sees it. It is shared with later callers, so never change it."""
    stamp = structure_stamp(connection)
    if (network := _LAST_NETWORK.get(stamp)) is not None:
        return network
    with _LOADING:  # threads that loaded it side by side would each take as long as all together
        if (network := _LAST_NETWORK.get(stamp)) is None:
            forget_network()
            network = _LAST_NETWORK[stamp] = build_network(read(connection))
    return network


def load_master_data_to_plan(connection: Connection) -> MasterData:
    """A new process imports the planner meanwhile.

    The database gathers large tables without Python's lock, and takes about as long as that import.
    """
    if last_sku_id(connection) < _SKUS_WORTH_A_THREAD or _PLANNER in sys.modules:
        return load_master_data(connection)
    input_tables(), all_tables()  # these import too, and two threads that import can deadlock
    with ThreadPoolExecutor(1) as thread:
        reading = thread.submit(load_master_data, connection)
        import_module(_PLANNER)
        import_modules("workers.planning.after_plan")
        return reading.result()


def forget_network() -> None:
    _LAST_NETWORK.clear()


def complete_network(connection: Connection, master: MasterData, supply_orders: Columns) -> Network:
    """Adds the SKUs that are drawn on but missing. Raises CycleError if anything draws on itself.

    `master` must be what is stored now.
    """
    bills = read_bills(master)
    missing = implied_skus(master, supply_orders, bills)
    if row_count(missing):
        register_skus(connection, missing["item"], missing["location"])
        master = replace(master, skus=load_skus(connection))
    forget_network()
    network = build_network(master, bills)
    network.check_for_cycles()
    _LAST_NETWORK[structure_stamp(connection)] = network
    return network


def mark_drawn_skus(connection: Connection, lines: Columns, *, grown: bool = False) -> None:
    """Marks what supply lines (sku_id, kind, from_location, started) draw on, adding the SKUs that are missing.

    `grown` says that SKUs were added just before, which may draw on others in turn.
    """
    stamp, drawn = structure_stamp(connection), drawn_on(connection, lines)
    if row_count(drawn):
        mark_skus(connection, register_skus(connection, drawn["item"], drawn["location"]))
    if grown or structure_stamp(connection) != stamp:
        complete_network(connection, load_master_data(connection), load_supply_orders(connection))
