"""The lines that could be released, each under a reference that stops matching when the line changes."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from hashlib import blake2b

import numpy as np

from domain.columns import Columns, as_floats, as_micros, coalesce, pick, positions, row_count, stack, take, texts
from domain.errors import PlenishError
from domain.results.proposals import ProposalKind
from domain.views.distribution import Origin, ReleaseKind
from engine.mrp.planning import order_costs
from engine.network import Network
from engine.network.options import transfers
from engine.supply.lead_times import LeadTimes
from engine.supply.open_orders import are_stale, open_sources, options_if_released, start_dates
from persistence.database import Connection
from persistence.facts.company import load_supply_orders
from persistence.planned.proposals import load_proposals
from persistence.planned.releases import lines_ever_due, load_planned_through
from workers.loading.naming import checked, require_known, rows_matching

_IDENTITY = ("origin", "kind", "sku_id", "quantity", "release", "due", "vendor", "from_location", "order", "line")


@dataclass(frozen=True)
class Choice:
    """Which lines are meant. Every field that is given must match."""

    references: Sequence[str] | None = None
    item: str | None = None
    location: str | None = None
    from_location: str | None = None
    vendor: str | None = None
    kind: ReleaseKind | None = None
    origin: Origin | None = None
    order: str | None = None
    through: date | None = None
    """The last release date. None: any date for references and for an order, else each line's first working day."""

    @property
    def any_date(self) -> bool:
        return self.through is None and (self.references is not None or self.order is not None)

    def sku_ids(self, network: Network) -> np.ndarray | None:
        """The SKUs that can match (None: all). Refuses names that mean nothing."""
        checked("kind", ReleaseKind | None, self.kind)
        checked("origin", Origin | None, self.origin)
        require_known(network, location=self.from_location, vendor=self.vendor)
        ids = network.skus["id"][rows_matching(network, self.item, self.location)]
        if self.references is not None:
            return np.intersect1d(ids, np.array([_sku_of(reference) for reference in self.references], np.int64))
        return None if len(ids) == len(network) else ids


@dataclass(frozen=True)
class Stage:
    """One sort of line. What is released of one sort can outdate the sorts after it."""

    origin: Origin
    kind: ProposalKind | None = None


STAGES = (
    Stage("firm"),
    Stage("proposal", "allocation"),
    Stage("proposal", "share"),
    Stage("proposal", "transfer"),
    Stage("planned"),
)


def list_candidates(connection: Connection, network: Network, today: date, choice: Choice) -> Columns:
    """The columns of `ReleaseLine`, and sku_id."""
    return stack([candidates(connection, network, today, choice, stage) for stage in STAGES])


def candidates(connection: Connection, network: Network, today: date, choice: Choice, stage: Stage) -> Columns:
    sku_ids = choice.sku_ids(network)
    if choice.origin not in (None, stage.origin):
        sku_ids = np.zeros(0, np.int64)
    locations, first_days = network.master.locations["location"], LeadTimes(network, today).first_days
    if stage.origin == "planned":
        last = date.max if choice.any_date else choice.through or max(first_days.tolist(), default=today)
        found = _planned(connection, sku_ids, last)
    elif stage.origin == "firm":
        found = _firm(connection, network, today, sku_ids)
        if not choice.any_date:  # the plan has replaced a stale one, so it is taken only by name
            found = take(found, ~found["is_stale"])
    else:
        found = _proposed(connection, network, today, sku_ids, stage.kind)
    lines = _completed(connection, network, stage.origin, found)

    chosen = np.ones(row_count(lines), bool)
    for name in ("from_location", "vendor", "kind", "order"):
        if (wanted := getattr(choice, name)) is not None:
            chosen &= lines[name] == wanted
    if choice.references is not None:
        chosen &= positions(lines["reference"], texts(choice.references)) >= 0
    if choice.through is not None:
        chosen &= lines["release"] <= np.datetime64(choice.through)
    elif not choice.any_date:
        chosen &= (
            lines["release"] <= first_days[positions(coalesce(lines["from_location"], lines["location"]), locations)]
        )
    return take(lines, chosen)


def line_costs(network: Network, lines: Columns, quantity: np.ndarray) -> np.ndarray:
    """At these quantities, each by its own source."""
    sources = open_sources(network, lines)
    return order_costs(network, np.where(sources >= 0, sources, network.rows_of(lines["sku_id"])), quantity)


def _planned(connection: Connection, sku_ids: np.ndarray | None, last: date) -> Columns:
    orders = load_planned_through(connection, sku_ids, last)
    return {**orders, "due": orders["due"] + orders["days_late"]}


def _firm(connection: Connection, network: Network, today: date, sku_ids: np.ndarray | None) -> Columns:
    orders = load_supply_orders(connection, sku_ids)
    orders = take(orders, orders["firm"] & ~orders["started"] & (network.rows_of(orders["sku_id"]) >= 0))
    options = options_if_released(network, orders)
    origins = options["origin"]
    earliest = LeadTimes(network, today).soonest(options, orders["quantity"])
    # An order that can still start on its own start date keeps the dates that it was given.
    due = np.where(orders["start"] >= earliest["release"], orders["due"], np.maximum(orders["due"], earliest["due"]))
    return orders | {
        "release": np.maximum(start_dates(network, orders, today), earliest["release"]),
        "due": due,
        "is_stale": are_stale(network, orders, today),
        "days_late": (due - orders["due"]).astype(np.int64),
        "from_location": pick(network.master.locations["location"], origins),
        "cost": line_costs(network, orders, orders["quantity"]),
    }


def _proposed(
    connection: Connection, network: Network, today: date, sku_ids: np.ndarray | None, kind: ProposalKind | None
) -> Columns:
    moves = load_proposals(connection, sku_ids)
    rows, origins = (
        network.rows_of(moves["sku_id"]),
        positions(moves["from_location"], network.master.locations["location"]),
    )
    live = (moves["kind"] == kind) & (rows >= 0) & (origins >= 0)
    moves, rows = take(moves, live), rows[live]
    cost = as_micros(network.skus["unit_cost"][rows] * as_floats(moves["quantity"]))
    dates = LeadTimes(network, today).soonest(transfers(network, origins[live], rows))
    return {**moves, **dates, "days_late": 0 * rows, "cost": cost}


def _completed(connection: Connection, network: Network, origin: Origin, found: Columns) -> Columns:
    found = take(found, network.rows_of(found["sku_id"]) >= 0)
    rows, empty = network.rows_of(found["sku_id"]), np.full(row_count(found), None, object)
    lines = {
        "origin": np.full(len(rows), origin, object),
        "item": network.skus["item"][rows],
        "location": network.skus["location"][rows],
        **{name: found[name] for name in ("sku_id", "kind", "quantity", "release", "due", "days_late", "cost")},
        **{name: found.get(name, empty) for name in ("vendor", "from_location", "source", "order", "line")},
    }
    lines = take(
        lines, np.lexsort((lines["release"], network.skus["location_row"][rows], network.skus["item_row"][rows]))
    )
    released = lines_ever_due(connection, np.unique(lines["sku_id"])) if origin == "planned" else {}
    return {**lines, "reference": _references(lines, released)}


def _references(lines: Columns, released: dict[tuple[int, date], int]) -> np.ndarray:
    """A SKU's id and a digest of the line.

    A planned order can be followed by its very twin, as when max_qty splits a lot. The digest therefore also counts
    the lines already released for that day, so that a reference that was used does not match the twin.
    """
    seen: Counter[tuple[object, ...]] = Counter()
    references = []
    days = zip(lines["sku_id"].tolist(), lines["due"].tolist(), strict=True)
    for identity, day in zip(zip(*(lines[name].tolist() for name in _IDENTITY), strict=True), days, strict=True):
        seen[identity] += 1
        digest = blake2b(repr((identity, seen[identity], released.get(day, 0))).encode(), digest_size=5)
        references.append(f"{day[0]}-{digest.hexdigest()}")
    return texts(references)


def _sku_of(reference: str) -> int:
    sku_id, _, digest = reference.partition("-")
    if not (sku_id.isascii() and sku_id.isdigit() and len(sku_id) < 10 and digest):
        raise PlenishError(
            f"'{reference}' is not a reference. `plenish release --dry-run` lists them; "
            "an item is chosen with --item, and a firm order with --order."
        )
    return int(sku_id)
