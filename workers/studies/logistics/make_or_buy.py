"""Sets the cost of making an item against its vendors' price, for the demand in the plan."""

import math

import numpy as np

from domain.calendar import DAYS_A_YEAR
from domain.changes import RowChange
from domain.columns import MISSING, Columns, as_floats, coalesce, take, texts, valid_on
from domain.entities.logistics import SourcingChoice
from domain.errors import PlenishError
from domain.views.logistics import SourcingVerdict
from engine.logistics.partners import make_or_buy
from engine.network.sources import listed_sources
from engine.network.vendor_terms import offer_terms
from persistence.facts.entities import load_entities
from persistence.facts.inputs import read_input
from workers.studies.logistics.stock_and_needs import load_stock_and_needs
from workers.studies.next_step import NextStep
from workers.studies.outlook import Outlook


class _Costs:
    """Of one unit. Items are named by their row, and what cannot be known is NaN."""

    def __init__(self, outlook: Outlook) -> None:
        self._network, self._today = outlook.network, np.datetime64(outlook.today)
        self._offers, self._items = offer_terms(outlook.network.offers), outlook.network.master.items
        self._steps, resources = read_input(outlook.connection, "routings"), outlook.routings.resources
        self._rates = dict(zip(resources["resource"], as_floats(resources["cost_per_hour"]), strict=True))

    def to_buy(self, item: int) -> float:
        return float(np.fmin.reduce(self._offers["price"][self._offers["item"] == item], initial=np.nan))

    def to_make(self, item: int) -> float:
        lines = self._network.bills.lines_of(np.array([item]))[1]
        lines = take(lines, valid_on(lines, self._today))
        steps = take(self._steps, self._steps["item"] == self._items["item"][item])
        costs = [hours * self._rates[name] for name, hours in zip(steps["resource"], steps["run_hours"], strict=True)]
        usage = lines["numerator"] / lines["denominator"]
        costs += [each * self._of_component(part) for part, each in zip(lines["component"], usage, strict=True)]
        return float(sum(costs)) if costs else math.nan

    def _of_component(self, item: int) -> float:
        if self._items["phantom"][item]:
            return self.to_make(item)
        cost = coalesce(as_floats(self._items["unit_cost"][item : item + 1]), self.to_buy(item)).item()
        return self.to_make(item) if math.isnan(cost) else cost


def compare_sources(outlook: Outlook, item: str | None) -> list[SourcingVerdict]:
    network, choices = outlook.network, load_entities(outlook.connection, SourcingChoice, item=item)
    found, costs = load_stock_and_needs(outlook, ((c.item, c.location) for c in choices)), _Costs(outlook)
    rows = {code: row for row, code in enumerate(network.master.items["item"].tolist())}
    verdicts = []
    for choice in choices:
        make = costs.to_make(rows[choice.item]) if choice.make_unit_cost is None else float(choice.make_unit_cost)
        buy = costs.to_buy(rows[choice.item]) if choice.buy_price is None else float(choice.buy_price)
        for cost, column, lack in (
            (make, "make_unit_cost", "its bill and routing are missing, or lack a cost"),
            (buy, "buy_price", "no vendor has a price for it"),
        ):
            if math.isnan(cost):
                raise PlenishError(f"make_or_buy: {choice.item} needs a {column}, because {lack}.")
        sku = found[choice.item, choice.location]
        demand = sku.needs_over(DAYS_A_YEAR)
        verdict = make_or_buy(
            annual_demand=demand,
            buy_unit_price=buy,
            make_unit_cost=make,
            make_fixed_cost=float(choice.fixed_cost),
            can_make=choice.can_make,
            must_make=choice.must_make,
        )
        verdicts.append(
            SourcingVerdict(
                item=choice.item,
                location=choice.location,
                source=None if sku.row is None else network.skus["source"][sku.row],
                yearly_demand=round(demand, 2),
                make_unit_cost=round(make, 4),
                buy_price=round(buy, 4),
                make_cost=round(verdict.make_cost, 2),
                buy_cost=round(verdict.buy_cost, 2),
                break_even_demand=verdict.break_even_demand and round(verdict.break_even_demand, 2),
                decision=verdict.decision,
            )
        )
    return verdicts


def change_sources(outlook: Outlook, verdicts: list[SourcingVerdict]) -> NextStep:
    network, changes = outlook.network, []
    offers, listed = offer_terms(network.offers), listed_sources(network.master, network.bills)
    for verdict in (each for each in verdicts if each.decision != each.source):
        item = network.master.items["item"].tolist().index(verdict.item)
        if verdict.decision == "make" and not network.bills.has_bill[item]:
            raise PlenishError(f"{verdict.item} has no bill, so the plan cannot make it. Add its lines to bom first.")
        sku = {"item": verdict.item, "location": verdict.location}
        own = take(listed, listed["sku"] == network.rows_named(texts([verdict.item]), texts([verdict.location])))
        sold = take(offers, (offers["item"] == item) & ~np.isnan(offers["price"]) & (verdict.decision == "buy"))
        cheapest = take(sold, np.argsort(sold["price"], kind="stable")[:1])
        vendor = next(iter(cheapest["vendor"]), None)
        # The SKU's own terms were those of its old source, so they give way to the vendor's.
        terms = {name: None for name in ("lead_time_days", "min_qty", "multiple") if (cheapest[name] != MISSING).any()}
        if "lead_time_days" not in terms and verdict.decision not in own["source"]:
            outlook.notes.append(f"Check the lead_time_days of {verdict.item}: it is not known for the new source.")
        if len(own["name"]):
            changes += _preferring(sku, own, verdict.decision, vendor)
        else:
            fields = {"source": verdict.decision, "from_location": None, "vendor": vendor}
            changes.append(RowChange("skus", sku | fields | terms))
    return NextStep("Make or buy", changes)


def _preferring(sku: dict[str, str], own: Columns, kind: str, vendor: str | None) -> list[RowChange]:
    """Of a SKU with rows in sources. Those of other kinds stay, as a fallback."""
    is_wanted, first = own["source"] == kind, int(own["priority"].min())
    best = int(own["priority"][is_wanted].min()) if is_wanted.any() else first
    others = zip(own["name"][~is_wanted], own["priority"][~is_wanted].tolist(), strict=True)
    changes = [
        RowChange("sources", sku | {"source": name, "priority": rank + best - first + 1}) for name, rank in others
    ]
    added = RowChange(
        "sources", sku | {"source": vendor or kind, "kind": kind, "vendor": vendor, "priority": best}, "add"
    )
    return changes if is_wanted.any() else [added, *changes]
