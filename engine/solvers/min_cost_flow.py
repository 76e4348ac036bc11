"""Transport in exact whole numbers, for the many small problems of a job: a linear program would be too slow."""

from collections.abc import Mapping

Arc = tuple[int, int]

_MOST = 2**60


def whole_flows(
    supply: Mapping[int, int], demand: Mapping[int, int], costs: Mapping[Arc, float]
) -> dict[Arc, int] | None:
    """The most that can go from the nodes with supply to those with demand, at least cost; None if it is too much."""
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    if max(*supply.values(), *demand.values()) >= _MOST:
        return None
    # The solver takes whole costs, and multiplies them by the square of its node count.
    dearest, finest = max(costs.values()) or 1, _MOST // (max(*supply, *demand) + 4) ** 2
    solver = SimpleMinCostFlow()
    for (start, end), cost in costs.items():
        capacity = min(supply[start], demand[end])
        solver.add_arc_with_capacity_and_unit_cost(start, end, capacity, round(cost / dearest * finest))
    for node, offered in {**supply, **{end: -wanted for end, wanted in demand.items()}}.items():
        solver.set_node_supply(node, offered)
    if solver.solve_max_flow_with_min_cost() != solver.OPTIMAL:
        return None
    return {arc: solver.flow(number) for number, arc in enumerate(costs)}
