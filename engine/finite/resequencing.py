"""The best order for some steps on one resource, by a linear program that shares its hours among them day by day."""

from dataclasses import dataclass

import numpy as np

from domain.columns import Columns
from engine.solvers.linear_program import Infeasible, LinearProgram

_RESTLESSNESS = 1e-3
"""The cost of moving a step by a day, so that it stays where nobody gains."""


@dataclass(frozen=True)
class Queue:
    """Steps that share the hours of some periods."""

    hours: np.ndarray
    """By step."""
    capacity: np.ndarray
    """By period."""
    shift: np.ndarray
    """By step and period: the days by which its order would arrive later than now, if it were done then."""
    most: np.ndarray
    """By step and period: the largest share of it that can be done then."""
    feeds: Columns
    """The order of a `step` goes into a `line`, which it now makes so many days `late`; negative if it has slack."""
    lines: Columns
    """Each line's `weight`, and the days late that it would be `anyway`."""


def best_shifts(queue: Queue, seconds: float) -> np.ndarray | None:
    """By step: the days by which to move it, for the least weighted lateness."""
    program, step, line = LinearProgram(), queue.feeds["step"], queue.feeds["line"]
    late = np.maximum(queue.feeds["late"][:, None] + queue.shift[step], queue.lines["anyway"][line, None])
    late -= queue.lines["anyway"][line, None]
    # A line that only one step feeds needs no variable of its own.
    cost, is_alone = _RESTLESSNESS * np.abs(queue.shift), np.bincount(line)[line] == 1
    np.add.at(cost, step[is_alone], (late * queue.lines["weight"][line, None])[is_alone])
    share = program.variables(queue.shift.shape, cost=cost, upper=queue.most)
    program.add(program.equal_to(np.ones(len(queue.hours)))[:, None], share)
    program.add(program.at_most(queue.capacity * (1 + 1e-6)), share, queue.hours[:, None])

    shared, place = np.unique(line[~is_alone], return_inverse=True)
    waits, rows = program.variables(len(shared), cost=queue.lines["weight"][shared]), program.at_most(0 * place)
    program.add(rows, waits[place], -1)
    feed, period = np.nonzero(late[~is_alone] * queue.most[step[~is_alone]])
    program.add(rows[feed], share[step[~is_alone][feed], period], late[~is_alone][feed, period])
    solution = program.solve(seconds)
    return None if isinstance(solution, Infeasible) else (solution[share] * queue.shift).sum(axis=1)
