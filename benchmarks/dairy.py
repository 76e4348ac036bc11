"""The dairy of the demo follows Plenish's advice for half a year, once with its shelf lives and once without them.

    python -m benchmarks.dairy [--days 182] [--seeds 1 2 3]

The simulated dairy keeps its own lots. It sells and uses the oldest that are still good, throws away the rest, and
loses the sales that it cannot serve. The exit status is 1 if Plenish books an expired piece out, or its books differ.
"""

import argparse
import itertools
import sys
import tempfile
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np

from plenish import Planner
from plenish.demo.dairy import dairy_tables, sales_on
from tests.year.simulation import DailyPlanner
from workers.actions.events import post_events

FIRST_DAY = date(2027, 3, 1)
Sku = tuple[str, str]


@dataclass
class Batch:
    quantity: Decimal
    expires: date
    lot: str | None
    free_from: date = date.min


@dataclass
class Outcome:
    asked: Counter[str] = field(default_factory=Counter)
    sold: Counter[str] = field(default_factory=Counter)
    wasted: Counter[str] = field(default_factory=Counter)
    """At cost, by item."""
    sales_at_cost: float = 0
    findings: list[str] = field(default_factory=list)

    @property
    def fill(self) -> float:
        return self.sold.total() / self.asked.total()


class Dairy:
    """What really happens. It tells Plenish of lots and dates only if Plenish is to know of shelf lives."""

    def __init__(self, tables: dict[str, Any], knows: bool) -> None:
        self.knows, self.outcome, self.events = knows, Outcome(), list[dict[str, Any]]()
        self.items = {row["item"]: row for row in tables["items"].to_dict("records")}
        self.bom, self.outputs = (tables[name].replace("", "1").to_dict("records") for name in ("bom", "outputs"))
        self.stand_ins = {"BOTTLE": "BOTTLE-PET", "YOGURT-150": "YOGURT-180"}
        self.stock: dict[Sku, list[Batch]] = defaultdict(list)
        self.waiting: list[dict[str, Any]] = []
        self.under_way: list[tuple[date, dict[str, Any], list[Batch]]] = []
        self._numbers = itertools.count()
        for row in tables["stock"].to_dict("records"):
            free_from = row["blocked_until"] or (date.max if row["blocked"] else date.min)
            batch = Batch(Decimal(row["quantity"]), row["expires"] or date.max, row["lot"] or None, free_from)
            self.stock[row["item"], row["location"]].append(batch)

    def throw_away(self, day: date) -> None:
        """A day after they have expired, so that Plenish must plan and ship around them."""
        for (item, location), batches in self.stock.items():
            for batch in [batch for batch in batches if self._last_day(item, batch) < day - timedelta(self.knows)]:
                batches.remove(batch)
                self.outcome.wasted[item] += float(batch.quantity) * float(self.items[item]["unit_cost"])
                self._tell(
                    "adjustment", item=item, location=location, quantity=-batch.quantity, **self._named(batch, False)
                )

    def receive(self, day: date) -> None:
        for arrival, line, batches in [each for each in self.under_way if each[0] <= day]:
            self.under_way.remove((arrival, line, batches))
            item, location = line["item"], line["location"]
            for batch in batches or [self._new(item, line["quantity"], day, f"{line['order']}/{line['line']}")]:
                self.stock[item, location].append(batch)
                self._tell(
                    "receipt", order=line["order"], line=line["line"], quantity=batch.quantity, **self._named(batch)
                )
                for row in self.outputs if line["kind"] == "production" else ():
                    if row["parent"] == item:
                        quantity = batch.quantity * Decimal(row["quantity"]) / Decimal(row["per"])
                        self.stock[row["item"], location].append(self._new(row["item"], quantity, day, batch.lot))

    def start(self, day: date) -> None:
        """An order that lacks something is cut to what there is for it, and cancelled if that is nothing."""
        for line in self.waiting:
            key, parts = {"order": line["order"], "line": line["line"]}, self._parts(line)
            most = min((self._usable(sku, day, stand_in=True) / each for sku, each in parts.items()), default=None)
            if most is not None and most < line["quantity"]:
                line["quantity"] = Decimal(int(most) // 10 * 10 if line["kind"] == "production" else int(most))
                self._tell("supply", **key, quantity=line["quantity"])
            if line["quantity"]:
                taken = [
                    batch for sku, each in parts.items() for batch in self._take(sku, each * line["quantity"], day)
                ]
                self.under_way.append((day + line["takes"], line, taken if line["kind"] == "transfer" else []))
                if parts:
                    self._tell("start", **key)
        self.waiting.clear()

    def sell(self, day: date, asked: dict[Sku, int]) -> None:
        """Customers take the old yogurt while there is any."""
        for (item, location), wanted in asked.items():
            self.outcome.asked[item] += wanted
            for sold_item in filter(None, (item, self.stand_ins.get(item))):
                if quantity := int(min(wanted, self._usable((sold_item, location), day))):
                    self._take((sold_item, location), Decimal(quantity), day)
                    self._tell("shipment", item=sold_item, location=location, quantity=quantity)
                    self.outcome.sold[item] += quantity
                    self.outcome.sales_at_cost += quantity * float(self.items[sold_item]["unit_cost"])
                    wanted -= quantity

    def news(self) -> list[dict[str, Any]]:
        events, self.events = self.events, []
        return events

    def _parts(self, line: dict[str, Any]) -> dict[Sku, Decimal]:
        if line["kind"] == "transfer":
            return {(line["item"], line["from_location"]): Decimal(1)}
        rows = (row for row in self.bom if row["parent"] == line["item"] and line["kind"] == "production")
        return {(row["component"], line["location"]): Decimal(row["quantity"]) / Decimal(row["per"]) for row in rows}

    def _good(self, sku: Sku, day: date) -> list[Batch]:
        good = (batch for batch in self.stock[sku] if batch.free_from <= day <= self._last_day(sku[0], batch))
        return sorted(good, key=lambda batch: (batch.expires, batch.lot or ""))

    def _usable(self, sku: Sku, day: date, *, stand_in: bool = False) -> Decimal:
        others = self._good(("BOTTLE-PET", sku[1]), day) if stand_in and sku[0] == "BOTTLE" else []
        return sum((batch.quantity for batch in (*self._good(sku, day), *others)), Decimal(0))

    def _take(self, sku: Sku, quantity: Decimal, day: date) -> list[Batch]:
        taken = []
        for source in (sku, (self.stand_ins.get(sku[0], ""), sku[1])):
            for batch in self._good(source, day):
                if amount := min(quantity, batch.quantity):
                    batch.quantity, quantity = batch.quantity - amount, quantity - amount
                    taken.append(Batch(amount, batch.expires, batch.lot))
            self.stock[source] = [batch for batch in self.stock[source] if batch.quantity]
        return taken

    def _new(self, item: str, quantity: Decimal, day: date, lot: str | None) -> Batch:
        life = self.items[item]["shelf_life_days"]
        return Batch(quantity, day + timedelta(int(life)), lot) if life else Batch(quantity, date.max, None)

    def _last_day(self, item: str, batch: Batch) -> date:
        return batch.expires - timedelta(int(self.items[item]["min_life_days"] or 0))

    def _named(self, batch: Batch, is_receipt: bool = True) -> dict[str, Any]:
        return {"lot": batch.lot} if self.knows or (batch.free_from == date.max and not is_receipt) else {}

    def _tell(self, kind: str, **fields: Any) -> None:
        self.events.append({"id": f"e{next(self._numbers)}", "type": kind, **fields})


def simulate(database: Path, days: int, seed: int, *, knows_shelf_lives: bool) -> Outcome:
    tables, random = dairy_tables(FIRST_DAY), np.random.default_rng(seed)
    dairy = Dairy(tables, knows_shelf_lives)
    if not knows_shelf_lives:
        tables["items"] = tables["items"].drop(columns=["shelf_life_days", "min_life_days"])
        tables["stock"] = tables["stock"].drop(columns="expires")
    with DailyPlanner(database) as planner:
        planner.today = FIRST_DAY
        planner.plan(tables)
        for day in (FIRST_DAY + timedelta(number) for number in range(days)):
            planner.today = day
            dairy.throw_away(day)
            dairy.receive(day)
            planner.post(dairy.news()).require_applied()
            planner.transfer()
            for line in planner.release().lines.to_dict("records"):
                takes = timedelta(max((line["due"] - line["release"]).days, 1))
                dairy.waiting.append(line | {"quantity": Decimal(str(line["quantity"])), "takes": takes})
            dairy.start(day)
            dairy.sell(day, sales_on(day, FIRST_DAY, random))
            post_events(planner._database, dairy.news(), day).require_applied()  # the morning's plan takes them in
        dairy.outcome.findings += [*planner.check().findings, *_differences(planner, dairy)]
    return dairy.outcome


def _differences(planner: Planner, dairy: Dairy) -> list[str]:
    """Sales and starts name no lot, so Plenish chose each one by itself."""
    real = Counter[tuple[str, ...]]()
    for sku, batches in dairy.stock.items():
        for batch in batches:
            real[sku] += batch.quantity
            real[*sku, batch.lot] += batch.quantity * dairy.knows * bool(batch.lot)
    booked = Counter(
        {(row["item"], row["location"]): Decimal(str(row["quantity"])) for row in planner.records("stock")}
    )
    for row in planner.records("lots") if dairy.knows else ():
        booked[row["item"], row["location"], row["lot"]] += Decimal(str(row["quantity"])) * bool(row["lot"])
    findings = [
        f"{key}: {booked[key]} booked, {real[key]} there" for key in {*real, *booked} if booked[key] != real[key]
    ]
    for row in planner.records("ledger") if dairy.knows else ():
        item = dairy.items[row["item"]]
        if row["kind"] in ("shipment", "issue", "transfer") and item["shelf_life_days"]:
            left = date.fromisoformat(row["expires"] or "0001-01-01") - date.fromisoformat(row["date"])
            if left.days < int(item["min_life_days"] or 0):
                findings.append(f"entry {row['entry']} took {row['item']} with the expiry date {row['expires']}")
    return findings


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--days", type=int, default=182)
    parser.add_argument("--seeds", type=int, nargs="+", default=[1])
    arguments, findings = parser.parse_args(), []
    for seed, knows in itertools.product(arguments.seeds, (True, False)):
        with tempfile.TemporaryDirectory() as folder:
            outcome = simulate(Path(folder, "dairy.db"), arguments.days, seed, knows_shelf_lives=knows)
        waste = outcome.wasted.total()
        print(f"seed {seed}, {'with' if knows else 'without'} shelf lives: fill {outcome.fill:.1%}, ", end="")
        print(f"waste {waste:,.0f} ({waste / outcome.sales_at_cost:.1%} of the cost of sales)")
        print("  fill:", ", ".join(f"{item} {outcome.sold[item] / asked:.1%}" for item, asked in outcome.asked.items()))
        print("  waste:", ", ".join(f"{item} {cost:,.0f}" for item, cost in outcome.wasted.most_common()), flush=True)
        findings += outcome.findings
    sys.exit("\n".join(findings) or 0)


if __name__ == "__main__":
    main()
