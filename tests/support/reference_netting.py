"""The orders of one SKU, for the reference planner with sources, ties and shelf life."""

import math
from collections import Counter
from fractions import Fraction

from tests.support.reference_planner import DAY, MICRO, nearest, number, up
from tests.support.reference_stock import NEVER, Supply, levels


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
        furthest, overtakes = arrives, len(self.sources) > 1 or "weekly_limit" in self.sources[0]
        if source and len(self.sources) > 1:
            self.step_in(source, arrives)
        while day <= world.days[-1] and arrives < world.ends.get(sku["item"], NEVER):
            following, _, later = next_review(day + DAY)
            point, level = (
                number(sku, name) + self.closure(source, day, later) * bool(following)
                for name in ("order_point", "order_level")
            )
            furthest = max(furthest, arrives)  # what a slower source has counted on stays counted
            reach = furthest + DAY * world.settings["reschedule_days"]
            position = sum(supply.quantity for supply, due in self.opened if due <= reach) - world.stock(sku)[1]
            position += sum(s.quantity for s in self.unmovable if s.arrives <= min(furthest, world.days[-1]))
            position += sum(supply.quantity for supply in self.supplies if supply.is_planned)
            position -= sum(q for d, q in known.items() if d <= day) + sum(
                q for d, q in self.forecast.items() if d < day
            )
            real = [
                supply for supply in self.supplies if overtakes or not (supply.is_planned and supply.arrives >= arrives)
            ]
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
