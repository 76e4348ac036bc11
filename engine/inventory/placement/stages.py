"""The guaranteed-service model for stages that are typed in."""

from collections import Counter
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from pydantic import Field

from engine.inventory.placement.chain import Chain
from engine.methods import Input, MethodError, NonNegative, Positive, method, require, require_known
from engine.numerics import normal
from engine.numerics.rounding import down, up
from engine.solvers import SolverStatus, TimeLimit

_LONGEST = 100_000
Periods = Annotated[float, Field(ge=0, le=_LONGEST)]
Name = Annotated[str, Field(coerce_numbers_to_str=True)]


class Stage(Input):
    name: Name
    time: Periods
    """Periods from when its inputs are there until its output is. It is rounded up."""
    cost: NonNegative
    """What the stage adds to the cost of one unit."""
    sigma: NonNegative | None = None
    """Where customers are served: the standard deviation of their demand in one period."""
    service_level: Annotated[float, Field(ge=0.5, lt=1)] | None = None
    """With sigma: the chance that the stock is enough."""
    max_service_time: Periods | None = None
    """The periods that its customers will wait, rounded down. Empty: 0 with sigma, else any."""


@dataclass(frozen=True)
class StockPlacement:
    service_times: dict[str, int]
    net_times: dict[str, int]
    safety_stocks: dict[str, float]
    value: float
    lower_bound: float
    every_stage_value: float
    status: SolverStatus


@method
def safety_stock_placement(
    *,
    stages: Annotated[list[Stage], Field(min_length=1)],
    arcs: list[tuple[Name, Name] | tuple[Name, Name, Positive]],
    time_limit: TimeLimit = 10,
) -> StockPlacement:
    """Where in a supply network safety stock serves the customers for the least value (guaranteed service).

    An arc is [from, to], or [from, to, quantity] if one unit takes more than one. Each stage promises a service time.
    Its stock covers its net time: the longest service time of its suppliers, plus its own time, less its promise.
    That takes k × √net time units, valued at the cost added up to there. At a customer, k is z(service_level) × sigma.
    Further up it is the root of the summed squares of quantity × k of the stages supplied.

    No placement is worth less than `lower_bound`. `status` is optimal if that proves the `value`, else time_limit.
    `every_stage_value` is the value when each stage delivers at once, except to customers who will wait.
    """
    from engine.inventory.placement.search import PROVEN, best_placement

    names = [stage.name for stage in stages]
    chain, quantities = _chain(stages, arcs), np.array([(*arc, 1)[2] for arc in arcs], float)
    cost = np.array([stage.cost for stage in stages])
    with np.errstate(over="ignore", invalid="ignore"):
        squared = np.square([normal.quantile(stage.service_level or 0.5) * (stage.sigma or 0) for stage in stages])
        for level in chain.arcs_by_level:
            np.add.at(cost, chain.receivers[level], quantities[level] * cost[chain.suppliers[level]])
        for level in reversed(chain.arcs_by_level):
            np.add.at(squared, chain.suppliers[level], quantities[level] ** 2 * squared[chain.receivers[level]])
        weights = cost * np.sqrt(squared)
    require(weights.max() < 1e100, "the costs and sigmas are too large to compute with: use larger units")
    found = best_placement(chain, lambda net: weights[:, None] * np.sqrt(net), time_limit)
    net = chain.net_times(found.service)
    return StockPlacement(
        service_times=dict(zip(names, found.service.tolist(), strict=True)),
        net_times=dict(zip(names, net.tolist(), strict=True)),
        safety_stocks=dict(zip(names, np.sqrt(squared * net).tolist(), strict=True)),
        value=found.cost,
        lower_bound=found.bound,
        every_stage_value=float(weights @ np.sqrt(chain.net_times(chain.without_placement))),
        status="optimal" if found.bound >= found.cost * (1 - PROVEN) else "time_limit",
    )


def _chain(stages: list[Stage], arcs: list[tuple[str, str] | tuple[str, str, float]]) -> Chain:
    from engine.network.levels import CycleError, low_level_codes

    number = {stage.name: place for place, stage in enumerate(stages)}
    for place, stage in enumerate(stages):
        require(number[stage.name] == place, f"stages has '{stage.name}' twice")
        require(
            not stage.sigma or stage.service_level is not None,
            f"the stage '{stage.name}' has a sigma, so it needs a service_level",
        )
    require(any(stage.sigma is not None for stage in stages), "no stage has demand: give one sigma and service_level")
    require_known("arcs", (name for arc in arcs for name in arc[:2]), number, "stages")
    for (supplier, receiver), count in Counter(arc[:2] for arc in arcs).most_common(1):
        require(count == 1, f"arcs has '{supplier}' to '{receiver}' twice: give it once, with a quantity")
    suppliers, receivers = np.array([[number[arc[0]], number[arc[1]]] for arc in arcs], np.int64).reshape(-1, 2).T
    try:
        levels = low_level_codes(len(stages), receivers, suppliers, "arcs", lambda place: stages[place].name)
    except CycleError as error:
        raise MethodError(f"arcs: {error}") from None
    times = np.array([up(stage.time) for stage in stages], np.int64)
    unlimited = [stage.sigma is None and stage.max_service_time is None for stage in stages]
    waits = np.array([down(stage.max_service_time or 0) for stage in stages], np.int64)
    return Chain(times, np.where(unlimited, times.sum(), waits), suppliers, receivers, -levels)
