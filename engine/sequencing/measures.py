"""How good a schedule is."""

from dataclasses import dataclass
from statistics import mean

from engine.methods import NonNegative, PositiveSeries, Series, method, require, require_same_length
from engine.numerics.rounding import exact


@dataclass(frozen=True)
class TimedOperation:
    job: int
    machine: int
    start: float
    end: float


@dataclass(frozen=True)
class ScheduleMetrics:
    makespan: float
    mean_flow_time: float
    mean_waiting_time: float
    mean_lateness: float | None = None
    mean_tardiness: float | None = None
    max_tardiness: float | None = None
    tardy_jobs: int | None = None


@dataclass(frozen=True)
class LittlesLaw:
    wip: float
    throughput: float
    flow_time: float


@method
def schedule_metrics(
    *,
    completion_times: Series,
    processing_times: PositiveSeries,
    due_dates: list[float] | None = None,
    release_times: list[NonNegative] | None = None,
) -> ScheduleMetrics:
    """Scores a schedule by its length, the time jobs spend in the shop, and how late they are.

    Flow time runs from a job's release to its completion; waiting time is the part of it without work. Lateness is
    completion less due date, and tardiness is lateness above zero. Those figures need `due_dates`.
    """
    require_same_length(
        completion_times=completion_times,
        processing_times=processing_times,
        due_dates=due_dates,
        release_times=release_times,
    )
    ends = [exact(time) for time in completion_times]
    flow = mean(ends) - mean(map(exact, release_times or [0]))
    times = max(completion_times), float(flow), float(flow - mean(map(exact, processing_times)))
    if due_dates is None:
        return ScheduleMetrics(*times)
    lateness = [end - exact(due) for end, due in zip(ends, due_dates, strict=True)]
    tardiness = [late for late in lateness if late > 0]
    return ScheduleMetrics(
        *times,
        mean_lateness=float(mean(lateness)),
        mean_tardiness=float(sum(tardiness) / len(ends)),
        max_tardiness=float(max(tardiness, default=0)),
        tardy_jobs=len(tardiness),
    )


@method
def flow_time_littles_law(
    *, wip: NonNegative | None = None, throughput: NonNegative | None = None, flow_time: NonNegative | None = None
) -> LittlesLaw:
    """Little's law: work in process is throughput times flow time. Give two of them to get the third."""
    require([wip, throughput, flow_time].count(None) == 1, "give exactly two of wip, throughput and flow_time")
    rate, time = throughput or 0, flow_time or 0
    if wip is None:
        return LittlesLaw(rate * time, rate, time)
    require(rate or time, f"{'flow_time' if throughput is None else 'throughput'} must be above 0 to divide wip by it")
    return LittlesLaw(wip, rate or wip / time, time or wip / rate)
