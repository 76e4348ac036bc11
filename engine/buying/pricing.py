"""What stands on a purchase order, however it came about."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

import numpy as np

from domain.columns import pick, positions, row_count, take, texts
from domain.planning_choices import Measure
from domain.quantity import SCALE, from_micros, to_micros
from domain.settings.buying import BuyingSettings
from domain.views.buying import CENT, OrderLine, SentPart
from engine.buying.offers import Offer
from engine.network import Network
from engine.supply.draws import passed_on


def priced_line(network: Network, offer: Offer, row: int, quantity: int, due: date, number: str) -> OrderLine:
    skus, tier, cost = network.skus, offer.break_at(quantity), offer.cost(quantity)
    price = (tier.price + tier.surcharge * SCALE / max(quantity, 1)) * offer.factor
    return OrderLine(
        line=number,
        item=skus["item"][row],
        description=network.master.items["description"][skus["item_row"][row]],
        vendor_item=offer.vendor_item,
        location=skus["location"][row],
        quantity=from_micros(quantity),
        purchase_quantity=from_micros(quantity if offer.factor == 1 else round(quantity / offer.factor)),
        purchase_unit=offer.unit,
        price=None if cost is None else from_micros(round(price * SCALE)),
        setup_cost=from_micros(round(tier.setup_cost * SCALE)) if quantity else Decimal(0),
        cost=None if cost is None else from_micros(cost),
        due=due,
        vendor_price=None if cost is None or offer.rate == 1 else from_micros(round(price / offer.rate * SCALE)),
        vendor_setup_cost=None
        if offer.rate == 1
        else from_micros(round(tier.setup_cost / offer.rate * SCALE) * bool(quantity)),
    )


def parts_to_send(network: Network, option: int, quantity: int, day: date) -> list[SentPart]:
    """What a subcontractor needs for an order that is released on that day. A phantom stands as its parts."""
    if option < 0 or network.options["bill"][option] < 0:
        return []
    order = {"row": network.options["sku"][[option]], "option": np.array([option]), "quantity": np.array([quantity])}
    draws, sent, items = order | {"date": np.array([day], "M8[D]")}, Counter[int](), network.master.items
    while row_count(draws := passed_on(network, draws)):
        is_phantom = network.skus["phantom"][draws["row"]]
        for row, amount in zip(draws["row"][~is_phantom], draws["quantity"][~is_phantom].tolist(), strict=True):
            sent[int(network.skus["item_row"][row])] += amount
        draws = take(draws, is_phantom)
    return [
        SentPart(items["item"][row], items["description"][row], from_micros(sent[row]), items["unit"][row])
        for row in sorted(sent)
    ]


def foreign_currency(network: Network, vendor: dict) -> str | None:
    """That of a row of vendors, unless it is the company's."""
    currency = vendor.get("currency")
    return None if currency == BuyingSettings.of(network.master.settings).currency else currency


def requantified(line: OrderLine, quantity: Decimal) -> OrderLine:
    """At the price that was agreed."""
    if quantity == line.quantity:
        return line
    share, cost = quantity / line.quantity, line.cost
    if cost is not None:
        cost = ((cost - line.setup_cost) * share + line.setup_cost).quantize(CENT, ROUND_HALF_UP)
    return replace(
        line, quantity=quantity, purchase_quantity=from_micros(to_micros(line.purchase_quantity * share)), cost=cost
    )


def loads_of(network: Network, lines: Sequence[OrderLine]) -> Counter[Measure]:
    """What the lines come to in each measure, in micros. What cannot be measured is left out."""
    items, loads = network.master.items, Counter[Measure]()
    rows = positions(texts(line.item for line in lines), items["item"])
    for line, weight, volume in zip(lines, pick(items["weight"], rows), pick(items["volume"], rows), strict=True):
        each: dict[Measure, float] = {"pieces": 1, "weight": weight, "volume": volume}
        loads.update({name: round(x * to_micros(line.quantity)) for name, x in each.items() if not math.isnan(x)})
        loads["value"] += to_micros(line.cost or 0)
    return loads


def discount_rate(network: Network, vendor: dict, lines: Sequence[OrderLine]) -> float:
    """What an order earns by reaching the goal of its vendor, a row of that table."""
    earns = vendor.get("buy_goal", 0) > 0 and loads_of(network, lines)[vendor["measure"]] >= vendor["buy_goal"]
    return float(np.nan_to_num(vendor["goal_discount"])) if earns else 0.0


def vendor_named(network: Network, code: str | None) -> dict:
    """Its row; empty if there is none."""
    vendors = network.master.vendors
    return {name: values[row] for row in np.flatnonzero(vendors["vendor"] == code) for name, values in vendors.items()}
