"""Divides work elements among the stations of a line."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.assembly.elements import Element, Elements, Id, Line, Stations, require_distinct
from engine.assembly.filling import fill_by_rank
from engine.assembly.optimising import fewest_stations, require_balance, shortest_cycle
from engine.methods import NonNegative, Positive, PositiveWhole, method, require
from engine.solvers import DEFAULT_TIME_LIMIT, Deadline, SolverStatus, TimeLimit, status_of
from engine.solvers.time_grid import TimeGrid


@dataclass(frozen=True)
class BalanceMeasures:
    work_content: float
    station_times: list[float]
    average_station_time: float
    cycle_time: float
    efficiency: float
    idle_time: float
    timespan: float | None
    station_parts: list[list[Id]]
    precedence_violations: list[list[Id]]


@dataclass(frozen=True)
class RankedBalance:
    weights: list[float]
    ranking: list[Id]
    station_lower_bound: int
    stations: list[list[Id]]
    station_times: list[float]
    idle_time: float
    efficiency: float


@dataclass(frozen=True)
class CrewBalance:
    stations: list[list[Id]]
    station_times: list[float]
    cycle_time: float
    efficiency: float


@dataclass(frozen=True)
class BestBalance:
    minimum_stations: int | None
    minimum_cycle_time: float | None
    bound: float
    status: SolverStatus
    stations: list[list[Id]]
    station_times: list[float]


@method
def line_balance_measures(
    *, elements: Elements, stations: list[list[Id]], units: NonNegative | None = None
) -> BalanceMeasures:
    """Judges a given assignment of work elements to stations.

    `stations` lists each station's element ids. The slowest station sets the `cycle_time`, and `efficiency` is the
    average station's share of it. `timespan` is what a full line takes for `units`. `precedence_violations` lists each
    [predecessor, element] whose predecessor is at a later station.
    """
    grid = TimeGrid.holding(element.time for element in elements)
    line, place = Line.of(elements, grid), {element.id: number for number, element in enumerate(elements)}
    require_distinct("stations", (name for station in stations for name in station))
    station_of = {name: number for number, station in enumerate(stations) for name in station}
    for name in (*station_of, *place):
        require(name in place, f"stations has '{name}', which is not among the elements")
        require(name in station_of, f"element '{name}' is in none of the stations")
    assigned = [sorted(place[name] for name in station) for station in stations]
    loads, total = line.loads(assigned), sum(line.times)
    return BalanceMeasures(
        work_content=grid.time(total),
        station_times=[grid.time(load) for load in loads],
        average_station_time=grid.time(total) / len(loads),
        cycle_time=grid.time(max(loads)),
        efficiency=total / (len(loads) * max(loads)),
        idle_time=grid.time(len(loads) * max(loads) - total),
        timespan=None if units is None else grid.time(max(loads)) * units,
        station_parts=[[part for element in station for part in elements[element].parts] for station in assigned],
        precedence_violations=[
            [other, element.id]
            for element in elements
            for other in dict.fromkeys(element.predecessors)
            if station_of[other] > station_of[element.id]
        ],
    )


@method
def ranked_positional_weight(*, elements: Elements, cycle_time: Positive) -> RankedBalance:
    """A quick balance with few stations for a cycle time.

    An element's weight is its time plus that of everything after it. Each station takes, again and again, the heaviest
    element that is free to be done, fits, and does not have the station among its `excluded_stations`.
    """
    _require_fit(elements, cycle_time)
    grid = TimeGrid.holding([cycle_time, *(element.time for element in elements)])
    line, cycle = Line.of(elements, grid), grid.ticks(cycle_time)
    stations, total = fill_by_rank(line, cycle).stations, sum(line.times)
    return RankedBalance(
        weights=[grid.time(weight) for weight in line.weights],
        ranking=[elements[element].id for element in line.ranking],
        station_lower_bound=-(-total // cycle),
        stations=_named(elements, stations),
        station_times=[grid.time(load) for load in line.loads(stations)],
        idle_time=grid.time(len(stations) * cycle - total),
        efficiency=total / (len(stations) * cycle),
    )


@method
def line_balance_fixed_stations(
    *, elements: Elements, station_count: PositiveWhole, time_step: Positive
) -> CrewBalance:
    """A quick balance with a short cycle for a given crew.

    The cycle time rises by `time_step` until `ranked_positional_weight` needs no more than `station_count` stations.
    """
    grid = TimeGrid.holding([time_step, *(element.time for element in elements)])
    line, step = Line.of(elements, grid), grid.ticks(time_step)
    require_balance(line, station_count)
    total = sum(line.times)
    cycle = max(*line.times, -(-total // station_count))
    while len((fill := fill_by_rank(line, -(-cycle // step) * step)).stations) > station_count:
        cycle = fill.next_cycle or total
    loads = line.loads(fill.stations)
    times, efficiency = [grid.time(load) for load in loads], total / (station_count * max(loads))
    return CrewBalance(_named(elements, fill.stations), times, max(times), efficiency)


@method
def line_balance_optimal(
    *,
    elements: Elements,
    cycle_time: Positive | None = None,
    station_count: PositiveWhole | None = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
) -> BestBalance:
    """The fewest stations for a cycle time, or the shortest cycle time for a number of stations.

    Give one of `cycle_time` and `station_count`. The answer is `minimum_stations` or `minimum_cycle_time`, and no
    balance can go below `bound`. `status` is optimal if the two meet, else time_limit.
    """
    for element in elements:
        require(not element.excluded_stations, f"element '{element.id}': this method takes no excluded_stations")
    return best_balance(elements, cycle_time, station_count, time_limit)


def best_balance(
    elements: Sequence[Element], cycle_time: float | None, station_count: int | None, time_limit: float
) -> BestBalance:
    """Keeps to exclusions too."""
    require((cycle_time is None) != (station_count is None), "give exactly one of cycle_time and station_count")
    times, deadline = [element.time for element in elements], Deadline.after(time_limit)
    grid, given = TimeGrid.for_solver(times), TimeGrid.holding(times)
    line = Line.of(elements, grid)
    if cycle_time is not None:
        _require_fit(elements, cycle_time)
        best = fewest_stations(line, max(min(grid.ticks(cycle_time), sum(line.times)), 1), deadline)
    else:
        best = shortest_cycle(line, station_count or 1, deadline)
    loads = [given.time(load) for load in Line.of(elements, given).loads(best.stations)]
    return BestBalance(
        minimum_stations=len(loads) if cycle_time else None,
        minimum_cycle_time=None if cycle_time else max(loads),
        bound=best.bound if cycle_time else grid.time(best.bound),
        status=status_of(len(loads) if cycle_time else max(line.loads(best.stations)), best.bound),
        stations=_named(elements, best.stations),
        station_times=loads,
    )


def _require_fit(elements: Sequence[Element], cycle_time: float) -> None:
    longest = max(elements, key=lambda element: element.time)
    problem = f"element '{longest.id}' takes {longest.time:g}, longer than the cycle time of {cycle_time:g}"
    require(longest.time <= cycle_time, problem)


def _named(elements: Sequence[Element], stations: Stations) -> list[list[Id]]:
    return [[elements[element].id for element in station] for station in stations]
