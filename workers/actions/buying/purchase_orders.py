"""The day's purchase orders: drafted from the plan, released once, and read back."""

from collections import Counter
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import groupby

import numpy as np

from domain.columns import MISSING, Columns, as_micros, coalesce, pick, positions, take, texts
from domain.errors import PlanChanged, PlenishError
from domain.fields import Days, Quantity
from domain.planning_choices import Measure
from domain.quantity import SCALE, from_micros, to_micros
from domain.settings.buying import BuyingSettings
from domain.views.buying import OrderLine, PurchaseOrder, Purchases
from engine.buying import Bounds, Need, draft_orders, read_needs
from engine.network import Network
from engine.supply.lead_times import LeadTimes
from persistence.database import Connection, Database
from persistence.planned.purchases import add_purchase_lines, load_planned_purchases, load_purchase_lines
from workers.actions.releasing.current import releasing
from workers.actions.releasing.orders import open_orders
from workers.loading.naming import checked, require_known, rows_matching
from workers.loading.network import load_network
from workers.loading.plan import load_plan
from workers.loading.plan_inputs import plan_date
from workers.planning.replanning import replan
from workers.running.runs import Progress

_DECIMALS = ("quantity", "purchase_quantity", "price", "setup_cost", "cost")
_TEXTS = ("line", "vendor_item", "purchase_unit")


@dataclass(frozen=True)
class BuyRequest:
    vendor: str | None = None
    item: str | None = None
    location: str | None = None
    limit: Decimal | float | str | None = None
    goal: Decimal | float | str | None = None
    measure: Measure | None = None
    days_ahead: int = 0
    as_planned: bool = False
    fingerprint: str | None = None

    def bounds(self) -> Bounds:
        typed = {"limit": self.limit, "goal": self.goal}
        limit, goal = (None if raw is None else to_micros(checked(name, Quantity, raw)) for name, raw in typed.items())
        if self.as_planned and (limit, goal) != (None, None):
            raise PlenishError("as_planned keeps the plan's quantities, so it cannot go with a limit or a goal.")
        if self.measure and (limit, goal) == (None, None):
            raise PlenishError("measure says what a typed limit or goal counts. Give one of those too.")
        return Bounds(limit, goal, self.measure and checked("measure", Measure, self.measure), self.as_planned)


def buy(
    database: Database, today: date, request: BuyRequest, *, release: bool, progress: Progress | None = None
) -> Purchases:
    """Drafts the orders from a plan that is up to date. A release drafts them in the transaction that opens them."""
    bounds = request.bounds()
    if release:
        with releasing(database, today, dry_run=False) as connection:
            return _buy(connection, request, bounds, release=True)
    with database.read() as connection:
        plan_date(connection)  # refuses a company that was never planned
    replan(database, today, progress)
    with database.read() as connection:
        return _buy(connection, request, bounds, release=False)


def stored_drafts(connection: Connection, request: BuyRequest) -> Purchases:
    """From the plan as it is stored, without waiting for it to be brought up to date."""
    return _buy(connection, request, request.bounds(), release=False)


def _buy(connection: Connection, request: BuyRequest, bounds: Bounds, *, release: bool) -> Purchases:
    today, network = plan_date(connection), load_network(connection)
    require_known(network, vendor=request.vendor)
    rows = rows_matching(network, request.item, request.location)
    rows = rows[network.skus["source"][rows] == "buy"]
    if request.vendor is not None:  # no other SKU can come onto its order
        offered = np.isin(
            network.skus["item_row"][rows], network.offers["item"][network.offers["vendor"] == request.vendor]
        )
        rows = rows[offered | (network.skus["vendor"][rows] == request.vendor)]
    needs = _load_needs(connection, network, today, rows, request, bounds)
    orders = draft_orders(network, today, needs, bounds, _released_loads(connection, today), request.vendor)
    purchases = _with_letterhead(network, orders)
    if request.fingerprint not in (None, purchases.fingerprint):
        raise PlanChanged(["the draft"])
    if not release or not purchases.sendable:
        return purchases
    released = _release(connection, network, today, purchases.sendable)
    return replace(purchases, orders=[released.get(order.vendor, order) for order in orders])


def released_orders(connection: Connection, *, order: str | None = None, day: date | None = None) -> Purchases:
    """One order, or those of a day, as they were sent."""
    network, stored = load_network(connection), load_purchase_lines(connection, order=order, day=day)
    if order is not None and not len(stored["order"]):
        raise PlenishError(f"There is no order '{order}' released by buy. For a list: plenish export purchase_lines")
    vendor_rows = positions(stored["vendor"], network.master.vendors["vendor"])
    stored |= {name: pick(network.master.vendors[name], vendor_rows) for name in ("name", "address", "email")}
    records = [dict(zip(stored, row, strict=True)) for row in zip(*(v.tolist() for v in stored.values()), strict=True)]
    orders = []
    for _, group in groupby(records, key=lambda record: record["order"]):
        lines = list(group)
        header = ("order", "date", "vendor", "name", "address", "email", "discount_rate")
        orders.append(PurchaseOrder(**{name: lines[0][name] for name in header}, lines=list(map(_as_line, lines))))
    return _with_letterhead(network, orders)


def _load_needs(
    connection: Connection, network: Network, today: date, rows: np.ndarray, request: BuyRequest, bounds: Bounds
) -> list[Need]:
    """The needs of the SKUs with something to order, and of those that could help to reach a goal."""
    skus, vendors = network.skus, network.master.vendors
    until = np.datetime64(today + timedelta(checked("days_ahead", Days, request.days_ahead)))
    last_days = np.maximum(LeadTimes(network, today).first_days, until)[skus["location_row"]]
    planned = load_planned_purchases(connection, last_days.max(initial=until).item(), skus["id"][rows])
    planned = take(planned, planned["release"] <= last_days[network.rows_of(planned["sku_id"])])
    needed = np.unique(network.rows_of(planned["sku_id"]))

    # A need may move to any vendor of its item.
    offered = np.isin(network.offers["item"], skus["item_row"][needed])
    in_play = set(network.offers["vendor"][offered]) | set(skus["vendor"][needed])
    with_goal = in_play if bounds.goal is not None else in_play & set(vendors["vendor"][vendors["buy_goal"] > 0])
    with_goal = {code for code in with_goal if code and request.vendor in (None, code) and not bounds.as_planned}
    can_fill = (positions(skus["vendor"][rows], texts(with_goal)) >= 0) & (skus["policy"][rows] != "none")
    rows = np.union1d(needed, rows[can_fill])
    records = load_plan(connection).records_in_batches(rows)
    return [need for batch, record in records for need in read_needs(network, today, rows[batch], record, planned)]


def _released_loads(connection: Connection, today: date) -> Counter[tuple[str | None, Measure]]:
    """Counting these against the limits keeps a second release from ordering what the first one cut."""
    lines = load_purchase_lines(connection, day=today)
    by_measure: dict[Measure, np.ndarray] = {
        "value": lines["cost"],
        "pieces": lines["quantity"],
        "weight": as_micros(lines["quantity"] * lines["weight"] / SCALE),
        "volume": as_micros(lines["quantity"] * lines["volume"] / SCALE),
    }
    loads: Counter[tuple[str | None, Measure]] = Counter()
    for measure, values in by_measure.items():
        for vendor, load in zip(lines["vendor"], coalesce(values, 0).tolist(), strict=True):
            loads[vendor, measure] += load
    return loads


def _release(
    connection: Connection, network: Network, today: date, orders: list[PurchaseOrder]
) -> dict[str | None, PurchaseOrder]:
    owners, lines = [order for order in orders for _ in order.lines], [line for order in orders for line in order.lines]
    rows = network.rows_named(texts(line.item for line in lines), texts(line.location for line in lines))
    count = len(lines)
    stored: Columns = {
        "sku_id": network.skus["id"][rows],
        "date": np.full(count, np.datetime64(today)),
        "due": np.array([line.due for line in lines], "datetime64[D]"),
        "vendor": texts(order.vendor for order in owners),
        "discount_rate": np.array([order.discount_rate for order in owners]),
        **{name: texts(getattr(line, name) for line in lines) for name in _TEXTS},
        **{name: np.array([_micros(getattr(line, name)) for line in lines], np.int64) for name in _DECIMALS},
    }
    supply = {name: stored[name] for name in ("sku_id", "quantity", "due", "vendor")}
    supply |= {"kind": texts(["purchase"] * count), "release": stored["date"], "from_location": texts([None] * count)}
    opened = open_orders(connection, network, today, supply)
    add_purchase_lines(connection, stored | {"order": opened["order"], "line": opened["line"]})
    numbers, line_numbers = dict(zip(stored["vendor"], opened["order"], strict=True)), iter(opened["line"])
    return {
        order.vendor: replace(
            order, order=numbers[order.vendor], lines=[replace(line, line=next(line_numbers)) for line in order.lines]
        )
        for order in orders
    }


def _micros(value: Decimal | None) -> int:
    return MISSING if value is None else to_micros(value)


def _as_line(record: dict) -> OrderLine:
    decimals: dict = {name: None if record[name] == MISSING else from_micros(record[name]) for name in _DECIMALS}
    return OrderLine(**decimals, **{name: record[name] for name in (*_TEXTS, "item", "description", "location", "due")})


def _with_letterhead(network: Network, orders: list[PurchaseOrder]) -> Purchases:
    settings, locations = BuyingSettings.of(network.master.settings), network.master.locations
    described = dict(zip(locations["location"], locations["description"], strict=True))
    served = {line.location: described.get(line.location) for order in orders for line in order.lines}
    return Purchases(orders, settings.company_name, settings.company_address, settings.currency, served)
