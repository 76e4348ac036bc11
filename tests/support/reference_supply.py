"""The reference planner with sources, ties and shelf life. It works every projection out again from the start."""

import math
from collections import Counter, defaultdict
from datetime import date
from fractions import Fraction
from graphlib import TopologicalSorter

from tests.support.reference_netting import Netting
from tests.support.reference_planner import DAY, MICRO, WEEK, Reference, nearest, number, up
from tests.support.reference_stock import NEVER, Supply, levels

KINDS = {"make": "production", "transfer": "transfer", "buy": "purchase", "subcontract": "purchase"}


class SupplyReference(Reference):
    """Gives `orders` (item, location, source, quantity, release, due, days late) and `substitutions`."""

    def __init__(self, today, company):
        self.read(today, company)
        self.substitutions, self.outputs, self.spare, self.ends = Counter(), defaultdict(list), {}, {}
        self.ends = {row["item"]: max(row["start"], today) for row in company["successors"]}
        self.closed = {
            (c["vendor"], c["start"] + DAY * n)
            for c in company["vendor_closures"]
            for n in range((c["end"] - c["start"]).days + 1)
        }
        self.order_days = {row["vendor"]: row.get("order_days", ",".join(WEEK)) for row in company["vendors"]}
        self.opened = defaultdict(list)
        for order in sorted(
            self.company["supply_orders"], key=lambda order: (max(order["due"], today), order["order"])
        ):
            self.open(order)
        groups = {
            key: ((min(key[0], "I6") if key[0] in ("I6", "I7") else self.driver(key) or key[0]), key[1])
            for key in self.skus
        }
        below = defaultdict(set)
        for key, sku in self.skus.items():
            below[groups[key]] |= {groups[child] for child in self.below(sku)} - {groups[key]}
        for group in reversed(list(TopologicalSorter(below).static_order())):
            members = [self.skus[key] for key in sorted(self.skus) if groups[key] == group]
            for sku in members:
                self.find_spare(sku)
            for sku in members:
                self.plan(sku)

    # Sources and their dates

    def sources(self, sku):
        has_bill = any(line["parent"] == sku["item"] and "bill" not in line for line in self.company["bom"])
        own = {"kind": "transfer" if sku.get("from_location") else "make" if has_bill else "buy", "source": ""}
        if self.items[sku["item"]]["phantom"]:
            return [
                {"item": sku["item"], "location": sku["location"], "kind": "make", "source": "", "is_phantom": True}
            ]
        listed = sorted(self.rows("sources", sku), key=lambda source: (source["priority"], source["source"]))
        return [sku | source for source in listed or [own]]

    def driver(self, key):
        parents = (row["parent"] for row in self.company["outputs"] if row["item"] == key[0] and row.get("drives"))
        return next(
            (p for p in parents if any(s["kind"] == "make" for s in self.sources(self.skus[p, key[1]]))),
            None,
        )

    def below(self, sku):
        item, place = sku["item"], sku["location"]
        found = [
            (row["successor"], place)
            for row in self.company["successors"]
            if row["item"] == item and "successor" in row
        ]
        found += [(row["item"], place) for row in self.company["outputs"] if row["parent"] == item]
        found += [(line["component"], place) for line in self.company["bom"] if line["parent"] == item]
        return found + [(item, source["from_location"]) for source in self.sources(sku) if source["kind"] == "transfer"]

    def takes_orders(self, source, day, closures=True):
        if source["kind"] == "transfer":
            return self.works(source["from_location"], day)
        vendor = source.get("vendor")
        is_open = not vendor or (
            WEEK[day.weekday()] in self.order_days[vendor] and not (closures and (vendor, day) in self.closed)
        )
        return source.get("is_phantom") or (self.works(source["location"], day) and is_open)

    def order_day(self, source, day, step=DAY, closures=True):
        return day if self.takes_orders(source, day, closures) else self.order_day(source, day + step, step, closures)

    def lead(self, source, quantity):
        size = min(quantity, number(source, "max_qty") or quantity)
        return source.get("lead_time_days", 0) + (
            math.ceil(size / source["units_per_day"]) if "units_per_day" in source else 0
        )

    def arrives(self, source, release, quantity):
        if source.get("is_phantom"):
            return release
        if source["kind"] == "make":
            return self.walk(source["location"], release, self.lead(source, quantity), DAY)
        for _ in range(self.lead(source, quantity)):
            release += DAY
            while (source.get("vendor"), release) in self.closed:
                release += DAY
        return self.roll(source["location"], release, DAY)

    def latest(self, source, due, quantity):
        if source["kind"] == "make":
            return self.walk(source["location"], due, self.lead(source, quantity), -DAY)
        for step in range(self.lead(source, quantity) + 1):
            due -= DAY * bool(step)
            while (source.get("vendor"), due) in self.closed:
                due -= DAY
        return self.order_day(source, due, -DAY)

    def offer(self, source, quantity, due, ready):
        """Release, arrival, and whether the release is the one that it would have been without a validity."""
        first = self.order_day(source, max(ready, source.get("valid_from", ready)))
        last = self.order_day(source, source.get("valid_to", NEVER), -DAY)
        wanted = max(self.latest(source, due, quantity) if due else ready, self.order_day(source, ready))
        release = min(max(wanted, first), last)
        return None if first > last else (release, self.arrives(source, release, quantity), (release - wanted).days)

    def accepted(self, source, quantity):
        step = MICRO if source.get("is_phantom") else Fraction(1, 10 ** self.items[source["item"]]["decimals"])
        return up(up(max(quantity, number(source, "min_qty")), number(source, "multiple")), step)

    def last_day(self, source, release, arrives):
        item = self.items[source["item"]]
        life = item.get("shelf_life_days", 9000) - item.get("min_life_days", 0)
        return (release if source["kind"] == "transfer" else arrives) + DAY * life

    def in_force(self, sku):
        def preference(source):
            return source.get("priority", 1), -number(source, "share"), source["source"]

        sources = sorted(self.sources(sku), key=preference)
        valid = [s for s in sources if s.get("valid_from", date.min) <= self.today <= s.get("valid_to", NEVER)]
        usual = sorted(sources, key=lambda source: source.get("valid_to", NEVER), reverse=True)
        if not valid:
            return usual[0]
        active = [s for s in valid if s is valid[0] or ("share" in s and s["priority"] == valid[0]["priority"])]
        return max((s for s in usual if s in active), key=lambda source: source.get("lead_time_days", 0))

    def soonest(self, source, quantity=MICRO):
        return self.arrives(source, self.order_day(source, self.today), quantity)

    # What orders draw and give

    def open(self, order):
        sku, quantity = self.skus[order["item"], order["location"]], number(order, "quantity")
        fitting = (s for s in self.sources(sku) if s["source"] and KINDS[s["kind"]] == order["kind"])
        source = next(
            (s for s in fitting if s["kind"] != "transfer" or s["from_location"] == order["from_location"]), None
        )
        usual = sorted(
            self.sources(sku),
            key=lambda s: (s.get("valid_to", NEVER), -s.get("priority", 1), number(s, "share")),
            reverse=True,
        )[0]
        kind = {"production": "make", "purchase": "buy"}.get(order["kind"], "transfer")
        way = source or {
            name: value
            for name, value in usual.items()
            if name not in ("vendor", "from_location", "is_phantom", "max_qty")
        } | {"kind": kind}
        if not source:
            way |= {"from_location": order.get("from_location")} | (
                {"vendor": usual["vendor"]} if kind == "buy" and "vendor" in usual else {}
            )
        way = {name: value for name, value in way.items() if name != "max_qty"}
        at_once = kind == "make" and not self.lead(way, quantity)
        start = order.get("start") or (order["due"] if at_once else self.latest(way, order["due"], quantity))
        arrives = max(order["due"], self.today)
        if order.get("firm") and not order.get("started"):
            no_lane = kind == "transfer" and not source and usual["kind"] != "transfer"
            arrives = max(arrives, self.soonest(way | ({"lead_time_days": 0} if no_lane else {}), quantity))
        if not order.get("started"):
            self.take_parts(way, quantity, max(start, self.today), order.get("start"))
        self.give_outputs(way, quantity, arrives)
        unlimited = [
            {k: v for k, v in s.items() if k != "max_qty"} for s in (self.in_force(sku), source or self.in_force(sku))
        ]
        soonest, due = max(self.soonest(s, quantity) for s in unlimited), max(order["due"], self.today)
        counted = self.today if due <= soonest else max(due - DAY * self.settings["reschedule_days"], self.today)
        supply = Supply(quantity, counted, arrives, self.last_day(way, min(start, arrives), arrives), source=source)
        self.opened[order["item"], order["location"]].append((supply, due, due <= max(self.days[-1], soonest)))

    def take_parts(self, source, quantity, day, bill_day=None):
        on = bill_day or day
        if source["kind"] == "transfer":
            self.known[source["item"], source["from_location"]][day] += quantity
        for line in self.company["bom"] if source["kind"] in ("make", "subcontract") else ():
            is_valid = line.get("valid_from", on) <= on <= line.get("valid_to", on)
            if is_valid and (line["parent"], line.get("bill")) == (source["item"], source.get("bill")):
                unit, each = 3 if line.get("unit") else 1, number(line, "quantity") / number(line, "per", 1)
                drawn = quantity * each * (1 + number(line, "scrap")) / unit / number(source, "yield", 1)
                self.known[line["component"], source["location"]][day] += nearest(drawn, MICRO) + nearest(
                    number(line, "fixed_quantity") / unit, MICRO
                )

    def give_outputs(self, source, quantity, arrives, need=None):
        for row in self.company["outputs"] if source["kind"] == "make" else ():
            if row["parent"] == source["item"]:
                given = nearest(quantity * number(row, "quantity") / number(row, "per", 1), MICRO)
                last = self.last_day({"item": row["item"], "kind": "make"}, arrives, arrives)
                is_driven = need and self.driver((row["item"], source["location"]))
                self.outputs[row["item"], source["location"]].append(
                    Supply(
                        given, need if is_driven else arrives, arrives, max(last, need or last) if is_driven else last
                    )
                )

    # One SKU

    def stock(self, sku):
        """Its lots, and what is owed."""
        rows, min_life = self.rows("stock", sku), DAY * self.items[sku["item"]].get("min_life_days", 0)
        plain = sum(number(row, "quantity") for row in rows if "lot" not in row)
        lots = [Supply(max(plain, 0), self.today, self.today, NEVER)]
        for row in (row for row in rows if "lot" in row and (not row.get("blocked") or "blocked_until" in row)):
            free = max(row.get("blocked_until", self.today), self.today)
            lots.append(
                Supply(number(row, "quantity"), free, free, row["expires"] - min_life if "expires" in row else NEVER)
            )
        return sorted(lots, key=lambda lot: lot.last), max(-plain, 0)

    def requirements(self, sku):
        """By day, and as time-phased netting has them."""
        key, item, (lots, owed) = (sku["item"], sku["location"]), self.items[sku["item"]], self.stock(sku)
        fence = self.today + DAY * (sku["frozen_days"] if sku.get("policy") == "mps" else 0)
        forecast = self.forecast(sku, Fraction(1, 10 ** item["decimals"]))
        forecast = Counter({day: q for day, q in forecast.items() if fence <= day < self.ends.get(sku["item"], NEVER)})
        if sku["item"] in self.ends:
            forecast = Counter({day: quantity for day, quantity in forecast.items() if day <= self.days[-1]})
        perishes = "shelf_life_days" in item or any(lot.last < NEVER for lot in lots)
        weeks = forecast if perishes else self.by_week(sku, forecast, fence)
        by_day, by_week = (
            Counter({day: self.known[key][day] + some[day] for day in self.days}) for some in (forecast, weeks)
        )
        by_day[self.today] += owed
        by_week[self.today] += owed
        return by_day, by_week, forecast, fence

    def safety(self, sku):
        return 0 if self.ends.get(sku["item"]) == self.today else number(sku, "safety_stock")

    def policy(self, sku):
        key, policy = (sku["item"], sku["location"]), sku.get("policy", "mrp")
        drives = any(row["parent"] == key[0] and self.driver((row["item"], key[1])) for row in self.company["outputs"])
        is_netted = policy == "order_point" and (drives or self.ends.get(key[0]) == self.today)
        return "none" if self.driver(key) else "mrp" if is_netted else policy

    def find_spare(self, sku):
        lots = self.stock(sku)[0]
        left = levels(lots, self.requirements(sku)[0], self.days, lambda lot: lot.arrives)
        step = Fraction(1, 10 ** self.items[sku["item"]]["decimals"])
        kept = max(self.safety(sku), sku["order_point"] + step if self.policy(sku) == "order_point" else 0)
        unused = levels(
            [Supply(lot.quantity, lot.counted, lot.arrives, lot.last) for lot in lots],
            self.requirements(sku)[0],
            self.days,
            lambda lot: lot.arrives,
        )
        for n in reversed(range(len(lots))):
            lot = lots[n]
            expired = (
                min(lot.quantity, unused[1][lot.last + DAY])
                if self.today <= lot.last < self.days[-1] and lot.arrives <= lot.last
                else 0
            )
            unused[1][lot.last + DAY] -= expired
            spare = (left[2][n] + expired) * (lot.arrives <= min(lot.last, self.days[-1]))
            lot.quantity, kept = max(spare - kept, 0), max(kept - spare, 0)
        self.spare[sku["item"], sku["location"]] = lots

    def plan(self, sku):
        state = Netting(self, sku)
        if self.policy(sku) == "order_point":
            state.review()
        elif self.policy(sku) != "none":
            state.net()
        for row in (row for row in self.company["successors"] if row["item"] == sku["item"] and "successor" in row):
            for day in (day for day in self.days if day >= self.ends[sku["item"]]):
                stock = levels(
                    state.supplies, state.by_day, self.days, lambda s: s.counted if s.is_planned else s.arrives
                )[0][day]
                passed = min(max(-stock, 0), state.by_day[day] - self.stock(sku)[1] * (day == self.today))
                state.by_day[day] -= passed
                self.known[row["successor"], sku["location"]][day] += nearest(passed * number(row, "ratio"), MICRO)
