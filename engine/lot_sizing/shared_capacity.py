"""The cheapest lots of several items that share the hours of one resource."""

from dataclasses import dataclass

import numpy as np

from engine.methods import require
from engine.solvers.linear_program import LinearProgram, Solution

_MOST_SHARES = 200_000


@dataclass(frozen=True)
class SharedLots:
    quantities: np.ndarray
    late: np.ndarray
    """By item: what is made after the period that needs it, or not at all."""
    gap: float


def lots_within_hours(
    needs: np.ndarray,
    hours: np.ndarray,
    *,
    run_hours: np.ndarray,
    setup_hours: np.ndarray,
    setup_cost: np.ndarray,
    holding_cost: np.ndarray,
    min_qty: np.ndarray,
    multiple: np.ndarray,
    time_limit: float,
) -> SharedLots:
    """`needs` is by item and period, and a `multiple` of 0 is none. A need is met late only for lack of hours."""
    count, periods = needs.shape
    require(count * periods**2 <= _MOST_SHARES, f"{count:,} items over {periods} weeks are too many: take fewer weeks")
    # Each need is divided among the periods, and one more that stands for never. Shares keep the relaxation tight.
    (item, needed), made = np.nonzero(needs), np.arange(periods + 1)
    size, ahead, pack = needs[item, needed, None], needed[:, None] - made, np.where(multiple > 0, multiple, 1)[:, None]
    held = holding_cost[:, None] * (periods - made[:-1])
    dearest = (setup_cost + held[:, 0] * (needs.sum(axis=1) + min_qty + multiple)).max() + 1
    work = size * run_hours[item, None]
    lateness = 100 * dearest * (1 + work / max(work.sum() / max(len(work), 1), 1e-9)) * (-ahead).clip(0)
    program = LinearProgram()
    setups = program.variables(needs.shape, cost=setup_cost[:, None], upper=1, whole=True)
    packs = program.variables(needs.shape, whole=multiple[:, None] > 0)
    shares = program.variables(ahead.shape, cost=holding_cost[item, None] * size * ahead.clip(0) + lateness)
    left_over = program.variables(needs.shape, cost=held)
    program.add(program.equal_to(np.ones(len(item)))[:, None], shares)
    lots = program.equal_to(np.zeros(needs.shape))
    program.add(lots, packs, -pack)
    program.add(lots, left_over)
    program.add(lots[item], shares[:, :-1], size)
    after_setup, at_least = program.at_most(np.zeros((len(item), periods))), program.at_most(np.zeros(needs.shape))
    program.add(after_setup, shares[:, :-1])
    program.add(after_setup, setups[item], -1)
    program.add(at_least, setups, min_qty[:, None])
    program.add(at_least, packs, -pack)
    within_hours = program.at_most(hours)
    program.add(within_hours, packs, run_hours[:, None] * pack)
    program.add(within_hours, setups, setup_hours[:, None])
    solution = program.solve(time_limit)
    assert isinstance(solution, Solution), "making nothing is always possible"
    late = np.bincount(item, (solution[shares] * size * (ahead < 0)).sum(axis=1), count)
    return SharedLots(solution[packs] * pack * solution[setups], late, solution.gap)
