"""The CP-SAT solver, which improves a search's answer or proves how good it is."""

import math
import os
from dataclasses import dataclass
from typing import Any

from engine.methods import require
from engine.solvers import Deadline

Model = Any
"""A model of OR-Tools, which is slow to import."""

# With fewer, CP-SAT leaves out the neighbourhood searches that improve large schedules.
_FEWEST_WORKERS, _MOST_WORKERS = 4, 8


@dataclass(frozen=True)
class Search:
    bound: float
    """No solution is below this. Infinite if there is none."""
    solver: Any = None
    """Holds the best solution, if one was found."""


def new_model() -> Model:
    from ortools.sat.python import cp_model

    return cp_model.CpModel()


def minimise(model: Model, objective: Any, deadline: Deadline) -> Search:
    from ortools.sat.python import cp_model

    if deadline.passed:
        return Search(-math.inf)
    model.minimize(objective)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = deadline.seconds_left
    solver.parameters.num_workers = min(max(os.cpu_count() or 1, _FEWEST_WORKERS), _MOST_WORKERS)
    solver.parameters.catch_sigint_signal = False  # it would replace the handler of a server or a worker
    status = solver.solve(model)
    require(status != cp_model.MODEL_INVALID, "the inputs are too large for the solver")
    if status == cp_model.INFEASIBLE:
        return Search(math.inf)
    return Search(round(solver.best_objective_bound), None if status == cp_model.UNKNOWN else solver)
