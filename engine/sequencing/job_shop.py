"""Jobs that each have their own route through the machines."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from engine.methods import NonNegative, Positive, PositiveWhole, method, require, require_same_length
from engine.sequencing.dispatching import dispatch
from engine.sequencing.measures import ScheduleMetrics, TimedOperation, schedule_metrics
from engine.sequencing.optimising import optimise
from engine.sequencing.shop import Objective, Rule, Shop, in_order_of
from engine.solvers import DEFAULT_TIME_LIMIT, Deadline, SolverStatus, TimeLimit, status_of
from engine.solvers.time_grid import TimeGrid

Route = Annotated[list[tuple[PositiveWhole, Positive]], Field(min_length=1)]
JobRoutes = Annotated[list[Route], Field(min_length=1)]


@dataclass(frozen=True, kw_only=True)
class JobShopSchedule(ScheduleMetrics):
    completion_times: list[float]
    operations: list[TimedOperation]


@dataclass(frozen=True, kw_only=True)
class BestJobShopSchedule(JobShopSchedule):
    value: float
    bound: float
    status: SolverStatus


class GivenJobs:
    """A method's jobs, laid on a grid of ticks."""

    def __init__(
        self,
        routes: list[Route],
        due_dates: list[float] | None,
        release_times: list[float] | None,
        grid_of: Callable[[Iterable[float]], TimeGrid] = TimeGrid.holding,
    ) -> None:
        self.due_dates, self.release_times = due_dates, release_times
        steps = [step for route in routes for step in route]
        self.grid = grid = grid_of([*(time for _, time in steps), *(due_dates or ()), *(release_times or ())])
        self.shop = Shop(
            job=[job for job, route in enumerate(routes) for _ in route],
            machine=[machine for machine, _ in steps],
            time=[max(grid.ticks(time), 1) for _, time in steps],
            release=[grid.ticks(time) for time in release_times or [0] * len(routes)],
            due=[grid.ticks(time) for time in due_dates or ()],
        )

    def dispatched(self, rule: Rule) -> list[int]:
        require(self.shop.due or rule in ("FCFS", "SPT"), f"the rule {rule} needs due_dates")
        return dispatch(self.shop, rule)

    def schedule(self, starts: list[int]) -> JobShopSchedule:
        shop, time = self.shop, self.grid.time
        completions = [time(end) for end in shop.completions(starts)]
        metrics = schedule_metrics(
            completion_times=completions,
            processing_times=[time(shop.work_left[route[0]]) for route in shop.routes],
            due_dates=self.due_dates,
            release_times=self.release_times,
        )
        operations = [
            TimedOperation(job + 1, machine, time(start), time(start + ticks))
            for job, machine, start, ticks in zip(shop.job, shop.machine, starts, shop.time, strict=True)
        ]
        return JobShopSchedule(**vars(metrics), completion_times=completions, operations=operations)

    def figure(self, objective: Objective, score: int) -> float:
        return score if objective == "tardy_jobs" else self.grid.time(score)


@method
def job_shop_dispatch(
    *,
    rule: Rule,
    routes: JobRoutes,
    due_dates: list[float] | None = None,
    release_times: list[NonNegative] | None = None,
) -> JobShopSchedule:
    """Schedules jobs with their own routes by a dispatching rule.

    A route lists [machine, time]. Whenever a machine is free and work waits, it takes the job that came first (FCFS),
    the shortest operation (SPT), the earliest due date (EDD) or the least time left per work left (CR; among jobs
    already late, the shortest operation). A tie goes to the lower job. `operations` has every start and end.
    """
    require_same_length(routes=routes, due_dates=due_dates, release_times=release_times)
    jobs = GivenJobs(routes, due_dates, release_times)
    return jobs.schedule(jobs.dispatched(rule))


@method
def job_shop_optimal(
    *,
    routes: JobRoutes,
    objective: Objective = "makespan",
    due_dates: list[float] | None = None,
    release_times: list[NonNegative] | None = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
) -> BestJobShopSchedule:
    """The best schedule for jobs with their own routes.

    The inputs and figures are those of `job_shop_dispatch`. `value` is the `objective` reached, and no schedule can
    go below `bound`. `status` is optimal if the two meet, else time_limit.
    """
    require_same_length(routes=routes, due_dates=due_dates, release_times=release_times)
    require(due_dates or objective == "makespan", f"the objective {objective} needs due_dates")
    searched, given = (GivenJobs(routes, due_dates, release_times, g) for g in (TimeGrid.for_solver, TimeGrid.holding))
    best = optimise(searched.shop, objective, Deadline.after(time_limit))
    starts = given.shop.timed(in_order_of(best.starts))
    return BestJobShopSchedule(
        **vars(given.schedule(starts)),
        value=given.figure(objective, given.shop.score(objective, starts)),
        bound=searched.figure(objective, best.bound),
        status=status_of(searched.shop.score(objective, best.starts), best.bound),
    )
