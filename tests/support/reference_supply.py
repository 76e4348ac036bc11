"""The reference planner with sources, ties and shelf life. It works every projection out again from the start."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from graphlib import TopologicalSorter

from tests.support.reference_planner import DAY, MICRO, WEEK, Reference, nearest, number, up

NEVER = date(2100, 1, 1)
KINDS = {"make": "production", "transfer": "transfer", "buy": "purchase", "subcontract": "purchase"}


@dataclass(eq=False)
class Supply:
    quantity: Fraction
    counted: date
    """The day from which netting counts it."""
    arrives: date
    last: date
    is_planned: bool = False
    source: dict | None = None
    is_netted_apart: bool = False


def levels(supplies, required, days, start):
    """Stock at the end of each day, and what expires. Supplies count from their day named by `start`."""
    left, owed, found, expired = [supply.quantity for supply in supplies], 0, {}, Counter()
    coming, there, stock = defaultdict(list), [], 0
    for n, supply in enumerate(supplies):
        coming[max(start(supply), days[0])].append(n)
    for day in days:
        there = sorted([*there, *coming[day]], key=lambda n: supplies[n].last) if day in coming else there
        if required[day] or day in coming or (there and supplies[there[0]].last < day):
            owed += required[day]
            for n in there:
                if supplies[n].last < day:
                    expired[day], left[n] = expired[day] + left[n], 0
                if owed:
                    left[n], owed = max(left[n] - owed, 0), max(owed - left[n], 0)
            there = [n for n in there if left[n]]
            stock = sum(left[n] for n in there) - owed
        found[day] = stock
    return found, expired, left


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


class Netting:
    def __init__(self, world, sku):
        self.world, self.sku, self.key, self.today = world, sku, (sku["item"], sku["location"]), world.today
        self.by_day, self.by_week, self.forecast, self.fence = world.requirements(sku)
        self.sources, self.end = world.sources(sku), min(world.ends.get(sku["item"], NEVER), world.days[-1] + DAY)
        self.soonest, self.step = (
            world.soonest(world.in_force(sku)),
            Fraction(1, 10 ** world.items[sku["item"]]["decimals"]),
        )
        self.unfit = []
        self.unmovable = world.stock(sku)[0] + world.outputs[self.key]
        self.opened = [(supply, due) for supply, due, counts in world.opened[self.key] if counts]
        self.supplies, self.given, self.weeks = (
            self.unmovable + [supply for supply, _ in self.opened],
            Counter(),
            Counter(),
        )
        for supply, _, counts in world.opened[self.key]:
            if supply.source:
                self.given[supply.source["source"]] += supply.quantity
                self.weeks[supply.source["source"], monday(supply.arrives)] += supply.quantity * counts

    def room(self, source, day):
        if "weekly_limit" not in source:
            return math.inf
        free, pack = (
            source["weekly_limit"] - self.weeks[source["source"], monday(day)],
            max(number(source, "multiple"), self.step),
        )
        lot = free // pack * pack
        while lot >= max(number(source, "min_qty"), MICRO) and self.world.accepted(source, lot) > free:
            lot -= pack
        return self.world.accepted(source, lot) if lot >= max(number(source, "min_qty"), MICRO) else 0

    def best(self, quantity, due, need, ready, by=None, but=()):
        ranked = []
        for source in (source for source in self.sources if source not in [*but, *self.unfit]):
            offer = self.world.offer(source, self.world.accepted(source, quantity), due, ready)
            if not offer or self.world.last_day(source, *offer[:2]) < max(need, offer[1]):
                continue
            release, arrives, moved = offer
            if by and (moved or arrives > by or not self.room(source, max(due or arrives, arrives))):
                continue
            share = number(source, "share")
            validity = (0,) if not moved else (1, -release.toordinal()) if moved < 0 else (2, release.toordinal())
            rating = self.given[source["source"]] / share if share else 0
            ranked.append((validity, source.get("priority", 1), not share, rating, -share, source["source"], source))
        return min(ranked, key=lambda entry: entry[:-1])[-1] if ranked else None

    def order(self, source, quantity, aim, due, need, ready):
        """As much as there is room for. Returns that, and when it would arrive."""
        world, lot = self.world, self.world.accepted(source, quantity)
        arrives = world.offer(source, min(lot, source.get("weekly_limit", lot)), aim, ready)[1]
        delivered = max(aim or arrives, arrives)
        lot = min(lot, self.room(source, delivered))
        self.given[source["source"]] += lot
        self.weeks[source["source"], monday(delivered)] += lot
        most = number(source, "max_qty") or lot
        for part in [most] * int(lot // most) + [lot % most] * bool(lot % most) if lot else ():
            release, comes, _ = world.offer(source, part, aim, ready)
            comes = max(comes, delivered) if "weekly_limit" in source and (not due or delivered > due) else comes
            last = world.last_day(source, release, comes)
            self.supplies.append(Supply(part, need if due else comes, comes, last, is_planned=True))
            if release <= world.days[-1]:
                world.take_parts(source, part, release)
            world.give_outputs(source, part, comes, need)
            if not source.get("is_phantom"):
                world.orders.append(
                    (*self.key, source["source"], part, release, due or comes, max((comes - (due or comes)).days, 0))
                )
        return lot, arrives

    def place(self, source, quantity, least, due, need, ready):
        world, place = self.world, self.sku["location"]
        placed, arrives = self.order(source, quantity, due, due, need, ready)
        tried, wanted = [source], due or arrives
        while placed < least and (other := self.best(quantity - placed, due, need, ready, max(wanted, arrives), tried)):
            placed, tried = placed + self.order(other, quantity - placed, due, due, need, ready)[0], [*tried, other]
        day = wanted
        while placed < least and due:
            day = world.roll(place, monday(day) - DAY, -DAY)
            release, comes, _ = world.offer(source, min(quantity - placed, source["weekly_limit"]), day, ready)
            if day < self.fence or comes > day or world.last_day(source, release, comes) < need:
                break
            placed += self.order(source, quantity - placed, day, day, need, ready)[0]
        day = max(wanted, arrives)
        while placed < least:
            day = world.roll(place, monday(day) + 7 * DAY, DAY)
            if day > world.days[-1] or world.offer(source, quantity - placed, day, ready)[2] < 0:
                break
            placed += self.order(source, quantity - placed, day, due, need, ready)[0]
        return placed

    def step_in(self, preferred, until):
        world, others = self.world, [source for source in self.sources if source is not preferred]
        offers = [offer for source in others if (offer := world.offer(source, MICRO, None, self.today))]
        soonest = max(min((offer[1] for offer in offers), default=NEVER), self.fence)
        stock = levels(self.supplies, self.by_day, world.days, lambda s: s.counted if self.is_open(s) else s.arrives)[0]
        end = min(until, self.end)
        runs_out = next((day for day in world.days if soonest <= day < end and stock[day] < 0), None)
        if not runs_out:
            return 0
        end = min(end, world.last_day(preferred | {"kind": "buy"}, runs_out, runs_out) + DAY)
        while stock.get(runs_out - DAY, 0) < 0:
            runs_out -= DAY

        def deepest(start):
            return max((-stock[day] for day in world.days if max(start, soonest) <= day < end), default=0)

        due, arrives = self.due(runs_out), runs_out
        source = self.best(deepest(soonest), due, runs_out, self.today, max(runs_out, due), [preferred])
        if not source:
            offers = [
                (s, world.offer(s, world.accepted(s, deepest(soonest)), due, self.today))
                for s in others
                if s not in self.unfit
            ]
            arrives = min((o[1] for s, o in offers if o and not o[2] and self.room(s, max(due, o[1]))), default=NEVER)
            source = arrives < end and self.best(deepest(soonest), due, runs_out, self.today, arrives, [preferred])
        return (
            self.order(source, deepest(arrives), due, due, runs_out, self.today)[0]
            if source and deepest(arrives) > 0
            else 0
        )

    def is_open(self, supply):
        return any(supply is opened for opened, _ in self.opened)

    def due(self, wanted):
        if self.sources[0].get("is_phantom"):
            return wanted
        place = self.sku["location"]
        return max(self.world.roll(place, wanted, -DAY), self.world.roll(place, self.fence, DAY))

    def substitute(self, day, wanted):
        taken = 0
        for row in (row for row in self.world.company["substitutes"] if row["item"] == self.key[0]):
            ratio = number(row, "ratio", 1)
            lots = [lot for lot in self.world.spare[row["substitute"], self.key[1]] if lot.arrives <= day <= lot.last]
            spare = sum(lot.quantity for lot in lots)
            taken = wanted if wanted * ratio <= spare else spare / ratio // self.step * self.step
            drawn = taken * ratio
            self.world.substitutions[(*self.key, day)] += drawn
            for lot in lots:
                lot.quantity, drawn = lot.quantity - min(lot.quantity, drawn), drawn - min(lot.quantity, drawn)
        self.supplies.append(Supply(taken, day, day, NEVER, is_planned=True))
        return taken

    def net(self):
        world, sku = self.world, self.sku
        driven = [
            (Netting(world, world.skus[row["item"], self.key[1]]), number(row, "quantity"))
            for row in world.company["outputs"]
            if row["parent"] == self.key[0] and world.driver((row["item"], self.key[1]))
        ]
        for one in (self, *(output for output, _ in driven)):
            one.early = [supply for supply in one.unmovable if supply.arrives <= self.soonest]
            one.projected, one.safety = (None, None), world.safety(one.sku)
            one.netted, one.followed = [], len(world.outputs[one.key])

        def needs(start, end, first=None):
            """Of each day, if every earlier one is met by something that keeps."""
            added, found = {one: [] for one in (self, *(output for output, _ in driven))}, []
            for day in (day for day in world.days if start <= day < end):
                asked = [
                    (short := one.short(day, added[one])) and up(short / ratio, MICRO)
                    for one, ratio in [(self, 1), *driven]
                ]
                found.append(first if first is not None and day == start else max(asked))
                for one, ratio in [(self, 1), *driven] if found[-1] else ():
                    added[one].append(Supply(found[-1] * ratio, day, day, NEVER))
            return found

        mean, frozen = None, 0
        for day in (day for day in world.days if day < self.end):
            shortfall = needs(day, day + DAY)[0]
            frozen = max(frozen, shortfall)
            if day < self.fence or not (shortfall := frozen if day == self.fence else shortfall):
                continue
            if self.short(day) and self.substitute(day, self.short(day)):
                shortfall = needs(day, day + DAY)[0]
            is_driven = driven and shortfall > self.short(day)
            self.unfit = [source for source in self.sources if is_driven and source["kind"] != "make"]
            life = (world.last_day(sku | {"kind": "buy"}, day, day) - day).days
            dues = (self.due(day - DAY * back) for back in range(min(sku.get("safety_days", 0), life), -1, -1))
            due, source = next(
                ((due, s) for due in dues if (s := self.best(shortfall or 1, due, day, self.today))), (None, None)
            )
            fitted = shortfall
            for is_first in (True, False) if source else ():
                if shortfall <= 0:
                    break
                release, arrives, _ = world.offer(source, fitted, due, self.today)
                lasts = [world.last_day(source, release, arrives)] + [
                    world.last_day(one.sku | {"kind": "make"}, arrives, arrives) for one, _ in driven
                ]
                reach = min(min(lasts) + DAY, world.ends.get(sku["item"], NEVER))
                fitted = wanted = shortfall
                if sku.get("lot_rule", "lot_for_lot") != "lot_for_lot":
                    mean = mean or sum(needs(day, self.end, shortfall)) / len(world.days)
                    net = needs(day, max(min(reach, self.end), day + DAY), shortfall)
                    wanted = world.lot(sku | {"safety_stock": world.safety(sku)}, net, mean)
                    wanted = min(wanted, sum(net)) if reach <= world.days[-1] else wanted
                fitted = (
                    max(shortfall, min(wanted, number(sku, "bin_max") - world.safety(sku) + shortfall))
                    if "bin_max" in sku
                    else wanted
                )
                count = len(self.supplies)
                if is_first and len(self.sources) > 1:
                    source = self.best(fitted, due, day, self.today) or source
                    arrives = world.offer(source, world.accepted(source, fitted), due, self.today)[1]
                    shortfall -= (bridged := self.step_in(source, arrives) if arrives > due else 0)
                    self.count_from(day, count)
                    if bridged:
                        continue
                shortfall -= self.place(source, fitted, shortfall, due, day, self.today)
                self.count_from(day, count)
                break
            for one in (self, *(output for output, _ in driven)) if shortfall > 0 else ():
                one.netted.append(Supply(max(-one.level(day), 0), day, day, NEVER))

    def count_from(self, day, first):
        self.netted += [Supply(supply.quantity, day, day, max(supply.last, day)) for supply in self.supplies[first:]]
        for supply in self.supplies[first:]:
            supply.is_netted_apart = True

    def level(self, day, added=()):
        state = len(self.supplies), len(self.netted), len(self.world.outputs[self.key]), len(added), added and added[-1]
        if state != self.projected[0]:
            supplies = [supply for supply in self.supplies if not supply.is_netted_apart]
            supplies += [*self.netted, *self.world.outputs[self.key][self.followed :], *added]
            found = levels(
                supplies, self.by_week, self.world.days, lambda s: self.today if s in self.early else s.counted
            )
            self.projected = state, found[0]
        return self.projected[1][day]

    def short(self, day, added=()):
        return max(self.safety - self.level(day, added), 0)

    def review(self):
        world, sku, known = self.world, self.sku, self.world.known[self.key]
        usual = max(sku["order_level"] - sku["order_point"], MICRO)

        def next_review(ready):
            for day in (ready + DAY * later for later in range(7)):
                if source := self.best(usual, None, day, day):
                    return source, *world.offer(source, usual, None, day)[:2]
            return None, NEVER, NEVER

        source, day, arrives = next_review(self.today)
        if source and len(self.sources) > 1:
            self.step_in(source, arrives)
        while day <= world.days[-1] and arrives < world.ends.get(sku["item"], NEVER):
            following, _, later = next_review(day + DAY)
            point, level = (
                number(sku, name) + self.closure(source, day, later) * bool(following)
                for name in ("order_point", "order_level")
            )
            reach = arrives + DAY * world.settings["reschedule_days"]
            position = sum(supply.quantity for supply, due in self.opened if due <= reach) - world.stock(sku)[1]
            position += sum(s.quantity for s in self.unmovable if s.arrives <= min(arrives, world.days[-1]))
            position += sum(supply.quantity for supply in self.supplies if supply.is_planned)
            position -= sum(q for d, q in known.items() if d <= day) + sum(
                q for d, q in self.forecast.items() if d < day
            )
            real = [supply for supply in self.supplies if not (supply.is_planned and supply.arrives >= arrives)]
            expired = levels(real, self.by_day, world.days, lambda supply: supply.arrives)[1]
            position -= sum(quantity for d, quantity in expired.items() if d < max(later, arrives))
            if (last := world.last_day(source, day, arrives)) <= world.days[-1] and self.gross(world.days[-1]):
                used = sum(known[d] * (d > day) + self.forecast[d] for d in world.days if day <= d <= last)
                level = min(level, max(used, point + self.step))
            ahead = sum(q for d, q in known.items() if day < d < later and d <= world.days[-1])
            if position <= point or position < ahead:
                position += self.substitute(day, max(level if position <= point else 0, ahead) - position)
            least, multiple, buy = (
                number(source, "min_qty"),
                number(source, "multiple"),
                level - position if position <= point else 0,
            )
            if buy:
                buy = max(nearest(buy, multiple), up(least, multiple), multiple) if multiple else max(buy, least)
            if (ahead or buy) and position + buy < ahead:
                buy = up(max(ahead - position, least), multiple)
            if buy and self.end <= world.days[-1]:
                left = (
                    sum(known[d] * (d > day) + self.forecast[d] for d in world.days if day <= d < self.end) - position
                )
                buy = min(up(buy, self.step), world.accepted(source, left)) if left > 0 else 0
            if buy:
                self.place(source, up(buy, self.step), up(buy, self.step), None, day, day)
            source, day, arrives = next_review(day + DAY)

    def gross(self, end):
        """The forecast before that day, spread over all days; for an item that ends, what is left of it."""
        if self.sku["item"] in self.world.ends:
            return sum(quantity for day, quantity in self.forecast.items() if day < end)
        months = {row["month"]: number(row, "quantity") for row in self.world.rows("forecasts", self.sku)}
        lengths = {month: ((month + 31 * DAY).replace(day=1) - month).days for month in months}
        firsts = [day.replace(day=1) for day in self.world.days if day < end]
        return sum(months[month] / lengths[month] for month in firsts if month in months)

    def closure(self, source, day, later):
        world = self.world
        if not any(vendor == source.get("vendor") for vendor, _ in world.closed):
            return 0
        usual = world.order_day(source, day + DAY, closures=False) + DAY * world.lead(source, MICRO)
        usual = world.roll(source["location"], usual, DAY)
        return up(max(self.gross(min(later, world.days[-1])) - self.gross(min(usual, world.days[-1])), 0), self.step)


def monday(day):
    return day - DAY * day.weekday()
