"""Judges a finite plan from the input tables and the exported orders alone, sharing no code with the planner."""

from collections import Counter, defaultdict
from datetime import date, timedelta
from fractions import Fraction

from domain.calendar import parse_workdays

ROUNDING = Fraction(1, 1000)


class FiniteChecker:
    def __init__(self, today, company, planned_orders):
        self.today, self.company = today, company
        self.horizon = today + timedelta(next(s["value"] for s in company["settings"] if s["name"] == "horizon_days"))
        self.workdays = {row["location"]: parse_workdays(row["workdays"]) for row in company["locations"]}
        self.phantoms = {row["item"] for row in company["items"] if row["phantom"]}
        self.lead_times = {(row["item"], row["location"]): row["lead_time_days"] for row in company["skus"]}
        self.orders = [self._dated(order) for order in planned_orders]

    def works(self, location, day):
        closed = any(row["date"] == day and row["location"] in (None, location) for row in self.company["holidays"])
        return self.workdays[location][day.weekday()] and not closed

    def after(self, location, day, working_days):
        while working_days or not self.works(location, day):
            working_days -= self.works(location, day)
            day += timedelta(1)
        return day

    def _dated(self, order):
        release, place = date.fromisoformat(order["release"]), order["location"]
        lead_time = self.lead_times.get((order["item"], place), 0)
        assert release >= self.today and self.works(order["from_location"] or place, release)
        promised = date.fromisoformat(order["due"]) + timedelta(int(order["days_late"]))
        if order["kind"] == "production":
            soonest, arrival = self.after(place, release, lead_time), promised
        else:
            soonest = arrival = self.after(place, release + timedelta(lead_time), 0)
        assert soonest <= promised
        return order | {"release": release, "arrival": arrival, "quantity": Fraction(order["quantity"])}

    def hours(self, code, day):
        resource = next(row for row in self.company["resources"] if row["resource"] == code)
        changes = [
            (row["start"], row["hours_per_day"])
            for row in self.company.get("resource_hours", ())
            if row["resource"] == code and row["start"] <= day <= row.get("end", row["start"])
        ]
        return self.works(resource["location"], day) * (max(changes)[1] if changes else resource["hours_per_day"])

    def overloads(self, operations=()):
        """Working each resource by earliest deadline finds a way to do all work in time if there is one.

        Only the member that does a pool's step is taken from the `operations`.
        """
        found, numbers, resources = [], Counter(), {row["resource"]: row for row in self.company["resources"]}
        chosen = {(row["item"], row["location"], row["number"], row["step"]): row["resource"] for row in operations}
        places = {row.get(code): row["location"] for row in resources.values() for code in ("resource", "pool")}
        work = defaultdict(list)
        for order in self.orders:
            item, place = order["item"], order["location"]
            for step in self.company["routings"]:
                if (order["kind"], item, place) == ("production", step["item"], places[code := step["resource"]]):
                    if code not in resources:
                        code = chosen[item, place, str(numbers[item, place]), str(step["step"])]
                        assert resources[code]["pool"] == step["resource"]
                    hours = Fraction(step["setup_hours"]) + Fraction(step["run_hours"]) * order["quantity"]
                    work[code].append(
                        (order["arrival"], self.after(place, order["release"], step["offset_days"]), hours)
                    )
            numbers[item, place] += 1
        for code, jobs in work.items():
            used = Counter()
            for deadline, day, hours in sorted(jobs):
                while hours > ROUNDING and day <= deadline:
                    done = min(hours, self.hours(code, day) - used[day])
                    used[day], hours, day = used[day] + done, hours - done, day + timedelta(1)
                if hours > ROUNDING:
                    found.append((code, deadline))
        return found

    def missing_parts(self):
        """Plays the plan through, taking each order's parts on the day it starts."""
        stock, moves = Counter(), defaultdict(list)
        for row in self.company["stock"]:
            stock[row["item"], row["location"]] += Fraction(row["quantity"])
        for order in self.company["supply_orders"]:
            moves[max(order["due"], self.today), 0].append(order | {"quantity": Fraction(order["quantity"])})
        for order in self.orders:
            moves[order["arrival"], 0].append(order)
            moves[order["release"], 1].append(order)
        found = []

        def take(item, location, quantity, day):
            if item in self.phantoms:
                own = min(max(stock[item, location], 0), quantity)
                stock[item, location] -= own
                return take_parts(item, location, quantity - own, day)
            stock[item, location] -= quantity
            if quantity and stock[item, location] < -ROUNDING:
                found.append((item, location, day))
            return None

        def take_parts(item, location, quantity, day):
            for line in self.company["bom"]:
                valid = line.get("valid_from", date.min) <= min(day, self.horizon) <= line.get("valid_to", date.max)
                if line["parent"] == item and valid:
                    each = Fraction(line["quantity"]) / line.get("per", 1) * (1 + Fraction(line.get("scrap", 0)))
                    take(line["component"], location, quantity * each / (3 if "unit" in line else 1), day)

        for (day, starts), orders in sorted(moves.items()):
            for order in orders:
                if not starts:
                    stock[order["item"], order["location"]] += order["quantity"]
                elif order["kind"] == "production":
                    take_parts(order["item"], order["location"], order["quantity"], day)
                elif order["kind"] == "transfer":
                    take(order["item"], order["from_location"], order["quantity"], day)
        return found
