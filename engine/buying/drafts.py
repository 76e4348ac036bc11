"""One draft order per vendor from the day's needs."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date

from domain.columns import MISSING
from domain.errors import PlenishError
from domain.planning_choices import RULES_WITHOUT_COSTS, Measure
from domain.quantity import from_micros
from domain.settings.buying import BuyingSettings
from domain.views.buying import OrderLine, PurchaseOrder
from domain.wording import amount, measured, some_of
from engine.buying.fitting import cut_to_limit, fill_to_goal, reachable_load
from engine.buying.lines import Line, Need, total_load
from engine.buying.offers import Catalogue
from engine.buying.pricing import discount_rate, foreign_currency, parts_to_send, priced_line, vendor_named
from engine.buying.quantities import lines_for, weigh_breaks
from engine.network import Network

_FIELD_OF = {"value": "price or unit_cost", "weight": "weight", "volume": "volume"}


@dataclass(frozen=True)
class Bounds:
    """What the buyer typed in place of the vendors' own terms, in micros."""

    limit: int | None = None
    goal: int | None = None
    measure: Measure | None = None
    as_planned: bool = False
    """Keep the plan's quantities."""


@dataclass
class _Draft:
    lines: list[Line]
    measure: Measure
    limit: int | None
    goal: int | None
    spent: int
    """Of the limit, by the orders already released today."""
    notes: list[str] = field(default_factory=list)

    @property
    def load(self) -> int:
        return total_load(self.lines, self.measure)

    def worded(self, load: int) -> str:
        return measured(load, self.measure)


def draft_orders(
    network: Network,
    today: date,
    needs: list[Need],
    bounds: Bounds,
    released: Mapping[tuple[str | None, Measure], int],
    only_vendor: str | None = None,
) -> list[PurchaseOrder]:
    """By vendor code, and last the needs that have no vendor. `released` is what each vendor got earlier today."""
    catalogue, skus = Catalogue(network, today), network.skus
    settings = BuyingSettings.of(network.master.settings)
    lines: dict[str | None, list[Line]] = defaultdict(list)
    for need in sorted(needs, key=lambda need: (need.item, skus["location"][need.row])):
        offer = catalogue.offer(need.option)
        lines[offer.vendor] += lines_for(need, offer, catalogue.offer(need.row) if need.option != need.row else offer)
        if need.quantity:
            weighs_costs = (
                skus["lot_rule"][need.row] not in RULES_WITHOUT_COSTS and skus["reorder_rule"][need.row] != "qr"
            )
            weigh_breaks(lines[offer.vendor][-1], take=weighs_costs and not bounds.as_planned)

    orders = []
    for code in sorted(lines, key=lambda code: (code is None, code)):
        if only_vendor not in (None, code) or not any(line.quantity for line in lines[code]):
            continue
        vendor = vendor_named(network, code)
        own_measure = vendor.get("measure", "value")
        measure = bounds.measure or own_measure
        own = {
            name: int(vendor[name]) if measure == own_measure and vendor.get(name, MISSING) > 0 else None
            for name in ("buy_limit", "buy_goal")
        }
        limit = own["buy_limit"] if bounds.limit is None else bounds.limit
        goal = own["buy_goal"] if bounds.goal is None else bounds.goal
        draft = _Draft(lines[code], measure, limit, goal, released.get((code, measure), 0))
        if not bounds.as_planned:
            _fit(draft, bounds, code or "no vendor")
        draft.notes += doubts(draft.lines, settings.fill_months_supply)
        if code is None:
            draft.notes.append(
                "These have no vendor, so they are not released here. Add them to vendor_items, "
                "or open them as they are: plenish release --kind purchase"
            )
        orders.append(_as_order(network, today, draft, vendor))
    return orders


def doubts(lines: list[Line], most_months: float) -> list[str]:
    """What a buyer should look at before sending."""
    bought = [line for line in lines if line.quantity]
    notes = [
        f"{line.need.item} will last {round(line.months_supply, 2):,.0f} months"
        + (
            f", as its minimum is {amount(line.offer.least)}."
            if line.offer.pack < line.offer.least > line.quantity / 2
            else "."
        )
        for line in bought
        if line.need.monthly and line.months_supply > most_months + 1
    ]
    if unused := [line.need.item for line in bought if not line.need.monthly and line.need.runs_out is None]:
        notes.append(
            f"No use is planned for {', '.join(dict.fromkeys(unused))}: the order only restores a stock level."
        )
    return notes


def _fit(draft: _Draft, bounds: Bounds, vendor: str) -> None:
    if draft.limit is None and draft.goal is None:
        return
    unknown = [line.need.item for line in draft.lines if line.quantity and math.isnan(line.unit_load(draft.measure))]
    if unknown:
        problem = f"{', '.join(dict.fromkeys(unknown))} has no {_FIELD_OF[draft.measure]}"
        if bounds.limit is not None:
            raise PlenishError(f"limit: the order for {vendor} cannot be held to it, as {problem}.")
        draft.notes.append(f"{problem}, and is not counted towards the limit or the goal.")
    allowed = math.inf if draft.limit is None else max(draft.limit - draft.spent, 0)
    if draft.load > allowed:
        _cut(draft, int(allowed))
    if draft.goal is not None and draft.load < draft.goal and (obstacle := _fill(draft, draft.goal, allowed)):
        problem = f"{draft.worded(draft.goal)} cannot be reached for {vendor}: {obstacle}."
        if bounds.goal is not None:
            raise PlenishError(f"goal: {problem}")
        draft.notes.append(f"The goal of {problem}")


def _cut(draft: _Draft, allowed: int) -> None:
    before, load = [line.quantity for line in draft.lines], draft.load
    cut_to_limit(draft.lines, draft.measure, allowed)
    for line, quantity in zip(draft.lines, before, strict=True):
        if line.quantity < quantity:
            line.reasons.append(f"cut from {amount(quantity)} to keep the limit")
    spent = f", of which {draft.worded(draft.spent)} was released earlier today" if draft.spent else ""
    draft.notes.append(
        f"Cut from {draft.worded(load)} to {draft.worded(draft.load)} for the limit of "
        f"{draft.worded(draft.limit or 0)}{spent}. The best covered items gave way first."
    )


def _fill(draft: _Draft, goal: int, allowed: float) -> str | None:
    """Fills the order, or leaves it as it is and says what stands in the way."""
    if goal > allowed:
        return f"the limit leaves only {draft.worded(int(allowed))}"
    if (most := reachable_load(draft.lines, draft.measure)) < goal:
        named = some_of(list(dict.fromkeys(line.need.item for line in draft.lines)))
        return f"within bin_max, max_qty and fill_months_supply, {named} can come to only {draft.worded(most)}"
    trial = [replace(line) for line in draft.lines]
    fill_to_goal(trial, draft.measure, goal)
    if not goal <= (filled := total_load(trial, draft.measure)) <= allowed:
        return f"whole packs come to {draft.worded(filled)}, which is above the limit"
    draft.notes.append(
        f"Filled from {draft.worded(draft.load)} to {draft.worded(filled)} for the goal of {draft.worded(goal)}. "
        "The least covered items were raised first."
    )
    for line, raised in zip(draft.lines, trial, strict=True):
        if raised.quantity > line.quantity:
            line.reasons.append("raised to reach the goal" if line.quantity else "added to reach the goal")
            line.quantity = raised.quantity
    return None


def empty_order(network: Network, today: date, code: str | None) -> PurchaseOrder:
    """With the vendor's own limit and goal."""
    vendor = vendor_named(network, code)
    limit, goal = (int(vendor[name]) if vendor.get(name, 0) > 0 else None for name in ("buy_limit", "buy_goal"))
    return _as_order(network, today, _Draft([], vendor.get("measure", "value"), limit, goal, 0), vendor)


def _as_order(network: Network, today: date, draft: _Draft, vendor: dict) -> PurchaseOrder:
    bought = (line for line in draft.lines if line.quantity)
    lines = [as_line(network, today, line, str(number)) for number, line in enumerate(bought, 1)]
    return PurchaseOrder(
        order=None,
        date=today,
        vendor=vendor.get("vendor"),
        name=vendor.get("name"),
        address=vendor.get("address"),
        email=vendor.get("email"),
        lines=lines,
        discount_rate=discount_rate(network, vendor, lines),
        left_out=[as_line(network, today, line, "") for line in draft.lines if line.planned and not line.quantity],
        measure=draft.measure,
        load=from_micros(draft.load),
        limit=None if draft.limit is None else from_micros(draft.limit),
        goal=None if draft.goal is None else from_micros(draft.goal),
        notes=draft.notes,
        currency=foreign_currency(network, vendor),
    )


def as_line(network: Network, today: date, line: Line, number: str) -> OrderLine:
    need, offer = line.need, line.offer
    due = max(offer.arrival, need.arrival or offer.arrival)
    reasons = line.reasons + [hint for quantity, hint in line.hints.items() if quantity == line.quantity]
    if need.has_order_point and need.runs_out and need.runs_out < due:
        reasons.append(f"stock runs out on {need.runs_out}, before it arrives")
    if not offer.is_quoted and offer.vendor:
        reasons.append("it has no price" if offer.cost(line.quantity) is None else "priced at the item's unit cost")
    return replace(
        priced_line(network, offer, need.row, line.quantity, due, number),
        source=need.source,
        parts=parts_to_send(network, need.option, line.quantity, today),
        planned=from_micros(line.planned),
        days_late=max((due - (need.due or due)).days, 0),
        months_supply=round(line.months_supply, 2) if need.monthly else None,
        reasons=reasons,
    )
