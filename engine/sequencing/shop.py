"""Jobs with routes, in whole ticks. Here jobs, machines and operations count from 0."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from heapq import heapify, heappop, heappush
from typing import Literal

Rule = Literal["FCFS", "SPT", "EDD", "CR"]
Objective = Literal["makespan", "total_tardiness", "max_tardiness", "tardy_jobs"]


@dataclass(frozen=True)
class Pace:
    """Of a machine that does more or less than a tick's work in a tick. After the last period it does just that."""

    period: int
    """In ticks."""
    done: Sequence[int]
    """The work that it can do before each period begins."""

    def first_open(self, tick: int) -> int:
        period = tick // self.period
        if period >= len(self.done):
            return tick
        return max(tick, (bisect_right(self.done, self.done[period]) - 1) * self.period)

    def end(self, start: int, time: int) -> int:
        # In parts of a tick's work, so that nothing is rounded before the end.
        period = min(start // self.period, len(self.done) - 1)
        target = (self.done[period] + time) * self.period + (start - period * self.period) * self._work_in(period)
        period = bisect_left(self.done, -(-target // self.period)) - 1
        return period * self.period - (self.done[period] * self.period - target) // self._work_in(period)

    def _work_in(self, period: int) -> int:
        return self.done[period + 1] - self.done[period] if period + 1 < len(self.done) else self.period


@dataclass(frozen=True)
class Shop:
    """Operations are listed job by job, each job's in routing order."""

    job: Sequence[int]
    machine: Sequence[int]
    time: Sequence[int]
    release: Sequence[int]
    """By job."""
    due: Sequence[int]
    """By job; empty if there are no due dates."""
    waits_for: dict[int, set[int]] = field(default_factory=dict)
    """The jobs that must end before a job begins. They form no loop."""
    paces: dict[int, Pace] = field(default_factory=dict)
    """By machine. The rules, `timed` and the scores heed them; the searches do not."""

    def end(self, operation: int, start: int) -> int:
        pace = self.paces.get(self.machine[operation])
        return pace.end(start, self.time[operation]) if pace else start + self.time[operation]

    def first_open(self, machine: int, tick: int) -> int:
        return self.paces[machine].first_open(tick) if machine in self.paces else tick

    @cached_property
    def routes(self) -> list[list[int]]:
        routes: list[list[int]] = [[] for _ in self.release]
        for operation, job in enumerate(self.job):
            routes[job].append(operation)
        return routes

    @cached_property
    def before(self) -> list[list[int]]:
        """By operation: those that must end first, whatever the order on the machines."""
        return [
            [operation - 1]
            if operation != self.routes[job][0]
            else [self.routes[other][-1] for other in self.waits_for.get(job, ())]
            for operation, job in enumerate(self.job)
        ]

    @cached_property
    def work_left(self) -> list[int]:
        """By operation: its time and that of the rest of its job."""
        left = list(self.time)
        for operation in reversed(range(len(left) - 1)):
            if self.job[operation] == self.job[operation + 1]:
                left[operation] += left[operation + 1]
        return left

    @cached_property
    def on_machine(self) -> dict[int, list[int]]:
        operations = defaultdict(list)
        for operation, machine in enumerate(self.machine):
            operations[machine].append(operation)
        return dict(operations)

    def ready(self, operation: int, starts: Sequence[int]) -> int:
        ends = (self.end(other, starts[other]) for other in self.before[operation])
        return max([self.release[self.job[operation]], *ends])

    def timed(self, order: Iterable[int]) -> list[int]:
        """The earliest start of each operation if the machines take them in this order."""
        starts, free = [0] * len(self.job), dict.fromkeys(self.on_machine, 0)
        for operation in order:
            machine = self.machine[operation]
            starts[operation] = self.first_open(machine, max(self.ready(operation, starts), free[machine]))
            free[machine] = self.end(operation, starts[operation])
        return starts

    def completions(self, starts: Sequence[int]) -> list[int]:
        return [self.end(route[-1], starts[route[-1]]) for route in self.routes]

    def score(self, objective: Objective, starts: Sequence[int]) -> int:
        ends = self.completions(starts)
        if objective == "makespan":
            return max(ends)
        tardiness = [end - due for end, due in zip(ends, self.due, strict=True) if end > due]
        if objective == "tardy_jobs":
            return len(tardiness)
        return sum(tardiness) if objective == "total_tardiness" else max(tardiness, default=0)


def in_order_of(starts: Sequence[int]) -> list[int]:
    return sorted(range(len(starts)), key=starts.__getitem__)


def dispatch(shop: Shop, rule: Rule) -> list[int]:
    """The start of each operation if no machine stands idle while work waits for it, and `rule` picks."""
    starts, waiting_for = [0] * len(shop.job), [len(earlier) for earlier in shop.before]
    following = defaultdict(list)
    for operation, earlier in enumerate(shop.before):
        for other in earlier:
            following[other].append(operation)
    queues = {machine: _Queue(shop, rule) for machine in shop.on_machine}
    turns: list[tuple[int, int]] = []

    def arrive(operation: int) -> None:
        machine = shop.machine[operation]
        heappush(queues[machine].coming, (shop.ready(operation, starts), operation))
        announce(machine)

    def announce(machine: int) -> None:
        start = queues[machine].next_start()
        start = None if start is None else shop.first_open(machine, start)
        if start != queues[machine].announced:
            queues[machine].announced = start
            if start is not None:
                heappush(turns, (start, machine))

    for operation in (operation for operation, count in enumerate(waiting_for) if not count):
        arrive(operation)
    while turns:
        now, machine = heappop(turns)
        if queues[machine].announced != now:
            continue
        chosen = queues[machine].start(now)
        starts[chosen] = now
        announce(machine)
        for operation in following[chosen]:
            waiting_for[operation] -= 1
            if not waiting_for[operation]:
                arrive(operation)
    return starts


class _Queue:
    """The work before one machine, in heaps of a key and the operation. Ties go to the operation listed first."""

    def __init__(self, shop: Shop, rule: Rule) -> None:
        self._shop, self._rule, self._free = shop, rule, 0
        self.announced: int | None = None
        self.coming: list[tuple[int, int]] = []
        """By the tick at which each is ready."""
        self._waiting: list[tuple[int, int]] = []
        """By the rule's key; for CR by due date, until they are overdue."""
        self._overdue: list[tuple[int, int]] = []
        """For CR, by their time."""

    def next_start(self) -> int | None:
        if self._waiting or self._overdue:
            return self._free
        return max(self.coming[0][0], self._free) if self.coming else None

    def start(self, now: int) -> int:
        """Takes the operation that the rule picks out of the queue."""
        shop, rule = self._shop, self._rule
        while self.coming and self.coming[0][0] <= now:
            ready, operation = heappop(self.coming)
            key = ready if rule == "FCFS" else shop.time[operation] if rule == "SPT" else shop.due[shop.job[operation]]
            heappush(self._waiting, (key, operation))
        chosen = self._most_critical(now) if rule == "CR" else heappop(self._waiting)[1]
        self._free, self.announced = shop.end(chosen, now), None
        return chosen

    def _most_critical(self, now: int) -> int:
        shop, waiting = self._shop, self._waiting
        while waiting and waiting[0][0] < now:
            operation = heappop(waiting)[1]
            heappush(self._overdue, (shop.time[operation], operation))
        if self._overdue:
            return heappop(self._overdue)[1]
        entry = min(waiting, key=lambda entry: (Fraction(entry[0] - now, shop.work_left[entry[1]]), entry[1]))
        waiting.remove(entry)
        heapify(waiting)
        return entry[1]
