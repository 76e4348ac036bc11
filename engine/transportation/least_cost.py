"""The cheapest shipping plans."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.methods import Series, Whole, method, require
from engine.solvers import DEFAULT_TIME_LIMIT, SolverStatus, TimeLimit
from engine.solvers.linear_program import Infeasible, LinearProgram
from engine.transportation.routes import Costs, HubRoutes, hub_routes, route_costs

Leg = tuple[Literal["direct", "to_hub", "from_hub"], Whole, Whole]


@dataclass(frozen=True)
class Shipping:
    status: SolverStatus
    gap: float
    total_cost: float
    flows: list[list[float]]


@dataclass(frozen=True)
class Transshipment(Shipping):
    to_hub_flows: list[list[float]]
    from_hub_flows: list[list[float]]


@method
def transportation_lp(
    *, supply: Series, demand: Series, cost: Costs, time_limit: TimeLimit = DEFAULT_TIME_LIMIT
) -> Shipping | Infeasible:
    """The cheapest way to meet all demand from the sources.

    `cost` and `flows` are by source and sink, and null closes a route. Surplus stays at its source.
    If the demand cannot be met, the result is only `status` infeasible.
    """
    direct = route_costs("cost", cost, source=len(supply), sink=len(demand))
    plan = _cheapest(supply, demand, HubRoutes(direct, direct[:, :0], direct[:0]), (), time_limit)
    return plan if isinstance(plan, Infeasible) else Shipping(plan.status, plan.gap, plan.total_cost, plan.flows)


@method
def transshipment_lp(
    *,
    supply: Series,
    demand: Series,
    cost: Costs,
    to_hub: Costs,
    from_hub: Costs,
    exclusive_routes: list[tuple[Leg, Leg]] | None = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
) -> Transshipment | Infeasible:
    """The cheapest way to meet all demand, directly or through hubs that keep nothing.

    `to_hub` is by source and hub, and `from_hub` by hub and sink. `exclusive_routes` lists pairs of legs of which only
    one may be used; a leg is its table and its place in it, such as ["to_hub", 1, 0]. `flows` holds the direct legs.
    """
    routes = hub_routes(len(supply), len(demand), cost, to_hub, from_hub)
    return _cheapest(supply, demand, routes, exclusive_routes or (), time_limit)


def _cheapest(
    supply: list[float],
    demand: list[float],
    routes: HubRoutes,
    exclusive: Sequence[tuple[Leg, Leg]],
    time_limit: float,
) -> Transshipment | Infeasible:
    program = LinearProgram()
    legs = {
        name: program.variables(
            costs.shape, cost=np.where(np.isinf(costs), 0, costs), upper=np.where(np.isinf(costs), 0, np.inf)
        )
        for name, costs in vars(routes).items()
    }
    sources, sinks = program.at_most(supply)[:, None], program.equal_to(demand)
    hubs = program.equal_to(np.zeros(len(routes.from_hub)))
    program.add(sources, np.hstack([legs["direct"], legs["to_hub"]]))
    program.add(sinks, np.vstack([legs["direct"], legs["from_hub"]]))
    program.add(hubs, legs["to_hub"])
    program.add(hubs[:, None], legs["from_hub"], -1)

    for pair in exclusive:
        first_is_open = program.variables(1, upper=1, whole=True)
        for (name, start, end), is_first in zip(pair, (True, False), strict=True):
            height, width = legs[name].shape
            require(start < height and end < width, f"exclusive_routes: there is no leg {name} from {start} to {end}")
            most = min(sum(demand), demand[end] if name == "from_hub" else supply[start])
            row = program.at_most(0 if is_first else most)
            program.add(row, legs[name][start, end])
            program.add(row, first_is_open, -most if is_first else most)

    solution = program.solve(time_limit)
    if isinstance(solution, Infeasible):
        return solution
    flows = (solution[variables].tolist() for variables in legs.values())
    return Transshipment(solution.status, solution.gap, solution.objective, *flows)
