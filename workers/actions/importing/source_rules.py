"""Rules for sources, and for vendors' calendars and money."""

from collections.abc import Iterator

import numpy as np

from domain.calendar import parse_workdays
from domain.columns import Columns, coalesce, find, is_missing, pick, positions, take, texts
from domain.company import MasterData
from domain.fields import MAX_DAYS
from domain.quantity import format_micros
from engine.network import Network
from engine.network.bills import read_bills
from engine.network.calendars import shared_weekdays
from engine.network.sources import listed_sources
from engine.network.vendor_terms import currency_rates
from engine.supply.lots import raised_to_terms
from workers.actions.importing.rules import Breach, breaches_in


def broken_source_rules(master: MasterData, supply_orders: Columns) -> Iterator[Breach]:
    closures, holidays, outputs = (
        master.vendor_closures,
        master.holidays,
        take(master.outputs, master.outputs["drives"]),
    )
    days = (coalesce(closures["end"], closures["start"]) - closures["start"]).astype(np.int64)
    yield from breaches_in("vendor_closures", closures, days < 0, "end", "is before start")
    yield from breaches_in("vendor_closures", closures, days > MAX_DAYS, "end", "is over ten years after start")
    both = holidays["vendor"].astype(bool) & holidays["location"].astype(bool)
    yield from breaches_in("holidays", holidays, both, "vendor", "is given with a location. Name one of the two")
    unrated = np.isnan(currency_rates(master))
    yield from breaches_in("vendors", master.vendors, unrated, "currency", "has no rate. Add it to currencies")
    again = np.arange(len(outputs["item"])) != positions(outputs["item"], outputs["item"])
    yield from breaches_in("outputs", outputs, again, "drives", "is also set for another parent of this item. Keep one")

    named = take(supply_orders, supply_orders["source"].astype(bool))
    if len(master.sources["source"]) or len(named["source"]):
        sources = listed_sources(master, read_bills(master))
        yield from _source_rules(master, sources)
        keys = (
            texts(zip(rows["sku_id"].tolist(), rows[name], strict=True))
            for rows, name in ((named, "source"), (sources, "name"))
        )
        kind = pick(sources["source"], positions(*keys))
        yield from breaches_in(
            "supply_orders", named, is_missing(kind), "source", "is not among the sources of its SKU"
        )
        kinds = np.where(kind == "make", "production", np.where(kind == "transfer", "transfer", "purchase"))
        problem = "gives orders of another kind. Correct the kind, or leave the source empty"
        yield from breaches_in("supply_orders", named, ~is_missing(kind) & (kinds != named["kind"]), "source", problem)


def broken_term_rules(network: Network) -> Iterator[Breach]:
    """Those that depend on the terms which sources take from their vendors and SKUs."""
    named, master = take(network.sources, network.sources["name"].astype(bool)), network.master
    for row in np.flatnonzero((named["weekly_limit"] > 0) | network.skus["is_driven"][named["sku"]]).tolist():
        key: dict[str, object] = {
            "item": named["item"][row],
            "location": named["location"][row],
            "source": named["name"][row],
        }
        least = raised_to_terms(
            1, *(int(values[row]) for values in (named["min_qty"], named["multiple"], named["step"]))
        )
        if network.skus["is_driven"][named["sku"][row]]:
            yield Breach("sources", key, "source", "is of an item that drives its parent here, and so has no source")
        elif named["weekly_limit"][row] < least:
            yield Breach(
                "sources", key, "weekly_limit", f"is below the smallest order, which is {format_micros(least)}"
            )
    options, order_days = network.options, master.vendors["order_days"]
    options = options[np.append(order_days.astype(bool), False)[options["vendor"]]]
    for vendor, place in sorted(
        {*zip(options["vendor"].tolist(), network.skus["location_row"][options["sku"]].tolist(), strict=True)}
    ):
        if not any(shared_weekdays(parse_workdays(master.locations["workdays"][place]), order_days[vendor])):
            problem = f"has no day on which {master.locations['location'][place]} works, so it could never order"
            yield Breach(
                "vendors", {"vendor": master.vendors["vendor"][vendor]}, "order_days", problem, order_days[vendor]
            )


def _source_rules(master: MasterData, listed: Columns) -> Iterator[Breach]:
    sku, kind, typed = take(master.skus, listed["sku"]), listed["source"], master.sources
    typed = take(typed, find(typed["sku_id"], master.skus["id"]) >= 0) | {
        name: sku[name] for name in ("item", "location")
    }
    item, draws = positions(sku["item"], master.items["item"]), (kind == "make") | (kind == "subcontract")
    bill = read_bills(master).numbers(item, listed["bill"])
    for broken, column, problem in (
        ((kind == "transfer") & is_missing(listed["from_location"]), "from_location", "is needed for a transfer"),
        (
            (kind == "transfer") & (listed["from_location"] == sku["location"]),
            "from_location",
            "is the SKU's own location. Name another",
        ),
        ((kind != "transfer") & ~is_missing(typed["from_location"]), "from_location", "is only for a transfer"),
        (
            ((kind == "make") | (kind == "transfer")) & ~is_missing(typed["vendor"]),
            "vendor",
            "is only for buy and subcontract",
        ),
        (~draws & ~is_missing(listed["bill"]), "bill", "is only for make and subcontract"),
        (draws & (bill < 0), "bill", "is not the name of a bill of this item in bom"),
        (listed["valid_to"] < listed["valid_from"], "valid_to", "is before valid_from"),
        (pick(master.items["phantom"], item), "source", "is of a phantom, which is never ordered"),
    ):
        yield from breaches_in("sources", typed, broken, column, problem)
