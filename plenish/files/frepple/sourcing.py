"""Lists the sources of each SKU, among those of the item itself and of the groups above it."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import ROUND_UP, Decimal
from math import ceil
from statistics import median_high
from typing import Any

from plenish.files.frepple.calendars import Calendars
from plenish.files.frepple.draft import Draft, lot_limits, whole_days
from plenish.files.frepple.model import Line, Model
from plenish.files.frepple.operations import Operations, Recipe, day_before

Sku = tuple[str, str]
_MOST_PASSES = 50
_BUCKETS_A_WEEK = {"buckets_day": Decimal(7), "buckets_week": Decimal(1), "buckets_month": Decimal(7) / 31}
_MICRO, _MOST_A_DAY = Decimal("0.000001"), Decimal(10**9)


@dataclass(frozen=True)
class Supply:
    """One way to replenish a SKU."""

    line: Line
    source: str
    recipe: Recipe | None = None

    @property
    def lines(self) -> tuple[Line, Line]:
        """Its own, and that of its alternative within an operation."""
        return self.line, self.recipe.choice if self.recipe else self.line

    @property
    def share(self) -> Decimal | None:
        return self.lines[1].get("priority", Decimal(1)) if self.line["type"] == "split" else None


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
        """The best that is in force today."""
        self.all: dict[Sku, list[Supply]] = defaultdict(list)
        self._choose()
        self.bills: dict[str, list[Recipe]] = defaultdict(list)
        """By item, with that of the usual bill and the routing first."""
        for way in (*self.chosen.values(), *(way for ways in self.all.values() for way in ways)):
            if way.recipe and way.recipe not in self.bills[way.recipe.item]:
                self.bills[way.recipe.item].append(way.recipe)

    def bill_of(self, recipe: Recipe | None) -> str | None:
        is_other = recipe and recipe in self.bills.get(recipe.item, [])[1:]
        return recipe.choice["name"] if recipe and is_other else None

    def add_skus(self) -> None:
        sizes = self._usual_orders()
        for sku, supply in self.chosen.items():
            fields, limit = self._fields(supply, sizes[sku]), self._weekly_limit(supply)
            is_dated = any(self._draft.is_to_come(line) or self._draft.ends_soon(line) for line in supply.lines)
            if len(self.all[sku]) > 1 or is_dated or limit or self.bill_of(supply.recipe):
                fields["units_per_day"] = None  # a source without one would take the SKU's
                self._add_sources(sku, sizes[sku])
            self._draft.merge("skus", supply.line, item=sku[0], location=sku[1], **fields)

    def _add_sources(self, sku: Sku, usual: Decimal) -> None:
        """They are numbered in the order of preference. The parts of a split share one number."""
        ways, names = sorted(self.all[sku], key=lambda way: self._preference(sku, way)), Counter[str]()
        for way in ways:
            fields, name = self._fields(way, usual), way.line["supplier"] or way.line["origin"] or way.lines[1]["name"]
            names[name] += 1
            ends = [line["effective_end"] for line in way.lines if self._draft.ends_soon(line)]
            fields |= {term: fields[term] or 0 for term in ("min_qty", "multiple")}
            fields |= {
                "kind": way.source,
                "source": name if names[name] == 1 else f"{name} {names[name]}",
                "bill": self.bill_of(way.recipe),
                "priority": 1 + [x.line if x.share else x for x in ways].index(way.line if way.share else way),
                "share": way.share,
                "valid_from": max(line.get("effective_start", "") for line in way.lines) or None,
                "valid_to": day_before(min(ends, default=None)),
                "weekly_limit": self._weekly_limit(way),
            }
            self._draft.add("sources", way.line, item=sku[0], location=sku[1], **fields)

    def _weekly_limit(self, way: Supply) -> Decimal | None:
        """Of a supplier whose resource counts by the day, week or month, if one order fits into that."""
        resource = next((line for line in self._model["resource"] if line["name"] == way.line["resource"]), None)
        if not resource or resource["type"] not in _BUCKETS_A_WEEK or not way.line.get("resource_qty", 1):
            return None
        calendar = resource["maximum_calendar"]
        size = self._calendars.value(calendar) if calendar else resource.get("maximum", 1)
        limit = int(size * _BUCKETS_A_WEEK[resource["type"]] / way.line.get("resource_qty", 1))
        pack = way.line["sizemultiple"] or 1
        return Decimal(limit) if limit >= ceil((way.line["sizeminimum"] or 1) / pack) * pack else None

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
        named = [
            (item, way.line["location"])
            for item, ways in self._ways.items()
            for way in ways
            if way.line["location"]
            and (way.recipe or not (item in self._groups or way.line["location"] in self._regions))
        ]
        named += [(x["item"], x["location"]) for table in ("buffer", "demand", "purchaseorder") for x in model[table]]
        named += [(x["item"], x[end]) for x in model["distributionorder"] for end in ("origin", "destination")]
        waiting, seen, others = deque(named), set(), deque[tuple[Sku, Supply]]()
        while waiting or others:  # every SKU gets its first source before a second one could close a loop
            if waiting and (sku := waiting.popleft()) not in seen:
                seen.add(sku)
                ways = [way for way in self._ways_to(sku) if not self._loops(sku, way)]
                if ways:
                    self.chosen[sku] = ways[0]
                    waiting += self._take(sku, ways[0])
                others += ((sku, way) for way in ways[1:])
            elif not waiting and others:
                sku, way = others.popleft()
                waiting += [] if self._loops(sku, way) else self._take(sku, way)
        used = {id(way) for ways in self.all.values() for way in ways}
        for way in (way for ways in self._ways.values() for way in ways):
            self._remark_on(way, id(way) in used, seen)

    def _take(self, sku: Sku, way: Supply) -> list[Sku]:
        self.all[sku].append(way)
        return [drawn for drawn, _ in self._draws(sku, way)]

    def _remark_on(self, way: Supply, is_used: bool, needed: set[Sku]) -> None:
        line, draft = way.line, self._draft
        if any(map(draft.has_ended, way.lines)):
            draft.remark(line, "left out sources whose effective_end has passed")
        elif not is_used and (way.recipe or (line["item"], line["location"]) in needed):
            draft.caution(line, "left out sources that have priority 0 or would close a loop")
        elif is_used and line["resource"] and not self._weekly_limit(way):
            draft.caution(
                line, "a supplier's capacity is limited only by a resource of daily, weekly or monthly buckets"
            )
        elif is_used and line["resource"]:
            draft.caution(line, "a supplier's capacity becomes a weekly limit, which each of its SKUs has in full")

    def _ways_to(self, sku: Sku) -> list[Supply]:
        """The best first, among those in force today and then among the others."""
        places = [*_chain(sku[1], self._location_owner), None]
        ways = [
            way
            for distance, item in enumerate(_chain(sku[0], self._item_owner))
            for way in self._ways[item]
            if not any(line["priority"] == 0 or self._draft.has_ended(line) for line in way.lines)
            and ((not distance and way.line["location"] == sku[1]) if way.recipe else way.line["location"] in places)
        ]
        return sorted(ways, key=lambda way: (any(map(self._draft.is_to_come, way.lines)), self._preference(sku, way)))

    def _preference(self, sku: Sku, way: Supply) -> tuple[Any, ...]:
        """By priority, and then the one that names the SKU most nearly."""
        distance = 0 if way.recipe else _chain(sku[0], self._item_owner).index(way.line["item"])
        return way.line.get("priority", 1), way.line["location"] is None, distance, way.lines[1].get("priority", 1)

    def _loops(self, sku: Sku, supply: Supply) -> bool:
        reached = [drawn for drawn, _ in self._draws(sku, supply)] if sku in self.chosen or not supply.recipe else []
        seen = set(reached)
        for drawn in reached:
            below = {part for way in self.all.get(drawn, ()) for part, _ in self._draws(drawn, way)} - seen
            seen |= below
            reached += below
        return sku in seen

    def _draws(self, sku: Sku, supply: Supply) -> Iterator[tuple[Sku, Decimal]]:
        """What one piece takes."""
        if supply.source == "transfer":
            yield (sku[0], supply.line["origin"]), Decimal(1)
        elif supply.recipe:
            for material in self._operations.consumed(supply.recipe):
                yield (material["item"], sku[1]), -material.get("quantity", 0) / supply.recipe.makes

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
        time, usual = self._calendars.working_time(line), max(usual, recipe.makes)
        days, daily = time.days_for(recipe.seconds(usual / recipe.makes)), None
        if each := recipe.seconds(Decimal(1)) - recipe.seconds(Decimal(0)):
            # Both parts are rounded up to days, so the fixed one is what the usual order's time leaves.
            daily = ((time.hours or 24) * 3600 * recipe.makes / each).quantize(_MICRO, ROUND_UP).min(_MOST_A_DAY)
            days = max(days - ceil(usual / daily), 0)
        margin = whole_days(sum((step.get("posttime", 0) for step in recipe.steps), Decimal(0)))
        return {
            "source": "make",
            "lead_time_days": days,
            "units_per_day": daily,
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
