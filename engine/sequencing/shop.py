"""Jobs with routes, in whole ticks. Here jobs, machines and operations count from 0."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from engine.sequencing.pace import first_open, paced_end

Rule = Literal["FCFS", "SPT", "EDD", "CR"]
Objective = Literal["makespan", "total_tardiness", "max_tardiness", "tardy_jobs"]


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
    waiting: np.ndarray = field(default_factory=lambda: np.zeros(0, np.int64))
    awaited: np.ndarray = field(default_factory=lambda: np.zeros(0, np.int64))
    """In pairs: the one job begins only once the other has ended. They form no loop."""
    paces: dict[int, np.ndarray] = field(default_factory=dict)
    """By machine, as in `engine.sequencing.pace`. The rules, `timed` and the scores heed them; the searches do not."""
    period: int = 1

    def end(self, operation: int, start: int) -> int:
        if (done := self.paces.get(self.machine[operation])) is None:
            return start + self.time[operation]
        return paced_end(done, self.period, start, self.time[operation])

    @cached_property
    def routes(self) -> list[list[int]]:
        routes: list[list[int]] = [[] for _ in self.release]
        for operation, job in enumerate(self.job):
            routes[job].append(operation)
        return routes

    @cached_property
    def before(self) -> list[list[int]]:
        """By operation: those that must end first, whatever the order on the machines."""
        before = [[operation - 1] * (operation != self.routes[job][0]) for operation, job in enumerate(self.job)]
        for job, other in zip(self.waiting.tolist(), self.awaited.tolist(), strict=True):
            before[self.routes[job][0]].append(self.routes[other][-1])
        return before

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
            start = max(self.ready(operation, starts), free[machine])
            starts[operation] = first_open(self.paces[machine], self.period, start) if machine in self.paces else start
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
