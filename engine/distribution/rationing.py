"""Divides a source's stock over orders that together ask for more."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.numerics.levelling import Claim, level
from engine.numerics.ranking import rising
from engine.numerics.rounding import down


@dataclass(frozen=True)
class Request:
    """What one location asks for, in steps of the item."""

    quantity: int
    forecast: float
    """Monthly."""
    net: float
    """What it will have above its safety stock when the goods arrive, without them."""
    pack: int
    minimum: int

    def within(self, most: float) -> int:
        """The largest shipment that it takes."""
        if most >= self.quantity:
            return self.quantity
        packed = int(down(most, self.pack))
        return packed if packed >= self.minimum else 0


def ration(stock: int, requests: Sequence[Request]) -> list[int]:
    """All who get some then last equally long, as far as their packs allow, and none gets more than it asked for.

    Months of supply compare only if all have a forecast. Otherwise each gets the same part of what it asked for.
    """
    by_cover = all(request.forecast for request in requests)
    claims = [
        Claim(each.forecast, each.net, most=each.quantity) if by_cover else Claim(each.quantity, 0, most=each.quantity)
        for each in requests
    ]
    months = level(claims, stock)
    shares = [claim.at(months) for claim in claims]
    given = [request.within(share) for request, share in zip(requests, shares, strict=True)]
    # What rounding leaves goes to those furthest below their share: first a pack each, then whatever fits.
    turns = rising([rounded - share for rounded, share in zip(given, shares, strict=True)])
    for a_pack_each in (True, False):
        for place in turns:
            request, most = requests[place], given[place] + stock - sum(given)
            next_size = max(given[place] + request.pack, request.minimum + -request.minimum % request.pack)
            given[place] = request.within(min(most, next_size) if a_pack_each else most)
    return given
