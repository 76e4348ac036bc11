"""Which vendor supplies each SKU, and on what terms."""

import numpy as np

from domain.columns import MISSING, Columns, as_floats, coalesce, find, is_missing, pick, positions, take
from domain.company import MasterData, unit_factors
from domain.quantity import MAX_MICROS, SCALE
from domain.settings.buying import BuyingSettings
from domain.units import default_decimals, stock_units_in

_QUANTITIES = ("from_quantity", "min_qty", "multiple", "max_qty")
_TERMS = (
    "item",
    "vendor",
    "vendor_item",
    "price",
    "lead_time_days",
    "min_qty",
    "multiple",
    "max_qty",
    "priority",
    "counted_unit",
)


def read_offers(master: MasterData) -> Columns:
    """The vendor_items in stock units, by item, vendor and rising break. `offer` numbers each vendor and item.

    From a row's break on, q units cost surcharge + price × q + setup_cost. `factor` is the stock units in its `unit`.
    Money is the company's, of which `rate` make one of the vendor's.
    """
    rows, factors = master.vendor_items, unit_factors(master.units)
    item = positions(rows["item"], master.items["item"])
    offer = item * len(master.vendors["vendor"]) + positions(rows["vendor"], master.vendors["vendor"])
    offers = {**rows, "offer": offer, "item": item, "price": as_floats(rows["price"]), "factor": np.ones(len(item))}
    offers["rate"] = coalesce(currency_rates(master), 1)[positions(rows["vendor"], master.vendors["vendor"])]
    offers["counted_unit"] = np.full(len(item), MISSING)
    offers = take(offers, np.arange(len(item)))  # a copy, as the conversions write in place
    for row in np.flatnonzero(offers["unit"].astype(bool)):
        code, stock_unit = master.items["item"][item[row]], master.items["unit"][item[row]]
        factor = stock_units_in(offers["unit"][row], code, stock_unit, factors) or 1
        offers["factor"][row] = float(factor)
        # A vendor who sells by the box does not open one, but one who sells by weight needs no whole kilos.
        if default_decimals(offers["unit"][row]) == 0:
            offers["counted_unit"][row] = min(round(factor * SCALE), MAX_MICROS)
        for name in _QUANTITIES:
            if offers[name][row] != MISSING:
                offers[name][row] = min(round(int(offers[name][row]) * factor), -MISSING - 1)
    offers["price"] = offers["price"] / offers["factor"] * offers["rate"]
    offers = take(offers, np.lexsort((offers["from_quantity"], offer)))
    offers["price"] = _carried_up(offers["price"], offers["offer"])
    offers["setup_cost"] = coalesce(_carried_up(as_floats(offers["setup_cost"]), offers["offer"]), 0) * offers["rate"]
    return offers | {"surcharge": _surcharges(offers)}


def currency_rates(master: MasterData) -> np.ndarray:
    """By vendor; NaN for a currency that has no rate, which an import refuses."""
    currency, own = master.vendors["currency"], BuyingSettings.of(master.settings).currency
    rates = pick(master.currencies["rate"], positions(currency, master.currencies["currency"]))
    return np.where(is_missing(currency) | (currency == own), 1.0, rates)


def offer_terms(offers: Columns) -> Columns:
    """One row per offer, by rising `offer`. A term may stand on any one of its price breaks."""
    keys, first = np.unique(offers["offer"], return_index=True)
    terms = {"offer": keys, "setup_cost": offers["setup_cost"][first]}
    for name in _TERMS:
        given = ~is_missing(offers[name])
        terms[name] = pick(offers[name][given], find(keys, offers["offer"][given]))
    return terms


def ranked_offers(master: MasterData, terms: Columns) -> Columns:
    """The `offer_terms` by item, and then by priority and price, or by price and priority."""
    ranking = [coalesce(terms["price"], np.inf).round(9), coalesce(terms["priority"], 2**62)]
    if BuyingSettings.of(master.settings).vendor_choice == "cost":
        ranking.reverse()
    return take(terms, np.lexsort((terms["offer"], *ranking, terms["item"])))


def vendor_terms(master: MasterData, offers: Columns, item: np.ndarray, vendor: np.ndarray) -> Columns:
    """For each item: the typed vendor, else its best; and the terms."""
    terms, vendors = ranked_offers(master, offer_terms(offers)), master.vendors["vendor"]
    typed = positions(vendor, vendors)
    row = np.where(typed >= 0, find(item * len(vendors) + typed, terms["offer"]), find(item, terms["item"]))
    chosen = {name: pick(values, row) for name, values in terms.items()}
    chosen["vendor"] = coalesce(vendor, chosen["vendor"])
    chosen["order_cost"] = as_floats(pick(master.vendors["order_cost"], positions(chosen["vendor"], vendors)))
    return chosen


def pack_sizes(multiple: np.ndarray, counted_unit: np.ndarray, step: np.ndarray) -> np.ndarray:
    """The least that holds whole multiples, and whole bags or boxes of the vendor if those hold whole steps; or 0."""
    is_packed = (counted_unit > step) & (counted_unit % step == 0)
    both = np.where(multiple > 0, multiple, counted_unit)[is_packed]
    packs = multiple.copy()
    packs[is_packed] = np.lcm(both.astype(object), counted_unit[is_packed].astype(object)).clip(max=MAX_MICROS)
    return packs


def breaks_at(offers: Columns, offer: np.ndarray, quantity: np.ndarray) -> np.ndarray:
    """The row of `offers` that holds for each quantity: the lowest one below the first break, -1 without an offer."""
    row, keys = find(offer, offers["offer"]), np.append(offers["offer"], -1)
    climbing = np.flatnonzero(row >= 0)
    while len(climbing):
        climbing = climbing[keys[row[climbing] + 1] == offer[climbing]]
        climbing = climbing[offers["from_quantity"][row[climbing] + 1] <= quantity[climbing]]
        row[climbing] += 1
    return row


def prices_at(offers: Columns, offer: np.ndarray, quantity: np.ndarray) -> np.ndarray:
    """The mean price per stock unit of each quantity, the vendor's setup charge included; NaN if it has no price."""
    row = breaks_at(offers, offer, quantity)
    fixed = pick(offers["surcharge"] + offers["setup_cost"], row)
    return pick(offers["price"], row) + fixed * SCALE / np.maximum(quantity, 1)


def _carried_up(values: np.ndarray, offer: np.ndarray) -> np.ndarray:
    """An empty cell takes the value of the break below it; below the first value, that value."""
    given = ~np.isnan(values)
    below = np.maximum.accumulate(np.where(given, np.arange(len(values)), -1))
    carried = pick(values, np.where(offer[below] == offer, below, -1))
    return coalesce(carried, pick(values[given], find(offer, offer[given])))


def _surcharges(offers: Columns) -> np.ndarray:
    """What the units below an incremental break cost more than they would at that break's price."""
    offer, price, surcharge = offers["offer"], coalesce(offers["price"], 0), np.zeros(len(offers["offer"]))
    incremental = np.isin(offer, offer[offers["discount"] == "incremental"])
    rank = np.arange(len(offer)) - np.searchsorted(offer, offer)
    for tier in range(1, rank[incremental].max(initial=0) + 1):
        rows = np.flatnonzero(incremental & (rank == tier))
        surcharge[rows] = surcharge[rows - 1] + (price[rows - 1] - price[rows]) * offers["from_quantity"][rows] / SCALE
    return surcharge
