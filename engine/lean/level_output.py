"""What a plan of output costs, and the best constant rate."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate

from engine.methods import Input, NonNegative, Series, method, require, require_same_length
from engine.numerics.rounding import exact, up


class UnitCosts(Input):
    standard: NonNegative
    overtime: NonNegative
    outsource: NonNegative
    backorder: NonNegative
    inventory: NonNegative


@dataclass(frozen=True)
class PlanCost:
    begin_on_hand: list[float]
    end_on_hand: list[float]
    backorders: list[float]
    average_on_hand_sum: float
    costs: dict[str, float]
    total_cost: float


@dataclass(frozen=True)
class LevelRate:
    clearing_rate: int
    no_backorder_rate: int
    best_rate: int
    total_cost: float


class _Course:
    """Exact, so that two plans of equal cost tie."""

    def __init__(
        self, requirements: Sequence[float], opening: float, rates: UnitCosts, **made: Sequence[float]
    ) -> None:
        changes = (
            sum(map(exact, output)) - exact(need) for need, *output in zip(requirements, *made.values(), strict=True)
        )
        net = list(accumulate(changes, initial=exact(opening)))
        self.stock = [max(level, Fraction()) for level in net]
        self.owed = [max(-level, Fraction()) for level in net[1:]]
        self.held = Fraction(sum(self.stock[:-1]) + sum(self.stock[1:]), 2)
        units = {source: sum(map(exact, output)) for source, output in made.items()}
        units |= {"backorder": sum(self.owed), "inventory": self.held}
        self.costs = {name: exact(rate) * units.get(name, 0) for name, rate in rates}
        self.total = sum(self.costs.values())


@method
def aggregate_plan_cost(
    *,
    requirements: Series,
    standard: Series,
    overtime: Series,
    outsource: Series,
    initial_on_hand: NonNegative,
    unit_costs: UnitCosts,
    overtime_limit: NonNegative | None = None,
) -> PlanCost:
    """The cost of a given plan of regular, overtime and outsourced output.

    The lists are in units by period. Stock is charged on each period's average, and a backorder for every period it
    stays open. Closing stock earns nothing and closing backorders are never made, so compare those as well.
    """
    made = {"standard": standard, "overtime": overtime, "outsource": outsource}
    require_same_length(requirements=requirements, **made)
    for period, units in enumerate(overtime, start=1):
        require(overtime_limit is None or units <= overtime_limit, f"overtime is above its limit in period {period}")
    course = _Course(requirements, initial_on_hand, unit_costs, **made)
    stock, costs = [float(units) for units in course.stock], {name: float(c) for name, c in course.costs.items()}
    owed = [float(units) for units in course.owed]
    return PlanCost(stock[:-1], stock[1:], owed, float(course.held), costs, float(course.total))


@method
def level_schedule(*, requirements: Series, initial_on_hand: NonNegative, unit_costs: UnitCosts) -> LevelRate:
    """The cheapest constant whole rate of output, with no overtime or outsourcing.

    `clearing_rate` just leaves nothing owed at the end, and `no_backorder_rate` nothing at any time. `best_rate` is the
    lowest of the cheapest between them, costed as by `aggregate_plan_cost`.
    """
    totals = enumerate(accumulate(requirements), start=1)
    needs = [max(int(up((total - initial_on_hand) / periods)), 0) for periods, total in totals]

    def cost(rate: int) -> Fraction:
        return Fraction(_Course(requirements, initial_on_hand, unit_costs, standard=[rate] * len(needs)).total)

    # The cost is convex in the rate.
    rates = range(needs[-1], max(needs))
    best = rates.start + bisect_left(rates, True, key=lambda rate: cost(rate) <= cost(rate + 1))
    return LevelRate(needs[-1], max(needs), best, float(cost(best)))
