"""Moves one part from overstocked locations to short ones."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from engine.distribution.cover import Cover
from engine.methods import MethodError, NonNegative, PositiveWhole, Series, method, require
from engine.numerics.levelling import Claim, level
from engine.numerics.ranking import rising
from engine.numerics.rounding import TOLERANCE, down
from engine.solvers.min_cost_flow import whole_flows

Distance = Callable[[int, int], float]
Packs = dict[int, int]
"""Packs by location."""
Moves = dict[tuple[int, int], int]
"""Packs or pieces by sender and receiver."""


@dataclass(frozen=True)
class Transfer:
    months_supply: list[float | None]
    ideal_receive: list[float]
    ideal_send: list[float]
    moves: list[list[int]]
    unit_distance: float | None


@dataclass(frozen=True)
class Imbalance:
    """What each location would ideally receive or send."""

    receive: list[float]
    send: list[float]


@method
def transfer(
    *,
    forecasts: Series,
    safety_stocks: Series,
    on_hand: Series,
    on_order: list[float] | None = None,
    months_supply_low: NonNegative,
    months_supply_high: NonNegative,
    multiple: PositiveWhole = 1,
    distances: list[Series] | None = None,
) -> Transfer:
    """Rebalances one part: locations with too many months of supply send to those with too few.

    A location below `months_supply_low` asks for enough to stand one month above it (`ideal_receive`); one above
    `months_supply_high` offers what leaves it one month below (`ideal_send`), but no more than it has on hand. Scarce
    packs go to the worst covered. With `distances`[from][to], the `moves` ([from, to, pieces], locations counted
    from 1) have the least `unit_distance`, the sum of distance × pieces.
    """
    cover, count = Cover.of(forecasts, safety_stocks, on_hand, on_order), len(forecasts)
    require_band(months_supply_low, months_supply_high)
    if distances is not None:
        square = len(distances) == count and all(len(row) == count for row in distances)
        require(square, f"distances must have {count} rows of {count} values, one for each location")
    distance = (lambda sender, receiver: distances[sender][receiver]) if distances else None
    ideal = imbalance(cover, months_supply_low, months_supply_high)
    moves = rebalance(cover, ideal, multiple, distance)
    return Transfer(
        months_supply=cover.months_supply,
        ideal_receive=ideal.receive,
        ideal_send=ideal.send,
        moves=[[sender + 1, receiver + 1, pieces] for (sender, receiver), pieces in moves.items()],
        unit_distance=math.fsum(distance(*route) * pieces for route, pieces in moves.items()) if distance else None,
    )


def require_band(low: float, high: float) -> None:
    require(
        high >= low + 1 - TOLERANCE,
        f"months_supply_high ({high:g}) must be at least 1 above months_supply_low ({low:g}), "
        "or a move could turn a sender into a receiver",
    )


def imbalance(cover: Cover, low: float, high: float) -> Imbalance:
    stocks = list(zip(cover.forecasts, cover.net, strict=True))
    return Imbalance(
        receive=[(low + 1) * rate - net if net < low * rate - TOLERANCE else 0.0 for rate, net in stocks],
        send=[net - (high - 1) * rate if net > high * rate + TOLERANCE else 0.0 for rate, net in stocks],
    )


def rebalance(cover: Cover, ideal: Imbalance, pack: int, distance: Distance | None) -> Moves:
    """The pieces to move, by rising sender and receiver."""
    needs = _whole_packs(ideal.receive, pack)
    supplies = _whole_packs(list(map(min, ideal.send, cover.on_hand)), pack)
    if not needs or not supplies:
        return {}
    awards = _award(sum(supplies.values()), needs, cover, pack)
    moves = _by_least_distance(supplies, awards, distance) if distance else _by_cover(supplies, awards, cover)
    return {route: packs * pack for route, packs in sorted(moves.items()) if packs}


def _whole_packs(pieces: Sequence[float], pack: int) -> Packs:
    return {place: packs for place, quantity in enumerate(pieces) if quantity and (packs := int(down(quantity / pack)))}


def _award(supply: int, needs: Packs, cover: Cover, pack: int) -> Packs:
    """Hands out packs as if one at a time, each to the receiver that is then worst covered."""
    if supply >= sum(needs.values()):
        return needs
    awards: Packs = {}
    claims = {}
    for place, need in needs.items():
        if cover.forecasts[place]:
            claims[place] = Claim(cover.forecasts[place] / pack, cover.net[place] / pack, most=need)
        awards[place] = 0 if place in claims else min(need, supply - sum(awards.values()))
    # All but the last few packs lie safely below a common level, and are handed out together.
    if (bulk := supply - sum(awards.values()) - len(claims)) > 0:
        months = level(list(claims.values()), bulk)
        awards |= {place: int(claim.at(months)) for place, claim in claims.items()}
    for _ in range(supply - sum(awards.values())):
        covers = {place: c.cover_with(awards[place]) for place, c in claims.items() if awards[place] < needs[place]}
        worst = min(covers.values()) + TOLERANCE
        awards[next(place for place, months in covers.items() if months <= worst)] += 1
    return awards


def _by_cover(supplies: Packs, awards: Packs, cover: Cover) -> Moves:
    """The best covered senders serve the worst covered receivers first."""

    def ranked(places: list[int], sign: int) -> list[int]:
        months = [sign * cover.net[p] / cover.forecasts[p] if cover.forecasts[p] else -math.inf for p in places]
        return [places[rank] for rank in rising(months)]

    senders, left, moves = ranked(list(supplies), -1), dict(supplies), {}
    for receiver in ranked(list(awards), 1):
        wanted = awards[receiver]
        for sender in senders:
            moves[sender, receiver] = packs = min(wanted, left[sender])
            left[sender] -= packs
            wanted -= packs
    return moves


def _by_least_distance(supplies: Packs, awards: Packs, distance: Distance) -> Moves:
    if len(supplies) == 1:
        return {(sender, receiver): packs for sender in supplies for receiver, packs in awards.items()}
    lengths = {(sender, receiver): distance(sender, receiver) for sender in supplies for receiver in awards}
    if (moves := whole_flows(supplies, awards, lengths)) is None:
        raise MethodError("on_hand: there are too many pieces to move")
    return moves
