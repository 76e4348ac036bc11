"""Looks for gaps and unlikely values in the input, and says what each does to the plan."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

import numpy as np

from domain.columns import (
    MISSING,
    Columns,
    as_floats,
    coalesce,
    is_missing,
    pick,
    positions,
    stack,
    take,
    texts,
)
from domain.quantity import SCALE
from domain.suggestions import look_alikes
from domain.tables import Row, describe
from engine.network import Network, build_network
from engine.network.build import flowing_on
from persistence.database import Connection
from persistence.facts.company import load_master_data
from persistence.facts.inputs import read_input

_LONG_LEAD_DAYS = 365
_LONG_OVERDUE_DAYS = 180
_PRICE_RATIO = 10
_SPIKE_RATIO = 50
_ENTRIES_TO_COMPARE = 6


class Finding(Row):
    """One gap or unlikely value in the input."""

    table = "quality"

    check: str
    item: str
    location: str | None
    found: str
    effect: str
    """What it does to the plan."""
    mend: str


@dataclass(frozen=True)
class _Check:
    effect: str
    mend: str


_CHECKS = {  # the costliest first
    "no_bill": _Check("None of its parts is planned", "Add its lines to bom, or set its source to buy"),
    "ignored_bill": _Check("None of its parts is planned", "Set its source to make, or remove its lines from bom"),
    "no_lead_time": _Check(
        "Orders are released on the day they are needed, so they come late",
        "Give lead_time_days in skus, vendor_items or lanes, or the setting default_lead_time_days",
    ),
    "unused_routing": _Check("Its hours load no resource", "Add its lines to bom, or set its source to make"),
    "history_spike": _Check("It can inflate the forecast and the safety stock", "Check the quantity and its unit"),
    "future_history": _Check("It uses up the forecast before it has happened", "Check the order of day and month"),
    "negative_stock": _Check("The plan orders the missing quantity too", "Count it"),
    "long_overdue": _Check("The plan counts it as due today, or no longer at all", "Close it, or give it a new date"),
    "long_lead_time": _Check("Its orders are late or fall beyond the horizon", "Check that it is in days"),
    "high_scrap": _Check("More than half as much again is ordered", "Write 5% as 0.05"),
    "zero_usage": _Check("The component is never ordered for this parent", "Give the quantity in bom"),
    "large_minimum": _Check("One order covers years of demand", "Check min_qty, multiple and their unit"),
    "price_mismatch": _Check("Order values or lot sizes are far out", "Check the purchase unit and the decimal mark"),
    "cost_above_price": _Check("Lot sizes and stock values rest on a doubtful cost", "Check unit_cost and price"),
    "parts_above_price": _Check(
        "Every sale loses money, or too many parts are ordered", "Check the bill's quantities and units, and the costs"
    ),
    "no_vendor": _Check("Its purchases name nobody to buy from", "Add it to vendor_items"),
    "no_cost": _Check(
        "Its orders have no value, and no economic lot is computed", "Give unit_cost in items or a vendor's price"
    ),
    "similar_codes": _Check("They are planned apart: one's stock does not cover the other's demand", "Use one code"),
    "unused": _Check("Nothing is planned for it", "Add its demand or the bill that uses it, or remove it"),
}


def data_quality(connection: Connection, today: date) -> Columns:
    """Every finding, by check and then by item and location."""
    network = build_network(load_master_data(connection))
    tables = {
        name: read_input(connection, name)
        for name in ("stock", "history", "forecasts", "sales_orders", "supply_orders", "routings")
    }
    day = np.datetime64(today)
    parts = [*_gaps(network, tables), *_unlikely_master_data(network, day), *_unlikely_facts(network, tables, day)]
    found = stack([{name: texts(()) for name in describe(Finding).columns}, *parts])
    rank = positions(found["check"], texts(_CHECKS)).tolist()
    keys = list(zip(rank, found["item"], (location or "" for location in found["location"]), strict=True))
    return take(found, np.array(sorted(range(len(keys)), key=keys.__getitem__), np.int64))


def _findings(check: str, rows: Columns, where: np.ndarray, found: str, **figures: np.ndarray) -> Columns:
    """`found` is worded with each row's `figures`."""
    count, shown = int(where.sum()), {name: values[where].tolist() for name, values in figures.items()}
    return {
        "check": np.full(count, check, object),
        "item": rows["item"][where],
        "location": rows["location"][where] if "location" in rows else np.full(count, None),
        "found": texts(found.format(**{name: values[row] for name, values in shown.items()}) for row in range(count)),
        "effect": np.full(count, _CHECKS[check].effect, object),
        "mend": np.full(count, _CHECKS[check].mend, object),
    }


def _gaps(network: Network, tables: dict[str, Columns]) -> Iterator[Columns]:
    master, skus = network.master, network.skus
    demanded = set(master.bom["component"]).union(
        *(tables[name]["item"] for name in ("history", "forecasts", "sales_orders"))
    )
    demanded.update(skus["item"][(skus["safety_stock"] > 0) | (skus["order_point"] != MISSING)])
    is_used = positions(master.items["item"], texts(demanded)) >= 0
    yield _findings("unused", master.items, ~is_used, "It has no demand and is a component of nothing")
    planned = is_used[skus["item_row"]] & (skus["policy"] != "none")
    no_bill = planned & (skus["source"] == "make") & ~network.bills.has_bill[skus["item_row"]]
    yield _findings("no_bill", skus, no_bill, "It is made, but has no bill")
    made = np.bincount(skus["item_row"][skus["source"] == "make"], minlength=len(is_used)) > 0
    bought = np.bincount(skus["item_row"][skus["source"] == "buy"], minlength=len(is_used)) > 0
    yield _findings(
        "ignored_bill", master.items, network.bills.has_bill & bought & ~made, "It has a bill, but is bought"
    )
    routed = positions(master.items["item"], tables["routings"]["item"]) >= 0
    yield _findings("unused_routing", master.items, routed & ~made, "It has a routing, but is made nowhere")
    ordered = planned & ~skus["phantom"]
    yield _findings("no_lead_time", skus, ordered & ~skus["lead_time_known"], "It has no lead time, so 0 days is used")
    no_vendor = ordered & (skus["source"] == "buy") & is_missing(skus["vendor"])
    yield _findings("no_vendor", skus, no_vendor, "It is bought, but has no vendor")
    yield _findings("no_cost", skus, ordered & ~(skus["unit_cost"] > 0), "It has no cost above zero")
    twins = look_alikes(master.items["item"])
    first, others = texts(codes[0] for codes in twins), texts(", ".join(codes[1:]) for codes in twins)
    yield _findings(
        "similar_codes", {"item": first}, np.ones(len(twins), bool), "It looks like {others}", others=others
    )


def _unlikely_master_data(network: Network, today: np.datetime64) -> Iterator[Columns]:
    skus, items, bom, offers = network.skus, network.master.items, network.master.bom, network.offers
    days = skus["lead_time_days"]
    yield _findings("long_lead_time", skus, days > _LONG_LEAD_DAYS, "Its lead time is {days} days", days=days)
    cost, price = as_floats(items["unit_cost"]), as_floats(items["price"])
    dear = (cost > price) & (price > 0)
    yield _findings(
        "cost_above_price", items, dear, "It costs {cost:.12g} and sells at {price:.12g}", cost=cost, price=price
    )
    parts = _cost_of_parts(network, today)
    words = "Its parts cost {parts:.6g}, and it sells at {price:.12g}"
    yield _findings("parts_above_price", items, (parts > price) & (price > 0), words, parts=parts, price=price)
    paid, booked = offers["price"], cost[offers["item"]]
    apart = (np.minimum(paid, booked) > 0) & (np.maximum(paid, booked) >= _PRICE_RATIO * np.minimum(paid, booked))
    words = "{vendor} asks {paid:.6g} a stock unit, but its cost is {booked:.6g}"
    offered = {"item": items["item"][offers["item"]]}
    yield _findings("price_mismatch", offered, apart, words, vendor=offers["vendor"], paid=paid, booked=booked)
    lines, scrap, part = {"item": bom["parent"]}, as_floats(bom["scrap"]), bom["component"]
    yield _findings("high_scrap", lines, scrap > 0.5, "The scrap of {part} is {scrap:.0%}", part=part, scrap=scrap)
    yield _findings("zero_usage", lines, bom["quantity"] == 0, "It takes none of {part}", part=part)


def _cost_of_parts(network: Network, today: np.datetime64) -> np.ndarray:
    """By item: what today's bill takes for one, where it is made. A part that has no cost counts with its own parts."""
    skus, links = network.skus, take(network.links, flowing_on(network.links, today))
    parts, cost = np.zeros(len(network)), skus["unit_cost"].copy()
    for level in range(network.levels.max(initial=0), -1, -1):
        own = take(links, network.levels[links["parent"]] == level)
        each = (
            coalesce(cost[own["child"]], parts[own["child"]])
            * own["flow"]
            * own["numerator"].clip(0)
            / own["denominator"]
        )
        np.add.at(parts, own["parent"], each)
    by_item, made = np.zeros(len(network.bills.has_bill)), skus["source"] == "make"
    np.maximum.at(by_item, skus["item_row"][made], parts[made])
    return by_item


def _unlikely_facts(network: Network, tables: dict[str, Columns], today: np.datetime64) -> Iterator[Columns]:
    stock, history, skus = tables["stock"], tables["history"], network.skus
    balance = as_floats(stock["quantity"])
    yield _findings("negative_stock", stock, balance < 0, "Its balance is {balance:.12g}", balance=balance)
    for orders in (tables["sales_orders"], tables["supply_orders"]):
        old = orders["due"] < today - _LONG_OVERDUE_DAYS
        yield _findings(
            "long_overdue", orders, old, "{order} was due on {due}", order=orders["order"], due=orders["due"]
        )
    sold, when = as_floats(history["quantity"]), history["date"]
    yield _findings("future_history", history, when > today, "It has history dated {when}", when=when)

    sku = network.rows_named(history["item"], history["location"])
    counted = (sku >= 0) & (sold > 0)
    entries = pick(np.bincount(sku[counted], minlength=len(network)), sku)
    total = np.bincount(sku[counted], sold[counted], len(network)).astype(float)
    usual = (pick(total, sku) - sold) / np.maximum(entries - 1.0, 1)
    spike = counted & (entries >= _ENTRIES_TO_COMPARE) & (sold > _SPIKE_RATIO * usual)
    words = "It sold {sold:.12g} on {when}, against {usual:.3g} usually"
    yield _findings("history_spike", history, spike, words, sold=sold, when=when, usual=usual)

    recent = counted & (when > today - 365)
    yearly = np.bincount(sku[recent], sold[recent], len(network))
    least = np.maximum(skus["min_qty"], skus["multiple"]) / SCALE
    only_sold = np.diff(network.link_starts) == 0
    too_much = only_sold & (yearly > 0) & (least > 5 * yearly)
    words = "Its smallest order is {least:.12g}, and it sold {yearly:.12g} in a year"
    yield _findings("large_minimum", skus, too_much, words, least=least, yearly=yearly)
