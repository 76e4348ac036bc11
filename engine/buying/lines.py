"""What a SKU needs today, and the order line that answers it. Quantities and money are micros."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from typing import TYPE_CHECKING

import numpy as np

from domain.calendar import DAYS_A_TWELFTH
from domain.columns import MISSING, Columns, find, take
from domain.planning_choices import Measure
from domain.quantity import SCALE
from domain.settings.buying import BuyingSettings
from engine.buying.offers import Offer
from engine.network import Network

if TYPE_CHECKING:
    from engine.mrp import TimePhased

_DAYS_AVERAGED = 91


@dataclass(frozen=True)
class Need:
    row: int
    option: int
    source: str | None
    item: str
    quantity: int
    """Its planned orders from one source for the day together; 0 for a SKU that could only help to fill an order."""
    due: date | None
    arrival: date | None
    """Its due date, or the later day on which the plan expects it."""
    has_order_point: bool
    runs_out: date | None
    """The first day below zero if nothing more is ordered."""
    monthly: float
    """Its mean requirements of every kind over the next three months, or over the horizon if those have none."""
    net: int
    """On hand and coming soon, less the safety stock and what is required by today."""
    room: float
    """The most that an order may be raised to before it overfills the bin or lasts too long."""
    weight: float
    volume: float
    holding_rate: float

    def months_supply(self, quantity: float) -> float:
        stock = self.net + quantity
        return stock / self.monthly if self.monthly else math.copysign(math.inf, stock)


@dataclass
class Line:
    need: Need
    offer: Offer
    quantity: int
    planned: int
    earlier: int = 0
    """What the SKU's lines before this one order, where the vendor's maximum splits it."""
    reasons: list[str] = field(default_factory=list)
    hints: dict[int, str] = field(default_factory=dict)
    """Advice, by the quantity for which it holds."""

    @property
    def months_supply(self) -> float:
        return self.need.months_supply(self.earlier + self.quantity)

    @property
    def ceiling(self) -> int:
        """The most it may be raised to."""
        most = min(self.need.room - self.earlier, self.offer.most)
        packed = int(most // self.offer.pack) * self.offer.pack
        return max(packed if packed >= self.offer.least else 0, self.quantity)

    def unit_load(self, measure: Measure) -> float:
        """What one more stock unit counts; NaN if that is not known."""
        if measure == "value":
            return self.offer.break_at(self.quantity).price
        return {"pieces": 1.0, "weight": self.need.weight, "volume": self.need.volume}[measure]

    def load(self, measure: Measure, quantity: int | None = None) -> int:
        """What it counts towards a limit or a goal, or would at another quantity; 0 if that is not known."""
        quantity = self.quantity if quantity is None else quantity
        if math.isnan(each := self.unit_load(measure)):
            return 0
        return self.offer.cost(quantity) or 0 if measure == "value" else round(each * quantity)

    def holding_cost(self, extra: int) -> float:
        """Of buying `extra` now instead of when this line is used up. What is never used is lost whole."""
        value = extra * self.offer.break_at(self.quantity + extra).price
        if not self.need.monthly:
            return value
        months = max(self.need.months_supply(self.earlier + self.quantity + extra / 2), 0)
        return value * min(self.need.holding_rate * months / 12, 1)


def total_load(lines: list[Line], measure: Measure) -> int:
    return sum(line.load(measure) for line in lines)


def read_needs(network: Network, today: date, rows: np.ndarray, record: "TimePhased", orders: Columns) -> list[Need]:
    """The needs of the SKUs `rows`, from their records and the planned orders to place now.

    Those have sku_id, option, quantity, due, days_late and `is_ahead`: it could wait. Such an order is a need of its
    own, for its day. So is one from a source that has a weekly limit.
    """
    skus, items = take(network.skus, rows), network.master.items
    place = find(orders["sku_id"], skus["id"])
    orders, place = take(orders, place >= 0), place[place >= 0]
    options, arrival = network.numbered_options(rows[place], orders["option"]), orders["due"] + orders["days_late"]
    apart = orders["is_ahead"] | (network.options["weekly_limit"][options] > 0)
    parts: dict[int, dict[tuple[date, int], _Part]] = defaultdict(dict)
    for at, option, quantity, due, comes, is_apart in zip(
        *(cells.tolist() for cells in (place, options, orders["quantity"], orders["due"], arrival, apart)), strict=True
    ):
        part = parts[at].setdefault((comes if is_apart else date.min, option), _Part(option, due, comes, is_apart))
        part.quantity, part.due, part.arrival = part.quantity + quantity, min(part.due, due), min(part.arrival, comes)
    names = dict(zip(network.source_options.tolist(), network.sources["name"], strict=True))
    in_force = network.in_force(today)

    required = record.required
    ahead, soon = required[:, 1:], required[:, 1 : _DAYS_AVERAGED + 1]
    daily = [days.sum(axis=1, dtype=float) / max(days.shape[1], 1) for days in (soon, ahead)]
    monthly = np.where(daily[0] > 0, *daily) * DAYS_A_TWELFTH
    short = record.on_hand[:, None] + (record.scheduled + record.other - required).cumsum(axis=1) < 0
    counted = np.arange(required.shape[1]) <= (skus["lead_time_days"] + network.settings.reschedule_days)[:, None]
    net = record.on_hand + (record.scheduled * counted).sum(axis=1) - required[:, 0] - record.safety_stock

    # A part that is being phased out has a high rate now and little use later, so the rate alone would overbuy it.
    months, stocked = BuyingSettings.of(network.master.settings).fill_months_supply, record.scheduled.sum(axis=1)
    days = min(round(months * DAYS_A_TWELFTH), ahead.shape[1])
    used = ahead[:, :days].sum(axis=1, dtype=float) * months * DAYS_A_TWELFTH / max(days, 1)
    position = record.on_hand + stocked - required[:, 0]
    room = np.minimum(used + record.safety_stock, np.where(skus["bin_max"] > 0, skus["bin_max"], np.inf)) - position
    # What would expire, outlive its item or pass a weekly limit must not be added to fill an order.
    is_bounded = ~np.isnat(skus["ends"]) | np.isin(rows, network.sources["sku"][network.sources["weekly_limit"] > 0])
    for at in np.flatnonzero(skus["life"] != MISSING):
        room[at] = min(room[at], ahead[at, : skus["lead_time_days"][at] + skus["life"][at]].sum() - position[at])
    room[is_bounded] = 0
    needs = [
        Need(
            row=int(rows[at]),
            item=skus["item"][at],
            option=int(in_force[rows[at]]),
            source=names.get(in_force[rows[at]]),
            quantity=0,
            due=None,
            arrival=None,
            has_order_point=skus["policy"][at] == "order_point",
            runs_out=today + timedelta(int(short[at].argmax())) if short[at].any() else None,
            monthly=float(monthly[at]),
            net=int(net[at]),
            room=min(float(room[at]), 1e9 * SCALE) if monthly[at] else 0,
            weight=float(items["weight"][skus["item_row"][at]]),
            volume=float(items["volume"][skus["item_row"][at]]),
            holding_rate=float(skus["holding_rate"][at]),
        )
        for at in range(len(rows))
    ]
    return [
        each
        for at, need in enumerate(needs)
        for each in _by_part(need, [parts[at][key] for key in sorted(parts[at])], names)
    ]


@dataclass
class _Part:
    option: int
    due: date
    arrival: date
    is_apart: bool
    quantity: int = 0


def _by_part(sku: Need, parts: list[_Part], names: Mapping[int, str | None]) -> list[Need]:
    """Each counts those before it as stock. Only the first may be raised, so that they never share the same room."""
    needs, net = [], sku.net
    for part in parts:
        ordered = {name: getattr(part, name) for name in ("option", "quantity", "due", "arrival")}
        has_point = sku.has_order_point and not part.is_apart and len(parts) == 1
        needs.append(replace(sku, **ordered, source=names.get(part.option), has_order_point=has_point, net=net, room=0))
        net += part.quantity
    return [replace(needs[0], room=sku.room - sum(need.quantity for need in needs[1:])), *needs[1:]] if needs else [sku]
