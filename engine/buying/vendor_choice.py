"""Whom to order each need from, and whether a price break is worth reaching for."""

import math
from datetime import date

from domain.planning_choices import VendorChoice
from domain.wording import amount, money
from engine.buying.lines import Line, Need
from engine.buying.offers import Offer


def choose_offer(need: Need, planned: Offer, others: list[Offer], by: VendorChoice) -> Offer:
    """The best of the vendors who deliver in time; if none does, of those no slower than the planned one.

    In time is by the day it is due or, failing that, before the stock runs out. An order point's due
    day only says when the planned vendor would deliver, so there the stock alone decides.
    """
    if not others:
        return planned
    due = min(need.due or date.max, planned.arrival)
    runs_out = min(need.runs_out or date.max, planned.arrival)
    deadlines = [runs_out] if need.has_order_point else [due, max(due, runs_out)]

    def rank(offer: Offer) -> tuple[float, float]:
        cost = _cost_of_need(need, offer)
        return (cost, offer.priority) if by == "cost" else (offer.priority, 0 if offer is planned else 1 + cost)

    for deadline in deadlines:
        if in_time := [offer for offer in (planned, *others) if offer.arrival <= deadline]:
            return min(in_time, key=rank)
    return min((offer for offer in (planned, *others) if offer.arrival <= planned.arrival), key=rank)


def lines_for(need: Need, offer: Offer, planned: Offer) -> list[Line]:
    """The need in quantities that the vendor accepts, with the reason for any change."""
    lines, earlier = [], 0
    for quantity in offer.split(need.quantity):
        lines.append(Line(need, offer, quantity, min(quantity, need.quantity - earlier), earlier))
        earlier += quantity
    if offer is not planned:
        lines[0].reasons.append(_why_moved(need, offer, planned))
    if lines[-1].quantity > lines[-1].planned:
        to_minimum = lines[-1].quantity == offer.least > offer.pack
        lines[-1].reasons.append(
            "raised to the minimum" if to_minimum else f"rounded up to packs of {amount(offer.pack)}"
        )
    return lines


def weigh_breaks(line: Line, *, take: bool) -> None:
    """Finds the higher break that saves most after holding the extra stock, and takes it or only points it out."""
    cost, best_gain, best = line.offer.cost(line.quantity), 0.0, 0
    if cost is None:
        return
    for tier in line.offer.breaks:
        quantity = line.offer.accepted(tier.start)
        if line.quantity < quantity <= line.ceiling:
            saved = cost * quantity / line.quantity - (line.offer.cost(quantity) or 0)
            if (gain := saved - line.holding_cost(quantity - line.quantity)) > best_gain:
                best_gain, best = gain, quantity
    if best and take:
        line.quantity = best
        line.reasons.append(f"raised to a price break, which saves {money(best_gain)} after holding")
    elif best:
        line.hints[line.quantity] = (
            f"{amount(best)} would reach a price break and save {money(best_gain)} after holding"
        )


def _cost_of_need(need: Need, offer: Offer) -> float:
    """What the needed units cost, and the holding of any that the vendor's terms force on top."""
    parts = offer.split(need.quantity)
    if not offer.is_quoted:
        return math.inf
    paid, bought = sum(offer.cost(part) or 0 for part in parts), sum(parts)
    needed = Line(need, offer, need.quantity, need.quantity)
    return paid * need.quantity / bought + needed.holding_cost(bought - need.quantity)


def _why_moved(need: Need, offer: Offer, planned: Offer) -> str:
    extra = _cost_of_need(need, offer) - _cost_of_need(need, planned)
    if extra < 0 and math.isfinite(extra) and planned.arrival <= max(need.due or date.min, offer.arrival):
        return f"costs {money(-extra)} less than from {planned.vendor}"
    price = f"; costs {money(abs(extra))} {'more' if extra > 0 else 'less'}" if extra and math.isfinite(extra) else ""
    return f"{planned.vendor} could not deliver before {planned.arrival}{price}"
