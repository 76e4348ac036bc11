"""Jobs that all visit the machines in the same order."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction

from engine.methods import SeriesTable, method, require, require_shape
from engine.sequencing.common_order import Times, best_order, ends_in_order, makespan_of
from engine.sequencing.measures import TimedOperation
from engine.solvers import DEFAULT_TIME_LIMIT, Deadline, SolverStatus, TimeLimit, status_of
from engine.solvers.time_grid import TimeGrid


@dataclass(frozen=True)
class FlowSchedule:
    sequence: list[int]
    completion_times: list[float]
    makespan: float
    mean_flow_time: float
    operations: list[TimedOperation]


@dataclass(frozen=True)
class ThreeMachineSchedule(FlowSchedule):
    condition_met: bool


@dataclass(frozen=True)
class BestFlowSchedule(FlowSchedule):
    bound: float
    status: SolverStatus


class _Flow:
    def __init__(
        self,
        times: list[list[float]],
        machines: int | None = None,
        grid_of: Callable[[Iterable[float]], TimeGrid] = TimeGrid.holding,
    ) -> None:
        require_shape("times", times, job=len(times), machine=machines or len(times[0]))
        self.grid = grid_of(time for job in times for time in job)
        self.times: Times = [[self.grid.ticks(time) for time in job] for job in times]

    def johnson_order(self, span: int) -> list[int]:
        """Johnson's rule, with the first `span` machines taken as one and the last `span` as the other."""
        pairs = [(sum(job[:span]), sum(job[-span:])) for job in self.times]
        ranks = [(0, first) if first <= last else (1, -last) for first, last in pairs]
        return sorted(range(len(ranks)), key=ranks.__getitem__)

    def schedule(self, order: list[int]) -> FlowSchedule:
        ends, time = dict(sorted(zip(order, ends_in_order(self.times, order), strict=True))), self.grid.time
        completions = [row[-1] for row in ends.values()]
        return FlowSchedule(
            sequence=[job + 1 for job in order],
            completion_times=[time(end) for end in completions],
            makespan=time(max(completions)),
            mean_flow_time=time(Fraction(sum(completions), len(order))),
            operations=[
                TimedOperation(job + 1, machine + 1, time(end - self.times[job][machine]), time(end))
                for job, row in ends.items()
                for machine, end in enumerate(row)
            ],
        )


@method
def flow_shop_schedule(*, times: SeriesTable, sequence: list[int]) -> FlowSchedule:
    """Times a given order of jobs that all pass the machines in turn.

    `times` are by job, then machine. `completion_times` are by job, and `operations` has every start and end.
    """
    require(sorted(sequence) == list(range(1, len(times) + 1)), f"sequence must hold each of 1 to {len(times)} once")
    return _Flow(times).schedule([job - 1 for job in sequence])


@method
def johnson_two_machine(*, times: SeriesTable) -> FlowSchedule:
    """The order with the least makespan on two machines in series.

    `times` holds two times a job. Jobs no longer on the first machine than on the second go first, by rising first
    time; the others follow by falling second time. The result is that of `flow_shop_schedule`.
    """
    flow = _Flow(times, 2)
    return flow.schedule(flow.johnson_order(1))


@method
def johnson_three_machine(*, times: SeriesTable) -> ThreeMachineSchedule:
    """Johnson's rule for three machines in series, with the middle time added to both others.

    `condition_met` says that the longest middle time is at most the shortest first or last one. The makespan is
    then the least possible; otherwise the order is a heuristic's.
    """
    flow = _Flow(times, 3)
    first, middle, last = zip(*flow.times, strict=True)
    dominated = max(middle) <= max(min(first), min(last))
    return ThreeMachineSchedule(**vars(flow.schedule(flow.johnson_order(2))), condition_met=dominated)


@method
def flow_shop_cds(*, times: SeriesTable) -> FlowSchedule:
    """A quick order for machines in series, after Campbell, Dudek and Smith.

    Johnson's rule is applied to the first and the last machine, then to the first two and the last two, and so on.
    The first order with the least makespan is kept.
    """
    flow = _Flow(times)
    require(len(times[0]) >= 2, "times needs at least two machines")
    orders = (flow.johnson_order(span) for span in range(1, len(times[0])))
    return flow.schedule(min(orders, key=lambda order: makespan_of(flow.times, order)))


@method
def flow_shop_optimal(*, times: SeriesTable, time_limit: TimeLimit = DEFAULT_TIME_LIMIT) -> BestFlowSchedule:
    """The order, common to all machines in series, with the least makespan.

    No order can go below `bound`. `status` is optimal if the makespan meets it, else time_limit. Of several best
    orders the lexicographically first is given; beyond nine jobs, as far as a fifth of the time left can settle it.
    Where jobs × jobs × machines is above 500,000, all the time goes to the search for a short order.
    """
    searched = _Flow(times, grid_of=TimeGrid.for_solver)
    best = best_order(searched.times, Deadline.after(time_limit))
    return BestFlowSchedule(
        **vars(_Flow(times).schedule(best.order)),
        bound=searched.grid.time(best.bound),
        status=status_of(makespan_of(searched.times, best.order), best.bound),
    )
