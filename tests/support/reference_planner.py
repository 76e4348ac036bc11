"""The planning rules once more, in plain Python with fractions, a day and an order at a time."""

import math
from collections import Counter, defaultdict
from datetime import date, timedelta
from fractions import Fraction
from functools import cache
from graphlib import TopologicalSorter
from itertools import pairwise

DAY, MICRO = timedelta(1), Fraction(1, 10**6)
WEEK = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]


def number(row, name, default=0):
    return Fraction(str(row.get(name, default)))


def up(quantity, multiple):
    return math.ceil(quantity / multiple) * multiple if multiple else quantity


def nearest(quantity, multiple):
    return math.floor(quantity / multiple + Fraction(1, 2)) * multiple


class Reference:
    """Gives `orders` (item, location, quantity, release, due, days late) and `exceptions`."""

    def __init__(self, today, company):
        self.read(today, company)
        for order in self.company["supply_orders"]:
            if not order.get("started"):
                sku = self.skus[order["item"], order["location"]] | {"from_location": order.get("from_location")}
                start = order.get("start") or self.release(sku, order["kind"], order["due"])
                self.draw(sku, order["kind"], number(order, "quantity"), max(start, today), order.get("start"))
        below = {key: self.children(sku) for key, sku in self.skus.items()}
        for key in reversed(list(TopologicalSorter(below).static_order())):
            self.plan(self.skus[key])

    def read(self, today, company):
        self.today, limit = today, next((s["value"] for s in company["settings"] if s["name"] == "stale_days"), 90)
        stale = [o for o in company["supply_orders"] if not o.get("started") and (today - o["due"]).days > limit]
        self.company = company = company | {"supply_orders": [o for o in company["supply_orders"] if o not in stale]}
        self.settings = {row["name"]: row["value"] for row in company["settings"]}
        self.days = [today + DAY * offset for offset in range(self.settings["horizon_days"] + 1)]
        self.items = {row["item"]: row for row in company["items"]}
        self.weeks = {
            row["location"]: [WEEK.index(d) for d in row["workdays"].split("-")] for row in company["locations"]
        }
        self.holidays = {(row["location"], row["date"]) for row in company["holidays"]}
        self.skus = {(item, place): {"item": item, "location": place} for item in self.items for place in self.weeks}
        self.skus |= {(row["item"], row["location"]): row for row in company["skus"]}
        self.known, self.orders, self.exceptions = defaultdict(Counter), [], []
        self.exceptions += [("overdue", o["item"], o["location"], o["order"], o["due"], None) for o in stale]

        for sale in company["sales_orders"]:
            self.known[sale["item"], sale["location"]][max(sale["due"], today)] += number(sale, "quantity")

    def kind(self, sku):
        if sku.get("from_location"):
            return "transfer"
        return "production" if any(line["parent"] == sku["item"] for line in self.company["bom"]) else "purchase"

    def children(self, sku):
        if self.kind(sku) == "transfer":
            return [(sku["item"], sku["from_location"])]
        return [(line["component"], sku["location"]) for line in self.company["bom"] if line["parent"] == sku["item"]]

    def rows(self, table, sku):
        return [row for row in self.company[table] if (row["item"], row["location"]) == (sku["item"], sku["location"])]

    def works(self, place, day):
        first, last = self.weeks[place]
        return first <= day.weekday() <= last and not {(place, day), (None, day)} & self.holidays

    def roll(self, place, day, step):
        return day if self.works(place, day) else self.roll(place, day + step, step)

    def walk(self, place, day, count, step):
        for _ in range(count):
            day = self.roll(place, day + step, step)
        return day

    def arrival(self, sku, release):
        if self.kind(sku) == "production":
            return self.walk(sku["location"], release, sku.get("lead_time_days", 0), DAY)
        return self.roll(sku["location"], release + DAY * sku.get("lead_time_days", 0), DAY)

    def release(self, sku, kind, due):
        if kind == "production":
            return self.walk(sku["location"], due, sku.get("lead_time_days", 0), -DAY)
        return self.roll(sku.get("from_location") or sku["location"], due - DAY * sku.get("lead_time_days", 0), -DAY)

    def draw(self, sku, kind, quantity, day, bill_day=None):
        on = bill_day or day
        if kind == "transfer":
            self.known[sku["item"], sku["from_location"]][day] += quantity
        for line in self.company["bom"] if kind == "production" else ():
            if line["parent"] == sku["item"] and line.get("valid_from", on) <= on <= line.get("valid_to", on):
                each = number(line, "quantity") / number(line, "per", 1) * (1 + number(line, "scrap"))
                drawn = quantity * each / (3 if line.get("unit") else 1)
                self.known[line["component"], sku["location"]][day] += nearest(drawn, MICRO)

    def forecast(self, sku, step):
        whole = Counter({row["month"]: number(row, "quantity") for row in self.rows("forecasts", sku)})
        months = sorted({(self.today.replace(day=1) + DAY * 31 * n).replace(day=1) for n in range(9)})
        left, ordered = whole.copy(), Counter()
        for row in self.rows("history", sku):
            left[row["date"].replace(day=1)] -= number(row, "quantity")
        for sale in self.rows("sales_orders", sku):
            if sale.get("kind") != "other" and sale["due"] <= self.days[-1]:
                ordered[sale["due"].replace(day=1)] += number(sale, "quantity")
        reach = range(1, self.settings["consume_months"] + 1)
        for offsets in ([0], [-n for n in reach] + list(reach)):
            for place, month in enumerate(months):
                for other in (months[place + n] for n in offsets if 0 <= place + n < len(months)):
                    taken = min(ordered[month], max(left[other], 0))
                    left[other], ordered[month] = left[other] - taken, ordered[month] - taken
        dated, total = Counter(), 0
        for month in months if whole else ():
            worked = [d for d in (month + DAY * n for n in range(31)) if d.month == month.month]
            worked = [day for day in worked if self.works(sku["location"], day)]
            remaining = [day for day in worked if day >= self.today]
            amount = min(max(left[month], 0), whole[month] * Fraction(len(remaining), len(worked)))
            for day in remaining:
                dated[day] += nearest(total + Fraction(amount, len(remaining)), step) - nearest(total, step)
                total += Fraction(amount, len(remaining))
        return dated

    def weekly_forecast(self, sku, step, parts):
        """From the statistical forecast of each part week, given by its first day."""
        monday, starts = self.today - DAY * self.today.weekday(), sorted(parts)
        left = {start: parts[start] for start in starts if start >= max(monday, self.today.replace(day=1))}
        beyond = Counter()

        def take(start, quantity):
            taken = min(left[start], quantity)
            left[start] -= taken
            return quantity - taken

        def part_of(day):
            return max((start for start in left if start <= day), default=None)

        for row in self.rows("history", sku):
            if start := part_of(row["date"]):
                take(start, number(row, "quantity"))
        for sale in self.rows("sales_orders", sku):
            if sale.get("kind") != "other" and sale["due"] <= self.days[-1] and (start := part_of(sale["due"])):
                beyond[12 * start.year + start.month] += take(start, number(sale, "quantity"))
        reach = range(1, self.settings["consume_months"] + 1)
        for offsets in ([0], [-n for n in reach] + list(reach)):
            for month in sorted(beyond):
                for start in (start for n in offsets for start in left if 12 * start.year + start.month == month + n):
                    beyond[month] = take(start, beyond[month])
        dated, total = Counter(), 0
        for start, end in pairwise(left):
            worked = [
                start + DAY * n for n in range((end - start).days) if self.works(sku["location"], start + DAY * n)
            ]
            remaining = [day for day in worked if day >= self.today]
            for day in remaining:
                amount = min(left[start] / len(remaining), parts[start] / len(worked))
                dated[day], total = nearest(total + amount, step) - nearest(total, step), total + amount
        return dated

    def by_week(self, sku, forecast, fence):
        weeks = Counter()
        for day, quantity in forecast.items():
            week = (day - DAY * back for back in range(day.weekday() + 1))
            week = [d for d in week if d >= fence and d.month == day.month and self.works(sku["location"], d)]
            weeks[min(week)] += quantity
        return weeks

    def plan(self, sku):
        key, phantom = (sku["item"], sku["location"]), self.items[sku["item"]]["phantom"]
        step, policy = Fraction(1, 10 ** self.items[sku["item"]]["decimals"]), sku.get("policy", "mrp")
        first = self.roll(sku.get("from_location") or sku["location"], self.today, DAY)
        fence = self.today + DAY * (sku["frozen_days"] if policy == "mps" else 0)
        forecast = Counter({day: quantity for day, quantity in self.forecast(sku, step).items() if day >= fence})
        required = {day: self.known[key][day] + forecast[day] for day in self.days}
        stock = sum(number(row, "quantity") for row in self.rows("stock", sku))
        supply = [
            o for o in self.rows("supply_orders", sku) if o["due"] <= max(self.days[-1], self.arrival(sku, first))
        ]
        supply.sort(key=lambda order: (max(order["due"], self.today), order["order"]))
        planned = []
        if policy == "order_point":
            planned = self.order_point(sku, stock, supply, forecast, step)
        elif policy != "none":
            weeks = self.by_week(sku, forecast, fence)
            ordered_for = {day: self.known[key][day] + weeks[day] for day in self.days}
            planned = self.time_phased(sku, stock, supply, ordered_for, first, fence, step)
        for quantity, release, due, _ in planned:
            most = number(sku, "max_qty") or quantity
            for part in [most] * int(quantity // most) + [quantity % most] * bool(quantity % most):
                self.draw(sku, self.kind(sku), part, release)
                if not phantom:
                    self.orders.append((*key, part, release, due, max((self.arrival(sku, release) - due).days, 0)))
        self.review(sku, stock, supply, required, planned, phantom)

    def time_phased(self, sku, stock, supply, required, first, fence, step):
        counted, window = Counter(), DAY * self.settings["reschedule_days"]
        for order in supply:
            at_once = order["due"] <= self.arrival(sku, first)
            counted[self.today if at_once else max(order["due"] - window, self.today)] += number(order, "quantity")
        net, safety = [], number(sku, "safety_stock")
        for day in self.days:
            stock += counted[day] - required[day]
            net.append(max(safety - stock, 0))
            stock += net[-1]
        frozen = (fence - self.today).days
        net[: frozen + 1] = [0] * frozen + [sum(net[: frozen + 1])]
        planned, mean = [], sum(net) / len(net)
        for offset, day in enumerate(self.days):
            if net[offset] and self.items[sku["item"]]["phantom"]:
                planned.append((net[offset], day, day, day))
            elif net[offset]:
                lot = self.lot(sku, net[offset:], mean)
                if "bin_max" in sku:
                    lot = max(net[offset], min(lot, number(sku, "bin_max") - (safety - net[offset])))
                quantity = spare = up(up(max(lot, number(sku, "min_qty")), number(sku, "multiple")), step)
                for later in range(offset, len(net)):
                    net[later], spare = max(net[later] - spare, 0), max(spare - net[later], 0)
                due = self.roll(sku["location"], day - DAY * sku.get("safety_days", 0), -DAY)
                due = max(due, self.roll(sku["location"], fence, DAY))
                planned.append((quantity, max(self.release(sku, self.kind(sku), due), first), due, day))
        return planned

    def lot(self, sku, net, mean):
        rule, setup = sku.get("lot_rule", "lot_for_lot"), number(sku, "order_cost")
        holding = number(self.items[sku["item"]], "unit_cost") * Fraction(24, 100) / 365
        needs = [day for day, quantity in enumerate(net) if quantity]

        def held(start, end):
            return holding * sum((day - start) * net[day] for day in needs if start <= day < end)

        @cache
        def cheapest(start):
            ends = [day for day in needs if day > start] + [len(net)]
            return min((setup + held(start, end) + (cheapest(end)[0] if end < len(net) else 0), end) for end in ends)

        def average(end):
            return (setup + held(0, end)) / (end if rule == "silver_meal" else sum(net[:end]))

        if rule == "fixed":
            return up(net[0], number(sku, "lot_size"))
        if rule == "order_up_to":
            return max(net[0], number(sku, "lot_size") - (number(sku, "safety_stock") - net[0]))
        if rule == "eoq":
            return min(up(net[0], max(1, nearest(Fraction(math.sqrt(2 * setup * mean / holding)), 1))), sum(net))
        end = {
            "lot_for_lot": lambda: 1,
            "period": lambda: sku["lot_days"],
            "wagner_whitin": lambda: cheapest(0)[1],
            "part_period_balancing": lambda: min([*needs[1:], len(net)], key=lambda e: (abs(held(0, e) - setup), -e)),
        }.get(rule, lambda: next((end for end in needs[1:] if average(end + 1) > average(end)), len(net)))()
        return sum(net[:end])

    def order_point(self, sku, stock, supply, forecast, step):
        known, origin = self.known[sku["item"], sku["location"]], sku.get("from_location") or sku["location"]
        least, multiple, planned = number(sku, "min_qty"), number(sku, "multiple"), []
        for day in (day for day in self.days if self.works(origin, day)):
            arrival, later = self.arrival(sku, day), self.arrival(sku, self.roll(origin, day + DAY, DAY))
            reach = arrival + DAY * self.settings["reschedule_days"]
            position = stock + sum(number(o, "quantity") for o in supply if o["due"] <= reach)
            position += sum(order[0] for order in planned) - sum(q for d, q in known.items() if d <= day)
            position -= sum(q for d, q in forecast.items() if d < day)
            if self.settings.get("backorder_share") == 0:
                coming = [(number(o, "quantity"), max(o["due"], self.today)) for o in supply]
                coming += [(order[0], order[2]) for order in planned]
                before, by_arrival = (self.lost(stock, coming, known, forecast, until) for until in (day, arrival))
                beyond_point = sum(forecast[d] for d in self.days if day <= d < arrival) - sku["order_point"]
                position += max(by_arrival - max(beyond_point, 0), before)
            buy = sku["order_level"] - position if position <= sku["order_point"] else 0
            if buy:
                buy = max(nearest(buy, multiple), up(least, multiple), multiple) if multiple else max(buy, least)
            ahead = sum(q for d, q in known.items() if day < d < later and d <= self.days[-1])
            if (ahead or buy) and position + buy < ahead:
                buy = up(max(ahead - position, least), multiple)
            if buy:
                planned.append((up(buy, step), day, arrival, arrival))
        return planned

    def real_arrival(self, sku, order):
        soonest = self.today
        if order.get("firm") and not order.get("started"):
            origin, days = order.get("from_location"), sku.get("lead_time_days", 0)
            days *= not origin or bool(sku.get("from_location") and not self.items[sku["item"]]["phantom"])
            first = self.roll(origin or sku["location"], self.today, DAY)
            made = order["kind"] == "production"
            soonest = (
                self.walk(sku["location"], first, days, DAY)
                if made
                else self.roll(sku["location"], first + DAY * days, DAY)
            )
        return max(order["due"], soonest)

    def beyond(self, sku, due, step):
        """The sales after the horizon, and the forecast from there up to a year after the order is due."""
        sold = sum(number(sale, "quantity") for sale in self.rows("sales_orders", sku) if sale["due"] > self.days[-1])
        forecast = 0
        for row in self.rows("forecasts", sku):
            month = [day for day in (row["month"] + DAY * n for n in range(31)) if day.month == row["month"].month]
            share = Fraction(sum(self.days[-1] < day <= due + 365 * DAY for day in month), len(month))
            forecast += number(row, "quantity") * share
        return sold + nearest(forecast, step)

    def lost(self, shelf, coming, known, forecast, until):
        lost = 0
        for day in (day for day in self.days if day < until):
            shelf += sum(quantity for quantity, at in coming if at == day) - known[day]
            served = min(forecast[day], max(shelf, 0))
            shelf, lost = shelf - served, lost + forecast[day] - served
        return lost

    def review(self, sku, stock, supply, required, planned, phantom):
        key, reorders = (sku["item"], sku["location"]), sku.get("policy") == "order_point"
        step, any_dip = (
            Fraction(1, 10 ** self.items[key[0]]["decimals"]),
            self.settings.get("alert_below") == "safety_stock",
        )

        def projected(opening, receipts):
            days = {}
            for day in self.days:
                days[day] = opening = opening + sum(q for q, at in receipts if at == day) - required[day]
            return days

        def first_below(level, days, start=self.today, end=date.max):
            return next((day for day in days if days[day] < level and start <= day < end), None)

        def tell(code, raised, order, day, quantity=None):
            self.exceptions += [(code, *key, order, day, quantity)] if raised else []

        arriving = [
            (quantity, release if phantom else self.arrival(sku, release)) for quantity, release, _, _ in planned
        ]
        real = projected(stock, arriving + [(number(o, "quantity"), self.real_arrival(sku, o)) for o in supply])
        tell("shortage", short := first_below(0, real), "", short)
        for _, _, _, release, due, late in (order for order in self.orders if order[:2] == key):
            tell("late", late and (any_dip or first_below(0, real, due, self.arrival(sku, release))), "", due)

        before, level = stock, 0 if reorders else number(sku, "safety_stock")
        for order in supply:
            name, quantity, due = order["order"], number(order, "quantity"), max(order["due"], self.today)
            as_needed = projected(before, [(amount, need) for amount, _, _, need in planned])
            needed = first_below(level, as_needed)
            needed = needed and max(needed - DAY * sku.get("safety_days", 0), self.today)
            wanted = needed if any_dip else needed and first_below(0, projected(before, arriving), needed, due)
            arrives, free = self.real_arrival(sku, order), not order.get("started")
            tell("overdue", order["due"] < self.today, name, order["due"])
            tell("late", arrives > due and (any_dip or first_below(0, real, due, arrives)), name, due)
            tell("expedite", (free or order["kind"] != "transfer") and wanted and wanted < due, name, wanted)
            tell(
                "defer",
                free and not reorders and needed and (needed - due).days > self.settings["defer_days"],
                name,
                needed,
            )

            left = before - sum(required.values()) if reorders else as_needed[self.days[-1]]
            last = left - self.beyond(sku, due, step)
            tell(
                "cancel",
                free and (last > sku["order_point"] if reorders else not needed and last >= level),
                name,
                order["due"],
            )
            if free and (left <= sku["order_point"] if reorders else needed):
                deepest = sku["order_level"] - last if reorders else level - min(last, *as_needed.values())
                lot = up(deepest, number(sku, "lot_size") * (sku.get("lot_rule") == "fixed" and not reorders))
                enough = up(up(max(lot, number(sku, "min_qty"), MICRO), number(sku, "multiple")), step)
                tell("reduce", enough <= quantity / 2, name, order["due"], quantity - enough)
            before += quantity
