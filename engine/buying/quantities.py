"""The lines that answer a need, and whether a price break is worth reaching for."""

from datetime import date

from domain.wording import amount, money
from engine.buying.lines import Line, Need
from engine.buying.offers import Offer


def lines_for(need: Need, offer: Offer, usual: Offer) -> list[Line]:
    """The need in quantities that the vendor accepts, with the reason for any change."""
    lines, earlier = [], 0
    for quantity in offer.split(need.quantity):
        lines.append(Line(need, offer, quantity, min(quantity, need.quantity - earlier), earlier))
        earlier += quantity
    if offer.vendor != usual.vendor and usual.vendor:
        lines[0].reasons.append(_why_not_usual(need, offer, usual))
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


def _why_not_usual(need: Need, offer: Offer, usual: Offer) -> str:
    ours, theirs = (None if not one.is_quoted else one.cost(one.accepted(need.quantity)) for one in (offer, usual))
    extra = 0 if ours is None or theirs is None else ours - theirs * need.quantity / usual.accepted(need.quantity)
    price = f"; costs {money(abs(extra))} {'more' if extra > 0 else 'less'}" if extra else ""
    if usual.arrival > max(need.due or date.max, offer.arrival):
        return f"{usual.vendor} could not deliver before {usual.arrival}{price}"
    return f"the plan takes it from this vendor and not from {usual.vendor}{price}"
