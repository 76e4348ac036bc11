"""One purchase for the whole network, split so that the vendor ships to each location directly."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

import numpy as np

from domain.columns import MISSING, Columns, take
from domain.errors import PlenishError
from domain.quantity import format_micros
from engine.distribution.proposals import months_around, split_lot, supplied_through
from engine.mrp.planning import order_costs
from engine.network import Network
from engine.supply.lead_times import LeadTimes
from persistence.database import Connection, Database
from persistence.facts.company import load_supply_orders
from workers.actions.releasing.candidates import Choice, Stage, candidates
from workers.actions.releasing.current import releasing
from workers.actions.releasing.orders import open_orders
from workers.loading.naming import lot_of, require_known, rows_matching
from workers.loading.network import load_network
from workers.loading.positions import by_item, load_positions


@dataclass(frozen=True)
class Split:
    vendor: str | None
    shipments: Columns
    """The columns of `DirectShipment`."""
    notes: list[str]


def network_buy(
    database: Database,
    today: date,
    item: str,
    quantity: Decimal | float | str | None,
    vendor: str | None,
    *,
    release: bool,
) -> Split:
    """Splits a quantity (None: the item's purchases for today) over the locations that the vendor's goods reach."""
    if release and quantity is None:
        raise PlenishError(f"quantity of {item}: give the quantity to order. Without a release, today's is shown.")
    with releasing(database, today, dry_run=False) if release else database.read() as connection:
        network = load_network(connection)
        skus, buyers = network.skus, _buyers(network, item, vendor)
        vendor, lot = skus["vendor"][buyers[0]], _lot(connection, network, today, buyers, quantity)
        buyer_of = {row: buyer for buyer in buyers.tolist() for row in supplied_through(network, buyer)["row"].tolist()}
        rows = by_item(network, np.array(list(buyer_of)))
        positions = load_positions(connection, network, today, rows)
        if not positions["forecast"].any():
            raise PlenishError(f"No location has a forecast of {item} to split the buy by.")
        parts, bought_by = split_lot(positions, lot), np.array([buyer_of[row] for row in rows.tolist()])
        direct = network.options[bought_by]
        direct["calendar"] = network.options["calendar"][rows]
        whole_cost = order_costs(network, buyers[:1], np.array([lot]))[0]  # the whole buy earns the price break
        shipments = {
            "sku_id": skus["id"][rows],
            "quantity": parts,
            **LeadTimes(network, today).soonest(direct),
            "cost": np.full(len(rows), MISSING)
            if whole_cost == MISSING
            else np.rint(parts / lot * whole_cost).astype(np.int64),
            **{name: skus[name][rows] for name in ("item", "location")},
            **months_around(positions, parts),
        }
        constant = {"kind": "purchase", "vendor": vendor, "from_location": None, "order": None, "line": None}
        shipments |= {name: np.full(len(rows), value, object) for name, value in constant.items()}
        shipments = take(shipments, parts > 0)
        if release:
            _refuse_repeat(connection, network, rows, shipments)
            shipments = open_orders(connection, network, today, shipments)
    return Split(vendor, shipments, _notes(network, int(buyers[0]), lot))


def _buyers(network: Network, item: str, vendor: str | None) -> np.ndarray:
    require_known(network, vendor=vendor)
    rows = rows_matching(network, item, None)
    rows = rows[(network.skus["source"][rows] == "buy") & (vendor is None or network.skus["vendor"][rows] == vendor)]
    if not len(rows):
        raise PlenishError(f"No location buys {item}" + (f" from {vendor}." if vendor else "."))
    if len(vendors := set(network.skus["vendor"][rows].tolist())) > 1:
        raise PlenishError(f"vendor: {item} is bought from {' and '.join(sorted(map(str, vendors)))}. Name one.")
    return rows


def _lot(
    connection: Connection, network: Network, today: date, buyers: np.ndarray, quantity: Decimal | float | str | None
) -> int:
    item = network.skus["item"][buyers[0]]
    if quantity is not None:
        if not (lot := lot_of(network, int(buyers[0]), quantity)):
            raise PlenishError(f"quantity of {item}: must be above 0.")
        return lot
    planned = candidates(connection, network, today, Choice(item=item, kind="purchase"), Stage("planned"))
    if not (lot := int(planned["quantity"][np.isin(planned["sku_id"], network.skus["id"][buyers])].sum())):
        raise PlenishError(f"The plan buys no {item} today. Give a quantity to split.")
    return lot


def _refuse_repeat(connection: Connection, network: Network, rows: np.ndarray, shipments: Columns) -> None:
    lines = load_supply_orders(connection, network.skus["id"][rows])
    lines = take(lines, (lines["kind"] == "purchase") & ~lines["firm"] & np.isin(lines["start"], shipments["release"]))
    for order in sorted(set(lines["order"].tolist())):
        if (total := lines["quantity"][lines["order"] == order].sum()) == shipments["quantity"].sum():
            raise PlenishError(f"{format_micros(total)} of {shipments['item'][0]} were just ordered, as {order}.")


def _notes(network: Network, buyer: int, lot: int) -> list[str]:
    skus, notes = network.skus, []
    item, least, multiple = skus["item"][buyer], skus["min_qty"][buyer], skus["multiple"][buyer]
    if lot < least:
        notes.append(f"The smallest order of {item} is {format_micros(least)}.")
    if multiple and lot % multiple:
        notes.append(f"{item} is bought in multiples of {format_micros(multiple)}.")
    if skus["item_row"][buyer] in network.bills.lines["component"]:
        notes.append(f"{item} is also a component. The split goes by forecasts, and leaves out what production needs.")
    return notes
