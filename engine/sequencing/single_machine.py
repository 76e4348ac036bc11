"""The order of jobs on one machine."""

import heapq
from dataclasses import dataclass
from functools import cache
from itertools import accumulate
from typing import Literal

from engine.methods import NonNegative, PositiveSeries, method, require_same_length
from engine.sequencing.job_shop import GivenJobs, JobShopSchedule
from engine.sequencing.optimising import optimise
from engine.sequencing.shop import Rule, Shop, in_order_of
from engine.solvers import DEFAULT_TIME_LIMIT, Deadline, SolverStatus, TimeLimit, status_of
from engine.solvers.time_grid import TimeGrid


@dataclass(frozen=True, kw_only=True)
class MachineSequence(JobShopSchedule):
    sequence: list[int]


@dataclass(frozen=True, kw_only=True)
class BestMachineSequence(MachineSequence):
    value: float
    bound: float
    status: SolverStatus


@dataclass(frozen=True)
class _Run:
    tardiness: int
    jobs: tuple[int, ...]


@method
def single_machine_dispatch(
    *,
    rule: Rule,
    processing_times: PositiveSeries,
    due_dates: list[float] | None = None,
    release_times: list[NonNegative] | None = None,
) -> MachineSequence:
    """Orders jobs on one machine by a dispatching rule.

    Among the jobs released, the machine takes the earliest released (FCFS), the shortest (SPT), the earliest due (EDD)
    or the one with the least time left per processing time (CR; among jobs already late, the shortest). A tie goes to
    the lower job. `completion_times` are by job, and the other figures are those of `schedule_metrics`.
    """
    require_same_length(processing_times=processing_times, due_dates=due_dates, release_times=release_times)
    jobs = GivenJobs([[(1, time)] for time in processing_times], due_dates, release_times)
    starts = jobs.dispatched(rule)
    return MachineSequence(**vars(jobs.schedule(starts)), sequence=[job + 1 for job in in_order_of(starts)])


@method
def single_machine_optimal(
    *,
    processing_times: PositiveSeries,
    due_dates: list[float],
    objective: Literal["max_tardiness", "tardy_jobs", "total_tardiness"],
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
) -> BestMachineSequence:
    """The order on one machine with the least lateness, for jobs that are all there at the start.

    `value` is the `objective` that `sequence` reaches, and no order can go below `bound`. Only total_tardiness takes
    a search, and so only it can end with the `status` time_limit.
    """
    require_same_length(processing_times=processing_times, due_dates=due_dates)
    routes, deadline = [[(1, time)] for time in processing_times], Deadline.after(time_limit)
    jobs = searched = GivenJobs(routes, due_dates, None)
    order, bound = in_order_of(jobs.shop.due), None
    if objective == "tardy_jobs":
        order = _most_on_time(jobs.shop, order)
    elif objective == "total_tardiness":
        try:
            order = _least_tardiness(jobs.shop, deadline.share(0.6))
        except (TimeoutError, RecursionError):
            searched = GivenJobs(routes, due_dates, None, TimeGrid.for_solver)
            best = optimise(searched.shop, objective, deadline)
            order, bound = in_order_of(best.starts), best.bound
    starts, reached = jobs.shop.timed(order), searched.shop.score(objective, searched.shop.timed(order))
    bound = reached if bound is None else bound
    return BestMachineSequence(
        **vars(jobs.schedule(starts)),
        sequence=[job + 1 for job in order],
        value=jobs.figure(objective, jobs.shop.score(objective, starts)),
        bound=searched.figure(objective, bound),
        status=status_of(reached, bound),
    )


def _most_on_time(shop: Shop, by_due_date: list[int]) -> list[int]:
    """Moore and Hodgson: whenever a job would be late, the longest so far goes to the end."""
    longest: list[tuple[int, int]] = []
    removed, end = set(), 0
    for job in by_due_date:
        heapq.heappush(longest, (-shop.time[job], job))
        end += shop.time[job]
        if end > shop.due[job]:
            dropped = heapq.heappop(longest)[1]
            removed.add(dropped)
            end -= shop.time[dropped]
    return sorted(by_due_date, key=removed.__contains__)


def _least_tardiness(shop: Shop, deadline: Deadline) -> list[int]:
    """Lawler's decomposition: wherever the longest job goes, the jobs due first go before it and the rest after."""
    time, due = shop.time, shop.due

    @cache
    def best(jobs: tuple[int, ...], start: int) -> _Run:
        if deadline.passed:
            raise TimeoutError
        ends = list(accumulate((time[job] for job in jobs), initial=start))[1:]
        if all(end <= due[job] for job, end in zip(jobs, ends, strict=True)):
            return _Run(0, jobs)
        place = max(range(len(jobs)), key=lambda place: (time[jobs[place]], place))
        longest, runs = jobs[place], []
        for last in range(place, len(jobs)):
            better_later = last + 1 < len(jobs) and ends[last] >= due[jobs[last + 1]]
            better_earlier = last > place and ends[last] < due[jobs[last]] + time[jobs[last]]
            if not (better_later or better_earlier):
                before, after = (
                    best(jobs[:place] + jobs[place + 1 : last + 1], start),
                    best(jobs[last + 1 :], ends[last]),
                )
                tardiness = before.tardiness + max(ends[last] - due[longest], 0) + after.tardiness
                runs.append(_Run(tardiness, (*before.jobs, longest, *after.jobs)))
        return min(runs, key=lambda run: run.tardiness)

    return list(best(tuple(sorted(range(len(time)), key=lambda job: (due[job], time[job]))), 0).jobs)
