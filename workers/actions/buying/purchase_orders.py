"""The day's purchase orders: drafted from the plan, released once, and read back."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

import numpy as np

from domain.columns import Columns, find, pick, positions, stack, take, texts
from domain.errors import PlanChanged, PlenishError
from domain.fields import Days, Quantity
from domain.planning_choices import Measure
from domain.quantity import to_micros
from domain.settings.buying import BuyingSettings
from domain.views.buying import LineEdit, PurchaseOrder, Purchases
from engine.buying import Bounds, Need, draft_orders, loads_of, read_needs
from engine.mrp.kernel.records import STEPS_IN
from engine.network import Network
from engine.network.options import PURCHASE
from engine.supply.lead_times import LeadTimes
from engine.view import PlanView
from persistence.database import Connection, Database
from persistence.planned.purchases import load_planned_purchases
from workers.actions.buying.worksheet import with_edits
from workers.actions.releasing.current import releasing
from workers.actions.releasing.orders import open_orders
from workers.actions.releasing.purchases import standing_orders
from workers.loading.naming import checked, require_known, rows_matching
from workers.loading.network import load_network
from workers.loading.plan import load_plan
from workers.loading.plan_inputs import plan_date
from workers.planning.replanning import replan
from workers.running.runs import Progress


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
    edits: Sequence[LineEdit | Mapping[str, Any]] = ()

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
    bought = network.options[network.options["kind"] == PURCHASE]
    if request.vendor is not None:  # no other SKU can come onto its order
        bought = bought[pick(network.master.vendors["vendor"], bought["vendor"]) == request.vendor]
    rows = rows[np.isin(rows, bought["sku"])]
    needs = _load_needs(connection, network, today, rows, request, bounds)
    loads = _released_loads(connection, network, today)
    orders = draft_orders(network, today, needs, bounds, loads, request.vendor)
    orders = with_edits(connection, network, today, orders, request.edits, loads)
    purchases = _with_letterhead(network, orders)
    if request.fingerprint not in (None, purchases.fingerprint):
        raise PlanChanged(["the draft"])
    if not release or not purchases.sendable:
        return purchases
    released = _release(connection, network, today, purchases.sendable)
    return replace(purchases, orders=[released.get(order.vendor, order) for order in orders])


def released_orders(
    connection: Connection, today: date, *, order: str | None = None, day: date | None = None
) -> Purchases:
    """One order, or those released on a day, as they now stand."""
    network = load_network(connection)
    orders = standing_orders(connection, network, today, order=order, day=day)
    if order is not None and not orders:
        raise PlenishError(
            f"There is no order '{order}' that is released to a vendor. For a list: plenish export purchase_lines"
        )
    return _with_letterhead(network, orders)


def _load_needs(
    connection: Connection, network: Network, today: date, rows: np.ndarray, request: BuyRequest, bounds: Bounds
) -> list[Need]:
    """The needs of the SKUs with something to order, and of those that could help to reach a goal."""
    skus, vendors = network.skus, network.master.vendors
    until = np.datetime64(today + timedelta(checked("days_ahead", Days, request.days_ahead)))
    first_days = LeadTimes(network, today).first_days[skus["location_row"]]
    planned = load_planned_purchases(connection, first_days.max(initial=until).item(), skus["id"][rows])
    planned["is_ahead"] = planned["release"] > first_days[network.rows_of(planned["sku_id"])]
    planned = take(planned, ~planned["is_ahead"] | (planned["release"] <= until))
    planned = stack([planned, _bridges(plan := load_plan(connection), rows, np.maximum(first_days, until))])
    needed = np.unique(network.rows_of(planned["sku_id"]))

    options = network.options[network.numbered_options(network.rows_of(planned["sku_id"]), planned["option"])]
    in_play = set(pick(vendors["vendor"], options["vendor"]))
    with_goal = in_play if bounds.goal is not None else in_play & set(vendors["vendor"][vendors["buy_goal"] > 0])
    with_goal = {code for code in with_goal if code and request.vendor in (None, code) and not bounds.as_planned}
    terms = network.skus_on(today)
    can_fill = (positions(terms["vendor"][rows], texts(with_goal)) >= 0) & (terms["source"][rows] == "buy")
    can_fill &= skus["policy"][rows] != "none"
    rows = np.union1d(needed, rows[can_fill])
    records = plan.records_in_batches(rows)
    return [need for batch, record in records for need in read_needs(network, today, rows[batch], record, planned)]


def _bridges(plan: PlanView, rows: np.ndarray, listed_until: np.ndarray) -> Columns:
    """The later purchases that step in for a late source. Stock runs out without them, so a buyer places them at once.

    One that only a forecast calls for may yet prove needless, and waits for the week before its release.
    """
    network, times = plan.network, plan.times
    orders = plan.orders(rows[np.diff(network.other_starts)[rows] > 0])
    orders = take(orders, (orders["choice"] == STEPS_IN) & (network.options["kind"][orders["option"]] == PURCHASE))
    orders = take(orders, times.dates(orders["release"]) > listed_until[orders["row"]])
    if len(bridged := np.unique(orders["row"])):
        forecast = plan.records(bridged).forecast.cumsum(axis=1)[
            find(orders["row"], bridged), orders["due"].clip(max=times.horizon)
        ]
        orders = take(orders, (forecast == 0) | (orders["release"] < 7))
    return {
        "sku_id": network.skus["id"][orders["row"]],
        "option": network.options["number"][orders["option"]].astype(np.int64),
        "quantity": orders["quantity"],
        **{name: times.dates(orders[name]) for name in ("release", "due")},
        "days_late": (orders["arrival"] - orders["due"]).clip(0),
        "is_ahead": np.ones(len(orders["row"]), bool),
    }


def _released_loads(connection: Connection, network: Network, today: date) -> Counter[tuple[str | None, Measure]]:
    """Counting these against the limits keeps a second release from ordering what the first one cut."""
    loads: Counter[tuple[str | None, Measure]] = Counter()
    for order in standing_orders(connection, network, today, day=today):
        loads.update({(order.vendor, measure): load for measure, load in loads_of(network, order.lines).items()})
    return loads


def _release(
    connection: Connection, network: Network, today: date, orders: list[PurchaseOrder]
) -> dict[str | None, PurchaseOrder]:
    owners, lines = [order for order in orders for _ in order.lines], [line for order in orders for line in order.lines]
    rows = network.rows_named(texts(line.item for line in lines), texts(line.location for line in lines))
    count = len(lines)
    supply: Columns = {
        "sku_id": network.skus["id"][rows],
        "kind": texts(["purchase"] * count),
        "quantity": np.array([to_micros(line.quantity) for line in lines], np.int64),
        "release": np.full(count, np.datetime64(today)),
        "due": np.array([line.due for line in lines], "datetime64[D]"),
        "vendor": texts(order.vendor for order in owners),
        "from_location": texts([None] * count),
        "source": texts(line.source for line in lines),
    }
    opened = open_orders(connection, network, today, supply)
    numbers, line_numbers = dict(zip(supply["vendor"], opened["order"], strict=True)), iter(opened["line"])
    return {
        order.vendor: replace(
            order, order=numbers[order.vendor], lines=[replace(line, line=next(line_numbers)) for line in order.lines]
        )
        for order in orders
    }


def _with_letterhead(network: Network, orders: list[PurchaseOrder]) -> Purchases:
    settings, locations = BuyingSettings.of(network.master.settings), network.master.locations
    described = dict(zip(locations["location"], locations["description"], strict=True))
    served = {
        line.location: described.get(line.location) for order in orders for line in (*order.lines, *order.cancelled)
    }
    return Purchases(orders, settings.company_name, settings.company_address, settings.currency, served)
