"""The demo company as it really is: shelves, customers, vendors, lorries and a shop floor.

It keeps its own stock and dates, and tells the planner only through events.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

import numpy as np

from plenish.demo.parts.trade import monthly_rate

_IN_STOCK_UNITS = {None: 1, "g": Decimal("0.001"), "cm": Decimal("0.01")}
_WEEKS = {"Mon-Fri": "1111100", "Mon-Sat": "1111110"}
_MONTHLY_SHAPE = 80  # the gamma noise on a month's rate, as in the demo's history
_DELAYS = (5, 25)  # the days by which a late vendor is late


@dataclass
class Line:
    """An open sales or supply order line."""

    order: str
    line: str
    sku: tuple[str, str]
    quantity: Decimal
    due: date
    kind: str
    source: str | None = None
    arrives: date | None = None
    """None while it waits for its parts."""

    @classmethod
    def of(cls, row):
        sku, due = (row["item"], row["location"]), date.fromisoformat(str(row["due"])[:10])
        source = row.get("vendor") if row["kind"] == "purchase" else row.get("from_location")
        return cls(row["order"], row["line"], sku, Decimal(str(row["quantity"])), due, row["kind"], source)


class World:
    def __init__(self, planner, seed, late_share=0):
        """`late_share` of the purchases come late. The vendor says so halfway through the lead time."""
        self._seed, self._late_share, self._notices, self.short_days = seed, late_share, [], defaultdict(set)
        self._random, self._read = np.random.default_rng(seed), planner.records
        self._learn_master_data()
        self.stock = self.stock_recorded()
        self.sales = [Line.of(row) for row in self._read("sales_orders")]
        self.supply = [Line.of(row) for row in self._read("supply_orders")]
        for line, row in zip(self.supply, self._read("supply_orders"), strict=True):
            line.arrives = line.due if row["started"] or line.kind == "purchase" else None
        self.demanded, self.filled, self.used = Counter(), Counter(), Counter()
        self._events, self._numbered, self._daily_rates = [], 0, {}

    def stock_recorded(self):
        return Counter({(row["item"], row["location"]): Decimal(str(row["quantity"])) for row in self._read("stock")})

    def works(self, location, day):
        return bool(np.is_busday(day, busdaycal=self._calendars[location]))

    def news(self):
        """The events since the last call."""
        events, self._events = self._events, []
        return events

    def receive(self, day):
        for line in [line for when, line in self._notices if when == day and line in self.supply]:
            self._tell("supply", day, order=line.order, line=line.line, due=line.arrives, at=None)
        for line in [line for line in self.supply if line.arrives and line.arrives <= day]:
            self.supply.remove(line)
            self.stock[line.sku] += line.quantity
            self._tell("receipt", day, order=line.order, line=line.line, quantity=line.quantity)

    def sell(self, day):
        """Serves waiting customers, then the day's. Whoever finds the shelf empty leaves an order."""
        for line in [line for line in self.sales if line.due <= day and self.works(line.sku[1], day)]:
            if shipped := self._take(line.sku, line.quantity):
                line.quantity -= shipped
                self._tell("shipment", day, order=line.order, line=line.line, quantity=shipped)
            if line.quantity:
                self.short_days[line.sku].add(day)
        self.sales = [line for line in self.sales if line.quantity]
        for (item, location), rate in self._rates_on(day).items():
            if self.works(location, day) and (wanted := int(self._random.poisson(rate))):
                self._serve(day, item, location, wanted)

    def accept(self, day, line):
        """Takes a released order. A vendor begins at once."""
        self.supply.append(line)
        if line.kind == "purchase":
            # The luck is the item's and the week's, so that two runs meet the same vendors whatever they order.
            luck = np.random.default_rng([self._seed, day.toordinal() // 7, *line.sku[0].encode()])
            days = self._vendor_days[line.source, line.sku[0]]
            delay = int(luck.integers(*_DELAYS)) if luck.random() < self._late_share else 0
            line.arrives = self._days_later(day, days + delay, line.sku[1])
            self._notices += [(day + timedelta(max(days // 2, 1)), line)] * bool(delay)

    def change(self, day, change):
        """A vendor who is asked to hurry makes up half the time that is left, at most, and confirms the date."""
        line = next(line for line in self.supply if (line.order, line.line) == (change.order, change.line))
        line.quantity = change.quantity
        if not line.quantity:
            self.supply.remove(line)
        elif change.due != change.was_due:
            soonest = self._days_later(day, -((day - line.arrives).days // 2), line.sku[1])
            line.arrives = max(change.due, line.arrives if "defer" in change.codes else soonest)
            self._tell("supply", day, order=line.order, line=line.line, due=line.arrives, at=None)

    def start(self, day):
        """Starts each waiting order, earliest first, if all that it takes is there."""
        for line in sorted((line for line in self.supply if not line.arrives), key=lambda line: line.due):
            item, location = line.sku
            if line.kind == "transfer":
                needs = {(item, line.source): line.quantity}
                arrives = self._days_later(day, self._lane_days[line.source, location], location)
            else:
                needs = {(part, location): amount for part, amount in self._parts(item, line.quantity).items()}
                arrives = np.busday_offset(day, self._build_days[line.sku], busdaycal=self._calendars[location]).item()
            for sku in (sku for sku, amount in needs.items() if self.stock[sku] < amount):
                self.short_days[sku].add(day)
            if all(self.stock[sku] >= amount for sku, amount in needs.items()):
                for sku, amount in needs.items():
                    self._take(sku, amount)
                line.arrives = arrives
                self._tell("start", day, order=line.order, line=line.line)

    def _serve(self, day, item, location, wanted):
        sku = item, location
        sold = self._take(sku, wanted)
        self.demanded[sku] += wanted
        self.filled[sku] += int(sold)
        if sold:
            self._tell("shipment", day, item=item, location=location, quantity=sold)
        if short := wanted - sold:
            self.short_days[sku].add(day)
            order = f"BACK-{self._numbered}"
            self.sales.append(Line(order, "1", sku, short, day, "normal"))
            self._tell("demand", day, order=order, item=item, location=location, quantity=short, due=day)

    def _take(self, sku, wanted):
        taken = min(self.stock[sku], wanted)
        self.stock[sku] -= taken
        self.used[sku] += taken
        return taken

    def _tell(self, kind, day, **fields):
        self._numbered += 1
        self._events.append({"id": f"world-{self._numbered}", "type": kind, "at": f"{day}T12:00:00", **fields})

    def _rates_on(self, day):
        month = np.datetime64(day, "M")
        if month not in self._daily_rates:
            self._daily_rates[month] = {
                (item, location): rate
                * self._random.gamma(_MONTHLY_SHAPE, 1 / _MONTHLY_SHAPE)
                / np.busday_count(month, month + 1, busdaycal=calendar)
                for item in self.unit_cost
                for location, calendar in self._calendars.items()
                if (rate := monthly_rate(item, location, day.month))
            }
        return self._daily_rates[month]

    def _days_later(self, day, days, location):
        return np.busday_offset(day + timedelta(days), 0, "forward", busdaycal=self._calendars[location]).item()

    def _parts(self, item, quantity):
        parts = Counter()
        for row in self._bills:
            if row["parent"] == item:
                each = Decimal(str(row["quantity"])) * _IN_STOCK_UNITS[row["unit"]] * (1 + Decimal(str(row["scrap"])))
                part, amount = row["component"], quantity * each
                parts.update(self._parts(part, amount) if part in self._phantoms else {part: amount})
        return parts

    def _learn_master_data(self):
        def lead_times(table, *key):
            rows = [row for row in self._read(table) if row["lead_time_days"] is not None]
            return {tuple(row[name] for name in key): row["lead_time_days"] for row in rows}

        items, holidays = self._read("items"), [row["date"] for row in self._read("holidays")]
        self.unit_cost = {row["item"]: float(row["unit_cost"] or 0) for row in items}
        self._phantoms = {row["item"] for row in items if row["phantom"]}
        self._bills = self._read("bom")
        self._calendars = {
            row["location"]: np.busdaycalendar(_WEEKS[row["workdays"]], holidays) for row in self._read("locations")
        }
        self._vendor_days = lead_times("vendor_items", "vendor", "item")
        self._lane_days = lead_times("lanes", "from_location", "location")
        self._build_days = lead_times("skus", "item", "location")
