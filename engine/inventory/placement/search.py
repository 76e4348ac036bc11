"""The service times of least cost. Message passing proves most chains optimal; linear programs improve the rest."""

import math
from dataclasses import dataclass, replace

import numpy as np

from engine.inventory.placement.chain import Chain, Costs
from engine.inventory.placement.messages import sweeps
from engine.methods import MethodError
from engine.network.groups import connected
from engine.solvers import Deadline
from engine.solvers.linear_program import LinearProgram, Solution

PROVEN = 1e-7
"""The share of the cost by which a bound may lie below it, and still prove it."""
_MOST_MESSAGES, _MOST_PAIRS = 10_000_000, 200_000_000
_PATIENCE = 300
"""Sweeps in which neither the cost nor the bound moves, after which no more are tried."""
_SWEEPING_SHARE = 0.8


@dataclass(frozen=True)
class Placement:
    service: np.ndarray
    cost: float
    bound: float
    """Where times had to be counted in longer periods, it holds for concave costs only."""


class _Best:
    """The cheapest service times so far, for each connected part of a chain by itself."""

    def __init__(self, chain: Chain, costs: Costs) -> None:
        self._chain, self._costs = chain, costs
        self._part = connected(len(chain.times), chain.suppliers, chain.receivers)
        self.service = chain.without_placement
        self._by_part = self._cost_by_part(self.service)
        self.offer(chain.slowest)

    @property
    def cost(self) -> float:
        return float(self._by_part.sum())

    def offer(self, service: np.ndarray) -> bool:
        """Says whether any part gains by it."""
        service = self._chain.kept(service)
        offered = self._cost_by_part(service)
        gains = offered < self._by_part * (1 - PROVEN / 10)
        self.service = np.where(gains[self._part], service, self.service)
        self._by_part = np.where(gains, offered, self._by_part)
        return bool(gains.any())

    def _cost_by_part(self, service: np.ndarray) -> np.ndarray:
        return np.bincount(self._part, self._costs(self._chain.net_times(service)[:, None])[:, 0])


def best_placement(chain: Chain, costs: Costs, time_limit: float) -> Placement:
    """Never dearer than stock at every stage, or at the last ones only. Costs must not fall as net times grow."""
    period = _period(chain)
    # Shorter stages and more patient customers cost no more, so the bound of this chain holds for the real one.
    coarse = replace(chain, times=chain.times // period, longest_service=-(-chain.longest_service // period))
    width = int((coarse.inbound(coarse.slowest) + coarse.times).max()) + 1
    table = np.ascontiguousarray(costs(np.tile(np.arange(width) * period, (len(chain.times), 1))), float)
    rough, passes = _Best(coarse, lambda net: costs(net * period)), sweeps(coarse, table)
    bound, service = next(passes)
    rough.offer(service)
    deadline = Deadline.after(time_limit)  # only now, as the first sweep may have had to be compiled
    sweeping, idle = deadline.share(_SWEEPING_SHARE), 0
    while bound < rough.cost * (1 - PROVEN) and idle < _PATIENCE and not sweeping.passed:
        proved, service = next(passes)
        idle = 0 if rough.offer(service) or proved > bound + rough.cost * PROVEN else idle + 1
        bound = max(bound, proved)

    best, net = _Best(chain, costs), coarse.net_times(rough.service) * period
    best.offer(rough.service * period)
    while bound < best.cost * (1 - PROVEN) and best.offer(_along_tangents(chain, costs, net, deadline)):
        net = chain.net_times(best.service)
    return Placement(best.service, best.cost, min(max(bound, 0), best.cost))


def _period(chain: Chain) -> int:
    """How many periods must be taken as one to keep a sweep within its memory and time."""
    waits = chain.inbound(chain.slowest).astype(float)
    messages = (len(chain.times) + len(chain.suppliers)) * (waits + chain.times).max()
    return max(math.ceil(messages / _MOST_MESSAGES), math.ceil(math.sqrt(waits @ chain.slowest / _MOST_PAIRS)), 1)


def _along_tangents(chain: Chain, costs: Costs, net: np.ndarray, deadline: Deadline) -> np.ndarray:
    """The best service times if each stage's cost were straight, with the slope that it has at these net times."""
    around = np.column_stack([(net - 0.01).clip(0), net + 0.01])
    slopes = (np.diff(costs(around)) / np.diff(around))[:, 0]
    slopes, program = slopes / (slopes.max() or 1) * 1e6, LinearProgram()
    inbound = program.variables(len(net), cost=slopes, upper=chain.inbound(chain.slowest))
    service = program.variables(len(net), cost=-slopes, upper=chain.slowest)
    within_time, supplied = program.at_most(chain.times), program.at_most(np.zeros(len(chain.suppliers)))
    program.add(within_time, service)
    program.add(within_time, inbound, -1)
    program.add(supplied, service[chain.suppliers])
    program.add(supplied, inbound[chain.receivers], -1)
    try:
        solution = None if deadline.passed else program.solve(deadline.seconds_left)
    except MethodError:  # out of time; the caller keeps what it has, and its bound says how good that is
        solution = None
    return solution[service].round().astype(np.int64) if isinstance(solution, Solution) else np.zeros_like(net)
