"""What each vendor asks for one SKU. Quantities and money are micros."""

import math
from bisect import bisect_right
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np

from domain.columns import MISSING, as_floats, coalesce, positions, texts
from domain.quantity import SCALE
from engine.network import Network
from engine.network.vendor_terms import currency_rates, offer_terms
from engine.records import together
from engine.supply.lead_times import LeadTimes
from engine.supply.lots import raised_to_terms

_CENT = SCALE // 100


@dataclass(frozen=True)
class PriceBreak:
    start: int
    price: float
    """Of one stock unit, as a plain number; NaN if unknown. So are the two charges."""
    surcharge: float = 0
    setup_cost: float = 0


@dataclass(frozen=True)
class Offer:
    vendor: str | None
    arrival: date
    """Of an order placed on the first working day."""
    least: int
    """The smallest order, in whole packs."""
    pack: int
    most: float
    unit: str
    factor: float
    """Stock units in one purchase unit."""
    vendor_item: str | None
    breaks: list[PriceBreak]
    rate: float
    """The company's money for one of the vendor's."""
    is_quoted: bool
    """False if the item's unit cost stands in for the vendor's price."""

    def accepted(self, quantity: int) -> int:
        return raised_to_terms(quantity, self.least, self.pack, 1) if quantity > 0 else 0

    def split(self, quantity: int) -> list[int]:
        """Orders that the vendor accepts, and that together cover the quantity."""
        if quantity <= self.most:
            return [self.accepted(quantity)]
        full, rest = divmod(quantity, int(self.most))
        return [int(self.most)] * full + [self.accepted(rest)] * (rest > 0)

    def break_at(self, quantity: int) -> PriceBreak:
        return self.breaks[max(bisect_right(self.breaks, quantity, key=lambda tier: tier.start) - 1, 0)]

    def cost(self, quantity: int) -> int | None:
        """To the cent, as it stands on the order."""
        tier = self.break_at(quantity)
        if math.isnan(tier.price):
            return None
        exact = round(tier.price * quantity + (tier.surcharge + tier.setup_cost) * SCALE) if quantity else 0
        return (exact + _CENT // 2) // _CENT * _CENT


class Catalogue:
    """The supply options of bought SKUs, with their prices."""

    def __init__(self, network: Network, today: date) -> None:
        self._network, self._terms, options = network, offer_terms(network.offers), network.options
        self._options: Any = together(options)
        self._unit_costs = as_floats(network.master.items["unit_cost"])
        self._prices = coalesce(network.offers["price"], self._unit_costs[network.offers["item"]])
        self._rates = np.append(currency_rates(network.master), 1)
        self._arrivals = LeadTimes(network, today).soonest(options)["due"]

    def offer(self, option: int) -> Offer:
        return self._offer(option, self._options[option].offer)

    def prices(self, row: int, vendor: str | None) -> Offer:
        """What any vendor charges for a SKU, and in what unit. The other terms are the planned offer's."""
        place = positions(texts([vendor]), self._network.master.vendors["vendor"])[0]
        key = self._keys.get((vendor, self._network.skus["item_row"][row]), MISSING)
        return replace(self._offer(row, key), vendor=vendor, rate=float(self._rates[place]))

    @cached_property
    def _keys(self) -> dict[tuple[str | None, int], int]:
        offers = self._network.offers
        return dict(
            zip(zip(offers["vendor"], offers["item"].tolist(), strict=True), offers["offer"].tolist(), strict=True)
        )

    def _offer(self, number: int, key: int) -> Offer:
        network, offers, option = self._network, self._network.offers, self._options[number]
        item = network.skus["item_row"][option.sku]
        place = self._terms["offer"].searchsorted(key)
        terms = {} if key == MISSING else {name: values[place] for name, values in self._terms.items()}
        tiers = range(*offers["offer"].searchsorted((key, key + 1)))
        named = [tier for tier in tiers if offers["unit"][tier]]
        unit, factor = network.master.items["unit"][item], 1.0
        if named:
            unit, factor = offers["unit"][named[0]], float(offers["factor"][named[0]])
        pack = int(option.multiple if option.multiple and option.multiple % option.step == 0 else option.step)
        least = raised_to_terms(1, int(option.min_qty), pack, 1)
        columns = (offers["from_quantity"], self._prices, offers["surcharge"], offers["setup_cost"])
        breaks = [PriceBreak(*(values.item(tier) for values in columns)) for tier in tiers]
        return Offer(
            vendor=network.master.vendors["vendor"][option.vendor] if option.vendor >= 0 else None,
            arrival=self._arrivals[number].item(),
            least=least,
            pack=pack,
            most=max(int(option.max_qty) // pack * pack, least) if option.max_qty else math.inf,
            unit=unit,
            factor=factor,
            vendor_item=terms.get("vendor_item"),
            breaks=breaks or [PriceBreak(0, self._unit_costs.item(item))],
            rate=float(self._rates[option.vendor]),
            is_quoted=not math.isnan(terms.get("price", math.nan)),
        )
