"""Lives a year on the demo company, doing each day what the plan says.

`python -m tests.year.simulation [--seed 1] [--safety-days 0] [--late-share 0.3] [--accepts]` prints the figures.
"""

import argparse
import tempfile
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date, timedelta
from pathlib import Path
from statistics import mean

from plenish import Planner
from plenish.demo import build_demo
from tests.year.world import Line, World

FIRST_DAY = date(2027, 3, 1)
CONTRADICTIONS = ("expedite", "defer", "reduce", "cancel")
WEEK = timedelta(7)


class DailyPlanner(Planner):
    """One planner that stays open while the days pass."""

    today = FIRST_DAY


@dataclass
class Alarm:
    """A SKU's shortage, from the first to the last of the mornings in a row on which it showed."""

    sku: tuple[str, str]
    first: date
    last: date
    named: date
    """The last day on which it said that stock would run out."""


@dataclass
class Year:
    world: World
    released: list[Line] = field(default_factory=list)
    held: int = 0
    """Transfers that release held back, counted on every day that it did."""
    ordered_again: list[str] = field(default_factory=list)
    findings: list[str] = field(default_factory=list)
    stock_values: list[float] = field(default_factory=list)
    """Of each day: on hand, on the road and in work."""
    contradicted: dict[str, set] = field(default_factory=lambda: defaultdict(set))
    alarms: list[Alarm] = field(default_factory=list)
    last_morning: date | None = None
    hurried: set = field(default_factory=set)
    accepted: Counter = field(default_factory=Counter)

    def share_come_true(self):
        """Of the alarms: the SKU was really short between the first morning and a week after the last date named."""
        judged = [alarm for alarm in self.alarms if alarm.named + WEEK < FIRST_DAY + timedelta(365)]
        short = self.world.short_days
        return mean(any(alarm.first <= day <= alarm.named + WEEK for day in short[alarm.sku]) for alarm in judged), len(
            judged
        )

    def share_foretold(self):
        """Of the stock-outs, which begin after a week without one: an alarm stood on a morning of the week before."""
        begun = [
            (sku, day)
            for sku, days in self.world.short_days.items()
            for day in days
            if not any(day - WEEK <= other < day for other in days)
        ]
        return mean(
            any(a.sku == sku and a.first <= day <= a.last + WEEK for a in self.alarms) for sku, day in begun
        ), len(begun)

    def fill(self, skus=None):
        skus = list(self.world.demanded) if skus is None else skus
        return sum(self.world.filled[sku] for sku in skus) / sum(self.world.demanded[sku] for sku in skus)

    def share_contradicted(self, codes=CONTRADICTIONS, kind=None):
        lines = {(line.order, line.line) for line in self.released if kind in (None, line.kind)}
        return len(lines & set().union(*(self.contradicted[code] for code in codes))) / len(lines)


def live(database, seed=1, safety_days=0, late_share=0, accepts=False):
    """`safety_days` replaces that of the demo's branches, which is stock on top of what the fill target needs."""
    with DailyPlanner(database) as planner:
        build_demo(planner)
        branches = planner.table("skus").query("safety_days > 0")[["item", "location"]]
        planner.load({"skus": branches.assign(safety_days=safety_days)})
        year = Year(World(planner, seed, late_share))
        for number in range(365):
            _live_a_day(planner, year, FIRST_DAY + timedelta(number), accepts)
        planner.post(year.world.news()).require_applied()
        recorded, real = year.world.stock_recorded(), year.world.stock
        year.findings += [f"{sku}: {recorded[sku]}, not {real[sku]}" for sku in real if recorded[sku] != real[sku]]
    return year


def _live_a_day(planner, year, day, accepts):
    world, planner.today = year.world, day
    world.receive(day)
    if world.works("PLANT", day):
        # The first change of a new day runs the whole nightly cycle.
        planner.post(world.news()).require_applied()
        _note_exceptions(planner, year, day)
        if accepts:
            _accept_advice(planner, year, day)
        report = planner.release()
        year.held += len(report.held)
        for row in report.lines.to_dict("records"):
            year.released.append(Line.of(row))
            world.accept(day, year.released[-1])
        audit = planner.check()
        year.findings += [f"{day}: {finding}" for finding in audit.findings + audit.skipped]
        if day.day == 15:
            planner.plan(full=True)
            year.ordered_again += [f"{day}: {item}" for item in planner.release(dry_run=True).lines["item"]]
        world.start(day)
    world.sell(day)
    under_way = [(line.sku, line.quantity) for line in world.supply if line.arrives and line.kind != "purchase"]
    owned = [*world.stock.items(), *under_way]
    year.stock_values.append(sum(world.unit_cost[item] * float(quantity) for (item, _), quantity in owned))


def _note_exceptions(planner, year, day):
    showing = {alarm.sku: alarm for alarm in year.alarms if alarm.last == year.last_morning}
    for row in planner.records("exceptions"):
        if row["code"] in CONTRADICTIONS:
            year.contradicted[row["code"]].add((row["order"], row["line"]))
        if row["code"] == "shortage":
            if (sku := (row["item"], row["location"])) not in showing:
                year.alarms.append(showing.setdefault(sku, Alarm(sku, day, day, day)))
            showing[sku].last, showing[sku].named = day, date.fromisoformat(row["date"])
    year.last_morning = day


def _accept_advice(planner, year, day):
    """For purchases only: the shop and the lorries already start all that they can. A vendor is hurried once."""
    for advised in planner.accept(dry_run=True).changes:
        key = advised.order, advised.line
        if advised.kind == "purchase" and not ("expedite" in advised.codes and key in year.hurried):
            (change,) = planner.accept(order=advised.order, line=advised.line).changes
            year.world.change(day, change)
            year.accepted.update(change.codes)
            year.hurried |= {key} if "expedite" in change.codes else set()
    if news := year.world.news():
        planner.post(news).require_applied()


def _print_figures(year):
    print(f"fill {year.fill():.1%} of {sum(year.world.demanded.values())} pieces")
    for sku, pieces in sorted(year.world.demanded.items()):
        print(f"  {sku[0]:<11} {sku[1]:<6} {year.fill([sku]):6.1%} of {pieces}")
    weeks = range(0, len(year.stock_values) - 27, 28)
    print("stock by four weeks:", *(f"{sum(year.stock_values[day : day + 28]) / 28:,.0f}" for day in weeks))
    for kind, lines in [*Counter(line.kind for line in year.released).items(), (None, len(year.released))]:
        shares = (f"{code} {year.share_contradicted([code], kind):.1%}" for code in CONTRADICTIONS)
        print(f"{kind or 'all':<10} {lines:4} lines:", *shares, f"any {year.share_contradicted(kind=kind):.1%}")
    print("alarms that came true: {:.0%} of {}".format(*year.share_come_true()))
    print("stock-outs that were foretold: {:.0%} of {}".format(*year.share_foretold()))
    print(f"mean stock {mean(year.stock_values):,.0f}, accepted {dict(year.accepted)}")
    print(f"held {year.held}, ordered again {year.ordered_again}, findings {year.findings}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in (("--seed", 1), ("--safety-days", 0), ("--late-share", 0.0)):
        parser.add_argument(name, type=type(default), default=default)
    parser.add_argument("--accepts", action="store_true")
    with tempfile.TemporaryDirectory() as folder:
        _print_figures(live(Path(folder, "year.db"), **vars(parser.parse_args())))
