"""Fits a buy of several parts from one vendor to a ceiling or to a goal."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from engine.distribution.cover import Cover
from engine.methods import NonNegative, PositiveWhole, Series, method, require, require_same_length
from engine.numerics.levelling import Claim, level, slack
from engine.numerics.ranking import rising
from engine.numerics.rounding import TOLERANCE, down


@dataclass(frozen=True)
class CombinedBuy:
    raw_total: float
    target_months_supply: float | None
    exact_quantities: list[float]
    quantities: list[int]
    total: float
    below_minimum: list[int]


@method
def limit_buy(
    *,
    limit: NonNegative,
    unit_costs: Series,
    forecasts: Series,
    safety_stocks: Series,
    on_hand: Series,
    on_order: list[float] | None = None,
    raw_buys: Series,
    multiples: list[PositiveWhole] | PositiveWhole = 1,
    minimums: Series | None = None,
) -> CombinedBuy:
    """Cuts a combined buy to a ceiling of money, pieces, weight or volume, taking from the best covered parts first.

    The lists run by part. `raw_buys` are what each part would buy alone, in whole `multiples`. Parts that are cut
    end at `target_months_supply`; those with no forecast or no cost are never cut. `total` never exceeds `limit`.
    `below_minimum` numbers, from 1, the parts that are still bought, but less than their `minimums`.
    """
    require_same_length(forecasts=forecasts, unit_costs=unit_costs)
    buy = _Buy.of(unit_costs, Cover.of(forecasts, safety_stocks, on_hand, on_order), raw_buys, multiples, minimums)
    if buy.load(buy.raw) <= limit + slack(limit):
        return buy.result(None, buy.raw, buy.raw)
    target, exact = buy.cut_to(limit, "limit")
    quantities = buy.floored(exact)
    for part in buy.by_loss(exact):
        quantities[part] += buy.packs[part]
        if buy.load(quantities) > limit + slack(limit):
            quantities[part] -= buy.packs[part]
    return buy.result(target, exact, quantities)


@method
def discount_buy(
    *,
    goal: NonNegative,
    unit_loads: Series,
    forecasts: Series,
    safety_stocks: Series,
    on_hand: Series,
    on_order: list[float] | None = None,
    raw_buys: Series,
    multiples: list[PositiveWhole] | PositiveWhole = 1,
    minimums: Series | None = None,
    reduce_if_over: bool = True,
) -> CombinedBuy:
    """Brings a combined buy to a goal that earns a discount or fills a truck, adding the worst covered parts first.

    The inputs and outputs are those of `limit_buy`, with `unit_loads` as what one piece counts towards the `goal`.
    A part whose raw buy is 0 may be bought too. A buy above the goal is cut to it, unless `reduce_if_over` is false.
    `total` always reaches the goal, so a truck's capacity is a matter for `limit_buy`.
    """
    require_same_length(forecasts=forecasts, unit_loads=unit_loads)
    buy = _Buy.of(unit_loads, Cover.of(forecasts, safety_stocks, on_hand, on_order), raw_buys, multiples, minimums)
    over = buy.load(buy.raw) - goal
    if abs(over) <= slack(goal) or (over > 0 and not reduce_if_over):
        return buy.result(None, buy.raw, buy.raw)
    target, exact = buy.cut_to(goal, "goal") if over > 0 else buy.raise_to(goal)
    quantities = buy.floored(exact)
    for part in buy.by_loss(exact):
        if buy.load(quantities) >= goal - slack(goal):
            break
        quantities[part] += buy.packs[part]
    return buy.result(target, exact, quantities)


@dataclass(frozen=True)
class _Buy:
    loads: Sequence[float]
    cover: Cover
    raw: list[int]
    packs: Sequence[int]
    minimums: Sequence[float]

    @staticmethod
    def of(
        loads: list[float], cover: Cover, raw: list[float], multiples: list[int] | int, minimums: list[float] | None
    ) -> "_Buy":
        packs = multiples if isinstance(multiples, list) else [multiples] * len(loads)
        require_same_length(forecasts=cover.forecasts, raw_buys=raw, multiples=packs, minimums=minimums)
        for part, (quantity, pack) in enumerate(zip(raw, packs, strict=True), 1):
            whole = abs(quantity - down(quantity, pack)) <= TOLERANCE
            require(whole, f"raw_buys: {quantity:g} of part {part} is not a multiple of {pack}")
        return _Buy(loads, cover, [round(quantity) for quantity in raw], packs, minimums or [0] * len(loads))

    def load(self, quantities: Sequence[float]) -> float:
        return math.fsum(load * quantity for load, quantity in zip(self.loads, quantities, strict=True))

    def cut_to(self, total: float, name: str) -> tuple[float, list[float]]:
        claims = {part: self._claim(part, 0, self.raw[part]) for part in self._adjustable()}
        fixed = self._fixed_load(claims)
        problem = f"{name}: the parts with no forecast cannot be cut, and alone come to {fixed:g}, above {total:g}"
        require(fixed <= total + slack(total), problem)
        return self._levelled(claims, total - fixed)

    def raise_to(self, goal: float) -> tuple[float, list[float]]:
        claims = {part: self._claim(part, self.raw[part], math.inf) for part in self._adjustable()}
        require(claims, f"goal: {goal:g} cannot be reached, as no part has both a forecast and a unit load")
        return self._levelled(claims, goal - self._fixed_load(claims))

    def floored(self, exact: Sequence[float]) -> list[int]:
        return [int(down(quantity, pack)) for quantity, pack in zip(exact, self.packs, strict=True)]

    def by_loss(self, exact: Sequence[float]) -> list[int]:
        """The parts that lose something by rounding down, those that lose most of a pack first."""
        gains = [(kept - x) / pack for kept, x, pack in zip(self.floored(exact), exact, self.packs, strict=True)]
        return [part for part in rising(gains) if gains[part] < -TOLERANCE]

    def result(self, target: float | None, exact: Sequence[float], quantities: list[int]) -> CombinedBuy:
        below = [part + 1 for part, least in enumerate(self.minimums) if 0 < quantities[part] < least - TOLERANCE]
        return CombinedBuy(self.load(self.raw), target, list(exact), quantities, self.load(quantities), below)

    def _adjustable(self) -> list[int]:
        return [part for part, load in enumerate(self.loads) if load and self.cover.forecasts[part]]

    def _claim(self, part: int, least: float, most: float) -> Claim:
        return Claim(self.cover.forecasts[part], self.cover.net[part], least, most, self.loads[part])

    def _fixed_load(self, claims: dict[int, Claim]) -> float:
        return self.load([0 if part in claims else quantity for part, quantity in enumerate(self.raw)])

    def _levelled(self, claims: dict[int, Claim], total: float) -> tuple[float, list[float]]:
        target = level(list(claims.values()), total)
        return target, [claims[part].at(target) if part in claims else raw for part, raw in enumerate(self.raw)]
