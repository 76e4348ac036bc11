"""What each vendor asks for one SKU. Quantities and money are micros."""

import math
from bisect import bisect_right
from dataclasses import dataclass
from datetime import date

import numpy as np

from domain.columns import MISSING, as_floats, coalesce
from domain.quantity import SCALE
from domain.units import default_decimals
from engine.network import Network
from engine.network.vendor_terms import offer_terms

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
    priority: float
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
    is_quoted: bool
    """False if the item's unit cost stands in for the vendor's price."""

    def accepted(self, quantity: int) -> int:
        return max(-(-quantity // self.pack) * self.pack, self.least) if quantity > 0 else 0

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
    """Looks up the offers for SKUs. A SKU's own minimum, multiple and maximum hold for every vendor."""

    def __init__(self, network: Network, today: date) -> None:
        self._network, self._today, self._terms = network, np.datetime64(today), offer_terms(network.offers)
        self._unit_costs = as_floats(network.master.items["unit_cost"])
        self._prices = coalesce(network.offers["price"], self._unit_costs[network.offers["item"]])
        self._arrivals: dict[tuple[int, int], date] = {}

    def planned(self, row: int) -> Offer:
        """The offer that the plan counts on."""
        skus = self._network.skus
        place = self._terms["offer"].searchsorted(skus["offer"][row]) if skus["offer"][row] != MISSING else None
        return self._offer(row, place, skus["lead_time_days"][row])

    def others(self, row: int) -> list[Offer]:
        """The offers of other vendors whose lead time is known; none if the SKU names its vendor."""
        network, terms = self._network, self._terms
        if network.master.skus["vendor"][row]:
            return []
        item = network.skus["item_row"][row]
        return [
            self._offer(row, place, terms["lead_time_days"][place])
            for place in range(*terms["item"].searchsorted((item, item + 1)))
            if terms["offer"][place] != network.skus["offer"][row] and terms["lead_time_days"][place] != MISSING
        ]

    def _offer(self, row: int, place: int | np.integer | None, lead_time: int) -> Offer:
        network, skus = self._network, self._network.skus
        terms = {} if place is None else {name: values[place] for name, values in self._terms.items()}

        def term(name: str) -> int:
            typed = network.master.skus[name][row]
            return max(int(terms.get(name, 0) if typed == MISSING else typed), 0)

        key, step = terms.get("offer", MISSING), int(skus["step"][row])
        offers, item = network.offers, skus["item_row"][row]
        tiers = range(*offers["offer"].searchsorted((key, key + 1)))
        named = [tier for tier in tiers if offers["unit"][tier]]
        unit, factor = network.master.items["unit"][item], 1.0
        if named:
            unit, factor = offers["unit"][named[0]], float(offers["factor"][named[0]])
        # A vendor who sells by the box does not open one, but one who sells by weight needs no whole kilos.
        pack = term("multiple") or (round(factor * SCALE) if named and default_decimals(unit) == 0 else 0)
        pack = pack if pack and pack % step == 0 else step
        least = max(-(-term("min_qty") // pack), 1) * pack

        columns = (offers["from_quantity"], self._prices, offers["surcharge"], offers["setup_cost"])
        breaks = [PriceBreak(*(values.item(tier) for values in columns)) for tier in tiers]
        return Offer(
            vendor=terms.get("vendor", skus["vendor"][row]),
            priority=math.inf if terms.get("priority", MISSING) == MISSING else int(terms["priority"]),
            arrival=self._arrival(network.location_calendars[skus["location_row"][row]], lead_time),
            least=least,
            pack=pack,
            most=max(term("max_qty") // pack * pack, least) if term("max_qty") else math.inf,
            unit=unit,
            factor=factor,
            vendor_item=terms.get("vendor_item"),
            breaks=breaks or [PriceBreak(0, self._unit_costs.item(item))],
            is_quoted=not math.isnan(terms.get("price", math.nan)),
        )

    def _arrival(self, calendar: int, lead_time: int) -> date:
        if (calendar, lead_time) not in self._arrivals:
            offset = self._network.calendars[calendar].offset
            self._arrivals[calendar, lead_time] = offset(offset(self._today, 0) + lead_time, 0).item()
        return self._arrivals[calendar, lead_time]
