"""Lays out what the compiled plan needs of SKUs that are not plain: their ties, outputs, shares and prices."""

from typing import TYPE_CHECKING

import numpy as np

from domain.columns import MISSING, Columns, coalesce, group_starts, members, spanned, stack, take
from engine.mrp.kernel.records import DRIVEN_BY, GIVES, Price, Span
from engine.network import Network
from engine.network.ties import OUTPUT, SUBSTITUTION
from engine.records import Records
from engine.supply.draws import scaled
from engine.supply.open_orders import open_sources, real_arrivals

if TYPE_CHECKING:
    from engine.mrp.inputs import PlanInputs


def ties_of(network: Network, place_of: np.ndarray) -> Columns:
    """The fields of `Tie`, by the place of their `owner`."""
    ties = network.ties | {"option": network.tie_options}
    seen = take(ties, (ties["kind"] == SUBSTITUTION) | ties["drives"])
    seen |= {"sku": seen["partner"], "partner": seen["sku"], "kind": np.where(seen["drives"], DRIVEN_BY, GIVES)}
    both = stack([ties, seen])
    both |= {"owner": place_of[both.pop("sku")], "role": both.pop("kind"), "place": place_of[both["partner"]]}
    both = take(both, both["owner"] >= 0)
    return take(both, np.argsort(both["owner"], kind="stable"))


def open_outputs(inputs: "PlanInputs", place_of: np.ndarray) -> Columns:
    """The fields of `Output`, by the place of their `owner`."""
    network, orders = inputs.network, inputs.facts.supply_orders.by_any_name
    ties = network.ties | {"option": network.tie_options}
    ties = take(ties, (ties["kind"] == OUTPUT) & (place_of[ties["sku"]] >= 0))
    if not len(ties["sku"]):
        return dict.fromkeys(("owner", "day", "option", "quantity"), ties["sku"])
    rows = network.rows_of(orders["sku_id"])
    orders = take(orders | {"row": rows}, (orders["kind"] == "production") & np.isin(rows, ties["partner"]))
    orders = take(orders, np.lexsort((orders["line"].astype(str), orders["order"].astype(str), orders["row"])))
    tie, order = members(group_starts(orders["row"], len(network)), ties["partner"])
    outputs = {
        "owner": place_of[ties["sku"][tie]],
        "day": real_arrivals(inputs.times, orders)[order],
        "option": ties["option"][tie],
        "quantity": scaled(orders["quantity"][order], ties["numerator"][tie], ties["denominator"][tie]),
    }
    outputs = take(outputs, outputs["quantity"] > 0)
    return take(outputs, np.argsort(outputs["owner"], kind="stable"))


def given_to_sources(inputs: "PlanInputs") -> np.ndarray:
    """By option: what it has delivered in the last year, or has on order."""
    network, given = inputs.network, np.zeros(len(inputs.network.options) + 1, np.int64)
    for lines in (inputs.facts.supply_orders, inputs.facts.delivered) if inputs.facts.delivered else ():
        np.add.at(given, open_sources(network, lines), lines["quantity"])
    return given


def source_prices(network: Network, rows: np.ndarray) -> tuple[Records[Price], Records[Span]]:
    """For the sources of these SKUs, and by option. One without a vendor's price has the unit cost."""
    offers, spans, chosen = network.offers, Span.room(len(network.options)), np.isin(network.sources["sku"], rows)
    offer, price = network.sources["offer"][chosen], network.sources["price"][chosen]
    first, end = (np.searchsorted(offers["offer"], offer, side) for side in ("left", "right"))
    end = np.where(offer == MISSING, first + 1, end)
    source, tier = spanned(first, end)
    tier = np.where(offer[source] == MISSING, -1, tier)
    is_named = network.sources["name"][chosen].astype(bool)[source]
    prices = Price.array(
        len(tier),
        start=np.append(offers["from_quantity"], 0)[tier],
        price=coalesce(np.append(offers["price"], np.nan)[tier], np.where(is_named, price[source], np.nan), np.inf),
        fixed=np.append(offers["surcharge"] + offers["setup_cost"], 0)[tier],
    )
    starts, options = group_starts(source, len(offer)), network.source_options[chosen]
    spans["first"][options], spans["end"][options] = starts[:-1], starts[1:]
    return prices, spans
