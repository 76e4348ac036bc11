"""Chooses the one source of each SKU, among those of the item itself and of the groups above it."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from math import ceil
from statistics import median_high
from typing import Any

from plenish.files.frepple.calendars import Calendars
from plenish.files.frepple.draft import Draft, lot_limits, whole_days
from plenish.files.frepple.model import Line, Model
from plenish.files.frepple.operations import Operations, Recipe

Sku = tuple[str, str]
_MOST_PASSES = 50


@dataclass(frozen=True)
class Supply:
    """One way to replenish a SKU."""

    line: Line
    source: str
    recipe: Recipe | None = None


class Sourcing:
    def __init__(self, model: Model, operations: Operations, calendars: Calendars, draft: Draft) -> None:
        self._model, self._operations, self._calendars, self._draft = model, operations, calendars, draft
        self._item_owner, self._location_owner = (
            {x["name"]: x["owner"] for x in model[t]} for t in ("item", "location")
        )
        self._groups, self._regions = set(self._item_owner.values()), set(self._location_owner.values())
        self._ways: dict[str, list[Supply]] = defaultdict(list)
        for recipe in operations.recipes:
            self._ways[recipe.item].append(Supply(recipe.operation, "make", recipe))
        for table, source in (("itemdistribution", "transfer"), ("itemsupplier", "buy")):
            for line in model[table]:
                self._ways[line["item"]].append(Supply(line, source))
        self.chosen: dict[Sku, Supply] = {}
        self._choose()

    def add_skus(self) -> None:
        sizes = self._usual_orders()
        for sku, supply in self.chosen.items():
            self._draft.merge("skus", supply.line, item=sku[0], location=sku[1], **self._fields(supply, sizes[sku]))

    def add_offers(self) -> None:
        """A group's offers are each member's, unless it has its own from that supplier."""
        named = (line["item"] for line in self._model["itemsupplier"])
        used, sold = set(), {item for item, _ in self.chosen}
        for item in dict.fromkeys([*named, *self._item_owner]):
            lines = [
                way.line for owner in _chain(item, self._item_owner) for way in self._ways[owner] if way.source == "buy"
            ]
            lines = [line for line in lines if line["priority"] != 0 and not self._draft.has_ended(line)]
            lines.sort(
                key=lambda x: (self._draft.is_to_come(x), x["item"] != item, not x["location"], x.get("priority", 1))
            )
            offered = set()
            for line in lines if item not in self._groups or item in sold else ():
                if line["supplier"] not in offered:
                    offered.add(line["supplier"])
                    used.add(id(line))
                    terms = {"price": line["cost"], "priority": line["priority"], **_terms(line)}
                    self._draft.add("vendor_items", line, vendor=line["supplier"], item=item, **terms)
        for line in self._model["itemsupplier"]:
            if id(line) not in used:
                self._draft.remark(line, "left out prices that have ended or have priority 0, and a supplier's second")

    def lead_time(self, item: str, source: str, field: str, value: str) -> Decimal | None:
        """Of the item's nearest source of that kind with this value in the field."""
        ways = (way for owner in _chain(item, self._item_owner) for way in self._ways[owner] if way.source == source)
        return next((way.line.get("leadtime", Decimal(0)) for way in ways if way.line[field] == value), None)

    def _choose(self) -> None:
        """From the SKUs that are named, on to those that they draw on."""
        model = self._model
        waiting = [
            (item, way.line["location"])
            for item, ways in self._ways.items()
            for way in ways
            if way.line["location"]
            and (way.recipe or not (item in self._groups or way.line["location"] in self._regions))
        ]
        waiting += [(x["item"], x["location"]) for table in ("buffer", "demand", "purchaseorder") for x in model[table]]
        waiting += [(x["item"], x[end]) for x in model["distributionorder"] for end in ("origin", "destination")]
        seen, used = set(), set()
        for sku in waiting:
            if sku not in seen:
                seen.add(sku)
                if supply := next((way for way in self._ways_to(sku) if not self._loops(sku, way)), None):
                    self.chosen[sku] = supply
                    used.add(id(supply.line))
                    waiting += [drawn for drawn, _ in self._draws(sku, supply)]
        for way in (way for ways in self._ways.values() for way in ways):
            self._remark_on(way, id(way.line) in used, seen)

    def _remark_on(self, way: Supply, is_used: bool, needed: set[Sku]) -> None:
        line, draft = way.line, self._draft
        if draft.has_ended(line):
            draft.remark(line, "left out sources whose effective_end has passed")
        elif draft.is_to_come(line) or (is_used and draft.ends_soon(line)):
            draft.caution(line, "effective dates are not planned: the source that is in force today is used throughout")
        elif not is_used and (way.recipe or (line["item"], line["location"]) in needed):
            draft.caution(line, "alternative sources are not planned: a SKU takes only its source of best priority")

    def _ways_to(self, sku: Sku) -> list[Supply]:
        """The best first: in force today, then by priority, then the one that names the SKU most nearly."""
        places = [*_chain(sku[1], self._location_owner), None]
        ranked = [
            ((self._draft.is_to_come(line), line.get("priority", 1), line["location"] is None, distance), way)
            for distance, item in enumerate(_chain(sku[0], self._item_owner))
            for way in self._ways[item]
            if (line := way.line)["priority"] != 0
            and not self._draft.has_ended(line)
            and ((not distance and line["location"] == sku[1]) if way.recipe else line["location"] in places)
        ]
        return [way for _, way in sorted(ranked, key=lambda pair: pair[0])]

    def _loops(self, sku: Sku, supply: Supply | None) -> bool:
        while supply and supply.source == "transfer":
            if supply.line["origin"] == sku[1]:
                return True
            supply = self.chosen.get((sku[0], supply.line["origin"]))
        return False

    def _draws(self, sku: Sku, supply: Supply) -> Iterator[tuple[Sku, Decimal]]:
        """What one piece takes."""
        if supply.source == "transfer":
            yield (sku[0], supply.line["origin"]), Decimal(1)
        elif supply.recipe:
            for material in self._operations.consumed(supply.recipe):
                yield (material["item"], sku[1]), -material["quantity"] / supply.recipe.makes

    def _usual_orders(self) -> dict[Sku, Decimal]:
        """The median sales order, passed down the chain through each step's lot limits."""
        orders = defaultdict(list)
        for line in self._model["demand"]:
            if line.get("status", "open") in ("open", "closed"):
                orders[line["item"], line["location"]].append(line["quantity"])
        needs = {sku: median_high(quantities) for sku, quantities in orders.items()}
        sizes: dict[Sku, Decimal] = {}
        for _ in range(_MOST_PASSES):
            before = dict(needs)
            for sku, supply in self.chosen.items():
                limits = lot_limits(supply.line, supply.recipe.makes if supply.recipe else Decimal(1))
                size = max(needs.get(sku, Decimal(0)), limits["min_qty"] or Decimal(0))
                size = ceil(size / limits["multiple"]) * limits["multiple"] if limits["multiple"] else size
                sizes[sku] = min(size, limits["max_qty"] or size)
                for drawn, each in self._draws(sku, supply):
                    needs[drawn] = max(needs.get(drawn, Decimal(0)), sizes[sku] * each)
            if needs == before:
                break
        return sizes

    def _fields(self, supply: Supply, usual: Decimal) -> dict[str, Any]:
        line, recipe = supply.line, supply.recipe
        if not recipe:
            whence = {"vendor": line["supplier"]} if supply.source == "buy" else {"from_location": line["origin"]}
            margin = line.get("hard_safety_leadtime", 0) + line.get("extra_safety_leadtime", 0)
            return {"source": supply.source, "safety_days": whole_days(margin) or None, **whence, **_terms(line)}
        if any(step["duration_per"] for step in recipe.steps):
            self._draft.caution(line, "a lead time does not grow with the order here: it is that of the usual order")
        days = self._calendars.working_time(line).days_for(recipe.seconds(max(usual / recipe.makes, Decimal(1))))
        margin = whole_days(sum((step.get("posttime", 0) for step in recipe.steps), Decimal(0)))
        return {
            "source": "make",
            "lead_time_days": days,
            "safety_days": margin or None,
            **lot_limits(line, recipe.makes),
        }


def _terms(line: Line) -> dict[str, Any]:
    return {"lead_time_days": whole_days(line["leadtime"]), **lot_limits(line)}


def _chain(name: str, owners: dict[str, str]) -> list[str]:
    """The name, and the groups above it."""
    chain = [name]
    while (owner := owners.get(chain[-1])) and owner not in chain:
        chain.append(owner)
    return chain
